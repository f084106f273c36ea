// Direct and indirect age standardization.
import { gammaLimits, nchsLimits, poissonLimits } from "./confidence-limits.js";
import type { ConfidenceOptions, Estimate, Interval, RateOptions } from "./estimate.js";
import { isCount, isPositive, sum } from "./numbers.js";
import { crudeRate } from "./rates.js";
import { roundHalfAway } from "./rounding.js";

export interface StandardGroup {
  events: number;
  population: number;
  /** The standard population of the group, as a count or a proportion. */
  standard: number;
}

export interface AdjustedRateOptions extends RateOptions {
  /** Default `fay-feuer`. */
  interval?: "fay-feuer" | "tiwari" | "dobson" | "nchs";
  /** Decimals that each age-specific rate is rounded to before it is weighted. NCHS rounds to 1, per 100,000. */
  roundRates?: number;
}

/** The directly standardized rate. Undefined if any group has no population. Dobson's method gives no limits without events. */
export function adjustedRate(groups: readonly StandardGroup[], options: AdjustedRateOptions = {}): Estimate | undefined {
  const { per = 1, confidence, interval = "fay-feuer", roundRates } = options;
  const standardTotal = sum(groups, (group) => group.standard);
  const usable = groups.every((group) => isCount(group.events) && isPositive(group.population) && isCount(group.standard));
  if (!usable || !isPositive(standardTotal)) return undefined;

  let [value, variance, total] = [0, 0, 0];
  /** What one more event in each group would add to the rate. */
  const steps: number[] = [];
  for (const { events, population, standard } of groups) {
    const weight = standard / standardTotal;
    const rate = (events * per) / population;
    const term = weight * (roundRates === undefined ? rate : roundHalfAway(rate, roundRates));
    value += term;
    if (events > 0) variance += (term * term) / events;
    total += events;
    steps.push((weight * per) / population);
  }
  const se = Math.sqrt(variance);

  if (interval === "dobson") {
    if (total === 0) return { value, se };
    const { lower, upper } = poissonLimits(total, confidence);
    const scale = Math.sqrt(variance / total);
    return { value, lower: value + scale * (lower - total), upper: value + scale * (upper - total), se };
  }
  // NCHS's factors multiply the rate, so at zero Fay and Feuer's limits are used.
  if (interval === "nchs" && value > 0) return { value, ...nchsLimits(value, se, total, confidence), se };
  const largest = Math.max(...steps);
  const next =
    interval === "tiwari"
      ? { value: sum(steps, (step) => step) / steps.length, variance: sum(steps, (step) => step * step) / steps.length }
      : { value: largest, variance: largest * largest };
  return { value, ...gammaLimits(value, variance, next, confidence), se };
}

export interface ReferenceGroup {
  events: number;
  population: number;
  /** Events per person in the reference population. */
  referenceRate: number;
}

export interface StandardizedRatio extends Interval {
  observed: number;
  expected: number;
}

/** Indirect standardization: observed over expected events, with exact limits. Undefined when none are expected. */
export function standardizedRatio(
  groups: readonly ReferenceGroup[],
  options: ConfidenceOptions = {},
): StandardizedRatio | undefined {
  if (!groups.every((group) => isCount(group.events) && isCount(group.population) && isCount(group.referenceRate)))
    return undefined;
  const observed = sum(groups, (group) => group.events);
  const expected = sum(groups, (group) => group.population * group.referenceRate);
  const ratio = crudeRate(observed, expected, { confidence: options.confidence });
  return ratio && { ...ratio, observed, expected };
}
