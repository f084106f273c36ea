// A reader who holds two editions can subtract one's count from the other's. A corrected figure is printed all the same, with a warning.
import { type Finding, warning } from "../base/finding.js";
import { listOf, plural } from "../base/words.js";
import { restsOnUnder1 } from "../counts/count.js";
import { toCsv } from "../io/csv.js";
import { countsIn } from "../measures/calculator.js";
import { findMeasure } from "../measures/catalog/index.js";
import type { Cell } from "../measures/cell.js";
import type { Schema } from "../model/schema.js";
import { describeKey } from "../report/label.js";
import type { Report } from "../report/model.js";
import { revealsSmallCount } from "./small-counts.js";

export const REVISIONS = "revisions.csv";

/** A count of events that an earlier edition printed, and that has since moved by a small number. */
export interface Revision {
  /** The earlier edition's name. */
  readonly edition: string;
  /** The figure in words, with the part that moved unless the figure is that count. */
  readonly label: string;
  readonly before: number;
  readonly after: number;
}

type Part = "numerator" | "denominator";

/** The part of a figure that counts events and moved by a small number. A denominator may, as do the births of known gestation. */
export function revealingPart(
  before: Cell | undefined,
  after: Cell | undefined,
  threshold: number,
  schema: Schema,
): Part | undefined {
  if (!before || !after) return undefined;
  const { measure } = after.key;
  const { formula, numerator = [], denominator: below = [] } = findMeasure(measure, schema) ?? {};
  // The numerator of a mean is a sum of values, and its denominator the events.
  if (formula === "mean")
    return revealsSmallCount(measure, before.denominator, after.denominator, threshold) ? "denominator" : undefined;
  if (numerator.length > 0 && numerator.every(({ subject }) => subject === "population")) return undefined;
  const ofEvents = below.length > 0 && below.every(({ subject }) => subject !== "population");
  const parts: Part[] = ofEvents ? ["numerator", "denominator"] : ["numerator"];
  return parts.find((part) => revealsSmallCount(measure, before[part], after[part], threshold));
}

/** The part of a figure that is a population under 1 derived from births and infant deaths, and so moves as they do. */
function derivedPart({ key, working }: Cell): Part | undefined {
  if (key.age !== "0" || working?.lines.length !== 1 || !countsIn(working.lines).some(restsOnUnder1)) return undefined;
  return key.measure === "population" ? "numerator" : "denominator";
}

/** The small revisions between each earlier edition and a public report. `original` is that report with its workings. */
export function smallRevisions(
  earlier: readonly { readonly name: string; readonly cells: Report["cells"] }[],
  report: Report,
  original: Report,
  threshold: number,
): Revision[] {
  return earlier.flatMap(({ name: edition, cells }) =>
    [...report.cells.values()].flatMap((after) => {
      const before = cells.get(after.id);
      if (!before) return [];
      const derived = derivedPart(original.cells.get(after.id) ?? after);
      const part =
        revealingPart(before, after, threshold, report.schema) ??
        (derived && revealsSmallCount("births", before[derived], after[derived], threshold) ? derived : undefined);
      if (!part) return [];
      const label =
        describeKey(after.key, report) + (after.numerator === after.value && part === "numerator" ? "" : ` (${part})`);
      return { edition, label, before: before[part]!, after: after[part]! };
    }),
  );
}

export function revisionsCsv(revisions: readonly Revision[]): string {
  const rows = revisions.map(({ edition, label, before, after }) => [edition, label, before, after]);
  return toCsv([["edition", "label", "before", "after"], ...rows], true);
}

/** `file` is where the audit lists them. */
export function revisionsWarning(revisions: readonly Revision[], threshold: number, file: string, hasErrata: boolean): Finding {
  const { label, before, after } = revisions[0]!;
  const editions = listOf([...new Set(revisions.map(({ edition }) => edition))], 3);
  const figures = plural(new Set(revisions.map((revision) => revision.label)).size, "figure");
  const seen = `Since ${editions}, the count of events in ${figures} moved by less than ${threshold}, such as "${label}" (${before} to ${after}).`;
  const risk = `A reader who has both editions${hasErrata ? ", or this one's errata," : ""} can subtract to a small count.`;
  return warning(`${seen} ${risk} ${file} lists them. Consider holding the revision until more records have come in.`);
}
