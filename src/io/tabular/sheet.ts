import { isUtf8 } from "node:buffer";
import { VitalbookError } from "../../base/finding.js";
import { didYouMean, listOf } from "../../base/words.js";
import { blocksOf, firstBytes, isGzip } from "../bytes.js";
import { guessDelimiter } from "../csv.js";
import { decodeText, detectEncoding, toUtf8 } from "../text.js";
import { CsvSplitter } from "./delimited.js";
import { LIMITS } from "./limits.js";
import { SheetRow, type TextRow, type TextSheet } from "./row.js";

/** Rows of cells, whatever kind of file they are in. */
export interface Sheet {
  /** Its name in a workbook. */
  readonly name?: string;
  readonly delimiter?: string;
  /** The first rows, in which to look for a header. */
  readonly head: readonly TextRow[];
  /** Such as "CSV, semicolons, Windows-1252". Certain only once `each` has run. */
  format(): string;
  each(visit: (row: SheetRow) => void): Promise<void>;
}

interface SheetOptions {
  readonly sheet?: string;
  readonly encoding?: string;
  /** Whether a cell is a header that the caller knows. This is the best sign of the delimiter. */
  readonly isHeader: (cell: string) => boolean;
}

const HEAD_ROWS = 1100;
const HEAD_BYTES = 128 * 1024;
const DELIMITERS: Readonly<Record<string, string>> = { "\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas" };

/** A file's sheets, or the one asked for. Its content decides how it is read, never its name. */
export async function openSheets(path: string, options: SheetOptions): Promise<Sheet[]> {
  const { bytes: start } = await firstBytes(blocksOf(path), 1024);
  const signature = start.toString("latin1", 0, 4);
  if (signature === "PK\x03\x04") {
    const { workbookSheets } = await import("./workbook.js");
    return selectSheets(await workbookSheets(await wholeDocument(blocksOf(path))), "Excel workbook", options.sheet);
  }
  if (signature === "\xD0\xCF\x11\xE0") {
    throw new VitalbookError(
      "This workbook is in Excel's old format, or has a password. Save it from Excel as .xlsx or CSV, with no password.",
    );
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
  const { delimiter, lines } = splitHead(head, cellEncoding, /^"?sep=([ -~\t])/i.exec(opening)?.[1], options.isHeader);
  const packed = (await isGzip(path)) ? ", gzip" : "";
  let encodingName = encoding?.toUpperCase().replace(/(?<=16)-?[LB]E$/, "") ?? "UTF-8";
  const each = async (visit: (row: SheetRow) => void): Promise<void> => {
    const splitter = new CsvSplitter(delimiter, visit, cellEncoding);
    for await (const block of blocks()) {
      // Only for the description of the format, which covers the columns that are never decoded too.
      if (!isUtf8(wholeCharacters(block))) encodingName = "Windows-1252";
      splitter.push(block);
    }
    splitter.end();
  };
  const format = (): string => `CSV, ${DELIMITERS[delimiter] ?? `"${delimiter}"`}, ${encodingName}${packed}`;
  return [{ delimiter, head: lines, format, each }];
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

/** Splits the start of a file. Only the delimiters that bring out the most known headers are candidates. */
function splitHead(
  head: { bytes: Buffer; whole: boolean },
  encoding: string | undefined,
  declared: string | undefined,
  isHeader: (cell: string) => boolean,
): { delimiter: string; lines: TextRow[] } {
  const split = (delimiter: string, most: number): TextRow[] => {
    const lines: TextRow[] = [];
    const keep = (row: SheetRow): void => void (lines.length < most && lines.push({ line: row.line, cells: row.cells() }));
    const splitter = new CsvSplitter(delimiter, keep, encoding);
    splitter.push(head.bytes);
    if (head.whole) splitter.end();
    return lines;
  };
  const headers = (delimiter: string): number =>
    Math.max(0, ...split(delimiter, 60).map(({ cells }) => cells.filter(isHeader).length));
  const present = Object.keys(DELIMITERS).filter((delimiter) => head.bytes.includes(delimiter));
  const counts = present.length > 1 ? present.map(headers) : [0];
  const best = present.filter((_, at) => counts[at] === Math.max(...counts));
  const opening = best.length > 1 ? head.bytes.toString("latin1").split(/[\r\n]+/, 60) : [];
  const delimiter = declared ?? guessDelimiter(opening, best) ?? best[0] ?? ",";
  return { delimiter, lines: split(delimiter, HEAD_ROWS).slice(declared ? 1 : 0) };
}
