import { describe, expect, test } from "vitest";
import { read } from "./support.js";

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
