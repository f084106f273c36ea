import type { Field } from "../../model/dimension.js";
import { matchOf } from "../query/match.js";
import type { Wanted } from "../query/stratum.js";
import type { View } from "../sources/view.js";
import type { AreaCompleteness } from "./item-nonresponse.js";

/**
 * Whom a view is about.
 * - `everyone`: it has every category, so whatever it falls short by must be its unknowns.
 * - `selection`: it is known to hold only some causes, some ages or one sex, so its sum is not a total.
 * - `some`: it lacks categories, which may have been left out or may have had no events.
 */
export type Universe = "everyone" | "some" | "selection";

/** How much of one year and area's events a view accounts for. */
export interface Coverage {
  readonly view: View;
  readonly year: number;
  readonly area: string | undefined;
  readonly universe: Universe;
  /** How many events the total has and the view does not. Infinity if there is no total to go by. */
  readonly shortfall: number;
  /** How many of those are, or may be, in areas for which a count table has no row at all. */
  readonly inAbsentAreas: number;
  /** In a sum over all areas, how many have a population and no row. */
  readonly absentAreas: number;
  /** How many of the shortfall must be unknowns, because the view has every category and every row. */
  readonly impliedUnknowns: number;
  /** The fields in which a count table with a shortfall has no row at all for some category. */
  readonly narrowFields: readonly Field[];
  /** No event can be missing from the total itself. */
  readonly totalIsCertain: boolean;
  /** So many events are of unknown area that this area's own may be low. */
  readonly manyOfUnknownArea: boolean;
  /** Its total shows that some of its areas are inside others, so it cannot be added up across them. */
  readonly areasOverlap: boolean;
  readonly completeness: AreaCompleteness;
}

export function universeOf(view: View): Universe {
  if (view.traits.selected.length > 0) return "selection";
  return view.traits.records || view.fields.every((field) => spans(view, field)) ? "everyone" : "some";
}

/** Whether a view has the whole range of a field. */
function spans(view: View, field: Field): boolean {
  if (field === "cause") return view.causeGroups;
  const { usualSpan: span, categories, bands, within } = view.dimension(field);
  if (view.derived.has(field)) return true;
  // A table of cities has everyone only if it has rows for those who live in none.
  if (within) return view.listsUnknown(field);
  const reaches = (wanted: Wanted): boolean => matchOf(view, field, wanted).codes.length > 0;
  // With nothing declared to go by, two known values are enough.
  if (!span) return (categories ?? bands)?.every(reaches) ?? view.values(field).length > 2;
  return [span.from, span.to - 1].every((edge) => reaches({ from: edge, to: edge + 1 }));
}

/** The fields in which a count table lacks categories that are usual, or that the `others` have. A sum over one may be low. */
export function narrowFieldsOf(view: View, others: readonly View[]): Field[] {
  const fewer = (field: Field): boolean => {
    const ours = view.values(field);
    const wider = (theirs: readonly string[]): boolean =>
      theirs.length > ours.length && ours.every((name) => theirs.includes(name));
    return !ours.some(isCatchAll) && others.some((other) => wider(other.values(field)));
  };
  return view.fields.filter((field) => !spans(view, field) || (view.schema.openEnded.includes(field) && fewer(field)));
}

/** Whether a category takes in all that have no row of their own. */
export function isCatchAll(name: string): boolean {
  return /other|non-?\s?white/i.test(name);
}
