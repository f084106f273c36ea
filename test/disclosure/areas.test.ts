// The reader with a solver, given the jurisdiction's public edition and the areas' public reports together.
import fc from "fast-check";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { compileArea } from "../../src/commands/edition/compile-area.js";
import { publicEditionOf } from "../../src/commands/edition/compile-public.js";
import { resultsCsv } from "../../src/store/results.js";
import { project } from "../support/project.js";
import { approved, edition } from "./area-editions.js";
import { attack } from "./attacker.js";
import { declaredTown } from "./declared-towns.js";
import { inDetail, recordsOf } from "./editions.js";
import { brief, LONG, seeds, THOROUGH } from "./thorough.js";
import { smallTown, town } from "./town.js";

const SEEDS = seeds(1, 3);

const BLANK = { numerator: "", denominator: "", value: "", display: "", status: "hidden" };
const isRest = (what) => what.startsWith("the rest");

/** The solver aims at every count of every area in `areas`, whether or not it has a report, and at the jurisdiction less each. */
function solved(editions, areas, { people, regions, declared = {} }) {
  const rows = editions.flatMap(({ rows, area }) =>
    rows.map((row) => (area && row.value === "" ? { ...row, status: "hidden" } : row)),
  );
  const unbuilt = areas.filter((name) => !editions.some(({ area }) => area === name));
  const like = editions.find(({ area }) => area).rows;
  rows.push(...unbuilt.flatMap((area) => like.map((row) => ({ ...row, ...BLANK, area }))));
  const keyOf = (row) =>
    Object.values({ ...row, area: "" })
      .slice(0, Object.keys(row).indexOf("numerator"))
      .join();
  const ofWhole = new Set(rows.filter(({ area, value }) => area === "all" && value !== "").map(keyOf));
  const ofJurisdiction = new Set(editions.find(({ area }) => !area).rows.map((row) => row.area + keyOf(row)));
  const shown = new Set(rows.filter(({ value }) => value !== "").map((row) => row.area + keyOf(row)));
  const implies = (row) => {
    const id = row.area + keyOf(row);
    const isNew = ["births", "deaths"].includes(row.measure) && shown.has(id) && !ofJurisdiction.has(id);
    const rest = [
      { kind: row.measure, set: { area: "all" } },
      { kind: row.measure, sign: -1 },
    ];
    return { ...declared.implies?.(row), ...(isNew && ofWhole.has(keyOf(row)) && { "the rest": rest }) };
  };
  const steps = rows.map(({ step }) => step);
  const from = (known) => attack(Papa.unparse(known), people, { regions, declared: { ...declared, implies }, steps });
  const { recovered, tried } = from(rows);
  if (!recovered.some(isRest)) return { recovered, tried };
  // The jurisdiction's edition may by itself leave a small sum to the other areas together, which no area's report can undo.
  const theirs = new Set(editions.filter(({ area }) => !area).flatMap((each) => each.rows));
  const already = from(rows.map((row) => (theirs.has(row) ? row : { ...row, ...BLANK }))).recovered.filter(isRest);
  return { recovered: recovered.filter((what) => !already.includes(what)), tried };
}

const areasOf = ({ people }) => [...new Set(people.map(({ area }) => area))];
const townOf = (seed) => fc.sample(THOROUGH ? town : smallTown, { seed, numRuns: 1, unbiased: true })[0];
const PROJECTS = {
  "a town": townOf,
  cities: (seed) => declaredTown("cities", seed),
  drugs: (seed) => {
    const made = declaredTown("drugs", seed);
    return { ...made, files: brief(made.files, "infant") };
  },
};

describe.for(Object.keys(PROJECTS))("with a solver, %s", LONG, (name) => {
  test.for(SEEDS)("nothing follows from the jurisdiction's edition and then all the areas' reports, seed %i", async (seed) => {
    const made = PROJECTS[name](seed);
    const [folder, areas] = [await approved(made.files), areasOf(made)];
    const editions = [await edition(folder)];
    for (const area of areas) editions.push(await edition(folder, area));
    const { recovered, tried } = solved(editions, areas, made);
    expect(recovered).toEqual([]);
    expect(tried).toBeGreaterThan(3);
  });

  test.for(SEEDS)("nor from drafts for all areas but one, and then the jurisdiction's, seed %i", async (seed) => {
    const made = PROJECTS[name](100 + seed);
    const [folder, areas] = [project(made.files), areasOf(made)];
    const editions = [];
    for (const area of areas.slice(1).toReversed()) editions.push(await edition(folder, area));
    editions.push(await edition(folder));
    expect(solved(editions, areas, made).recovered).toEqual([]);
  });
});

/** Elm had 3 deaths in 2018. The jurisdiction's report has that year's total, and no area's. */
const THREE_AREAS = (() => {
  const deaths = { 2018: { Ash: 60, Box: 40, Elm: 3 }, 2019: { Ash: 70, Box: 45, Elm: 20 } };
  const people = Object.entries(deaths).flatMap(([year, byArea]) =>
    Object.entries(byArea).map(([area, count]) => ({ kind: "deaths", year: Number(year), area, count })),
  );
  const files = {
    "report.yaml": ["pool: 1", "complete_years: [2018, 2019]"],
    "population.csv": ["year,area,population", people.map(({ year, area }) => `${year},${area},5000`)],
    "deaths.csv": ["year,area,count", people.map(({ year, area, count }) => `${year},${area},${count}`)],
  };
  return { people, files };
})();

describe("three areas, one of which had 3 deaths in a past year", () => {
  const areas = ["Ash", "Box", "Elm"];

  test("reports that are each safe alone give the 3 away together", async () => {
    const compiled = await inDetail(THREE_AREAS.files);
    const editions = [await edition(project(THREE_AREAS.files))];
    for (const area of ["Ash", "Box"]) {
      const { report } = await publicEditionOf(await compileArea(compiled, area, new Map()), {}, []);
      editions.push({ area, rows: recordsOf(resultsCsv(report)) });
    }
    expect(solved(editions.slice(0, 2), areas, THREE_AREAS).recovered).toEqual([]);
    expect(solved(editions, areas, THREE_AREAS).recovered).toContainEqual(expect.stringMatching(/2018,Elm.* is 3$/));
  });

  test.for([
    ["Ash", "Box", "Elm", undefined],
    ["Elm", undefined, "Box", "Ash"],
    [undefined, "Box", "Ash", "Box"],
  ])("ours do not, built in the order %s, %s, %s, %s", async (order) => {
    for (const folder of [project(THREE_AREAS.files), await approved(THREE_AREAS.files)]) {
      const editions = [];
      for (const area of order) editions.push(await edition(folder, area));
      expect(solved(editions, areas, THREE_AREAS).recovered).toEqual([]);
      const shown = editions
        .flatMap(({ rows }) => rows)
        .filter((row) => row.measure === "deaths" && row.period === "2018" && row.value);
      expect(new Set(shown.map(({ area }) => area)).size).toBe(2);
      expect(editions.map(({ warnings }) => warnings).join("")).not.toContain("worked out");
    }
  });
});

test("a report does not settle the counts that the jurisdiction hid, by showing which of their parts are zero", async () => {
  // Ash, Box and Elm share 4 hidden deaths. Were Elm known to have had a man's and a woman's, all three would follow.
  const deaths = ["Ash,female,1", "Box,male,1", "Elm,male,1", "Elm,female,1", "Fir,male,40", "Fir,female,50"];
  const folder = project({
    "population.csv": ["year,area,population", ["Ash", "Box", "Elm", "Fir"].map((area) => `2019,${area},5000`)],
    "deaths.csv": ["year,area,sex,count", deaths.map((row) => `2019,${row}`)],
    "report.yaml": ["chapters: [infant]", "tables: [{ measures: deaths, rows: area }, { measures: deaths, rows: sex }]"],
  });
  const bySex = async (area) => {
    const { rows, warnings } = await edition(folder, area);
    expect(warnings).not.toContain("worked out");
    return rows.filter(({ sex }) => sex !== "all").map(({ status }) => status);
  };
  for (const area of ["Ash", "Box", "Elm"]) expect(await bySex(area)).toEqual(["suppressed", "suppressed"]);
});

test("the jurisdiction's edition is the same after an area's report as before it", async () => {
  // Its own edition leaves 7 deaths to Ash and Box together.
  const folder = await approved({
    "population.csv": ["year,area,population", "2019,Ash,5000", "2019,Box,5000", "2019,Fir,6000"],
    "deaths.csv": ["year,area,sex,count", "2019,Ash,male,3", "2019,Box,female,4", "2019,Fir,male,40", "2019,Fir,female,50"],
    "report.yaml": ["chapters: [infant]", "tables: [{ measures: deaths, rows: area }, { measures: deaths, rows: sex }]"],
  });
  const [before, own, after] = [await edition(folder), await edition(folder, "Fir"), await edition(folder)];
  expect(after.rows).toEqual(before.rows);
  expect(own.rows.find(({ measure }) => measure === "deaths").value).toBe("90");
  expect(own.warnings + after.warnings).not.toContain("worked out");
});
