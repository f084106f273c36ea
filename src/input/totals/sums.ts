// The test of "this figure is the sum of those", which every rule about totals uses.
import type { ColumnMapping } from "../columns/mapping.js";
import type { Inference } from "../stage.js";
import type { CountTable } from "../tables/table.js";
import { parseNumber } from "../values/number.js";

/** Below this, a figure may equal the sum of others by chance. */
export const LEAST_PROVING_SUM = 50;

/** Each row's figures added up: near enough to tell a total from its parts. */
export function sizesOf({ size, figures }: CountTable): Float64Array {
  const sizes = new Float64Array(size);
  for (const { texts, codes } of figures) {
    const amounts = texts
      .map((text) => parseNumber(text) ?? parseNumber(text, ",") ?? 0)
      .map((amount, i) => (/^\d{1,3}\.\d{3}$/.test(texts[i]!) ? Math.round(amount * 1000) : amount));
    for (let row = 0; row < size; row++) sizes[row]! += amounts[codes[row]!]!;
  }
  return sizes;
}

export function addsUp(whole: number, sum: number, tolerance: number = 0): boolean {
  return Math.abs(whole - sum) <= tolerance;
}

/** The tolerance for a sum of so many figures. Events are exact, but estimates of a population are rounded one by one. */
export function roundingOf({ job }: ColumnMapping, figures: number, whole: number = Infinity): number {
  return job.kind === "population" ? Math.min(figures / 2, whole / 1000) : 0;
}

export function takenAsTotal(what: string, evidence: string, line?: number): Inference {
  return { about: "total", conclusion: `taken as a total: ${what}`, evidence, setting: "values", line };
}
