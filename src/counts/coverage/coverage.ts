import type { Band } from "../../model/band.js";
import type { Subject } from "../../model/dataset.js";
import type { Field } from "../../model/dimension.js";
import { matchOf } from "../query/match.js";
import type { View } from "../sources/view.js";

/**
 * Whom a view is about.
 * - `everyone`: it has every category, so whatever it falls short by must be its unknowns.
 * - `selection`: it is known to hold only some causes, some ages or one sex, so its sum is nobody's total.
 * - `some`: it lacks categories, which may be left out or may have had no events.
 */
export type Coverage = "everyone" | "some" | "selection";

/** The stretch of each scale that a table must span to be about everyone. */
const USUAL_SPAN: Partial<Record<Field, Band>> = {
  age: { from: 0, to: 85 },
  birth_weight: { from: 1000, to: 4000 },
  gestation: { from: 28, to: 41 },
  plurality: { from: 1, to: 3 },
};
const MOTHERS_SPAN: Band = { from: 15, to: 45 };

export function coverageOf(view: View, subject: Subject): Coverage {
  if (view.traits.selected.length > 0) return "selection";
  return view.traits.records || view.fields.every((field) => spans(view, subject, field)) ? "everyone" : "some";
}

function spans(view: View, subject: Subject, field: Field): boolean {
  const span = field === "age" && /births|fetal/.test(subject) ? MOTHERS_SPAN : USUAL_SPAN[field];
  if (field === "cause") return view.causeGroups;
  if (!span) return view.values(field).length > 2;
  return [span.from, span.to - 1].every((edge) => matchOf(view, field, { from: edge, to: edge + 1 }).codes.length > 0);
}

/** The fields in which a count table lacks categories, by their own scale or beside the `others`. A sum over one may be low. */
export function narrowFields(view: View, subject: Subject, others: readonly View[]): Field[] {
  const fewer = (field: Field): boolean => {
    const ours = view.values(field);
    const wider = (theirs: readonly string[]): boolean =>
      theirs.length > ours.length && ours.every((name) => theirs.includes(name));
    return !ours.some(isCatchAll) && others.some((other) => wider(other.values(field)));
  };
  return view.fields.filter(
    (field) => !spans(view, subject, field) || ((field === "race" || field === "ethnicity") && fewer(field)),
  );
}

/** Whether a race or ethnicity stands for whichever are not named. */
export function isCatchAll(name: string): boolean {
  return /other|non-?\s?white/i.test(name);
}
