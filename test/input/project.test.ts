import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadConfig } from "../../src/config/load.js";
import { readStandard } from "../../src/input/standard.js";
import { project } from "../support/project.js";
import { read } from "./support.js";

const people = (...areas) => ["year,area,population", areas.map((area) => `2019,${area},1000`)];
const deaths = (header, ...rows) => [`year,${header}`, rows.map((row) => `2019,${row}`)];

describe("finding files", () => {
  const TABLE = ["sex,count", "male,1"];

  test("by the start of a name or a folder's, with the year from the path", async () => {
    const names = [
      "2017/births.csv",
      "deaths/2018/march.csv",
      "Fetal Deaths_2019.CSV",
      "2020-Marriages.txt",
      "deaths/fetal-deaths 2021.csv",
    ];
    const { tallies, findings } = await read(Object.fromEntries(names.map((name, i) => [name, ["sex,count", `male,${i}`]])));
    expect(findings).toEqual([]);
    expect(tallies.map(({ kind, cubes }) => `${kind} ${cubes[0].values[0]}`).toSorted()).toEqual([
      "births 2017",
      "deaths 2018",
      "fetal-deaths 2019",
      "fetal-deaths 2021",
      "marriages 2020",
    ]);
    expect((await read({ "deaths 2014-2016.csv": TABLE })).errors).toMatch(/no year or date column/);
  });

  test("never among outputs, releases, lock files or hidden files; any other unused data file gets a warning", async () => {
    const skipped = [
      "output/deaths-2019.csv",
      "releases/1/deaths-2019.csv",
      "old/manifest.json",
      "old/results.csv",
      "old/tables/deaths-2019.csv",
      "~$deaths-2019.xlsx",
      ".deaths-2019.csv",
      "README.txt",
      "std.csv",
    ];
    const files = Object.fromEntries(
      [...skipped, "deaths-2019.csv", "extract.csv", "births.sas7bdat"].map((name) => [name, TABLE]),
    );
    const result = await read({ ...files, "report.yaml": "standard: std.csv" });
    expect(result.files.map(({ file }) => file)).toEqual(["deaths-2019.csv"]);
    expect(result.findings.map(({ file }) => file)).toEqual(["births.sas7bdat", "extract.csv"]);
  });

  test("by pattern, and outside the project without showing where", async () => {
    const outside = project({ "raw/dth2019.txt": TABLE, "raw/dth2018.txt": ["sex,count", "male,2"], "raw/bth2019.txt": TABLE });
    const sources = [
      { kind: "deaths", file: join(outside, "raw", "DTH*.txt") },
      { kind: "births", file: "birth.csv" },
    ];
    const result = await read({ "report.yaml": JSON.stringify({ sources }), "births.csv": TABLE });
    expect(result.files.map(({ file }) => file)).toEqual(["dth2018.txt", "dth2019.txt"]);
    expect(result.errors).toMatch(/report\.yaml, line 1: No file matches "birth.csv". Did you mean "births.csv"/);
  });
});

describe("areas", () => {
  test.each([
    ["01001", "1001"],
    ["1001", "01001"],
    ["01001", "1001.0"],
  ])("%s and %s are one area, printed 01001", async (populated, counted) => {
    const result = await read({ "population.csv": people(populated), "deaths.csv": deaths("area", counted) });
    expect([result.cells("population"), result.cells("deaths")]).toEqual([{ "2019|01001": 1000 }, { "2019|01001": 1 }]);
  });

  test("match whatever their spelling, and print as the population has them", async () => {
    const result = await read({
      "population.csv": people("Doña Ana County", "St. Mary's", "DeSoto", "Baltimore County", "Baltimore city"),
      "deaths.csv": deaths(
        "area",
        "DONA  ANA",
        "Saint Marys County",
        '"de soto county, Florida"',
        "Baltimore",
        "BALTIMORE CITY",
        "Out of state",
        "",
      ),
    });
    const areas = ["Doña Ana County", "St. Mary's", "DeSoto", "Baltimore County", "Baltimore city", "non-resident", "unknown"];
    expect(result.cells("deaths")).toEqual(Object.fromEntries(areas.map((area) => [`2019|${area}`, 1])));
  });

  test("a city and a county that differ only in the word stay apart", async () => {
    const result = await read({
      "population.csv": people("Baltimore", "Baltimore County"),
      "deaths.csv": deaths("area", "baltimore", "baltimore county"),
    });
    expect(result.cells("deaths")).toEqual({ "2019|Baltimore": 1, "2019|Baltimore County": 1 });
  });

  test.each([["jurisdiction: Florida"], ["title: No jurisdiction"]])(
    "the state decides before the county (%s)",
    async (settings) => {
      const rows = [...Array(8).fill("FL,Washington"), "Florida,", "GA,Washington", ",Washington"];
      const result = await read({
        "report.yaml": settings,
        "population.csv": people("Washington", "Leon"),
        "deaths.csv": deaths("State,County", ...rows),
      });
      expect(result.cells("deaths")).toEqual({ "2019|Washington": 9, "2019|unknown": 1, "2019|non-resident": 1 });
      expect(result.jurisdiction).toBe("Florida");
    },
  );

  test("counties of one name in several states are several areas", async () => {
    const result = await read({
      "population.csv": ["year,state,county,population", "2019,Florida,Washington,5", "2019,Georgia,Washington,7"],
      "deaths.csv": deaths("area", '"Washington County, GA"', '"Washington County, AL"'),
    });
    expect(result.cells("deaths")).toEqual({ "2019|Washington, GA": 1, "2019|non-resident": 1 });
  });

  test("one state's report can be made from a table of all", async () => {
    const rows = (name) => [`Year,State,${name}`, "2019,Florida,50", "2019,Georgia,30", "2019,United States,80"];
    const result = await read({
      "report.yaml": "jurisdiction: Florida",
      "population.csv": rows("Population"),
      "deaths.csv": rows("Deaths"),
    });
    expect([result.cells("deaths"), result.totals("deaths"), result.cells("population")]).toEqual([
      { 2019: 50 },
      {},
      { 2019: 50 },
    ]);
    expect(result.leftOut).toEqual({ "totals and subtotals": 1, "outside the jurisdiction": 1 });
  });

  test("states match by name, abbreviation or code", async () => {
    const result = await read({
      "population.csv": people("Florida", "Georgia"),
      "deaths.csv": deaths("State", "FL", "12", "georgia"),
    });
    expect(result.cells("deaths")).toEqual({ "2019|Florida": 2, "2019|Georgia": 1 });
  });

  test("codes find their names in the population file or in area_names", async () => {
    const coded = await read({
      "population.csv": ["year,County,County Code,population", "2019,Alder,12001,5"],
      "deaths.csv": deaths("area", "12001"),
    });
    const named = await read({
      "report.yaml": "area_names: { 001: Alder }",
      "population.csv": people("Alder"),
      "deaths.csv": deaths("area", "1"),
    });
    for (const result of [coded, named]) expect(result.cells("deaths")).toEqual({ "2019|Alder": 1 });
  });

  test("unmatched_areas: non-resident covers where events happened too", async () => {
    const files = { "population.csv": people("A"), "deaths.csv": deaths("area,area_recorded", "A,Z", "Z,A") };
    expect((await read(files)).cells("deaths")).toEqual({ "2019|A|Z": 1, "2019|Z|A": 1 });
    expect((await read({ ...files, "report.yaml": "unmatched_areas: non-resident" })).cells("deaths")).toEqual({
      "2019|A|non-resident": 1,
      "2019|non-resident|A": 1,
    });
  });
});

test("races and ethnicities print as the population spells them", async () => {
  const result = await read({
    "population.csv": ["year,race,ethnicity,population", "2019,Black or African American,Not Hispanic or Latino,5"],
    "deaths.csv": deaths("race,ethnicity", "BLACK,non-hispanic", "Black,Non Hispanic"),
  });
  expect(result.cells("deaths")).toEqual({ "2019|Black or African American|Not Hispanic or Latino": 2 });
});

describe("the same events twice", () => {
  const batch = (...rows) => ["id,date,area", rows];

  test("the same file is an error that names both", async () => {
    const rows = batch("1,2019-01-05,A");
    expect((await read({ "deaths.csv": rows, "deaths copy.csv": rows })).errors).toMatch(
      /deaths\.csv: This file has the same content as deaths copy\.csv/,
    );
  });

  test("record files get a warning only when they share dates and areas", async () => {
    const first = batch("1,2019-01-05,A", "2,2019-01-31,A");
    const withSecond = async (row) => (await read({ "deaths/a.csv": first, "deaths/b.csv": batch(row) })).warnings;
    expect(await withSecond("3,2019-02-01,A")).toBe("");
    expect(await withSecond("3,2019-01-20,B")).toBe("");
    expect(await withSecond("3,2019-01-20,a county")).toMatch(
      /deaths\/b\.csv: This file and deaths\/a\.csv cover the same dates and areas in 2019/,
    );
  });

  test("repeated ids are found across files, within a year, and are never shown", async () => {
    const files = {
      "deaths/a.csv": batch("X77,2019-01-05,A", "X77,2018-01-05,A"),
      "deaths/b.csv": batch("X78,2019-02-01,A", "X77,2019-02-02,A"),
    };
    const { warnings } = await read(files, { checkIds: true });
    expect(warnings).toMatch(/in 1 row \(line 3 repeats line 2 of deaths\/a\.csv\)/);
    expect(warnings).not.toContain("X77");
    expect((await read(files)).warnings).toBe("");
  });
});

test("a standard of one's own is known by its figures", async () => {
  const standard = (...rows) =>
    readStandard(loadConfig(project({ "report.yaml": "standard: std.csv", "std.csv": ["Age group;Population", rows] })));
  const own = await standard("65+;1.000", "0-64;9.000", "Total;10.000");
  expect(own.groups).toEqual([
    { from: 0, to: 65, population: 9000 },
    { from: 65, to: Infinity, population: 1000 },
  ]);
  expect((await standard("0-64;9000", "65+;1000")).id).toBe(own.id);
  expect((await standard("0-64;9000", "65+;1001")).id).not.toBe(own.id);
  await expect(standard("0-59;9", "65+;1")).rejects.toThrow(/line 3: Ages 0 to 59 \(line 2\) and 65\+ leave a gap/);
});
