import { remembered } from "../base/memo.js";
import { toCsv } from "../io/csv.js";
import { sum } from "../stats/numbers.js";
import {
  addBirths,
  addDeaths,
  addMarriagesAndDivorces,
  addNonresidents,
  type Certificate,
  type Certificates,
  DAY,
} from "./events.js";
import { type PopulationGroup, populationOf } from "./population.js";
import { Random } from "../stats/random.js";
import { CITIES, type County, FIRST_YEAR, LAST_YEAR } from "./state.js";

export interface Simulation {
  readonly population: readonly PopulationGroup[];
  /** In order of date. */
  readonly register: Certificates;
}

const SEED = 4;

/** Simulates the counties' population and events, from `firstYear` to the last year. */
export function simulate(counties: readonly County[], firstYear: number): Simulation {
  const random = new Random(SEED);
  const population: PopulationGroup[] = [];
  const register: Certificates = { births: [], deaths: [], "fetal-deaths": [], marriages: [], divorces: [] };
  // Some of the infants who die in the first year were born in the year before.
  for (let year = firstYear - 1; year <= LAST_YEAR; year++) {
    for (const county of counties) {
      const groups = populationOf(county, year, random);
      for (const group of groups) addBirths(register, group, random);
      if (year < firstYear) continue;
      for (const group of groups) addDeaths(register, group, random);
      addMarriagesAndDivorces(register, county, year, sum(groups.map((group) => group.people)), random);
      population.push(...groups);
    }
  }
  addNonresidents(register, random);
  for (const kind of Object.keys(register) as (keyof Certificates)[]) {
    register[kind].sort((a, b) => a.day - b.day);
    register[kind] = inYears(register[kind], firstYear, LAST_YEAR);
  }
  return { population, register };
}

/** The certificates of some years, found by binary search. They must be in order of year. */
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
  return day === undefined ? undefined : remembered(dates, day, () => new Date(day * DAY).toISOString().slice(0, 10));
}

export function certificatesCsv(certificates: readonly Certificate[], columns: readonly string[]): string {
  const rows = certificates.map((row) =>
    columns
      .map((column) => (column === "date" ? dateOf(row.day) : column === "birth_date" ? dateOf(row.born) : row[column]))
      .join(","),
  );
  return `${[columns.join(","), ...rows].join("\n")}\n`;
}

function totalsBy(groups: readonly PopulationGroup[], keyOf: (group: PopulationGroup) => string): Map<string, number> {
  const totals = new Map<string, number>();
  for (const group of groups) {
    const key = keyOf(group);
    totals.set(key, (totals.get(key) ?? 0) + group.people);
  }
  return totals;
}

/** The population by year, area, age and the columns named, summed over the rest. */
export function populationCsv(groups: readonly PopulationGroup[], columns: readonly ("sex" | "race" | "ethnicity")[]): string {
  const totals = totalsBy(groups, (group) => {
    const age = group.age === 85 ? "85+" : `${group.age} to ${group.age + 4}`;
    return [group.year, group.county.name, ...columns.map((column) => group[column]), age].join(",");
  });
  return `${[["year", "area", ...columns, "age", "population"], ...totals].join("\n")}\n`;
}

/** The cities' totals, which are all that the state estimates for them. */
export function cityPopulationCsv(groups: readonly PopulationGroup[]): string {
  const rows = [...totalsBy(groups, ({ year, county }) => `${year},${county.name}`)].flatMap(([key, people]) =>
    Object.entries(CITIES[key.split(",")[1]!] ?? {}).map(([city, share]) => [key, city, Math.round(people * share)]),
  );
  return `${["year,area,city,population", ...rows].join("\n")}\n`;
}

/** The share of women who are married in the first year, by five-year group from 10 to 14. */
const MARRIED = [0, 0.015, 0.14, 0.41, 0.59, 0.65, 0.66, 0.65];

/** The state's women of childbearing age, by marital status. */
export function womenCsv(groups: readonly PopulationGroup[]): string {
  const women = groups.filter(({ sex, age }) => sex === "female" && age >= 10 && age < 50);
  const rows = [...totalsBy(women, ({ year, age }) => `${year},${age}`)].flatMap(([key, people]) => {
    const [year, age] = key.split(",").map(Number) as [number, number];
    const married = Math.round(people * MARRIED[age / 5 - 2]! * 0.993 ** (year - FIRST_YEAR));
    const group = [year, "female", `${age} to ${age + 4}`];
    return [
      [...group, "married", married],
      [...group, "unmarried", people - married],
    ];
  });
  return toCsv([["year", "sex", "age", "marital_status", "population"], ...rows]);
}

/** How labors began and ended. The early years lack the last column, which the report then estimates. */
export function deliveriesCsv(births: readonly Certificate[], years: readonly number[]): string {
  const random = new Random(SEED + 1);
  const rows = years.map((year, i) => {
    const deliveries = Math.round(sum(inYears(births, year).map((birth) => 1 / Number(birth.plurality))));
    const labored = random.binomial(deliveries, 0.88 - 0.003 * i);
    const induced = random.binomial(labored, 0.25 + 0.011 * i);
    const unaided = 0.8 - 0.004 * i;
    const normal = random.binomial(labored - induced, unaided);
    const spontaneous = normal + random.binomial(induced, 0.84 * unaided);
    return [year, deliveries, labored - induced, induced, spontaneous, i < 4 ? undefined : normal];
  });
  return toCsv([
    ["year", "deliveries", "spontaneous_onset", "induced", "spontaneous_delivery", "spontaneous_onset_and_delivery"],
    ...rows,
  ]);
}
