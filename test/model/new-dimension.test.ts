// The declarations below are the only code that knows of these two dimensions.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { approve } from "../../src/commands/approve.js";
import { build } from "../../src/commands/build.js";
import { explain } from "../../src/commands/explain.js";
import { review } from "../../src/commands/review.js";
import { vitalbook } from "../cli/support.js";
import { compiled, project, times } from "../support/project.js";
import { readCsv } from "../support/testland.js";

vi.mock("../../src/model/built-in-dimensions.js", async (original) => {
  const builtIn = await original();
  const education = {
    id: "education",
    kind: "categories",
    datasets: ["births"],
    title: "education",
    ofMother: true,
    categories: ["school", "college", "doctorate"],
  };
  const visits = {
    id: "prenatal_visits",
    kind: "bands",
    datasets: ["births"],
    title: "prenatal visits",
    bands: [
      { from: 0, to: 5 },
      { from: 5, to: Infinity },
    ],
  };
  return { ...builtIn, BUILT_IN_DIMENSIONS: [...builtIn.BUILT_IN_DIMENSIONS, education, visits] };
});

const POPULATION = ["year,population", "2019,10000"];
const BY_EDUCATION = "tables: [{ id: by-education, measures: [births, percent-low-birth-weight], rows: education }]";
const HEADER = "year,Education,birth_weight,prenatal_visits";

/** 70 and 30 births, of which 14 and 15 are of low weight, and any more that are given. */
const births = (...more) => [
  HEADER,
  times(56, "2019,School,3400,12"),
  times(14, "2019,school,2000,4"),
  times(15, "2019,College,3400,5"),
  times(15, "2019,COLLEGE,2000,0"),
  more,
];
const files = (rows = births(), settings = BY_EDUCATION) => ({
  "population.csv": POPULATION,
  "births.csv": rows,
  "report.yaml": settings,
});

/** A table's rows as printed: the label, and then each figure. */
function printed({ report, table }, id) {
  return table(id).rows.map(({ label, cells }) => [label, ...cells.map((cell) => report.cells.get(cell)?.display)]);
}

/** From a stored CSV file, education -> the value in a column, for the rows that `where` matches. */
function byEducation(path, where, column) {
  const unsplit = { birth_weight: "all", prenatal_visits: "all", ...where };
  const rows = readCsv(path).filter((row) => Object.entries(unsplit).every(([name, value]) => row[name] === value));
  return Object.fromEntries(rows.map((row) => [row.education, row[column]]));
}

describe("a table by a new dimension", () => {
  const EXPECTED = [
    ["Total", "100", "29.0"],
    ["School", "70", "20.0"],
    ["College", "30", "50.0"],
  ];

  test("has the right counts and percentages from records, under the dimension's own heading", async () => {
    const result = await compiled(files());
    expect(printed(result, "by-education").slice(0, 3)).toEqual(EXPECTED);
    expect(result.table("by-education")).toMatchObject({
      stub: "Mother's education",
      title: expect.stringContaining("by mother's education"),
    });
  });

  test("has the same from a file of counts, whose total row is not added to its parts", async () => {
    const counts = ["year,education,birth_weight,births", "2019,school,2500+,56", "2019,school,under 2500,14"];
    const rest = ["2019,college,2500+,15", "2019,college,under 2500,15", "2019,Total,Total,100"];
    expect(printed(await compiled(files([counts, rest])), "by-education").slice(0, 3)).toEqual(EXPECTED);
  });

  test("can cross a new banded dimension with it", async () => {
    const settings = "tables: [{ id: visits, measures: births, rows: prenatal_visits, columns: education }]";
    expect(printed(await compiled(files(births(), settings)), "visits").map((row) => row.slice(0, 4))).toEqual([
      ["Total", "100", "70", "30"],
      ["Under 5", "29", "14", "15"],
      ["5 and over", "71", "56", "15"],
    ]);
  });

  test("gives a value that is none of the categories a warning and a row of unknowns", async () => {
    const result = await compiled(files(births("2019,kindergarten,3400,9")));
    expect(result.warnings).toMatch(/education cannot be read in 1 row/);
    expect(printed(result, "by-education").at(-1).slice(0, 2)).toEqual(["Unknown", "1"]);
  });

  test("is left out, and does not repeat the total in every row, when no file has the column", async () => {
    const result = await compiled(files(["year,births", "2019,100"]));
    expect(result.table("by-education")).toBeUndefined();
    expect(result.warnings).toMatch(/cannot feed the table "by-education".* No column is read as education/);
  });

  test("warns when a large file of counts lacks a category, since it may be a selection", async () => {
    const result = await compiled(files(["year,education,births", "2019,college,300"]));
    expect(result.warnings).toContain("Its 300 births have no row for education school or doctorate.");
  });

  test("is refused for a rate whose population does not have the dimension", async () => {
    const settings = "tables: [{ measures: crude-birth-rate, rows: education }]";
    await expect(compiled(files(births(), settings))).rejects.toThrow('"crude-birth-rate" cannot be split by education');
  });
});

test("results.csv gains a key column after those of format 1, and the workings and a trace have the counts", async () => {
  const folder = project(files());
  const { out } = await build(folder, { formats: ["csv"] });
  expect(readFileSync(join(out, "results.csv"), "utf8")).toMatch(
    /^measure,.*,plurality,of,(.*,)?education,prenatal_visits,numerator,/,
  );
  expect(byEducation(join(out, "results.csv"), { measure: "births" }, "value")).toMatchObject({ school: "70", college: "30" });
  const low = byEducation(join(out, "workings.csv"), { subject: "births", birth_weight: "0 to 2499" }, "count");
  expect(low).toMatchObject({ all: "29", school: "14", college: "15" });

  const trace = await explain(folder, { measure: "percent-low-birth-weight", education: "School" });
  expect(trace[0]).toBe("Percent low birth weight, school, Total, 2019");
  expect(trace).toContain("  = 14 ÷ 70 × 100");
});

test("a review finds the births that were recoded, for the reason events, and leaves the totals alone", async () => {
  const folder = project(files());
  await build(folder, { formats: ["csv"] });
  await approve(folder, { by: "Registrar" });
  const recoded = readFileSync(join(folder, "births.csv"), "utf8").replace("2019,School,3400,12\n".repeat(10), (rows) =>
    rows.replaceAll("School", "College"),
  );
  writeFileSync(join(folder, "births.csv"), recoded);
  await review(folder, { out: join(folder, "review") });
  const changes = readCsv(join(folder, "review", "changes.csv"));
  expect(changes.map((row) => [row.measure, row.education, row.old, row.new, row.reason])).toEqual([
    ["births", "school", "70", "60", "events"],
    ["percent-low-birth-weight", "school", "20.0", "23.3", "events"],
    ["births", "college", "30", "40", "events"],
    ["percent-low-birth-weight", "college", "50.0", "37.5", "events"],
  ]);
});

test("against a release from before the dimension, its figures are added and no other has changed", async () => {
  const folder = project(files(births(), ""));
  // The compiled command does not have the declarations above.
  for (const command of [
    ["build", "--format=csv"],
    ["approve", "--by=Registrar"],
  ])
    expect((await vitalbook(command, { cwd: folder })).status).toBe(0);
  expect((await build(folder, { formats: ["csv"] })).release).toBe(1);

  writeFileSync(join(folder, "report.yaml"), BY_EDUCATION);
  writeFileSync(join(folder, "population.csv"), "year,population\n2019,20000\n");
  const { changes } = (await review(folder, { out: join(folder, "review") })).against.result;
  const reasons = (split) =>
    new Set(changes.filter(({ key }) => (key.education !== "all") === split).map(({ reason }) => reason));
  expect([reasons(true), reasons(false)]).toEqual([new Set(["added"]), new Set(["population"])]);
});

test("a public edition hides a small count of it, and a second count so that the total does not give it back", async () => {
  const settings = "tables: [{ id: by-education, measures: births, rows: education }]";
  const folder = project(files(births(times(3, "2019,doctorate,3400,12")), settings));
  const { out, disclosure } = await build(folder, { formats: ["csv"], public: true });
  const shown = byEducation(join(out, "results.csv"), { measure: "births" }, "value");
  expect(shown).toEqual({ all: "103", school: "70", college: "", doctorate: "" });
  const hidden = byEducation(join(disclosure.audit, "counts.csv"), { events: "births" }, "count");
  expect(hidden).toMatchObject({ college: "30", doctorate: "3" });
});
