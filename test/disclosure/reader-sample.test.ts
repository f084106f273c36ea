// The reader of rates and limits, given the sample's public editions.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { certificatesCsv, inYears, populationCsv, simulate } from "../../src/sample/records.js";
import { writeSample } from "../../src/sample/sample.js";
import { COUNTIES, FIRST_YEAR, LAST_YEAR } from "../../src/sample/state.js";
import { project } from "../support/project.js";
import { keyOf, splitsOf } from "./reader/counts.js";
import { expectNothingRecovered } from "./reader/expect.js";
import { populationIn } from "./reader/files.js";
import { publish } from "./reader/publish.js";
import { score } from "./reader/score.js";
import { LONG, THOROUGH } from "./thorough.js";

/** Without its topics and declarations, whose figures this reader does not know. */
function wholeSample() {
  const folder = project();
  writeSample(folder, false);
  const file = join(folder, "report.yaml");
  const settings = parse(readFileSync(file, "utf8"));
  for (const key of ["topics", "dimensions", "datasets", "measures"]) delete settings[key];
  writeFileSync(file, stringify({ ...settings, tables: settings.tables.filter(({ rows }) => rows === "region") }));
  for (const name of ["population-cities.csv", "population-women.csv", "terminations.csv"]) rmSync(join(folder, name));
  return folder;
}

/** The same births and deaths, with only the columns and tables that the figures below need, and a few that tell most. */
function briefSample() {
  const { register, population } = simulate(COUNTIES, FIRST_YEAR);
  return project({
    "report.yaml": [
      "chapters: [births]",
      "tables:",
      "  - { measures: [deaths, cause-rank, age-adjusted-death-rate], rows: cause, intervals: true }",
      "  - { measures: [deaths, age-adjusted-death-rate, ypll-rate, standardized-mortality-ratio], rows: area, intervals: true }",
      "  - { measures: [deaths, age-adjusted-death-rate], rows: area, period: pooled, intervals: true }",
      "  - { measures: age-specific-death-rate, rows: area, columns: age }",
    ],
    "population.csv": populationCsv(population, ["sex"]),
    "births.csv": certificatesCsv(inYears(register.births, FIRST_YEAR, LAST_YEAR), ["date", "area", "mother_age", "gestation"]),
    "deaths.csv": certificatesCsv(inYears(register.deaths, FIRST_YEAR, LAST_YEAR), ["date", "area", "birth_date", "cause"]),
  });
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

/** How many of an edition's hidden counts must be shown to have another value. */
const OPEN = THOROUGH ? 150 : 80;

let population, first, second;
beforeAll(async () => {
  const folder = THOROUGH ? wholeSample() : briefSample();
  [population, first, second] = [populationIn(folder), await publish(folder, 2023), await publish(folder, 2024)];
}, LONG.timeout);

test("the sample's first public edition gives nothing away, and keeps the figures that an agency must print", LONG, async () => {
  const [year, only] = THOROUGH ? [2024, await publish(wholeSample(), 2024)] : [2023, first];
  expectNothingRecovered(score(population, only), OPEN);
  expectUseful(only.edition, year);
});

test("nor do two consecutive editions give anything away", LONG, () => {
  expectNothingRecovered(score(population, first, second), 2 * OPEN);
  expectUseful(first.edition, 2023);
  expectUseful(second.edition, 2024);
});
