// Which tables of the page show each change.
import { remembered } from "../../base/memo.js";
import { printCell } from "../../render/document/marks.js";
import type { Column, Row } from "../../report/model.js";
import type { PlacedTable } from "../../store/read/layout.js";
import type { Snapshot } from "../../store/snapshot.js";
import type { Change, Comparison } from "../compare/compare.js";

export const PROFILES = "profiles";

export interface ReviewTable {
  readonly anchor: string;
  /** One that lost figures may be on the page twice, once from each build. */
  readonly table: PlacedTable;
  readonly build: Snapshot;
  readonly chapter: string;
  /** Those of marks only too. */
  readonly changes: readonly Change[];
}

export interface LaidOut {
  readonly tables: readonly ReviewTable[];
  /** The changes, those of marks only too, by their cells' ids. */
  readonly byFigure: ReadonlyMap<string, Change>;
  /** The chapters in which each change can be seen. */
  readonly shown: ReadonlyMap<Change, readonly string[]>;
}

/** A figure's change, if this column shows it. A column of figures does not show that only the limits moved, nor the reverse. */
export function changeIn(byFigure: LaidOut["byFigure"], id: string | undefined, { shows }: Column): Change | undefined {
  const change = id === undefined ? undefined : byFigure.get(id);
  if (!change?.old || !change.new) return change;
  const [was, now] = [printCell(change.old, shows), printCell(change.new, shows)];
  return was.text === now.text && was.marks === now.marks ? undefined : change;
}

/** Some of a table's rows, each under its heading. */
function onlyRows(rows: readonly Row[], isWanted: (row: Row) => boolean): Row[] {
  const kept = rows.filter((row) => row.role === "heading" || isWanted(row));
  return kept.filter(({ role }, at) => role !== "heading" || (kept[at + 1]?.role ?? "heading") !== "heading");
}

/** How many figures changed in each table, by its id in the report. */
export function changesByTable({ tables }: LaidOut): { id: string; changes: number }[] {
  const byId = new Map<string, Set<Change>>();
  for (const { table, changes } of tables) {
    const figures = remembered(byId, table.id, () => new Set());
    for (const change of changes) if (change.reason !== "marks") figures.add(change);
  }
  return Array.from(byId, ([id, figures]) => ({ id, changes: figures.size }));
}

/** Lays the changes out in the tables that print them. */
export function layOut({ old, new: next, changes, marksOnly }: Comparison): LaidOut {
  const byFigure = new Map<string, Change>();
  for (const change of [...changes, ...marksOnly]) byFigure.set(change.cell.id, change);
  const shown = new Map<Change, readonly string[]>();

  const place = (table: PlacedTable, build: Snapshot, anchor: string): ReviewTable => {
    const chapter = table.chapter ?? PROFILES;
    const seen = new Set<Change>();
    for (const { role, cells } of table.rows) {
      if (role === "heading") continue;
      table.columns.forEach((column, at) => {
        const change = changeIn(byFigure, cells[at], column);
        if (change) seen.add(change);
      });
    }
    for (const change of seen) {
      const chapters = shown.get(change) ?? [];
      if (!chapters.includes(chapter)) shown.set(change, chapters.concat(chapter));
    }
    return { anchor, table, build, chapter, changes: [...seen] };
  };

  const identity = ({ id, profile }: PlacedTable): string => `${id} ${profile}`;
  const shape = ({ columns }: PlacedTable): string => JSON.stringify(columns);
  const olderTables = new Map(old.tables.map((table) => [identity(table), table]));
  const isRemoved = ({ cells }: Row): boolean =>
    cells.some(Boolean) && cells.every((id) => !id || byFigure.get(id)?.reason === "removed");
  const current = next.tables.map((table, at) => {
    // A cause that has left the leading ones goes at the foot of its table, unless headings would misplace it there.
    const older = olderTables.get(identity(table));
    const gone =
      older && shape(older) === shape(table) && !table.rows.some(({ role }) => role === "heading")
        ? older.rows.filter(isRemoved)
        : [];
    return place({ ...table, rows: [...table.rows, ...gone] }, next, `table-${at + 1}`);
  });
  // A change that no current table shows, such as a removed figure, is shown in the older report's table.
  const former = old.tables.flatMap((table, at) => {
    const isUnseen = (id: string | undefined, column: number): boolean => {
      const change = id === undefined ? undefined : byFigure.get(id);
      return change !== undefined && !shown.has(change) && changeIn(byFigure, id, table.columns[column]!) !== undefined;
    };
    const rows = onlyRows(table.rows, ({ cells }) => cells.some(isUnseen));
    return rows.length > 0 ? place({ ...table, rows }, old, `former-${at + 1}`) : [];
  });
  return { tables: [...current, ...former], byFigure, shown };
}
