import { VitalbookError } from "../../base/finding.js";
import { listOf } from "../../base/words.js";
import { IN_SOURCES, inYaml } from "../../config/config.js";
import type { Source } from "../../config/source.js";
import type { TextRow } from "../../io/tabular/row.js";
import type { Sheet } from "../../io/tabular/sheet.js";
import { plainKey, quoted, quotedList } from "../../model/labels.js";
import { LAYOUTS } from "../layouts/index.js";
import { StageLog, type StageResult } from "../stage.js";
import { parseYear } from "../values/date.js";
import { isNumber } from "../values/number.js";
import { figuresAcross, labelsIn, yearIn } from "./across.js";
import { roleOfColumn } from "./column-contents.js";
import {
  comesAgain,
  continuesBelow,
  hasRunOfYears,
  headsWords,
  isAlike,
  isCaption,
  isLargeFigure,
  isLikeRow,
} from "./data-rows.js";
import type { Roles } from "./roles.js";

/** Where a table's header is. It may take several rows. */
export interface TableHeader {
  readonly sheet: Sheet;
  readonly rows: readonly TextRow[];
  /** For each column, its header cells from top to bottom. A cell that spans columns is in each. */
  readonly stacks: readonly (readonly string[])[];
  /** The titles above it. */
  readonly above: string;
}

/** The more like a header, the higher the score. */
type ScoredHeader = TableHeader & { readonly score: number };

const SEARCHED_ROWS = 100;

export const ONE_COLUMN =
  "Each line is read as one cell. If it holds several, save the file with commas, semicolons or tabs between them.";

/** Whether a cell is a header that we, an official layout or the source's settings know. */
export function headerTest(roles: Roles, source: Source): (cell: string) => boolean {
  const named = new Set([
    ...Object.values(source.columns ?? {}).map((name) => plainKey(name ?? "")),
    ...LAYOUTS.filter(({ kinds }) => kinds.includes(roles.kind)).flatMap(({ columns }) =>
      Object.values(columns ?? {}).flatMap((names = []) => names.map(plainKey)),
    ),
  ]);
  return (cell) =>
    cell.length < 200 && /[^\d.,/-]/.test(cell) && (named.has(plainKey(cell)) || roles.recognize(cell) !== undefined);
}

/** The first stage: which sheet holds the table, and which rows are its header. */
export function findHeader(sheets: readonly Sheet[], roles: Roles, source: Source): StageResult<TableHeader> {
  const found = sheets.flatMap((sheet) => headerIn(sheet, roles, source) ?? []);
  const named = found.filter(({ sheet }) => plainKey(sheet.name ?? "").startsWith(plainKey(roles.kind).replace(/s$/, "")));
  const best = Math.max(...found.map(({ score }) => score));
  // A page of notes may hold a word or two that could be a header.
  const tables = named.length > 0 ? named : found.filter(({ score }) => score >= Math.min(best, 2));
  if (tables.length === 1) {
    const [log, header] = [new StageLog(), tables[0]!];
    const { line } = header.rows[0]!;
    const conclusion = `the header starts on line ${line}${sheets.length > 1 ? ` of ${quoted(header.sheet.name!)}` : ""}`;
    if (!source.header_row)
      log.infer({ about: "header", conclusion, evidence: "the column names in it", setting: "header_row", line });
    reportUncounted(header, source, log);
    return log.result(header);
  }
  if (tables.length > 1) {
    const names = tables.map(({ sheet }) => sheet.name!);
    const remedy = `Under "sources" in report.yaml, list the file once for each that you want, with "sheet: ${inYaml(names[0]!)}".`;
    throw new VitalbookError(`The sheets ${quotedList(names, 12)} all hold tables. ${remedy}`);
  }
  const first = sheets[0]?.head.find(({ cells }) => cells.some(Boolean));
  if (!first) throw new VitalbookError("This file is empty. It needs a header row, and rows of data below it.");
  const byPlaces = sheets.length === 1 ? headerByPlaces(sheets[0]!, source) : undefined;
  if (byPlaces) return new StageLog().result(byPlaces);
  throw noHeader(sheets[0]!, roles, first);
}

/** The ledger starts below the header, so rows of data in it or above it would be lost unseen. */
function reportUncounted({ sheet, rows, score }: ScoredHeader, source: Source, log: StageLog): void {
  const [{ line }, first] = [rows[0]!, sheet.head.find((row) => row.line > rows.at(-1)!.line && row.cells.some(isNumber))];
  const above = source.header_row || !first ? [] : sheet.head.filter((row) => row.line < line && isAlike(row, first));
  if (above.length > 1) {
    const remedy = `If they belong to the table, move them below it. If not, say "header_row: ${line}" ${IN_SOURCES}.`;
    log.warn(`${above.length} rows of figures above the header on line ${line} are not counted. ${remedy}`, {
      line: above[0]!.line,
    });
  }
  if (score === 0 && isLikeRow(rows[0]!, first)) {
    const remedy = 'If the file has no header, remove "header_row" from report.yaml and name the columns by their places.';
    log.warn(`This row looks like the rows of figures below it, but is taken as the header and is not counted. ${remedy}`, {
      line,
    });
  }
}

/** The columns' names by the row that stands where a header would, or else by their places. `line` is the last above the figures. */
export function namesAboveFigures(sheet: Sheet): { names: string[]; row?: TextRow; line: number } {
  const at = sheet.head.findIndex(({ cells }) => cells.some(isNumber) && cells.filter(Boolean).length > 1);
  const above = sheet.head[at - 1];
  const row =
    above && above.cells.length >= sheet.head[at]!.cells.length && above.cells.slice(1).some(Boolean) ? above : undefined;
  const names = (sheet.head[at]?.cells ?? []).map((_, column) => row?.cells[column] || `column ${column + 1}`);
  return { names, row, line: (sheet.head[at]?.line ?? 0) - 1 };
}

/** Names the columns of the row that stands where a header would, with a start on the setting that says what they are. */
function noHeader(sheet: Sheet, roles: Roles, first: TextRow): VitalbookError {
  if (sheet.head.every(({ cells }) => cells.length === 1) && first.cells[0]!.includes(" "))
    return new VitalbookError(`No header with a known column was found. ${ONE_COLUMN}`, { line: first.line });
  const { names, row, line } = namesAboveFigures(sheet);
  const table = { sheet, roles, line };
  const likely = new Map(names.map((name, column) => [roleOfColumn(table, column), name] as const).toReversed());
  const pairs = [...likely].toReversed().flatMap(([role, name]) => (role ? [`${roles.name(role)}: ${inYaml(name)}`] : []));
  const example = [...(pairs.length > 0 ? pairs : ["year: ITS NAME"]), `${roles.name("count")}: ITS NAME`].join(", ");
  const seen = names.length > 1 ? ` The columns are ${listOf(names, 12)}.` : "";
  const remedy = `Head them with names such as year, area, sex and age, or say what they are ${IN_SOURCES}, as in "columns: { ${example} }".`;
  return new VitalbookError(`No header with a known column was found.${seen} ${remedy}`, { line: (row ?? first).line });
}

function headerIn(sheet: Sheet, roles: Roles, source: Source): ScoredHeader | undefined {
  const isHeader = headerTest(roles, source);
  const lines = sheet.head.filter(({ line, cells }) => cells.some(Boolean) && line >= (source.header_row ?? 0));
  let best: ScoredHeader | undefined;
  for (let at = 0; at < Math.min(lines.length, source.header_row ? 1 : SEARCHED_ROWS); at++) {
    const { cells } = lines[at]!;
    // Beside figures, "Hispanic" and "Married" are labels, and not the names of columns.
    const isLabel = (cell: string): boolean => cells.some(isNumber) && /^(hispanic|(un)?married)$/i.test(cell);
    const known = cells.map((cell, i) => isHeader(cell) && !isLabel(cell) && !spansYears(lines, at, i));
    // Without a known name, only the top of the table can be a header: further down, figures look like years and ages.
    const isFirst = !best || (best.score <= 1 && hasRunOfYears(cells));
    const soleYear = !cells[0] && cells.filter(Boolean).length === 1 && cells.some((cell) => yearIn(cell) ?? parseYear(cell));
    if (!known.includes(true) && !source.header_row && (!isFirst || (cells.filter(Boolean).length < 2 && !soleYear))) continue;
    // Data can hold words such as "married" too, so only a row of names can displace a header above it.
    if (best && best.score > 1 && !best.rows.some(isCaption) && cells.some((cell) => /^\d/.test(cell))) continue;
    if (best?.rows.includes(lines[at]!) || (!source.header_row && cells.some(isLargeFigure))) continue;
    const counting = cells.map((cell) => roles.isCount(cell));
    const labelled = known.map((isKnown, i) => isKnown && !counting[i]);
    const rows = headerRows(lines, at, labelled, roles);
    const stacks = stacked(rows, labelled);
    const counts = counting.includes(true);
    const isNamed = (i: number): boolean => known[i]! && !(counting[i] && rows.length > 1);
    const unknown = stacks.map((stack, i) => (isNamed(i) || headsWords(lines, lines.indexOf(rows.at(-1)!), i) ? [] : stack));
    const across = figuresAcross(unknown, roles.kind, []).map(({ column }) => column);
    // A row with a number that heads nothing is a row of figures, whatever labels it has beside them.
    const hasFigure = cells.some((cell, i) => isNumber(cell) && !across.includes(i));
    const isData =
      continuesBelow(lines, at, roles) ||
      isLikeRow(rows[0]!, lines[lines.indexOf(rows[0]!) - 1]) ||
      (hasFigure && comesAgain(lines, lines[at]!));
    if (isData && !source.header_row) continue;
    const wide = across.length > 1 && (known.includes(true) || !(hasFigure || isNumber(cells[0]!)));
    const lone = isAboveTable(lines, at, rows.length);
    const score = (lone && !wide ? 0.5 : Math.min(3, known.filter(Boolean).length)) + (counts && !lone ? 3 : wide ? 2 : 0);
    if (score <= (best?.score ?? (source.header_row ? -1 : 0))) continue;
    best = { sheet, rows, stacks, above: titlesAbove(sheet, rows[0]!), score };
    if (score >= 5) break;
  }
  return best;
}

/** Whether a cell such as "Year" spans several columns, each with a year of its own below it. */
function spansYears(lines: readonly TextRow[], at: number, column: number): boolean {
  const below = lines[at + 1]?.cells ?? [];
  const years = below.slice(column, column + 2);
  return (
    !lines[at]!.cells[column + 1] && years.length === 2 && years.every(Boolean) && hasRunOfYears(years) && hasRunOfYears(below)
  );
}

/** Whether a row is a title or in a preamble: one cell above wider rows, or a few that a blank line parts from wider figures. */
function isAboveTable(lines: readonly TextRow[], at: number, depth: number): boolean {
  const width = ({ cells }: TextRow): number => cells.filter(Boolean).length;
  const own = lines[at]!;
  if (width(own) === 1) return lines.slice(at + 1, at + 4).some((line) => width(line) > 1);
  const figures = lines.findIndex(({ cells }, i) => i > at && cells.filter(isNumber).length > 1);
  const isParted = figures >= 0 && lines[figures]!.line - own.line > figures - at;
  return depth === 1 && isParted && width(own) * 2 <= width(lines[figures]!);
}

/** The row of names at `at`, with any rows next to it that have years, sexes or ages over the figures and nothing over the labels. */
function headerRows(lines: readonly TextRow[], at: number, known: readonly boolean[], roles: Roles): TextRow[] {
  const stub = Math.max(1, known.indexOf(false, known.indexOf(true) + 1));
  if (known.includes(true) && known.indexOf(false, known.indexOf(true)) < 0) return [lines[at]!];
  const joins = (other: number, above: boolean): boolean => {
    const { cells } = lines[other] ?? { cells: [] };
    const labels = cells.slice(stub).filter((cell, i) => cell && !known[stub + i]);
    // A web page repeats a cell that spans rows, and pandas names the columns' dimension above the rows'.
    const clear = cells.slice(0, stub).every((cell, i) => {
      const own = lines[at]!.cells[i];
      return !cell || cell === own || ((above || !own) && labels.length > 1 && roles.recognize(cell));
    });
    const telling = labels.filter((cell) => labelsIn(cell, roles.kind) && !(isNumber(cell) && !/^(19|20)\d\d$/.test(cell)));
    return (
      known.includes(false) &&
      clear &&
      telling.length > 0 &&
      (above || telling.length * 3 >= labels.length) &&
      !labels.some((cell) => isNumber(cell) && !telling.includes(cell))
    );
  };
  let [first, last] = [at, at];
  const underSpan = lines[at]!.cells.some((cell, i) => !known[i] && (cell === "" || labelsIn(cell, roles.kind)));
  while (underSpan && first > at - 2 && joins(first - 1, true) && !isCaption(lines[first - 1]!)) first--;
  const isData = (other: number): boolean =>
    lines[other]!.cells.some((cell, i) => known[i] && /^\d/.test(cell) && !/^(19|20)\d\d$/.test(cell));
  while (last < at + 2 && joins(last + 1, false) && !isData(last + 1) && lines[at]!.cells[0] !== "Notes") last++;
  return lines.slice(first, last + 1);
}

/** A blank above a header cell takes the cell to its left, which spans both columns. */
function stacked(rows: readonly TextRow[], known: readonly boolean[]): string[][] {
  const width = Math.max(...rows.map(({ cells }) => cells.length));
  const stacks: string[][] = [];
  for (let column = 0; column < width; column++) {
    const own = rows.map(({ cells }) => cells[column] ?? "");
    const start = own.findIndex(Boolean);
    const spanned = column > 0 && start > 0 && !known[column];
    stacks.push(own.map((cell, i) => (spanned && i < start ? stacks[column - 1]![i]! : cell)));
  }
  return stacks;
}

/** The header of a table whose columns report.yaml names by their places alone: its first row, or none if that has figures. */
function headerByPlaces(sheet: Sheet, source: Source): TableHeader | undefined {
  const places = Object.values(source.columns ?? {}).map((name) => placeNamed(name ?? ""));
  const first = sheet.head.find(({ cells }) => places.every((place) => place !== undefined && cells[place]));
  if (places.length === 0 || !first) return undefined;
  const isData = places.some((place) => /^\d/.test(first.cells[place!]!));
  const row = isData ? { line: first.line - 1, cells: first.cells.map(() => "") } : first;
  return { sheet, rows: [row], stacks: row.cells.map((cell) => [cell]), above: titlesAbove(sheet, isData ? first : row) };
}

function titlesAbove(sheet: Sheet, row: TextRow): string {
  return sheet.head.flatMap(({ line, cells }) => (line < row.line ? cells.filter(Boolean) : [])).join("\n");
}

/** The place in a name such as "column 3", by which any column can be named. */
export function placeNamed(name: string): number | undefined {
  const place = /^column([1-9]\d*)$/.exec(plainKey(name))?.[1];
  return place === undefined ? undefined : Number(place) - 1;
}
