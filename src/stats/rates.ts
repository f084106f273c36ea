// Rates and proportions with their confidence limits, and the tests of whether a rate is reliable or differs from another.
import { betaQuantile } from "./beta.js";
import { criticalZ, gammaLimits, nchsLimits, nchsZ, normalLimits, poissonLimits } from "./confidence-limits.js";
import { type ConfidenceOptions, type Estimate, type Interval, type RateOptions, tailOf } from "./estimate.js";
import { isCount, isPositive, sum } from "./numbers.js";
import { roundHalfAway } from "./rounding.js";

export interface CrudeRateOptions extends RateOptions {
  /** `exact` (the default) gives exact Poisson limits; `nchs` gives those that NCHS and CDC WONDER print. */
  method?: "exact" | "nchs";
}

/** Events over population. Undefined without a population. */
export function crudeRate(events: number, population: number, options: CrudeRateOptions = {}): Interval | undefined {
  const { per = 1, confidence, method = "exact" } = options;
  if (!isCount(events) || !isPositive(population)) return undefined;
  const value = (events * per) / population;
  const se = (Math.sqrt(events) * per) / population;
  // NCHS's factors multiply the rate, so they give no interval at zero.
  if (method === "nchs" && events > 0) return { value, ...nchsLimits(value, se, events, confidence), se };
  const { lower, upper } = poissonLimits(events, confidence);
  return { value, lower: (lower * per) / population, upper: (upper * per) / population, se };
}

/** A part of a total, with Clopper-Pearson limits. Undefined when the total is zero or less than the part. */
export function proportion(events: number, total: number, options: RateOptions = {}): Interval | undefined {
  const { per = 1, confidence } = options;
  const tail = tailOf(confidence);
  if (!isCount(events) || !isPositive(total) || events > total) return undefined;
  const share = events / total;
  return {
    value: (events * per) / total,
    lower: events === 0 ? 0 : per * betaQuantile(tail, events, total - events + 1),
    upper: events === total ? per : per * betaQuantile(1 - tail, events + 1, total - events),
    se: per * Math.sqrt((share * (1 - share)) / total),
  };
}

export interface FertilityGroup {
  /** Years of age that the group spans: 5 for 15-19. */
  width: number;
  births: number;
  women: number;
}

export interface FertilityOptions extends ConfidenceOptions {
  /** Decimals that each rate per 1,000 women is rounded to before the sum. NCHS rounds to 1. */
  roundRates?: number;
}

/** Children per woman from age-specific rates per 1,000 women. */
export function fertilityFromRates(groups: readonly { width: number; rate: number }[]): number {
  return sum(groups, ({ width, rate }) => width * rate) / 1000;
}

/** The total fertility rate in children per woman, with normal limits. Undefined if any group has no women. */
export function totalFertilityRate(groups: readonly FertilityGroup[], options: FertilityOptions = {}): Interval | undefined {
  const { confidence, roundRates } = options;
  const usable = groups.every(({ width, births, women }) => isPositive(width) && isCount(births) && isPositive(women));
  if (!usable || groups.length === 0) return undefined;
  const rates = groups.map(({ width, births, women }) => {
    const rate = (births * 1000) / women;
    return { width, rate: roundRates === undefined ? rate : roundHalfAway(rate, roundRates) };
  });
  const value = fertilityFromRates(rates);
  const se = Math.sqrt(sum(groups, ({ width, births, women }) => births * (width / women) ** 2));
  return { value, ...normalLimits(value, se, criticalZ(confidence)), se };
}

export interface LifeLostGroup {
  deaths: number;
  /** Years lost by each death in the group: the age limit less the group's midpoint. */
  yearsLost: number;
}

/** The rate of years of potential life lost, with Fay and Feuer's limits. List the groups without deaths too: they bear on the upper limit. */
export function yearsOfLifeLost(
  groups: readonly LifeLostGroup[],
  population: number,
  options: RateOptions = {},
): Interval | undefined {
  const { per = 1, confidence } = options;
  const usable = groups.every((group) => isCount(group.deaths) && isCount(group.yearsLost));
  if (!usable || groups.length === 0 || !isPositive(population)) return undefined;
  const scale = per / population;
  const value = (sum(groups, (group) => group.deaths * group.yearsLost) * per) / population;
  const variance = sum(groups, (group) => group.deaths * (group.yearsLost * scale) ** 2);
  const largest = Math.max(...groups.map((group) => group.yearsLost)) * scale;
  return {
    value,
    ...gammaLimits(value, variance, { value: largest, variance: largest ** 2 }, confidence),
    se: Math.sqrt(variance),
  };
}

export type ReliabilityRule = "under-20" | "nchs-2023";

/** Whether a rate is steady enough to use: 20 events, or by NCHS's 2023 standard 10 events and a 95% interval at most 160% of the rate. */
export function isReliable(events: number, estimate: Estimate, rule: ReliabilityRule = "under-20"): boolean {
  if (rule === "under-20") return events >= 20;
  const { value, lower, upper } = estimate;
  return events >= 10 && lower !== undefined && upper !== undefined && (upper - lower) / value <= 1.6;
}

export interface CountedEstimate extends Estimate {
  events: number;
}

/** Whether two rates differ significantly: by a z test when each has 100 events, and otherwise only if their intervals do not overlap. */
export function ratesDiffer(a: CountedEstimate, b: CountedEstimate, confidence?: number): boolean {
  if (a.events >= 100 && b.events >= 100) {
    const variance = ({ value, se, events }: CountedEstimate): number => (se === undefined ? value ** 2 / events : se ** 2);
    return a.value !== b.value && Math.abs(a.value - b.value) >= nchsZ(confidence) * Math.sqrt(variance(a) + variance(b));
  }
  return (a.lower ?? -Infinity) > (b.upper ?? Infinity) || (b.lower ?? -Infinity) > (a.upper ?? Infinity);
}

/** The ratio of two separate counts, with exact limits: given their sum, the first is binomial. */
export function countRatio(events: number, others: number, options: RateOptions = {}): Interval | undefined {
  const { per = 1, confidence } = options;
  const share = isPositive(others) ? proportion(events, events + others, { confidence }) : undefined;
  const odds = (p: number): number => (per * p) / (1 - p);
  const se = (per / others) * Math.sqrt(events + events ** 2 / others);
  return share && { value: (events * per) / others, lower: odds(share.lower), upper: odds(share.upper), se };
}
