import type { DisclosureRule } from "../../config/config.js";
import type { Quality, Report } from "../../report/model.js";
import type { Publication } from "../publication.js";
import { smallCountsInWords } from "../small-counts.js";
import type { Pattern } from "../suppression/pattern.js";

export function publicQuality({ files, shares }: Quality, { statementOf }: Publication, { withdrawn }: Pattern): Quality {
  return {
    // Even a file with a count column may have a row for each event. A hash would confirm a guess at a file's hidden counts.
    files: files.map((file) => (file.kind === "population" ? file : { ...file, hash: "", ledger: undefined })),
    shares: shares.map(({ kind, what, counts }) => {
      const [events, total] = [counts?.events, counts?.total].map((count) => {
        const statement = count && statementOf.get(count);
        return statement && !withdrawn.has(statement) ? count.value : undefined;
      });
      return { kind, what, events, total };
    }),
  };
}

export function technicalNote(rule: DisclosureRule, { area }: Report): Report["technicalNotes"][number] {
  const exempt = rule.unknowns === "show" ? " Counts of events whose area or characteristics are unknown are exempt." : "";
  return {
    heading: "Small counts",
    paragraphs: [
      `To protect confidentiality, counts of events ${smallCountsInWords(rule)} are suppressed, with the rates that rest on them.${exempt} ` +
        "Some larger counts and their rates are suppressed too, and have the same mark. Some figures built from age groups, such as " +
        "age-adjusted rates, are rounded further than usual, with their limits, and some rates are given without their denominators.",
      "For each small count in a table or behind a figure, another set of events was found in which that count differs and which gives " +
        "the same figures, limits, ranks and marks as this report. So the report and the population estimates do not determine it. " +
        "Population estimates are not suppressed, except those derived from suppressed births or infant deaths.",
      ...(area === undefined
        ? []
        : [
            "That other set of events gives the jurisdiction's public edition too, and the reports that were made before this one for other areas, " +
              "unless those settle the count by themselves. " +
              "Some zeros are suppressed, so that a suppressed count may be zero. " +
              "A table lists the unknowns only where they are too many to be small, but its totals always include them.",
          ]),
    ],
  };
}
