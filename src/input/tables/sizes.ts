// Telling a total from its parts by its figures.
import type { Pass } from "../job.js";
import { parseNumber } from "../values/number.js";
import type { Grid } from "./grid.js";

/** Below this, a figure may equal the sum of others by chance. */
export const TELLING_SUM = 50;

/** Each row's figures added up: near enough to tell a total from its parts. */
export function sizesOf({ size, figures }: Grid): Float64Array {
  const sizes = new Float64Array(size);
  for (const { texts, codes } of figures) {
    const amounts = texts
      .map((text) => parseNumber(text) ?? parseNumber(text, ",") ?? 0)
      .map((amount, i) => (/^\d{1,3}\.\d{3}$/.test(texts[i]!) ? Math.round(amount * 1000) : amount));
    for (let row = 0; row < size; row++) sizes[row]! += amounts[codes[row]!]!;
  }
  return sizes;
}

/** Whether `whole` is the `sum` of so many parts. Estimates of a population are rounded one by one. */
export function addsUp({ job }: Pass, whole: number, sum: number, parts: number): boolean {
  return Math.abs(whole - sum) <= (job.kind === "population" ? Math.min(parts / 2, whole / 1000) : 0);
}
