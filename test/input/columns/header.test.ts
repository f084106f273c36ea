import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { rounds } from "../../support/rounds.js";
import { readOne, rows, total } from "../support.js";

describe("a long table whose rows are labelled as births", () => {
  const LINES = [
    "1960,Total Live-births,1975",
    "1960,Resident Live-births,na",
    "1961,Total Live-births,930",
    "1961,Resident Live-births,870",
  ];

  test("keeps its own header, and its whole is not added to a part", async () => {
    const lines = ["year,level_1,value", LINES];
    expect((await readOne("births", lines)).errors).toContain("where: { level_1: Total Live-births }");
    const chosen = await readOne("births", lines, { where: { level_1: "Total Live-births" } });
    expect(chosen.cells()).toEqual({ 1960: 1975, 1961: 930 });
  });

  test.each([
    ["several years", LINES],
    ["one year", LINES.slice(2)],
    ["one label", ["1960,Births,1975", "1961,Births,930"]],
  ])("gives no row as the header where its own is not known, with %s", async (_, lines) => {
    expect((await readOne("births", ["anno,livello,valore", lines])).errors).toContain(
      "The columns are anno, livello and valore",
    );
  });
});

test("the count's name in the corner of a table is its header", async () => {
  const { cells } = await readOne("deaths", ["Deaths,2010,2015", "Alder County,7,2015", "Birch County,5,9"]);
  expect(cells()).toEqual({ 2010: 12, 2015: 2024 });
});

test.each([{}, { header_row: 1, columns: { population: "pop" } }])(
  "cells with only a space between them are said to be one: %j",
  async (source) => {
    const { errors } = await readOne("population", ['"name" "id" "pop"', '"LK Alder" 8336 219149'], { year: 2001, ...source });
    expect(errors).toContain("Each line is read as one cell");
  },
);

describe("a count that looks like a year", () => {
  const BY_PLACES = { columns: { date: "column 1", count: "column 2" } };
  const weeks = (at) => ["Jan 06", "Jan 13", "Jan 20", "Jan 27"].map((day, i) => `${day} 2024,${i === at ? 2029 : 300}`);

  test.each([0, 2, 3])("does not make row %i a header", async (at) => {
    for (const header of [[], ["Week,Weekly Deaths"]])
      expect((await readOne("deaths", [header, weeks(at)], BY_PLACES)).cells()).toEqual({ 2024: 2929 });
    expect((await readOne("deaths", weeks(at))).errors).toContain("No header with a known column");
  });

  test("is named if header_row takes its row out of the count", async () => {
    expect((await readOne("deaths", weeks(2), { ...BY_PLACES, header_row: 1 })).warnings).toContain("is not counted");
  });
});

test.each([[[]], [["All,All,146,87"]]])('rows labelled "Age" are not the header, after %j', async (first) => {
  const lines = ["group,subgroup,BK_DEATH_COUNT,BX_DEATH_COUNT", first, "Age,0-64,46,27", "Age,65+,100,60", "Sex,Male,80,40"];
  expect((await readOne("deaths", lines)).errors).toContain("The columns are group, subgroup, BK_DEATH_COUNT and BX_DEATH_COUNT");
  expect((await readOne("deaths", lines, { header_row: 1, year: 2021 })).errors).toContain("count: BK_DEATH_COUNT");
});

test("a long table gives its true sum or is refused, whatever its header and however its rows look like one", async () => {
  const column = (headers, ...lists) => fc.record({ header: fc.constantFrom(...headers), labels: fc.constantFrom(...lists) });
  const years = column(["year", "anno"], ["2019"], ["2018", "2019"], ["2005", "2010", "2015"], ["2016", "2017", "2018", "2019"]);
  const dates = column(
    ["date", "Week"],
    rows(7, (i) => `Jan ${10 + 3 * i} 2019`),
    rows(6, (i) => `2019-0${i + 1}-28`),
  );
  const others = [
    column(["county", "lugar"], ["Alder", "Birch", "Cedar"], ["City", "Town", "Parish"]),
    column(["sex", "sexo"], ["Male", "Female"], ["M", "F"]),
    column(["age", "edad"], ["0-14", "15-64", "65+"], ["Under 1", "1-4", "5+"]),
    column(["Indicator"], ["Deaths"], ["Number of deaths"], ["Count"], ["County"], ["Year"], ["Residence"]),
  ];
  const tables = fc.record({
    time: fc.oneof(years, dates),
    others: fc.shuffledSubarray(others).chain((some) => fc.tuple(...some)),
    place: fc.nat(4),
    least: fc.constantFrom(1, 1850, 1990, 3000),
    noise: fc.array(fc.nat(60), { minLength: 31, maxLength: 31 }),
    count: fc.constantFrom(undefined, "deaths", "value", "fallecidos"),
    title: fc.constantFrom([], ["Deaths by place"], ["Table 3", ""]),
    byPlaces: fc.boolean(),
  });
  let built = 0;
  const isRight = async ({ time, others: some, place, least, noise, count, title, byPlaces }) => {
    const columns = some.toSpliced(place, 0, time);
    const labels = columns.reduce((all, one) => all.flatMap((row) => one.labels.map((label) => [...row, label])), [[]]);
    const counts = labels.map((_, i) => least + noise[i % noise.length] + (i % 7));
    const header = count ? [[...columns.map((one) => one.header), count].join()] : [];
    const role = /^\d{4}$/.test(time.labels[0]) ? "year" : "date";
    const source = { columns: { [role]: `column ${columns.indexOf(time) + 1}`, count: `column ${columns.length + 1}` } };
    const result = await readOne(
      "deaths",
      [title, header, labels.map((row, i) => [...row, counts[i]].join())],
      byPlaces ? source : {},
    );
    // A lone row cannot be told from a header.
    if (result.errors || /are not used|taken as (a )?total/.test(result.warnings) || labels.length === 1) return;
    built++;
    expect(total(result)).toBe(counts.reduce((a, b) => a + b));
  };
  await fc.assert(fc.asyncProperty(tables, isRight), { seed: 14, numRuns: rounds(100, 300) });
  expect(built).toBeGreaterThan(rounds(100, 300) / 3);
});

test("rows of figures above the header are named, unless header_row passes over them", async () => {
  const lines = ["Alder,2018,7", "Birch,2018,9", "", "county,year,deaths", "Alder,2019,8", "Birch,2019,6"];
  expect((await readOne("deaths", lines)).warnings).toMatch(/line 1: 2 rows of figures above the header on line 4/);
  expect((await readOne("deaths", lines, { header_row: 4 })).warnings).toBe("");
});

test("a line of a preamble that names the count does not displace the header", async () => {
  const lines = [
    "Dataset,Births",
    "Measure,Count",
    "",
    "Link,Reference Area,2016,2017,2018",
    "a/1,Fife,3739,3465,3479",
    "a/2,Moray,939,852,793",
  ];
  expect(total(await readOne("births", lines))).toBe(13267);
});

test('"Year" over a row of years spans them', async () => {
  const lines = ["Area,Year,,", ",2017,2018,2019", "North,31,23,30", "South,107,96,88"];
  const result = await readOne("births", lines);
  expect([total(result), result.cells()["2018|South"], result.warnings]).toEqual([375, 96, ""]);
});
