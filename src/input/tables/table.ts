import { remembered } from "../../base/memo.js";
import { codesAt, withExtent, groupRows } from "../../model/group-rows.js";
import type { ColumnMapping } from "../columns/mapping.js";
import type { CodedColumn } from "../decoding/column-reader.js";
import type { RowLedger } from "../ledger.js";

export interface TableColumn extends CodedColumn {
  /** -1 for labels that come from the headings between rows. */
  readonly index: number;
  /** Each row's index into `texts`. */
  readonly codes: Readonly<Int32Array>;
}

/** A run of rows, and the lines of text just above it. */
export interface RowBlock {
  readonly start: number;
  readonly captions: readonly string[];
  /** Whether the header comes again above it. */
  readonly headed: boolean;
}

/** A count file's rows, held whole: what a row means can depend on the rows around it and on the notes below. */
export interface CountTable {
  readonly mapping: ColumnMapping;
  /** The rows that were read, and those left out so far. */
  readonly ledger: Omit<RowLedger, "counted">;
  readonly size: number;
  readonly lines: Readonly<Int32Array>;
  /** Rows that hold only a label for the rows below. */
  readonly headings: ReadonlySet<number>;
  readonly labels: readonly TableColumn[];
  /** Columns that are not tallied, but may still split the rows or mark some as totals. */
  readonly others: readonly TableColumn[];
  readonly figures: readonly TableColumn[];
  readonly notes: readonly string[];
  readonly blocks: readonly RowBlock[];
  /** The lines of text below the last row. */
  readonly footer: readonly string[];
}

/** A table whose rows each have all their labels. */
export interface LabelledTable extends CountTable {
  /** For each row, the place `inFileOrder` of the first column that called it a total before any was filled down, or Infinity. */
  readonly totalAt: Float32Array;
  /** The indexes of the columns that have blanks in ordinary rows too, so that a blank there is no sign of a total. */
  readonly unknownWhenBlank: ReadonlySet<number>;
}

export function cellText(column: TableColumn, row: number): string {
  return column.texts[column.codes[row]!]!;
}

/** For each of `rows`, the first of them that has the same cells in these columns. */
export function firstAlike(columns: readonly { readonly codes: ArrayLike<number> }[], rows: readonly number[]): Int32Array {
  const chosen = new Int32Array(rows);
  const cells = columns.map(({ codes }) => withExtent(codesAt(codes, chosen)));
  const { groups, firsts } = groupRows(cells, rows.length);
  return codesAt(codesAt(chosen, firsts), groups);
}

/** Every column that tells rows apart. */
export function labelColumns({ labels, others }: CountTable): TableColumn[] {
  return [...labels, ...others];
}

export function inFileOrder(table: CountTable): TableColumn[] {
  return labelColumns(table).toSorted((a, b) => a.index - b.index);
}

/** A copy of the table with some of its `labelColumns` replaced. */
export function withColumns<T extends CountTable>(table: T, replaced: ReadonlyMap<TableColumn, TableColumn>): T {
  const replace = (column: TableColumn): TableColumn => replaced.get(column) ?? column;
  return { ...table, labels: table.labels.map(replace), others: table.others.map(replace) };
}

/** A copy of the table with new text in some rows of some of its `labelColumns`. */
export function withCells<T extends CountTable>(table: T, cells: ReadonlyMap<TableColumn, [row: number, text: string][]>): T {
  const replaced = [...cells].map(([column, changes]) => {
    const [texts, codes] = [[...column.texts], column.codes.slice()];
    const known = new Map(texts.map((text, code) => [text, code]));
    for (const [row, text] of changes) codes[row] = remembered(known, text, () => texts.push(text) - 1);
    return [column, { ...column, texts, codes }] as const;
  });
  return withColumns(table, new Map(replaced));
}
