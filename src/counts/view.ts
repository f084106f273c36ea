import { decodeBand } from "../base/band.js";
import { type Field, NON_RESIDENT, UNKNOWN } from "../base/fields.js";
import { type Cube, WITHHELD } from "../read/tally.js";
import { listsGroups } from "./causes.js";

/** A file's share of a view. */
export interface Part {
  readonly file: string;
  readonly cubes: readonly Cube[];
}

export interface ViewTraits {
  /** Which field says where: residence, or the place of record. Undefined if the view is about the whole jurisdiction. */
  readonly areaField: "area" | "area_recorded" | undefined;
  /** Made of records, which list every event and so have no absent rows. */
  readonly records: boolean;
  /** Made of a count file's total rows. */
  readonly totals: boolean;
  readonly listed: number | undefined;
  readonly selected: readonly Field[];
  readonly hidesRows: boolean;
  /** Fetal deaths under 20 weeks are left out. */
  readonly fromWeek20: boolean;
}

export interface SliceRow {
  /** Indexes into the view's values, one for each of the slice's fields. */
  readonly codes: readonly number[];
  count: number;
  withheld: boolean;
  /** How many of the file's rows with no unknown value went into it. Fewer than possible means that some are absent. */
  filled: number;
}

/** One year and area of a view, summed down to a few fields. Rows are grouped by their first code, to shorten searches. */
export type Slice = Map<number, SliceRow[]>;

const WHOLE = 0;
export const UNKNOWN_CODE = 0;
/** Shorter gestations are not fetal deaths for any rate. */
export const FETAL_WEEKS = 20;

/** One tabulation of a kind of event: files that add up. Different views of the same events are never added. */
export class View {
  /** What it is split by, besides year and area. */
  readonly fields: readonly Field[];
  readonly years: ReadonlySet<number>;
  /** Its causes are groups of codes, which may nest, and not single codes. */
  readonly causeGroups: boolean;
  private readonly dictionaries = new Map<Field, Map<string, number>>();
  private readonly valueLists = new Map<Field, string[]>();
  private readonly sheets = new Map<string, Map<number, Slice>>();
  private readonly filesByYear = new Map<number, string[]>();

  constructor(
    readonly parts: readonly Part[],
    readonly traits: ViewTraits,
  ) {
    const found = new Map<Field, Set<string>>();
    for (const { file, cubes } of parts) {
      for (const cube of cubes) {
        cube.fields.forEach((field, i) => found.set(field, new Set([...(found.get(field) ?? []), ...cube.values[i]!])));
      }
      for (const year of yearsOf(cubes[0]!)) this.filesByYear.set(year, [...(this.filesByYear.get(year) ?? []), file]);
    }
    for (const [field, values] of found) {
      values.delete(UNKNOWN);
      // Sorted, so that sums run in the same order whatever the order of the rows.
      const list = [UNKNOWN, ...[...values].sort()];
      this.valueLists.set(field, list);
      this.dictionaries.set(field, new Map(list.map((value, code) => [value, code])));
    }
    this.fields = [...found.keys()].filter((field) => field !== "year" && field !== "area" && field !== "area_recorded");
    this.years = new Set(this.filesByYear.keys());
    this.causeGroups = !traits.records && listsGroups(this.values("cause").slice(1));
  }

  /** A field's values. The first is always UNKNOWN, whether or not a row has it. */
  values(field: Field): readonly string[] {
    return this.valueLists.get(field) ?? [UNKNOWN];
  }

  files(year: number): readonly string[] {
    return this.filesByYear.get(year) ?? [];
  }

  /** The areas that have a row in a year, UNKNOWN among them. */
  areas(year: number): string[] {
    const { areaField } = this.traits;
    if (!areaField) return [];
    return [...this.sheet(year, this.causeGroups ? ["cause"] : [], true).keys()].map((code) => this.values(areaField)[code]!);
  }

  /** Undefined where the view has no row. With no area, all its areas together. */
  slice(year: number, area: string | undefined, fields: readonly Field[]): Slice | undefined {
    if (area === undefined) return this.sheet(year, fields, false).get(WHOLE);
    const code = this.traits.areaField && this.dictionaries.get(this.traits.areaField)?.get(area);
    return code === undefined ? undefined : this.sheet(year, fields, true).get(code);
  }

  private sheet(year: number, fields: readonly Field[], byArea: boolean): Map<number, Slice> {
    const key = `${year} ${byArea} ${fields.join()}`;
    let sheet = this.sheets.get(key);
    if (!sheet) this.sheets.set(key, (sheet = this.project(year, fields, byArea)));
    return sheet;
  }

  private project(year: number, fields: readonly Field[], byArea: boolean): Map<number, Slice> {
    const keyed = byArea ? [this.traits.areaField!, ...fields] : fields;
    const sizes = keyed.map((field) => this.values(field).length);
    const sums = new Map<number, SliceRow>();
    for (const part of this.parts) {
      const cube = this.cubeFor(part, fields);
      const rows = rowsOfYear(cube, year);
      if (rows.length === 0) continue;
      const keys = new Float64Array(rows.length);
      keyed.forEach((field, f) => {
        const column = cube.fields.indexOf(field);
        const codes = cube.codes[column];
        const recode = cube.values[column]?.map((value) => this.dictionaries.get(field)!.get(value)!) ?? [];
        const size = sizes[f]!;
        for (let i = 0; i < rows.length; i++) keys[i] = keys[i]! * size + (codes ? recode[codes[rows[i]!]!]! : UNKNOWN_CODE);
      });
      const states = this.rowStates(cube);
      for (let i = 0; i < rows.length; i++) {
        const state = states[rows[i]!]!;
        if (state === LEFT_OUT) continue;
        let sum = sums.get(keys[i]!);
        if (!sum) sums.set(keys[i]!, (sum = { codes: unpack(keys[i]!, sizes), count: 0, withheld: false, filled: 0 }));
        const count = cube.counts[rows[i]!]!;
        if (count === WITHHELD) sum.withheld = true;
        else sum.count += count;
        if (state === ALL_KNOWN) sum.filled++;
      }
    }
    const sheet = new Map<number, Slice>();
    for (const key of Float64Array.from(sums.keys()).sort()) {
      const row = sums.get(key)!;
      // Fractional populations must add up to the same digits in any order.
      if (!Number.isInteger(row.count)) row.count = Number(row.count.toPrecision(13));
      const area = byArea ? (row.codes as number[]).shift()! : WHOLE;
      const slice = sheet.get(area) ?? sheet.set(area, new Map()).get(area)!;
      const lead = row.codes[0] ?? 0;
      (slice.get(lead) ?? slice.set(lead, []).get(lead)!).push(row);
    }
    return sheet;
  }

  /** The smallest of a file's cubes with the fields that are asked for. One that the file lacks reads as unknown. */
  private cubeFor({ file, cubes }: Part, fields: readonly Field[]): Cube {
    const needed = [...fields, this.traits.areaField].filter(
      (field) => field && cubes.some((cube) => cube.fields.includes(field)),
    );
    const able = cubes.filter((cube) => needed.every((field) => cube.fields.includes(field!)));
    if (able.length === 0) throw new Error(`${file} was not tallied by ${needed.join(", ")}`);
    return able.reduce((a, b) => (b.counts.length < a.counts.length ? b : a));
  }

  private readonly states = new Map<Cube, Uint8Array>();

  private rowStates(cube: Cube): Uint8Array {
    let states = this.states.get(cube);
    if (states) return states;
    this.states.set(cube, (states = new Uint8Array(cube.counts.length)));
    const { areaField, fromWeek20, records } = this.traits;
    cube.fields.forEach((field, f) => {
      const byValue = cube.values[f]!.map((value) => {
        if (value === UNKNOWN) return records ? ALL_KNOWN : SOME_UNKNOWN;
        if (field === areaField && value === NON_RESIDENT) return LEFT_OUT;
        return field === "gestation" && fromWeek20 && decodeBand(value).to <= FETAL_WEEKS ? LEFT_OUT : ALL_KNOWN;
      });
      if (byValue.every((state) => state === ALL_KNOWN)) return;
      const codes = cube.codes[f]!;
      for (let row = 0; row < codes.length; row++) states[row] = Math.max(states[row]!, byValue[codes[row]!]!);
    });
    return states;
  }
}

const [ALL_KNOWN, SOME_UNKNOWN, LEFT_OUT] = [0, 1, 2];

function unpack(key: number, sizes: readonly number[]): number[] {
  const codes = sizes.map(() => 0);
  for (let f = sizes.length - 1, rest = key; f >= 0; f--) {
    codes[f] = rest % sizes[f]!;
    rest = Math.floor(rest / sizes[f]!);
  }
  return codes;
}

const yearIndexes = new WeakMap<Cube, Map<number, number[]>>();

function yearIndex(cube: Cube): Map<number, number[]> {
  let index = yearIndexes.get(cube);
  if (!index) {
    const column = cube.fields.indexOf("year");
    const rows = cube.values[column]!.map((): number[] => []);
    cube.codes[column]!.forEach((code, row) => rows[code]!.push(row));
    index = new Map(
      cube.values[column]!.map((year, code) => [Number(year), rows[code]!] as const).filter(
        ([year, list]) => year && list.length,
      ),
    );
    yearIndexes.set(cube, index);
  }
  return index;
}

function rowsOfYear(cube: Cube, year: number): readonly number[] {
  return cube.values[cube.fields.indexOf("year")]!.includes(String(year)) ? (yearIndex(cube).get(year) ?? []) : [];
}

export function yearsOf(cube: Cube): number[] {
  return [...yearIndex(cube).keys()];
}
