import type { Alternative } from "../microdata/alternative.js";
import type { Microdata } from "../microdata/microdata.js";
import type { NumberedStratum, Values } from "../microdata/strata.js";
import type { Pattern } from "../suppression/pattern.js";
import type { Bounds } from "../targets.js";

/** One event changed in one variable and any that depend on it, or else just removed, or just added. */
export interface Move {
  readonly from?: NumberedStratum;
  readonly to?: Values;
  readonly variable?: number;
  /** The ids of the counts that it leaves, and of those that it enters. */
  readonly leaves: readonly number[];
  readonly enters: readonly number[];
}

/** The cost of taking a count out of its bounds. */
export const IMPOSSIBLE = 1e12;

/** An alternative in the making: the moves so far, and what they have done to the counts. */
export class Draft {
  readonly moves: Move[] = [];
  readonly shift: Int8Array;
  private readonly listedIn: Int32Array;
  private listing: number = 0;

  constructor(
    readonly microdata: Microdata,
    readonly pattern: Pattern,
    readonly bounds: Bounds,
  ) {
    [this.shift, this.listedIn] = [new Int8Array(bounds.up.length), new Int32Array(bounds.up.length)];
  }

  make(move: Move): void {
    for (const id of move.leaves) this.shift[id]!--;
    for (const id of move.enters) this.shift[id]!++;
    this.moves.push(move);
  }

  undo(): void {
    const { leaves, enters } = this.moves.pop()!;
    for (const id of leaves) this.shift[id]!++;
    for (const id of enters) this.shift[id]!--;
  }

  alternative(): Alternative {
    const { microdata, moves } = this;
    const removed = moves.flatMap(({ from }) => (from ? [from.values] : []));
    return { microdata, removed, added: moves.flatMap(({ to }) => (to ? [to] : [])) };
  }

  /** The ids of the counts that differ from the true ones. */
  changed(): number[] {
    const { shift, listedIn } = this;
    const changed: number[] = [];
    const now = ++this.listing;
    const list = (ids: readonly number[]): void => {
      for (const id of ids) {
        if (shift[id] === 0 || listedIn[id] === now) continue;
        listedIn[id] = now;
        changed.push(id);
      }
    };
    for (const { leaves, enters } of this.moves) {
      list(leaves);
      list(enters);
    }
    return changed;
  }

  /** Whether a count is within its bounds, after `step` more events. */
  isPossible(id: number, step: number = 0): boolean {
    const by = this.shift[id]! + step;
    return by >= this.bounds.down[id]! && by <= this.bounds.up[id]!;
  }

  /** What a count is likely to lose, after `step` more events. */
  cost(id: number, step: number = 0): number {
    if (this.shift[id]! + step === 0) return 0;
    return this.isPossible(id, step) ? this.pattern.likely[id]! : IMPOSSIBLE;
  }

  /** How much more a move is likely to lose. */
  costOf({ leaves, enters }: Move): number {
    let total = 0;
    for (const id of leaves) total += this.cost(id, -1) - this.cost(id);
    for (const id of enters) total += this.cost(id, 1) - this.cost(id);
    return total;
  }
}
