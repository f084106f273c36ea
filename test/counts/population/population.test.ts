import { describe, expect, test } from "vitest";
import { compiled, ELEVEN_AGES, times } from "../../support/project.js";
import { cross, figure, SEXES } from "../fixtures.js";

describe("the under-1 population", () => {
  const files = (births) => ({
    "population.csv": [
      "year,area,age,population",
      ["A", "B"].map((area) => ["0 to 4", ...ELEVEN_AGES.slice(2)].map((age) => `2019,${area},${age},500`)),
    ],
    "births.csv": ["year,area,count", "2019,A,100", `2019,B,${births}`, "2019,unknown,7"],
    "deaths.csv": ["year,area,age", times(2, "2019,A,0"), "2019,B,80"],
  });

  test("each level is derived from its own events", async () => {
    const { cell } = await compiled(files(90));
    expect(["A", "B", "all"].map((area) => cell("population", { area, age: "0" }).value)).toEqual([98, 90, 195]);
  });

  test("where it would exceed ages 0 to 4, they stay one group, with a warning", async () => {
    const { cell, warnings } = await compiled(files(600));
    expect([cell("population", { area: "B", age: "0" }).status, cell("population", { area: "B", age: "0 to 4" }).value]).toEqual([
      "not-available",
      500,
    ]);
    expect(["A", "B"].map((area) => cell("age-adjusted-death-rate", { area }).flags.includes("merged"))).toEqual([false, true]);
    expect(warnings).toMatch(/under 1 cannot be derived for \(B, 2019\)/);
  });

  test("a supplied one wins", async () => {
    const { cell } = await compiled({
      ...files(90),
      "population-infants.csv": ["year,area,age,population", "2019,A,0,111", "2019,B,0,99"],
    });
    expect([cell("population", { area: "A", age: "0" }).value, cell("population", { area: "A", age: "1 to 4" }).value]).toEqual([
      111, 389,
    ]);
  });
});

describe("the under-1 population, where births are incomplete", () => {
  const build = (header, ...rows) =>
    compiled({
      "population.csv": ["year,area,sex,age,population", cross(["A", "B"], SEXES, ["0 to 4", ...ELEVEN_AGES.slice(2)], 1000)],
      "births.csv": [`year,${header},count`, rows.map((row) => `2022,${row}`)],
      "deaths.csv": ["year,area,sex,age", cross(["A", "B"], SEXES, [0, 80])],
    });

  test("is shared out from a complete level where the sex or area is unknown", async () => {
    // 800 births less 4 infant deaths, between two halves of the same size.
    const bySex = await build("sex", "male,300", "female,300", "unknown,200");
    expect(figure(bySex.cell("population", { sex: "male", age: "0" }))).toBe("398 ok");
    const byArea = await build("area", "A,300", "B,300", "unknown,200");
    expect(byArea.cell("age-adjusted-death-rate", { area: "A" }).working.lines[0].denominator[0].count.value).toBe(398);
  });

  test("is not derived where some are withheld", async () => {
    const { cell, warnings } = await build("area", "A,400", "B,Suppressed");
    expect(figure(cell("population", { age: "0" }))).toBe("none");
    expect(cell("age-adjusted-death-rate").flags).toContain("merged");
    expect(warnings).toMatch(/under 1 cannot be derived.*incomplete/);
  });
});
