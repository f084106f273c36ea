import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BIRTHS, calc, DELIVERIES } from "./inputs.js";

test("a command prints its working, its result and what that means", async () => {
  const { status, stdout, stderr } = await calc("standardize in.csv", { "in.csv": BIRTHS });
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(
    /Total +460 +27,500 +16\.73 +1\.0000 +16\.8901\n\nStandardized rate: 16\.89 per 1,000 women\n[^]*\n\nThe crude rate is/,
  );
});

test("--json prints only JSON, and warnings go to standard error", async () => {
  const { status, stdout, stderr } = await calc("infant-mortality --deaths 6 --births 1000 --json");
  expect(JSON.parse(stdout)).toMatchObject({ value: 6, lower: expect.closeTo(2.2019, 4), upper: expect.closeTo(13.0595, 4) });
  expect([status, stderr]).toEqual([0, expect.stringContaining("unreliable")]);
});

test("a file may have a title, semicolons, decimal commas and its own spellings", async () => {
  const file = "\ufeffFertility in 2019\r\n\r\nAge group;Rate (per 1,000)\r\n15 to 29 years;80,5\r\n30–44;50\r\n";
  expect(JSON.parse((await calc("tfr in.csv --json", { "in.csv": file })).stdout).value).toBeCloseTo(1.9575, 12);
});

test("options reach their calculators", async () => {
  const files = { "d.csv": DELIVERIES, "s.csv": "age,deaths,population,reference_rate\n0-49,10,1000,500\n50+,50,1000,3500" };
  expect(JSON.parse((await calc("normal-birth d.csv --p 0.9 --se 0.01 --json", files)).stdout)).toMatchObject({
    value: 0.9,
    se: 0.01,
  });
  const indirect = await calc("standardize s.csv --indirect --per 100000 --reference-crude-rate 800 --json", files);
  expect(JSON.parse(indirect.stdout)).toMatchObject({ value: 1.5, indirect_rate: 1200 });
  const own = await calc("standardize s.csv --standard own.csv --json", { ...files, "own.csv": "age,population\n0-49,3\n50+,1" });
  expect(JSON.parse(own.stdout).value).toBe(20);
});

test.each([
  ["infant-mortality --deaths -5 --births 100", /^error: --deaths: "-5" is negative/],
  ["standardize in.csv --standard us200", /Did you mean "us2000"/],
  ["tfr absent.csv", /absent.csv: There is no such file/],
  ["page --out in.csv", /is not a calculators page/],
])("%s exits 2 with a plain message, and changes nothing", async (args, message) => {
  const { status, stdout, stderr, folder } = await calc(args, { "in.csv": BIRTHS });
  expect([status, stdout, stderr]).toEqual([2, "", expect.stringMatching(message)]);
  expect(readFileSync(join(folder, "in.csv"), "utf8")).toBe(BIRTHS);
});
