import { type Cube, isWithheld } from "../../model/cube.js";

export interface MarginalRow {
  /** Indexes into the view's values, one for each of the table's fields. */
  readonly codes: readonly number[];
  readonly count: number;
}

/**
 * How a row counts. `inner` is a cause whose deaths other rows of its stratum have too, so it counts only in a table by cause.
 * `innerInPart` is the same, for a row that does not stand for a whole one of the file's.
 */
export const ROW_STATE = { allKnown: 0, someUnknown: 1, inner: 2, innerInPart: 3, leftOut: 4 } as const;

/** Some rows of a cube. `recode` turns a column's codes into the view's. A column that the cube lacks reads as unknown. */
export interface CubeRows {
  readonly cube: Cube;
  readonly rows: Uint32Array;
  readonly states: Uint8Array;
  readonly columns: readonly ({ readonly codes: ArrayLike<number>; readonly recode: Int32Array } | undefined)[];
}

/** Which of a field's values a sum takes in. */
export interface ValueMask {
  /** For each value, 1 if it is wholly inside. */
  readonly inside: Int8Array;
  /** For each value, its weight in the number of events that may or may not be inside. */
  readonly ambiguous: Int8Array;
  /** The values with either, in order. */
  readonly codes: readonly number[];
}

/** The chosen cells, added up. */
export interface CellSum {
  count: number;
  /** Events that may or may not be inside. */
  ambiguous: number;
  withheld: boolean;
  /** The most events that the withheld rows can have. */
  mostWithheld: number;
  /** No row inside has a number. */
  empty: boolean;
  /** How many of the file's rows with no unknown value went into it. Fewer than possible means that some are absent. */
  filled: number;
}

/** Past this many possible cells, only those that occur get a slot. This changes speed and memory, and no result. */
const MOST_SLOTS = 1 << 21;
const [PRESENT, HAS_WITHHELD] = [1, 2];

/** One year of a view, summed down to an area and a few fields. `sizes` has the number of areas, then of each field's values. */
export class MarginalTable {
  private readonly counts: Float64Array;
  private readonly filled: Uint32Array;
  private readonly marks: Uint8Array;
  /** By slot, the most events that its withheld rows can have. */
  private readonly withheld = new Map<number, number>();
  /** The cell in each slot, in order. Undefined when a cell's key is its slot. */
  private readonly keys: Float64Array | undefined;
  private readonly slots: Map<number, number> | undefined;
  private readonly perArea: number;

  constructor(
    sources: readonly CubeRows[],
    private readonly sizes: readonly number[],
    private readonly byCause: boolean,
  ) {
    const cells = sizes.reduce((product, size) => product * size, 1);
    if (!Number.isSafeInteger(cells)) throw new Error(`A table of ${cells} possible cells is too large to index`);
    this.perArea = cells / sizes[0]!;
    const keysBySource = sources.map((source) => keysOf(source, sizes));
    if (cells > MOST_SLOTS) {
      this.keys = Float64Array.from(new Set(keysBySource.flatMap((keys) => [...keys]))).sort();
      const slots = (this.slots = new Map(Array.from(this.keys, (key, slot) => [key, slot])));
      for (const keys of keysBySource) keys.forEach((key, i) => (keys[i] = slots.get(key)!));
    }
    const length = this.keys?.length ?? cells;
    [this.counts, this.filled, this.marks] = [new Float64Array(length), new Uint32Array(length), new Uint8Array(length)];
    sources.forEach((source, i) => this.add(source, keysBySource[i]!));
  }

  private add({ cube: { counts: own }, rows, states }: CubeRows, slots: Float64Array): void {
    const { counts, filled, marks } = this;
    const { allKnown, inner, leftOut } = ROW_STATE;
    const skipped = this.byCause ? leftOut : inner;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i]!;
      const state = states[row]!;
      if (state >= skipped) continue;
      const slot = slots[i]! | 0;
      const count = own[row]!;
      if (isWithheld(count)) this.withhold(slot, -count);
      else counts[slot]! += count;
      marks[slot]! |= PRESENT;
      if (state === allKnown || state === inner) filled[slot]!++;
    }
  }

  private withhold(slot: number, most: number): void {
    this.marks[slot]! |= HAS_WITHHELD;
    this.withheld.set(slot, (this.withheld.get(slot) ?? 0) + most);
  }

  /** Adds an area's cells to `sum`, given a mask for each field. It calls itself for each further field, with the key so far. */
  addTo(sum: CellSum, key: number, masks: readonly ValueMask[], f: number = 0, inside: number = 1, reach: number = 1): void {
    if (f < masks.length) {
      const mask = masks[f]!;
      const first = key * this.sizes[f + 1]!;
      for (let i = 0; i < mask.codes.length; i++) {
        const code = mask.codes[i]!;
        const own = mask.inside[code]!;
        this.addTo(sum, first + code, masks, f + 1, inside * own, reach * (own + mask.ambiguous[code]!));
      }
      return;
    }
    const slot = this.slots ? this.slots.get(key) : key;
    if (slot === undefined || this.marks[slot] === 0) return;
    const count = this.countAt(slot);
    const withheld = this.marks[slot]! >= HAS_WITHHELD;
    // A withheld row that is partly inside counts as at least one ambiguous event.
    if (reach !== inside) sum.ambiguous += (reach - inside) * (count + (withheld && reach > inside ? 1 : 0));
    if (!inside) return;
    sum.count += count;
    sum.filled += this.filled[slot]!;
    sum.withheld ||= withheld;
    if (withheld) sum.mostWithheld += this.withheld.get(slot)!;
    sum.empty &&= withheld && count === 0;
  }

  /** Fractional populations must add up to the same digits in any order. */
  private countAt(slot: number): number {
    const sum = this.counts[slot]!;
    return Number.isInteger(sum) ? sum : Number(sum.toPrecision(13));
  }

  /** The cells of an area that the files have a row for. */
  rows(area: number): MarginalRow[] {
    const { keys, marks, perArea, sizes } = this;
    const rows: MarginalRow[] = [];
    const end = (area + 1) * perArea;
    const first = keys ? firstFrom(keys, area * perArea) : area * perArea;
    for (let slot = first; slot < marks.length && (keys ? keys[slot]! : slot) < end; slot++) {
      if (marks[slot] === 0) continue;
      const codes: number[] = [];
      for (let f = 1, span = perArea; f < sizes.length; f++)
        codes.push(Math.floor((keys ? keys[slot]! : slot) / (span /= sizes[f]!)) % sizes[f]!);
      rows.push({ codes, count: this.countAt(slot) });
    }
    return rows;
  }
}

/** The place of the first of some sorted keys that is no less than a value. */
function firstFrom(keys: Float64Array, value: number): number {
  let low = 0;
  for (let high = keys.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (keys[middle]! < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

function keysOf({ rows, columns }: CubeRows, sizes: readonly number[]): Float64Array {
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
