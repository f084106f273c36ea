import { plural, withCommas } from "../../base/words.js";
import { type CsvValue, toCsv } from "../../io/csv.js";
import type { Node } from "../constraints/network.js";
import type { Publication } from "../constraints/publication.js";
import type { Suppression } from "../suppression/complementary-suppression.js";
import { smallCountsInWords } from "../suppression/public-appendices.js";
import type { FeasibleRange } from "./audit.js";

export interface AuditSummary {
  /** Counts hidden because they are small. */
  readonly small: number;
  /** Further counts hidden to protect those. */
  readonly complementary: number;
  /** Figures of any kind that are marked as suppressed. */
  readonly figures: number;
}

const NARROWEST_LISTED = 10;

/** The audit's report, by file name. It holds the hidden counts, so it is for the analyst alone. */
export function auditFiles(
  publication: Publication,
  pattern: Suppression,
  ranges: readonly FeasibleRange[],
  summary: AuditSummary,
): Map<string, string> {
  const { network, rule, relations, broken, headlines } = publication;
  const small = new Set(publication.primary);
  const further = [...pattern.hidden].filter((node) => !small.has(node)).sort((a, b) => a.id - b.id);
  const start = (node: Node): CsvValue[] => [node.subject, ...network.extents.labelsOf(node.box), node.value];
  const why = (node: { printed: boolean }): string => (node.printed ? "small" : "implied");
  const table = [
    ["events", ...network.extents.dimensions, "count", "why", "least", "most", "or_more"],
    ...ranges.map(({ node, least, most, orMore }) => [...start(node), why(node), least, most, orMore ? "yes" : "no"]),
    ...further.map((node) => [...start(node), "complementary", "", "", ""]),
  ];
  const narrowest = ranges.filter((range) => !range.orMore).sort((a, b) => a.most - a.least - (b.most - b.least));
  const section = (heading: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? ["", heading, ...lines.map((line) => `  ${line}`)] : [];
  const text = [
    "DISCLOSURE AUDIT: CONFIDENTIAL",
    "These files hold the counts that the public edition hides. Do not publish them.",
    "",
    `Passed: the audit could work out no count ${smallCountsInWords(rule)} from the public edition.`,
    ...section("What was hidden", [
      `Small counts: ${withCommas(summary.small)}`,
      `Further counts, to protect them: ${withCommas(summary.complementary)}`,
      `Figures marked as suppressed: ${withCommas(summary.figures)}`,
      `Rankings left out because their order would tell: ${withCommas(pattern.withdrawn.size)}`,
    ]),
    ...section("What was checked", [
      `Small counts that no table prints but subtraction would give: ${withCommas(ranges.filter(({ node }) => !node.printed).length)}`,
      `Sums among the counts: ${withCommas(relations.length - broken.size)}`,
      ...(broken.size > 0
        ? [`${plural(broken.size, "other sum")} did not hold, because the input files disagree. Run vitalbook check.`]
        : []),
    ]),
    ...section(
      "Totals for the whole jurisdiction that had to be hidden",
      further.filter((node) => headlines.has(node)).map((node) => network.describe(node)),
    ),
    ...section(
      "The narrowest ranges that an outsider could deduce (counts.csv has them all)",
      narrowest.slice(0, NARROWEST_LISTED).map(({ node, least, most }) => `${least} to ${most}: ${network.describe(node)}`),
    ),
  ];
  return new Map([
    ["summary.txt", `${text.join("\n")}\n`],
    ["counts.csv", toCsv(table, true)],
  ]);
}
