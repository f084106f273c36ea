import { type Cube, WITHHELD } from "../../model/cube.js";

export interface SliceRow {
  /** Indexes into the view's values, one for each of the sheet's fields. */
  readonly codes: readonly number[];
  readonly count: number;
  readonly withheld: boolean;
  /** How many of the file's rows with no unknown value went into it. Fewer than possible means that some are absent. */
  readonly filled: number;
}

/** One area's rows, by their first code, which shortens searches. */
export type Slice = readonly (readonly SliceRow[] | undefined)[];

export const ALL_KNOWN = 0;
export const SOME_UNKNOWN = 1;
export const LEFT_OUT = 2;

/** Some rows of a cube. Each column gives a row's code, and what that code is in the view; one that is missing reads as 0. */
export interface Feed {
  readonly cube: Cube;
  readonly rows: Uint32Array;
  readonly states: Uint8Array;
  readonly columns: readonly ({ readonly codes: ArrayLike<number>; readonly recode: Int32Array } | undefined)[];
}

/** Which of a field's values a sum takes in. */
export interface Choice {
  /** For each value, 1 if it is wholly inside. */
  readonly inside: Int8Array;
  /** For each value, its weight in the number of events that may or may not be inside. */
  readonly astride: Int8Array;
  /** The values with either, in order. */
  readonly codes: readonly number[];
}

/** The chosen cells, added up. */
export interface Total {
  count: number;
  /** Events that may or may not be inside. */
  astride: number;
  withheld: boolean;
  /** No row inside has a number. */
  empty: boolean;
  /** As in a SliceRow. */
  filled: number;
}

/** Past this many possible cells, slots are handed out as cells are met, and not laid out in advance. */
const MOST_SLOTS = 1 << 21;
const [PRESENT, HAS_WITHHELD] = [1, 2];

/** One year of a view, summed down to an area and a few fields. `sizes` has the number of areas, then of each field's values. */
export class Sheet {
  private readonly counts: Float64Array;
  private readonly filled: Uint32Array;
  private readonly marks: Uint8Array;
  /** The cell in each slot, in order. Undefined when a cell's key is its slot. */
  private readonly keys: Float64Array | undefined;
  private readonly slots: Map<number, number> | undefined;
  private readonly perArea: number;
  private readonly slices = new Map<number, Slice | undefined>();

  constructor(
    feeds: readonly Feed[],
    private readonly sizes: readonly number[],
  ) {
    const cells = sizes.reduce((product, size) => product * size, 1);
    this.perArea = cells / sizes[0]!;
    const keysByFeed = feeds.map((feed) => keysOf(feed, sizes));
    if (cells > MOST_SLOTS) {
      this.keys = Float64Array.from(new Set(keysByFeed.flatMap((keys) => [...keys]))).sort();
      const slots = (this.slots = new Map(Array.from(this.keys, (key, slot) => [key, slot])));
      for (const keys of keysByFeed) keys.forEach((key, i) => (keys[i] = slots.get(key)!));
    }
    const length = this.keys?.length ?? cells;
    [this.counts, this.filled, this.marks] = [new Float64Array(length), new Uint32Array(length), new Uint8Array(length)];
    feeds.forEach((feed, i) => this.add(feed, keysByFeed[i]!));
  }

  private add({ cube, rows, states }: Feed, slots: Float64Array): void {
    const { counts, filled, marks } = this;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i]!;
      const slot = slots[i]! | 0;
      if (states[row] === LEFT_OUT) continue;
      const count = cube.counts[row]!;
      marks[slot]! |= count === WITHHELD ? PRESENT | HAS_WITHHELD : PRESENT;
      if (count > 0) counts[slot]! += count;
      if (states[row] === ALL_KNOWN) filled[slot]!++;
    }
  }

  /** Adds an area's cells to `total`, given a choice for each field. It calls itself for each further field, with the key so far. */
  addTo(total: Total, key: number, choices: readonly Choice[], f: number = 0, inside: number = 1, reach: number = 1): void {
    if (f < choices.length) {
      const choice = choices[f]!;
      const first = key * this.sizes[f + 1]!;
      for (let i = 0; i < choice.codes.length; i++) {
        const code = choice.codes[i]!;
        const own = choice.inside[code]!;
        this.addTo(total, first + code, choices, f + 1, inside * own, reach * (own + choice.astride[code]!));
      }
      return;
    }
    const slot = this.slots ? this.slots.get(key) : key;
    if (slot === undefined || this.marks[slot] === 0) return;
    const count = this.countAt(slot);
    const withheld = this.marks[slot]! >= HAS_WITHHELD;
    // A withheld row holds at least something that cannot be placed.
    if (reach !== inside) total.astride += (reach - inside) * (count + (withheld && reach > inside ? 1 : 0));
    if (!inside) return;
    total.count += count;
    total.filled += this.filled[slot]!;
    total.withheld ||= withheld;
    total.empty &&= withheld && count === 0;
  }

  /** Fractional populations must add up to the same digits in any order. */
  private countAt(slot: number): number {
    const sum = this.counts[slot]!;
    return Number.isInteger(sum) ? sum : Number(sum.toPrecision(13));
  }

  /** Undefined where the area has no row. */
  slice(area: number): Slice | undefined {
    if (!this.slices.has(area)) this.slices.set(area, this.cut(area));
    return this.slices.get(area);
  }

  private cut(area: number): Slice | undefined {
    const { keys, marks, perArea, sizes } = this;
    const slice: SliceRow[][] = [];
    const end = (area + 1) * perArea;
    const first = keys ? keys.findIndex((key) => key >= area * perArea) : area * perArea;
    for (let slot = first; slot >= 0 && slot < marks.length && (keys ? keys[slot]! : slot) < end; slot++) {
      if (marks[slot] === 0) continue;
      const codes: number[] = [];
      for (let f = 1, span = perArea; f < sizes.length; f++)
        codes.push(Math.floor((keys ? keys[slot]! : slot) / (span /= sizes[f]!)) % sizes[f]!);
      const count = this.countAt(slot);
      (slice[codes[0] ?? 0] ??= []).push({ codes, count, withheld: marks[slot]! >= HAS_WITHHELD, filled: this.filled[slot]! });
    }
    return slice.length > 0 ? slice : undefined;
  }
}

function keysOf({ rows, columns }: Feed, sizes: readonly number[]): Float64Array {
  const keys = new Float64Array(rows.length);
  for (let f = columns.length - 1, step = 1; f >= 0; step *= sizes[f--]!) {
    const column = columns[f];
    if (column) addColumn(keys, rows, column.codes, column.recode, step);
  }
  return keys;
}

function addColumn(keys: Float64Array, rows: Uint32Array, codes: ArrayLike<number>, recode: Int32Array, step: number): void {
  for (let i = 0; i < rows.length; i++) keys[i]! += step * recode[codes[rows[i]!]!]!;
}

const yearIndexes = new WeakMap<Cube, Map<number, Uint32Array>>();

/** The rows of each year that a cube has. */
export function rowsByYear(cube: Cube): ReadonlyMap<number, Uint32Array> {
  let index = yearIndexes.get(cube);
  if (index) return index;
  const column = cube.fields.indexOf("year");
  const [years, codes] = [cube.values[column]!, cube.codes[column]!];
  const rows = years.length === 1 ? [firstRows(codes.length)] : rowsByCode(codes, years.length);
  index = new Map(years.map((year, code) => [Number(year), rows[code]!] as const).filter(([year, list]) => year && list.length));
  yearIndexes.set(cube, index);
  return index;
}

let everyRow = new Uint32Array();

/** Most files are of one year, and their cubes can all share one list of rows. */
function firstRows(length: number): Uint32Array {
  if (everyRow.length < length) {
    everyRow = new Uint32Array(2 * length);
    for (let row = 0; row < everyRow.length; row++) everyRow[row] = row;
  }
  return everyRow.subarray(0, length);
}

function rowsByCode(codes: ArrayLike<number>, size: number): Uint32Array[] {
  const sizes = new Uint32Array(size);
  for (let row = 0; row < codes.length; row++) sizes[codes[row]!]!++;
  const rows = Array.from(sizes, (length) => new Uint32Array(length));
  for (let row = codes.length - 1; row >= 0; row--) rows[codes[row]!]![--sizes[codes[row]!]!] = row;
  return rows;
}
