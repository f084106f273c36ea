import type { Shown } from "../document/lookup.js";

/**
 * Splits rates into up to five groups of about equal size, lowest first.
 * Rates that print alike stay together, so the legend's ranges never overlap.
 */
export function quantileClasses(cells: readonly Shown[]): Shown[][] {
  const ordered = cells.toSorted((a, b) => a.value - b.value);
  const count = Math.min(ordered.length, ordered.length < 9 ? 3 : ordered.length < 20 ? 4 : 5);
  const classes: Shown[][] = Array.from({ length: count }, () => []);
  let current = 0;
  ordered.forEach((cell, at) => {
    if (cell.display !== ordered[at - 1]?.display) current = Math.floor((at * count) / ordered.length);
    classes[current]!.push(cell);
  });
  return classes.filter((members) => members.length > 0);
}
