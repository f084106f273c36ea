import fc from "fast-check";
import { expect, test } from "vitest";
import { compiled, ELEVEN_AGES } from "../support/project.js";
import { rounds } from "../support/rounds.js";
import { cleanLabel, rearrange } from "./rearrange.js";
import { resave } from "./resave.js";
import { read, readOne } from "./support.js";

const AREAS = ["Alder", "Doña Ana", "St. Mary"];
const SEXES = ["male", "female"];
const day = (offset) => new Date(Date.UTC(2018, 0, 1 + offset)).toISOString().slice(0, 10);
const cycle = (list, i) => list[i % list.length];
const rows = (count, make) => Array.from({ length: count }, (_, i) => make(i));

const CLEAN = {
  population: [
    ["year", "area", "sex", "age", "population"],
    ...[2018, 2019].flatMap((year) =>
      AREAS.flatMap((area, a) =>
        SEXES.flatMap((sex, s) => ELEVEN_AGES.map((age, g) => [year, area, sex, age, year + 911 * a + 37 * s - 150 * g])),
      ),
    ),
  ],
  deaths: [
    ["date", "birth_date", "area", "area_recorded", "sex", "cause"],
    ...rows(73, (i) => [
      day(i * 10 + 5),
      day(i * 10 + 5 - cycle([27, 28, 365, 9000, 25_000, 30_000, 33_000], i)),
      cycle(AREAS, i),
      cycle(AREAS, i >> 1),
      cycle(SEXES, i),
      cycle(["I21.9", "C34.1", "G30", "J44.9", "X42"], i),
    ]),
  ],
  births: [
    ["date", "area", "sex", "mother_age", "birth_weight"],
    ...rows(73, (i) => [
      day(i * 10 + 5),
      cycle(AREAS, i),
      cycle(SEXES, i),
      cycle([14, 19, 20, 31, 45, "", 28], i),
      cycle([1499, 2499, 2500, "", 3400], i),
    ]),
  ],
  marriages: [["area", "year", "count"], ...AREAS.flatMap((area, a) => [2018, 2019].map((year) => [area, year, year - 700 * a]))],
};

const clean = Object.fromEntries(Object.entries(CLEAN).map(([kind, table]) => [`${kind}.csv`, table.map((row) => row.join())]));
const choices = fc.noShrink(fc.infiniteStream(fc.noBias(fc.nat(839))));

async function resaved(stream) {
  const files = {};
  for (const [kind, table] of Object.entries(CLEAN)) {
    const [name, bytes] = await resave(kind, table, (list) => list[stream.next().value % list.length]);
    files[name] = bytes;
  }
  return files;
}

test("a project saved in any mix of forms gives the same tallies", async () => {
  const talliesOf = (result) => Object.keys(CLEAN).map((kind) => result.cells(kind));
  const expected = talliesOf(await read(clean));
  expect(Object.values(expected[1]).reduce((a, b) => a + b)).toBe(73);
  const same = async (stream) => {
    const result = await read(await resaved(stream));
    expect(result.findings.filter(({ message }) => !message.startsWith("Excel has turned"))).toEqual([]);
    expect(talliesOf(result)).toEqual(expected);
  };
  await fc.assert(fc.asyncProperty(choices, same), { seed: 44, numRuns: rounds(20, 60) });
});

test("and so the same figures", async () => {
  const figuresOf = async (files) =>
    Object.fromEntries([...(await compiled(files)).report.cells].map(([id, { value, status }]) => [id, `${value} ${status}`]));
  const expected = await figuresOf(clean);
  const same = async (stream) => {
    expect(await figuresOf(await resaved(stream))).toEqual(expected);
  };
  await fc.assert(fc.asyncProperty(choices, same), { seed: 45, numRuns: rounds(2, 6) });
});

test("a table with totals moved, headers dropped and labels renamed gives the right figures, or is refused", async () => {
  const header = ["year", "area", "sex", "setting", "age", "deaths"];
  const lists = [
    [2018, 2019],
    ["Alder", "Birch", "Cedar", "Elm"],
    SEXES,
    ["Home", "Hospital", "Hospice"],
    ["0 to 44", "45 to 64", "65+"],
  ];
  const outcomes = { right: 0, refused: 0 };
  const holds = async (stream) => {
    const pick = (list) => list[stream.next().value % list.length];
    const kept = header.slice(0, -1).flatMap((_, i) => (i === 0 || i === 1 || pick([false, true]) ? [i] : []));
    const labels = kept.reduce((all, i) => all.flatMap((row) => lists[i].map((label) => [...row, label])), [[]]);
    const table = labels.map((row) => [...row, 20 + stream.next().value]);
    const names = kept.map((i) => header[i]);
    const text = rearrange([[...names, "deaths"], ...table], pick);
    const result = await readOne("deaths", text);
    if (result.errors) return void outcomes.refused++;
    // Whichever columns were read, each of their cells is the sum of the clean rows that it stands for.
    const { fields } = result.tally().cubes[0];
    const area = fields.includes("area") && cleanLabel(result.tally().cubes[0].values[1][0]);
    const asArea = header[lists.findIndex((list) => list.includes(area))];
    const columns = fields.map((field) => names.indexOf(field === "area" ? asArea : field));
    const expected = {};
    for (const row of table) {
      const key = columns.map((column) => row[column]).join("|");
      expected[key] = (expected[key] ?? 0) + row.at(-1);
    }
    const cells = Object.entries(result.cells()).map(([key, count]) => [key.split("|").map(cleanLabel).join("|"), count]);
    expect(Object.fromEntries(cells), `${text}\n${result.warnings}`).toEqual(expected);
    // What is read as something else is never so in silence.
    if ((area && asArea !== "area") || fields.length < names.length)
      expect(result.warnings, text).toMatch(/added up|read as areas/);
    outcomes.right++;
  };
  await fc.assert(fc.asyncProperty(choices, holds), { seed: 46, numRuns: rounds(80, 250) });
  expect(outcomes.right).toBeGreaterThan(outcomes.refused);
});
