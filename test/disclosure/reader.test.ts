// A reader written apart from the audit tries to work out hidden counts from what is published.
// READER_RUNS sets the number of random projects, and READER_EFFORT multiplies the budget of each search.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { writeSample } from "../../src/sample/sample.js";
import { project } from "../support/project.js";
import { keyOf } from "./reader/counts.js";
import { readCsv } from "./reader/files.js";
import { oldEdition, oldPopulation } from "./reader/old-editions.js";
import { publish } from "./reader/publish.js";
import { randomProject } from "./reader/random-project.js";
import { score } from "./reader/score.js";

const RUNS = Number(process.env.READER_RUNS ?? 2);
/** Nearly all of it goes to building the editions. */
const TIMEOUT = 600_000;

const splitsOf = (key) =>
  Object.keys(key)
    .filter((column) => key[column] && !["subject", "period"].includes(column))
    .sort()
    .join();
const byAreaAndAge = (counts, subject) =>
  counts.filter(({ key, inTable }) => inTable && key.subject === subject && splitsOf(key) === "age,area");
const valuesOf = (counts) => Object.fromEntries(counts.map(({ name, value }) => [name, value]));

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

/** Finding nothing means little unless the search came to an end for many counts, among them those that tables hide. */
function expectNothingRecovered({ recovered, open, undecided }, atLeast) {
  expect.soft(valuesOf(recovered)).toEqual({});
  const inTables = (counts) => counts.filter(({ inTable }) => inTable).length;
  expect.soft(open.length).toBeGreaterThanOrEqual(2 * atLeast);
  expect.soft(inTables(open)).toBeGreaterThanOrEqual(Math.max(atLeast, inTables(undecided)));
}

const populationIn = (folder) => readCsv(join(folder, "population.csv"));

describe("the sample", { timeout: TIMEOUT }, () => {
  /** Without its topics and declarations, whose figures this reader does not know. */
  function sample() {
    const folder = project();
    writeSample(folder, false);
    const file = join(folder, "report.yaml");
    const settings = parse(readFileSync(file, "utf8"));
    for (const key of ["topics", "dimensions", "datasets", "measures"]) delete settings[key];
    writeFileSync(file, stringify({ ...settings, tables: settings.tables.filter(({ rows }) => rows === "region") }));
    for (const name of ["population-cities.csv", "population-women.csv", "terminations.csv"]) rmSync(join(folder, name));
    return folder;
  }

  /** Hiding everything would be safe too. */
  function expectUseful({ rows }, year) {
    const shown = (measure, splits) =>
      rows.filter((row) => row.measure === measure && row.value !== "" && splitsOf(keyOf(row)) === splits);
    const ofYear = (row) => row.period === String(year);
    const years = shown("births", "").map(({ period }) => period);
    expect.soft(years.length).toBeGreaterThanOrEqual(9);
    expect.soft(shown("percent-preterm", "").map(({ period }) => period)).toEqual(expect.arrayContaining(years));

    const counted = shown("deaths", "cause")
      .filter(ofYear)
      .map(({ cause }) => cause);
    const ranks = shown("cause-rank", "cause")
      .filter((row) => ofYear(row) && counted.includes(row.cause))
      .map(({ value }) => Number(value))
      .sort((a, b) => a - b);
    // Causes that tie share a rank. Any other gap is a cause that is hidden.
    const unbroken = Array.from({ length: 10 }, (_, i) => (i > 0 && ranks[i] === ranks[i - 1] ? ranks[i] : i + 1));
    expect.soft(ranks.length).toBeGreaterThanOrEqual(10);
    expect.soft(ranks.slice(0, 10)).toEqual(unbroken);

    expect.soft(shown("age-adjusted-death-rate", "area").filter(ofYear).length).toBeGreaterThanOrEqual(11);
  }

  test("its public edition gives nothing away, and keeps the figures that an agency must print", async () => {
    const folder = sample();
    const only = await publish(folder, 2024);
    expectNothingRecovered(score(populationIn(folder), only), 150);
    expectUseful(only.edition, 2024);
  });

  test("nor do two consecutive editions give anything away", async () => {
    const folder = sample();
    const [first, second] = [await publish(folder, 2023), await publish(folder, 2024)];
    expectNothingRecovered(score(populationIn(folder), first, second), 300);
    expectUseful(first.edition, 2023);
    expectUseful(second.edition, 2024);
  });
});

// Whatever one of the editions gives away alone, the two give away together.
test.for(Array.from({ length: RUNS }, (_, i) => i + 1))(
  "two consecutive editions of random project %i give nothing away",
  { timeout: TIMEOUT },
  async (seed) => {
    const folder = project(randomProject(seed));
    const [first, second] = [await publish(folder, 2023), await publish(folder, 2024)];
    expectNothingRecovered(score(populationIn(folder), first, second), 50);
  },
);
