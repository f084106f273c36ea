// The beta distribution, and Student's t, which is a case of it.
import { logKernel, normalQuantile, stirlingError } from "./gamma.js";

/** A point of (0, 1) is carried as its log-odds, so that x and 1 - x both keep their digits. */
function logistic(logit: number): number {
  return 1 / (1 + Math.exp(-logit));
}

/** The continued fraction of the incomplete beta function, by Lentz's method. It converges fast below the mean. */
function continuedFraction(x: number, a: number, b: number): number {
  let c = 1;
  let d = 1 / (1 - ((a + b) * x) / (a + 1));
  let fraction = d;
  for (let m = 1, change = 0; Math.abs(change - 1) > 1e-15 && m < 100_000; m++) {
    const even = (m * (b - m) * x) / ((a + 2 * m - 1) * (a + 2 * m));
    d = 1 / (1 + even * d);
    c = 1 + even / c;
    fraction *= c * d;
    const odd = (-(a + m) * (a + b + m) * x) / ((a + 2 * m) * (a + 2 * m + 1));
    d = 1 / (1 + odd * d);
    c = 1 + odd / c;
    fraction *= change = c * d;
  }
  return fraction / a;
}

/** The lower tail at a log-odds, and its slope there. */
function lowerTail(logit: number, a: number, b: number): { area: number; slope: number } {
  const [x, y, n] = [logistic(logit), logistic(-logit), a + b];
  const errors = stirlingError(n) - stirlingError(a) - stirlingError(b);
  const slope = Math.exp(logKernel(n * x, a) + logKernel(n * y, b) + errors) * Math.sqrt((a * b) / (2 * Math.PI * n));
  const area = x < (a + 1) / (n + 2) ? slope * continuedFraction(x, a, b) : 1 - slope * continuedFraction(y, b, a);
  return { area, slope };
}

/** The log-odds of the p-quantile. The tail's logarithm is concave in the log-odds, so Newton's method converges. */
function quantileLogit(p: number, a: number, b: number): number {
  if (p > 0.5) return -quantileLogit(1 - p, b, a);
  const z = normalQuantile(p);
  const spread = Math.sqrt(1 / a + 1 / b);
  let logit = Math.log(a / b) + z * spread + ((1 / b - 1 / a) * (z * z + 2)) / 6;
  for (let round = 0; round < 200; round++) {
    const { area, slope } = lowerTail(logit, a, b);
    const step = Math.max(-2, Math.min(2, (Math.log(area / p) * area) / slope));
    logit -= step;
    if (Math.abs(step) < 1e-6 * spread) break;
  }
  return logit;
}

/** The p-quantile of the beta distribution, for p strictly between 0 and 1. */
export function betaQuantile(p: number, a: number, b: number): number {
  return logistic(quantileLogit(p, a, b));
}

/** The value that Student's t exceeds with the chance `tail`, which is under one half. */
export function tCritical(tail: number, degrees: number): number {
  return Math.sqrt(degrees * Math.exp(-quantileLogit(2 * tail, degrees / 2, 0.5)));
}

/** The two-sided p-value of Student's t. */
export function tPValue(t: number, degrees: number): number {
  const logit = Math.log(degrees / (t * t));
  if (Math.abs(logit) > 700) return logit > 0 ? 1 : 0;
  return lowerTail(logit, degrees / 2, 0.5).area;
}
