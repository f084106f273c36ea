import type { Report } from "../report/model.js";
import { exposedCounts, isAgeBuilt, overAgeGroups } from "./exposure.js";

export function isSmall(count: number | undefined, threshold: number): boolean {
  return count !== undefined && count > 0 && count < threshold;
}

/** How many of a report's figures are, or give back, a count from 1 to just under the threshold. */
export function smallCountFigures(report: Report, threshold: number): number {
  let figures = 0;
  for (const cell of report.cells.values()) {
    if (cell.value === undefined) continue;
    const counts = isAgeBuilt(cell.working) ? [overAgeGroups(cell.working!.lines), ...exposedCounts(cell)] : exposedCounts(cell);
    if (counts.some((count) => isSmall(count?.value, threshold))) figures++;
  }
  return figures;
}

/** Numerators that are not a count of events. */
const NOT_EVENTS = new Set(["population", "natural-increase", "annual-percent-change"]);

/** Whether a figure's count could be printed in two releases, so that subtracting one from the other gives a small count. */
export function revealsSmallCount(
  measure: string,
  before: number | undefined,
  after: number | undefined,
  threshold: number,
): boolean {
  if (before === undefined || after === undefined || NOT_EVENTS.has(measure)) return false;
  return !isSmall(before, threshold) && !isSmall(after, threshold) && isSmall(Math.abs(after - before), threshold);
}
