import { type Field, UNKNOWN } from "../../model/dimension.js";
import { addUp, sumIn } from "../query/match.js";
import type { Register } from "../query/register.js";
import { isCatchAll } from "./coverage.js";
import { LEAST_EXPECTED_IN_CATEGORY, LEAST_RELATIVE_RATE } from "./thresholds.js";

/** The categories that a subject has in one year, and how many are in each. */
export interface Categories {
  readonly sizes: ReadonlyMap<string, number>;
  /** They are of events, which can lack a category by chance. A population cannot. */
  readonly events: boolean;
  /** How many events are known to be left out, and so may be in other categories. Infinity if it cannot be told. */
  readonly unlisted: number;
}

export function categoriesOf(register: Register, field: Field, year: number): Categories {
  const sizes = new Map<string, number>();
  const preferred = register.viewsAt(year, undefined).find((view) => view.fields.includes(field));
  for (const view of preferred ? [preferred] : register.views.filter((candidate) => candidate.fields.includes(field))) {
    for (const value of view.values(field).filter((name) => name !== UNKNOWN)) {
      const sum = addUp(view, year, undefined, [[field, value]]);
      if (!sum.empty || sum.withheld) sizes.set(value, (sizes.get(value) ?? 0) + sum.count);
    }
  }
  const open = !preferred || preferred.traits.hidesRows || preferred.traits.selected.includes(field);
  const whole = preferred?.traits.selected.length === 0 ? register.ask(year, undefined, []).value : undefined;
  const unlisted = open ? Infinity : whole === undefined ? 0 : whole - sumIn(preferred, year);
  return { sizes, events: register.subject !== "population", unlisted };
}

/** Whether two sets of categories are one scheme. "Other" among three is not "Other" among six. */
export function sameScheme(a: Categories, b: Categories): boolean {
  return a.sizes.size === 0 || b.sizes.size === 0 || (mayLack(a, b) && mayLack(b, a));
}

/** Whether the categories that `ours` lacks can simply have had no events. */
function mayLack(ours: Categories, theirs: Categories): boolean {
  const lacking = [...theirs.sizes].filter(([name]) => !ours.sizes.has(name));
  if (lacking.length === 0) return true;
  if (!ours.events) return false;
  const names = [...ours.sizes.keys()];
  const total = (sizes: Iterable<readonly [string, number]>): number => [...sizes].reduce((sum, [, size]) => sum + size, 0);
  const expected = (total(ours.sizes) * total(lacking)) / Math.max(1, total(theirs.sizes));
  // If none of our categories could have taken them in, it takes more events to show that the schemes differ.
  const subset = names.every((name) => theirs.sizes.has(name) && !isCatchAll(name));
  return (subset ? LEAST_RELATIVE_RATE * expected - ours.unlisted : expected) < LEAST_EXPECTED_IN_CATEGORY;
}
