import { remembered } from "../../base/memo.js";
import { type Cube, valuesOf } from "../../model/cube.js";
import { areaKey } from "../../model/geography/area-name.js";
import { usCounties } from "../../model/geography/counties.js";
import type { Tally } from "../tally.js";
import type { Place } from "./place.js";

/** One way in which one file lists an area. */
export interface Listing {
  readonly tally: Tally;
  /** As the file's cubes have it. */
  readonly value: string;
  readonly place: Place;
  /** Equal for listings whose names match. */
  readonly key: string;
  /** From `area_names` if that has one, and then it is `renamed`. */
  readonly name: string;
  readonly renamed: boolean;
  /** With its state's in front, where that is known. Empty if it has none. */
  readonly code: string;
  /** Its people or events in each year that it has rows for. */
  readonly sums: ReadonlyMap<string, number>;
}

/** For each of a cube's areas, its `sums`. */
export function sumsByYear(cube: Cube): Map<string, number>[] {
  const [areas, years] = [valuesOf(cube, "area"), cube.values[0]!];
  const [areaCodes = [], yearCodes] = [cube.codes[cube.fields.indexOf("area")], cube.codes[0]!];
  const sums = new Float64Array(areas.length * years.length).fill(-1);
  addUp(sums, years.length, areaCodes, yearCodes, cube.counts);
  return areas.map((_, area) => {
    const own = years.map((year, code) => [year, sums[area * years.length + code]!] as const);
    return new Map(own.filter(([, sum]) => sum >= 0));
  });
}

/** An area and year that has no rows keeps its -1. */
function addUp(
  sums: Float64Array,
  width: number,
  areas: ArrayLike<number>,
  years: ArrayLike<number>,
  counts: Float64Array,
): void {
  for (let row = 0; row < areas.length; row++) {
    const cell = areas[row]! * width + years[row]!;
    sums[cell] = Math.max(0, sums[cell]!) + Math.max(0, counts[row]!);
  }
}

export function isPopulation({ tally }: Listing): boolean {
  return tally.kind === "population";
}

/** The listings that have each key. Those whose key is empty are left out. */
export function groupsOf(listings: readonly Listing[], keyOf: (listing: Listing) => unknown): Listing[][] {
  const groups = new Map<unknown, Listing[]>();
  for (const listing of listings) remembered(groups, keyOf(listing), () => []).push(listing);
  groups.delete("");
  return [...groups.values()];
}

/** The first two listings that pass a test. */
export function findPair(group: readonly Listing[], test: (a: Listing, b: Listing) => boolean): [Listing, Listing] | undefined {
  for (let later = 1; later < group.length; later++)
    for (let first = 0; first < later; first++) if (test(group[first]!, group[later]!)) return [group[first]!, group[later]!];
  return undefined;
}

export function sharedYears(a: Listing, b: Listing): string[] {
  return [...a.sums.keys()].filter((year) => b.sums.has(year));
}

/** In one file, for one year. */
export function areSideBySide(a: Listing, b: Listing): boolean {
  return a.tally === b.tally && sharedYears(a, b).length > 0;
}

/** Whether most of these have several of those, as counties have towns. Then the two do not stand for the same places. */
export function mostHaveSeveral(listings: readonly Listing[], these: "key" | "code", those: "key" | "code"): boolean {
  const coded = listings.filter(({ code }) => code);
  const sizes = groupsOf(coded, (one) => one[these]).map((group) => groupsOf(group, (one) => one[those]).length);
  return sizes.filter((size) => size > 1).length * 2 > sizes.length && sizes.reduce((a, b) => a + b) > 2;
}

/** Whether a county of the United States has both this name and this code. */
export function isCountyByCode({ code, name }: Listing): boolean {
  const fips = code.padStart(5, "0");
  return /^\d{4,5}$/.test(code) && usCounties().some((county) => county.fips === fips && areaKey(county.name) === areaKey(name));
}
