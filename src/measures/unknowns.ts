// Figures are made from the events whose sex, cause and so on are known. So where more are unknown, a figure is lower for no real reason.
import { remembered } from "../base/memo.js";
import type { Count } from "../counts/count.js";
import type { Counts } from "../counts/counts.js";
import { LEAST_UNKNOWN } from "../counts/coverage/thresholds.js";
import { excessOver, jumpsAbove, type Share, unknownEvents, withheldFrom } from "../counts/unknown-share.js";
import type { Subject } from "../model/dataset.js";
import { type Field, UNKNOWN } from "../model/dimension.js";
import { type Filter, narrowed, type Period, type Restriction, restrictionLabel } from "../model/filter.js";
import { sharesCodes } from "../model/icd10.js";
import type { ByCount } from "./bounds.js";
import type { Cell } from "./cell.js";

/** One figure's counts that a field picks, and the events that they are picked from. */
interface Picked {
  readonly counts: readonly Count[];
  readonly unknown: readonly Count[];
  readonly total: Count;
}

/** The unknowns of one field, for each of some figures that are compared. */
export interface Unknowns {
  readonly field: Field;
  /** Undefined for the jurisdiction where the field is the area, since it lacks none. */
  readonly picked: readonly (Picked | undefined)[];
  /** The unknowns are out of the denominator too, so they matter only if they are unlike the rest. */
  readonly ofKnown: boolean;
}

function restrictionOn(field: Field, filter: Filter): Restriction | undefined {
  return field === "area" ? (filter.area ?? filter.region) : filter[field];
}

function eventCounts({ working }: Cell, side: "numerator" | "denominator"): Count[] {
  const found: Count[] = [];
  for (const line of working!.lines) for (const { count } of line[side]) if (count.subject !== "population") found.push(count);
  return found;
}

function pickedBy(field: Field, subject: string, cell: Cell, counts: Counts): Picked | undefined {
  const own = [...eventCounts(cell, "numerator"), ...eventCounts(cell, "denominator")].filter(
    (count) => count.subject === subject && restrictionOn(field, count.filter) !== undefined,
  );
  if (own.length === 0) return undefined;
  const { filter } = own[0]!;
  // The lines of one figure are taken together.
  const varying = Object.keys(filter).filter((id) => id !== "period" && own.some((other) => other.filter[id] !== filter[id]));
  const dropped = [field, ...varying, ...(field === "area" ? ["region"] : [])];
  const among = narrowed(filter, Object.fromEntries(dropped.map((id) => [id, undefined])));
  const isOwn = ({ filter: { cause } }: Count): boolean =>
    field === "cause" &&
    typeof cause === "object" &&
    typeof filter.cause === "object" &&
    sharesCodes(cause.codes, filter.cause.codes);
  const unknown = unknownEvents(counts, own[0]!.subject, among, field).filter((count) => !isOwn(count));
  return { counts: [...new Set(own)], unknown, total: counts.count(own[0]!.subject, among) };
}

/** Whether a period has enough unknowns anywhere to be worth a closer look. */
function hasUnknowns(subject: Subject, period: Period, field: Field, counts: Counts): boolean {
  const all = unknownEvents(counts, subject, { period }, field);
  return all.reduce((sum, count) => sum + (count.value ?? 0), 0) >= LEAST_UNKNOWN / 2;
}

/** The unknowns that bear on some figures of one measure. The last must be the one that is about an area, if any is. */
export function unknownsBehind(series: readonly Cell[], counts: Counts): Unknowns[] {
  const [numerators, denominators] = [eventCounts(series.at(-1)!, "numerator"), eventCounts(series.at(-1)!, "denominator")];
  const found = new Map<string, Unknowns | false>();
  for (const count of [...numerators, ...denominators]) {
    const { subject, filter } = count;
    for (const id of Object.keys(filter).filter((own) => own !== "period" && filter[own] !== undefined)) {
      const field = id === "region" ? "area" : id;
      remembered(found, `${subject} ${field}`, () => {
        const label = (other: Count): string | undefined => {
          const restriction = other.subject === subject ? restrictionOn(field, other.filter) : undefined;
          return restriction && restrictionLabel(restriction);
        };
        const ofKnown = denominators.length > 0 && numerators.includes(count) && denominators.every(label);
        // Many people live in no city. And a county's percent is the same whatever the events of unknown county.
        if (filter[id] === UNKNOWN || counts.schema.dimension(field).within) return false;
        if (ofKnown && label(denominators[0]!) === label(count)) return false;
        if (!series.some((cell) => hasUnknowns(subject, eventCounts(cell, "numerator")[0]!.where.period, field, counts)))
          return false;
        return { field, ofKnown, picked: series.map((cell) => pickedBy(field, subject, cell, counts)) };
      });
    }
  }
  return [...found.values()].filter((unknowns) => unknowns !== false);
}

/** For each figure, its unknowns' share. A count that one figure's files cannot give is left out of them all. */
export function sharesIn({ picked }: Unknowns, valueOf: ByCount): Share[] {
  const isGiven = (at: number): boolean =>
    picked.every((own) => !own || own.unknown[at]?.value !== undefined || own.unknown[at]?.withheld);
  return picked.map((own) => ({
    unknown: own?.unknown.reduce((sum, count, at) => sum + (isGiven(at) ? valueOf(count) : 0), 0) ?? 0,
    total: valueOf((own ?? picked.at(-1)!).total),
  }));
}

/** Whether one figure has a larger share of unknowns than another, whatever the withheld ones are. */
export function sharesDiffer(unknowns: Unknowns, valueOf: ByCount): boolean {
  const most = sharesIn(unknowns, (count) => valueOf(count) + withheldFrom(count));
  return sharesIn(unknowns, valueOf).some((own) => most.some((other) => excessOver(own, other) > 0));
}

/**
 * How many events each count may lack, beside the figure with the least share of unknowns. The excess is shared out in proportion.
 * But after a jump, or in an area that stands out, it may all be one figure's, as pending deaths are mostly injuries.
 */
export function hiddenByUnknowns(unknowns: Unknowns, overYears: boolean, valueOf: ByCount): Map<Count, number> {
  const shares = sharesIn(unknowns, valueOf);
  const least = shares.reduce((a, b) => (b.unknown * a.total < a.unknown * b.total ? b : a));
  const jumps = shares
    .slice(1)
    .some((share, at) => jumpsAbove(share, shares[at]!) || (overYears && jumpsAbove(shares[at]!, share)));
  const isSuspect = jumps && unknowns.picked.every(Boolean);
  const hidden = new Map<Count, number>();
  unknowns.picked.forEach((own, at) => {
    const { unknown, total } = shares[at]!;
    const excess = excessOver(shares[at]!, least);
    if (!own || excess === 0 || (unknowns.ofKnown && !isSuspect)) return;
    const events = own.counts.reduce((sum, count) => sum + valueOf(count), 0);
    for (const count of own.counts) {
      const weight = unknowns.ofKnown ? 1 : events > 0 ? valueOf(count) / events : 1 / own.counts.length;
      hidden.set(count, Math.ceil(excess * (isSuspect ? weight : valueOf(count) / Math.max(1, total - unknown))));
    }
  });
  return hidden;
}
