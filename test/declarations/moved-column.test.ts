// A built-in column is given a header that nothing recognizes and is declared instead, with the measures that rest on it.
import { describe, expect, test } from "vitest";
import { build } from "../../src/commands/build.js";
import { diff } from "../../src/commands/diff.js";
import { Random } from "../../src/stats/random.js";
import { project } from "../support/project.js";
import { rounds } from "../support/rounds.js";
import { readCsv } from "../support/testland.js";
import { csv } from "./registry.js";

const RACES = ["White", "Black", "Other"];
const YEARS = [2017, 2018, 2019];
const AREAS = ["Alder", "Birch", "Cedar"];

/** By the built-in dimension: its declaration, a built-in measure's equal, and tables by it. */
const MOVES = {
  marital_status: {
    declaration: "{ of: births, column: X, categories: [married, unmarried] }",
    measures: { "percent-unwed": "{ numerator: { of: births, where: { moved: unmarried } }, denominator: births }" },
    tables: [
      "measures: [births, percent-low-birth-weight], rows: area, columns: @",
      "measures: percent-of-births, rows: year, columns: @",
    ],
  },
  gestation: {
    declaration: "{ of: births, column: X, bands: [under 28, 28 to 31, 32 to 33, 34 to 36, 37 to 38, 39 to 40, 41, 42+] }",
    measures: {
      "percent-preterm": "{ numerator: { of: births, where: { moved: under 37 } }, denominator: { of: births, known: moved } }",
    },
    tables: ["measures: [births, percent-of-births, percent-unwed], rows: @, period: pooled"],
  },
  race: {
    declaration: "{ of: [births, deaths, population], column: X }",
    measures: {},
    tables: [
      "measures: [deaths, crude-death-rate, age-adjusted-death-rate, infant-mortality-rate], rows: area, columns: @",
      "measures: [fertility-rate, life-expectancy], rows: year, columns: @",
    ],
  },
};

function simulated(seed, asCounts) {
  const random = new Random(seed);
  const unknown = random.pick([0, 0.03, 0.12]);
  const orBlank = (value) => (random.happens(unknown) ? "" : value);
  const event = (details) => ({
    year: random.pick(YEARS),
    county: random.weighted(AREAS, [8, 3, 1]),
    race: orBlank(random.pick(RACES)),
    ...details,
  });
  const birth = () =>
    event({
      marital_status: orBlank(random.pick(["married", "unmarried"])),
      gestation: orBlank(random.between(25, 44)),
      birth_weight: random.pick([2000, 3000, 3500]),
    });
  const death = () => event({ sex: random.pick(["male", "female"]), age: random.happens(0.03) ? 0 : random.between(1, 100) });
  const ages = Array.from({ length: 18 }, (_, i) => (i === 17 ? "85+" : `${5 * i} to ${5 * i + 4}`));
  const population = YEARS.flatMap((year) =>
    AREAS.flatMap((county) =>
      RACES.flatMap((race) =>
        ["male", "female"].flatMap((sex) =>
          ages.map((age) => ({ year, county, race, sex, age, population: random.between(200, 300) })),
        ),
      ),
    ),
  );
  const before = { population, births: Array.from({ length: 900 }, birth), deaths: Array.from({ length: 900 }, death) };
  const after = {
    population: population.map((row) => (row.county === "Birch" ? { ...row, population: row.population + 9 } : row)),
    births: [...before.births.slice(12), ...Array.from({ length: 30 }, birth)],
    deaths: [...before.deaths, ...Array.from({ length: 20 }, death)],
  };
  const counted = (rows) => {
    const counts = new Map();
    for (const text of rows.map((row) => JSON.stringify(row).replaceAll('""', '"Unknown"')))
      counts.set(text, (counts.get(text) ?? 0) + 1);
    return [...counts].map(([text, count]) => ({ ...JSON.parse(text), count }));
  };
  return [before, after].map((data) => (asCounts ? { ...data, births: counted(data.births) } : data));
}

/** The figures of the tables and measures of a move, and the changes in them, with the names of the built-in report. */
async function outcome(versions, column, moved) {
  const { declaration, measures, tables } = MOVES[column];
  const own = (id) => (moved ? `own-${id}` : id);
  const ofMeasures = Object.keys(measures).flatMap((id) => ["year", "area"].map((axis) => `measures: ${own(id)}, rows: ${axis}`));
  const yaml = [
    "profiles: false",
    `tables: [${[...tables, ...ofMeasures].map((table) => `{ ${table.replaceAll("@", moved ? "moved" : column)} }`)}]`,
    moved ? `dimensions: { moved: ${declaration} }` : [],
    moved ? `measures: { ${Object.entries(measures).map(([id, formula]) => `${own(id)}: ${formula}`)} }` : [],
  ];
  const outputs = [];
  for (const data of versions) {
    const files = Object.entries(data).map(([name, rows]) => {
      const [header, ...lines] = csv(rows);
      return [`${name}.csv`, [moved ? header.replace(column, "X") : header, lines]];
    });
    outputs.push(
      (await build(project({ ...Object.fromEntries(files), "report.yaml": yaml }), { formats: ["csv"], cache: false })).out,
    );
  }
  const nameOf = (key) => {
    const parts = Object.entries(key).filter(([, value]) => value !== "all");
    return parts
      .map(([name, value]) => `${name} ${value}`.replaceAll("moved", column).replace("own-", ""))
      .sort()
      .join();
  };
  const rows = readCsv(`${outputs[1]}/results.csv`);
  const figures = rows.map(({ numerator, denominator, value, lower, upper, display, status, flags, ...key }) => [
    nameOf(key),
    { numerator, denominator, value, lower, upper, display, status, flags },
  ]);
  const { changes } = await diff(outputs[0], outputs[1]);
  return { figures: new Map(figures), changes: new Map(changes.map(({ key, ...change }) => [nameOf(key), change])) };
}

describe.each(Object.keys(MOVES))("%s, moved to a declared dimension,", (column) => {
  test.each([1, 2, 3, 4].slice(0, rounds(2, 4)))("has the same figures and reasons (seed %i)", async (seed) => {
    const versions = simulated(seed, seed % 2 === 0);
    const [builtIn, moved] = [await outcome(versions, column, false), await outcome(versions, column, true)];
    const isAbout = (name) => name.includes(`${column} `) || Object.keys(MOVES[column].measures).some((id) => name.includes(id));
    const names = [...moved.figures.keys()].filter(isAbout);
    expect(names.length).toBeGreaterThan(25);
    expect(names.filter((name) => moved.changes.has(name)).length).toBeGreaterThan(10);
    for (const part of ["figures", "changes"])
      expect(names.map((name) => [name, moved[part].get(name)])).toEqual(names.map((name) => [name, builtIn[part].get(name)]));
  });
});
