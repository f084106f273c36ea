import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { loadConfig } from "../../../src/config/load.js";
import { readProject } from "../../../src/input/read-project.js";
import { DATASETS } from "../../../src/model/dataset.js";
import { project } from "../../support/project.js";

const FIELDS = ["sex", "race", "age", "cause"];
const record = fc.tuple(
  fc.constantFrom("2019", "2019", "2020"),
  fc.constantFrom("Alder", "Birch", "Cedar", ""),
  fc.constantFrom("F", "M", "U"),
  fc.constantFrom("White", "Black", "Asian"),
  fc.integer({ min: 0, max: 99 }),
  fc.constantFrom("I21.9", "C34.9", "X42"),
);
const UNDATED = ",Cedar,F,Other,3,R95";
const deaths = (seed) => ["year,area,sex,race,age,cause", UNDATED, ...fc.sample(record, { seed, numRuns: 200 }).map(String)];
const POPULATION = ["year,area,population", "2019,Alder,900", "2019,Birch,800", "2019,Cedar,700"];

/** Reads a folder by some groupings, and says whether any file had to be parsed. */
async function readBy(folder, groupings, { cache = true, edges = [0, 65] } = {}) {
  const forAll = (value) => Object.fromEntries(DATASETS.map((kind) => [kind, value]));
  const needs = { groupings: forAll(groupings.map((own) => ["year", "area", ...own])), edges: forAll({ age: edges }) };
  let parsed = false;
  const inputs = await readProject(loadConfig(folder), needs, { cache, progress: () => (parsed = true) });
  return { inputs, parsed };
}

const entries = (folder) => readdirSync(join(folder, ".vitalbook/cache")).filter((name) => name.length === 32);

test("whatever was read before, the cache gives just what reading afresh does", async () => {
  const groupings = fc.array(fc.subarray(FIELDS), { minLength: 1, maxLength: 3 });
  const step = fc.tuple(groupings, fc.constantFrom([0, 65], [0, 65], [0, 15, 65]));
  await fc.assert(
    fc.asyncProperty(fc.nat(), fc.array(step, { minLength: 4, maxLength: 4 }), async (seed, steps) => {
      const folder = project({ "deaths.csv": deaths(seed), "population.csv": POPULATION });
      for (const [wanted, edges] of steps) {
        const fresh = await readBy(folder, wanted, { edges, cache: false });
        expect((await readBy(folder, wanted, { edges })).inputs).toEqual(fresh.inputs);
      }
    }),
    { seed: 3, numRuns: 8 },
  );
});

test("a grouping inside a cached one needs no reading, and another does", async () => {
  const folder = project({ "deaths.csv": deaths(1), "population.csv": POPULATION });
  await readBy(folder, [["sex", "race", "age"], ["cause"]]);
  const inside = await readBy(folder, [["race", "age"], ["sex"]]);
  expect(inside).toEqual({ ...(await readBy(folder, [["race", "age"], ["sex"]], { cache: false })), parsed: false });
  expect((await readBy(folder, [["sex", "cause"]])).parsed).toBe(true);
  expect((await readBy(folder, [["sex"]], { edges: [0, 1, 65] })).parsed).toBe(true);
});

test("builds that need different tallies do not evict each other", async () => {
  const folder = project({ "deaths.csv": deaths(1) });
  const both = async () => [
    (await readBy(folder, [["sex"], ["age"]])).parsed,
    (await readBy(folder, [FIELDS], { edges: [0, 15, 65] })).parsed,
  ];
  expect(await both()).toEqual([true, true]);
  expect(await both()).toEqual([false, false]);
});

test("the cache keeps a file's four last used tallies, and none of a file that has changed or gone", async () => {
  const folder = project({ "deaths.csv": deaths(1), "population.csv": POPULATION });
  const parses = async (edge) => (await readBy(folder, [["age"]], { edges: [0, edge] })).parsed;
  for (const edge of [10, 20, 30, 40, 10, 50]) await parses(edge);
  expect(entries(folder)).toHaveLength(8);
  expect([await parses(10), await parses(20)]).toEqual([false, true]);
  writeFileSync(join(folder, "deaths.csv"), deaths(2).join("\n"));
  rmSync(join(folder, "population.csv"));
  await parses(10);
  expect(entries(folder)).toHaveLength(1);
});
