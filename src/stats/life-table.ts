import { criticalZ } from "./confidence-limits.js";
import type { ConfidenceOptions, Estimate } from "./estimate.js";
import { isCount, isPositive, sum } from "./numbers.js";

export interface LifeTableGroup {
  /** The group's first age. It runs up to the next group, and the oldest is open. */
  from: number;
  deaths: number;
  population: number;
}

export interface LifeTableRow extends LifeTableGroup {
  /** The chance of dying within the group. */
  q: number;
  /** Survivors to its first age, of 100,000. */
  l: number;
  /** Years that they live within it. */
  L: number;
  /** Years of life left at its first age. Absent where the 95% interval is wider than `maxWidth`. */
  expectancy?: Estimate;
}

export interface LifeTableOptions extends ConfidenceOptions {
  /** Default 20 years. */
  maxWidth?: number;
}

export type LifeTableObstacle = "empty-group" | "more-deaths-than-people" | "no-deaths-in-open-group" | "small-population";

const RADIX = 100_000;
const SMALL_POPULATION = 5000;

/** Why these groups give no life table, if they give none. */
export function lifeTableObstacle(groups: readonly LifeTableGroup[]): LifeTableObstacle | undefined {
  if (groups.length === 0 || !groups.every((group) => isPositive(group.population) && isCount(group.deaths)))
    return "empty-group";
  if (groups.some((group) => group.deaths > group.population)) return "more-deaths-than-people";
  if (sum(groups, (group) => group.population) <= SMALL_POPULATION) return "small-population";
  if (groups.reduce((a, b) => (b.from > a.from ? b : a)).deaths === 0) return "no-deaths-in-open-group";
  return undefined;
}

/** The share of a group's span lived by those who die in it. Infants mostly die in their first weeks. */
function shareLived(from: number): number {
  return from === 0 ? 0.1 : 0.5;
}

/** Chiang's abridged life table, youngest group first. Undefined where `lifeTableObstacle` gives a reason. */
export function lifeTable(groups: readonly LifeTableGroup[], options: LifeTableOptions = {}): LifeTableRow[] | undefined {
  const { confidence, maxWidth = 20 } = options;
  const z = criticalZ(confidence);
  if (lifeTableObstacle(groups)) return undefined;
  const sorted = groups.toSorted((a, b) => a.from - b.from);

  let survivors = RADIX;
  const rows = sorted.map(({ from, deaths, population }, index): LifeTableRow => {
    const [l, m, next] = [survivors, deaths / population, sorted[index + 1]];
    if (!next) return { from, deaths, population, q: 1, l, L: l / m };
    if (next.from === from) throw new RangeError(`Two age groups start at ${from}.`);
    const [width, a] = [next.from - from, shareLived(from)];
    const q = Math.min(1, (width * m) / (1 + width * (1 - a) * m));
    survivors = l * (1 - q);
    return { from, deaths, population, q, l, L: width * (survivors + a * l * q) };
  });

  let [yearsLeft, variance, value] = [0, 0, 0];
  let next: LifeTableRow | undefined;
  for (const row of rows.toReversed()) {
    const { from, deaths, q, l, L } = row;
    if (!next) variance += (L * L) / deaths;
    else if (deaths > 0) variance += ((l * ((1 - shareLived(from)) * (next.from - from) + value) * q) ** 2 * (1 - q)) / deaths;
    yearsLeft += L;
    value = l > 0 ? yearsLeft / l : 0;
    const se = Math.sqrt(variance) / l;
    // Nobody reaches the groups after one whose q is 1.
    if (l === 0) row.expectancy = { value };
    else if (2 * criticalZ(0.95) * se <= maxWidth) row.expectancy = { value, lower: value - z * se, upper: value + z * se, se };
    next = row;
  }
  return rows;
}
