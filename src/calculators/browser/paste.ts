// Where pasted cells go. Text that cannot be placed beyond doubt is refused, and anything assumed is said in a note.
import { VitalbookError } from "../../base/finding.js";
import { listOf, plural } from "../../base/words.js";
import { columnFor } from "../../input/table-reader.js";
import { isFigure } from "../../input/values/number.js";
import { parseAge } from "../../input/values/scale.js";
import { bandLabel } from "../../model/band.js";
import { isTotal, plainKey, quoted, quotedList } from "../../model/labels.js";
import { type Arranged, arrange, columnsOf, figureColumns, namesOf, turned, usualNames } from "../reading/arrange.js";
import { type Destination, splitText } from "../reading/split-text.js";
import { OLDEST, type TableForm } from "../reading/table-form.js";

type Row = Record<string, string>;

interface Grid {
  readonly rows: readonly Row[];
  /** Those that are shown. */
  readonly columns: readonly { readonly name: string; readonly label: string }[];
}

interface Box {
  readonly row: number;
  readonly column: string;
}

export interface Pasted {
  /** The whole table afterwards. */
  readonly rows: Row[];
  readonly header?: readonly string[];
  readonly notes: readonly string[];
}

interface Placement {
  readonly table: Arranged;
  /** Where each pasted column goes. */
  readonly names: readonly (string | undefined)[];
  /** In place of the table, beside the same ages, or from the box down. */
  readonly how: "replace" | "match" | "fill";
  readonly note?: string;
}

function destination(column: string, form: TableForm): Destination {
  return column === form.label ? "label" : column === "area" ? "name" : column.endsWith("rate") ? "rate" : "count";
}

function titles(names: readonly (string | undefined)[], grid: Grid): string {
  return listOf(names.flatMap((name) => grid.columns.find((column) => column.name === name)?.label ?? []).map(quoted));
}

/** The columns of figures from the box on. */
function onward(grid: Grid, box: Box, form: TableForm): string[] {
  const names = grid.columns.map(({ name }) => name);
  return names.slice(Math.max(0, names.indexOf(box.column))).filter((name) => name !== form.label && name !== "area");
}

/** Undefined if no heading of a figure is known. */
function byHeader(table: Arranged, form: TableForm, box: Box): Placement | undefined {
  const known = table.header!.map((text, at) => (at === table.labelAt ? form.label : columnFor(text, form.columns)));
  const names = known.map((name, at) => (known.indexOf(name) === at ? name : undefined));
  const figures = names.filter((name) => name && name !== form.label);
  if (figures.length === 0) return undefined;
  const unused = figureColumns(table).flatMap((at) =>
    names[at] ? [] : [table.header![at] ? quoted(table.header![at]) : "with no heading"],
  );
  const note =
    unused.length > 0
      ? `The pasted ${unused.length > 1 ? "columns" : "column"} ${listOf(unused, 6)} had no place here.`
      : undefined;
  const isOwnColumn = figures.length === 1 && figures[0] === box.column;
  return { table, names, how: table.labelAt < 0 ? "fill" : isOwnColumn ? "match" : "replace", note };
}

/** A line of bare figures fills a column, unless it is cells from a spreadsheet that fit the row and not the column. */
function runsDown(table: Arranged, form: TableForm, grid: Grid, box: Box, tabs: boolean): boolean {
  const [width, room] = [columnsOf(table.rows).length, onward(grid, box, form).length];
  if (table.labelAt >= 0 || table.header || width < 2) return false;
  if (table.rows.length > 1) return width > room && table.rows.length <= room;
  const waiting = grid.rows.slice(box.row).filter((row) => row[form.label] && !row[box.column]).length;
  return !tabs || width > room || width === waiting;
}

/** Cells from a spreadsheet that fit from the first box on start with their ages, in whatever order those are. */
function withBareAges(table: Arranged, form: TableForm, grid: Grid, box: Box): Arranged {
  const [first = [], ...others] = columnsOf(table.rows);
  const fits = box.column === "age" && others.length > 0 && others.length <= onward(grid, box, form).length;
  const areAges = first.every((cell) => /^\d+$/.test(cell) && Number(cell) <= OLDEST);
  return table.labelAt < 0 && fits && areAges ? { ...table, labelAt: 0 } : table;
}

function byPlace(cells: Arranged, form: TableForm, grid: Grid, box: Box, tabs: boolean): Placement {
  const given = tabs ? withBareAges(cells, form, grid, box) : cells;
  const down = runsDown(given, form, grid, box, tabs);
  const table = down ? { ...given, rows: turned(given.rows) } : given;
  const [places, room, atLabel] = [figureColumns(table), onward(grid, box, form), box.column === form.label];
  const [labelled, columns] = [table.labelAt >= 0, columnsOf(table.rows)];
  if (
    !labelled &&
    columns.length === 1 &&
    (box.column === "area" || (atLabel && !columns[0]!.every((cell) => !cell || isFigure(cell))))
  )
    return { table, names: [box.column], how: "fill" };
  const unknown = places.flatMap((at) => table.header?.[at] || []);
  // One unknown heading can be passed over, unless it gives a unit.
  if (unknown.length > 1 || /\bper\b|%|thousand|million|000/i.test(unknown[0]?.replace(/^2000$/, "") ?? "")) {
    const remedy = `Use headings from ${titles(Object.keys(form.columns), grid)}, or paste the figures without any.`;
    throw new VitalbookError(`Nothing here is headed ${quotedList(unknown, 4, "or")}. ${remedy}`);
  }
  // A blank column in cells from a spreadsheet keeps its place, as it does when a row of this table is filled in part.
  const start = labelled ? Math.max(table.labelAt, table.areaAt < places[0]! ? table.areaAt : -1) + 1 : 0;
  const gaps = places.map((at) => columns.slice(start, Math.max(start, at)).filter((cells) => !cells.some(Boolean)).length);
  const inPlace = gaps.map((blanks, at) => room[at + blanks]);
  const whole = atLabel ? usualNames(table, form) : undefined;
  const keepsGaps = gaps.some(Boolean) && inPlace.every(Boolean);
  const figures = whole && !keepsGaps ? whole : inPlace;
  if (!figures.every(Boolean)) {
    const seen = `The text has ${plural(places.length, "column")} of figures, and from this box on there is room for ${room.length}.`;
    throw new VitalbookError(`${seen} Paste it with its header row, or only the columns that are needed.`);
  }
  if (atLabel && !labelled && !whole && places.length > 0)
    throw new VitalbookError(`The text has no column of ${form.label}s. Paste it into the box where its first figure belongs.`);
  const names = namesOf(table, form, figures as string[]);
  const where = titles(figures, grid);
  const notes = [
    [unknown.length > 0, `The column headed ${quoted(unknown[0] ?? "")} was put under ${where}. Check that it is that.`],
    [down, `The figures were put down ${where}. To fill a row instead, paste them with their ${form.label}.`],
    [
      !labelled && !atLabel && table.rows.length === 1 && places.length > 1,
      `The figures were put across, under ${where}. To fill a column instead, paste them with its heading.`,
    ],
    [
      places.length > 0 && (atLabel || labelled),
      `With no header, the figures were put under ${where}. If that is wrong, paste them with a header row.`,
    ],
  ] as const;
  const replaces = whole && labelled && box.row === 0 && table.rows.length > 1;
  const how = replaces ? "replace" : labelled && !atLabel && places.length > 0 ? "match" : "fill";
  return { table, names, how, note: notes.find(([applies]) => applies)?.[1] };
}

/** Equal for spellings of one age group or year. */
function labelKey(text: string, form: TableForm): string {
  const band = form.label === "age" ? parseAge(text) : undefined;
  return band ? bandLabel(band) : isTotal(text) ? "total" : plainKey(text);
}

function placed({ table, names, how }: Placement, form: TableForm, grid: Grid, top: number): Row[] {
  const rows = how === "replace" ? [] : grid.rows.map((row) => ({ ...row }));
  const matches = how === "match" && rows.some((row) => row[form.label]);
  const used = new Set<number>();
  for (const [offset, { cells }] of table.rows.entries()) {
    const pasted: Row = Object.fromEntries(names.flatMap((name, at) => (name ? [[name, cells[at] ?? ""]] : [])));
    let at = how === "replace" ? offset : top + offset;
    if (matches) {
      const key = labelKey(pasted[form.label]!, form);
      at = rows.findIndex((row, place) => !used.has(place) && row[form.label] && labelKey(row[form.label]!, form) === key);
      if (at < 0) at = rows.findLastIndex((row) => Object.values(row).some(Boolean)) + 1;
      used.add(at);
    }
    rows[at] = { ...rows[at], ...pasted };
  }
  return Array.from({ length: Math.max(1, rows.length) }, (_, at) => rows[at] ?? {});
}

/** The table after text is pasted into one of its boxes. Undefined if the text is a single cell. */
export function pasteIntoTable(text: string, form: TableForm, grid: Grid, box: Box): Pasted | undefined {
  const into = destination(box.column, form);
  const split = splitText(text, form, into);
  if (split.rows.length === 1 && split.rows[0]!.cells.length <= 1 && split.notes.length === 0) return undefined;
  const table = arrange(split.rows, form, into === "label");
  if (columnsOf(table.rows).length === 0)
    throw new VitalbookError("The text has no figures. Copy them together with their headings.");
  const placement = (table.header && byHeader(table, form, box)) ?? byPlace(table, form, grid, box, split.delimiter === "\t");
  const rows = placed(placement, form, grid, box.row);
  const end = box.row + placement.table.rows.length;
  const isStale = (row: Row): boolean => placement.names.some((name) => name && row[name]);
  const stale = placement.how === "fill" && box.row === 0 && end > 1 && rows.slice(end).some(isStale);
  const notes = [
    ...split.notes,
    placement.note,
    table.skipped.length > 0 && `Left out as titles or notes: ${quotedList(table.skipped, 3)}.`,
    stale && `The figures below row ${end} were there before, and still count. Remove their rows if they should not.`,
  ];
  return { rows, header: table.header, notes: notes.filter((note) => typeof note === "string") };
}

/** The same for a box outside the table. Two cells must not run together there, as 75 and 125 would into 75 125. */
export function pasteIntoFields(text: string, form: TableForm, field: string): Pasted | undefined {
  const isCount = field in form.columns;
  const cells = splitText(text, form, isCount ? "count" : "rate").rows.flatMap((row) => row.cells.filter(Boolean));
  const figures = cells.filter(isFigure);
  if (cells.length <= 1 || figures.length === 0) return undefined;
  const headed = cells.flatMap((cell) => columnFor(cell, form.columns) ?? []);
  if (figures.length === 1 && headed.length === 0) return undefined;
  const usual = cells.length === figures.length ? form.usualOrder(figures.map((figure) => [figure])) : undefined;
  const names = isCount ? (headed.length > 0 ? headed : usual) : undefined;
  if (names?.length !== figures.length || new Set(names).size < names.length) {
    throw new VitalbookError(`${quoted(text.trim())} is more than one figure. Paste only the one that belongs here.`);
  }
  const notes = headed.length > 0 ? [] : [`The figures were taken as the ${listOf(names)}, in that order.`];
  return { rows: [Object.fromEntries(names.map((name, at) => [name, figures[at]!]))], notes };
}
