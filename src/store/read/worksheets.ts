import { z } from "zod";
import type { Formula } from "../../measures/cell.js";
import type { Schema } from "../../model/schema.js";
import { WORKINGS, WORKSHEETS } from "../format.js";
import { namesShape, readJson, readText, type StoredBuild } from "../stored-files.js";
import { type StoredCount, StoredCounts } from "./workings.js";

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
  readonly counts: StoredCounts;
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
  const counts = new StoredCounts(stored, readText(stored, WORKINGS, hashes).text, schema, spellings);
  const numbers = new Map<string, number>();
  figures.forEach((id, at) => numbers.set(id, at));
  const termOf = (id: number): StoredTerm => ({ count: counts.byId(Math.abs(id)), sign: Math.sign(id) });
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
  // One figure's worksheet is asked for several times running.
  let latest: { id: string; worksheet?: StoredWorksheet } | undefined;
  return {
    of: (id) => (latest = latest?.id === id ? latest : { id, worksheet: decode(id) }).worksheet,
    counts,
  };
}
