import { type ConfidenceOptions, type Interval, isCount, isPositive, sum } from "./estimate.js";
import { criticalZ, normalLimits } from "./poisson.js";
import { roundHalfAway } from "./rounding.js";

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
