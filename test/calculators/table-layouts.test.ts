import { expect, test } from "vitest";
import { calc, COUNTS } from "./inputs.js";

test("whole percentages beside a count of deliveries are refused", async () => {
  const { status, stderr } = await calc("normal-birth in.csv", {
    "in.csv": `${COUNTS}\n2018,10000,74,18,79,\n2019,10000,70,20,70,56`,
  });
  expect(status).toBe(2);
  expect(stderr).toMatch(/line 2.*look like percentages/);
});

test("a small unit's counts are not taken for percentages", async () => {
  const { status, stderr } = await calc("normal-birth in.csv", {
    "in.csv": `${COUNTS}\n2018,110,74,18,79,\n2019,105,70,20,70,56`,
  });
  expect(status).toBe(0);
  expect(stderr).not.toMatch(/percentages/);
});

const AREAS = "area,age,deaths,population,standard\nA,0-64,10,1000,80%\n,65+,50,500,20%\nB,0-64,10,2000,\n,65+,50,1000,";

test("an area written once stands for the rows below it", async () => {
  // A: 0.8 × 10 + 0.2 × 100. B: 0.8 × 5 + 0.2 × 50.
  expect((await calc("standardize in.csv", { "in.csv": AREAS })).stdout).toMatch(/A: 28\.00 per 1,000[^]*B: 14\.00 per 1,000/);
});

test("a blank area among areas that are repeated is a slip", async () => {
  expect((await calc("standardize in.csv", { "in.csv": AREAS.replace("\n,65+", "\nA,65+") })).stderr).toMatch(
    /line 5.*This is blank/,
  );
});
