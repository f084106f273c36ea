import { strFromU8, unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { meaningOf } from "../../src/render/document/marks.js";
import { renderHtml } from "../../src/render/html/index.js";
import { quantileClasses } from "../../src/render/maps/legend.js";
import { tableCsv } from "../../src/render/spreadsheet/flat-table.js";
import { workbookBytes } from "../../src/render/spreadsheet/workbook.js";
import { compiled } from "../support/project.js";
import { counts, dom, figureOf, figuresOf, highlightsHtml, labelsOf, opening, rounding } from "./projects.js";

/** Areas of 100,000 people, so that 1,130 deaths are a rate of 11.3. `steps` rounds the death rates of areas, or of "all". */
async function withDeaths(deaths, steps) {
  const rows = Object.entries(deaths).map(([area, count]) => [2020, area, 100_000, 1200, count]);
  const { report } = await compiled(counts(rows));
  return rounding(report, (key) => key.measure === "crude-death-rate" && steps[key.area]);
}
const said = (report) => opening(report, "deaths").replace(/\s+/g, " ");

describe("a rate of 11.3 that is rounded to the nearest 2", () => {
  // Its limits are about 11.3 ± 1.96 × √1130 ÷ 100, or 10.7 and 12.0, so the three become 12, 10 and 12.
  const made = withDeaths({ Ash: 500, Elm: 830, Yew: 1130 }, { Yew: 2 });

  test("is marked on the page, keeps its units in line, and is explained in the key", async () => {
    const table = dom(await renderHtml(await made)).querySelector("#deaths-by-area");
    const cellsOf = (name) => [...[...table.querySelectorAll("tr")].find((row) => row.textContent.startsWith(name)).children];
    expect(cellsOf("Yew").map((cell) => cell.textContent)).toEqual(["Yew", "1,130", "12Hr", "10–12"]);
    expect([cellsOf("Yew")[2], cellsOf("Elm")[2]].map((cell) => cell.getAttribute("data-pad"))).toEqual([".0", null]);
    expect(table.textContent).toContain("Rounded to the nearest 2, with any limits, to protect confidentiality.");
  });

  test("has no decimals in the table's CSV or in the workbook", async () => {
    const report = await made;
    const table = report.chapters.flatMap(({ tables }) => tables).find(({ id }) => id === "deaths-by-area");
    expect(tableCsv(report, table)).toMatch(/^Yew,1130,12,10,12,.*rounded \(Death rate/m);
    const styles = strFromU8(unzipSync(await workbookBytes(report))["xl/styles.xml"]).replaceAll("&quot;", '"');
    expect(styles).toContain('#,##0_._0" Hr"');
  });

  test("is about 12 in sentences, and is marked in the chart", async () => {
    const report = await made;
    expect(said(report)).toContain("ranged from 5.0 in Ash to about 12 in Yew.");
    const chart = figureOf(report, "crude-death-rate-ranked");
    expect(labelsOf(chart)).toContain("12 r");
    expect(chart.alt).toContain("from 5.0 in Ash to about 12 in Yew");
    expect(chart.notes.join()).toContain("its place in the order is approximate");
    for (const { svg } of figuresOf(report)) expect(svg).not.toMatch(/NaN|undefined/);
  });
});

test.each([
  // 12 stands for 11 to 13, so Elm's 11.6 may be the higher, as indeed it is.
  [{ Ash: 500, Elm: 1160, Yew: 1130 }, { Yew: 2 }, "to about 12 in Yew or Elm."],
  // 10 stands for 7.5 to 12.5.
  [{ Ash: 500, Elm: 1160, Yew: 1230 }, { Yew: 5 }, "to about 11.6 in Elm or Yew."],
  // 12 stands for 11.5 to 12.5, and 11 for 10.5 to 11.5.
  [{ Ash: 500, Elm: 1100, Yew: 1200 }, { Yew: 1, Elm: 1 }, "to about 12 in Yew."],
  // 6 stands for 5 to 7.
  [{ Ash: 540, Elm: 560, Yew: 1200 }, { Ash: 2 }, "from about 5.6 in Ash or Elm to 12.0 in Yew."],
])("an end of a range names every area that rounding leaves possible: %j, %j", async (deaths, steps, words) => {
  expect(said(await withDeaths(deaths, steps))).toContain(words);
});

test("no range is given when one area could be at either end", async () => {
  expect(said(await withDeaths({ Ash: 900, Elm: 1000, Yew: 1100 }, { Elm: 5 }))).not.toContain("ranged");
});

test("two years that round alike are not called alike, and neither is called the high", async () => {
  const rows = [900, 1230, 1180, 1130].map((deaths, at) => [2017 + at, "Ash", 100_000, 1200, deaths]);
  const { report: exact } = await compiled(counts(rows));
  const report = rounding(exact, (key) => key.measure === "crude-death-rate" && key.period >= "2019" && 2);
  expect(said(report)).toContain("was about 12 per 1,000 population, not significantly different from about 12 in 2019.");
  const alts = (one) => figuresOf(one).map(({ alt }) => alt);
  expect(alts(exact).join()).toContain("a high of 12.3");
  expect(alts(report).join()).not.toContain("a high of 12.3");
  const tiles = [...dom(highlightsHtml(report)).querySelectorAll(".key-figures div")].map((tile) => tile.textContent);
  expect(tiles.find((tile) => tile.includes("death rate"))).toMatch(/rate\s+12\s+per 1,000 population \(rounded\)/);
});

test("a map keeps a rounded 12 and a 12.0 in one class", () => {
  const cells = ["5.0", "12", "12.0"].map((display) => ({ display, value: Number(display) }));
  expect(quantileClasses(cells).map((members) => members.length)).toEqual([1, 2]);
});

test("the key says that larger counts are hidden too, and whether unknowns are exempt", () => {
  const key = (rule) => meaningOf("suppressed", { place: "", methods: {}, disclosure: { threshold: 5, zeros: "show", ...rule } });
  expect(key({})).toMatch(/Counts of 1 to 4 are hidden, and so are some larger ones, .* from this report\.$/);
  expect(key({ unknowns: "show" })).toMatch(/from this report\. Counts of unknowns are exempt\.$/);
});
