import { type Band, bandKey, contains, decodeBand, overlaps } from "../../model/band.js";
import { type Field, UNKNOWN } from "../../model/dimension.js";
import type { Filter } from "../../model/filter.js";
import { containsCodes, sharesCodes, unionOf } from "../../model/icd10.js";
import type { Cause } from "../../model/reference.js";
import type { Schema } from "../../model/schema.js";
import { LEAST_DIFFERENCE } from "../coverage/thresholds.js";
import { codesOf, widest } from "../sources/causes.js";
import type { CellSum, ValueMask } from "../sources/marginal.js";
import { UNKNOWN_CODE, type View } from "../sources/view.js";

/** What a filter asks of one field. Undefined asks for everything. */
export type Wanted = string | Band | Cause | undefined;

/** Which of a view's values for one field are inside what is wanted. */
export interface Match extends ValueMask {
  /** How many known values are inside. */
  readonly size: number;
  /** The values inside leave no part of what is wanted uncovered. */
  readonly covers: boolean;
  /** The ambiguous values are vaguer forms of others in the view, such as age 0 among ages in days. */
  readonly vague: boolean;
  /** The view has only bands that reach beyond the one that is wanted. */
  readonly tooWide: boolean;
}

const matches = new WeakMap<View, Map<Field, Map<unknown, Match>>>();

export function matchOf(view: View, field: Field, wanted: Wanted): Match {
  const byField = matches.get(view) ?? matches.set(view, new Map()).get(view)!;
  const known = byField.get(field) ?? byField.set(field, new Map()).get(field)!;
  const key = typeof wanted === "object" && "from" in wanted ? bandKey(wanted) : wanted;
  return known.get(key) ?? known.set(key, compare(view, field, wanted)).get(key)!;
}

function compare(view: View, field: Field, wanted: Wanted): Match {
  const values = view.values(field);
  const known = values.map((_, code) => code).slice(1);
  const ambiguous = new Int8Array(values.length);
  const result = (chosen: readonly number[], covers: boolean, vague: boolean = false): Match => {
    const inside = new Int8Array(values.length);
    for (const code of chosen) inside[code] = 1;
    const codes = [UNKNOWN_CODE, ...known].filter((code) => inside[code] || ambiguous[code]);
    const size = chosen.filter((code) => code !== UNKNOWN_CODE).length;
    return { inside, ambiguous, codes, size, covers, vague, tooWide: field !== "cause" && size === 0 && ambiguous.includes(1) };
  };
  if (wanted === undefined)
    return result([UNKNOWN_CODE, ...(field === "cause" && view.causeGroups ? widest(values, known) : known)], true);
  if (typeof wanted === "string") {
    const code = values.indexOf(wanted);
    return result(code < 0 ? [] : [code], code >= 0);
  }
  if ("from" in wanted) {
    const band = (code: number): Band => decodeBand(values[code]!);
    const chosen = known.filter((code) => contains(wanted, band(code)));
    const across = known.filter((code) => overlaps(wanted, band(code)) && !chosen.includes(code));
    for (const code of across) ambiguous[code] = 1;
    const vague = across.every((code) => known.some((other) => other !== code && overlaps(band(code), band(other))));
    return result(chosen, containsCodes(unionOf(chosen.map(band)), [wanted]), vague);
  }
  const within = known.filter((code) => containsCodes(wanted.codes, codesOf(values[code]!)));
  const chosen = view.causeGroups ? widest(values, within) : within;
  const covers = containsCodes(unionOf(chosen.flatMap((code) => codesOf(values[code]!))), wanted.codes);
  const partlyInside = (code: number): boolean => !within.includes(code) && sharesCodes(wanted.codes, codesOf(values[code]!));
  // A single code that is only partly inside, such as a bare I25, is left out, and does not make the sum doubtful.
  if (view.causeGroups && !covers) weighRemainders(values, known.filter(partlyInside), ambiguous);
  return result(chosen, covers);
}

/** Of a group that is partly inside the wanted cause, only the deaths in none of its subgroups are ambiguous. */
function weighRemainders(values: readonly string[], groups: readonly number[], ambiguous: Int8Array): void {
  for (const group of groups) {
    const below = values.flatMap((value, code) =>
      value !== UNKNOWN && code !== group && containsCodes(codesOf(values[group]!), codesOf(value)) ? [code] : [],
    );
    ambiguous[group]!++;
    for (const code of widest(values, below)) ambiguous[code]!--;
  }
}

export interface Sum extends Readonly<Omit<CellSum, "filled">> {
  /** How many of the rows that could be inside are not in the file. Always 0 for records. */
  readonly absent: number;
  readonly matches: readonly Match[];
}

export type Question = readonly (readonly [Field, Wanted])[];

/** Its fields are always in the schema's order, so that questions about the same ones share a marginal table. */
export function questionOf(filter: Filter, schema: Schema): Question {
  const question: [Field, Wanted][] = [];
  for (const field of schema.characteristics) if (filter[field] !== undefined) question.push([field, filter[field] as Wanted]);
  return question;
}

/** Adds up a view's rows for one year and area. */
export function addUp(view: View, year: number, area: string | undefined, question: Question): Sum {
  // Groups of causes may nest, so even a sum over all causes must choose among them.
  const asked: Question =
    view.causeGroups && !question.some(([field]) => field === "cause") ? [...question, ["cause", undefined]] : question;
  const fields = asked.map(([field]) => field);
  const matches = asked.map(([field, wanted]) => matchOf(view, field, wanted));
  const { count, ambiguous, withheld, empty, filled } = view.total(year, area, fields, matches);
  const absent = view.traits.records ? 0 : Math.max(0, possibleRows(view, area, fields, matches) - filled);
  return { count, ambiguous, withheld, absent, empty, matches };
}

/** All of a view's rows for one year. */
export function sumIn(view: View, year: number): number {
  return addUp(view, year, undefined, []).count;
}

export function sameSum(a: number, b: number): boolean {
  return Math.abs(a - b) < LEAST_DIFFERENCE;
}

function possibleRows(view: View, area: string | undefined, fields: readonly Field[], matches: readonly Match[]): number {
  const { areaField } = view.traits;
  let rows = area === undefined && areaField ? Math.max(1, view.values(areaField).length - 1) : 1;
  for (const field of view.fields) rows *= matches[fields.indexOf(field)]?.size ?? Math.max(1, view.values(field).length - 1);
  return rows;
}
