// What a printed figure says of the true one, where a public edition has rounded it to a step.
import type { Cell } from "./cell.js";

/** The least and the most that a figure could be. One that was not rounded to a step is known to its last printed digit. */
export function printedRange({ value, step, decimals }: Cell): [least: number, most: number] {
  const half = (step ?? 10 ** -decimals) / 2;
  return [value! - half, value! + half];
}

/** Whether a reader cannot tell which of two figures is the greater. */
export function cannotOrder(a: Cell, b: Cell): boolean {
  if (a.step === undefined && b.step === undefined) return a.display === b.display;
  const [ours, theirs] = [printedRange(a), printedRange(b)];
  // Ranges that only touch are in order, whatever the error in their last bits.
  return Math.min(ours[1], theirs[1]) - Math.max(ours[0], theirs[0]) > 1e-9;
}
