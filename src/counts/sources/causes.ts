import { UNKNOWN } from "../../model/dimension.js";
import { type CodeSet, containsCodes, parseCodes, sharesCodes, unionOf } from "../../model/icd10.js";
import { causeList } from "../../model/reference.js";

const parsed = new Map<string, CodeSet>();

export function codesOf(value: string): CodeSet {
  let codes = parsed.get(value);
  if (!codes) parsed.set(value, (codes = value === UNKNOWN ? [] : (parseCodes(value) ?? [])));
  return codes;
}

function sizeOf(codes: CodeSet): number {
  return codes.reduce((size, { from, to }) => size + to - from, 0);
}

/** Whether some of these causes span more than one three-character category. */
export function listsGroups(values: readonly string[]): boolean {
  return values.some((value) => sizeOf(codesOf(value)) > 10);
}

/** Of the chosen rows, the widest that do not overlap: a parent stands for its children. */
export function widest(values: readonly string[], chosen: readonly number[]): number[] {
  const kept: number[] = [];
  for (const row of chosen.toSorted((a, b) => sizeOf(codesOf(values[b]!)) - sizeOf(codesOf(values[a]!)))) {
    if (!kept.some((other) => sharesCodes(codesOf(values[other]!), codesOf(values[row]!)))) kept.push(row);
  }
  return kept;
}

/**
 * Whether a table of groups is meant to hold every death, and not selected causes. Rows with no deaths are often
 * left out, so it is enough to have the list's residual row, or to reach nearly all of its leaves.
 */
export function holdsEveryCause(values: readonly string[]): boolean {
  const all = unionOf(values.flatMap(codesOf));
  const leaves = causeList("113").filter((cause) => cause.leaf);
  const residual = leaves.find((cause) => cause.id === "GR113-111")!;
  return (
    containsCodes(all, residual.codes) || leaves.filter((leaf) => sharesCodes(all, leaf.codes)).length >= 0.9 * leaves.length
  );
}
