// Confidence limits, from the formulas in docs/methods.md. Nothing is shared with src/stats, so that no fault is either.

/** Stirling's series, after stepping up to where it is exact. */
function logGamma(a) {
  let product = 1;
  for (; a < 15; a++) product *= a;
  const r = 1 / (a * a);
  const series = (1 / 12 - r * (1 / 360 - r * (1 / 1260 - r / 1680))) / a;
  return (a - 0.5) * Math.log(a) - a + Math.log(2 * Math.PI) / 2 + series - Math.log(product);
}

/** Newton's method on the logarithm of the quantile, with the distribution function as its power series. */
function gammaQuantile(p, shape) {
  const scale = logGamma(shape);
  let x = shape;
  for (let round = 0; round < 200; round++) {
    const slope = Math.exp(shape * Math.log(x) - x - scale);
    let term = 1 / shape;
    let sum = term;
    for (let n = 1; term > sum * 1e-16; n++) sum += term *= x / (shape + n);
    const step = Math.max(-1, Math.min(1, (p - slope * sum) / slope));
    x *= Math.exp(step);
    if (Math.abs(step) < 1e-9 || x < 1e-30) return x;
  }
  throw new Error(`No gamma quantile at ${p} for a shape of ${shape}.`);
}

/** The point in [from, to] where a test stops being true. */
export function bisect(from, to, holds, rounds = 40) {
  for (let round = 0; round < rounds; round++) {
    const middle = (from + to) / 2;
    if (holds(middle)) from = middle;
    else to = middle;
  }
  return (from + to) / 2;
}

/** The chance of `x` or fewer in `n`. */
function binomialTail(x, n, p) {
  let term = Math.exp(logGamma(n + 1) - logGamma(x + 1) - logGamma(n - x + 1) + x * Math.log(p) + (n - x) * Math.log(1 - p));
  if (term === 0) return x > n * p ? 1 : 0;
  let sum = term;
  for (let k = x; k > 0; k--) sum += term *= (k * (1 - p)) / ((n - k + 1) * p);
  return sum;
}

export const roundTo = (x, decimals) => Math.round(x * 10 ** decimals + 1e-9) / 10 ** decimals;

/** Each kind of interval, as [lower, upper], under an edition's methods. */
export function limitsUnder({ method, confidence, interval }) {
  if (["tiwari", "dobson"].includes(interval)) throw new Error(`The reader does not know ${interval} intervals.`);
  const tail = (1 - confidence) / 2;
  const exactZ = Math.sqrt(2 * gammaQuantile(confidence, 0.5));
  const nchsZ = confidence === 0.95 ? 1.96 : exactZ;
  const around = (y, margin) => [Math.max(0, y - margin), y + margin];
  const known = [];
  const poisson = (d) => (known[d] ??= [d === 0 ? 0 : gammaQuantile(tail, d), gammaQuantile(1 - tail, d + 1)]);
  const byFactors = (y, d) => poisson(d).map((limit) => y * roundTo(limit / d, 5));
  const gammaEnd = (p, y, variance) => (y > 0 ? (variance / y) * gammaQuantile(p, y ** 2 / variance) : 0);
  const gamma = (y, variance, largest) => [gammaEnd(tail, y, variance), gammaEnd(1 - tail, y + largest, variance + largest ** 2)];

  return {
    poisson,
    gamma,
    normal: (y, variance) => around(y, exactZ * Math.sqrt(variance)),
    /** For the events of a crude or specific rate. */
    crude(d) {
      if (method !== "nchs" || d === 0) return poisson(d);
      return d >= 100 ? around(d, nchsZ * Math.sqrt(d)) : byFactors(d, d);
    },
    adjusted(y, variance, largest, events) {
      if (interval === "fay-feuer" || y === 0) return gamma(y, variance, largest);
      return events >= 100 ? around(y, nchsZ * Math.sqrt(variance)) : byFactors(y, Math.max(1, Math.round(y ** 2 / variance)));
    },
    /** Clopper and Pearson's. */
    share: (x, n) => [
      x === 0 ? 0 : bisect(0, 1, (p) => binomialTail(x - 1, n, p) > 1 - tail),
      x === n ? 1 : bisect(0, 1, (p) => binomialTail(x, n, p) > tail),
    ],
  };
}
