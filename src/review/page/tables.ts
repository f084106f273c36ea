import { plural } from "../../base/words.js";
import type { Cell } from "../../measures/cell.js";
import { keyToMarks, printCell, type Printed } from "../../render/marks.js";
import type { Column, Row } from "../../report/model.js";
import type { Change, Comparison } from "../compare.js";
import type { PlacedTable, Snapshot } from "../snapshot.js";
import { reasonSigns, type Tagger } from "./tags.js";

export const PROFILES = "profiles";

/** A place in a table. With `tag` it shows a change, and `was` or `now` is null where a build lacks the figure. */
interface CellView {
  readonly limits: boolean;
  readonly tag: string | null;
  readonly was: Printed | null;
  readonly now: Printed | null;
  readonly why: readonly string[];
}

export interface TableView {
  readonly id: string;
  readonly chapter: string;
  readonly heading: string;
  readonly changes: number;
  readonly state: string;
  readonly [part: string]: unknown;
}

/** The header's rows: spanners above the labels of their columns, where there are any. */
function headerOf(columns: readonly Column[]): { top: object[]; bottom: string[] } {
  const bottom = columns.filter(({ spanner }) => spanner).map(({ label }) => label);
  const top: { label: string; spans: number; deep: boolean }[] = [];
  columns.forEach(({ label, spanner }, at) => {
    if (spanner && spanner === columns[at - 1]?.spanner) top.at(-1)!.spans++;
    else top.push({ label: spanner || label, spans: spanner ? 1 : 0, deep: !spanner && bottom.length > 0 });
  });
  return { top, bottom };
}

/** Lays the changes out in the tables that print them. `shown` gets the chapters in which each change can be seen. */
export function tableViews(comparison: Comparison, { tag }: Tagger, shown: Map<Change, Set<string>>): TableView[] {
  const { old, new: next } = comparison;
  const changes = new Map([...comparison.changes, ...comparison.remarked].map((change) => [change.cell.id, change]));

  /** The change that a place shows. Moved limits are not seen in a column of figures, nor moved marks in one of limits. */
  const changeAt = (id: string | undefined, { shows }: Column): Change | undefined => {
    const change = id === undefined ? undefined : changes.get(id);
    if (!change?.old || !change.new) return change;
    const [was, now] = [printCell(change.old, shows), printCell(change.new, shows)];
    return was.text === now.text && was.marks === now.marks ? undefined : change;
  };

  const view = (table: PlacedTable, build: Snapshot, id: string): TableView => {
    const chapter = table.chapter ?? PROFILES;
    const seen = new Set<Change>();
    const printed: (Cell | undefined)[] = [];
    const cellView = (cellId: string | undefined, column: Column): CellView => {
      const print = (cell: Cell | undefined): Printed | null => (printed.push(cell), cell ? printCell(cell, column.shows) : null);
      const [change, limits] = [changeAt(cellId, column), column.shows === "limits"];
      if (!change) return { limits, tag: null, was: null, now: print(build.cells.get(cellId ?? "")), why: [] };
      const why = limits && seen.has(change) ? [] : reasonSigns(limits ? { ...change, shares: undefined } : change);
      seen.add(change);
      return { limits, tag: tag(change), was: print(change.old), now: print(change.new), why };
    };
    const rows = table.rows.map(({ label, detail = "", role, indent, cells }) => ({
      label,
      detail,
      role,
      indent,
      heading: role === "heading",
      moved: table.columns.some((column, at) => changeAt(cells[at], column)),
      cells: role === "heading" ? [] : table.columns.map((column, at) => cellView(cells[at], column)),
    }));
    for (const change of seen) shown.set(change, (shown.get(change) ?? new Set<string>()).add(chapter));
    const rolled =
      build === next && table.rows.some(({ cells }) => cells.some((cell) => cell && !old.cells.has(cell) && !changes.has(cell)));
    const name = table.number ? `Table ${table.number}. ${table.title}` : table.title;
    const titled = table.profile && !name.includes(table.profile) ? `${table.profile}: ${name}` : name;
    return {
      id,
      chapter,
      heading: build === next ? titled : `${titled}, as it was printed before`,
      changes: seen.size,
      state: seen.size > 0 ? plural(seen.size, "change") : rolled ? `brought to ${next.year}` : "no changes",
      units: table.units,
      stub: table.stub,
      width: table.columns.length + 1,
      ...headerOf(table.columns),
      rows,
      notes: table.notes,
      key: keyToMarks(build, printed),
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
  // What was removed, or belongs to last year's tables, can be seen only where it used to stand.
  const former = old.tables.flatMap((table, at) => {
    const isUnseen = (id: string | undefined, column: number): boolean => {
      const change = changeAt(id, table.columns[column]!);
      return change !== undefined && !shown.has(change);
    };
    return table.rows.some(({ cells }) => cells.some(isUnseen)) ? view(table, old, `former-${at + 1}`) : [];
  });
  return [...current, ...former];
}
