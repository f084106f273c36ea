import type { DisclosureRule } from "../config/config.js";
import type { Count } from "../counts/count.js";
import { eventsIn } from "../measures/calculator.js";
import type { Cell, Term } from "../measures/cell.js";
import { isInGroups } from "../measures/measure.js";
import { totalOf } from "../measures/formulas.js";
import { UNKNOWN } from "../model/dimension.js";
import type { Report } from "../report/model.js";
import { eventsBehind } from "./figures/events-behind.js";
import { printsNumbers } from "./figures/figure.js";

export function isSmall(count: number | undefined, threshold: number): boolean {
  return count !== undefined && count > 0 && count < threshold;
}

export function mustHide(count: number | undefined, { threshold, zeros }: DisclosureRule): boolean {
  return isSmall(count, threshold) || (count === 0 && zeros === "hide");
}

/** What follows "counts" in a sentence about the rule. */
export function smallCountsInWords({ threshold, zeros }: DisclosureRule): string {
  return zeros === "hide" ? `under ${threshold}` : threshold === 2 ? "of 1" : `of 1 to ${threshold - 1}`;
}

export function mustHideCount(count: Count, rule: DisclosureRule): boolean {
  return mustHide(count.value, rule) && !(rule.unknowns === "show" && Object.values(count.filter).includes(UNKNOWN));
}

/** Whether some terms are, or are derived from, a count that the rule hides. */
export function holdSmallCount(terms: readonly Term[], rule: DisclosureRule): boolean {
  return terms.some(({ count }) =>
    count.subject !== "population"
      ? mustHideCount(count, rule)
      : count.derivation && [...eventsBehind(count).keys()].some((events) => mustHideCount(events, rule)),
  );
}

/** Primary suppression: whether a figure is a small count, or a rate, rank or trend of one. */
export function restsOnSmallCount(cell: Cell, cells: Report["cells"], rule: DisclosureRule): boolean {
  const { working, numerator, denominator } = cell;
  if (!working || !printsNumbers(cell)) return false;
  if (working.rests) return working.rests.some((id) => !cells.has(id) || restsOnSmallCount(cells.get(id)!, cells, rule));
  if (isInGroups(working)) return mustHide(eventsIn(working.lines), rule);
  const [line] = working.lines;
  // A model's figure, such as the share of normal births, has no lines.
  if (!line) return [numerator, denominator, denominator! - numerator!].some((n) => Number.isInteger(n) && mustHide(n, rule));
  const overEvents = line.denominator.some(({ count }) => count.subject !== "population");
  return holdSmallCount(line.numerator, rule) || (overEvents && mustHide(totalOf(line.denominator), rule));
}

/** How many of a report's figures rest on a count from 1 to just under the threshold. */
export function smallCountFigures({ cells }: Report, threshold: number): number {
  const rule = { threshold, zeros: "show" } as const;
  return [...cells.values()].filter((cell) => cell.value !== undefined && restsOnSmallCount(cell, cells, rule)).length;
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
