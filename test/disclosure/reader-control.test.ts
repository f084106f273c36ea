// The reader of rates and limits does recover counts from editions that were checked for sums only.
import { describe, expect, test } from "vitest";
import { splitsOf } from "./reader/counts.js";
import { valuesOf } from "./reader/expect.js";
import { oldEdition, oldPopulation } from "./reader/old-editions.js";
import { score } from "./reader/score.js";

const byAreaAndAge = (counts, subject) =>
  counts.filter(({ key, inTable }) => inTable && key.subject === subject && splitsOf(key) === "age,area");

describe("under the rules of e85c3e1", () => {
  const population = oldPopulation();

  /** Counts that the workings lack, such as unknowns found by subtraction, are checked by `score` through their sums. */
  function expectTrue(recovered) {
    const inWorkings = recovered.filter(({ truth }) => truth !== undefined);
    expect(inWorkings.length).toBeGreaterThan(0.9 * recovered.length);
    expect(inWorkings.filter(({ value, truth }) => value !== truth)).toEqual([]);
  }

  test("one edition's rates give away counts by county and age, and counts that no table prints", () => {
    const { recovered } = score(population, oldEdition(2024));
    expectTrue(recovered);
    // Its years of life lost, less the ages that are shown, leave 45.5a + 35.5b = 278.5 with a + b = 7.
    expect(valuesOf(recovered)).toMatchObject({
      "deaths, 2024, area Hawthorn County, age 25 to 34": 3,
      "deaths, 2024, area Hawthorn County, age 35 to 44": 4,
    });
    expect(byAreaAndAge(recovered, "deaths").length).toBeGreaterThanOrEqual(36);
    expect(byAreaAndAge(recovered, "births").length).toBeGreaterThanOrEqual(19);
    expect(recovered.filter(({ key }) => splitsOf(key) === "age,area,sex").length).toBeGreaterThanOrEqual(10);
  });

  test("two editions give away the years within a pooled period", () => {
    const { recovered } = score(population, oldEdition(2023), oldEdition(2024));
    expectTrue(recovered);
    // Each pooled period has two years that its own edition does not print, so neither edition gives these alone.
    expect(valuesOf(recovered)).toMatchObject({
      "deaths, 2021, area Birch County, age 0": 9,
      "deaths, 2022, area Birch County, age 0": 6,
    });
  });

  test("figures that are printed more roundly, or without a denominator, are read for no more than they say", () => {
    const STEPS = { "age-adjusted-death-rate": 50, "ypll-rate": 2000, "total-fertility-rate": 0.2, "standardized-birth-rate": 5 };
    const rounded = oldEdition(2024, (rows, layout) => {
      Object.assign(layout, { figures: [], rounded: [] });
      for (const row of rows) {
        row.denominator = "";
        const step = STEPS[row.measure];
        const multiples = [row.value, row.lower, row.upper].map((text) => Number(text) / step);
        // A figure that was printed as an exact half could have lain on either side of it.
        if (!step || row.value === "" || multiples.some((n) => Math.abs((n % 1) - 0.5) < 1e-9)) continue;
        [row.value, row.lower, row.upper] = multiples.map((n) => (Math.round(n) * step).toFixed(1));
        row.flags = `${row.flags} rounded`.trim();
        layout.rounded.push([layout.figures.length, step]);
        layout.figures.push(layout.key_columns.map((column) => (row[column] === "all" ? "" : row[column])));
      }
    });
    const { recovered, open } = score(population, rounded);
    expect(recovered.filter(({ value, truth }) => value !== (truth ?? value))).toEqual([]);
    expect(valuesOf(open)).toHaveProperty(["deaths, 2024, area Hawthorn County, age 25 to 34"]);
    expect(byAreaAndAge(open, "deaths").length).toBeGreaterThanOrEqual(30);
  });

  test("a figure that the true counts do not give stops the reader", () => {
    const wrong = oldEdition(2024, (rows) => {
      const row = rows.find(({ measure, area }) => measure === "ypll-rate" && area === "Hawthorn County");
      row.upper = String(Number(row.upper) + 0.2);
    });
    expect(() => score(population, wrong)).toThrow(/Misread.*Hawthorn County/);
  });
});
