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

/** The probability left in each tail. Throws on a level such as 95, which is a mistake in the calling code. */
export function tailOf(confidence: number = 0.95): number {
  if (!(confidence > 0 && confidence < 1)) {
    throw new RangeError(`The confidence level is ${confidence}. Give a fraction between 0 and 1, such as 0.95.`);
  }
  return (1 - confidence) / 2;
}
