import { betaQuantile } from "./beta.js";
import { type Interval, isCount, isPositive, type RateOptions, tailOf } from "./estimate.js";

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
