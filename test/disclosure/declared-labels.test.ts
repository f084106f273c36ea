import { describe, expect, test } from "vitest";
import { build } from "../../src/commands/build.js";
import { project, times } from "../support/project.js";
import { everythingIn, recordsOf } from "./editions.js";

const YEARS = [2010, 2011, 2012, 2018, 2019];
const WORDS = /zorblat|quillfeather/i;

/** Each year and county has 30 events at Mercy in Salem, and 20 at General in no city. */
function registry(strays, settings, file = "births.csv") {
  const rows = YEARS.flatMap((year) => ["Ash", "Box"].map((area) => `${year},${area}`));
  const usual = rows.map((row) => [times(30, `${row},Salem,Mercy`), times(20, `${row},,General`)]);
  return project({
    "population.csv": ["year,area,population", rows.map((row) => `${row},9000`)],
    "deaths.csv": ["year,area,count", rows.map((row) => `${row},80`)],
    [file]: ["year,area,city,facility", usual, strays],
    "report.yaml": ["year: 2019", "years: 2", `complete_years: [${YEARS}]`, ...settings],
  });
}

async function editionsOf(folder) {
  const formats = ["html", "csv", "xlsx"];
  const naming = ({ out }) => everythingIn(out).flatMap(([name, text]) => (WORDS.test(text) ? name : []));
  const internal = await build(folder, { formats, public: false });
  const edition = await build(folder, { formats, public: true });
  return {
    internal: naming(internal),
    public: naming(edition),
    rows: recordsOf(everythingIn(edition.out).find(([name]) => name === "results.csv")[1]),
    warnings: edition.findings.map(({ message }) => message).join("\n"),
  };
}

const declared = (kind) => `dimensions: { city: { of: ${kind}, within: area }, facility: { of: ${kind} } }`;
const tables = (measure, period = "") =>
  `tables: [{ measures: ${measure}, rows: city, ${period} }, { measures: ${measure}, rows: area, columns: facility, ${period} }]`;

describe("a city or a facility that is typed once reaches no public file", () => {
  test.for([
    ["in the report's year", 2019, [declared("births"), tables("births")]],
    ["in a table over years before the trend's", 2011, [declared("births"), tables("births", "period: 2010 to 2012")]],
    ["in a table of one such year", 2011, [declared("births"), tables("births", "period: 2011")]],
    ["in the table that a dimension gets unasked", 2019, [declared("births")]],
    ["in a declared dataset", 2019, ["datasets: { transfers: {} }", declared("transfers"), tables("transfers")], "transfers.csv"],
  ])("%s", async ([, year, settings, file]) => {
    const editions = await editionsOf(registry([`${year},Ash,Zorblat Road,Dr Jane Quillfeather`], settings, file));
    expect(editions.internal).toContain("results.csv");
    expect(editions.public).toEqual([]);
    expect(editions.warnings).toMatch(/"Zorblat Road" has fewer than 10 events/);
    expect(editions.warnings).toMatch(/"Dr Jane Quillfeather" has fewer than 10 events/);
    expect(editions.rows.some(({ facility }) => facility === "Mercy")).toBe(true);
  });

  test("nor one of a year that no table covers", async () => {
    const settings = [
      declared("births"),
      "measures: { percent-mercy: { per: 100, numerator: { of: births, where: { facility: Mercy } },",
    ];
    settings.push("  denominator: { of: births, known: facility } } }");
    expect((await editionsOf(registry(["2011,Ash,Zorblat Road,Quillfeather"], settings))).public).toEqual([]);
  });

  test("nor one that report.yaml quotes in order to call it unknown", async () => {
    const settings = [
      "dimensions: { city: { of: births, within: area, unknown: Zorblat Road }, facility: { of: births, unknown: Quillfeather } }",
    ];
    expect((await editionsOf(registry(["2019,Ash,Zorblat Road,Quillfeather"], settings))).public).toEqual([]);
  });
});

test("a name with six events in each of two counties is published, and both its counts are hidden", async () => {
  const strays = ["Ash", "Box"].map((area) => times(6, `2019,${area},Zorblat,Mercy`));
  const { rows } = await editionsOf(registry(strays, [declared("births"), tables("births")]));
  expect(rows.filter(({ city }) => city === "Zorblat").map(({ status }) => status)).toEqual(["suppressed", "suppressed"]);
});
