import { crudeRate } from "./crude-rate.js";
import { type ConfidenceOptions, type Interval, isCount, sum } from "./estimate.js";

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
