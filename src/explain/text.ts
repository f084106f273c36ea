import { formatNumber } from "../stats/rounding.js";

/** A count: whole, or to two decimals where a derived population is not. */
export function countText(value: number): string {
  return formatNumber(value, Number.isInteger(value) ? 0 : 2);
}
