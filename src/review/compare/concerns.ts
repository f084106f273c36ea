import { type Cell, type Flag, splitsIn } from "../../measures/cell.js";
import { ALL } from "../../model/dimension.js";
import { HEADLINES } from "../../report/headlines.js";
import type { Change, Comparison } from "./compare.js";
import { printedNumber } from "./pairs.js";

/** A kind of change that a reviewer should see first, with its most important changes at the top. */
export interface Concern {
  readonly id: "headline" | "interval" | "rank" | "reliability" | "significance";
  readonly changes: readonly Change[];
}

const SIGNIFICANCE: readonly Flag[] = ["higher", "lower", "rose", "fell"];

/** The change as a percent of the old figure. Infinite when it came from zero, or came or went altogether. */
export function percentOf({ old, new: next, change }: Change): number {
  if (change === undefined) return old?.display === next?.display ? 0 : Infinity;
  return change === 0 ? 0 : (100 * change) / Math.abs(printedNumber(old)!);
}

/** How far the figure moved, where 1 reaches its old confidence limit on that side. */
export function reachOf({ old, new: next, change }: Change): number {
  if (!change || old?.value === undefined || next?.value === undefined) return 0;
  const limit = next.value > old.value ? old.upper : old.lower;
  return limit === undefined || limit === old.value ? 0 : (next.value - old.value) / (limit - old.value);
}

export function significanceOf(cell: Cell): Flag[] {
  return SIGNIFICANCE.filter((flag) => cell.flags.includes(flag));
}

/** The jurisdiction before an area, a total before its parts, and then the figure with more events. */
function prominence({ cell }: Change): number {
  const splits = splitsIn(cell.key).length + Number(cell.key.area !== ALL);
  return -splits - 1 / (2 + Math.abs(cell.numerator ?? 0));
}

export function concernsOf({ old, new: next, changes, marksOnly }: Comparison): Concern[] {
  const ranked = (list: readonly Change[], weigh: (change: Change) => number): Change[] =>
    list
      .map((change) => ({ change, weight: weigh(change) }))
      .sort((a, b) => b.weight - a.weight)
      .map(({ change }) => change);
  const kept = (change: Change): change is Change & { old: Cell; new: Cell } => Boolean(change.old && change.new);
  const isHeadline = ({ cell: { key }, change }: Change): boolean =>
    change !== 0 &&
    HEADLINES.includes(key.measure) &&
    key.period === String(Math.min(old.year, next.year)) &&
    splitsIn(key).length === 0;
  const isRank = (change: Change): boolean =>
    change.cell.key.measure === "cause-rank" && (kept(change) ? change.change !== 0 : !!change.note);
  const printed = [...changes, ...marksOnly]
    .filter(kept)
    .filter((change) => change.old.display !== "" && change.new.display !== "");
  const isBeyondLimits = (change: Change): boolean => reachOf(change) > 1;
  const hasNewStatus = (change: Change): boolean => kept(change) && change.old.status !== change.new.status;
  const retested = printed.filter((change) => significanceOf(change.old).join() !== significanceOf(change.new).join());
  const byRank = (change: Change): number => 100 * Math.ceil(prominence(change)) - (change.cell.value ?? 99);
  const concerns: Concern[] = [
    { id: "headline", changes: ranked(changes.filter(isHeadline), ({ cell }) => -HEADLINES.indexOf(cell.key.measure)) },
    { id: "interval", changes: ranked(changes.filter(isBeyondLimits), reachOf) },
    { id: "rank", changes: ranked(changes.filter(isRank), byRank) },
    { id: "reliability", changes: ranked(changes.filter(hasNewStatus), prominence) },
    { id: "significance", changes: ranked(retested, prominence) },
  ];
  return concerns.filter((concern) => concern.changes.length > 0);
}
