import { tailOf } from "./estimate.js";
import { gammaQuantile, normalQuantile } from "./gamma.js";
import { isCount } from "./numbers.js";
import { roundHalfAway } from "./rounding.js";

export interface Limits {
  lower: number;
  upper: number;
}

/** Small counts recur in every table, and theirs are the limits that take iterations to find. */
const FEW_EVENTS = 400;
let latest: { readonly tail: number; readonly limits: Limits[] } = { tail: NaN, limits: [] };

/** Exact (Garwood) limits for a count of events. Throws on a negative count. */
export function poissonLimits(events: number, confidence?: number): Limits {
  const tail = tailOf(confidence);
  if (!isCount(events)) throw new RangeError(`${events} is not a count of events.`);
  if (latest.tail !== tail) latest = { tail, limits: [] };
  const isFew = Number.isInteger(events) && events < FEW_EVENTS;
  const limits = (isFew && latest.limits[events]) || {
    lower: events === 0 ? 0 : gammaQuantile(tail, events),
    upper: gammaQuantile(1 - tail, events + 1),
  };
  if (isFew) latest.limits[events] = limits;
  return { lower: limits.lower, upper: limits.upper };
}

/** Symmetric normal limits, which stop at zero. */
export function normalLimits(value: number, se: number, z: number): Limits {
  return { lower: Math.max(0, value - z * se), upper: value + z * se };
}

/** The normal deviate for a two-sided interval. */
export function criticalZ(confidence?: number): number {
  return -normalQuantile(tailOf(confidence));
}

/** The deviate as NCHS writes it: 1.96 at 95%, not 1.959964. */
export function nchsZ(confidence: number = 0.95): number {
  return confidence === 0.95 ? 1.96 : criticalZ(confidence);
}

/** NCHS's limits: normal from 100 events, and below that the five-decimal factors of its printed table, at the equivalent count. */
export function nchsLimits(value: number, se: number, events: number, confidence?: number): Limits {
  if (events >= 100) return normalLimits(value, se, nchsZ(confidence));
  const count = Math.max(1, roundHalfAway((value / se) ** 2));
  const { lower, upper } = poissonLimits(count, confidence);
  return { lower: value * roundHalfAway(lower / count, 5), upper: value * roundHalfAway(upper / count, 5) };
}

/** Gamma limits for a weighted sum of Poisson counts. The upper limit allows for one more event, which adds `next` to the sum. */
export function gammaLimits(
  value: number,
  variance: number,
  next: { value: number; variance: number },
  confidence?: number,
): Limits {
  const tail = tailOf(confidence);
  const quantile = (p: number, y: number, v: number): number => (y === 0 ? 0 : (v / y) * gammaQuantile(p, (y * y) / v));
  return { lower: quantile(tail, value, variance), upper: quantile(1 - tail, value + next.value, variance + next.variance) };
}
