import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { project } from "../support/project.js";
import { read } from "./support.js";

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
