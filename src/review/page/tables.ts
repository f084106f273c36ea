import { remembered } from "../../base/memo.js";
import { plural, withCommas } from "../../base/words.js";
import type { Cell } from "../../measures/cell.js";
import { keyToMarks, printCell, type Printed } from "../../render/document/marks.js";
import { headerOf, printTable, withMinus } from "../../render/document/table.js";
import type { Column, Row } from "../../report/model.js";
import type { PlacedTable } from "../../store/read/layout.js";
import type { Snapshot } from "../../store/snapshot.js";
import type { Change, Comparison } from "../compare/compare.js";
import { reasonSigns, type Tagger, tagger } from "./tags.js";

export const PROFILES = "profiles";

/** A position in a table. With `tag` it shows a change, and `was` or `now` is null where a build lacks the figure. */
interface CellView {
  readonly limits: boolean;
  readonly tag: string | null;
  readonly was: Printed | null;
  readonly now: Printed | null;
  readonly why: readonly string[];
  /** Its column's heading, which a narrow screen prints with a changed figure. */
  readonly heading?: string;
}

export interface ReviewTable {
  /** Its anchor on the page. */
  readonly id: string;
  /** Its id in the report. A table that lost figures may be on the page twice. */
  readonly tableId: string;
  readonly chapter: string;
  readonly heading: string;
  /** Those of marks only too. */
  readonly changes: ReadonlySet<Change>;
  readonly state: string;
  readonly [part: string]: unknown;
}

function withSigns({ text, marks }: Printed): Printed {
  return { text: withMinus(text), marks };
}

/** Some of a table's rows, each under its heading. */
function onlyRows(rows: readonly Row[], isWanted: (row: Row) => boolean): Row[] {
  const kept = rows.filter((row) => row.role === "heading" || isWanted(row));
  return kept.filter(({ role }, at) => role !== "heading" || (kept[at + 1]?.role ?? "heading") !== "heading");
}

/** "15 changes, 2 of marks only". The page's script words a filtered count in the same way. */
function countText(changes: readonly Change[]): string {
  const marks = changes.filter(({ reason }) => reason === "marks").length;
  return plural(changes.length - marks, "change") + (marks > 0 ? `, ${withCommas(marks)} of marks only` : "");
}

/** How many figures changed in each table, by its id in the report. */
export function changesByTable({ tables }: LaidOut): { id: string; changes: number }[] {
  const byId = new Map<string, Set<Change>>();
  for (const { tableId, changes } of tables) {
    const figures = remembered(byId, tableId, () => new Set());
    for (const change of changes) if (change.reason !== "marks") figures.add(change);
  }
  return Array.from(byId, ([id, figures]) => ({ id, changes: figures.size }));
}

export interface LaidOut {
  readonly tables: readonly ReviewTable[];
  readonly tags: Tagger;
  /** The chapters in which each change can be seen. */
  readonly shown: ReadonlyMap<Change, ReadonlySet<string>>;
}

/** Lays the changes out in the tables that print them. */
export function layOut(comparison: Comparison): LaidOut {
  const { old, new: next } = comparison;
  const tags = tagger(comparison);
  const shown = new Map<Change, Set<string>>();
  const changes = new Map([...comparison.changes, ...comparison.marksOnly].map((change) => [change.cell.id, change]));

  /** The change, if this column shows it. A column of figures does not show that only the limits moved, nor the reverse. */
  const changeAt = (id: string | undefined, { shows }: Column): Change | undefined => {
    const change = id === undefined ? undefined : changes.get(id);
    if (!change?.old || !change.new) return change;
    const [was, now] = [printCell(change.old, shows), printCell(change.new, shows)];
    return was.text === now.text && was.marks === now.marks ? undefined : change;
  };

  const view = (table: PlacedTable, build: Snapshot, id: string): ReviewTable => {
    const chapter = table.chapter ?? PROFILES;
    const seen = new Set<Change>();
    const printed = printTable(build, table);
    // A changed figure carries all its own marks, so that one which came or went can be seen.
    const changed: (Cell | undefined)[] = [];
    const cellView = (cellId: string | undefined, column: Column, plain: Printed | undefined): CellView => {
      const [change, limits] = [changeAt(cellId, column), column.shows === "limits"];
      if (!change) return { limits, tag: null, was: null, now: plain ? withSigns(plain) : null, why: [] };
      const print = (cell: Cell | undefined): Printed | null => (cell ? withSigns(printCell(cell, column.shows)) : null);
      const why =
        limits && seen.has(change) ? [] : reasonSigns(limits ? { ...change, shares: undefined, revision: undefined } : change);
      seen.add(change);
      changed.push(change.old, change.new);
      return {
        limits,
        tag: tags.tag(change),
        was: print(change.old),
        now: print(change.new),
        why,
        heading: [column.spanner, column.label].filter(Boolean).join(": "),
      };
    };
    const rows = table.rows.map(({ label, detail = "", role, indent, cells }, row) => {
      const { marks, cells: plain } = printed.rows[row]!;
      const views = role === "heading" ? [] : table.columns.map((column, at) => cellView(cells[at], column, plain[at]));
      return {
        label,
        marks,
        detail,
        role,
        indent,
        heading: role === "heading",
        moved: views.some((cell) => cell.tag),
        cells: views,
      };
    });
    const further = keyToMarks(build, changed).filter(({ symbol }) => !printed.key.some((entry) => entry.symbol === symbol));
    for (const change of seen) shown.set(change, (shown.get(change) ?? new Set<string>()).add(chapter));
    const withNewYear =
      build === next && table.rows.some(({ cells }) => cells.some((cell) => cell && !old.cells.has(cell) && !changes.has(cell)));
    const name = table.number ? `Table ${table.number}. ${table.title}` : table.title;
    const titled = table.profile && !name.includes(table.profile) ? `${table.profile}: ${name}` : name;
    return {
      id,
      tableId: table.id,
      chapter,
      heading: build === next ? titled : `${titled} (from the older report)`,
      changes: seen,
      changed: seen.size > 0,
      state: seen.size > 0 ? countText([...seen]) : withNewYear ? `brought to ${next.year}` : "no changes",
      units: table.units,
      stub: printed.stub,
      width: table.columns.length + 1,
      header: headerOf(printed.columns),
      rows,
      notes: table.notes,
      key: [...printed.key, ...further],
    };
  };

  const identity = ({ id, profile }: PlacedTable): string => `${id} ${profile}`;
  const shape = ({ columns }: PlacedTable): string => JSON.stringify(columns);
  const olderTables = new Map(old.tables.map((table) => [identity(table), table]));
  const isRemoved = ({ cells }: Row): boolean =>
    cells.some(Boolean) && cells.every((id) => !id || changes.get(id)?.reason === "removed");
  const current = next.tables.map((table, at) => {
    // A cause that has left the leading ones goes at the foot of its table, unless headings would misplace it there.
    const older = olderTables.get(identity(table));
    const gone =
      older && shape(older) === shape(table) && !table.rows.some(({ role }) => role === "heading")
        ? older.rows.filter(isRemoved)
        : [];
    return view({ ...table, rows: [...table.rows, ...gone] }, next, `table-${at + 1}`);
  });
  // A change that no current table shows, such as a removed figure, is shown in the older report's table.
  const former = old.tables.flatMap((table, at) => {
    const isUnseen = (id: string | undefined, column: number): boolean => {
      const change = changeAt(id, table.columns[column]!);
      return change !== undefined && !shown.has(change);
    };
    const rows = onlyRows(table.rows, ({ cells }) => cells.some(isUnseen));
    return rows.length > 0 ? view({ ...table, rows }, old, `former-${at + 1}`) : [];
  });
  return { tables: [...current, ...former], tags, shown };
}
