// The gamma distribution with scale 1, and the normal, which is a case of it. A report asks for tens of thousands of
// quantiles at shapes up to the millions, where the JavaScript libraries tried take milliseconds each or lose digits.

const HALF_LOG_TWO_PI = Math.log(2 * Math.PI) / 2;
/** From this shape up, the expansion of the quantile is exact to rounding at any usual confidence level. */
const LARGE_SHAPE = 400;

/** What Stirling's formula leaves out of ln Γ(a). Densities built on it keep their digits at large a. */
export function stirlingError(a: number): number {
  let shifted = a;
  let correction = 0;
  for (; shifted < 12; shifted++) correction += (shifted + 0.5) * Math.log1p(1 / shifted) - 1;
  const s = 1 / (shifted * shifted);
  return correction + (1 / 12 - s * (1 / 360 - s * (1 / 1260 - s * (1 / 1680 - s / 1188)))) / shifted;
}

/** ln of (x/a)^a e^(a - x), without cancellation when x is near a. */
export function logKernel(x: number, a: number): number {
  const excess = (x - a) / a;
  return a * ((Math.abs(excess) < 0.5 ? Math.log1p(excess) : Math.log(x / a)) - excess);
}

/** ln of a^a e^(-a) / Γ(a). */
function logScale(a: number): number {
  return Math.log(a) / 2 - HALF_LOG_TWO_PI - stirlingError(a);
}

/** The lower or upper tail at x, given `front`, which is x times the density. */
function tail(x: number, a: number, front: number, upper: boolean): number {
  if (x < a + 1) {
    let term = 1 / a;
    let series = term;
    for (let n = 1; term > series * 1e-17; n++) series += term *= x / (a + n);
    return upper ? 1 - front * series : front * series;
  }
  // Legendre's continued fraction, by Lentz's method.
  let b = x + 1 - a;
  let c = Infinity;
  let d = 1 / b;
  let fraction = d;
  for (let n = 1, change = 0; Math.abs(change - 1) > 1e-15 && n < 100_000; n++) {
    const numerator = n * (a - n);
    b += 2;
    d = 1 / (b + numerator * d);
    c = b + numerator / c;
    fraction *= change = c * d;
  }
  return upper ? front * fraction : 1 - front * fraction;
}

/** The chance that a gamma variable of shape `a` exceeds x. */
export function gammaSurvival(x: number, a: number): number {
  if (x <= 0) return 1;
  return x === Infinity ? 0 : tail(x, a, Math.exp(logKernel(x, a) + logScale(a)), true);
}

/** The Cornish-Fisher expansion of the quantile at the normal deviate z. */
function expansion(z: number, a: number): number {
  const s = z * z;
  const root = Math.sqrt(a);
  const t5 = (z * (289_717 + s * (289_517 - s * (4353 + 3753 * s)))) / 146_966_400;
  const t4 = (1472 + s * (s * (12 * s - 243) - 923)) / 204_120;
  const t3 = (z * (s * (9 * s + 256) - 433)) / 38_880;
  const t2 = (16 - s * (3 * s + 7)) / 810;
  const t1 = (z * (s - 7)) / 36;
  return a + z * root + (s - 1) / 3 + (t1 + (t2 + (t3 + (t4 + t5 / root) / root) / root) / root) / root;
}

/** Refines a quantile by Newton's method on the logarithms of x and of the tail. That curve is concave, so any start converges. */
function refine(start: number, probability: number, a: number, upper: boolean): number {
  const scale = logScale(a);
  let x = start;
  for (let round = 0; round < 200; round++) {
    const front = Math.exp(logKernel(x, a) + scale);
    const area = tail(x, a, front, upper);
    const step = Math.max(-1, Math.min(1, (Math.log(area / probability) * area) / front));
    x *= Math.exp(upper ? step : -step);
    if (Math.abs(step) < 1e-8) break;
  }
  return x;
}

/** The p-quantile of the gamma distribution of shape `a`, for p strictly between 0 and 1. */
export function gammaQuantile(p: number, a: number): number {
  const z = normalQuantile(p);
  if (a >= LARGE_SHAPE) return expansion(z, a);
  // The first term of the series bounds the quantile from below, and is the quantile when it is tiny.
  const floor = a * Math.exp((Math.log(p * a) - logScale(a)) / a - 1);
  if (floor < 1e-17) return floor;
  const start = a >= 5 ? expansion(z, a) : a * (1 - 1 / (9 * a) + z / (3 * Math.sqrt(a))) ** 3;
  return refine(Math.max(start, floor), Math.min(p, 1 - p), a, p > 0.5);
}

const deviates = new Map<number, number>();

/** The p-quantile of the standard normal distribution. Half its square is gamma with shape one half. */
export function normalQuantile(p: number): number {
  let z = deviates.get(p);
  if (z === undefined) {
    const outside = 2 * Math.min(p, 1 - p);
    const half = outside < 0.5 ? refine(-Math.log(outside), outside, 0.5, true) : nearCenter(1 - outside);
    z = Math.sign(p - 0.5) * Math.sqrt(2 * half);
    if (deviates.size < 100) deviates.set(p, z);
  }
  return z;
}

function nearCenter(inside: number): number {
  return inside === 0 ? 0 : refine((Math.PI / 4) * inside * inside, inside, 0.5, false);
}

/** The two-sided p-value of a normal deviate. */
export function normalPValue(z: number): number {
  return gammaSurvival((z * z) / 2, 0.5);
}
