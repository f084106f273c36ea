import type { Orientation } from "../html/paper.js";

/** A table's row or a list's item, or else a whole block that cannot be divided. All lengths are pixels. */
export interface Line {
  readonly height: number;
  /** How much of its height it can give up. */
  readonly shrink: number;
  /** The height of the row heading that is repeated when a page starts with it. */
  readonly repeats: number;
  readonly keepWithNext: boolean;
}

/** A block as measured at one width. */
export interface Box {
  /** The gap above it, unless it starts a page. */
  readonly space: number;
  /** Title and header, which every page of it has. */
  readonly head: number;
  /** What follows its last line, and what follows a line at which it is broken off. */
  readonly foot: number;
  readonly brokenFoot: number;
  readonly lines: readonly Line[];
}

export interface Block {
  /** Undefined for a table that is too wide to stand upright. */
  readonly portrait?: Box;
  /** Undefined in a part of the report that has no such table. */
  readonly landscape?: Box;
  /** A figure: it may move, and wants to be near the block of this number. */
  readonly near?: number;
  /** It has a page to itself. */
  readonly alone?: boolean;
}

/** Lines `from` up to `to` of a block. */
export interface Slice {
  readonly block: number;
  readonly from: number;
  readonly to: number;
}

export interface Sheet {
  readonly orientation: Orientation;
  readonly slices: readonly Slice[];
  /** The share of its lines' `shrink` that is taken, from 0 to 1. */
  readonly squeeze: number;
}

export function heightOf({ head, foot, lines }: Box): number {
  return head + foot + lines.reduce((total, line) => total + line.height, 0);
}
