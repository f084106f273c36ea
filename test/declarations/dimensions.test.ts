import { describe, expect, test } from "vitest";
import { check } from "../../src/commands/check.js";
import { explain } from "../../src/commands/explain.js";
import { vitalbook } from "../cli/in-process.js";
import { compiled, project, times } from "../support/project.js";

const POPULATION = ["year,population", "2019,10000"];
const files = (births, yaml, more = {}) => ({ "population.csv": POPULATION, "births.csv": births, "report.yaml": yaml, ...more });
const rows = ({ report, table }, id) =>
  table(id).rows.map(({ label, cells }) => [label, ...cells.map((cell) => report.cells.get(cell)?.display ?? "")].join(" | "));

const SHIFT =
  "dimensions: { shift: { of: births, column: SHIFT_CD, title: Time of day, categories: { Night: 3, Day: [1, 2] }, unknown: 9 } }";
const SHIFTS = ["year,SHIFT_CD", times(20, "2019,1"), times(40, "2019,02"), times(20, "2019,3"), "2019,9", "2019,"];
const BY_SHIFT = ["Total | 82 | ", "Night | 20 | 25.0", "Day | 60 | 75.0", "Unknown | 2 | "];

describe("categories", () => {
  test("are recoded, and printed in the order written", async () => {
    const result = await compiled(files(SHIFTS, SHIFT));
    expect(rows(result, "births-by-shift")).toEqual(BY_SHIFT);
    expect(result.table("births-by-shift").title).toBe("Resident live births and percent of live births, by time of day: 2019");
    expect(result.findings).toEqual([]);
  });

  test("are the same from a table of counts, with or without its total", async () => {
    const counts = ["year,SHIFT_CD,births", "2019,1,20", "2019,2,40", "2019,3,20", "2019,9,2"];
    for (const table of [counts, [counts, "2019,Total,82"]])
      expect(rows(await compiled(files(table, SHIFT)), "births-by-shift")).toEqual(BY_SHIFT);
  });

  test("keep their order when their names are numbers", async () => {
    const yaml = "dimensions: { visits: { of: births, categories: { None: 0, 2: 2, 1: 1, More: 3+ } } }";
    const result = await compiled(files(["year,visits", [0, 1, 2, 7].map((visits) => `2019,${visits}`)], yaml));
    expect(result.table("births-by-visits").rows.map(({ label }) => label)).toEqual(["Total", "None", "2", "1", "More"]);
  });

  test("may be ranges with decimals, beside a code that is an exception", async () => {
    const yaml =
      "dimensions: { bmi: { of: births, categories: { Low: under 18.5, Normal: 18.5 to under 25, High: 25+ }, unknown: 99.9 } }";
    const { cell } = await compiled(files(["year,bmi", [18.4, 18.5, 24.99, 25, 99.9].map((bmi) => `2019,${bmi}`)], yaml));
    expect(["Low", "Normal", "High", "unknown"].map((bmi) => cell("births", { bmi }).value)).toEqual([1, 2, 1, 1]);
  });

  test("a value that none lists is unknown, with a warning, however many there are", async () => {
    const { cell, findings } = await compiled(files([SHIFTS, times(30, "2019,7")], SHIFT));
    expect(cell("births", { shift: "unknown" }).value).toBe(32);
    expect(findings[0]).toMatchObject({ severity: "warning", file: "births.csv", line: 84, column: "SHIFT_CD" });
    expect(findings[0].message).toContain("shift: { codes: { SHIFT_CD: { NAME: [7] } } }");
  });

  test("without a list they are the values as they are, and no record is taken for a total", async () => {
    const values = ["A+", "A-", "a+", "None", "Both", "Total", "all"];
    const { cell } = await compiled(
      files(["year,kind", values.map((kind) => `2019,${kind}`)], "dimensions: { kind: { of: births } }"),
    );
    expect(cell("births").value).toBe(7);
    expect(["A+", "A-", "None", "Both", "Total", "All"].map((kind) => cell("births", { kind }).value)).toEqual([
      2, 1, 1, 1, 1, 1,
    ]);
  });

  test("a hospital that opens is zero before, and can be pooled", async () => {
    const births = ["year,site", times(50, "2018,Old"), times(30, "2019,Old"), times(40, "2019,New")];
    const yaml = `dimensions: { site: { of: births } }
tables: [{ measures: births, rows: year, columns: site }, { measures: births, rows: site, period: pooled }]`;
    const { cell } = await compiled(files(births, yaml, { "population.csv": [POPULATION, "2018,10000"] }));
    expect(cell("births", { site: "New", period: "2018" }).value).toBe(0);
    expect(cell("births", { site: "Old", period: "2018 to 2019" }).value).toBe(80);
  });

  test("over the limit they are refused, without their values", async () => {
    const births = ["year,who", Array.from({ length: 600 }, (_, i) => `2019,Person ${i}`)];
    const { findings } = await check(project(files(births, "dimensions: { who: { of: births } }")));
    expect(findings).toMatchObject([
      { severity: "error", file: "births.csv", column: "who", message: expect.stringMatching(/over 500 categories.*Group them/) },
    ]);
    expect(findings[0].message).not.toContain("Person");
  });
});

describe("a column", () => {
  test("is named for one file by that file's `columns`, or given by `fixed`", async () => {
    const yaml = `${SHIFT}
sources:
  - { kind: population, file: population.csv }
  - { kind: births, file: births.csv, columns: { shift: TIME } }
  - { kind: births, file: nights.csv, fixed: { shift: Night } }`;
    const { cell } = await compiled(files(["year,TIME", times(5, "2019,1")], yaml, { "nights.csv": ["year", times(3, "2019")] }));
    expect(["Day", "Night"].map((shift) => cell("births", { shift }).value)).toEqual([5, 3]);
  });

  test("that no file has gets a warning at its line, with the nearest header", async () => {
    const { findings } = await compiled(files(SHIFTS, "dimensions:\n  shift:\n    of: births\n    column: SHIFT_CODE"));
    expect(findings[0]).toMatchObject({
      file: "report.yaml",
      line: 4,
      message: expect.stringContaining('Did you mean "SHIFT_CD"?'),
    });
  });

  test("stays with its built-in dimension when a declared one reads it too", async () => {
    const yaml = `dimensions:
  urban: { of: births, column: county, categories: { Urban: Alder, Rural: [Birch, Cedar] } }
  heavy: { of: births, column: birth_weight, bands: [under 4000, 4000+] }`;
    const births = ["year,county,Birth weight (kg)", "2019,Alder,4.2", "2019,Birch,2.1", "2019,Cedar,3.3", "2019,Cedar,4.0"];
    const { cell } = await compiled(files(births, yaml));
    expect([cell("births", { urban: "Rural" }), cell("births", { area: "Cedar" })].map(({ value }) => value)).toEqual([3, 2]);
    expect([cell("births", { heavy: "4000+" }), cell("percent-low-birth-weight")].map(({ value }) => value)).toEqual([2, 25]);
  });

  test("of yearly counts dated 1 July says nothing of any month", async () => {
    const births = ["date,births", "2018-07-01,100", "2019-07-01,120"];
    const { cell } = await compiled(files(births, "dimensions: { month: { of: births } }"));
    expect(cell("births").value).toBe(120);
    expect(cell("births", { month: "July" })).toBeUndefined();
  });

  test("of months in a table may have a total", async () => {
    const months = Array.from({ length: 12 }, (_, i) => `2019,${i + 1},${10 + i}`);
    const { cell } = await compiled(
      files(["year,month,births", months, "2019,Total,186"], "dimensions: { month: { of: births } }"),
    );
    expect([cell("births"), cell("births", { month: "March" })].map(({ value }) => value)).toEqual([186, 12]);
  });
});

test("bands hold whole and part numbers, and a number outside them is unknown", async () => {
  const yaml = "dimensions: { visits: { of: births, bands: [0, 1 to 4, 5 to 9], unknown: 99 } }";
  const result = await compiled(files(["year,visits", [0, 1, 4.5, 5, 12, 99].map((visits) => `2019,${visits}`)], yaml));
  expect(rows(result, "births-by-visits")).toEqual([
    "Total | 6 | ",
    "0 | 1 | 25.0",
    "1–4 | 2 | 50.0",
    "5–9 | 1 | 25.0",
    "Unknown | 2 | ",
  ]);
  expect(result.warnings).toContain('No band of visits has the value in 1 row ("12" on line 6)');
});

describe("places within places", () => {
  const CITY = "dimensions: { city: { of: [births, population], within: area } }\njurisdiction: Testland";
  const COUNTIES = ["year,county,population", "2019,Alder,10000", "2019,Birch,20000"];
  const BIRTHS = [
    "year,county,city",
    times(30, "2019,Alder,Salem"),
    times(70, "2019,Alder,"),
    times(200, "2019,Birch,Salem"),
    times(40, "2019,Birch,Dover"),
  ];
  const cities = (population, yaml = CITY, births = BIRTHS) =>
    files(births, yaml, { "population.csv": COUNTIES, "population-cities.csv": population });
  const CITIES = ["year,county,city,population", "2019,Alder,Salem,3000", "2019,Birch,Salem,5000"];

  test("a name in two counties is two rows, and a city with no population has no rate", async () => {
    const result = await compiled(cities(CITIES));
    expect(rows(result, "births-by-city")).toEqual([
      "Testland | 340 | 11.3",
      "Dover | 40 | ",
      "Salem (Alder) | 30 | 10.0",
      "Salem (Birch) | 200 | 40.0",
      "Elsewhere or unknown | 70 | ",
    ]);
    expect(result.cell("crude-birth-rate", { area: "Birch", city: "Dover" }).status).toBe("not-available");
    expect(result.cell("crude-birth-rate", { area: "Birch", city: "Salem" })).toMatchObject({ status: "ok", flags: ["higher"] });
    expect(result.findings).toEqual([]);
  });

  test("the cities' file is never its county's population, even when it is listed first", async () => {
    const sources = ["population-cities", "population", "births"].map(
      (name) => `{ kind: ${name.split("-")[0]}, file: ${name}.csv }`,
    );
    const { cell } = await compiled(cities(CITIES, `${CITY}\nsources: [${sources}]`));
    expect([cell("population"), cell("population", { area: "Alder" })].map(({ value }) => value)).toEqual([30_000, 10_000]);
  });

  test.each([["Total"], [""]])(
    "in one file with its county's row, whose city is '%s', a city is not added to it",
    async (label) => {
      const population = [CITIES, `2019,Alder,${label},10000`, `2019,Birch,${label},20000`];
      const values = label ? "" : ', values: { city: { "": total } }';
      const yaml = `${CITY}\nsources: [{ kind: births, file: births.csv }, { kind: population, file: population.csv${values} }]`;
      const { cell } = await compiled(files(BIRTHS, yaml, { "population.csv": population }));
      expect([cell("population"), cell("population", { area: "Alder" })].map(({ value }) => value)).toEqual([30_000, 10_000]);
      expect(cell("crude-birth-rate", { area: "Alder", city: "Salem" }).value).toBe(10);
    },
  );

  test("a blank city that may be its county's total is refused, and one that cannot be is the rest of the county", async () => {
    const read = (alder) =>
      check(project(files(BIRTHS, CITY, { "population.csv": [CITIES, `2019,Alder,,${alder}`, "2019,Birch,,15000"] })));
    expect((await read(7000)).findings).toMatchObject([
      { severity: "error", line: 4, message: expect.stringContaining('values: { city: { "": total } }') },
    ]);
    expect((await read(2000)).findings).toEqual([]);
  });

  test("a population of cities alone takes each one's county from the other files, unless there are two", async () => {
    const { cell } = await compiled(cities(["year,city,population", "2019,Dover,4000"]));
    expect([cell("crude-birth-rate", { area: "Birch", city: "Dover" }), cell("population")].map(({ value }) => value)).toEqual([
      10, 30_000,
    ]);
    const { findings } = await check(project(cities(["year,city,population", "2019,Dover,4000", "2019,Salem,8000"])));
    expect(findings).toMatchObject([
      { severity: "error", line: 3, message: expect.stringContaining('"Salem" in Alder and Birch') },
    ]);
  });

  test("in a report on one county, cities need no column of counties", async () => {
    const births = ["year,city", times(30, "2019,Salem"), times(70, "2019,")];
    const { cell } = await compiled(
      files(births, CITY, { "population-cities.csv": ["year,city,population", "2019,Salem,3000"] }),
    );
    expect([cell("crude-birth-rate", { city: "Salem" }), cell("crude-birth-rate")].map(({ value }) => value)).toEqual([10, 10]);
  });

  test("explain finds a city's county, and asks which where there are two", async () => {
    const folder = project(cities(CITIES));
    expect((await explain(folder, { measure: "births", city: "dover" }))[0]).toBe("Resident live births, Dover, Birch, 2019");
    await expect(explain(folder, { measure: "births", city: "Salem" })).rejects.toThrow(
      '"Salem" in Alder and Birch. Say which with --area NAME',
    );
  });

  test("a ward lies within a city, which lies within a county", async () => {
    const yaml = "dimensions: { city: { of: births, within: area }, ward: { of: births, within: city } }";
    const births = [
      "year,county,city,ward",
      times(3, "2019,Alder,Salem,1"),
      times(4, "2019,Birch,Salem,1"),
      times(5, "2019,Birch,Dover,1"),
    ];
    expect(rows(await compiled(files(births, yaml)), "births-by-ward").slice(1)).toEqual([
      "1 (Dover, Birch) | 5",
      "1 (Salem, Alder) | 3",
      "1 (Salem, Birch) | 4",
    ]);
  });
});

test("explain --where names a figure by a declared dimension, printed or not", async () => {
  const folder = project(
    files(["year,sex,SHIFT_CD", times(30, "2019,F,3"), times(10, "2019,M,3"), times(60, "2019,M,1")], SHIFT),
  );
  const run = async (...options) => (await vitalbook(["explain", folder, "--where", "shift=night", ...options])).stdout;
  expect(await run("--measure", "percent-of-births")).toMatch(/by time of day, time of day: Night[^]*= 40 ÷ 100 × 100/);
  expect(await run("--measure", "births", "--where", "sex=female")).toMatch(/^ +30\n.*does not have this figure/m);
});
