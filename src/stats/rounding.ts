/** Rounds the magnitude to a whole number of units of the last decimal. */
function units(x: number, decimals: number): number {
  const scaled = Math.abs(x) * 10 ** decimals;
  const whole = Math.floor(scaled);
  // 29 / 20000 * 1000 is stored as just under 1.45. The slack covers such errors, and is far below
  // the distance from a half of any ratio of real counts that is not exactly a half.
  const slack = Math.min(1e-11 + scaled * 2e-15, 1e-3);
  return scaled - whole >= 0.5 - slack ? whole + 1 : whole;
}

/** Rounds an exact decimal half away from zero, as on paper. The result is never minus zero. */
export function roundHalfAway(x: number, decimals: number = 0): number {
  const count = units(x, decimals);
  const magnitude = decimals < 0 ? count * 10 ** -decimals : count / 10 ** decimals;
  return x < 0 && magnitude !== 0 ? -magnitude : magnitude;
}

/** A number as printed, such as `-1,234.5`, the same in every locale. */
export function formatNumber(x: number, decimals: number = 0): string {
  if (!Number.isFinite(x)) throw new RangeError(`${x} is not a figure that can be printed.`);
  const count = units(x, decimals);
  const digits = (count < 1e21 ? String(count) : BigInt(count).toString()).padStart(decimals + 1, "0");
  const point = digits.length - decimals;
  let text = digits.slice(0, point % 3 || 3);
  for (let at = text.length; at < point; at += 3) text += `,${digits.slice(at, at + 3)}`;
  if (decimals > 0) text += `.${digits.slice(point)}`;
  return x < 0 && count !== 0 ? `-${text}` : text;
}

/** A number with only the decimals that it needs: `12,500` or `0.25`. */
export function shortNumber(value: number, most: number = 6): string {
  return formatNumber(value, most).replace(/\.?0+$/, "");
}

/** The decimals that show every multiple of a step, which is 1, 2 or 5 times a power of ten. */
export function decimalsOfStep(step: number): number {
  return Math.max(0, Math.ceil(-Math.log10(step) - 1e-9));
}

export function intervalName(confidence: number): string {
  return `${shortNumber(confidence * 100)}% confidence interval`;
}
