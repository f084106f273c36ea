import { type Interval, isCount, isPositive, type RateOptions, sum } from "./estimate.js";
import { gammaLimits } from "./poisson.js";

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
