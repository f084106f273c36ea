import type { Cell } from "../measures/cell.js";
import type { Report } from "../report/model.js";
import { eventsInAgeGroups, exposedCounts } from "./constraints/exposure.js";

export function isSmall(count: number | undefined, threshold: number): boolean {
  return count !== undefined && count > 0 && count < threshold;
}

/** How many of a report's figures are, or reveal, a count from 1 to just under the threshold. */
export function smallCountFigures(report: Report, threshold: number): number {
  const restsOnSmall = (cell: Cell | undefined): boolean => {
    if (cell?.value === undefined) return false;
    const { working } = cell;
    const counts = [eventsInAgeGroups(cell), ...exposedCounts(cell)];
    return (
      counts.some((count) => isSmall(count?.value, threshold)) ||
      (working?.rests ?? []).some((id) => restsOnSmall(report.cells.get(id)))
    );
  };
  return [...report.cells.values()].filter(restsOnSmall).length;
}

/** Numerators that are not a count of events. */
const NOT_EVENTS = new Set(["population", "natural-increase", "ypll-rate"]);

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
