import { describe, expect, test } from "vitest";
import { roundTo, stepOfSize, stepsFor } from "../../src/disclosure/suppression/rounding.js";
import { ELEVEN_AGES, times } from "../support/project.js";
import { published } from "./editions.js";

describe("rounding", () => {
  test.each([
    [712.46, 0.2, 712.4],
    [712.46, 0.5, 712.5],
    [712.46, 5, 710],
    [712.5, 5, 715],
    [712.46, 20, 720],
    [1.647, 0.05, 1.65],
    [-2.5, 1, -3],
  ])("%d to a step of %d is %d", (value, step, rounded) => {
    expect(roundTo(value, stepOfSize(step))).toBe(rounded);
  });

  /** Hawthorn's 15,671 people and 7 young deaths are those that its years of life lost gave away. */
  const counties = {
    "population.csv": [
      "year,area,age,population",
      ...ELEVEN_AGES.flatMap((age, i) => [`2019,Hawthorn,${age},${1111 + 97 * i}`, `2019,Alder,${age},${30011 + 991 * i}`]),
    ],
    "deaths.csv": [
      "year,area,age",
      Object.entries({ 30: 3, 40: 4, 50: 11, 60: 19, 70: 33, 80: 41, 90: 38 }).flatMap(([age, count]) => [
        times(count, `2019,Hawthorn,${age}`),
        times(20 * count, `2019,Alder,${age}`),
      ]),
    ],
  };

  test("an area keeps its adjusted rate, to one step with its limits, and the jurisdiction keeps all its digits", async () => {
    const { cell, internal } = await published(counties);
    const key = { area: "Hawthorn" };
    const [printed, exact] = [cell("age-adjusted-death-rate", key), internal.cell("age-adjusted-death-rate", key)];
    expect(printed.flags).toContain("rounded");
    expect(printed.step.toExponential()).toMatch(/^[125]e/);
    expect(printed.step).toBeLessThanOrEqual((exact.upper - exact.lower) / 4);
    for (const part of ["value", "lower", "upper"])
      expect(printed[part]).toBeCloseTo(Math.round(exact[part] / printed.step) * printed.step, 9);
    expect(cell("age-adjusted-death-rate").display).toBe(internal.cell("age-adjusted-death-rate").display);
  });

  test("a crude rate has only its usual step, since its count is printed beside it", async () => {
    const { internal } = await published(counties);
    expect(
      stepsFor(internal.cell("crude-death-rate", { area: "Hawthorn" }), internal.report.schema).map(({ size }) => size),
    ).toEqual([0.1]);
  });
});

test("a rate is printed without its denominator, which would give the 3 births of unknown gestation", async () => {
  const { cell } = await published({
    "population.csv": ["year,population", "2019,500000"],
    "births.csv": ["year,gestation,count", "2019,33,600", "2019,39,5400", "2019,,3"],
  });
  expect(cell("births").value).toBe(6003);
  expect(cell("percent-preterm")).toMatchObject({ numerator: 600, display: "10.0" });
  expect(cell("percent-preterm").denominator).toBeUndefined();
});

test("an area's figure goes before the jurisdiction's leading cause, however much larger it is", async () => {
  const { cell, hidden } = await published({
    "population.csv": ["year,area,population", "2019,A,10000", "2019,B,90000"],
    "deaths.csv": ["year,area,cause,count", "2019,A,C34.9,3", "2019,A,I21.9,400", "2019,B,C34.9,12", "2019,B,I21.9,900"],
    "report.yaml": "tables: [{ measures: deaths, rows: area, columns: cause, categories: { cause: [GR113-019, GR113-054] } }]",
  });
  expect(["GR113-019", "GR113-054"].map((cause) => cell("deaths", { cause }).value)).toEqual([15, 1300]);
  expect(hidden("deaths", { area: "B", cause: "GR113-054" })).toBe(true);
});
