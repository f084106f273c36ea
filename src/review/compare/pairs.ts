import { type Cell, cellId, firstAndLastYear } from "../../measures/cell.js";
import { printedLimits } from "../../report/label.js";
import type { Edition } from "../../store/snapshot.js";

/** A figure in two editions. One side is absent when it was added or removed. */
export type Pair = { readonly old: Cell; readonly new?: Cell } | { readonly old?: Cell; readonly new: Cell };

export interface Pairing {
  /** In the order of the newer report, and then those that were removed. */
  readonly changed: readonly Pair[];
  /** Figures that only came or went with a new report year. */
  readonly withNewYear: { readonly added: number; readonly removed: number };
}

/** Whether a figure is missing from the other edition only because that one is about another year. */
function followsYear({ key }: Cell, own: Edition, other: Edition): boolean {
  const step = other.year - own.year;
  if (step === 0) return false;
  const [first, last] = firstAndLastYear(key);
  if (last === own.year || !other.years.includes(first) || !other.years.includes(last)) return true;
  const period = first === last ? `${last + step}` : `${first + step} to ${last + step}`;
  return other.cells.has(cellId({ ...key, period }));
}

/** Matches two editions' figures by key, and keeps those that differ. */
export function pairFigures(old: Edition, next: Edition): Pairing {
  const changed: Pair[] = [];
  const withNewYear = { added: 0, removed: 0 };
  for (const [id, cell] of next.cells) {
    const before = old.cells.get(id);
    if (!before && followsYear(cell, next, old)) withNewYear.added++;
    else if (!before || differ(before, cell)) changed.push({ old: before, new: cell });
  }
  for (const [id, cell] of old.cells) {
    if (next.cells.has(id)) continue;
    if (followsYear(cell, old, next)) withNewYear.removed++;
    else changed.push({ old: cell });
  }
  return { changed, withNewYear };
}

/** The one test of whether a figure has changed: its printed value, its printed limits or its status. */
export function differ(old: Cell, next: Cell): boolean {
  if (old.display !== next.display || old.status !== next.status) return true;
  return (old.lower !== next.lower || old.upper !== next.upper) && printedLimits(old) !== printedLimits(next);
}

/** The number that a reader sees. */
export function printedNumber(cell: Cell | undefined): number | undefined {
  return cell === undefined || cell.display === "" ? undefined : Number(cell.display.replaceAll(",", ""));
}
