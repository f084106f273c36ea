import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import { beforeAll, describe, expect, test } from "vitest";
import { approve } from "../../src/commands/approve.js";
import { build } from "../../src/commands/build.js";
import { settle } from "../../src/commands/editing/settings.js";
import { saveText } from "../../src/commands/editing/text.js";
import { builtEdition } from "../../src/commands/editions.js";
import { Preview } from "../../src/commands/preview/index.js";
import { writeSample } from "../../src/sample/sample.js";
import { project } from "../support/project.js";
import { TOWN } from "../workbench/support.js";

const LINK = /<span role="button" tabindex="0" data-figure="(\w+)">([^<]*)<\/span>/g;
const read = (folder, name) => readFileSync(join(folder, name), "utf8");

describe("on the sample", () => {
  let folder, preview, shown;
  beforeAll(async () => {
    folder = project({
      "text/deaths.md": 'We lost {{value "deaths" area="Alder County"}}.',
      "foreword.md": '# {{value "births"}} births\n\nHello.',
    });
    writeSample(folder, false);
    appendFileSync(join(folder, "report.yaml"), "foreword: foreword.md\n");
    preview = new Preview(folder);
    shown = (await preview.refresh()).report;
  });

  test("the preview is the page that a build writes, but for its links", async () => {
    await build(folder, { formats: ["html"] });
    expect(shown.html.replace(LINK, "$2") === read(folder, "output/report.html")).toBe(true);
  });

  test("each figure in a sentence, and a spread of those in tables, leads to a working that states it", async () => {
    const { document } = parseHTML(shown.html);
    const inTables = [...document.querySelectorAll("td [data-figure]")];
    const inSentences = [...document.querySelectorAll(".prose [data-figure]")];
    expect(inSentences.length).toBeGreaterThan(100);
    expect(inTables).toHaveLength(
      [...document.querySelectorAll(".chapter td, .profile td")].filter((cell) => cell.textContent.trim()).length,
    );
    for (const link of [...inSentences, ...inTables.filter((_, at) => at % 97 === 0)]) {
      const { sections } = await preview.working(link.getAttribute("data-figure"), false);
      const [digits = "The figure is"] = link.textContent.match(/\d[\d,.]*/) ?? [];
      expect(sections[0].lines[0]).toContain(digits);
    }
  });

  test("a tried table is the one that a build prints once it is added, whether or not its columns were tallied", async () => {
    const tables = [
      { measures: ["age-adjusted-death-rate"], rows: "area", columns: "sex", intervals: true },
      { measures: ["births", "percent-of-births"], rows: "payer", columns: "attendant" },
      { measures: ["deaths"], rows: "age", categories: { age: "single-years" }, where: { race: "Black" }, period: "pooled" },
      { measures: ["crude-death-rate"], rows: "year", where: { area: "Fir County", sex: "female" }, chart: true },
      { measures: ["deaths", "cause-rank"], rows: ["region", "cause"], categories: { cause: "leading" } },
      { measures: ["mean-mother-age"], rows: "city" },
      { measures: ["population"], rows: "race", columns: "ethnicity", where: { age: "20 to 22" } },
    ];
    const tried = [];
    for (const table of tables) tried.push((await preview.tryTable(table)).table.csv);
    settle(
      folder,
      tables.map((table, at) => ({ path: ["tables"], append: true, value: { id: `tried-${at}`, ...table } })),
    );
    await build(folder, { formats: ["csv"] });
    expect(tried).toEqual(tables.map((_, at) => read(folder, `output/tables/tried-${at}.csv`)));
  });
});

describe("on a town", () => {
  const steps = async (work) => {
    const told = [];
    return { result: await work((step) => told.push(step)), told };
  };

  test("new words are shown without working out the figures, and new data is not", async () => {
    const folder = project(TOWN);
    const preview = new Preview(folder);
    await preview.refresh();
    saveText(folder, "text/deaths.md", 'Birch had {{value "deaths" area="Birch"}}.', "");
    const words = await steps((progress) => preview.refresh(progress));
    expect(words.told).toEqual(["Laying out the report"]);
    expect(words.result.report.html.replace(LINK, "$2")).toContain("Birch had 30.");
    appendFileSync(join(folder, "deaths.csv"), "Doe,2024,Birch,male\n");
    expect((await preview.refresh()).report.html.replace(LINK, "$2")).toContain("Birch had 31.");
  });

  test("a table on tallied columns reads no file", async () => {
    const preview = new Preview(project(TOWN));
    await preview.refresh();
    const { result, told } = await steps((progress) =>
      preview.tryTable({ measures: "deaths", rows: "area", columns: "sex" }, progress),
    );
    expect(told).toEqual([]);
    expect(result.table.csv).toContain("Birch,30,27,3");
    await expect(preview.tryTable({ measures: "deaths", rows: "area", where: { sex: "x" } })).rejects.toThrow(
      /^error: The data has no sex/,
    );
  });

  test("an error gives no report and names its line, and the last good one still has its workings", async () => {
    const folder = project(TOWN);
    const preview = new Preview(folder);
    const { html } = (await preview.refresh()).report;
    const name = parseHTML(html).document.querySelector(".key-value [data-figure]").getAttribute("data-figure");
    saveText(folder, "text/deaths.md", 'Fine.\n\n{{value "deths"}}', "");
    expect(await preview.refresh()).toMatchObject({ report: undefined, findings: [{ file: "text/deaths.md", line: 3 }] });
    expect((await preview.working(name, false)).sections[0]).toMatchObject({
      heading: "Resident deaths, Testland, 2024",
      lines: { 0: "130" },
    });
  });

  test("a report that changed after it was seen cannot be signed, and a preview alone lets nothing be", async () => {
    const folder = project(TOWN);
    const preview = new Preview(folder);
    const { hash } = (await preview.refresh()).report.view;
    await expect(approve(folder, { by: "A" })).rejects.toThrow("nothing to approve");
    saveText(folder, "text/deaths.md", "Deaths doubled.", "");
    await expect(preview.noteSeen(hash)).rejects.toThrow("Nothing was approved");
    await preview.noteSeen((await preview.refresh()).report.view.hash);
    expect(await approve(folder, { by: "A" })).toMatchObject({ number: 1 });
    expect((await preview.refresh()).report.view.release).toBe(1);
    saveText(folder, "text/deaths.md", "Deaths trebled.", "Deaths doubled.");
    expect((await preview.refresh()).report.html).toContain(
      "The figures are those of release 1, but this wording has not been approved.",
    );
  });

  test("an edition is up to date until any file that it was made from changes", async () => {
    const folder = project({ ...TOWN, "text/deaths.md": "One." });
    const isCurrent = async () => builtEdition(folder, "internal", (await new Preview(folder).refresh()).stamps.report).isCurrent;
    for (const name of ["text/deaths.md", "report.yaml", "deaths.csv"]) {
      await build(folder, { formats: ["csv"] });
      expect(await isCurrent()).toBe(true);
      writeFileSync(join(folder, name), `${read(folder, name)}\n`);
      expect(await isCurrent()).toBe(false);
    }
    await build(folder, { formats: ["csv"], year: 2023 });
    expect(await isCurrent()).toBe(false);
  });

  test("a small number that is typed is pointed out, and a quoted figure, a rate, a date or a list's number is not", async () => {
    const typed = ["Birch had 3 infant deaths.", "Four were twins!", "In all there were 9."];
    const harmless = [
      'Birch had {{value "deaths" area="Birch" sex="female"}}.',
      "It is 4.5 per 1,000, up 3% over 5 years.",
      "See Table D-2 of 3/4/2024, with 10 deaths.",
    ];
    const folder = project({ ...TOWN, "text/deaths.md": `${[...harmless, ...typed].join(" ")}\n\n1. First\n2. Second` });
    expect((await new Preview(folder).refresh()).report.view.typedCounts).toEqual(typed);
  });

  test("an internal build in the public folder is not offered as the public edition", async () => {
    const folder = project(TOWN);
    await build(folder, { formats: ["csv"], out: join(folder, "public") });
    expect(builtEdition(folder, "public", undefined)).toBeUndefined();
  });
});
