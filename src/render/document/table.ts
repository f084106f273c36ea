import type { Flag } from "../../measures/cell.js";
import { isBlank } from "../../report/label.js";
import type { Column, Report, Row, Table } from "../../report/model.js";
import { flagsOf, type KeyEntry, keyToMarks, missingPlaces, printCell, type Printed, symbols } from "./marks.js";
import { linkOf } from "./working-links.js";

/** `marks` follow the label, and hold for every figure in the column or row. */
export type PrintedColumn = Column & { readonly marks: string };
export type PrintedRow = Omit<Row, "cells"> & { readonly marks: string; readonly cells: readonly (Printed | undefined)[] };

/** A table with text in place of its cells' ids. */
export interface PrintedTable extends Omit<Table, "columns" | "rows"> {
  readonly source: Table;
  readonly columns: readonly PrintedColumn[];
  readonly rows: readonly PrintedRow[];
  readonly key: readonly KeyEntry[];
}

export interface HeaderCell {
  readonly label: string;
  readonly marks: string;
  /** The first column under it, from 0. */
  readonly column: number;
  readonly spanner: boolean;
  /** Undefined for 1. */
  readonly colspan?: number;
  readonly rowspan?: number;
}

/** Marks about a year or a method. If a whole row, column or table has one, it is printed once and not on each figure. */
const SHAREABLE: readonly Flag[] = ["provisional", "partial", "derived", "merged", "estimated", "historical"];

/** Replaces hyphens with true minus signs, which are as wide as a digit. */
export function withMinus(text: string): string {
  return text.includes("-") ? text.replaceAll("-", "−") : text;
}

/** The shareable flags that all the figures have. A single figure shares none. */
function sharedFlags(figures: readonly (readonly Flag[] | undefined)[]): Flag[] {
  const present = figures.filter((flags) => flags !== undefined);
  return present.length < 2 ? [] : SHAREABLE.filter((flag) => present.every((flags) => flags.includes(flag)));
}

/** Every cell's text and marks, with a mark that holds for a whole row or column moved to its label, and the key to them. */
export function printTable(
  report: Pick<Report, "cells" | "place" | "methods" | "disclosure" | "linksWorkings">,
  table: Table,
): PrintedTable {
  const cells = table.rows.map((row) => row.cells.map((id) => (id === undefined ? undefined : report.cells.get(id))));
  const flags = cells.map((row) =>
    row.map((cell, at) => (cell && !isBlank(cell.status) && table.columns[at]?.shows === "value" ? flagsOf(cell) : undefined)),
  );
  const ofTable = sharedFlags(flags.flat());
  const ofRows = flags.map((row) => sharedFlags(row).filter((flag) => !ofTable.includes(flag)));
  const left = (own: readonly Flag[], row: number): Flag[] =>
    own.filter((flag) => !ofTable.includes(flag) && !ofRows[row]!.includes(flag));
  const ofColumns = table.columns.map((_, at) =>
    sharedFlags(flags.map((row) => row[at])).filter((flag) =>
      flags.some((row, index) => left(row[at] ?? [], index).includes(flag)),
    ),
  );
  const pads = table.columns.map(({ shows }, at) => (shows === "value" ? missingPlaces(cells.map((row) => row[at])) : []));
  const rows = cells.map((row, index) => ({
    ...table.rows[index]!,
    marks: symbols(ofRows[index]!),
    cells: row.map((cell, at): Printed | undefined => {
      const own = left(flags[index]![at] ?? [], index).filter((flag) => !ofColumns[at]?.includes(flag));
      const pad = pads[at]?.[index];
      if (!cell) return undefined;
      const [text, link] = [withMinus(printCell(cell, table.columns[at]?.shows).text), linkOf(report, cell)];
      return { text, marks: symbols(own), ...(pad && { pad }), ...(link && { link }) };
    }),
  }));
  const key = keyToMarks(report, cells.flat()).map((entry) =>
    symbols(ofTable).includes(entry.symbol)
      ? { symbol: "", meaning: `${entry.meaning} This applies to the whole table.` }
      : entry,
  );
  const columns = table.columns.map((column, at) => ({ ...column, marks: symbols(ofColumns[at]!) }));
  return { ...table, source: table, stub: table.stub || "Item", columns, rows, key };
}

/** How many columns the spanner that starts at column `at` covers. 0 if none starts there. */
export function spanAt(columns: readonly Pick<Column, "spanner">[], at: number): number {
  const { spanner } = columns[at]!;
  if (!spanner || spanner === columns[at - 1]?.spanner) return 0;
  let span = 1;
  while (columns[at + span]?.spanner === spanner) span++;
  return span;
}

/** One header row, or two where there are spanners. The stub's heading is not among them. */
export function headerOf(columns: readonly PrintedColumn[]): HeaderCell[][] {
  const labels = columns.map(({ label, marks }, column): HeaderCell => ({ label, marks, column, spanner: false }));
  if (!columns.some((column) => column.spanner)) return [labels];
  const top = columns.flatMap(({ spanner }, column): HeaderCell[] => {
    if (!spanner) return [{ ...labels[column]!, rowspan: 2 }];
    const span = spanAt(columns, column);
    return span ? [{ label: spanner, marks: "", column, spanner: true, colspan: span > 1 ? span : undefined }] : [];
  });
  return [top, labels.filter((_, at) => columns[at]!.spanner)];
}
