import { VitalbookError } from "../../base/finding.js";
import { withCommas } from "../../base/words.js";
import { LIMITS } from "../limits.js";
import { decodeText } from "./bytes.js";

/** A row as text. */
export interface Line {
  readonly line: number;
  readonly cells: readonly string[];
}

/** The row being read, as places in a block of bytes: most cells never become strings. One object serves for every row. */
export class Row {
  bytes: Buffer = Buffer.alloc(0);
  readonly starts: Int32Array = new Int32Array(LIMITS.columns);
  readonly ends: Int32Array = new Int32Array(LIMITS.columns);
  readonly hashes: Int32Array = new Int32Array(LIMITS.columns);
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
    const bytes = (this.bytes = Buffer.from(cells.join("")));
    let at = 0;
    this.filled = 0;
    cells.forEach((cell, column) => {
      const end = Math.min(bytes.length, at + Buffer.byteLength(cell));
      let hash = 0;
      this.starts[column] = at;
      if (end > at) this.filled++;
      for (; at < end; at++) hash = (Math.imul(hash, 31) + bytes[at]!) | 0;
      this.ends[column] = end;
      this.hashes[column] = hash;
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

/** Past this many distinct cells, as in a column of times, remembering them stops paying. */
const MOST_REMEMBERED = 1 << 17;

/** Turns a column's cells into numbers, asking `learn` once for each distinct run of bytes. */
export class Memo {
  /** Four numbers a slot: the hash, where the bytes start in `store` (0 if the slot is free), their length, and the answer. */
  private slots: Int32Array = new Int32Array(4 * 64);
  private store: Uint8Array = new Uint8Array(1024);
  private stored: number = 1;
  private size: number = 0;
  private shift: number = 32 - 6;

  constructor(
    private readonly column: number,
    private readonly learn: (text: string) => number,
  ) {}

  of(row: Row): number {
    const { column, slots, store } = this;
    if (column >= row.width) return this.learn("");
    const { bytes } = row;
    const hash = row.hashes[column]!;
    const start = row.starts[column]!;
    const length = row.ends[column]! - start;
    for (let slot = this.home(hash); ; slot = (slot + 4) & (slots.length - 1)) {
      const at = slots[slot + 1]!;
      if (at === 0) return this.remember(row, slot);
      if (slots[slot] !== hash || slots[slot + 2] !== length) continue;
      let i = 0;
      while (i < length && store[at + i] === bytes[start + i]) i++;
      if (i === length) return slots[slot + 3]!;
    }
  }

  private home(hash: number): number {
    return (Math.imul(hash, 0x9e3779b1) >>> this.shift) << 2;
  }

  private remember(row: Row, slot: number): number {
    const { column, slots } = this;
    const answer = this.learn(row.text(column));
    const start = row.starts[column]!;
    const length = row.ends[column]! - start;
    if (this.size >= MOST_REMEMBERED || length > 1000) return answer;
    if (this.stored + length > this.store.length) {
      const larger = new Uint8Array(2 * (this.stored + length));
      larger.set(this.store);
      this.store = larger;
    }
    for (let i = 0; i < length; i++) this.store[this.stored + i] = row.bytes[start + i]!;
    slots[slot] = row.hashes[column]!;
    slots[slot + 1] = this.stored;
    slots[slot + 2] = length;
    slots[slot + 3] = answer;
    this.stored += length;
    if (++this.size * 8 > slots.length) this.grow();
    return answer;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(old.length * 4));
    this.shift -= 2;
    for (let from = 0; from < old.length; from += 4) {
      if (old[from + 1] === 0) continue;
      let slot = this.home(old[from]!);
      while (slots[slot + 1] !== 0) slot = (slot + 4) & (slots.length - 1);
      for (let i = 0; i < 4; i++) slots[slot + i] = old[from + i]!;
    }
  }
}
