// Whether the files have a column that a declaration needs.
import type { Inputs } from "../../input/tally.js";
import type { Measure } from "../../measures/measure.js";
import { decodeBand } from "../../model/band.js";
import { type Cube, valuesOf } from "../../model/cube.js";
import type { Dataset } from "../../model/dataset.js";
import { type Field, UNKNOWN } from "../../model/dimension.js";

export type Read = Pick<Inputs, "tallies" | "files">;

/** A column that a topic would use, and that no file of the dataset has. */
export interface UnfedColumn {
  readonly dataset: Dataset;
  readonly field: Field;
  /** The mean that is taken of it, which groups of values cannot give. */
  readonly mean?: Measure;
}

export function hasColumn({ tallies }: Read, { dataset, field, mean }: UnfedColumn): boolean {
  const has = (cube: Cube): boolean => cube.fields.includes(field) && !(mean && isGrouped(valuesOf(cube, field)));
  return tallies.some(({ kind, cubes }) => kind === dataset && cubes.some(has));
}

/** A file of single years may still group its youngest and oldest. */
function isGrouped(values: readonly string[]): boolean {
  const bands = values.flatMap((value) => (value === UNKNOWN ? [] : decodeBand(value)));
  return bands.filter(({ from, to }) => to - from > 1).length > bands.length / 2;
}
