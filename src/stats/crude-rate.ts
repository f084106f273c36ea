import { type Interval, isCount, isPositive, type RateOptions } from "./estimate.js";
import { nchsLimits, poissonLimits } from "./poisson.js";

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
  // NCHS's factors multiply the rate, so they have nothing to say at zero.
  if (method === "nchs" && events > 0) return { value, ...nchsLimits(value, se, events, confidence), se };
  const { lower, upper } = poissonLimits(events, confidence);
  return { value, lower: (lower * per) / population, upper: (upper * per) / population, se };
}
