import type { Report } from "../../report/model.js";
import type { Publication } from "../publication.js";
import { mustHide } from "../small-counts.js";
import type { Pattern } from "../suppression/pattern.js";
import { publicQuality, technicalNote } from "./public-appendices.js";
import { publicCells } from "./public-cells.js";
import { publicLayout } from "./public-tables.js";

/** Applies a suppression pattern to a report. */
export function redact(original: Report, publication: Publication, pattern: Pattern): Report {
  const { rule, statementOf } = publication;
  const layout = publicLayout(original, publicCells(original, publication, pattern), (rankedBy) => {
    const ranking = statementOf.get(rankedBy);
    return ranking !== undefined && !pattern.withdrawn.has(ranking) && !mustHide(rankedBy[0]!.value, rule);
  });
  return {
    ...original,
    ...layout,
    technicalNotes: [...original.technicalNotes, technicalNote(rule, original)],
    quality: publicQuality(original.quality, publication, pattern),
    // A release's errata have figures that the audit has not seen. A public edition's are made afterwards, from the editions alone.
    approval: { release: original.approval.release },
    disclosure: rule,
  };
}
