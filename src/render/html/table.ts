import type { Column, Report } from "../../report/model.js";
import { type HeaderCell, headerOf, type PrintedColumn, type PrintedRow, type PrintedTable } from "../document/table.js";
import { tableCsv } from "../spreadsheet/flat-table.js";
import { textWidth } from "../theme/text-width.js";
import { columnShares, type ColumnWidth, fitOf, longestWord, panelsOf, type StubWidth, WIDEST } from "./column-widths.js";

/** `sorts` is the column that a click sorts by, counting the stub as 0. */
type HeaderVariables = Omit<HeaderCell, "column"> & { readonly classes: string; readonly sorts?: number };

interface RowVariables extends Pick<PrintedRow, "label" | "detail" | "marks" | "role" | "indent"> {
  readonly heading: boolean;
  readonly cells: readonly {
    readonly text: string;
    readonly marks: string;
    readonly pad: string;
    readonly arrow: boolean;
    readonly classes: string;
  }[];
}

/** A table as the `table` partial takes it: all text, so that a zero is never mistaken for nothing. */
export interface TableVariables extends Pick<PrintedTable, "id" | "number" | "title" | "units" | "stub" | "key" | "notes"> {
  /** "part 2 of 3", where the columns had to be spread over several tables. */
  readonly panel?: string;
  readonly classes: string;
  readonly sortable: boolean;
  /** Each column's percent of the width. `width` is the number of columns. Both count the stub. */
  readonly shares: readonly number[];
  readonly width: number;
  readonly header: readonly (readonly HeaderVariables[])[];
  /** A heading row starts a new group. */
  readonly groups: readonly (readonly RowVariables[])[];
  readonly download?: { readonly file: string; readonly address: string };
}

function columnWidth(table: PrintedTable, { label, marks: own, spanner }: PrintedColumn, at: number): ColumnWidth {
  // The columns under a spanner must together be as wide as its longest word.
  const spanned = table.columns.filter((other) => other.spanner === spanner).length;
  let width = Math.max(longestWord(label + own), longestWord(spanner ?? "") / spanned);
  let marks = 0;
  for (const cell of table.rows.map((row) => row.cells[at])) {
    width = Math.max(width, textWidth((cell?.text ?? "") + (cell?.pad ?? "")));
    marks = Math.max(marks, Math.min(4, cell?.marks.length ?? 0));
  }
  return { width, marks };
}

/** Labels up to this many ems, such as nearly all names of places, are never wrapped. */
const SHORT_LABEL = 10;

/** print.css sets a profile's tables at 12px, and others at 11px. */
const PROFILE_SCALE = 12 / 11;

function stubWidth(table: PrintedTable): StubWidth {
  const rows = table.rows.filter((row) => row.role !== "heading");
  const widthOf = (row: PrintedRow): number => row.indent + textWidth(`${row.label} ${row.detail ?? ""}`) + 0.3;
  const body = Math.max(3, longestWord(table.stub), ...rows.filter((row) => row.role !== "summary").map(widthOf));
  const summary = Math.max(0, ...rows.filter((row) => row.role === "summary").map(widthOf));
  return {
    least: Math.max(Math.min(body, SHORT_LABEL + Math.min(6, body / 8)), Math.min(7, summary)),
    whole: Math.max(body, summary),
  };
}

function headerVariables(columns: readonly PrintedColumn[], classes: readonly string[]): HeaderVariables[][] {
  const variables = ({ column: at, ...cell }: HeaderCell): HeaderVariables =>
    cell.spanner
      ? { ...cell, classes: "spanner" }
      : { ...cell, classes: classes[at]!, sorts: columns[at]!.shows === "value" ? at + 1 : undefined };
  return headerOf(columns).map((row) => row.map(variables));
}

function groupsOf(table: PrintedTable, from: number, classes: readonly string[]): RowVariables[][] {
  const groups: RowVariables[][] = [];
  table.rows.forEach(({ label, detail, role, indent, marks, cells }, index) => {
    const heading = role === "heading";
    if (heading || index === 0) groups.push([]);
    const own = (heading ? [] : classes).map((name, at) => {
      const cell = cells[from + at];
      const { text = "", marks = "", pad = "" } = cell ?? {};
      return { text, marks, pad, arrow: /[↑↓]/.test(marks), classes: name };
    });
    groups.at(-1)!.push({ label, detail, marks, role, heading, indent, cells: own });
  });
  return groups;
}

/** Where a table may be cut, best first: between spanners, or else anywhere but between a figure and its limits. */
function cuts(columns: readonly Column[]): number[][] {
  const anywhere = [...columns.keys()].filter((at) => columns[at]!.shows === "value");
  return [anywhere.filter((at) => !columns[at]!.spanner || columns[at]!.spanner !== columns[at - 1]?.spanner), anywhere];
}

/** One table, or several panels that each repeat the row labels if the paper is too narrow for all the columns. */
export function tableVariables(report: Report, table: PrintedTable, forPdf: boolean): TableVariables[] {
  const { paper } = report.appearance;
  const [stub, widths] = [stubWidth(table), table.columns.map((column, at) => columnWidth(table, column, at))];
  const whole = fitOf(stub, widths, paper);
  const fit = whole ?? WIDEST;
  const panels = whole || !forPdf ? [[0, widths.length] as const] : panelsOf(stub, widths, cuts(table.columns), paper);
  const csv = forPdf ? undefined : Buffer.from(tableCsv(report, table.source)).toString("base64");
  // Only a profile's tables have no number. They are printed in larger type, so their labels need more room.
  const labels = forPdf && !table.number ? { ...stub, whole: stub.whole * PROFILE_SCALE } : stub;
  return panels.map(([from, to], index) => {
    const [columns, own] = [table.columns.slice(from, to), widths.slice(from, to)];
    const classes = columns.map(({ shows }, at) =>
      shows === "limits" ? "limits" : own[at]!.marks ? `marks-${own[at]!.marks}` : "",
    );
    const shape = stub.whole > SHORT_LABEL * 1.6 ? "long-labels" : widths.length < 3 && "narrow";
    return {
      id: index === 0 ? table.id : `${table.id}_${index + 1}`,
      number: table.number,
      title: table.title,
      units: table.units,
      panel: panels.length > 1 ? `part ${index + 1} of ${panels.length}` : undefined,
      classes: [fit.orientation, fit.tight && "tight", shape].filter(Boolean).join(" "),
      sortable: (table.axis === "area" || table.axis === "region") && table.rows.filter((row) => row.role === "data").length > 1,
      stub: table.stub,
      shares: columnShares(labels, own, fit, paper),
      width: columns.length + 1,
      header: headerVariables(columns, classes),
      groups: groupsOf(table, from, classes),
      key: table.key,
      notes: table.notes,
      download: csv === undefined ? undefined : { file: `${table.id}.csv`, address: `data:text/csv;charset=utf-8;base64,${csv}` },
    };
  });
}
