import { z } from "zod";
import type { Derivation } from "../counts/count.js";
import type { Formula } from "../measures/cell.js";
import { ALL } from "../model/dimension.js";
import type { Schema } from "../model/schema.js";
import { WORKINGS, WORKSHEETS } from "./format.js";
import { readSheet } from "./stored-csv.js";
import { damaged, namesSchema, readJson, readText, type Shelf } from "./stored-files.js";
import { countKeyColumns } from "./workings.js";

/** A row of workings.csv. */
export interface StoredCount {
  /** What it is a count of: the same in every edition. */
  readonly key: string;
  readonly subject: string;
  readonly age: string;
  /** Its period, area and region. */
  readonly place: string;
  readonly value: number | undefined;
  readonly status: string;
  readonly how?: Derivation["how"];
  readonly from: readonly StoredCount[];
}

export interface StoredTerm {
  readonly count: StoredCount;
  readonly sign: number;
}

export const ROLES = ["numerator", "denominator", "referenceDeaths", "referencePopulation"] as const;
export type Role = (typeof ROLES)[number];

export type StoredLine = Readonly<Record<Role, readonly StoredTerm[]>> & { readonly group: string; readonly weight?: number };

/** A cell's working, as it was stored. */
export interface Worksheet {
  readonly formula: Formula;
  readonly per: number;
  readonly method: Readonly<Record<string, string>>;
  readonly lines: readonly StoredLine[];
  readonly rests: readonly string[];
}

export interface Workings {
  readonly of: (cellId: string) => Worksheet | undefined;
  readonly count: (key: string) => StoredCount | undefined;
  /** The key of a count by its columns in workings.csv. Those that are not given are `all`, or as in `like`. */
  readonly keyOf: (given: Readonly<Record<string, string>>, like?: StoredCount) => string;
  /** Whether this build's estimates, as far as its counts show, have both the ages and the place of another build's population. */
  readonly couldGive: (population: StoredCount) => boolean;
}

const NO_TERMS: readonly StoredTerm[] = [];

const worksheetsSchema = z.object({
  forms: z.array(
    z.object({
      formula: z.string(),
      per: z.number(),
      method: namesSchema,
      groups: z.array(z.string()),
      weights: z.array(z.number().nullable()).optional(),
    }),
  ),
  // The file's hash vouches for these many small lists.
  worksheets: z.custom<([form: number, ...columns: string[]] | null)[]>(Array.isArray),
});

function readCounts(
  shelf: Shelf,
  text: string,
  schema: Schema,
  spellings?: ReadonlyMap<string, string>,
): Map<number, StoredCount> {
  const columns = ["id", "count", "status", "derivation", "from", "subject", "age", "period", "area", "region"];
  const { header, rows, number, fail } = readSheet(shelf, WORKINGS, text, columns);
  const [id, value, status, how, from, subject, age, period, area, region] = columns.map((name) => header.indexOf(name));
  const keyColumns = countKeyColumns(schema).map((name) => header.indexOf(name));
  const counts = new Map<number, StoredCount>();
  // A count comes after those that it is derived from, unless a spreadsheet has sorted the rows.
  const order = rows.map((_, at) => ({ at, own: number(at, id!) ?? 0 })).sort((a, b) => a.own - b.own);
  for (const { at, own } of order) {
    const row = spellings ? rows[at]!.with(area!, spellings.get(rows[at]![area!]!) ?? rows[at]![area!]!) : rows[at]!;
    const parts = row[from!] === "" ? [] : row[from!]!.split(" ");
    counts.set(own, {
      key: keyColumns.map((column) => row[column] ?? ALL).join("\u001f"),
      subject: row[subject!]!,
      age: row[age!]!,
      place: `${row[period!]} ${row[area!]} ${row[region!]}`,
      value: number(at, value!),
      status: row[status!]!,
      how: (row[how!] || undefined) as StoredCount["how"],
      from: parts.map((part) => counts.get(Number(part)) ?? fail(at, `there is no count with the id ${part}`)),
    });
  }
  return counts;
}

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

/** The workings on a shelf. `figures` has the cells' ids in the order of layout.json. */
export function readWorkings(
  shelf: Shelf,
  hashes: Readonly<Record<string, string>>,
  figures: readonly string[],
  schema: Schema,
  spellings?: ReadonlyMap<string, string>,
): Workings {
  const { forms, worksheets } = readJson(shelf, WORKSHEETS, worksheetsSchema, hashes);
  const counts = readCounts(shelf, readText(shelf, WORKINGS, hashes).text, schema, spellings);
  const numbers = new Map(figures.map((id, at) => [id, at]));
  const termOf = (id: number): StoredTerm => {
    const count = counts.get(Math.abs(id));
    if (!count) throw damaged(shelf, WORKINGS, `there is no count with the id ${Math.abs(id)}`);
    return { count, sign: Math.sign(id) };
  };
  const decode = (cellId: string): Worksheet | undefined => {
    const stored = worksheets[numbers.get(cellId) ?? -1];
    if (!stored) return undefined;
    const [form, ...columns] = stored;
    const { formula, per, method, groups, weights } = forms[form]!;
    const [numerators, denominators, deaths, populations] = ROLES.map((_, at) =>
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
    const rests = columns[ROLES.length]?.split(" ").map((at) => figures[Number(at)]!) ?? [];
    return { formula: formula as Formula, per, method, lines, rests };
  };
  const supplied = [...counts.values()].filter(
    ({ subject, value, how }) => subject === "population" && value !== undefined && !how,
  );
  const [ages, places] = [new Set(supplied.map(({ age }) => age)), new Set(supplied.map(({ place }) => place))];
  let byKey: Map<string, StoredCount> | undefined;
  // One figure's worksheet is asked for several times running.
  let latest: { id: string; sheet?: Worksheet } | undefined;
  return {
    of: (id) => (latest = latest?.id === id ? latest : { id, sheet: decode(id) }).sheet,
    count: (key) => (byKey ??= new Map([...counts.values()].map((count) => [count.key, count]))).get(key),
    keyOf: (given, like) => {
      const others = like?.key.split("\u001f");
      return countKeyColumns(schema)
        .map((column, at) => given[column] ?? others?.[at] ?? ALL)
        .join("\u001f");
    },
    couldGive: ({ age, place }) => ages.has(age) && places.has(place),
  };
}

/** The signed sum of some terms, taking each count at `valueOf`. Undefined if any of them has no value. */
export function sumOf(
  terms: readonly StoredTerm[],
  valueOf: (count: StoredCount, at: number) => number | undefined = (count) => count.value,
): number | undefined {
  const sum = terms.reduce((total, { count, sign }, at) => total + sign * (valueOf(count, at) ?? NaN), 0);
  return Number.isNaN(sum) ? undefined : sum;
}
