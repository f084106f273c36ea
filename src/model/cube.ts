import type { Field } from "./dimension.js";

/** In place of a count: the source withheld it, or left it blank. */
export const WITHHELD = -1;

/**
 * Counts by some fields, a row for each combination that occurs, once. Values are text: a year in digits; a band by
 * `encodeBand`; a cause by `formatCodes`; an area or a category in the one spelling that the whole project uses for it; or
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
  /** Each row's count, or WITHHELD. A combination that is only partly withheld has two rows, one of them WITHHELD. */
  readonly counts: Float64Array;
  /** In a count file, the line that each row first came from. */
  readonly lines?: Uint32Array;
}
