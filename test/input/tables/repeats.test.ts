import { expect, test } from "vitest";
import { readOne } from "../support.js";

test("two estimates for one year are not added up", async () => {
  const lines = ["Date,Population", "2023-01-01,10000", "2023-07-01,10100"];
  expect((await readOne("population", lines)).errors).toMatch(/line 3.*two populations for the same people and year/);
  expect((await readOne("population", lines, { where: { Date: "2023-07-01" } })).cells()).toEqual({ 2023: 10_100 });
});

test("a population repeated beside each cause is taken once", async () => {
  const rows = ["Year,Cause,Deaths,Population", "2019,C00-C97,5,1000", "2019,G30,2,1000", "2020,G30,2,1100"];
  const result = await readOne("population", rows);
  expect([result.cells(), result.leftOut]).toEqual([{ 2019: 1000, 2020: 1100 }, { "a population already given": 1 }]);
  expect((await readOne("population", ["year,month,population", "2019,1,1000", "2019,7,1010"])).errors).toMatch(
    /two populations.*where/,
  );
});
