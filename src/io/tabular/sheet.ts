import { isUtf8 } from "node:buffer";
import { VitalbookError } from "../../base/finding.js";
import { didYouMean, listOf } from "../../base/words.js";
import { blocksOf, firstBytes, isGzip } from "../bytes.js";
import { guessDelimiter } from "../csv.js";
import { decodeText, detectEncoding, toUtf8 } from "../text.js";
import { alignedHeader, alignedRows, unruledLines } from "./aligned.js";
import { CsvSplitter, quotesNothing } from "./delimited.js";
import { commonLength, type FixedWidth, FixedWidthSplitter, type Positions } from "./fixed-width.js";
import { LIMITS } from "./limits.js";
import { HEAD_ROWS, type RowRun, type Sheet, SheetRow, type TextRow, type TextSheet } from "./row.js";

export type { Sheet };

interface SheetOptions {
  readonly sheet?: string;
  readonly encoding?: string;
  /** Whether a cell is a header that the caller knows. This is the best sign of the delimiter. */
  readonly isHeader: (cell: string) => boolean;
  /** How to cut the file's lines if, by the first of them, they are of fixed width. */
  readonly fixedWidth?: (lines: readonly string[]) => FixedWidth | undefined;
  readonly positions?: Positions;
  /** Among lines of fixed width, those up to this one are titles. */
  readonly header_row?: number;
}

interface TextFile {
  readonly blocks: () => AsyncIterable<Buffer>;
  readonly head: { readonly bytes: Buffer; readonly whole: boolean };
  /** What the blocks were converted to UTF-8 from, if they were. */
  readonly encoding: string | undefined;
  /** The end of the format's description. */
  readonly packed: string;
}

type SplitterFor = (
  visit: (row: SheetRow) => void,
  lookAhead?: (run: RowRun) => void,
) => { push(block: Buffer): void; end(): void };

const HEADER_LINES = 60;
const HEAD_BYTES = 128 * 1024;
const DELIMITERS: Readonly<Record<string, string>> = { "\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas" };

/** A file's sheets, or the one asked for. Its content decides how it is read, never its name. */
export async function openSheets(path: string, options: SheetOptions): Promise<Sheet[]> {
  const { bytes: start } = await firstBytes(blocksOf(path), 1024);
  const signature = start.toString("latin1", 0, 4);
  // A header of text may start with the same letters, but has no control characters.
  const isParquet = signature === "PAR1" && start.some((byte) => byte < 9);
  const isZip = signature === "PK\x03\x04";
  if (options.positions && (isParquet || isZip)) {
    const remedy = "If it is a .zip, unpack it; otherwise remove the setting from report.yaml.";
    throw new VitalbookError(`"positions" is for lines of text, and this file is not text. ${remedy}`);
  }
  if (isParquet) return [await (await import("./parquet.js")).parquetSheet(path)];
  if (isZip) {
    const { workbookSheets } = await import("./workbook.js");
    return selectSheets(await workbookSheets(await wholeDocument(blocksOf(path))), "Excel workbook", options.sheet);
  }
  if (signature === "\xD0\xCF\x11\xE0") {
    throw new VitalbookError(
      "This workbook is in Excel's old format, or has a password. Save it from Excel as .xlsx or CSV, with no password.",
    );
  }
  if (start.toString("hex", 12, 16) === "c2ea8160") {
    const remedy = 'In SAS, make a CSV of it with: proc export data=NAME outfile="NAME.csv" dbms=csv; run;';
    throw new VitalbookError(`This is a SAS data set, which cannot be read. ${remedy}`);
  }
  // Rows are split as bytes, so UTF-16 must be converted first. Other files are decoded cell by cell, and may mix encodings.
  const encoding = options.encoding ?? detectEncoding(start.subarray(0, 1024))?.match(/^utf-16.*/)?.[0];
  const cellEncoding = encoding && "utf-8";
  const blocks = (): AsyncIterable<Buffer> => (encoding ? toUtf8(blocksOf(path), encoding) : blocksOf(path));
  const head = await firstBytes(blocks(), HEAD_BYTES);
  const opening = head.bytes.toString("utf8", 0, 2000).trimStart();
  if (signature === "%PDF" || opening.split("\0").length > 3) {
    throw new VitalbookError("This file is not text or a workbook. Export the data as CSV or .xlsx.");
  }
  if (/^(<(!doctype|!--|\?xml|html|head|body|meta|style|table|div|h\d|p)\b|MIME-Version:)/i.test(opening)) {
    const { markupSheets } = await import("./markup.js");
    const bytes = await wholeDocument(blocks());
    // Some servers pad the page with zero bytes, which would make it look like a binary file.
    const text = decodeText(bytes.includes(0) ? Buffer.from(bytes.filter(Boolean)) : bytes, cellEncoding);
    return selectSheets(markupSheets(text), "HTML or XML table", options.sheet);
  }
  const packed = (await isGzip(path)) ? ", gzip" : "";
  return textSheets({ blocks, head, encoding, packed }, options);
}

/** Lines that are of fixed width, lined up with spaces, or delimited. */
async function textSheets(text: TextFile, options: SheetOptions): Promise<Sheet[]> {
  const { head } = text;
  const encoding = text.encoding && "utf-8";
  const start = head.bytes.toString("latin1").replace(/^\xef\xbb\xbf/, "");
  const lines = start.split(/\r\n?|\n/, HEADER_LINES);
  const opening = lines.filter((line) => line.trim());
  const fixed = options.fixedWidth?.(opening);
  if (fixed) {
    const length = commonLength(lines.slice(options.header_row ?? 0, -1));
    const sheet = streamed(text, "Fixed width", (visit) => new FixedWidthSplitter(fixed, length, visit, encoding));
    return [{ ...sheet, names: Object.keys(fixed.positions) }];
  }
  const declared = /^\s*"?sep=([ -~\t])/i.exec(start)?.[1];
  const { delimiter, known } = findDelimiter(text, start.split(/[\r\n]+/, HEADER_LINES), declared, options.isHeader);
  const aligned = alignedHeader(unruledLines(lines.join("\n")), options.isHeader);
  if (!declared && aligned.known > known) {
    const all = unruledLines(decodeText(await wholeDocument(text.blocks()), encoding));
    return selectSheets(
      [{ name: "", lines: alignedRows(all, aligned.at) }],
      `Columns lined up with spaces${text.packed}`,
      undefined,
    );
  }
  const unquoted = quotesNothing(opening, delimiter);
  const format = `CSV, ${DELIMITERS[delimiter] ?? `"${delimiter}"`}`;
  const sheet = streamed(text, format, (visit, lookAhead) => new CsvSplitter(delimiter, visit, encoding, unquoted, lookAhead));
  return [{ ...sheet, delimiter, head: sheet.head.slice(declared ? 1 : 0) }];
}

/** A sheet whose rows are split from each block as it is read. */
function streamed(text: TextFile, format: string, splitterFor: SplitterFor): Sheet {
  let encoding = text.encoding?.toUpperCase().replace(/(?<=16)-?[LB]E$/, "") ?? "UTF-8";
  const each: Sheet["each"] = async (visit, lookAhead) => {
    const splitter = splitterFor(visit, lookAhead);
    for await (const block of text.blocks()) {
      // Only for the description of the format, which covers the columns that are never decoded too.
      if (!isUtf8(wholeCharacters(block))) encoding = "Windows-1252";
      splitter.push(block);
    }
    splitter.end();
  };
  return { head: firstRows(text, HEAD_ROWS, splitterFor), format: () => `${format}, ${encoding}${text.packed}`, each };
}

function firstRows({ head }: TextFile, most: number, splitterFor: SplitterFor): TextRow[] {
  const rows: TextRow[] = [];
  const splitter = splitterFor((row) => void (rows.length < most && rows.push({ line: row.line, cells: row.cells() })));
  splitter.push(head.bytes);
  if (head.whole) splitter.end();
  return rows;
}

/** A block without the multi-byte characters at its edges, which may be cut in two. */
function wholeCharacters(block: Buffer): Buffer {
  const isAscii = (byte: number): boolean => byte < 0x80;
  return block.subarray(block.findIndex(isAscii), block.findLastIndex(isAscii));
}

async function wholeDocument(blocks: AsyncIterable<Buffer>): Promise<Buffer> {
  const { bytes, whole } = await firstBytes(blocks, LIMITS.documentBytes);
  if (!whole)
    throw new VitalbookError(`This file is over ${LIMITS.documentBytes / 1e6} MB, the limit for its type. Save it as CSV.`);
  return bytes;
}

function selectSheets(sheets: readonly TextSheet[], format: string, wanted: string | undefined): Sheet[] {
  const names = sheets.map(({ name }) => name);
  const named =
    sheets.find(({ name }) => name.trim().toLowerCase() === wanted?.trim().toLowerCase()) ?? sheets[Number(wanted) - 1];
  if (wanted !== undefined && !named) {
    throw new VitalbookError(`There is no sheet "${wanted}".${didYouMean(wanted, names)} The sheets are ${listOf(names, 20)}.`);
  }
  return (named ? [named] : sheets).map(({ name, lines }) => {
    const width = lines.reduce((most, { cells }) => Math.max(most, cells.length), 0);
    const each = async (visit: (row: SheetRow) => void): Promise<void> => {
      const row = new SheetRow("utf-8");
      for (const { cells, line } of lines) visit(row.set(padded(cells, width), line));
    };
    const head = lines.slice(0, HEAD_ROWS).map(({ line, cells }) => ({ line, cells: padded(cells, width) }));
    return { name, head, format: () => (sheets.length > 1 ? `${format}, sheet "${name}"` : format), each };
  });
}

function padded(cells: readonly string[], width: number): readonly string[] {
  return cells.length < width ? [...cells, ...Array<string>(width - cells.length).fill("")] : cells;
}

/** A file's delimiter, and how many known headers it brings out. Only those that bring out the most are candidates. */
function findDelimiter(
  text: TextFile,
  opening: readonly string[],
  declared: string | undefined,
  isHeader: (cell: string) => boolean,
): { delimiter: string; known: number } {
  const headers = (delimiter: string): number => {
    const rows = firstRows(text, HEADER_LINES, (visit) => new CsvSplitter(delimiter, visit, text.encoding && "utf-8"));
    return Math.max(0, ...rows.map(({ cells }) => cells.filter(isHeader).length));
  };
  const present = Object.keys(DELIMITERS).filter((delimiter) => text.head.bytes.includes(delimiter));
  const counts = (present.length > 0 ? present : [","]).map(headers);
  const known = Math.max(...counts);
  const best = present.filter((_, at) => counts[at] === known);
  return { delimiter: declared ?? guessDelimiter(best.length > 1 ? opening : [], best) ?? best[0] ?? ",", known };
}
