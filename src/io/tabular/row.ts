import { VitalbookError } from "../../base/finding.js";
import { withCommas } from "../../base/words.js";
import { decodeText } from "../bytes.js";
import { LIMITS } from "./limits.js";

/** Spare bytes after a row, so that its last cell can be read in whole words. */
export const PADDING = 16;

export function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** A row as text. */
export interface Line {
  readonly line: number;
  readonly cells: readonly string[];
}

/** The row being read, as places in a block of bytes: most cells never become strings. One object serves for every row. */
export class Row {
  bytes: Buffer = Buffer.alloc(0);
  /** The same bytes, to be read four at a time. */
  view: DataView = viewOf(this.bytes);
  readonly starts: Int32Array = new Int32Array(LIMITS.columns);
  readonly ends: Int32Array = new Int32Array(LIMITS.columns);

  line: number = 0;
  width: number = 0;
  /** How many cells are not empty. */
  filled: number = 0;
  /** A quotation mark is not closed where it should be, so the cells are a guess. */
  broken: boolean = false;

  text(column: number): string {
    if (column >= this.width) return "";
    const text = decodeText(this.bytes, this.starts[column], this.ends[column]).trim();
    // ="01001" is how exports keep Excel from dropping a zero.
    return text.startsWith('="') && text.endsWith('"') ? text.slice(2, -1) : text;
  }

  cells(): string[] {
    return Array.from({ length: this.width }, (_, column) => this.text(column));
  }

  set(cells: readonly string[], line: number): this {
    if (cells.length > LIMITS.columns) throw tooWide(line);
    this.bytes = Buffer.from(cells.join("") + " ".repeat(PADDING));
    this.view = viewOf(this.bytes);
    this.filled = 0;
    let at = 0;
    cells.forEach((cell, column) => {
      this.starts[column] = at;
      this.ends[column] = at += Buffer.byteLength(cell);
      if (cell) this.filled++;
    });
    this.width = cells.length;
    this.line = line;
    return this;
  }
}

export function tooWide(line: number): VitalbookError {
  return new VitalbookError(
    `This row has over ${withCommas(LIMITS.columns)} columns, which is the limit. Export only those you need.`,
    { line },
  );
}
