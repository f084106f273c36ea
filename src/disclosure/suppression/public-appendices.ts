import type { DisclosureRule } from "../../config/config.js";
import { type Cell, cellId } from "../../measures/cell.js";
import type { Approval, Quality, Report } from "../../report/model.js";
import { fewestForAgeGroups } from "../constraints/exposure.js";
import type { Publication } from "../constraints/publication.js";
import type { Suppression } from "./complementary-suppression.js";

export function publicQuality({ files, shares }: Quality, { network }: Publication, { hidden }: Suppression): Quality {
  return {
    // Even a file with a count column may have a row for each event. A hash would confirm a guess at a file's hidden counts.
    files: files.map((file) => (file.kind === "population" ? file : { ...file, hash: "", ledger: undefined })),
    shares: shares.map(({ kind, what, counts }) => {
      const [events, total] = [counts?.events, counts?.total].map((count) =>
        count?.value === undefined || hidden.has(network.nodeOf(count)) ? undefined : count.value,
      );
      return { kind, what, events, total };
    }),
  };
}

/**
 * Corrections to hidden figures are not listed. Where events changed, the old figure is withheld too. Its difference from
 * the new one is a count, usually small, and the old data had small counts of their own that this edition does not protect.
 */
export function publicApproval(approval: Approval, cells: ReadonlyMap<string, Cell>): Approval {
  if (!approval.errata) return approval;
  const entries = approval.errata.entries.flatMap((entry) => {
    const cell = cells.get(cellId(entry.key));
    if (cell?.value === undefined) return [];
    return [{ ...entry, old: entry.sameEvents ? entry.old : undefined }];
  });
  return { ...approval, errata: entries.length > 0 ? { ...approval.errata, entries } : undefined };
}

export function smallCountsInWords({ threshold, zeros }: DisclosureRule): string {
  return zeros === "hide" ? `under ${threshold}` : threshold === 2 ? "of 1" : `of 1 to ${threshold - 1}`;
}

export function technicalNote(rule: DisclosureRule): Report["technicalNotes"][number] {
  return {
    heading: "Small counts",
    paragraphs: [
      `To protect confidentiality, counts of events ${smallCountsInWords(rule)} are suppressed, with every figure that would give them back. ` +
        "Some larger counts are suppressed too, so that the small ones cannot be found by subtraction. Both kinds have the same mark.",
      "Figures built from age groups, such as age-adjusted rates and life expectancy, are shown only where they rest on " +
        `${fewestForAgeGroups(rule)} events or more. ` +
        "Population estimates are not suppressed, except those derived from suppressed births or infant deaths. " +
        "A mark for a significant difference, or for an incomplete figure, is left off where it rests on a suppressed count.",
    ],
  };
}
