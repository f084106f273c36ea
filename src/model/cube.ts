import { Dictionary, range } from "./counter.js";
import type { Field } from "./dimension.js";
import { codesAt, withExtent, groupRows, type Groups, sumsOf } from "./group-rows.js";

/** A count that its source withheld is stored as minus the most that it can be, so that such rows add up too. This one has no limit. */
export const WITHHELD = -Infinity;
/** Sources that withhold small counts, as CDC WONDER does, withhold those of 9 events or fewer. */
export const LARGEST_HIDDEN = 9;

export function isWithheld(count: number): boolean {
  return count < 0;
}

/**
 * Counts by some fields, a row for each combination that occurs, once. Values are text: a year in digits; a band by
 * `encodeBand`; a cause by `formatCodes`, OTHER_CAUSES or DELAYED_CAUSE; an area or a category in the one spelling that the whole project uses for it; or
 * UNKNOWN. An area may be NON_RESIDENT.
 * There are no totals among the rows, and a count file's bands never overlap within a year and area. Causes may nest.
 */
export interface Cube {
  /** Always holds `year`. Without `area`, the cube is about the whole jurisdiction. */
  readonly fields: readonly Field[];
  /** For each field, its distinct values. */
  readonly values: readonly (readonly string[])[];
  /** For each field, each row's index into `values`. */
  readonly codes: readonly (Uint16Array | Uint32Array)[];
  /** Each row's count. A combination that is only partly withheld has two rows, one of them withheld. */
  readonly counts: Float64Array;
  /** In a count file, the line that each row first came from. */
  readonly lines?: Uint32Array;
}

/** Rows that have yet to be added up, with a column of codes for each field. */
interface LooseRows {
  readonly fields: readonly Field[];
  readonly values: readonly (readonly string[])[];
  readonly codes: readonly Int32Array[];
  readonly counts: Float64Array;
  readonly lines?: ArrayLike<number>;
}

/** Adds up the rows that are alike. Withheld rows are kept apart from the others, and so are rows that differ in `apart`. */
export function toCube({ fields, values, codes, counts, lines }: LooseRows, apart?: Int32Array): Groups & { cube: Cube } {
  const grouped = groupRows([...codes, withheldAmong(counts), ...(apart ? [apart] : [])].map(withExtent), counts.length);
  const columns = codes.map((column) => codesAt(column, grouped.firsts));
  const cube = cubeOf(fields, values, columns, sumsOf(grouped, counts));
  return { ...grouped, cube: lines ? { ...cube, lines: new Uint32Array(codesAt(lines, grouped.firsts)) } : cube };
}

function withheldAmong(counts: Float64Array): Int32Array {
  const withheld = new Int32Array(counts.length);
  for (let row = 0; row < counts.length; row++) withheld[row] = isWithheld(counts[row]!) ? 1 : 0;
  return withheld;
}

/** Rows that are all different, as a cube with only the values that occur, in the order first met. It overwrites `columns`. */
export function cubeOf(
  fields: readonly Field[],
  texts: Cube["values"],
  columns: readonly Int32Array[],
  counts: Float64Array,
): Cube {
  const values = columns.map((column, field) => {
    const met = renumber(column, new Int32Array(texts[field]!.length).fill(-1));
    return met.map((code) => texts[field]![code]!);
  });
  const codes = columns.map((column, field) => new (values[field]!.length > 0xffff ? Uint32Array : Uint16Array)(column));
  return { fields, values, codes, counts };
}

/** Numbers a column's codes as they are met, and gives the old code of each. */
function renumber(column: Int32Array, numbers: Int32Array): number[] {
  const met: number[] = [];
  for (let row = 0; row < column.length; row++) {
    const code = column[row]!;
    if (numbers[code]! < 0) numbers[code] = met.push(code) - 1;
    column[row] = numbers[code]!;
  }
  return met;
}

/** Some of a cube's rows on some of its fields, with the rows that then fall together added up. */
export function regroup(cube: Cube, fields: readonly Field[], rows: Iterable<number>): Cube {
  const kept = new Int32Array(rows);
  const dictionaries = fields.map(() => new Dictionary());
  const codes = fields.map((field, i) => {
    const recoded = Int32Array.from(valuesOf(cube, field), (value) => dictionaries[i]!.codeOf(value));
    return codesAt(recoded, codesAt(cube.codes[cube.fields.indexOf(field)]!, kept));
  });
  const counts = new Float64Array(kept.length);
  for (let row = 0; row < kept.length; row++) counts[row] = cube.counts[kept[row]!]!;
  const lines = cube.lines && codesAt(cube.lines, kept);
  return toCube({ fields, values: dictionaries.map(({ texts }) => texts), codes, counts, lines }).cube;
}

/** The cube with a field's values renamed. Rows whose value becomes undefined are dropped. */
export function renameValues(cube: Cube, field: Field, rename: (value: string) => string | undefined): Cube {
  const place = cube.fields.indexOf(field);
  if (place < 0) return cube;
  const names = cube.values[place]!.map(rename);
  const texts = names.map((name) => name ?? "");
  const result = { ...cube, values: cube.values.with(place, texts) };
  if (!names.includes(undefined) && new Set(names).size === names.length) return result;
  const codes = cube.codes[place]!;
  const kept = range(codes.length).filter((row) => names[codes[row]!] !== undefined);
  return regroup(result, cube.fields, kept);
}

/** The cube with more rows at its end, each like one of its own but for one field's value and the count. */
export function withRows(cube: Cube, field: Field, rows: readonly { like: number; value: string; count: number }[]): Cube {
  if (rows.length === 0) return cube;
  const place = cube.fields.indexOf(field);
  const dictionary = new Dictionary(cube.values[place]!);
  const codes = cube.codes.map((own, f) =>
    Uint32Array.from([...own, ...rows.map(({ like, value }) => (f === place ? dictionary.codeOf(value) : own[like]!))]),
  );
  const counts = Float64Array.from([...cube.counts, ...rows.map(({ count }) => count)]);
  return { fields: cube.fields, values: cube.values.with(place, dictionary.texts), codes, counts };
}

/** The rows of cubes with the same fields, one cube after another. A combination that two have is there twice. */
export function stacked(cubes: readonly Cube[]): Cube {
  if (cubes.length === 1) return cubes[0]!;
  const { fields } = cubes[0]!;
  const dictionaries = fields.map(() => new Dictionary());
  const codes = fields.map((field, f) =>
    Uint32Array.from(
      cubes.flatMap((cube) => {
        const recode = valuesOf(cube, field).map((value) => dictionaries[f]!.codeOf(value));
        return Array.from(cube.codes[cube.fields.indexOf(field)]!, (code) => recode[code]!);
      }),
    ),
  );
  const counts = Float64Array.from(cubes.flatMap((cube) => [...cube.counts]));
  return { fields, values: dictionaries.map(({ texts }) => texts), codes, counts };
}

/** The cube summed over one field. */
export function withoutField(cube: Cube, field: Field): Cube {
  const others = cube.fields.filter((other) => other !== field);
  return cube.fields.includes(field) ? regroup(cube, others, range(cube.counts.length)) : cube;
}

export function valuesOf(cube: Cube, field: Field): readonly string[] {
  return cube.values[cube.fields.indexOf(field)] ?? [];
}

/** The known counts, by one field's values. */
export function sumsBy(cube: Cube, field: Field): Map<string, number> {
  const place = cube.fields.indexOf(field);
  const sums = new Float64Array(valuesOf(cube, field).length);
  const codes = cube.codes[place];
  const { counts } = cube;
  for (let row = 0; codes && row < codes.length; row++) sums[codes[row]!]! += Math.max(0, counts[row]!);
  return new Map(valuesOf(cube, field).map((value, code) => [value, sums[code]!]));
}
