// How a declaration's categories and codes are matched with what a file writes.
import type { Recode } from "./dimension.js";
import { cellKey } from "./labels.js";

const NUMBER = String.raw`(-?\d+(?:\.\d+)?)`;
const RANGES: readonly (readonly [RegExp, (value: number, a: number, b: number) => boolean])[] = [
  [new RegExp(`^${NUMBER} ?(?:to|-|–) ?${NUMBER}$`), (value, a, b) => value >= a && value <= b],
  [new RegExp(`^${NUMBER} ?to under ?${NUMBER}$`), (value, a, b) => value >= a && value < b],
  [new RegExp(`^(?:under|<) ?${NUMBER}$`), (value, a) => value < a],
  [new RegExp(`^${NUMBER} ?\\+$`), (value, a) => value >= a],
];

/** Equal in any case and spacing. Signs count: "A+" is not "A-". */
export function spellingKey(text: string): string {
  return cellKey(text).replace(/[ _]/g, "").replaceAll("’", "'");
}

/** Whether a cell is what a declaration writes, or a number in the range that it writes. */
export function isWrittenAs(cell: string, written: string): boolean {
  if (spellingKey(cell) === spellingKey(written)) return true;
  if (!/^-?\d+([.,]\d+)?$/.test(cell)) return false;
  return RANGES.some(([form, holds]) => {
    const [, a, b] = form.exec(cellKey(written)) ?? [];
    return a !== undefined && holds(Number(cell.replace(",", ".")), Number(a), Number(b));
  });
}

/** Our value for a cell. One that is listed by itself comes before a range that holds it, as 99 does before "7+". */
export function recoded(recode: Recode | undefined, cell: string): string | undefined {
  const key = spellingKey(cell);
  const by = (fits: (written: string) => boolean): string | undefined => recode?.find(([, theirs]) => theirs.some(fits))?.[0];
  return by((written) => spellingKey(written) === key) ?? by((written) => isWrittenAs(cell, written));
}
