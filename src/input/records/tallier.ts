import type { Dictionary } from "../../model/counter.js";
import { type Cube, cubeOf } from "../../model/cube.js";
import type { Field } from "../../model/dimension.js";
import { codesAt, type Column, columnOf, groupRows, sumsOf } from "../../model/group-rows.js";

/** Records are held until there are about this many. The odd size keeps the columns out of each other's way in the processor's cache. */
const [FIRST_BATCH, BATCH] = [1040, 1040 * 256];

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
  private batch: Int32Array;
  private room: number = FIRST_BATCH;
  private length: number = 0;
  /** For each grouping, the counts of the batches so far. */
  private readonly parts: Counted[][];

  /** `values` has a dictionary for each of the file's `fields`. */
  constructor(
    private readonly groupings: readonly (readonly Field[])[],
    private readonly fields: readonly Field[],
    private readonly values: readonly Dictionary[],
  ) {
    this.batch = new Int32Array(this.room * fields.length);
    this.parts = groupings.map(() => []);
  }

  add(codes: Int32Array): void {
    if (this.length === this.room) this.makeRoom();
    const { batch, room } = this;
    for (let field = 0, at = this.length++; at < batch.length; field++, at += room) batch[at] = codes[field]!;
  }

  /** A cube for each grouping. Call it once. */
  finish(): Cube[] {
    this.countBatch();
    return this.groupings.map((fields, i) => {
      const texts = fields.map((field) => this.values[this.fields.indexOf(field)]!.texts);
      const { columns, counts } = joined(this.parts[i]!);
      return cubeOf(fields, texts, columns, counts);
    });
  }

  private column(field: Field): Int32Array {
    const start = this.fields.indexOf(field) * this.room;
    return this.batch.subarray(start, start + this.length);
  }

  private makeRoom(): void {
    if (this.room === BATCH) return this.countBatch();
    const columns = this.fields.map((field) => this.column(field));
    this.batch = new Int32Array((this.room *= 16) * columns.length);
    columns.forEach((column, i) => this.batch.set(column, i * this.room));
  }

  private countBatch(): void {
    const columns = new Map(this.fields.map((field) => [field, columnOf(this.column(field))]));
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
  return counted(columns.map(columnOf), counts);
}
