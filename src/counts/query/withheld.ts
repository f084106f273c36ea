// How many events a table's withheld and hidden rows can hold. The limit goes by the number of such rows, and not by what they
// lack of a total, which for one row would be its count.
import type { Field } from "../../model/dimension.js";
import type { Coverage } from "../coverage/coverage.js";
import type { View } from "../sources/view.js";
import { addUp, hasEveryCategory, type Match, matchOf, type Sum } from "./match.js";
import type { Question } from "./stratum.js";

type Place = Pick<Coverage, "view" | "area" | "absentAreas">;

/** The most events that a view's sum can lack, by its own rows. */
export function mostInRows(at: Place, question: Question, sum: Sum): number {
  const { view } = at;
  const hidden = view.traits.hidesRows ? mostRows(at, question, sum) - sum.filled : 0;
  return sum.mostWithheld + (hidden > 0 ? hidden * Math.max(...view.parts.map(({ tally }) => tally?.largestHidden ?? 0)) : 0);
}

/** The same, held against the total. That sets a limit where the rows set none, or shows that some were larger than usual. */
export function mostLacking(at: Coverage, question: Question, sum: Sum): number {
  const own = mostInRows(at, question, sum);
  const shortfall = 10 * Math.ceil(at.shortfall / 10);
  if (own === Infinity) return at.totalIsCertain ? shortfall : own;
  if (shortfall === Infinity) return own > 0 ? own : Infinity;
  return at.shortfall > mostInRows(at, [], addUp(at.view, at.year, at.area, [])) ? own + shortfall : own;
}

/** The rows that the sum could have had, with those of unknowns, and of areas and categories that are hidden throughout. */
function mostRows({ view, area, absentAreas }: Place, question: Question, { matches }: Sum): number {
  const { areaField, selected } = view.traits;
  const areas = area === undefined && areaField ? view.values(areaField).length - 1 + absentAreas : 1;
  return view.fields.reduce((rows, field) => {
    const asked = matches[question.findIndex(([own]) => own === field)];
    if (asked) return rows * categories(view, field, asked, asked.covers);
    if (view.derived.has(field)) return rows;
    const isWhole = selected.includes(field) || hasEveryCategory(view, field);
    return rows * (categories(view, field, matchOf(view, field, undefined), isWhole) + Number(view.listsUnknown(field)));
  }, areas);
}

/** A table that lacks some categories is taken to lack as many as it has, and at least two. Codes are too many to guess at. */
function categories(view: View, field: Field, { size }: Match, isWhole: boolean): number {
  if (isWhole) return Math.max(1, size);
  return view.dimension(field).kind === "codes" ? Infinity : size + Math.max(2, size);
}
