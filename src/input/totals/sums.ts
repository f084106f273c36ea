// The test of "this figure is the sum of those", which every rule about totals uses.
import { remembered } from "../../base/memo.js";
import { range } from "../../model/counter.js";
import { type ColumnMapping, columnNamed } from "../columns/mapping.js";
import { translator } from "../decoding/column-reader.js";
import { RowFilter } from "../decoding/where.js";
import { type Inference, StageLog } from "../stage.js";
import { type CountTable, labelColumns, type LabelledTable, type TableColumn } from "../tables/table.js";
import { parseNumber } from "../values/number.js";

/** Below this, a figure may equal the sum of others by chance. */
export const LEAST_PROVING_SUM = 50;

/** A table with some of its totals found. */
export interface SortedTable extends LabelledTable {
  /** Rows to leave out, because they count again what others count. */
  readonly surplus: ReadonlySet<number>;
}

const amountsIn = new WeakMap<readonly string[], readonly number[]>();

/** What each distinct cell of a column of figures is worth, near enough to tell a total from its parts. NaN if it is withheld. */
export function amountsOf({ texts }: TableColumn): readonly number[] {
  return remembered(amountsIn, texts, () =>
    texts.map((text) => {
      const amount = parseNumber(text) ?? parseNumber(text, ",") ?? NaN;
      return /^\d{1,3}\.\d{3}$/.test(text) ? Math.round(amount * 1000) : amount;
    }),
  );
}

/** Each row's figures added up. */
export function sizesOf({ size, figures }: CountTable): Float64Array {
  const sizes = new Float64Array(size);
  for (const column of figures) {
    const amounts = amountsOf(column);
    for (let row = 0; row < size; row++) sizes[row]! += amounts[column.codes[row]!]! || 0;
  }
  return sizes;
}

/** The rows with figures that neither report.yaml nor an earlier rule leaves out. */
export function liveRows(table: CountTable & Pick<SortedTable, "surplus">): number[] {
  const { mapping } = table;
  const columns = labelColumns(table);
  const isInRows = (name: string): boolean =>
    columns.some(({ role, index }) => role === mapping.roles.named(name) || index === columnNamed(mapping.headers, name));
  const where = Object.fromEntries(Object.entries(mapping.job.source.where ?? {}).filter(([name]) => isInRows(name)));
  const job = { ...mapping.job, source: { ...mapping.job.source, where } };
  const filter = new RowFilter({ mapping: { ...mapping, job }, columns, order: "mdy", log: new StageLog() });
  const skips = columns.map((column) => column.texts.map(translator(mapping, column)).map((text) => text === "skip"));
  const isLive = (row: number): boolean => !table.headings.has(row) && !table.surplus.has(row);
  if (filter.tests.length === 0 && !skips.some((own) => own.includes(true))) return range(table.size).filter(isLive);
  const cells = new Int32Array(columns.length);
  return range(table.size).filter((row) => {
    for (let i = 0; i < cells.length; i++) if (skips[i]![(cells[i] = columns[i]!.codes[row]!)]) return false;
    return isLive(row) && filter.keeps(cells);
  });
}

export function addsUp(whole: number, sum: number, tolerance: number = 0): boolean {
  return Math.abs(whole - sum) <= tolerance;
}

/** The tolerance for a sum of so many figures. Events are exact, but estimates of a population are rounded one by one. */
export function roundingOf({ job }: ColumnMapping, figures: number, whole: number = Infinity): number {
  return job.kind === "population" ? Math.min(figures / 2, whole / 1000) : 0;
}

export function takenAsTotal(what: string, evidence: string, line?: number): Inference {
  return { about: "total", conclusion: `taken as a total: ${what}`, evidence, setting: "values", line };
}
