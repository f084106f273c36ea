import { remembered } from "../../base/memo.js";
import { type Band, bandKey, contains, overlaps } from "../../model/band.js";
import { type Field, MULTIPLE_CAUSES, UNKNOWN } from "../../model/dimension.js";
import { type CodeSet, containsCodes, parseCodes, sharesCodes, unionOf, withoutCodes } from "../../model/icd10.js";
import { mentions } from "../../model/mentions.js";
import { causeList } from "../../model/reference.js";
import { LEAST_DIFFERENCE } from "../coverage/thresholds.js";
import { codesOf, isGroup, widest } from "../sources/causes.js";
import type { CellSum, ValueMask } from "../sources/marginal.js";
import { type Marginals, UNKNOWN_CODE, type View } from "../sources/view.js";
import { isRecurring, type Question, type Wanted } from "./stratum.js";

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

const EVERY_BAND: Band = { from: 0, to: Infinity };

/** NCHS adds these codes to suicide and homicide. They are not in ICD-10, and other agencies' lists leave them out. */
const TERRORISM = parseCodes("U01-U03")!;

const matches = new WeakMap<View, Map<Field, Map<unknown, Match>>>();

export function matchOf(view: View, field: Field, wanted: Wanted): Match {
  const byField = matches.get(view) ?? matches.set(view, new Map()).get(view)!;
  const known = byField.get(field) ?? byField.set(field, new Map()).get(field)!;
  const key = typeof wanted === "object" && "from" in wanted ? bandKey(wanted) : wanted;
  return known.get(key) ?? known.set(key, compare(view, field, wanted)).get(key)!;
}

// What follows from a view's list of values alone. Hundreds of causes are matched against one list.
const knownCodes = new WeakMap<readonly string[], readonly number[]>();
const codeSets = new WeakMap<readonly string[], readonly CodeSet[]>();
const groupCodes = new WeakMap<readonly string[], readonly number[]>();

function compare(view: View, field: Field, wanted: Wanted): Match {
  const values = view.values(field);
  const known = remembered(knownCodes, values, () => values.map((_, code) => code).slice(1));
  const ambiguous = new Int8Array(values.length);
  const result = (chosen: readonly number[], covers: boolean, vague: boolean = false): Match => {
    const inside = new Int8Array(values.length);
    for (const code of chosen) inside[code] = 1;
    const codes: number[] = [];
    for (let code = 0; code < values.length; code++) if (inside[code] || ambiguous[code]) codes.push(code);
    const size = chosen.filter((code) => code !== UNKNOWN_CODE).length;
    return { inside, ambiguous, codes, size, covers, vague, tooWide: field !== "cause" && size === 0 && ambiguous.includes(1) };
  };
  if (wanted === undefined)
    return result([UNKNOWN_CODE, ...(field === "cause" && view.causeGroups ? widest(values, known) : known)], true);
  if (typeof wanted === "string") {
    const code = values.indexOf(wanted);
    return result(code < 0 ? [] : [code], code >= 0);
  }
  if ("categories" in wanted) {
    const { categories } = wanted;
    if (categories === "known") {
      // Where the files name the categories, a table of just one, such as Medicaid, does not show what else there is.
      const hasSeveral = known.length > 1 && !view.traits.selected.includes(field);
      return result(known, view.dimension(field).categories?.every((name) => values.includes(name)) ?? hasSeveral);
    }
    const codes = categories.map((name) => values.indexOf(name));
    return result(
      codes.filter((code) => code >= 0),
      !codes.includes(-1),
    );
  }
  if ("from" in wanted) {
    const bands = view.bands(field);
    const band = (code: number): Band => bands[code - 1]!;
    const chosen = known.filter((code) => contains(wanted, band(code)));
    const across = known.filter((code) => overlaps(wanted, band(code)) && !chosen.includes(code));
    for (const code of across) ambiguous[code] = 1;
    const vague = across.every((code) => known.some((other) => other !== code && overlaps(band(code), band(other))));
    return result(chosen, containsCodes(unionOf(chosen.map(band)), [wanted]), vague);
  }
  if (field === MULTIPLE_CAUSES)
    return result(
      known.filter((code) => mentions(values[code]!, wanted.mentions!)),
      true,
    );
  const sets = remembered(codeSets, values, () => values.map(codesOf));
  const within = known.filter((code) => containsCodes(wanted.codes, sets[code]!));
  const chosen = view.causeGroups ? widest(values, within) : within;
  const usual = withoutCodes(wanted.codes, TERRORISM);
  const needed = usual.length > 0 ? usual : wanted.codes;
  const covers = containsCodes(unionOf(chosen.flatMap((code) => sets[code]!)), needed);
  const partlyInside = (code: number): boolean => sharesCodes(wanted.codes, sets[code]!) && !within.includes(code);
  // A single code that is only partly inside, such as a bare I25, is left out, and does not make the sum doubtful.
  if (view.causeGroups && !covers) weighRemainders(values, known.filter(partlyInside), ambiguous);
  if (!view.traits.records) return result(chosen, covers);
  // Records do not nest: one that says only "cancer" may or may not be a lung cancer.
  const groups = remembered(groupCodes, values, () => known.filter((code) => isGroup(values[code]!))).filter(partlyInside);
  for (const code of groups) ambiguous[code] = 1;
  const hasNarrower = (group: number): boolean =>
    known.some((code) => code !== group && containsCodes(sets[group]!, sets[code]!));
  return result(chosen, covers, groups.every(hasNarrower));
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

export interface Sum extends Readonly<CellSum> {
  /** How many of the rows that could be inside are not in the file. Always 0 for records. */
  readonly absent: number;
  readonly matches: readonly Match[];
}

/** A question as it applies to one view, in any year and area. */
interface Prepared {
  readonly question: Question;
  readonly asksUnknown: boolean;
  readonly matches: readonly Match[];
  readonly marginals: Marginals;
  /** How many rows of one area a count table could have inside it. */
  readonly possible: number;
}

const prepared = new WeakMap<View, Map<Question, Prepared>>();

export function prepare(view: View, question: Question): Prepared {
  const known = prepared.get(view) ?? prepared.set(view, new Map()).get(view)!;
  let found = known.get(question);
  if (found) return found;
  const fields = question.map(([field]) => field);
  const matches = question.map(([field, wanted]) => matchOf(view, field, wanted));
  found = {
    question,
    asksUnknown: question.some(([, wanted]) => wanted === UNKNOWN),
    matches,
    marginals: view.marginalsBy(fields),
    possible: view.traits.records ? 0 : possibleRows(view, fields, matches),
  };
  if (isRecurring(question)) known.set(question, found);
  return found;
}

/** Adds up a view's rows for one year and area. */
export function addUp(view: View, year: number, area: string | undefined, question: Question): Sum {
  return sumFor(view, year, area, prepare(view, question));
}

export function sumFor(
  view: View,
  year: number,
  area: string | undefined,
  { question, matches, marginals, possible }: Prepared,
): Sum {
  const sum = { count: 0, ambiguous: 0, withheld: false, mostWithheld: 0, empty: true, filled: 0, absent: 0, matches };
  view.addTo(sum, year, area, marginals, matches);
  const { areaField } = view.traits;
  const areas = area === undefined && areaField ? Math.max(1, view.values(areaField).length - 1) : 1;
  sum.absent = Math.max(0, areas * possible - sum.filled) || Number(mayHideCategory(view, year, area, question));
  return sum;
}

/** All of a view's rows for one year. */
export function sumIn(view: View, year: number): number {
  return addUp(view, year, undefined, []).count;
}

export function sameSum(a: number, b: number): boolean {
  return Math.abs(a - b) < LEAST_DIFFERENCE;
}

/** A source that hides small rows can hide every row of a category, such as mothers over 50, and leave no gap to show it. */
function mayHideCategory(view: View, year: number, area: string | undefined, question: Question): boolean {
  if (!view.traits.hidesRows || view.isPopulation) return false;
  const summed = view.fields.filter(
    (field) => !view.traits.selected.includes(field) && !view.derived.has(field) && !question.some(([asked]) => asked === field),
  );
  return summed.some((field) => {
    if (!hasEveryCategory(view, field)) return true;
    // Unknowns have a row like any other, in a table that shows some.
    if (!view.listsUnknown(field)) return false;
    const { matches, marginals } = prepare(view, [...question, [field, UNKNOWN]]);
    const sum = { count: 0, ambiguous: 0, withheld: false, mostWithheld: 0, empty: true, filled: 0 };
    view.addTo(sum, year, area, marginals, matches);
    return sum.empty;
  });
}

export function hasEveryCategory(view: View, field: Field): boolean {
  const { kind, categories } = view.dimension(field);
  if (kind === "bands") return matchOf(view, field, EVERY_BAND).covers;
  if (kind === "codes") return causeList("113").every((cause) => !cause.leaf || matchOf(view, field, cause).codes.length > 0);
  return categories?.every((category) => view.values(field).includes(category)) ?? false;
}

function possibleRows(view: View, fields: readonly Field[], matches: readonly Match[]): number {
  let rows = 1;
  // A field that is read from another's column adds no rows.
  for (const field of view.fields.filter((own) => fields.includes(own) || !view.derived.has(own)))
    rows *= matches[fields.indexOf(field)]?.size ?? Math.max(1, matchOf(view, field, undefined).size);
  return rows;
}
