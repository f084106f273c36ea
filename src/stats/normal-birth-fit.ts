// BirthChoiceUK's model of normal birth. A spontaneous delivery has the chance r after a spontaneous onset of labor
// and p·r after an induction. Each year has its own r, and all share p.
import { tCritical, tPValue } from "./beta.js";
import { criticalZ, normalLimits } from "./confidence-limits.js";
import { type Estimate, tailOf } from "./estimate.js";
import { gammaSurvival, normalPValue } from "./gamma.js";
import { isPositive, sum } from "./numbers.js";
import { fitLine, type WeightedPoint } from "./trend.js";

/** A year's deliveries: counts if `deliveries` is given, and otherwise shares of 1. */
export interface OnsetYear {
  year: number;
  deliveries?: number;
  spontaneousOnset: number;
  induced: number;
  spontaneousDelivery: number;
  /** Normal births. Absent in a year to be estimated. */
  spontaneousOnsetAndDelivery?: number;
}

export type RecordedYear = OnsetYear & { spontaneousOnsetAndDelivery: number };

export interface Drift {
  /** The yearly change in p, in percent. */
  percentPerYear: number;
  pValue: number;
}

export interface Heterogeneity {
  /** Cochran's Q. */
  statistic: number;
  degrees: number;
  pValue: number;
  /** DerSimonian and Laird's variance of ln p between years. */
  variance: number;
}

/** The normal births that the model expects, in the year's own unit. */
export function expectedNormal({ spontaneousOnset, induced, spontaneousDelivery }: OnsetYear, p: number): number {
  return spontaneousOnset === 0 ? 0 : (spontaneousOnset * spontaneousDelivery) / (spontaneousOnset + p * induced);
}

/** How fast the expected normal births fall as p rises. */
export function sensitivity(year: OnsetYear, p: number): number {
  return year.spontaneousOnset === 0 ? 0 : (expectedNormal(year, p) * year.induced) / (year.spontaneousOnset + p * year.induced);
}

/** Spontaneous onsets with their spontaneous deliveries (a, y), and inductions with theirs (b, z). */
function binomials(year: RecordedYear): { a: number; y: number; b: number; z: number } {
  const y = year.spontaneousOnsetAndDelivery;
  return { a: year.spontaneousOnset, y, b: year.induced, z: year.spontaneousDelivery - y };
}

/** The root of a decreasing score function, by bisection. Undefined if it has none at a plausible p. */
function solve(score: (p: number) => number): number | undefined {
  let [low, high] = [1e-6, 1e6];
  if (!(score(low) > 0 && score(high) < 0)) return undefined;
  for (let round = 0; round < 60; round++) {
    const middle = Math.sqrt(low * high);
    if (score(middle) > 0) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** The likeliest r of a year, given p: the lesser root of a quadratic, in the form that avoids cancellation error. */
function likeliestChance(year: RecordedYear, p: number): number {
  const { a, y, b, z } = binomials(year);
  const linear = a + z + p * (b + y);
  return (2 * (y + z)) / (linear + Math.sqrt(Math.max(0, linear ** 2 - 4 * p * (a + b) * (y + z))));
}

/** Maximum likelihood under binomial errors, with the standard error from the expected information. */
export function fitCounts(years: readonly RecordedYear[], confidence?: number): Estimate | undefined {
  const informative = years.filter((year) => year.spontaneousOnset > 0 && year.induced > 0 && year.spontaneousDelivery > 0);
  const value = solve((p) =>
    sum(informative, (year) => {
      const { a, y, b, z } = binomials(year);
      const r = likeliestChance(year, p);
      // The two arms' scores cancel, so take the one whose chance is further from 1.
      return p < 1 ? (z - b * p * r) / (1 - p * r) : (a * r - y) / (1 - r);
    }),
  );
  if (value === undefined) return undefined;
  const information = sum(informative, (year) => {
    const r = likeliestChance(year, value);
    return 1 / ((1 - r) / (year.spontaneousOnset * r) + (1 - value * r) / (year.induced * value * r));
  });
  if (!isPositive(information)) return { value };
  const spread = Math.exp(criticalZ(confidence) / Math.sqrt(information));
  return { value, lower: value / spread, upper: value * spread, se: value / Math.sqrt(information) };
}

/** The variance of the recorded shares about the model, which needs at least two years. */
export function residualVariance(years: readonly RecordedYear[], p: number): number {
  return sum(years, (year) => (year.spontaneousOnsetAndDelivery - expectedNormal(year, p)) ** 2) / (years.length - 1);
}

/** Maximum likelihood under normal errors, which is least squares. */
export function fitShares(years: readonly RecordedYear[], confidence?: number): Estimate | undefined {
  const value = solve((p) =>
    sum(years, (year) => (expectedNormal(year, p) - year.spontaneousOnsetAndDelivery) * sensitivity(year, p)),
  );
  if (value === undefined) return undefined;
  if (years.length < 2) return { value };
  const se = Math.sqrt(residualVariance(years, value) / sum(years, (year) => sensitivity(year, value) ** 2));
  return { value, ...normalLimits(value, se, tCritical(tailOf(confidence), years.length - 1)), se };
}

/** One year's own p. From counts it is a risk ratio, and has Katz's limits. */
export function ownRatio(year: RecordedYear, confidence?: number): Estimate | undefined {
  const { a, y, b, z } = binomials(year);
  if (b === 0 || y === 0) return undefined;
  const value = (a * z) / (b * y);
  const variance = 1 / z - 1 / b + 1 / y - 1 / a;
  if (year.deliveries === undefined || !isPositive(variance)) return { value };
  const spread = Math.exp(criticalZ(confidence) * Math.sqrt(variance));
  return { value, lower: value / spread, upper: value * spread, se: value * Math.sqrt(variance) };
}

/** Each year's ln p, weighted by its precision where counts give one. */
function logRatios(years: readonly RecordedYear[]): WeightedPoint[] {
  return years.flatMap((year) => {
    const own = ownRatio(year);
    if (!own || own.value <= 0 || (year.deliveries !== undefined && !own.se)) return [];
    return [{ x: year.year, y: Math.log(own.value), weight: own.se ? (own.value / own.se) ** 2 : 1 }];
  });
}

/** Tests for a trend in ln p. Counts use their binomial variance, unless the years are overdispersed about the line. */
export function driftOf(years: readonly RecordedYear[]): Drift | undefined {
  const points = logRatios(years);
  const line = fitLine(points);
  const [counted, degrees] = [years[0]?.deliveries !== undefined, points.length - 2];
  if (!line || (!counted && degrees === 0)) return undefined;
  const { slope, spread, residual } = line;
  // Shares that follow the model exactly leave only the rounding of floats, which is no evidence.
  if (Math.abs(slope) < 1e-12) return { percentPerYear: 0, pValue: 1 };
  const binomial = counted && (degrees === 0 || gammaSurvival(residual / 2, degrees / 2) >= 0.05);
  const pValue = binomial
    ? normalPValue(slope * Math.sqrt(spread))
    : tPValue(slope / Math.sqrt(residual / degrees / spread), degrees);
  return { percentPerYear: 100 * Math.expm1(slope), pValue };
}

/** Tests whether counted years differ in p by more than chance, in any pattern. */
export function heterogeneityOf(years: readonly RecordedYear[]): Heterogeneity | undefined {
  const points = logRatios(years);
  if (points.length < 2 || years[0]?.deliveries === undefined) return undefined;
  const total = sum(points, (point) => point.weight);
  const mean = sum(points, ({ y, weight }) => weight * y) / total;
  const statistic = sum(points, ({ y, weight }) => weight * (y - mean) ** 2);
  const degrees = points.length - 1;
  const variance = Math.max(0, (statistic - degrees) / (total - sum(points, (point) => point.weight ** 2) / total));
  return { statistic, degrees, pValue: gammaSurvival(statistic / 2, degrees / 2), variance };
}
