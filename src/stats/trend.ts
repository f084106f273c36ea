import { tCritical, tPValue } from "./beta.js";
import { type ConfidenceOptions, type Estimate, isPositive, tailOf } from "./estimate.js";
import { fitLine } from "./regression.js";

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
