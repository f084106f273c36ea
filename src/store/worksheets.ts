import { z } from "zod";
import { cellId, type Formula, type Line, partsOfId, type Term, type Working } from "../measures/cell.js";
import type { Schema } from "../model/schema.js";
import type { Report } from "../report/model.js";
import { formatOf, jsonLines, WORKINGS, WORKSHEETS } from "./format.js";
import { damaged, namesShape, readJson, readText, type StoredBuild } from "./stored-files.js";
import { CountList, readCounts, type StoredCount } from "./workings.js";

/** What worksheets have in common: everything but their counts. */
interface Form extends Pick<Working, "formula" | "per" | "method"> {
  readonly groups: readonly string[];
  readonly weights?: readonly (number | null)[];
}

/** The distinct forms. Most cells share theirs with hundreds of others, and comparing is quicker than making its JSON each time. */
class FormList {
  readonly forms: Form[] = [];
  /** By the measure's own `method` object, and then by the first line's group. */
  private readonly alike = new Map<Working["method"], Map<string | undefined, number[]>>();
  private readonly numbers = new Map<string, number>();

  numberOf({ formula, per, method, lines }: Working): number {
    const byGroup = this.alike.get(method) ?? this.alike.set(method, new Map()).get(method)!;
    const candidates = byGroup.get(lines[0]?.group) ?? [];
    for (const number of candidates) {
      const form = this.forms[number]!;
      if (form.formula !== formula || form.per !== per || form.groups.length !== lines.length) continue;
      if (lines.every((line, at) => line.group === form.groups[at] && line.weight === (form.weights?.[at] ?? undefined)))
        return number;
    }
    const weights = lines.some((line) => line.weight !== undefined) ? lines.map((line) => line.weight ?? null) : undefined;
    const form = { formula, per, method, groups: lines.map((line) => line.group), weights };
    const number = this.numbers.get(JSON.stringify(form)) ?? this.forms.push(form) - 1;
    this.numbers.set(JSON.stringify(form), number);
    byGroup.set(lines[0]?.group, [...candidates, number]);
    return number;
  }
}

/** One column of a worksheet, an entry for each line: `7`, `7+8`, `7-8`, or `0` for none. `7..9` stands for the lines `7 8 9`. */
function columnText(lines: readonly Line[], entryOf: (line: Line) => number | string): string {
  if (lines.length === 1) return String(entryOf(lines[0]!) || "");
  const entries = lines.map(entryOf);
  if (entries.every((entry) => entry === 0)) return "";
  const parts: (number | string)[] = [];
  for (let at = 0; at < entries.length; at++) {
    const first = entries[at]!;
    let last = first;
    while (typeof last === "number" && last > 0 && entries[at + 1] === last + 1) last = entries[++at]!;
    parts.push(last === first ? first : `${first}..${last}`);
  }
  return parts.join(" ");
}

/** workings.csv, with every count behind the figures, and worksheets.json, which says how each figure uses them. */
export function workingFiles(report: Report, numbers: ReadonlyMap<string, number>): { counts: string; worksheets: string } {
  const counts = new CountList(report.schema);
  const forms = new FormList();
  const sum = (terms: readonly Term[]): number | string => {
    if (terms.length === 1 && terms[0]!.sign === 1) return counts.idOf(terms[0]!.count);
    const text = terms.map(({ count, sign }) => `${sign < 0 ? "-" : "+"}${counts.idOf(count)}`).join("");
    return text.replace(/^\+/, "") || 0;
  };
  const worksheets = Array.from(report.cells.values(), ({ working }) => {
    if (!working) return null;
    // A figure that is computed from others has its counts in their worksheets.
    const lines = working.rests?.length ? [] : working.lines;
    const worksheet = [
      forms.numberOf(working),
      columnText(lines, (line) => sum(line.numerator)),
      columnText(lines, (line) => sum(line.denominator)),
      lines[0]?.reference ? columnText(lines, ({ reference }) => (reference ? counts.idOf(reference.deaths) : 0)) : "",
      lines[0]?.reference ? columnText(lines, ({ reference }) => (reference ? counts.idOf(reference.population) : 0)) : "",
      working.rests?.flatMap((id) => numbers.get(id) ?? []).join(" ") ?? "",
    ];
    while (worksheet.at(-1) === "") worksheet.pop();
    return worksheet;
  });
  return {
    counts: counts.text(),
    worksheets: jsonLines({ format_version: formatOf(report), forms: forms.forms, worksheets }),
  };
}

export interface StoredTerm {
  readonly count: StoredCount;
  readonly sign: number;
}

export const LINE_PARTS = ["numerator", "denominator", "referenceDeaths", "referencePopulation"] as const;
export type LinePart = (typeof LINE_PARTS)[number];

export type StoredLine = Readonly<Record<LinePart, readonly StoredTerm[]>> & { readonly group: string; readonly weight?: number };

/** A cell's working, as it was stored. */
export interface StoredWorksheet {
  readonly formula: Formula;
  readonly per: number;
  readonly method: Readonly<Record<string, string>>;
  readonly lines: readonly StoredLine[];
  readonly rests: readonly string[];
}

export interface Workings {
  readonly of: (cellId: string) => StoredWorksheet | undefined;
  readonly count: (key: string) => StoredCount | undefined;
  /** The key of a count by its columns in workings.csv. Those that are not given are `all`, or as in `like`. */
  readonly keyOf: (given: Readonly<Record<string, string>>, like?: StoredCount) => string;
  /** Given another build's population: whether this build has a population, not derived, for those ages and for that place. */
  readonly couldGive: (population: StoredCount) => boolean;
}

const NO_TERMS: readonly StoredTerm[] = [];

const worksheetsShape = z.object({
  forms: z.array(
    z.object({
      formula: z.string(),
      per: z.number(),
      method: namesShape,
      groups: z.array(z.string()),
      weights: z.array(z.number().nullable()).optional(),
    }),
  ),
  // The file's hash vouches for these many small lists.
  worksheets: z.custom<([form: number, ...columns: string[]] | null)[]>(Array.isArray),
});

/** A column's terms, line by line: `7..9 4+5` is the lines `7`, `8`, `9` and `4+5`. */
function termsOf(column: string, termOf: (signedId: number) => StoredTerm): StoredTerm[][] {
  const lines: StoredTerm[][] = [];
  for (const entry of column.split(" ")) {
    const [first, last] = entry.split("..");
    if (last === undefined) lines.push(entry.match(/-?[1-9]\d*/g)?.map((id) => termOf(Number(id))) ?? []);
    else for (let id = Number(first); id <= Number(last); id++) lines.push([termOf(id)]);
  }
  return lines;
}

/** A stored build's workings. `figures` has the cells' ids in the order of layout.json. */
export function readWorkings(
  stored: StoredBuild,
  hashes: Readonly<Record<string, string>>,
  figures: readonly string[],
  schema: Schema,
  spellings?: ReadonlyMap<string, string>,
): Workings {
  const { forms, worksheets } = readJson(stored, WORKSHEETS, worksheetsShape, hashes);
  const counts = readCounts(stored, readText(stored, WORKINGS, hashes).text, schema, spellings);
  const numbers = new Map(figures.map((id, at) => [id, at]));
  const termOf = (id: number): StoredTerm => {
    const count = counts.get(Math.abs(id));
    if (!count) throw damaged(stored, WORKINGS, `there is no count with the id ${Math.abs(id)}`);
    return { count, sign: Math.sign(id) };
  };
  const decode = (cellId: string): StoredWorksheet | undefined => {
    const entry = worksheets[numbers.get(cellId) ?? -1];
    if (!entry) return undefined;
    const [form, ...columns] = entry;
    const { formula, per, method, groups, weights } = forms[form]!;
    const [numerators, denominators, deaths, populations] = LINE_PARTS.map((_, at) =>
      columns[at] ? termsOf(columns[at], termOf) : [],
    );
    const lines = groups.map((group, at) => ({
      group,
      weight: weights?.[at] ?? undefined,
      numerator: numerators![at] ?? NO_TERMS,
      denominator: denominators![at] ?? NO_TERMS,
      referenceDeaths: deaths![at] ?? NO_TERMS,
      referencePopulation: populations![at] ?? NO_TERMS,
    }));
    const rests = columns[LINE_PARTS.length]?.split(" ").map((at) => figures[Number(at)]!) ?? [];
    return { formula: formula as Formula, per, method, lines, rests };
  };
  const supplied = [...counts.values()].filter(
    ({ subject, value, how }) => subject === "population" && value !== undefined && !how,
  );
  const [ages, places] = [new Set(supplied.map(({ age }) => age)), new Set(supplied.map(({ place }) => place))];
  let byKey: Map<string, StoredCount> | undefined;
  // One figure's worksheet is asked for several times running.
  let latest: { id: string; worksheet?: StoredWorksheet } | undefined;
  return {
    of: (id) => (latest = latest?.id === id ? latest : { id, worksheet: decode(id) }).worksheet,
    count: (key) => (byKey ??= new Map([...counts.values()].map((count) => [count.key, count]))).get(key),
    keyOf: (given, like) => cellId({ ...(like && partsOfId(like.key)), ...given }),
    couldGive: ({ age, place }) => ages.has(age) && places.has(place),
  };
}

/** The signed sum of some terms, taking each count at `valueOf`. Undefined if any of them has no value. */
export function signedSum(
  terms: readonly StoredTerm[],
  valueOf: (count: StoredCount, at: number) => number | undefined = (count) => count.value,
): number | undefined {
  const sum = terms.reduce((total, { count, sign }, at) => total + sign * (valueOf(count, at) ?? NaN), 0);
  return Number.isNaN(sum) ? undefined : sum;
}
