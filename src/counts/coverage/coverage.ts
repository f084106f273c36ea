import type { Field } from "../../model/dimension.js";
import { matchOf, type Wanted } from "../query/match.js";
import type { View } from "../sources/view.js";

/**
 * Whom a view is about.
 * - `everyone`: it has every category, so whatever it falls short by must be its unknowns.
 * - `selection`: it is known to hold only some causes, some ages or one sex, so its sum is nobody's total.
 * - `some`: it lacks categories, which may be left out or may have had no events.
 */
export type Coverage = "everyone" | "some" | "selection";

export function coverageOf(view: View): Coverage {
  if (view.traits.selected.length > 0) return "selection";
  return view.traits.records || view.fields.every((field) => spans(view, field)) ? "everyone" : "some";
}

function spans(view: View, field: Field): boolean {
  if (field === "cause") return view.causeGroups;
  const { usualSpan: span, categories, bands } = view.dimension(field);
  const reaches = (wanted: Wanted): boolean => matchOf(view, field, wanted).codes.length > 0;
  // With nothing declared to go by, two known values are enough.
  if (!span) return (categories ?? bands)?.every(reaches) ?? view.values(field).length > 2;
  return [span.from, span.to - 1].every((edge) => reaches({ from: edge, to: edge + 1 }));
}

/** The fields in which a count table lacks categories, by their own scale or beside the `others`. A sum over one may be low. */
export function narrowFields(view: View, others: readonly View[]): Field[] {
  const fewer = (field: Field): boolean => {
    const ours = view.values(field);
    const wider = (theirs: readonly string[]): boolean =>
      theirs.length > ours.length && ours.every((name) => theirs.includes(name));
    return !ours.some(isCatchAll) && others.some((other) => wider(other.values(field)));
  };
  return view.fields.filter((field) => !spans(view, field) || (view.schema.openEnded.includes(field) && fewer(field)));
}

/** Whether a race or ethnicity stands for whichever are not named. */
export function isCatchAll(name: string): boolean {
  return /other|non-?\s?white/i.test(name);
}
