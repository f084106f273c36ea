import type { Report } from "../../report/model.js";
import { type HeaderCell, headerOf, type PrintedColumn, type PrintedRow, type PrintedTable } from "../document/table.js";
import { withLink } from "../document/working-links.js";
import { type Panel, panelsOf } from "../layout/panels.js";
import { sideBySide } from "../layout/side-by-side.js";
import { tableCsv } from "../spreadsheet/flat-table.js";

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
  /** On a phone, each row's label takes a line of its own above the figures. */
  readonly stacks: boolean;
  /** Each column's percent of the width. `width` is the number of columns. Both count the stub. */
  readonly shares: readonly number[];
  readonly width: number;
  readonly header: readonly (readonly HeaderVariables[])[];
  /** A heading row starts a new group. */
  readonly groups: readonly (readonly RowVariables[])[];
  /** What our table.hbs sets: the whole table, or the blocks of rows that stand side by side, each with a `name` for screen readers. */
  readonly blocks?: readonly (TableVariables & { readonly name?: string })[];
  readonly sideBySide: boolean;
  readonly download?: { readonly file: string; readonly address: string };
}

function headerVariables(columns: readonly PrintedColumn[], classes: readonly string[]): HeaderVariables[][] {
  const variables = ({ column: at, ...cell }: HeaderCell): HeaderVariables =>
    cell.spanner
      ? { ...cell, classes: "spanner" }
      : { ...cell, classes: classes[at]!, sorts: columns[at]!.shows === "value" ? at + 1 : undefined };
  return headerOf(columns).map((row) => row.map(variables));
}

function groupsOf(table: PrintedTable, classes: readonly string[]): RowVariables[][] {
  const groups: RowVariables[][] = [];
  table.rows.forEach(({ label, detail, role, indent, marks, cells }, index) => {
    const heading = role === "heading";
    if (heading || index === 0) groups.push([]);
    const own = (heading ? [] : classes).map((name, at) => {
      const cell = cells[at];
      const { text = "", marks = "", pad = "" } = cell ?? {};
      return { text: withLink(cell?.link, text), marks, pad, arrow: /[↑↓]/.test(marks), classes: name };
    });
    groups.at(-1)!.push({ label, detail, marks, role, heading, indent, cells: own });
  });
  return groups;
}

/** One table, or for the PDF each of its panels. */
export function tableVariables(report: Report, table: PrintedTable, forPdf: boolean): TableVariables[] {
  const csv = forPdf ? undefined : Buffer.from(tableCsv(report, table.source)).toString("base64");
  const sortable =
    (table.axis === "area" || table.axis === "region") && table.rows.filter((row) => row.role === "data").length > 1;
  const isProfile = !table.number;
  return panelsOf(table, report.appearance.paper, forPdf).map((panel) => {
    const { columns, mostMarks } = panel;
    const classes = columns.map(({ shows }, at) =>
      shows === "limits" ? "limits" : mostMarks[at] ? `marks-${mostMarks[at]}` : "",
    );
    const blocks = sideBySide(panel, report.appearance.paper);
    const whole: TableVariables = {
      id: panel.id,
      number: table.number,
      title: table.title,
      units: table.units,
      panel: panel.part,
      classes: [panel.orientation, panel.tight && "tight", blocks[0]!.shape].filter(Boolean).join(" "),
      sortable,
      stacks:
        !forPdf && !sortable && (isProfile || (panel.shape === "long-labels" && table.axis !== "year" && columns.length > 2)),
      stub: table.stub,
      shares: panel.shares,
      width: columns.length + 1,
      header: headerVariables(columns, classes),
      groups: groupsOf(panel, classes),
      sideBySide: blocks.length > 1,
      key: table.key,
      notes: table.notes,
      download: csv === undefined ? undefined : { file: `${table.id}.csv`, address: `data:text/csv;charset=utf-8;base64,${csv}` },
    };
    const blockVariables = (block: Panel, at: number): TableVariables & { name: string } => ({
      ...whole,
      name: `${table.title} (part ${at + 1} of ${blocks.length})`,
      shares: block.shares,
      groups: groupsOf(block, classes),
    });
    return { ...whole, blocks: whole.sideBySide ? blocks.map(blockVariables) : [whole] };
  });
}
