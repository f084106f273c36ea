// Statistical disclosure control, by one rule: a small count is safe when there is an alternative, another set of events in which
// that count differs and every printed figure is the same. Primary suppression hides the small counts. Complementary suppression
// finds the alternatives, and gives up the figures that they change. An audit then checks each against the finished edition.
import { type Finding, VitalbookError, warning } from "../base/finding.js";
import { pause } from "../base/pause.js";
import type { Progress } from "../base/progress.js";
import { listOf, plural } from "../base/words.js";
import { AUDIT_FOLDER, type DisclosureRule } from "../config/config.js";
import type { Calculator } from "../measures/calculator.js";
import type { Report } from "../report/model.js";
import { alternativesCsv, readAlternatives } from "./audit/alternatives-file.js";
import { auditFiles, type AuditSummary, summaryOf } from "./audit/audit-files.js";
import { audit } from "./audit/audit.js";
import type { Codings, EarlierEdition } from "./figures/earlier-edition.js";
import type { Statement } from "./figures/figure.js";
import type { Alternative } from "./microdata/alternative.js";
import { publicationOf } from "./publication.js";
import { redact } from "./redaction/redact.js";
import { leftOutWarning, recodedWarnings } from "./redeclared.js";
import { REVISIONS, revisionsCsv, revisionsWarning, smallRevisions } from "./revisions.js";
import { protect } from "./suppression/complementary-suppression.js";
import { primaryPattern } from "./suppression/primary-suppression.js";
import { protectionsOf } from "./targets.js";

export interface PublicEdition {
  readonly report: Report;
  /** Files for the analyst, by name. They hold the hidden counts. */
  readonly audit: Map<string, string>;
  readonly summary: AuditSummary;
  /** The audit's file of alternatives, which a later edition can start from. */
  readonly alternatives: string;
  readonly findings: readonly Finding[];
}

interface EditionOptions {
  readonly earlier?: readonly EarlierEdition[];
  /** The `alternatives` of those editions. */
  readonly alternatives?: readonly string[];
  /** How today's report.yaml reads each declared dimension. */
  readonly codings?: Codings;
  /** Where the warnings say that the audit is. */
  readonly auditFolder?: string;
  readonly progress?: Progress;
}

/** The report as it may be published. `calculator` is the one that made it. Throws if the audit can work out a small count. */
export async function publicEdition(
  original: Report,
  calculator: Calculator,
  rule: DisclosureRule,
  { earlier = [], alternatives: stored = [], codings = {}, auditFolder = AUDIT_FOLDER, progress }: EditionOptions = {},
): Promise<PublicEdition> {
  const step = (name: string, total: number): (() => void) => {
    let done = 0;
    return () => progress?.(name, ++done, total);
  };
  progress?.("Finding small counts", 0, 1);
  const publication = await publicationOf(original, calculator, rule, earlier);
  const protections = protectionsOf(publication);
  const targets = protections.flatMap((protection) => protection.targets);
  await pause();
  const pattern = await primaryPattern(original, publication);
  const known: Alternative[] = [];
  for (const text of stored) known.push(...(await readAlternatives(text, publication.datasets)));
  const alternatives = await protect(publication, protections, pattern, known, step);

  const report = redact(original, publication, pattern);
  await pause();
  const isMade = (statement: Statement): boolean => !pattern.withdrawn.has(statement);
  const outcome = await audit(
    publication,
    report,
    isMade,
    { targets, alternatives },
    step("Auditing the public edition", alternatives.length),
  );
  if (outcome.disclosed.length > 0) {
    const examples = outcome.disclosed.map((node) => `(${publication.network.describe(node)})`);
    throw new VitalbookError(
      `No public edition was written, because ${plural(examples.length, "small count")} could still be worked out from it: ${listOf(examples, 3)}. ` +
        "Run vitalbook check and settle any files that disagree, or leave out the tables or chapters that show these counts.",
    );
  }
  const summary = summaryOf(publication, report, outcome);
  const revisions = smallRevisions(earlier, report, original, rule.threshold);
  await pause();
  const proof = alternativesCsv(alternatives, publication.datasets);
  const files = auditFiles(publication, report, pattern, outcome, summary, revisions).set("alternatives.csv", proof);
  await pause();
  const findings = [...publication.leftOut.map(leftOutWarning), ...recodedWarnings(publication, codings)];
  if (revisions.length > 0) {
    files.set(REVISIONS, revisionsCsv(revisions));
    findings.push(
      revisionsWarning(revisions, rule.threshold, `${auditFolder}/${REVISIONS}`, original.approval.errata !== undefined),
    );
  }
  if (summary.givenAway > 0) findings.push(givenAwayWarning(summary.givenAway, outcome.changed.length > 0, auditFolder));
  return { report, audit: files, summary, alternatives: proof, findings };
}

/** After a revision it may be the new figures that settle a count, so the analyst can still protect it by holding them back. */
function givenAwayWarning(counts: number, afterRevision: boolean, auditFolder: string): Finding {
  const from = afterRevision ? "this edition together with the earlier ones" : "the earlier editions";
  const advice = afterRevision
    ? "Data have been revised since, so it may be this edition that gives them away: consider holding the revision."
    : "Hiding more now cannot undo that.";
  return warning(
    `${plural(counts, "small count")} may be worked out from ${from}: a bounded search found no other value that fits. ` +
      `${advice} ${auditFolder}/counts.csv marks them as given away.`,
  );
}
