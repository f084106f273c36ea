// What the details of births and of deaths are both drawn from.
import type { Random } from "../stats/random.js";
import { type Certificate, DAY } from "./events.js";
import { CITIES, COUNTIES, FIRST_YEAR } from "./state.js";

/** Some of a certificate's columns. One that is undefined is unknown. */
export type Details = Record<string, string | number | undefined>;

const DEPRIVATION = new Map(COUNTIES.map(({ name, deprivation }) => [name, deprivation]));
const SHARES = new Map(Object.entries(CITIES).map(([county, cities]) => [county, Object.entries(cities)]));
const START = Date.UTC(FIRST_YEAR, 0, 1) / DAY;
const EDUCATION = ["Less than high school", "High school or GED", "Some college", "Bachelor's degree", "Graduate degree"];

export function deprivationOf({ area }: Certificate): number {
  return DEPRIVATION.get(area as string) ?? 0;
}

/** Years since the first year began. */
export function elapsedAt({ day }: Certificate): number {
  return (day - START) / 365.25;
}

/** The chance that has these log odds. */
export function chance(logOdds: number): number {
  return 1 / (1 + Math.exp(-logOdds));
}

/** The value, but for a share of certificates that leave it blank. */
export function mostly<T>(value: T, blank: number, random: Random): T | undefined {
  return random.happens(blank) ? undefined : value;
}

/** `pull` is above 0 for an event that is commoner in a county's first and largest city than in the rest of it. */
export function cityOf({ area }: Certificate, pull: number, random: Random): string | undefined {
  let left = random.uniform();
  return SHARES.get(area as string)?.find(([, share], at) => (left -= share * (at === 0 ? 1 + pull : 1)) < 0)?.[0];
}

/** `standing` is about standard normal, and higher with more schooling. */
export function educationAt(standing: number): string {
  return EDUCATION[[-1.35, -0.35, 0.45, 1.25].filter((edge) => standing > edge).length]!;
}
