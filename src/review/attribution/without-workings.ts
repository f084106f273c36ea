import { remembered } from "../../base/memo.js";
import { findMeasure, isTrend, measureBehind } from "../../measures/catalog/index.js";
import { type Cell, firstAndLastYear, type Key } from "../../measures/cell.js";
import { isByAge, subjectsOf } from "../../measures/measure.js";
import { cannotOrder } from "../../measures/printed-range.js";
import { ALL } from "../../model/dimension.js";
import type { Schema } from "../../model/schema.js";
import type { SourceChanges } from "../compare/inputs.js";
import type { Pair } from "../compare/pairs.js";
import { type Factor, factorOf, inOrder, redefined } from "./reason.js";

/** The population at these ages may be derived from births and infant deaths, so its moving says nothing of the estimates. */
function mayBeDerived({ age }: Key): boolean {
  return /^([0-4]|1 to 4)$/.test(age);
}

/** What a simple figure's own numerator and denominator show to have moved. */
function movedTotals(old: Cell, next: Cell, schema: Schema): Factor[] {
  const measure = findMeasure(next.key.measure, schema);
  if (!measure || !["count", "rate", "percent", "ratio"].includes(measure.formula)) return [];
  const sides = [
    [measure.numerator, old.numerator, next.numerator],
    [measure.denominator, old.denominator, next.denominator],
  ] as const;
  // A count that appears or vanishes has moved. A rate with no value has neither total, so it does not show which one went.
  const gone = measure.formula === "count" && old.status !== "suppressed" && next.status !== "suppressed";
  const moved = sides.filter(([, a, b]) =>
    a === undefined || b === undefined ? gone && a !== b : Math.round(a) !== Math.round(b),
  );
  return moved
    .map(([[quantity]]) => factorOf(quantity?.subject ?? ""))
    .filter((factor) => factor === "events" || !mayBeDerived(next.key));
}

/**
 * Reasons for builds that have no workings. A simple figure goes by its own totals, and any other by the counts that moved in
 * the same place and years. An empty list means that they do not tell.
 */
export function reasonsWithoutWorkings(
  pairs: readonly Pair[],
  sources: SourceChanges,
  schema: Schema,
): (old: Cell, next: Cell) => Factor[] {
  const placeOf = ({ area, region }: Key): string => `${area} ${region}`;
  /** Place -> "factor year", for every count that is seen to have moved. */
  let moves: Map<string, Set<string>> | undefined;
  const gather = (): Map<string, Set<string>> => {
    const found = new Map<string, Set<string>>();
    for (const { old, new: next } of pairs) {
      if (!old || !next) continue;
      const own = remembered(found, placeOf(next.key), () => new Set());
      for (const factor of movedTotals(old, next, schema)) own.add(`${factor} ${next.key.period}`);
    }
    return found;
  };
  const movedAt = (key: Key): Factor[] => {
    const [first, last] = firstAndLastYear(key);
    const marks = [...((moves ??= gather()).get(placeOf(key)) ?? [])].map((mark) => mark.split(" "));
    return marks
      .filter(([, from, , to = from]) => Number(from) >= first && Number(to) <= last)
      .map(([factor]) => factor as Factor);
  };

  return (old, next) => {
    const { key } = next;
    // What is hidden, or rounded, follows from the rule and from the counts of events.
    const onlyRounding = old.step !== next.step && cannotOrder(old, next);
    if (old.status === "suppressed" || next.status === "suppressed" || onlyRounding)
      return [sources.setting("disclosure") ? "method" : "events"];
    const measure = measureBehind(key, schema);
    if (!measure) return [];
    const found = new Set(movedTotals(old, next, schema));
    const weighted = measure.formula === "adjusted" && sources.setting("standard", "interval");
    const otherLimits = next.lower !== undefined && sources.setting("confidence", "reliability", "method");
    if (weighted || otherLimits || redefined(next, sources, schema)) found.add("method");
    if (!subjectsOf(measure).includes("population")) return inOrder(found.size > 0 ? found : new Set(["events"]));
    if (isByAge(measure) || isTrend(key) || mayBeDerived(key) || found.size === 0) {
      const places = measure.formula === "indirect" ? [key, { ...key, area: ALL, region: ALL }] : [key];
      for (const factor of places.flatMap(movedAt)) found.add(factor);
    }
    if (found.size > 0) return inOrder(found);
    // Every population is printed, so if none moved for the jurisdiction either, it was events that are hidden or not tabulated.
    return movedAt({ ...key, area: ALL, region: ALL }).includes("population") ? [] : ["events"];
  };
}
