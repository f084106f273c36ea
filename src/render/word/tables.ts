import type { TextTable } from "../document/appendices.js";
import type { KeyEntry } from "../document/marks.js";
import { type HeaderCell, headerOf, type PrintedRow, type PrintedTable } from "../document/table.js";
import type { Panel } from "../layout/panels.js";
import { textWidth } from "../theme/text-width.js";
import { type Block, type Inline, lineBreak, paragraph, type Placement, runs } from "./elements.js";
import { blankAfter, columnWidths, EM, markRooms } from "./figure-widths.js";
import { grid, type GridCell, widthsOf } from "./grid.js";
import { PARAGRAPH_STYLES } from "./style-sheet.js";

/** A narrow table's width. Across a whole page, the eye would lose the row on its way from the label to the figure. */
const NARROW = 40 * EM;
/** Between blocks of rows that stand side by side. */
const GUTTER = EM;

/** A heading that takes both rows of the header. */
const TALL = { merge: "restart", ruled: true } as const;
/** Fills the foot of a block that is shorter than its neighbor. */
const NO_ROW: PrintedRow = { label: "", marks: "", role: "data", indent: 0, cells: [] };

/** A table of up to this many rows stays on one page. A longer one leaves at least `FEWEST_ROWS` on each side of a break. */
const SHORT_TABLE = 22;
const FEWEST_ROWS = 4;

/** Word keeps a row on the same page as the next if its paragraphs say so. The last row stays with the notes. */
function keepsWithNext(row: number, rows: number, hasNotes: boolean): true | undefined {
  const left = rows - 1 - row;
  return (left === 0 ? hasNotes : rows <= SHORT_TABLE || row < FEWEST_ROWS - 1 || left < FEWEST_ROWS) || undefined;
}

function gutter(): GridCell {
  return { content: [paragraph("TableNumber", [])], ruled: false, unshaded: true };
}

function inset(right: number): Placement {
  return { indent: right > 0 ? { right } : undefined };
}

function textIn({ tight }: Panel, words: string | undefined, marks?: string): Inline[] {
  return [...runs(words, tight ? "Tight" : undefined), ...runs(marks, "Mark")];
}

function headerRows(panel: Panel, rooms: readonly number[]): GridCell[][] {
  const [upper, lower] = headerOf(panel.columns);
  const heading = ({ label, marks, column, spanner, colspan, rowspan }: HeaderCell): GridCell => {
    const text = textIn(panel, label, marks);
    if (spanner) return { content: [paragraph("Spanner", text)], columns: colspan, bottom: true, ruled: false };
    return { content: [paragraph("ColumnHeading", text, inset(rooms[column]!))], bottom: true, ...(rowspan && TALL) };
  };
  const stub: GridCell = { content: [paragraph("StubHeading", textIn(panel, panel.stub))], bottom: true, ...(lower && TALL) };
  const first = [stub, ...upper!.map(heading)];
  if (!lower) return [first];
  const under = (cell?: HeaderCell): GridCell =>
    cell ? heading(cell) : { content: [paragraph("StubHeading", [])], ...TALL, merge: "continue" };
  return [first, [under(), ...panel.columns.map((_, at) => under(lower.find(({ column }) => column === at)))]];
}

function bodyRow(panel: Panel, rooms: readonly number[], row: PrintedRow, keepNext: true | undefined): GridCell[] {
  const { label, marks, detail, role, indent, cells } = row;
  // On the line, an age's mark would pass for its unit.
  const name = [...textIn(panel, label), ...runs(marks, "Superscript"), ...runs(detail && ` ${detail}`, "Detail")];
  const { left, hanging } = PARAGRAPH_STYLES.TableLabel;
  const nested = indent > 0 ? { left: 20 * left + indent * EM, hanging: 20 * hanging } : undefined;
  if (role === "heading")
    return [{ content: [paragraph("RowHeading", name, { indent: nested })], columns: panel.columns.length + 1 }];
  const figures = panel.columns.map(({ shows }, at) => {
    const style = shows === "limits" ? "TableLimits" : role === "total" ? "TotalNumber" : "TableNumber";
    return paragraph(style, textIn(panel, cells[at]?.text, cells[at]?.marks), inset(blankAfter(cells[at], rooms[at]!, panel)));
  });
  const stub = paragraph(role === "total" ? "TotalLabel" : "TableLabel", name, { keepNext, indent: nested });
  return [stub, ...figures].map((content) => ({ content: [content], bottom: true }));
}

/** A panel, or its blocks of rows side by side. They make one table, with a blank column between them. `width` is the text's. */
export function panelTable(blocks: readonly Panel[], width: number): Block {
  const first = blocks[0]!;
  const length = Math.max(...blocks.map(({ rows }) => rows.length));
  const each = first.shape === "narrow" ? NARROW : Math.floor((width + GUTTER) / blocks.length) - GUTTER;
  const hasNotes = first.key.length + first.notes.length > 0;
  const set = blocks.map((panel) => {
    const rooms = markRooms(panel);
    const body = Array.from({ length }, (_, at) => {
      const keepNext = keepsWithNext(at, length, hasNotes) || (blocks.length > 1 && at < length - 1) || undefined;
      return bodyRow(panel, rooms, panel.rows[at] ?? NO_ROW, keepNext);
    });
    return { widths: columnWidths(panel, each), header: headerRows(panel, rooms), body };
  });
  const joined = (part: "header" | "body"): GridCell[][] =>
    set[0]![part].map((_, row) => set.flatMap((block, at) => [...(at > 0 ? [gutter()] : []), ...block[part][row]!]));
  const widths = set.flatMap((block, at) => [...(at > 0 ? [GUTTER] : []), ...block.widths]);
  return grid({ style: "ReportTable", title: first.title, widths, header: joined("header"), body: joined("body") });
}

/** The key to a table's marks, and its footnotes. */
export function tableNotes({ key, notes }: Pick<PrintedTable, "key" | "notes">): Block[] {
  const entry = ({ symbol, meaning }: KeyEntry, at: number): Inline[] => [
    ...runs(at > 0 ? "\u2002 " : ""),
    ...runs(symbol && `${symbol}\u00a0`, "Strong"),
    ...runs(meaning),
  ];
  const lines = [...(key.length > 0 ? [key.flatMap(entry)] : []), ...notes];
  return lines.map((line, at) => paragraph("Note", line, { keepNext: at < lines.length - 1 || undefined }));
}

/** Shares of the width for columns of any text: each has room for its longest line, up to a limit beyond which it wraps. */
export function sharesFor(rows: readonly (readonly string[])[]): number[] {
  const shares: number[] = [];
  for (const row of rows) row.forEach((text, at) => (shares[at] = Math.max(shares[at] ?? 0, Math.min(30, textWidth(text)) + 2)));
  return shares;
}

export function textTable({ title, columns, rows, hidden }: TextTable, width: number): Block {
  const header = columns.map(({ label, words }) => ({
    content: [paragraph(words ? "StubHeading" : "ColumnHeading", label)],
    bottom: true,
  }));
  const body = rows.map((cells, row) =>
    cells.map(({ text, detail }, at) => {
      const content = [...runs(text), ...(detail ? [lineBreak(), ...runs(detail, "Detail")] : [])];
      const keepNext = at === 0 ? keepsWithNext(row, rows.length, hidden) : undefined;
      return { content: [paragraph(columns[at]!.words ? "TableText" : "TableNumber", content, { keepNext })] };
    }),
  );
  // A number must not wrap, and the small print under it would take a line for each word.
  const needs = rows.map((cells) =>
    cells.map(({ text = "", detail = "" }, at) => (columns[at]!.words ? text : `${text} ${detail}`)),
  );
  const shares = sharesFor([columns.map(({ label }) => label), ...needs]).map(
    (share, at) => share + (columns[at]!.words ? 0 : 1),
  );
  return grid({ style: "ReportTable", title, widths: widthsOf(shares, width), header: [header], body });
}
