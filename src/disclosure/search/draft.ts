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
    for (const { leaves, enters } of this.moves) {
      for (let at = 0; at < leaves.length + enters.length; at++) {
        const id = at < leaves.length ? leaves[at]! : enters[at - leaves.length]!;
        if (shift[id] === 0 || listedIn[id] === now) continue;
        listedIn[id] = now;
        changed.push(id);
      }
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

  /** What a count is sure to lose if it changes, after `step` more events. */
  certainCost(id: number, step: number = 0): number {
    return this.isPossible(id, step) ? this.pattern.certain[id]! : IMPOSSIBLE;
  }

  /** Up to `most` of the changed counts that cost anything, dearest first. Ties keep their order. */
  dearest(changed: readonly number[], except: number, most: number): number[] {
    const ids: number[] = [];
    const costs: number[] = [];
    for (const id of changed) {
      const cost = id === except ? 0 : this.cost(id);
      if (cost <= (ids.length === most ? costs[most - 1]! : 0)) continue;
      let at = Math.min(ids.length, most - 1);
      for (; at > 0 && costs[at - 1]! < cost; at--) {
        ids[at] = ids[at - 1]!;
        costs[at] = costs[at - 1]!;
      }
      ids[at] = id;
      costs[at] = cost;
    }
    return ids;
  }

  /** How much more a move is likely to lose. */
  costOf({ leaves, enters }: Move): number {
    return this.withStep(this.withStep(0, leaves, -1), enters, 1);
  }

  /** Whether some move so far changed a variable. */
  hasChanged(variable: number): boolean {
    for (const move of this.moves) if (move.variable === variable) return true;
    return false;
  }

  /** `total`, and how much one step adds to the `cost` of each count. It is written out, as the search spends its time here. */
  private withStep(total: number, ids: readonly number[], step: number): number {
    const { shift } = this;
    const { down, up } = this.bounds;
    const { likely } = this.pattern;
    for (let i = 0; i < ids.length; i++) {
      const id = ids[i]!;
      const before = shift[id]!;
      const after = before + step;
      const then = after === 0 ? 0 : after >= down[id]! && after <= up[id]! ? likely[id]! : IMPOSSIBLE;
      total += before === 0 ? then : then - this.cost(id);
    }
    return total;
  }
}
