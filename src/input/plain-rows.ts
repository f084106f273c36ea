// What a small table's rows are, whether they come from a file or are pasted into the calculators page.
import { isNumber } from "./values/number.js";

/** Whether a row below the header is blank, a note or a footnote. */
export function isNote(cells: readonly string[], header: readonly string[], isLabel?: (cell: string) => boolean): boolean {
  const filled = cells.filter(Boolean);
  if (filled.length === 0) return true;
  if (isLabel?.(filled[0]!)) return false;
  const prose =
    /^[*†#]|^[a-z ]+:|\w+ \w+ \w+ \w+ \w+/i.test(filled[0]!) && (cells.length !== header.length || !filled.some(isNumber));
  return prose || (filled.length === 1 && header.findLastIndex(Boolean) > 0 && /^[a-z-]/i.test(filled[0]!));
}
