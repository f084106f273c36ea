// One table as the page prints it.
import { plural, withCommas } from "../../base/words.js";
import type { Cell } from "../../measures/cell.js";
import { keyToMarks, printCell, type Printed } from "../../render/document/marks.js";
import { headerOf, printTable, withMinus } from "../../render/document/table.js";
import type { Column } from "../../report/model.js";
import type { Change, Comparison } from "../compare/compare.js";
import { changeIn, type LaidOut, PROFILES, type ReviewTable } from "./tables.js";
import { reasonSigns, type Tagger } from "./tags.js";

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

function withSigns({ text, marks }: Printed): Printed {
  return { text: withMinus(text), marks };
}

/** "15 changes, 2 of marks only". The page's script words a filtered count in the same way. */
function countText(changes: readonly Change[]): string {
  const marks = changes.filter(({ reason }) => reason === "marks").length;
  return plural(changes.length - marks, "change") + (marks > 0 ? `, ${withCommas(marks)} of marks only` : "");
}

export function tableView(
  { anchor, table, build, chapter, changes }: ReviewTable,
  { old, new: next }: Comparison,
  { byFigure }: LaidOut,
  tags: Tagger,
): object {
  const printed = printTable(build, table);
  const seen = new Set<Change>();
  // A changed figure carries all its own marks, so that one which came or went can be seen.
  const changed: (Cell | undefined)[] = [];
  const cellView = (id: string | undefined, column: Column, plain: Printed | undefined): CellView => {
    const [change, limits] = [changeIn(byFigure, id, column), column.shows === "limits"];
    if (!change) return { limits, tag: null, was: null, now: plain ?? null, why: [] };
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
    return { label, marks, detail, role, indent, heading: role === "heading", moved: views.some(({ tag }) => tag), cells: views };
  });
  const further = keyToMarks(build, changed).filter(({ symbol }) => !printed.key.some((entry) => entry.symbol === symbol));
  const isNew = (id: string | undefined): boolean => id !== undefined && !old.cells.has(id) && !byFigure.has(id);
  const withNewYear = build === next && table.rows.some(({ cells }) => cells.some(isNew));
  const name = table.number ? `Table ${table.number}. ${table.title}` : table.title;
  const titled = table.profile && !name.includes(table.profile) ? `${table.profile}: ${name}` : name;
  return {
    id: anchor,
    tableId: table.id,
    heading: build === next ? titled : `${titled} (from the older report)`,
    changed: changes.length > 0,
    // A profile repeats figures from the chapters, so it starts folded.
    open: changes.length > 0 && chapter !== PROFILES,
    state: changes.length > 0 ? countText(changes) : withNewYear ? `brought to ${next.year}` : "no changes",
    units: table.units,
    stub: printed.stub,
    width: table.columns.length + 1,
    header: headerOf(printed.columns),
    rows,
    notes: table.notes,
    key: [...printed.key, ...further],
  };
}
