// A death's multiple causes are tallied as one value: which of the project's lists of codes its certificate mentions.
import { type CodeSet, containsCodes, formatCodes } from "./icd10.js";

/** A certificate's lists are the bits of one number. */
export const MOST_MENTIONED = 30;

const [NONE, JOINER] = ["none", " and "];

/** A bit for each list that has the code. */
export function listsWith(code: CodeSet, lists: readonly CodeSet[]): number {
  return lists.reduce((bits, list, i) => (containsCodes(list, code) ? bits | (1 << i) : bits), 0);
}

/** How those bits are stored in a tally. */
export function encodeMentions(bits: number, lists: readonly CodeSet[]): string {
  return lists.flatMap((list, i) => (bits & (1 << i) ? formatCodes(list) : [])).join(JOINER) || NONE;
}

export function mentions(value: string, list: CodeSet): boolean {
  return value.split(JOINER).includes(formatCodes(list));
}
