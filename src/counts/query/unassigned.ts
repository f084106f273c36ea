import { remembered } from "../../base/memo.js";
import { containsCodes, sharesCodes } from "../../model/icd10.js";
import type { Cause } from "../../model/reference.js";
import type { UnassignedDeaths } from "../sources/part.js";
import { View } from "../sources/view.js";
import { addUp } from "./match.js";
import type { Question } from "./stratum.js";

/** Some of a view's unassigned deaths, as a view of their own. */
type Unassigned = UnassignedDeaths & { readonly rows: View };

const known = new WeakMap<View, { readonly all: Unassigned[]; readonly byCause: Map<Cause, Unassigned[]> }>();

function unassignedIn(view: View, cause: Cause): Unassigned[] {
  if (!known.has(view)) {
    const traits = { ...view.traits, years: undefined, hidesRows: false };
    const all = view.parts.flatMap(({ file, unassigned = [] }) =>
      unassigned.map((deaths) => ({ ...deaths, rows: new View([{ file, cubes: [deaths.cube] }], traits, view.schema) })),
    );
    known.set(view, { all, byCause: new Map() });
  }
  const { all, byCause } = known.get(view)!;
  const mayLack = ({ mayBe, within }: Unassigned): boolean =>
    sharesCodes(cause.codes, mayBe) && !(within && containsCodes(cause.codes, within));
  return remembered(byCause, cause, () => all.filter(mayLack));
}

/** Why a count of one cause may lack deaths that the view counts in a wider row, or under no cause. */
export function whyUnassigned(
  view: View,
  year: number,
  area: string | undefined,
  question: Question,
): UnassignedDeaths["reason"] | undefined {
  if (!view.hasUnassigned) return undefined;
  const cause = question.find(([field]) => field === "cause")?.[1];
  if (typeof cause !== "object" || !("codes" in cause)) return undefined;
  return unassignedIn(view, cause).find(({ rows }) => {
    const others = question.filter(([field]) => field !== "cause");
    if (!rows.years.has(year) || !others.every(([field]) => rows.fields.includes(field))) return false;
    const { count, withheld, ambiguous } = addUp(rows, year, area, others);
    return count > 0 || withheld || ambiguous > 0;
  })?.reason;
}
