// Finds the table in rows of cells: which way it runs, its header if it has one, and what its columns hold.
import { VitalbookError } from "../../base/finding.js";
import { isNote } from "../../input/plain-rows.js";
import { columnFor } from "../../input/table-reader.js";
import { isFigure } from "../../input/values/number.js";
import type { TextRow } from "../../io/tabular/row.js";
import { isUnknown, quoted } from "../../model/labels.js";
import { areBareLabels, isGroup, isHeading, isLabel, type TableForm } from "./table-form.js";

export interface Arranged {
  /** Whatever stands over the columns, known or not. */
  readonly header?: readonly string[];
  /** A row for each age or year, all of one width. */
  readonly rows: readonly TextRow[];
  /** If the table ran across, the line that each column was. */
  readonly lines?: readonly number[];
  /** The columns of ages or years and of areas, or -1. */
  readonly labelAt: number;
  readonly areaAt: number;
  /** Titles and notes that were left out. */
  readonly skipped: readonly string[];
}

export function columnsOf(rows: readonly TextRow[]): string[][] {
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.findLastIndex(Boolean) + 1), 0);
  return Array.from({ length: width }, (_, at) => rows.map(({ cells }) => cells[at] ?? ""));
}

export function turned(rows: readonly TextRow[]): TextRow[] {
  return columnsOf(rows).map((cells, at) => ({ line: at + 1, cells }));
}

function filledIn({ cells }: TextRow): string[] {
  return cells.filter(Boolean);
}

/** A PDF often copies as one cell on each line, row after row or column after column. So does a list such as "15-19: 50, 20-24: 150". */
function folded(rows: readonly TextRow[], form: TableForm): readonly TextRow[] {
  const filled = rows.filter((row) => filledIn(row).length > 0);
  if (filled.length > 1 && filled.some((row) => filledIn(row).length > 1)) return rows;
  const cells = filled.flatMap((row) => filledIn(row).map((text) => ({ line: row.line, text })));
  const labels = cells.flatMap(({ text }, at) => (isLabel(text, form) ? [at] : []));
  if (cells.filter(({ text }) => isGroup(text, form)).length < 2 || !cells.some(({ text }) => isFigure(text))) return rows;
  const byColumn = labels.at(-1)! - labels[0]! === labels.length - 1;
  // Bare ages beside an open group, as in 75, 80, 85+, are no figures.
  if (
    areBareLabels(
      cells.map(({ text }) => text).filter((text) => !isHeading(text, form)),
      form,
    ) &&
    labels.length * 2 < cells.length - 1
  )
    return rows;
  const size = labels.length + Math.min(1, labels[0]!);
  const folds: { line: number; cells: string[] }[] = [];
  for (const [at, { line, text }] of cells.entries()) {
    if (at === 0 || (byColumn ? at % size === 0 : labels.includes(at))) folds.push({ line, cells: [] });
    folds.at(-1)!.cells.push(text);
  }
  if (new Set(folds.slice(byColumn || labels[0] === 0 ? 0 : 1).map((fold) => fold.cells.length)).size === 1) return folds;
  throw new VitalbookError(
    "These cells came one after another, and not every age has as many figures. Put each age on a line with its figures.",
  );
}

function runsAcross(rows: readonly TextRow[], form: TableForm, bareLabels: boolean): boolean {
  const count = (cells: readonly string[], test: (text: string, form: TableForm) => boolean): number =>
    cells.filter((cell) => test(cell, form)).length;
  if (rows.some(({ cells }) => count(cells, isHeading) > 1)) return false;
  const wide = rows.map(filledIn).filter(({ length }) => length > 1);
  const [top = [], side] = [wide[0], wide.map(([first]) => first!)];
  if (wide.some((cells) => count(cells, isGroup) > 1) || count(side, isHeading) > 1) return true;
  if (side.length === 1 && count(side, isHeading) === 1) return top.slice(1).some(isFigure);
  return bareLabels && top.length > 2 && areBareLabels(top, form) && !(side.length > 1 && areBareLabels(side, form));
}

/** With `bareLabels`, a first column of numbers may be the ages or years, as it is in a file or the table's first box. */
export function arrange(given: readonly TextRow[], form: TableForm, bareLabels: boolean): Arranged {
  const isOwnLabel = (cell: string): boolean => isLabel(cell, form);
  const whole = folded(given, form);
  const across = runsAcross(whole, form, bareLabels);
  const isLine = (row: TextRow): boolean => filledIn(row).length > 1 && !isNote(row.cells, row.cells, isOwnLabel);
  const all = across ? turned(whole.filter(isLine)) : whole;
  const skipped = across ? whole.filter((row) => !isLine(row)) : [];

  const headings = all.map(({ cells }) => cells.filter((cell) => isHeading(cell, form)).length);
  // Years over the columns of a table by age are their headings.
  const firstAge = form.label === "age" ? all.findIndex(({ cells }) => cells.some((cell) => isGroup(cell, form))) : -1;
  const namesYears = (row: TextRow): boolean =>
    row === all[firstAge - 1] && areBareLabels(row.cells.filter(isFigure), { ...form, label: "year" });
  const isData = (row: TextRow): boolean =>
    !namesYears(row) &&
    !isHeading(filledIn(row)[0] ?? "", form) &&
    row.cells.some((cell) => isFigure(cell) || isGroup(cell, form));
  const firstData = all.findIndex(isData);
  const above = all.slice(0, Math.max(0, firstData));
  const width = columnsOf(all.filter(isData)).filter((cells) => cells.some(Boolean)).length;
  const most = headings.reduce((a, b) => Math.max(a, b), 0);
  // A line of words over the figures is their header even if it is not known, but one word over several columns is a title.
  const fits = (row: TextRow, at: number): boolean =>
    headings[at]! > 0 || (filledIn(row).length >= Math.min(2, width) && filledIn(row).some((cell) => !isUnknown(cell)));
  // A title such as "Births by age" has headings too, among other words.
  const pure = all.findIndex((row, at) => headings[at] === most && filledIn(row).length === most);
  const best = pure >= 0 ? pure : headings.indexOf(most);
  const headerAt = most > 1 || (most === 1 && firstData < 0) ? best : above.findLastIndex(fits);
  const header = all[headerAt]?.cells;
  skipped.push(...all.slice(0, Math.max(0, headerAt)));

  const below = all.slice(headerAt + 1);
  const shape = header ?? all[firstData]?.cells ?? [];
  // In a single column, a blank or a word keeps the place of its row.
  const isSingle = width <= 1 && shape.filter(Boolean).length <= 1;
  const hasLabels = below.some(({ cells }) => cells.some((cell) => isGroup(cell, form)));
  const keepsPlace = (row: TextRow): boolean => !hasLabels && !header?.[1] && filledIn(row).length === 0;
  const isRow = (row: TextRow): boolean =>
    keepsPlace(row) ||
    (isSingle && filledIn(row).length === 1 && !/\p{L}: /u.test(filledIn(row)[0]!)) ||
    !isNote(row.cells, shape, isOwnLabel);
  const kept = below.filter(isRow);
  skipped.push(...below.filter((row) => !isRow(row)));
  const tooWide = header && most > 1 && kept.find(({ cells }) => cells.slice(header.length).some(Boolean));
  if (tooWide) {
    const remedy = "Give every column a heading, and remove the separators inside figures.";
    throw new VitalbookError(
      `${quoted(filledIn(tooWide).join(" | "))} has more cells than the header. ${remedy}`,
      across ? {} : { line: tooWide.line },
    );
  }

  const columns = columnsOf(kept);
  const headed = (name: string): number => header?.findIndex((text) => columnFor(text, form.columns) === name) ?? -1;
  const isFree = (at: number): boolean => !isHeading(header?.[at] ?? "", form);
  const firstFigures = columns.findIndex((cells) => cells.some(isFigure));
  const labelAt =
    [
      headed(form.label),
      columns.findIndex(
        (cells, at) =>
          isFree(at) &&
          cells.some((cell) => isGroup(cell, form)) &&
          (firstFigures < 0 || at <= firstFigures || !cells.some(isFigure)),
      ),
      bareLabels && firstFigures >= 0 && isFree(firstFigures) && areBareLabels(columns[firstFigures]!, form) ? firstFigures : -1,
    ].find((at) => at >= 0) ?? -1;
  const areNames = (cells: readonly string[], at: number): boolean =>
    at !== labelAt && !cells.some(isFigure) && cells.some((cell) => /\p{L}/u.test(cell) && !isUnknown(cell));
  const size = Math.max(columns.length, header?.length ?? 0);
  return {
    header,
    rows: kept.map(({ line, cells }) => ({ line, cells: Array.from({ length: size }, (_, at) => cells[at] ?? "") })),
    lines: across ? whole.filter(isLine).map(({ line }) => line) : undefined,
    labelAt,
    areaAt: "area" in form.columns && labelAt >= 0 && !header ? columns.findIndex(areNames) : -1,
    skipped: skipped.map((row) => filledIn(row).join(" ")).filter((text) => /[\p{L}\d]/u.test(text)),
  };
}

/** The places of the columns that hold figures. */
export function figureColumns({ rows, labelAt, areaAt }: Arranged): number[] {
  return columnsOf(rows).flatMap((cells, at) => (at !== labelAt && at !== areaAt && cells.some(Boolean) ? [at] : []));
}

/** Each column's name, given those of the figures in their order. */
export function namesOf(table: Arranged, form: TableForm, figures: readonly string[]): (string | undefined)[] {
  const places = figureColumns(table);
  return columnsOf(table.rows).map((_, at) =>
    at === table.labelAt ? form.label : at === table.areaAt ? "area" : figures[places.indexOf(at)],
  );
}

/** The names that the columns of figures have in the usual order, if they are enough for a result. */
export function usualNames(table: Arranged, form: TableForm): readonly string[] | undefined {
  const [columns, places] = [columnsOf(table.rows), figureColumns(table)];
  return places.length > 0 ? form.usualOrder(places.map((at) => columns[at]!)) : undefined;
}
