import { formatNumber } from "../stats/rounding.js";

/** A count: whole, or to two decimals where a derived population is not. */
export function countText(value: number): string {
  return formatNumber(value, Number.isInteger(value) ? 0 : 2);
}

/** A heading and its lines, indented. Nothing, if it has none. */
export function section(heading: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : ["", heading, ...lines.map((line) => line && `  ${line}`)];
}
