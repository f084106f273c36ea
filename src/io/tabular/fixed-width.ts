import { isAscii, isUtf8 } from "node:buffer";
import { VitalbookError } from "../../base/finding.js";
import { LIMITS } from "./limits.js";
import { appended, dataViewOf, SheetRow, tooLong, tooWide } from "./row.js";

const LF = 10;
const CR = 13;
const SPACE = 32;

/** A column's name -> its first and last characters, counted from 1, as a record layout gives them: "5-8", or "5". */
export type Positions = Readonly<Record<string, string>>;

/** How lines with no separators are cut into cells. */
export interface FixedWidth {
  readonly positions: Positions;
  /** Why a line that is not blank cannot be read by these positions, if it cannot. */
  readonly fault?: (row: SheetRow, length: number) => string | undefined;
}

/** A position as the two offsets that `slice` takes. */
export function offsetsOf(position: string): [number, number] {
  const [first, last = first] = position.match(/\d+/g)!.map(Number) as [number, number?];
  return [first - 1, last];
}

/** The length that all the lines in plain ASCII have, if there are several and it is the same. */
export function commonLength(lines: readonly string[]): number | undefined {
  const [first, ...others] = lines.filter((line) => /^[ -~]+$/.test(line)).map(({ length }) => length);
  return others.length > 0 && others.every((length) => length === first) ? first : undefined;
}

/** Cuts lines of fixed width into rows, in place and without making strings. */
export class FixedWidthSplitter {
  private readonly row: SheetRow;
  private readonly offsets: readonly (readonly [number, number])[];
  private buffer: Buffer = Buffer.alloc(0);
  private view: DataView = dataViewOf(this.buffer);
  /** How many bytes of an unfinished line are left from the last block. */
  private held: number = 0;
  private line: number = 1;

  /** `usualLength` is the `commonLength` of the first lines. */
  constructor(
    private readonly layout: FixedWidth,
    private readonly usualLength: number | undefined,
    private readonly visit: (row: SheetRow) => void,
    encoding?: string,
  ) {
    this.row = new SheetRow(encoding);
    this.offsets = Object.values(layout.positions).map(offsetsOf);
    if (this.offsets.length > LIMITS.columns) throw tooWide(1);
  }

  push(block: Buffer): void {
    const size = this.held + block.length;
    this.view = dataViewOf((this.buffer = appended(this.buffer, this.held, block)));
    const bytes = this.buffer.subarray(0, size);
    const plain = isAscii(bytes);
    // A CR at the very end may have its LF in the next block.
    const lineEnd = bytes.includes(LF) || bytes.indexOf(CR) === size - 1 ? LF : CR;
    let at = 0;
    for (let end = bytes.indexOf(lineEnd); end >= 0; end = bytes.indexOf(lineEnd, at)) {
      this.cut(at, end > at && bytes[end - 1] === CR ? end - 1 : end, plain);
      at = end + 1;
    }
    bytes.copyWithin(0, at);
    this.held = size - at;
    if (this.held > LIMITS.lineBytes) throw tooLong(this.line);
  }

  end(): void {
    // Old DOS programs end a file with Ctrl-Z.
    if (this.buffer[this.held - 1] === 0x1a) this.held--;
    if (this.held === 0) return;
    // The first digits of a number would pass for all of it.
    const inNumber = /\d$/.test(this.buffer.toString("latin1", 0, this.held));
    if (
      inNumber &&
      this.held < (this.usualLength ?? 0) &&
      this.offsets.some(([from, to]) => from < this.held && this.held < to)
    ) {
      const message = "This last line is shorter than the others, so the file was cut short. Download or copy it again.";
      throw new VitalbookError(message, { line: this.line });
    }
    this.push(Buffer.from("\n"));
  }

  private cut(from: number, to: number, plain: boolean): void {
    const { row, buffer } = this;
    // Files that were joined end to end have a byte-order mark at the start of each.
    if (!plain && buffer.toString("latin1", from, from + 3) === "\xef\xbb\xbf") from += 3;
    // A character of UTF-8 may take several bytes. SAS counts the bytes, and so keeps the usual length.
    const wide = plain || to - from === this.usualLength ? undefined : buffer.subarray(from, to);
    if (wide && !isAscii(wide) && isUtf8(wide)) {
      const characters = [...wide.toString()];
      const cells = this.offsets.map((offsets) => characters.slice(...offsets).join(""));
      row.set(
        cells.map((cell) => cell.trim()),
        this.line,
      );
    } else this.cutBytes(from, to);
    const fault = row.filled > 0 ? this.layout.fault?.(row, to - from) : undefined;
    if (fault) throw new VitalbookError(fault, { line: this.line });
    this.visit(row);
    this.line++;
  }

  private cutBytes(from: number, to: number): void {
    const { row, buffer, offsets } = this;
    row.filled = 0;
    for (let column = 0; column < offsets.length; column++) {
      let start = Math.min(from + offsets[column]![0], to);
      let end = Math.min(from + offsets[column]![1], to);
      while (start < end && buffer[start] === SPACE) start++;
      while (end > start && buffer[end - 1] === SPACE) end--;
      row.starts[column] = start;
      row.ends[column] = end;
      if (end > start) row.filled++;
    }
    row.bytes = buffer;
    row.view = this.view;
    row.width = offsets.length;
    row.line = this.line;
  }
}
