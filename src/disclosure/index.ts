// Statistical disclosure control. Primary suppression hides the small counts. Complementary suppression hides enough others
// that they cannot be worked out. An audit then attacks the result as an intruder would, who sees only the public edition.
import { VitalbookError } from "../base/finding.js";
import type { Progress } from "../base/progress.js";
import { listOf, plural } from "../base/words.js";
import type { DisclosureRule } from "../config/config.js";
import type { Report } from "../report/model.js";
import { auditFiles, type AuditSummary } from "./audit/audit-files.js";
import { audit, visibleCounts } from "./audit/audit.js";
import { JointAudit } from "./audit/joint-audit.js";
import { mustHide, type Protection, type Publication, publicationOf } from "./constraints/publication.js";
import { integerSolver } from "./solvers/integer-program.js";
import { choosePattern, type Suppression, widenPattern } from "./suppression/complementary-suppression.js";
import { publicApproval, publicQuality, technicalNote } from "./suppression/public-appendices.js";
import { publicCells } from "./suppression/public-cells.js";
import { publicLayout } from "./suppression/public-tables.js";

export interface PublicEdition {
  readonly report: Report;
  /** Files for the analyst, by name. They hold the hidden counts. */
  readonly audit: Map<string, string>;
  readonly summary: AuditSummary;
}

/** How many times more may be suppressed after a failed audit. */
const ROUNDS = 3;

/** The report after primary and complementary suppression. Throws if the audit can still work out a small count. */
export async function publicEdition(
  original: Report,
  rule: DisclosureRule,
  { progress }: { progress?: Progress } = {},
): Promise<PublicEdition> {
  const publication = publicationOf(original, rule);
  const step = (name: string, protections: readonly Protection[] = publication.protections): (() => void) => {
    const total = protections.reduce((sum, protection) => sum + protection.targets.length, 0);
    let done = 0;
    return () => progress?.(name, ++done, total);
  };
  let pattern = choosePattern(publication, step("Hiding small counts"));
  const joint = new JointAudit(publication, await integerSolver());
  for (let round = 0; ; round++) {
    const edition = redact(original, publication, pattern);
    const known = visibleCounts(publication, edition, original);
    const ranges = audit(publication, known, pattern.withdrawn, step("Auditing the public edition"));
    const bySums = ranges.filter(({ least, most }) => least === most).map(({ node }) => node);
    const disclosed =
      bySums.length > 0 ? bySums : joint.disclosed(known, pattern.withdrawn, step("Crossing its tables", [joint.protection]));
    if (disclosed.length === 0) {
      const small = publication.primary.length;
      const figures = [...edition.cells.values()].filter((cell) => cell.status === "suppressed").length;
      const summary = { small, complementary: pattern.hidden.size - small, figures };
      return { report: edition, audit: auditFiles(publication, pattern, ranges, summary), summary };
    }
    if (round === ROUNDS) {
      const examples = disclosed.map((node) => `(${publication.network.describe(node)})`);
      throw new VitalbookError(
        `No public edition was written, because ${plural(disclosed.length, "small count")} could still be worked out from it: ${listOf(examples, 3)}. ` +
          "Run vitalbook check and settle any files that disagree, or leave out the tables or chapters that show these counts.",
      );
    }
    pattern = bySums.length > 0 ? widenPattern(publication, pattern, new Set(disclosed)) : joint.protect(pattern, disclosed);
  }
}

/** Applies a suppression pattern to a report. */
export function redact(original: Report, publication: Publication, pattern: Suppression): Report {
  const { rule, rankings } = publication;
  const layout = publicLayout(original, publicCells(original, publication, pattern), (rankedBy) => {
    const ranking = rankings.get(rankedBy);
    return ranking !== undefined && !pattern.withdrawn.has(ranking) && !mustHide(rankedBy[0]!.value!, rule);
  });
  return {
    ...original,
    ...layout,
    technicalNotes: [...original.technicalNotes, technicalNote(rule)],
    quality: publicQuality(original.quality, publication, pattern),
    approval: publicApproval(original.approval, layout.cells),
    disclosure: rule,
  };
}
