import type { Column, Report, Row, Table } from "../../report/model.js";
import { type KeyEntry, type PrintedTable, printTable } from "../document/marks.js";
import { tableCsv } from "../spreadsheet/table-csv.js";
import { columnShares, fitOf, longestWord, type Need, panelsOf, type StubNeed, textWidth, WIDEST } from "./widths.js";

interface HeaderCell {
  readonly label: string;
  readonly marks: string;
  readonly classes: string;
  readonly spanner: boolean;
  /** Undefined for 1. */
  readonly colspan?: number;
  readonly rowspan?: number;
  /** The column that it sorts, counting the stub as 0. */
  readonly sorts?: number;
}

interface RowView {
  readonly label: string;
  readonly detail?: string;
  readonly marks: string;
  readonly role: Row["role"];
  readonly heading: boolean;
  readonly indent: number;
  readonly cells: readonly { readonly text: string; readonly marks: string; readonly arrow: boolean; readonly classes: string }[];
}

/** A table as the `table` partial takes it: all text, so that a zero is never mistaken for nothing. */
export interface TableView {
  readonly id: string;
  readonly number: string;
  readonly title: string;
  readonly units: string;
  /** "part 2 of 3", where the columns had to be spread over several tables. */
  readonly panel?: string;
  readonly classes: string;
  readonly sortable: boolean;
  readonly stub: string;
  readonly shares: readonly number[];
  readonly width: number;
  readonly header: readonly (readonly HeaderCell[])[];
  /** A heading row starts a new group. */
  readonly groups: readonly (readonly RowView[])[];
  readonly key: readonly KeyEntry[];
  readonly notes: readonly string[];
  readonly download?: { readonly file: string; readonly address: string };
}

/** A true minus sign is as wide as a digit. */
export function withMinus(text: string): string {
  return text.includes("-") ? text.replaceAll("-", "−") : text;
}

function needOf(column: Column, at: number, printed: PrintedTable): Need {
  let width = longestWord(column.label + printed.columns[at]);
  let marks = 0;
  for (const cell of printed.rows.map((row) => row.cells[at])) {
    width = Math.max(width, textWidth(cell?.text ?? ""));
    marks = Math.max(marks, Math.min(4, cell?.marks.length ?? 0));
  }
  return { width, marks };
}

/** Widens the columns under a spanner whose longest word is wider than they are together. */
function needsOf(table: Table, printed: PrintedTable): Need[] {
  return table.columns.map((column, at) => {
    const need = needOf(column, at, printed);
    const spanned = table.columns.filter((other) => other.spanner === column.spanner).length;
    return { ...need, width: Math.max(need.width, longestWord(column.spanner ?? "") / spanned) };
  });
}

/** Labels up to this many ems, such as nearly all names of places, are never wrapped. */
const SHORT_LABEL = 10;

function stubNeed(table: Table): StubNeed {
  const rows = table.rows.filter((row) => row.role !== "heading");
  const widthOf = (row: Row): number => row.indent + textWidth(`${row.label} ${row.detail ?? ""}`) + 0.3;
  const body = Math.max(3, longestWord(table.stub), ...rows.filter((row) => row.role !== "summary").map(widthOf));
  const summary = Math.max(0, ...rows.filter((row) => row.role === "summary").map(widthOf));
  return {
    least: Math.max(Math.min(body, SHORT_LABEL + Math.min(6, body / 8)), Math.min(7, summary)),
    whole: Math.max(body, summary),
  };
}

export function headerOf(columns: readonly Column[], marks: readonly string[], classes: readonly string[]): HeaderCell[][] {
  const own = columns.map((column, at): HeaderCell => ({
    label: column.label,
    marks: marks[at]!,
    classes: classes[at]!,
    spanner: false,
    sorts: column.shows === "value" ? at + 1 : undefined,
  }));
  if (!columns.some((column) => column.spanner)) return [own];
  const top = columns.flatMap(({ spanner }, at): HeaderCell[] => {
    if (!spanner) return [{ ...own[at]!, rowspan: 2 }];
    if (spanner === columns[at - 1]?.spanner) return [];
    const end = columns.findIndex((other, index) => index > at && other.spanner !== spanner);
    const span = (end < 0 ? columns.length : end) - at;
    return [{ label: spanner, marks: "", classes: "spanner", spanner: true, colspan: span > 1 ? span : undefined }];
  });
  return [top, own.filter((_, at) => columns[at]!.spanner)];
}

function groupsOf(table: Table, printed: PrintedTable, from: number, classes: readonly string[]): RowView[][] {
  const groups: RowView[][] = [];
  table.rows.forEach(({ label, detail, role, indent }, index) => {
    const { marks, cells } = printed.rows[index]!;
    const heading = role === "heading";
    if (heading || index === 0) groups.push([]);
    const own = (heading ? [] : classes).map((name, at) => {
      const cell = cells[from + at];
      return {
        text: withMinus(cell?.text ?? ""),
        marks: cell?.marks ?? "",
        arrow: /[↑↓]/.test(cell?.marks ?? ""),
        classes: name,
      };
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

/** One view, or for paper that cannot hold all its columns, several that each repeat the row labels. */
export function tableViews(report: Report, table: Table, forPdf: boolean): TableView[] {
  const { paper } = report.appearance;
  const printed = printTable(report, table);
  const [stub, needs] = [stubNeed(table), needsOf(table, printed)];
  const whole = fitOf(stub, needs, paper);
  const fit = whole ?? WIDEST;
  const panels = whole || !forPdf ? [[0, needs.length] as const] : panelsOf(stub, needs, cuts(table.columns), paper);
  const csv = forPdf ? undefined : Buffer.from(tableCsv(report, table)).toString("base64");
  return panels.map(([from, to], index) => {
    const [columns, own] = [table.columns.slice(from, to), needs.slice(from, to)];
    const classes = columns.map(({ shows }, at) =>
      shows === "limits" ? "limits" : own[at]!.marks ? `marks-${own[at]!.marks}` : "",
    );
    return {
      id: index === 0 ? table.id : `${table.id}_${index + 1}`,
      number: table.number,
      title: table.title,
      units: table.units,
      panel: panels.length > 1 ? `part ${index + 1} of ${panels.length}` : undefined,
      classes: [
        fit.orientation,
        fit.tight ? "tight" : "",
        stub.whole > SHORT_LABEL * 1.6 ? "long-labels" : needs.length < 3 ? "narrow" : "",
      ]
        .filter(Boolean)
        .join(" "),
      sortable: (table.axis === "area" || table.axis === "region") && table.rows.filter((row) => row.role === "data").length > 1,
      stub: table.stub || "Item",
      shares: columnShares(stub, own, fit, paper),
      width: columns.length + 1,
      header: headerOf(columns, printed.columns.slice(from, to), classes),
      groups: groupsOf(table, printed, from, classes),
      key: printed.key,
      notes: table.notes,
      download: csv === undefined ? undefined : { file: `${table.id}.csv`, address: `data:text/csv;charset=utf-8;base64,${csv}` },
    };
  });
}
