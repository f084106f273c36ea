import { remembered } from "../../base/memo.js";
import { UNKNOWN } from "../../model/dimension.js";
import { type CodeSet, containsCodes, parseCodes, sharesCodes, unionOf } from "../../model/icd10.js";
import { causeList } from "../../model/reference.js";
import { LEAST_SHARE_OF_CAUSES } from "../coverage/thresholds.js";

const parsed = new Map<string, CodeSet>();
/** From I21.0 to I21.9, say. */
const CODES_IN_CATEGORY = 10;

export function codesOf(value: string): CodeSet {
  return remembered(parsed, value, () => (value === UNKNOWN ? [] : (parseCodes(value) ?? [])));
}

function sizeOf(codes: CodeSet): number {
  return codes.reduce((size, { from, to }) => size + to - from, 0);
}

/** Whether some of these causes span more than one three-character category. */
export function listsGroups(values: readonly string[]): boolean {
  return values.some((value) => sizeOf(codesOf(value)) > CODES_IN_CATEGORY);
}

/** Of the chosen rows, the widest that do not overlap: a parent stands for its children. */
export function widest(values: readonly string[], chosen: readonly number[]): number[] {
  const kept: number[] = [];
  for (const row of chosen.toSorted((a, b) => sizeOf(codesOf(values[b]!)) - sizeOf(codesOf(values[a]!)))) {
    if (!kept.some((other) => sharesCodes(codesOf(values[other]!), codesOf(values[row]!)))) kept.push(row);
  }
  return kept;
}

/** Whether a table of groups is meant to hold every death: it has "all other diseases", or nearly all of the 113 causes. */
export function holdsEveryCause(values: readonly string[]): boolean {
  const all = unionOf(values.flatMap(codesOf));
  const leaves = causeList("113").filter((cause) => cause.leaf);
  const residual = leaves.find((cause) => cause.id === "GR113-111")!;
  const present = leaves.filter((leaf) => sharesCodes(all, leaf.codes));
  return containsCodes(all, residual.codes) || present.length >= LEAST_SHARE_OF_CAUSES * leaves.length;
}
