import { tCritical, tPValue } from "./beta.js";
import { type ConfidenceOptions, type Estimate, tailOf } from "./estimate.js";
import { isPositive, sum } from "./numbers.js";

export interface WeightedPoint {
  x: number;
  y: number;
  weight: number;
}

interface FittedLine {
  slope: number;
  /** The weighted sum of squares of x about its mean. */
  spread: number;
  /** The weighted sum of squared residuals. */
  residual: number;
}

/** The weighted least-squares line. Undefined without two different x. */
export function fitLine(points: readonly WeightedPoint[]): FittedLine | undefined {
  const first = points[0];
  if (!first || points.every((point) => point.x === first.x)) return undefined;
  // Measuring from the first point gives a constant series a slope of exactly zero.
  const total = sum(points, (point) => point.weight);
  const meanX = first.x + sum(points, ({ x, weight }) => weight * (x - first.x)) / total;
  const meanY = first.y + sum(points, ({ y, weight }) => weight * (y - first.y)) / total;
  const spread = sum(points, ({ x, weight }) => weight * (x - meanX) ** 2);
  const slope = sum(points, ({ x, y, weight }) => weight * (x - meanX) * (y - meanY)) / spread;
  return { slope, spread, residual: sum(points, ({ x, y, weight }) => weight * (y - meanY - slope * (x - meanX)) ** 2) };
}

export interface TrendPoint {
  year: number;
  rate: number;
  /** Needed only for a weighted fit. */
  events?: number;
}

export interface TrendOptions extends ConfidenceOptions {
  /** Weight each year by its events. Default false. */
  weighted?: boolean;
}

export interface Trend extends Estimate {
  /** The yearly change in the rate's logarithm. */
  slope: number;
  slopeSe?: number;
  /** Two-sided, against no change. */
  pValue?: number;
}

/** The annual percent change of a log-linear fit. Undefined with a zero rate or a single year; two years give no limits. */
export function annualPercentChange(points: readonly TrendPoint[], options: TrendOptions = {}): Trend | undefined {
  const tail = tailOf(options.confidence);
  const logs = points.map(({ year, rate, events }) => ({
    x: year,
    y: Math.log(rate),
    weight: options.weighted ? (events ?? 0) : 1,
  }));
  if (!logs.every(({ x, y, weight }) => Number.isFinite(x + y) && isPositive(weight))) return undefined;
  const line = fitLine(logs);
  if (!line) return undefined;
  const { slope } = line;
  const value = 100 * Math.expm1(slope);
  const degrees = points.length - 2;
  if (degrees === 0) return { value, slope };
  const slopeSe = Math.sqrt(line.residual / degrees / line.spread);
  const margin = tCritical(tail, degrees) * slopeSe;
  const upper = 100 * Math.expm1(slope + margin);
  const limits = Number.isFinite(upper) ? { lower: 100 * Math.expm1(slope - margin), upper } : {};
  const pValue = slope === 0 ? 1 : tPValue(slope / slopeSe, degrees);
  return { value, ...limits, se: 100 * Math.exp(slope) * slopeSe, slope, slopeSe, pValue };
}
