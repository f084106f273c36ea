import { basename } from "node:path";
import { VitalbookError } from "../base/finding.js";
import { inFile } from "../io/bytes.js";
import { brokenQuote } from "../io/tabular/delimited.js";
import type { TextRow } from "../io/tabular/row.js";
import { openSheets } from "../io/tabular/sheet.js";
import { plainKey } from "../model/labels.js";
import { isNote } from "./plain-rows.js";
import { type Decimal, provenDecimal } from "./values/number.js";

/** A small file that is read into memory with no guessing of columns, such as a standard population. */
export interface PlainTable {
  readonly file: string;
  readonly format: string;
  readonly delimiter?: string;
  /** As written. */
  readonly header: readonly string[];
  readonly headerLine: number;
  /** Trimmed, and as wide as the header. Titles, blank rows and notes are gone. */
  readonly rows: readonly TextRow[];
  /** For `parseNumber`. */
  readonly decimal: Decimal;
  /** How many blank rows and notes were below the header. */
  readonly skipped: number;
}

interface TableOptions {
  /** Its name in messages. By default, the last part of its path. */
  readonly file?: string;
  /** Headers that it may have, in any case and spacing. They help to tell the header from titles above it. */
  readonly columns?: readonly string[];
  /** Whether a cell is the label of a row, which is then no note even if its figures are missing. */
  readonly isLabel?: (cell: string) => boolean;
  readonly sheet?: string;
  readonly encoding?: string;
}

/** The index of the first of these headers that the table has, or -1. */
export function columnOf(table: PlainTable, ...names: string[]): number {
  const keys = table.header.map(plainKey);
  return names.map((name) => keys.indexOf(plainKey(name))).find((column) => column >= 0) ?? -1;
}

export async function readTable(path: string, options: TableOptions = {}): Promise<PlainTable> {
  const file = options.file ?? basename(path);
  try {
    return { file, ...(await tableIn(path, options)) };
  } catch (error) {
    throw inFile(error, file);
  }
}

async function tableIn(path: string, options: TableOptions): Promise<Omit<PlainTable, "file">> {
  const known = new Set((options.columns ?? ["age", "year", "area"]).map(plainKey));
  const isHeader = (cell: string): boolean => known.has(plainKey(cell));
  const score = ({ cells }: TextRow): number => cells.filter(isHeader).length * 10 + Math.min(2, cells.filter(Boolean).length);
  const [best] = (await openSheets(path, { ...options, isHeader }))
    .flatMap((sheet) => sheet.head.slice(0, 60).map((header) => ({ sheet, header, score: score(header) })))
    .toSorted((a, b) => b.score - a.score);
  if (!best?.score) throw new VitalbookError("This file is empty. It needs a header row, and rows of figures below it.");
  const { sheet, header } = best;
  const width = header.cells.findLastIndex(Boolean) + 1;
  const rows: TextRow[] = [];
  let skipped = 0;
  await sheet.each((row) => {
    if (row.line <= header.line) return;
    const cells = row.cells();
    if (isNote(cells, header.cells, options.isLabel)) return void skipped++;
    if (row.broken) throw brokenQuote(row);
    if (cells.slice(header.cells.length).some(Boolean)) {
      const message = `This row has ${cells.length} cells and the header has ${width}. Put quotes around a value that holds a separator, such as "1,234".`;
      throw new VitalbookError(message, { line: row.line });
    }
    rows.push({ line: row.line, cells: Array.from({ length: width }, (_, column) => cells[column] ?? "") });
  });
  const decimal =
    provenDecimal(rows.flatMap(({ cells }) => cells.map((cell) => cell.replace(/\s*%$/, "")))) ??
    (sheet.delimiter === ";" ? "," : ".");
  const { delimiter } = sheet;
  return {
    format: sheet.format(),
    delimiter,
    header: header.cells.slice(0, width),
    headerLine: header.line,
    rows,
    decimal,
    skipped,
  };
}
