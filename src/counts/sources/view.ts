import { remembered } from "../../base/memo.js";
import { type Band, decodeBand } from "../../model/band.js";
import type { Cube } from "../../model/cube.js";
import type { Dataset } from "../../model/dataset.js";
import { type Dimension, type Field, NON_RESIDENT, UNKNOWN } from "../../model/dimension.js";
import type { Schema } from "../../model/schema.js";
import { FETAL_WEEKS } from "../coverage/thresholds.js";
import { isGroup } from "./causes.js";
import {
  type CellSum,
  type CubeRows,
  type MarginalRow,
  MarginalTable,
  ROW_STATE,
  rowsByYear,
  type ValueMask,
} from "./marginal.js";
import type { Part } from "./part.js";

export interface ViewTraits {
  readonly dataset: Dataset;
  /** Which field says where: residence, or the place of record. Undefined if the view is about the whole jurisdiction. */
  readonly areaField: "area" | "area_recorded" | undefined;
  /** Made of records, which list every event and so have no absent rows. */
  readonly records: boolean;
  /** Made of a count file's total rows. */
  readonly totals: boolean;
  /** Its place under `sources` in report.yaml. */
  readonly listed: number | undefined;
  /** The fields in which it holds only some categories. */
  readonly selected: readonly Field[];
  /** The file does not say that it is a selection: its rows show it. `band` is the range that they cover. */
  readonly apparent?: { readonly band?: Band };
  readonly hidesRows: boolean;
  /** It is of these years only, where its files' other years are a view of their own. */
  readonly years?: readonly number[];
}

/** The marginal tables by one list of fields, made as they are needed: one for a year's areas, and one for their sum. */
export interface Marginals {
  readonly fields: readonly Field[];
  readonly tables: Map<number, MarginalTable>;
  /** Those of the longer lists that start with this one. */
  readonly longer: Map<Field, Marginals>;
}

const noMarginals = (fields: readonly Field[]): Marginals => ({ fields, tables: new Map(), longer: new Map() });

export const UNKNOWN_CODE = 0;

/** One tabulation of a kind of event: files that add up. Different views of the same events are never added. */
export class View {
  /** What it is split by, besides year and area. */
  readonly fields: readonly Field[];
  /** Those of them that another one's column gives. */
  readonly derived: ReadonlySet<Field>;
  readonly years: ReadonlySet<number>;
  /** Its causes are groups of codes, which may nest, and not single codes. */
  readonly causeGroups: boolean;
  readonly isPopulation: boolean;
  /** Some of its deaths may be of a cause whose own rows lack them. */
  readonly hasUnassigned: boolean;
  private readonly dictionaries = new Map<Field, Map<string, number>>();
  private readonly valueLists = new Map<Field, string[]>();
  private readonly bandLists = new Map<Field, Band[]>();
  private readonly withUnknowns = new Set<Field>();
  private readonly marginals = noMarginals([]);
  private readonly states = new Map<Cube, Uint8Array>();
  private readonly areaLists = new Map<number, Set<string>>();
  private readonly lacking = new Map<Field, View | undefined>();
  private readonly filesByYear = new Map<number, string[]>();

  constructor(
    readonly parts: readonly Part[],
    readonly traits: ViewTraits,
    readonly schema: Schema,
  ) {
    const found = new Map<Field, Set<string>>();
    for (const { file, cubes } of parts) {
      for (const cube of cubes) {
        cube.fields.forEach((field, i) => {
          const values = remembered(found, field, () => new Set<string>());
          for (const value of cube.values[i]!) values.add(value);
        });
      }
      for (const year of yearsOf(cubes.reduce(smaller)).filter((own) => traits.years?.includes(own) ?? true))
        this.filesByYear.set(year, [...new Set(this.filesByYear.get(year)).add(file)]);
    }
    for (const [field, values] of found) {
      if (values.delete(UNKNOWN)) this.withUnknowns.add(field);
      // Sorted, so that sums run in the same order whatever the order of the rows.
      const list = [UNKNOWN, ...[...values].sort()];
      this.valueLists.set(field, list);
      this.dictionaries.set(field, new Map(list.map((value, code) => [value, code])));
    }
    this.fields = [...found.keys()].filter((field) => field !== "year" && field !== "area" && field !== "area_recorded");
    const pairs = parts.flatMap(({ tally }) => Object.entries(tally?.derived ?? {}));
    this.derived = new Set(pairs.filter(([id, source]) => source !== id && found.has(source)).map(([id]) => id));
    this.years = new Set(this.filesByYear.keys());
    this.isPopulation = traits.dataset === "population";
    this.hasUnassigned = parts.some(({ unassigned }) => unassigned?.length);
    this.causeGroups = !traits.records && this.values("cause").some(isGroup);
  }

  dimension(field: Field): Dimension {
    return this.schema.dimension(field, this.traits.dataset);
  }

  /** A field's values. The first is always UNKNOWN, whether or not a row has it. */
  values(field: Field): readonly string[] {
    return this.valueLists.get(field) ?? [UNKNOWN];
  }

  /** Those of its files that have no column for a field, if any. */
  without(field: Field): View | undefined {
    return remembered(this.lacking, field, () => {
      const parts = this.parts.filter(({ cubes }) => !cubes.some(({ fields }) => fields.includes(field)));
      return parts.length > 0 ? new View(parts, this.traits, this.schema) : undefined;
    });
  }

  /** Whether some row has an unknown value of the field. */
  listsUnknown(field: Field): boolean {
    return this.withUnknowns.has(field);
  }

  /** The bands that its rows have in a field. */
  bands(field: Field): readonly Band[] {
    return remembered(this.bandLists, field, () => this.values(field).slice(1).map(decodeBand));
  }

  files(year: number): readonly string[] {
    return this.filesByYear.get(year) ?? [];
  }

  /** The areas that have a row in a year, UNKNOWN among them. */
  areas(year: number): ReadonlySet<string> {
    return remembered(this.areaLists, year, () => {
      const names = this.traits.areaField ? this.values(this.traits.areaField) : [];
      return new Set(names.filter((area) => this.rows(year, area, []).length > 0));
    });
  }

  /** The rows of a year and area, summed down to some fields. With no area, all its areas together. */
  rows(year: number, area: string | undefined, fields: readonly Field[]): MarginalRow[] {
    const code = this.areaCode(area);
    return code === undefined ? [] : this.table(year, area !== undefined, this.marginalsBy(fields)).rows(code);
  }

  marginalsBy(fields: readonly Field[]): Marginals {
    let found = this.marginals;
    for (const field of fields) found = remembered(found.longer, field, () => noMarginals([...found.fields, field]));
    return found;
  }

  /** Adds those of a year and area's rows that the masks let through, given one for each of the marginals' fields. */
  addTo(sum: CellSum, year: number, area: string | undefined, marginals: Marginals, masks: readonly ValueMask[]): void {
    const code = this.areaCode(area);
    if (code !== undefined) this.table(year, area !== undefined, marginals).addTo(sum, code, masks);
  }

  private areaCode(area: string | undefined): number | undefined {
    const { areaField } = this.traits;
    return area === undefined ? 0 : areaField && this.dictionaries.get(areaField)?.get(area);
  }

  private table(year: number, byArea: boolean, { fields, tables }: Marginals): MarginalTable {
    const key = byArea ? -year : year;
    return tables.get(key) ?? tables.set(key, this.newTable(year, byArea, fields)).get(key)!;
  }

  private newTable(year: number, byArea: boolean, fields: readonly Field[]): MarginalTable {
    const keyed = [byArea ? this.traits.areaField : undefined, ...fields];
    const sources = this.parts
      .filter(({ file }) => this.files(year).includes(file))
      .map((part) => this.cubeRows(part, this.cubeFor(part, fields), year, keyed));
    const sizes = keyed.map((field) => (field ? this.values(field).length : 1));
    return new MarginalTable(sources, sizes, fields.includes("cause"));
  }

  private cubeRows(part: Part, cube: Cube, year: number, fields: readonly (Field | undefined)[]): CubeRows {
    const columns = fields.map((field) => {
      const column = field ? cube.fields.indexOf(field) : -1;
      const dictionary = this.dictionaries.get(field!);
      return column < 0
        ? undefined
        : { codes: cube.codes[column]!, recode: Int32Array.from(cube.values[column]!, (value) => dictionary!.get(value)!) };
    });
    return { cube, rows: rowsByYear(cube).get(year) ?? new Uint32Array(), states: this.rowStates(part, cube), columns };
  }

  /** The smallest of a file's cubes with the fields that are asked for. One that the file lacks reads as unknown. */
  private cubeFor({ file, cubes }: Part, fields: readonly Field[]): Cube {
    const inFile = (field: Field | undefined): field is Field => cubes.some((cube) => cube.fields.includes(field!));
    const needed = [...fields, this.traits.areaField].filter(inFile);
    const able = cubes.filter((cube) => needed.every((field) => cube.fields.includes(field)));
    if (able.length === 0) throw new Error(`${file} was not tallied by ${needed.join(", ")}`);
    return able.reduce(smaller);
  }

  private rowStates(part: Part, cube: Cube): Uint8Array {
    let states = this.states.get(cube);
    if (states) return states;
    this.states.set(cube, (states = part.states?.slice() ?? new Uint8Array(cube.counts.length)));
    const { areaField, dataset, records } = this.traits;
    const { allKnown, someUnknown, inner, innerInPart, leftOut } = ROW_STATE;
    cube.fields.forEach((field, f) => {
      const byValue = cube.values[f]!.map((value) => {
        if (value === UNKNOWN) return records ? allKnown : someUnknown;
        if (field === areaField && value === NON_RESIDENT) return leftOut;
        return isEarlyLoss(dataset, field, value) ? leftOut : allKnown;
      });
      if (byValue.every((state) => state === allKnown)) return;
      const codes = cube.codes[f]!;
      for (let row = 0; row < codes.length; row++) {
        const own = byValue[codes[row]!]!;
        states[row] = states[row] === inner && own === someUnknown ? innerInPart : Math.max(states[row]!, own);
      }
    });
    return states;
  }
}

/** Whether a value puts a fetal death before the week from which they are counted. */
export function isEarlyLoss(dataset: Dataset, field: Field, value: string): boolean {
  return dataset === "fetal-deaths" && field === "gestation" && value !== UNKNOWN && decodeBand(value).to <= FETAL_WEEKS;
}

function smaller(a: Cube, b: Cube): Cube {
  return b.counts.length < a.counts.length ? b : a;
}

export function yearsOf(cube: Cube): number[] {
  return [...rowsByYear(cube).keys()];
}
