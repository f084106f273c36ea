import type { Dictionary } from "../../model/counter.js";
import { type Cube, cubeOf } from "../../model/cube.js";
import type { Field } from "../../model/dimension.js";
import { codesAt, type Column, withExtent, groupRows, sumsOf } from "../../model/group-rows.js";

/** Records are held until there are about this many. The odd size keeps the columns out of each other's way in the processor's cache. */
const BATCH = (1 << 18) + 16;

/** The last file's batch, for the next. Fresh memory for each file is slow to get. */
let spare: Int32Array | undefined;

/** Counts by a grouping, with a column of codes for each of its fields. */
interface Counted {
  readonly columns: readonly Int32Array[];
  readonly counts: Float64Array;
}

/**
 * Counts records by several groupings, a batch at a time. A cube's rows are in the order in which they are first met, so one that
 * is regrouped from a wider cube is the same as one that is counted from the file.
 */
export class Tallier {
  /** A column for each field, one after another. */
  private readonly batch: Int32Array;
  private length: number = 0;
  /** For each grouping, the counts of the batches so far. */
  private readonly parts: Counted[][];

  /** `values` has a dictionary for each of the file's `fields`. */
  constructor(
    private readonly groupings: readonly (readonly Field[])[],
    private readonly fields: readonly Field[],
    private readonly values: readonly Dictionary[],
  ) {
    const size = BATCH * fields.length;
    [this.batch, spare] = [spare && spare.length >= size ? spare : new Int32Array(size), undefined];
    this.parts = groupings.map(() => []);
  }

  add(codes: Int32Array): void {
    if (this.length === BATCH) this.countBatch();
    const { batch } = this;
    for (let field = 0, at = this.length++; field < codes.length; field++, at += BATCH) batch[at] = codes[field]!;
  }

  /** A cube for each grouping. Call it once. */
  finish(): Cube[] {
    this.countBatch();
    spare = this.batch;
    return this.groupings.map((fields, i) => {
      const texts = fields.map((field) => this.values[this.fields.indexOf(field)]!.texts);
      const { columns, counts } = joined(this.parts[i]!.splice(0));
      return cubeOf(fields, texts, columns, counts);
    });
  }

  private countBatch(): void {
    const columns = new Map(
      this.fields.map((field, i) => [field, withExtent(this.batch.subarray(i * BATCH, i * BATCH + this.length))]),
    );
    this.groupings.forEach((fields, i) => {
      const parts = this.parts[i]!;
      parts.push(counted(fields.map((field) => columns.get(field)!)));
      // Where nearly every record is a row of its own, joining after each batch would take quadratic time.
      if (sizeOf(parts) >= 2 * parts[0]!.counts.length) this.parts[i] = [joined(parts)];
    });
    this.length = 0;
  }
}

function counted(columns: readonly Column[], amounts?: Float64Array): Counted {
  const grouped = groupRows(columns, columns[0]!.codes.length);
  return { columns: columns.map(({ codes }) => codesAt(codes, grouped.firsts)), counts: sumsOf(grouped, amounts) };
}

function sizeOf(parts: readonly Counted[]): number {
  return parts.reduce((sum, { counts }) => sum + counts.length, 0);
}

function joined(parts: readonly Counted[]): Counted {
  if (parts.length === 1) return parts[0]!;
  const counts = new Float64Array(sizeOf(parts));
  const columns = parts[0]!.columns.map(() => new Int32Array(counts.length));
  let at = 0;
  for (const part of parts) {
    columns.forEach((column, i) => column.set(part.columns[i]!, at));
    counts.set(part.counts, at);
    at += part.counts.length;
  }
  return counted(columns.map(withExtent), counts);
}
