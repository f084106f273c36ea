import { VitalbookError } from "../../base/finding.js";
import { withCommas } from "../../base/words.js";
import { decodeText } from "../text.js";
import { LIMITS } from "./limits.js";

/** Spare bytes after a row, so that reading its last cell four bytes at a time stays inside the buffer. */
export const PADDING = 16;

/** Detection takes half a millisecond, so each distinct cell that is not ASCII is decoded once. */
const decoded = new Map<string, string>();

export function dataViewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Puts a block after a buffer's first `held` bytes, in a larger buffer if there is no room for it and the padding. */
export function appended(buffer: Buffer, held: number, block: Buffer): Buffer {
  const size = held + block.length;
  const roomy = size + PADDING > buffer.length ? Buffer.concat([buffer.subarray(0, held)], 2 * size + PADDING) : buffer;
  block.copy(roomy, held);
  return roomy;
}

/** A row as text. */
export interface TextRow {
  readonly line: number;
  readonly cells: readonly string[];
}

/** Rows of cells, whatever kind of file they are in. */
export interface Sheet {
  /** Its name in a workbook. */
  readonly name?: string;
  readonly delimiter?: string;
  /** The columns' names, where they are not in a row of the file. */
  readonly names?: readonly string[];
  /** For each column, what to warn of if it is read. */
  readonly caveats?: readonly (string | undefined)[];
  /** The first rows, in which to look for a header. */
  readonly head: readonly TextRow[];
  /** Such as "CSV, semicolons, Windows-1252". Certain only once `each` has run. */
  format(): string;
  /** `lookAhead` may be shown some of the rows before they are visited. */
  each(visit: (row: SheetRow) => void, lookAhead?: (run: RowRun) => void): Promise<void>;
}

/** Rows of one width, on successive lines of one block of bytes. Going down each of their columns is much faster than going along each row. */
export interface RowRun {
  readonly view: DataView;
  /** The offsets of every cell, row after row. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** How many cells each row has. */
  readonly width: number;
  /** That of the first row. */
  readonly line: number;
  readonly size: number;
}

/** How many rows a run has, at most. */
export const RUN_ROWS = 256;

/** How many rows a sheet's `head` has, at most. */
export const HEAD_ROWS = 1100;

/** A sheet that is held whole, as those of workbooks and web pages are. */
export type TextSheet = { name: string; lines: TextRow[] };

/** The row being read, as offsets into a block of bytes. For speed, most cells never become strings, and one object is reused. */
export class SheetRow {
  bytes: Buffer = Buffer.alloc(0);
  /** The same bytes, to be read four at a time. */
  view: DataView = dataViewOf(this.bytes);
  readonly starts: Int32Array = new Int32Array(LIMITS.columns);
  readonly ends: Int32Array = new Int32Array(LIMITS.columns);
  /** Where its first cell is in `starts` and `ends`, which the rows of a run share. */
  first: number = 0;

  line: number = 0;
  width: number = 0;
  /** How many cells are not empty. */
  filled: number = 0;
  /** A quotation mark is not closed where it should be, so the cells are a guess. */
  broken: boolean = false;
  /** How many of a copy's bytes are in use. */
  private copied: number = 0;

  /** `encoding` is that of the cells. Without it, each cell's is detected. */
  constructor(private readonly encoding?: string) {}

  text(column: number): string {
    if (column >= this.width) return "";
    const text = this.decode(
      this.bytes.toString("latin1", this.starts[this.first + column], this.ends[this.first + column]),
    ).trim();
    // ="01001" is how exports keep Excel from dropping a zero.
    return text.startsWith('="') && text.endsWith('"') ? text.slice(2, -1) : text;
  }

  cells(): string[] {
    const cells: string[] = [];
    for (let column = 0; column < this.width; column++) cells.push(this.text(column));
    return cells;
  }

  /** Fills the row with text or, given "latin1", with cells that are still bytes. */
  set(cells: readonly string[], line: number, form: "utf8" | "latin1" = "utf8"): this {
    if (cells.length > LIMITS.columns) throw tooWide(line);
    this.bytes = Buffer.from(cells.join("") + " ".repeat(PADDING), form);
    this.view = dataViewOf(this.bytes);
    this.filled = this.first = 0;
    let at = 0;
    cells.forEach((cell, column) => {
      this.starts[column] = at;
      this.ends[column] = at += Buffer.byteLength(cell, form);
      if (cell) this.filled++;
    });
    this.width = cells.length;
    this.line = line;
    return this;
  }

  /** Becomes a copy of another row, to whose bytes `replace` can add. */
  copy(other: SheetRow): this {
    let size = 0;
    for (let column = 0; column < other.width; column++) {
      const [start, end] = [other.starts[other.first + column]!, other.ends[other.first + column]!];
      this.reserve(size + end - start);
      this.starts[column] = size;
      for (let at = start; at < end; at++) this.bytes[size++] = other.bytes[at]!;
      this.ends[column] = size;
    }
    ({ line: this.line, width: this.width, filled: this.filled, broken: this.broken } = other);
    this.copied = size;
    return this;
  }

  /** Puts other bytes into one cell of a copy. */
  replace(column: number, text: Buffer): void {
    this.reserve(this.copied + text.length);
    this.filled += Number(text.length > 0) - Number(this.ends[column]! > this.starts[column]!);
    this.starts[column] = this.copied;
    this.ends[column] = this.copied += text.copy(this.bytes, this.copied);
  }

  private reserve(size: number): void {
    if (size + PADDING > this.bytes.length)
      this.view = dataViewOf((this.bytes = Buffer.concat([this.bytes], 2 * size + PADDING)));
  }

  /** `raw` has one character for each byte. */
  private decode(raw: string): string {
    if (!/[\x80-\xff]/.test(raw)) return raw;
    const key = `${this.encoding}:${raw}`;
    if (!decoded.has(key)) {
      if (decoded.size === 100_000) decoded.clear();
      try {
        // Zero bytes that pad a cell would make it look like UTF-16.
        decoded.set(key, decodeText(Buffer.from(raw.replaceAll("\0", ""), "latin1"), this.encoding));
      } catch (error) {
        throw error instanceof VitalbookError ? new VitalbookError(error.findings[0]!.message, { line: this.line }) : error;
      }
    }
    return decoded.get(key)!;
  }
}

export function tooWide(line: number): VitalbookError {
  const message = `This row has over ${withCommas(LIMITS.columns)} columns, which is the limit. Export only those you need.`;
  return new VitalbookError(message, { line });
}

export function tooLong(line: number): VitalbookError {
  const message = `This line is over ${withCommas(LIMITS.lineBytes)} bytes long, which is the limit. Check that the file has one row on each line.`;
  return new VitalbookError(message, { line });
}
