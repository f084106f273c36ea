import { toCsv } from "../io/csv.js";
import { sum } from "../stats/numbers.js";
import { addBirths, addCouples, addDeaths, addVisitors, type Certificate, DAY, type Register } from "./events.js";
import { type Group, populationOf } from "./population.js";
import { Chance } from "./random.js";
import { type County, LAST_YEAR } from "./state.js";

export interface Records {
  readonly population: readonly Group[];
  /** In order of date. */
  readonly register: Register;
}

const SEED = 4;

/** Lives the counties through the years from `firstYear` on. */
export function simulate(counties: readonly County[], firstYear: number): Records {
  const chance = new Chance(SEED);
  const population: Group[] = [];
  const register: Register = { births: [], deaths: [], "fetal-deaths": [], marriages: [], divorces: [] };
  // Some of the infants who die in the first year were born in the year before.
  for (let year = firstYear - 1; year <= LAST_YEAR; year++) {
    for (const county of counties) {
      const groups = populationOf(county, year, chance);
      for (const group of groups) addBirths(register, group, chance);
      if (year < firstYear) continue;
      for (const group of groups) addDeaths(register, group, chance);
      addCouples(register, county, year, sum(groups.map((group) => group.people)), chance);
      population.push(...groups);
    }
  }
  addVisitors(register, chance);
  for (const kind of Object.keys(register) as (keyof Register)[]) {
    register[kind] = inYears(
      register[kind].sort((a, b) => a.day - b.day),
      firstYear,
      LAST_YEAR,
    );
  }
  return { population, register };
}

/** Of certificates that are in order of year. */
export function inYears(certificates: readonly Certificate[], from: number, to: number = from): Certificate[] {
  const startOf = (year: number): number => {
    let [low, high] = [0, certificates.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (certificates[middle]!.day * DAY < Date.UTC(year, 0, 1)) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  return certificates.slice(startOf(from), startOf(to + 1));
}

const dates = new Map<number, string>();

function dateOf(day: number | undefined): string | undefined {
  if (day === undefined) return undefined;
  if (!dates.has(day)) dates.set(day, new Date(day * DAY).toISOString().slice(0, 10));
  return dates.get(day);
}

export function certificatesCsv(certificates: readonly Certificate[], columns: readonly string[]): string {
  const rows = certificates.map((row) =>
    columns
      .map((column) => (column === "date" ? dateOf(row.day) : column === "birth_date" ? dateOf(row.born) : row[column]))
      .join(","),
  );
  return `${[columns.join(","), ...rows].join("\n")}\n`;
}

/** The population by year, area, age and the columns named, summed over the rest. */
export function populationCsv(groups: readonly Group[], columns: readonly ("sex" | "race" | "ethnicity")[]): string {
  const totals = new Map<string, number>();
  for (const group of groups) {
    const age = group.age === 85 ? "85+" : `${group.age} to ${group.age + 4}`;
    const key = [group.year, group.county.name, ...columns.map((column) => group[column]), age].join(",");
    totals.set(key, (totals.get(key) ?? 0) + group.people);
  }
  return `${[["year", "area", ...columns, "age", "population"], ...totals].join("\n")}\n`;
}

/** How labours began and ended. The early years lack the last column, which the report then estimates. */
export function deliveriesCsv(births: readonly Certificate[], years: readonly number[]): string {
  const chance = new Chance(SEED + 1);
  const rows = years.map((year, i) => {
    const deliveries = Math.round(sum(inYears(births, year).map((birth) => 1 / Number(birth.plurality))));
    const laboured = chance.binomial(deliveries, 0.88 - 0.003 * i);
    const induced = chance.binomial(laboured, 0.25 + 0.011 * i);
    const unaided = 0.8 - 0.004 * i;
    const normal = chance.binomial(laboured - induced, unaided);
    return [
      year,
      deliveries,
      laboured - induced,
      induced,
      normal + chance.binomial(induced, 0.84 * unaided),
      i < 4 ? undefined : normal,
    ];
  });
  return toCsv([
    ["year", "deliveries", "spontaneous_onset", "induced", "spontaneous_delivery", "spontaneous_onset_and_delivery"],
    ...rows,
  ]);
}
