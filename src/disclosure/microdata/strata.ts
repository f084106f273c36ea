// With many dimensions nearly every event is a stratum of its own, and millions of objects would pass Node's limit on memory.
import { Counter, range } from "../../model/counter.js";

/** One event: for each variable, the number of its value. */
export type Values = readonly number[];

/** Real events that no count tells apart. `values` are those of one of them. */
export interface Stratum {
  readonly values: Values;
  readonly count: number;
}

type Column = Uint8Array | Uint16Array | Uint32Array;

/** Strata in columns of the narrowest numbers that will do. */
export interface Strata {
  /** By variable, each stratum's value. */
  readonly columns: readonly Column[];
  readonly counts: Float64Array;
}

function columnFor(values: number, length: number): Column {
  return new (values <= 2 ** 8 ? Uint8Array : values <= 2 ** 16 ? Uint16Array : Uint32Array)(length);
}

/** `sizes` says how many values each variable has. */
export function packed(strata: readonly Stratum[], sizes: readonly number[]): Strata {
  const columns = sizes.map((size) => columnFor(size, strata.length));
  strata.forEach(({ values }, at) => values.forEach((value, variable) => (columns[variable]![at] = value)));
  return { columns, counts: Float64Array.from(strata, ({ count }) => count) };
}

/** One list after another. */
export function joinedStrata(lists: readonly Strata[], sizes: readonly number[]): Strata {
  const length = lists.reduce((sum, { counts }) => sum + counts.length, 0);
  const all = { columns: sizes.map((size) => columnFor(size, length)), counts: new Float64Array(length) };
  let start = 0;
  for (const { columns, counts } of lists) {
    columns.forEach((column, variable) => all.columns[variable]!.set(column, start));
    all.counts.set(counts, start);
    start += counts.length;
  }
  return all;
}

/** A stratum, with its place among a dataset's. */
export interface NumberedStratum extends Stratum {
  readonly id: number;
}

export function stratumAt({ columns, counts }: Strata, id: number): NumberedStratum {
  const values: number[] = [];
  for (const column of columns) values.push(column[id]!);
  return { id, values, count: counts[id]! };
}

/** The values that some variables have together, each combination once, in the order in which they are met. */
export function combinationsIn({ columns, counts }: Strata, variables: readonly number[]): number[][] {
  const [counter, key] = [new Counter(variables.length), new Int32Array(variables.length)];
  for (let at = 0; at < counts.length; at++) {
    variables.forEach((variable, nth) => (key[nth] = columns[variable]![at]!));
    counter.add(key, 1, 0);
  }
  return range(counter.size).map((group) => variables.map((_, nth) => counter.code(group, nth)));
}
