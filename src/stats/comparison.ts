import type { Estimate } from "./estimate.js";
import { nchsZ } from "./poisson.js";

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
