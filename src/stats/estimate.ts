/** A figure with its confidence limits and standard error, where it has them. Every number in it is finite. */
export interface Estimate {
  value: number;
  lower?: number;
  upper?: number;
  se?: number;
}

/** An estimate whose method always gives limits. */
export interface Interval extends Estimate {
  lower: number;
  upper: number;
}

export interface ConfidenceOptions {
  /** The confidence level as a fraction. Default 0.95. */
  confidence?: number;
}

export interface RateOptions extends ConfidenceOptions {
  /** The multiplier, such as 100000. Default 1. */
  per?: number;
}

/** The probability left in each tail. A level such as 95 is a caller's mistake rather than an undefined measure, so it throws. */
export function tailOf(confidence: number = 0.95): number {
  if (!(confidence > 0 && confidence < 1)) {
    throw new RangeError(`The confidence level is ${confidence}. Give a fraction between 0 and 1, such as 0.95.`);
  }
  return (1 - confidence) / 2;
}

/** Whether a number can stand for events or people. Derived populations are fractional, so it need not be whole. */
export function isCount(x: number): boolean {
  return x >= 0 && x < Infinity;
}

/** Whether a number can be divided by. */
export function isPositive(x: number): boolean {
  return x > 0 && x < Infinity;
}

export function sum<T>(items: readonly T[], term: (item: T) => number): number {
  let total = 0;
  for (const item of items) total += term(item);
  return total;
}
