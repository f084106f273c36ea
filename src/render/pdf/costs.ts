import { type Box, heightOf } from "./blocks.js";

/** What each blemish costs. A page that is half empty costs 25, and one that is nearly empty over 300. */
export const COST = {
  page: 12,
  empty: 100,
  nearlyEmpty: 500,
  squeeze: 14,
  turned: 25,
  figureAway: 22,
  scrap: 15,
  brokenEarly: 120,
  stranded: 2000,
  overflow: 5000,
};
const NEARLY_EMPTY = 0.4;
const FEWEST_ROWS = 4;

/** The cost of ending a page after a line. The shorter the table, the worse it is to break it. */
export function breakCosts(box: Box, pageHeight: number): number[] {
  const pages = heightOf(box) / pageHeight;
  const couldFit = box.lines.reduce((height, line) => height - line.shrink, heightOf(box)) <= pageHeight;
  const inside = box.head === 0 ? 2 : pages < 0.5 ? 300 : couldFit ? 90 : 25;
  return box.lines.map((line, at) => {
    const left = box.lines.length - 1 - at;
    if (line.keepWithNext || (left > 0 && Math.min(at + 1, left) < FEWEST_ROWS)) return COST.stranded;
    return left === 0 ? 0 : inside + (Math.min(at + 1, left) < 2 * FEWEST_ROWS ? COST.scrap : 0);
  });
}

export function fillCost(fill: number, last: boolean): number {
  const nearlyEmpty = COST.nearlyEmpty * Math.max(0, 1 - fill / NEARLY_EMPTY);
  return COST.page + nearlyEmpty + (last ? 0.1 : 1) * COST.empty * (1 - Math.min(1, fill)) ** 2;
}

/** The cost of a figure whose table lies at the depths `home`, on a page that runs from `top` to `bottom`. */
export function awayCost(home: readonly number[], top: number, bottom: number): number {
  const pages = Math.max((home[0] ?? 0) - bottom, top - (home.at(-1) ?? top));
  return pages > 0 ? COST.figureAway * (0.3 + pages + pages ** 2) : 0;
}
