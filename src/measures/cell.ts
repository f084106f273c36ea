import { remembered } from "../base/memo.js";
import type { Count } from "../counts/count.js";
import { ALL } from "../model/dimension.js";
import type { Schema } from "../model/schema.js";
import { formatNumber } from "../stats/rounding.js";

/** A figure's name: its value in each of the schema's key columns, as in results.csv. */
export interface Key {
  readonly measure: string;
  readonly period: string;
  readonly area: string;
  readonly region: string;
  readonly sex: string;
  readonly age: string;
  readonly cause: string;
  readonly of: string;
  readonly [column: string]: string;
}

const unsplit = new WeakMap<Schema, Key>();

/** The key that is `all` throughout. A parsed object keeps its properties inline, and so do its copies, which halves their size. */
function unsplitKey(schema: Schema): Key {
  return remembered(unsplit, schema, () =>
    JSON.parse(JSON.stringify(Object.fromEntries(schema.keyColumns.map((column) => [column, ALL])))),
  );
}

/** A key in which whatever is not given is `all`. */
export function keyOf(given: Partial<Key>, schema: Schema): Key {
  const key: Record<string, string> = { ...unsplitKey(schema) };
  for (const column in given) if (column in key) key[column] = given[column] ?? ALL;
  return key as Key;
}

/**
 * The one string by which tables, charts and sentences point at a cell. It is never printed or stored. Columns that are `all`
 * are no part of it, so a figure keeps its id when the schema gains a dimension.
 */
export function cellId(given: Partial<Key>): string {
  // A key has few parts, so putting each in its place is quicker than a sort.
  const parts: string[] = [];
  for (const column in given) {
    const value = given[column];
    if (value === undefined || value === ALL) continue;
    let at = parts.length;
    for (; at > 0 && parts[at - 2]! > column; at -= 2) {
      parts[at] = parts[at - 2]!;
      parts[at + 1] = parts[at - 1]!;
    }
    parts[at] = column;
    parts[at + 1] = value;
  }
  return parts.join("\u001f");
}

/** The id of the same figure with another value in some columns. */
export function idWith(key: Key, columns: readonly string[], value: string): string {
  const other: Record<string, string> = { ...key };
  for (const column of columns) other[column] = value;
  return cellId(other);
}

/** The columns, other than the measure and the period, in which a key is not `all`. */
export function splitsIn(key: Key): string[] {
  return Object.keys(key).filter((column) => column !== "measure" && column !== "period" && key[column] !== ALL);
}

/** In rising order: the last that applies wins, and the last three have no value. */
export type Status = "ok" | "unreliable" | "incomplete" | "suppressed" | "not-available" | "not-applicable";

/**
 * `higher`, `lower`: than the jurisdiction. `rose`, `fell`: since the year before, or for an annual percent change, over
 * the trend. All four mean a significant difference. `derived`: it rests on a population worked out for ages the estimates
 * lack, by even shares. `merged`: age groups had to be merged. `estimated`: it comes from a model.
 * `nonlinear`: no one slope fits a trend's years. `rounded`: a public edition prints it to a coarser `step`.
 * `historical`: it comes from `history`, and is never in results.csv.
 */
export type Flag =
  | "unreliable"
  | "incomplete"
  | "provisional"
  | "partial"
  | "higher"
  | "lower"
  | "rose"
  | "fell"
  | "nonlinear"
  | "derived"
  | "merged"
  | "estimated"
  | "historical"
  | "rounded";

/** The arithmetic that turns a working's lines into a figure. */
export type Formula =
  | "count" // one line, no denominator; natural increase is one with a term subtracted
  | "rate"
  | "percent"
  | "ratio" // of two separate counts of one kind of event
  | "mean" // a line for each value, which is its weight
  | "adjusted" // a line for each age group, weighted by the standard population
  | "total-fertility" // a line for each age group, weighted by its width
  | "indirect" // a line for each age group, with the jurisdiction's `reference`
  | "life-expectancy" // a line for each age group from birth; `age` says which row of the life table is wanted
  | "probability-of-dying"
  | "survivors"
  | "person-years"
  | "years-lost" // a line for each age group under 75, weighted by the years that a death in it loses
  | "rank" // the first line is the cause itself, and the rest are the other rankable causes
  | "trend" // a line for each year; `rests` has the ids of the yearly rates
  | "model"; // normal births: no lines

export interface Term {
  readonly count: Count;
  readonly sign: 1 | -1;
}

/** One line of a worksheet. Its numerator and denominator are each the signed sum of their terms. */
export interface Line {
  /** An age group as `bandLabel` spells it, a cause's id, a year, or `all`. */
  readonly group: string;
  readonly numerator: readonly Term[];
  readonly denominator: readonly Term[];
  readonly weight?: number;
  readonly reference?: { readonly deaths: Count; readonly population: Count };
}

export interface Working {
  readonly formula: Formula;
  readonly per: number;
  /**
   * Only those settings that this figure, its limits or its status depend on, such as { standard: "us2000-million-11" }.
   * Where differing categories leave it without a value, those too: see category-mismatch.ts.
   */
  readonly method: Readonly<Record<string, string>>;
  readonly lines: readonly Line[];
  /** Ids of the cells that it was computed from, which are in the report too. */
  readonly rests?: readonly string[];
}

/** How far below and above an incomplete figure the true one can lie, rounded up to its decimals. Infinity if nothing limits that. */
export interface Bound {
  readonly below: number;
  readonly above: number;
  /** It is so narrow that the figure is quoted and ranked as a complete one is. */
  readonly slight: boolean;
}

export function isLimited(bound: Bound | undefined): boolean {
  return bound !== undefined && bound.below + bound.above < Infinity;
}

/** A test that gave no answer. */
interface Inconclusive {
  /** The id of the other cell. For a trend, its own. */
  readonly with: string;
  /** The field whose unknowns could explain the difference. Without it, the withheld events could decide the test. */
  readonly unknown?: string;
  /** It is this figure, and not the other, that has more of them. */
  readonly own?: boolean;
}

/** One figure of the report. */
export interface Cell {
  readonly id: string;
  readonly key: Key;
  readonly numerator?: number;
  readonly denominator?: number;
  readonly value?: number;
  readonly lower?: number;
  readonly upper?: number;
  readonly se?: number;
  readonly decimals: number;
  /** In a public edition, the figure and its limits are the nearest multiples of this: 1, 2 or 5 times a power of ten. */
  readonly step?: number;
  /** The figure as printed, without marks: `225,022`, `10.9`. Empty when it has no value. */
  readonly display: string;
  readonly status: Status;
  readonly flags: readonly Flag[];
  /** Ids of the cells that it was tested against, whatever the outcome. They are in the report too. */
  readonly comparedWith?: { readonly jurisdiction?: string; readonly yearBefore?: string };
  readonly inconclusive?: { readonly jurisdiction?: Inconclusive; readonly yearBefore?: Inconclusive };
  /** Set if it is incomplete, except on a trend. */
  readonly bound?: Bound;
  /** Absent from a public edition. */
  readonly working?: Working;
}

/** The first and last year of a figure's period. */
export function firstAndLastYear({ period }: Key): [first: number, last: number] {
  return [Number(period.slice(0, 4)), Number(period.slice(-4))];
}

const flagLists = new Map<string, readonly Flag[]>();

/** The one list with these flags. A few such lists serve every cell. */
export function sharedFlags(flags: readonly Flag[]): readonly Flag[] {
  const text = flags.length === 1 ? flags[0]! : flags.join();
  return flagLists.get(text) ?? flagLists.set(text, [...flags]).get(text)!;
}

/** A cell with these numbers. Without a `status`, which a cell that has no value must be given, its flags decide it. */
export function cellOf(
  { id, key, decimals, flags, working }: Pick<Cell, "id" | "key" | "decimals" | "flags" | "working">,
  { numerator, denominator, value, lower, upper, se }: Partial<Cell>,
  status: Status = flags.includes("incomplete") ? "incomplete" : flags.includes("unreliable") ? "unreliable" : "ok",
): Cell {
  const display = value === undefined ? "" : formatNumber(value, decimals);
  return {
    id,
    key,
    numerator,
    denominator,
    value,
    lower,
    upper,
    se,
    decimals,
    display,
    status,
    flags: sharedFlags(flags),
    working,
  };
}

/** The reverse of `cellId`. */
export function partsOfId(id: string): Record<string, string> {
  const parts = id.split("\u001f");
  return Object.fromEntries(parts.flatMap((column, at) => (at % 2 === 0 ? [[column, parts[at + 1]!]] : [])));
}
