import Papa from "papaparse";
import { VitalbookError } from "../../base/finding.js";
import { LIMITS } from "./limits.js";
import { appended, dataViewOf, type RowRun, RUN_ROWS, SheetRow, tooLong, tooWide } from "./row.js";

const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;
/** Its three bytes, the first of them lowest. */
const BOM = 0xbfbbef;
const EACH_BYTE = 0x01010101;
const ABOVE_CR = 0x0e0e0e0e;
const HIGH_BITS = 0x80808080 | 0;

/**
 * Splits delimited text into rows. A plain line, whose quotes only wrap whole cells, is split in place without making
 * strings, which is five times as fast as Papaparse. Any other line goes to Papaparse.
 */
export class CsvSplitter {
  private readonly row: SheetRow;
  private readonly separator: number;
  private buffer: Buffer = Buffer.alloc(0);
  private view: DataView = dataViewOf(this.buffer);
  /** How many bytes of an unfinished line are left from the last block. */
  private held: number = 0;
  private line: number = 1;
  /** How many cells each row of the run has, and how many of them are filled. */
  private width: number = 0;
  private readonly filled: Int32Array = new Int32Array(RUN_ROWS);
  /** Where the line after the run starts. */
  private next: number = 0;

  /** With `quotesNothing`, a quotation mark that does not wrap a whole cell is part of the text. */
  constructor(
    private readonly delimiter: string,
    private readonly visit: (row: SheetRow) => void,
    encoding?: string,
    private readonly quotesNothing: boolean = false,
    private readonly lookAhead?: (run: RowRun) => void,
  ) {
    this.row = new SheetRow(encoding);
    this.separator = delimiter.charCodeAt(0);
  }

  push(block: Buffer, last: boolean = false): void {
    const size = this.held + block.length;
    this.view = dataViewOf((this.buffer = appended(this.buffer, this.held, block)));
    const bytes = this.buffer;
    // Stop after the last line end, but not at a CR whose LF may be in the next block.
    let limit = bytes[size - 1] === CR && !last ? size - 1 : size;
    while (limit > 0 && bytes[limit - 1] !== LF && bytes[limit - 1] !== CR) limit--;
    let at = 0;
    while (at < limit) {
      const rows = this.plainLines(at, limit);
      at = this.next;
      if (rows > 0) {
        this.visitRun(rows);
        continue;
      }
      const end = this.quotedLines(at, limit, last || size - at > LIMITS.lineBytes);
      if (end < 0) break;
      if (end - at > LIMITS.lineBytes) throw tooLong(this.line);
      this.visit(this.row);
      this.line++;
      at = nextLine(bytes, end, limit);
    }
    bytes.copyWithin(0, at, size);
    this.held = size - at;
    if (this.held > LIMITS.lineBytes) throw tooLong(this.line);
  }

  end(): void {
    // Old DOS programs end a file with Ctrl-Z.
    if (this.buffer[this.held - 1] === 0x1a) this.held--;
    if (this.held > 0) this.push(Buffer.from("\n"), true);
  }

  /** Splits the plain lines that start at `from`, as many as a run has room for, and gives their number. */
  private plainLines(from: number, limit: number): number {
    const { buffer: bytes, view, separator } = this;
    const { starts, ends } = this.row;
    const separators = Math.imul(separator, EACH_BYTE);
    let at = from;
    let cell = 0;
    let rows = 0;
    while (rows < RUN_ROWS && at < limit) {
      this.next = at;
      // Files that were joined end to end have a byte-order mark at the start of each.
      if ((view.getInt32(at, true) & 0xffffff) === BOM) at += 3;
      const line = at;
      let filled = 0;
      for (; ; at++) {
        let word = view.getInt32(at, true);
        while ((word & 0xff) === SPACE) word = view.getInt32(++at, true);
        let byte = word & 0xff;
        let start = at;
        let end: number;
        if (byte === QUOTE) {
          for (byte = bytes[(start = ++at)]!; byte !== QUOTE; byte = bytes[++at]!) {
            if (byte === LF || byte === CR) return this.stopAt(line, rows);
          }
          end = at;
          do byte = bytes[++at]!;
          while (byte === SPACE);
          if (byte !== separator && byte !== LF && byte !== CR) return this.stopAt(line, rows);
        } else {
          // Four bytes at a time: the lowest bit of `found` is in the first byte that is the separator, or no higher than CR.
          for (; ; word = view.getInt32(at, true)) {
            const other = word ^ separators;
            const found = (((other - EACH_BYTE) & ~other) | ((word - ABOVE_CR) & ~word)) & HIGH_BITS;
            if (found === 0) {
              at += 4;
              continue;
            }
            const shift = 24 - Math.clz32(found & (~found + 1));
            at += shift >> 3;
            byte = (word >> shift) & 0xff;
            if (byte === separator || byte === LF || byte === CR) break;
            at++;
          }
          end = at;
        }
        if (cell === starts.length) {
          if (rows === 0) throw tooWide(this.line);
          return rows;
        }
        starts[cell] = start;
        ends[cell++] = end;
        if (end > start) filled++;
        if (byte !== separator) break;
      }
      if (at - line > LIMITS.lineBytes) {
        if (rows === 0) throw tooLong(this.line);
        return rows;
      }
      if (rows === 0) this.width = cell;
      else if (cell !== (rows + 1) * this.width) return rows;
      this.filled[rows++] = filled;
      at = nextLine(bytes, at, limit);
    }
    return this.stopAt(at, rows);
  }

  private stopAt(next: number, rows: number): number {
    this.next = next;
    return rows;
  }

  private visitRun(size: number): void {
    const { row, view, width, filled, line } = this;
    this.lookAhead?.({ view, starts: row.starts, ends: row.ends, width, line, size });
    row.bytes = this.buffer;
    row.view = view;
    row.broken = false;
    row.width = width;
    for (let i = 0; i < size; i++) {
      row.first = i * width;
      row.filled = filled[i]!;
      row.line = line + i;
      this.visit(row);
    }
    this.line += size;
  }

  /** Fills the row from lines with doubled quotes or line breaks in their cells, and gives their end. -1 if that is in the next block. */
  private quotedLines(from: number, limit: number, noMore: boolean): number {
    const { buffer: bytes, separator, row } = this;
    let quoted = false;
    let cellStart = true;
    let firstEnd = -1;
    let at = from;
    for (; at < limit; at++) {
      const byte = bytes[at];
      if (byte === LF || byte === CR) {
        if (firstEnd < 0) firstEnd = at;
        if (!quoted) break;
      } else if (byte === QUOTE) {
        if (quoted && bytes[at + 1] === QUOTE) at++;
        else quoted = cellStart;
      }
      cellStart = !quoted && byte === separator;
    }
    if (quoted && !noMore) return -1;
    // As Latin-1, each byte is one character. The cells stay bytes, and are decoded like those of any other row.
    const text = bytes.toString("latin1", from, at).replace(/\r\n?/g, "\n");
    const { data, errors } = Papa.parse<string[]>(`${text}\n`, { delimiter: this.delimiter, newline: "\n" });
    const cells = data[0]!;
    if (quoted || errors.length > 0 || cells.some((cell) => this.swallowsRows(cell, cells.length))) {
      const line = bytes.toString("latin1", from, firstEnd);
      row.set((this.quotesNothing ? line : line.replaceAll('"', "")).split(this.delimiter), this.line, "latin1");
      row.broken = !this.quotesNothing;
      return firstEnd;
    }
    row.set(cells, this.line, "latin1").broken = false;
    this.line += text.split("\n").length - 1;
    return at;
  }

  /** Whether a cell is really several rows, which happens when two stray quotes pair up. */
  private swallowsRows(cell: string, width: number): boolean {
    const lines = cell.split("\n");
    if (lines.length < 2 || width < 3) return false;
    const widthOf = (text: string): number => text.split(this.delimiter).length;
    return widthOf(lines[0]! + lines.at(-1)!) === width && lines.slice(1, -1).every((line) => widthOf(line) === width);
  }
}

function nextLine(bytes: Buffer, end: number, limit: number): number {
  return end + (bytes[end] === CR && bytes[end + 1] === LF && end + 1 < limit ? 2 : 1);
}

/** Tabs and bars are not met in text, so most programs that write them put no quotes around cells. Those that do, do so on most lines. */
export function quotesNothing(lines: readonly string[], delimiter: string): boolean {
  const quoted = lines.filter((line) => line.split(delimiter).some((cell) => /^".*"$/.test(cell)));
  return "\t|".includes(delimiter) && quoted.length * 2 < lines.length;
}

export function brokenQuote(row: SheetRow): VitalbookError {
  const remedy = 'Close it or remove it. Inside a quoted cell, write a quotation mark twice ("").';
  return new VitalbookError(`A quotation mark (") on this line is not closed at the end of its cell. ${remedy}`, {
    line: row.line,
  });
}
