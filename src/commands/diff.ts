import { basename, dirname, resolve } from "node:path";
import type { Finding } from "../base/finding.js";
import { writeFolder } from "../io/folder/write.js";
import type { Key } from "../measures/cell.js";
import type { Shares } from "../review/attribution/decomposition.js";
import { changesCsv } from "../review/changes-csv.js";
import { compare, type Comparison, hasChanges, hasNewWords } from "../review/compare/compare.js";
import type { Revision } from "../review/moves/revision.js";
import { changesByTable, type LaidOut, layOut } from "../review/page/tables.js";
import { summaryOf } from "../review/wording.js";
import { openSnapshot, type Snapshot } from "../store/snapshot.js";
import { assertFitForInternal } from "./edition/destination.js";

const REVIEW_PAGE = "review.html";
const CHANGES = "changes.csv";

export interface DiffOptions {
  /** The folder for changes.csv and review.html. Without it, nothing is written. */
  readonly out?: string;
}

/** A figure that differs between two builds. `old` and `new` are as printed, and absent where the build has no such figure. */
export interface ChangedFigure {
  readonly key: Key;
  readonly old?: string;
  readonly new?: string;
  readonly change?: number;
  readonly reason: string;
  /** How much of the unrounded change each of several reasons accounts for. */
  readonly shares?: Shares;
  /** Whether its events came late or were recoded, where the counts show it. */
  readonly revision?: Revision;
}

export interface DiffResult {
  /** Some figure differs, or the report year or the agency's own words do. */
  readonly changed: boolean;
  readonly years: { readonly old: number; readonly new: number };
  readonly changes: readonly ChangedFigure[];
  /** Every table of either build, by its id, with how many of its figures changed. */
  readonly tables: readonly { readonly id: string; readonly changes: number }[];
  /** The agency's own words differ. */
  readonly wordsChanged: boolean;
  /** A few lines for a person. */
  readonly summary: readonly string[];
  readonly findings: readonly Finding[];
}

/** Writes a comparison's files, and sums it up. */
export async function present(comparison: Comparison, { out }: DiffOptions): Promise<DiffResult> {
  const laidOut = layOut(comparison);
  if (out !== undefined) {
    const { reviewHtml } = await import("../review/page/index.js");
    const files = new Map([
      [CHANGES, changesCsv(comparison.changes, comparison.new.schema)],
      [REVIEW_PAGE, reviewHtml(comparison, laidOut)],
    ]);
    await writeFolder(out, files, { owner: "review" });
  }
  return resultOf(comparison, laidOut);
}

export function resultOf(comparison: Comparison, laidOut: LaidOut): DiffResult {
  return {
    changed: hasChanges(comparison),
    years: { old: comparison.old.year, new: comparison.new.year },
    changes: comparison.changes.map(({ cell, old, new: next, change, reason, shares, revision }) => ({
      key: cell.key,
      old: old?.display,
      new: next?.display,
      change,
      reason,
      shares,
      revision,
    })),
    tables: changesByTable(laidOut),
    wordsChanged: hasNewWords(comparison),
    summary: summaryOf(comparison),
    findings: comparison.findings,
  };
}

/** Compares two output folders or releases, figure by figure, and gives the reason for each change. */
export async function diff(old: string, next: string, options: DiffOptions = {}): Promise<DiffResult> {
  if (options.out !== undefined) assertFitForInternal(options.out, "review");
  const before = openSnapshot(old);
  const after = openSnapshot(next, undefined, before);
  // Two projects' folders are often both called "output".
  const named = (build: Snapshot, path: string): Snapshot =>
    before.name === after.name ? { ...build, name: `${basename(dirname(resolve(path)))}/${build.name}` } : build;
  return present(compare(named(before, old), named(after, next)), options);
}
