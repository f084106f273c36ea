import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { build } from "../../src/commands/build.js";
import { diff } from "../../src/commands/diff.js";
import { vitalbook } from "../cli/in-process.js";
import { project } from "./project.js";

export const AGES = ["0", "1-4", "5-14", "15-24", "25-34", "35-44", "45-54", "55-64", "65-74", "75-84", "85+"];
const FIVES = [...Array.from({ length: 17 }, (_, i) => `${5 * i}-${5 * i + 4}`), "85+"];
const DEATHS = [2, 0, 0, 1, 2, 3, 5, 10, 17, 25, 35];
export const [HEART, CANCER, STROKE] = ["I21.9", "C34.9", "I64"];

type Row = Record<string, string | number>;
export interface Data {
  population: Row[];
  births: Row[];
  deaths: Row[];
  settings: string;
}

/**
 * Three areas. Each has 1,000 people in each of 18 age groups, 202 births and 100 deaths a year. At each age the first
 * death is from stroke, and the rest are split between heart disease, which takes the odd one, and cancer.
 */
export function county(years = [2018, 2019, 2020]): Data {
  const places = years.flatMap((year) => ["Alder", "Birch", "Cedar"].map((area) => ({ year, area })));
  const byCause = (count: number) => ({
    [STROKE]: Math.min(1, count),
    [HEART]: Math.ceil(Math.max(0, count - 1) / 2),
    [CANCER]: Math.floor(Math.max(0, count - 1) / 2),
  });
  return {
    population: places.flatMap((place) => FIVES.map((age) => ({ ...place, age, population: 1000 }))),
    births: places.map((place) => ({ ...place, count: 202 })),
    deaths: places.flatMap((place) =>
      AGES.flatMap((age, i) => Object.entries(byCause(DEATHS[i]!)).map(([cause, count]) => ({ ...place, age, cause, count }))),
    ),
    settings: "jurisdiction: Testland\n",
  };
}

/** The same totals in three age groups. It builds much sooner, and serves wherever the figures are not the point. */
export function smallCounty(years = [2019, 2020]): Data {
  const places = years.flatMap((year) => ["Alder", "Birch", "Cedar"].map((area) => ({ year, area })));
  const people = { "0-64": 13_000, "65-84": 4000, "85+": 1000 };
  const deaths = [
    { age: "0-64", cause: HEART, count: 23 },
    { age: "65-84", cause: CANCER, count: 42 },
    { age: "85+", cause: HEART, count: 35 },
  ];
  return {
    ...county(years),
    population: places.flatMap((place) => Object.entries(people).map(([age, population]) => ({ ...place, age, population }))),
    deaths: places.flatMap((place) => deaths.map((row) => ({ ...place, ...row }))),
  };
}

/** Adds to the count of every row that matches, which is in 2020 unless `where` says otherwise. */
export function add(rows: Row[], where: Row, amount: number): void {
  const matching = rows.filter((row) => Object.entries({ year: 2020, ...where }).every(([name, value]) => row[name] === value));
  if (matching.length === 0) throw new Error(`No row is like ${JSON.stringify(where)}.`);
  for (const row of matching) (row["count" in row ? "count" : "population"] as number) += amount;
}

export const scratch = (): string => project();

export function write(data: Data, folder = scratch()): string {
  for (const kind of ["population", "births", "deaths"] as const)
    writeFileSync(join(folder, `${kind}.csv`), Papa.unparse(data[kind]));
  writeFileSync(join(folder, "report.yaml"), data.settings);
  return folder;
}

/** The output folder of a build. */
export async function built(data: Data, options = {}): Promise<string> {
  return (await build(write(data), { formats: ["csv"], cache: false, ...options })).out;
}

export function edited(edit: (data: Data) => unknown, data = county()): Data {
  const copy = structuredClone(data);
  edit(copy);
  return copy;
}

export function readCsv(path: string): Record<string, string>[] {
  return Papa.parse<Record<string, string>>(readFileSync(path, "utf8"), { header: true, skipEmptyLines: true }).data;
}

let unedited: Promise<string> | undefined;

/** Builds before and after an edit, and compares the two. `find` gives the change to a figure of 2020. */
export async function compared(edit: (data: Data) => unknown, data?: Data) {
  const result = await diff(await (data ? built(data) : (unedited ??= built(county()))), await built(edited(edit, data)));
  const find = (measure: string, splits: Record<string, string> = {}) => {
    const wanted: Record<string, string> = { measure, period: "2020", ...splits };
    return result.changes.find(({ key }) => Object.entries(key).every(([column, value]) => value === (wanted[column] ?? "all")));
  };
  return { ...result, find, reasons: [...new Set(result.changes.map(({ reason }) => reason))].sort() };
}

export const run = (...words: string[]) => vitalbook(words, { cwd: scratch() });
