// A death's multiple causes are tallied as one value: which of the project's lists of codes its certificate mentions.
import { UNKNOWN } from "./dimension.js";
import { type CodeSet, containsCodes, formatCodes } from "./icd10.js";

/** A certificate's lists are the bits of one number. */
export const MOST_MENTIONED = 30;

const [NONE, JOINER, UNCODED] = ["none", " and ", "no others given"];

/** A bit for each list that has the code. */
export function listsWith(code: CodeSet, lists: readonly CodeSet[]): number {
  return lists.reduce((bits, list, i) => (containsCodes(list, code) ? bits | (1 << i) : bits), 0);
}

/** How those bits are stored in a tally. A death with no multiple causes still mentions its underlying one. */
export function encodeMentions(bits: number, lists: readonly CodeSet[], isCoded: boolean): string {
  const named = lists.flatMap((list, i) => (bits & (1 << i) ? formatCodes(list) : []));
  return (isCoded ? named : [...named, UNCODED]).join(JOINER) || NONE;
}

export function isUncoded(value: string): boolean {
  return value === UNKNOWN || value.endsWith(UNCODED);
}

export function mentions(value: string, list: CodeSet): boolean {
  return value.split(JOINER).includes(formatCodes(list));
}
