import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { vitalbook } from "../cli/in-process.js";
import { project, times } from "../support/project.js";

const population = ["year,age,population", "2019,0,100", "2019,1-4,400", "2019,5+,9500", "2019,Total,10000"];
const run = async (files, ...flags) => {
  const folder = project(files);
  return { folder, ...(await vitalbook(["check", folder, ...flags])) };
};

test("check shows how each file was read, and writes no report", async () => {
  const { status, stdout, folder } = await run({
    "population.csv": population,
    "deaths.csv": ["Year;Gender;Name", times(3, "2019;F;Pat Doe")],
  });
  expect(status).toBe(0);
  expect(stdout).toMatch(/deaths\.csv: deaths, records\n.*semicolons.*\n.*year = Year; sex = Gender\n.*Ignored +Name/);
  expect(stdout).toMatch(/4 read = 3 counted \+ 1 left out\n +1: totals and subtotals/);
  expect(stdout).not.toContain("Pat");
  expect(existsSync(join(folder, "output"))).toBe(false);
});

test("warnings exit 1 only with --strict", async () => {
  const files = { "population.csv": population, "deaths.csv": ["id,year", "7,2019", "7,2019"] };
  expect((await run(files)).status).toBe(0);
  const { status, stderr } = await run(files, "--strict");
  expect([status, stderr]).toEqual([1, expect.stringContaining("deaths.csv, line 3, column id: An id is repeated")]);
});

test("--json gives every error of every file, and exits 2", async () => {
  const { status, stdout } = await run(
    { "population.csv": ["year,population", "2019,-5"], "deaths.csv": "", "births.csv": ["year", "2019"] },
    "--json",
  );
  expect(status).toBe(2);
  expect(JSON.parse(stdout)).toMatchObject({
    ok: false,
    findings: [
      { severity: "error", file: "deaths.csv", line: null, column: null },
      { severity: "error", file: "population.csv", line: 2, column: "population", message: expect.stringContaining("negative") },
    ],
  });
});
