// Each case is a subtraction that a reader can follow. Without protection, both of its figures would be printed.
import { expect, test } from "vitest";
import { times } from "../support/project.js";
import { published } from "./editions.js";

const POPULATION = ["year,population", "2018,90000", "2019,90000"];

const editionOf = (files, settings) =>
  published({ "population.csv": POPULATION, ...files, "report.yaml": ["complete_years: [2017, 2018, 2019]", ...settings] });

async function hiddenAmong(files, settings, measure, keys) {
  const { hidden } = await editionOf(files, settings);
  return keys.filter((key) => hidden(measure, key));
}

test("42 opioid deaths, less 40 with heroin, do not give away the other 2", async () => {
  const deaths = [
    "year,cause,record_1",
    times(40, "2019,X42,T401"),
    "2019,X42,T402",
    "2019,X42,T403",
    times(30, "2019,X42,T405"),
    times(500, "2019,I21,I21"),
  ];
  const keys = [{ cause: "overdose-any-opioid" }, { cause: "overdose-heroin" }];
  expect(await hiddenAmong({ "deaths.csv": deaths }, ["topics: drugs"], "deaths", keys)).toHaveLength(1);
});

test("two dimensions of the years since one date do not give away the 2 divorces between their bands", async () => {
  const divorces = [
    "date,wed",
    times(40, "2019-06-01,2017-01-01"),
    times(2, "2019-06-01,2014-01-01"),
    times(60, "2019-06-01,2001-01-01"),
  ];
  const settings = [
    "dimensions:",
    "  short: { of: divorces, since: wed, bands: [under 5, 5+] }",
    "  brief: { of: divorces, since: wed, bands: [under 6, 6+] }",
  ];
  const files = { "divorces.csv": divorces, "deaths.csv": ["year,count", "2019,500"] };
  expect(await hiddenAmong(files, settings, "divorces", [{ short: "0 to 4" }, { brief: "0 to 5" }])).toHaveLength(1);
});

test("a dimension read from the year does not give back a year that is hidden", async () => {
  const areas = { Ash: [3, 40, 20], Box: [50, 600, 30], Elm: [300, 400, 500] };
  const rows = Object.entries(areas).flatMap(([area, counts]) => counts.map((count, i) => [`${2017 + i},${area}`, count]));
  const files = {
    "population.csv": ["year,area,population", rows.map(([row]) => `${row},9000`)],
    "deaths.csv": ["year,area", rows.map(([row, count]) => times(count, row))],
  };
  const settings = [
    "dimensions: { era: { of: deaths, column: year, categories: { Before: [2017, 2018], After: 2019 } } }",
    "tables: [{ measures: deaths, rows: area, columns: year }, { measures: deaths, rows: area, columns: era, period: 2017 to 2019 }]",
  ];
  // Ash's 43 before, less its 40 of 2018, are its 3 of 2017.
  const { hidden, audited } = await editionOf(files, settings);
  expect(
    hidden("deaths", { area: "Ash", period: "2018" }) || hidden("deaths", { area: "Ash", period: "2017 to 2019", era: "Before" }),
  ).toBe(true);
  expect(audited).toContainEqual(
    expect.objectContaining({ period: "2017", area: "Ash", era: "Before", count: "3", why: "implied" }),
  );
});
