import { firstAndLastYear, splitsIn } from "../../../measures/cell.js";
import { ALL, UNKNOWN } from "../../../model/dimension.js";
import { HEADLINES } from "../../../report/headlines.js";
import type { Erratum, Report } from "../../../report/model.js";

/** The figure without its limits or its status, which follow in brackets. */
function figureIn(text: string): string {
  return text.split(" (")[0]!;
}

/** How far it moved, as a share of the larger figure. Zero if either is not a number. */
function sizeOf({ key, old, new: next }: Erratum): number {
  // A difference may be near zero, where any move looks large.
  if (key.measure === "natural-increase") return 0;
  const [before, after] = [old, next].map((text) => Number(figureIn(text).replaceAll(",", ""))) as [number, number];
  return Math.abs(after - before) / Math.max(Math.abs(before), Math.abs(after)) || 0;
}

/** In rising order of the first number of `weigh` in which two differ. */
function sortedBy<T>(items: readonly T[], weigh: (item: T) => readonly number[]): T[] {
  return items
    .map((item) => ({ item, weights: weigh(item) }))
    .sort((a, b) => a.weights.map((weight, at) => weight - b.weights[at]!).find(Boolean) ?? 0)
    .map(({ item }) => item);
}

/**
 * The corrected figures that are quoted most, a place and a period at a time. The report year comes first, with the jurisdiction
 * and then the areas whose figures moved most. Then come the other years, the latest first.
 */
export function headlineErrata(entries: readonly Erratum[], { year }: Report): Erratum[] {
  const groups = new Map<string, Erratum[]>();
  for (const entry of sortedBy(entries, ({ key }) => [HEADLINES.indexOf(key.measure)])) {
    const { key } = entry;
    const isWhole = key.area !== UNKNOWN && splitsIn(key).every((column) => column === "area");
    if (!isWhole || !HEADLINES.includes(key.measure) || figureIn(entry.old) === figureIn(entry.new)) continue;
    const name = `${key.period} ${key.area}`;
    groups.set(name, [...(groups.get(name) ?? []), entry]);
  }
  return sortedBy([...groups.values()], (group) => {
    const { key } = group[0]!;
    const [first, last] = firstAndLastYear(key);
    return [last - first, year - last, Number(key.area !== ALL), -Math.max(...group.map(sizeOf))];
  }).flat();
}

/** For when no headline moved, as after causes were recoded: the broadest figures of the latest year first. */
export function broadestFirst(entries: readonly Erratum[]): Erratum[] {
  return sortedBy(entries, ({ key, old, new: next }) => {
    const [first, last] = firstAndLastYear(key);
    return [Number(figureIn(old) === figureIn(next)), splitsIn(key).length, last - first, -last];
  });
}
