import type { RowRun, SheetRow } from "./row.js";

/** Past this many distinct cells, as in a column of times, remembering more costs more than it saves. */
const MOST_REMEMBERED = 1 << 17;
const LONGEST_REMEMBERED = 400;
/** A cell of up to this many bytes is stored in the hash table itself. */
const SHORT = 12;
const LONG = SHORT + 1;
/** For each length, which bits of four 32-bit words belong to the cell. */
const MASKS = Int32Array.from({ length: 4 * LONG }, (_, i) => maskOf((i >> 2) - 4 * (i & 3)));

function maskOf(bytes: number): number {
  return bytes >= 4 ? -1 : (1 << (8 * Math.max(0, bytes))) - 1;
}

function hashOf(a: number, b: number, c: number): number {
  const mixed = Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(c, 0xc2b2ae35);
  return Math.imul(mixed ^ (mixed >>> 15), 0x9e3779b1);
}

/** A long cell's last 32-bit word overlaps the one before, so as not to read past the cell's end. */
function hashOfLong(view: DataView, start: number, length: number): number {
  const end = start + length - 4;
  let hash = view.getInt32(end, true);
  for (let at = start; at < end; at += 4) hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) ^ view.getInt32(at, true);
  return hash;
}

/** The slot that has a short cell, or else the free one where it belongs. */
function findShort(slots: Int32Array, shift: number, view: DataView, start: number, length: number): number {
  const mask = length << 2;
  const a = view.getInt32(start, true) & MASKS[mask]!;
  const b = view.getInt32((start + 4) | 0, true) & MASKS[mask | 1]!;
  const c = view.getInt32((start + 8) | 0, true) & MASKS[mask | 2]!;
  for (let slot = (hashOf(a, b, c) >>> shift) << 2; ; slot = (slot + 4) & (slots.length - 1)) {
    const last = slots[slot | 3]!;
    const difference = (slots[slot]! ^ a) | (slots[slot | 1]! ^ b) | (slots[slot | 2]! ^ c) | ((last & 15) ^ (length + 1));
    if (difference === 0 || last === 0) return slot;
  }
}

/** Turns a column's cells into numeric codes. `learn` is called once for each distinct cell, so most rows make no string. */
export class CellCoder {
  /**
   * A hash table of four numbers a slot. The first three are a short cell's bytes, or a long cell's hash, length and index in
   * `store`. The fourth is `code * 16 + min(length, LONG) + 1`, which is 0 only in a free slot.
   */
  private slots: Int32Array = new Int32Array(4 * 64);
  private readonly store: number[] = [];
  private size: number = 0;
  private shift: number = 32 - 6;

  constructor(
    private readonly column: number,
    private readonly learn: (text: string) => number,
  ) {}

  of(row: SheetRow): number {
    const { column, slots, store } = this;
    const { view } = row;
    const start = column < row.width ? row.starts[row.first + column]! : 0;
    const length = column < row.width ? row.ends[row.first + column]! - start : 0;
    const slot = length > SHORT ? this.findLong(view, start, length) : findShort(slots, this.shift, view, start, length);
    if (slots[slot + 3] !== 0) return slots[slot + 3]! >> 4;
    const code = this.learn(row.text(column));
    if (length > LONGEST_REMEMBERED || this.size >= MOST_REMEMBERED) return code;
    if (length > SHORT) {
      slots.set([hashOfLong(view, start, length), length, store.length], slot);
      for (let at = start, end = start + length; at < end; at += 4) store.push(view.getInt32(Math.min(at, end - 4), true));
    } else for (let i = 0; i < 3; i++) slots[slot + i] = view.getInt32(start + 4 * i, true) & MASKS[4 * length + i]!;
    slots[slot + 3] = (code << 4) | (Math.min(length, LONG) + 1);
    // A small table is kept sparse, because collisions cost more than the memory does.
    if (++this.size * (slots.length < 1 << 14 ? 32 : 8) > slots.length) this.grow();
    return code;
  }

  /** Puts the code of each row of a run into `codes`, from `at` and `step` apart. A cell that is not yet known gets -1. */
  lookUp({ view, starts, ends, width, size }: RowRun, codes: Int32Array, at: number, step: number): void {
    const { column, slots, shift } = this;
    for (let row = 0, cell = column; row < size; row++, cell = (cell + width) | 0, at = (at + step) | 0) {
      const start = column < width ? starts[cell]! : 0;
      const length = column < width ? (ends[cell]! - start) | 0 : 0;
      const slot = length > SHORT ? this.findLong(view, start, length) : findShort(slots, shift, view, start, length);
      const last = slots[slot | 3]!;
      codes[at] = last === 0 ? -1 : last >> 4;
    }
  }

  /** The same as `findShort`, for a long cell. */
  private findLong(view: DataView, start: number, length: number): number {
    const { slots, store } = this;
    const end = start + length - 4;
    const hash = hashOfLong(view, start, length);
    for (let slot = (hashOf(hash, length, 0) >>> this.shift) << 2; ; slot = (slot + 4) & (slots.length - 1)) {
      const last = slots[slot + 3]!;
      if (last === 0) return slot;
      if (slots[slot] !== hash || slots[slot + 1] !== length || (last & 15) !== LONG + 1) continue;
      let at = start;
      for (let word = slots[slot + 2]!; at < end + 4 && store[word] === view.getInt32(Math.min(at, end), true); word++) at += 4;
      if (at >= end + 4) return slot;
    }
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(old.length * 2));
    this.shift--;
    for (let from = 0; from < old.length; from += 4) {
      if (old[from + 3] === 0) continue;
      const isLong = (old[from + 3]! & 15) === LONG + 1;
      let slot = (hashOf(old[from]!, old[from + 1]!, isLong ? 0 : old[from + 2]!) >>> this.shift) << 2;
      while (slots[slot + 3] !== 0) slot = (slot + 4) & (slots.length - 1);
      for (let i = 0; i < 4; i++) slots[slot + i] = old[from + i]!;
    }
  }
}
