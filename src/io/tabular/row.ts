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

/** A row as text. */
export interface TextRow {
  readonly line: number;
  readonly cells: readonly string[];
}

/** A sheet that is held whole, as those of workbooks and web pages are. */
export type TextSheet = { name: string; lines: TextRow[] };

/** The row being read, as offsets into a block of bytes. For speed, most cells never become strings, and one object is reused. */
export class SheetRow {
  bytes: Buffer = Buffer.alloc(0);
  /** The same bytes, to be read four at a time. */
  view: DataView = dataViewOf(this.bytes);
  readonly starts: Int32Array = new Int32Array(LIMITS.columns);
  readonly ends: Int32Array = new Int32Array(LIMITS.columns);

  line: number = 0;
  width: number = 0;
  /** How many cells are not empty. */
  filled: number = 0;
  /** A quotation mark is not closed where it should be, so the cells are a guess. */
  broken: boolean = false;

  /** `encoding` is that of the cells. Without it, each cell's is detected. */
  constructor(private readonly encoding?: string) {}

  text(column: number): string {
    if (column >= this.width) return "";
    const text = this.decode(this.bytes.toString("latin1", this.starts[column], this.ends[column])).trim();
    // ="01001" is how exports keep Excel from dropping a zero.
    return text.startsWith('="') && text.endsWith('"') ? text.slice(2, -1) : text;
  }

  cells(): string[] {
    return Array.from({ length: this.width }, (_, column) => this.text(column));
  }

  /** Fills the row with text or, given "latin1", with cells that are still bytes. */
  set(cells: readonly string[], line: number, form: "utf8" | "latin1" = "utf8"): this {
    if (cells.length > LIMITS.columns) throw tooWide(line);
    this.bytes = Buffer.from(cells.join("") + " ".repeat(PADDING), form);
    this.view = dataViewOf(this.bytes);
    this.filled = 0;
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

  /** `raw` has one character for each byte. */
  private decode(raw: string): string {
    if (!/[\x80-\xff]/.test(raw)) return raw;
    const key = `${this.encoding}:${raw}`;
    if (!decoded.has(key)) {
      if (decoded.size === 100_000) decoded.clear();
      try {
        decoded.set(key, decodeText(Buffer.from(raw, "latin1"), this.encoding));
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
