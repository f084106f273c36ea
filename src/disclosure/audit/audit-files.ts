import { plural, withCommas } from "../../base/words.js";
import { AUDIT_SUMMARY } from "../../config/config.js";
import { type CsvValue, toCsv } from "../../io/csv.js";
import { NORMAL_BIRTH } from "../../measures/catalog/natality.js";
import type { Cell } from "../../measures/cell.js";
import type { Report } from "../../report/model.js";
import type { Node } from "../constraints/network.js";
import { tightenBounds } from "../constraints/propagation.js";
import { printsNumbers } from "../figures/figure.js";
import type { Publication } from "../publication.js";
import { type Revision, REVISIONS } from "../revisions.js";
import { smallCountsInWords } from "../small-counts.js";
import type { Pattern } from "../suppression/pattern.js";
import type { Audit } from "./audit.js";

export interface AuditSummary {
  /** Counts that this edition hides because they are small. */
  readonly small: number;
  /** Further counts hidden to protect those. */
  readonly complementary: number;
  /** Figures of any kind that are marked as suppressed, and those that are rounded further than usual. */
  readonly figures: number;
  readonly rounded: number;
  /** Small counts for which the earlier editions leave no alternative that the search could find. */
  readonly givenAway: number;
}

const MOST_LISTED = 10;

/** The counts that this edition has a place for and does not print: the small ones, and the rest. */
function hiddenCounts({ figures }: Publication, { verdicts, shown }: Audit): [small: Node[], complementary: Node[]] {
  const targets = new Set(verdicts.map(({ node }) => node));
  const hidden = [...new Set(figures.flatMap(({ exact, published }) => (published ? [] : exact)))].filter(
    (node) => !shown.has(node),
  );
  return [hidden.filter((node) => targets.has(node)), hidden.filter((node) => !targets.has(node)).sort((a, b) => a.id - b.id)];
}

export function summaryOf(publication: Publication, edition: Report, audit: Audit): AuditSummary {
  const [small, complementary] = hiddenCounts(publication, audit);
  const cells = [...edition.cells.values()];
  return {
    small: small.length,
    complementary: complementary.length,
    figures: cells.filter(({ status }) => status === "suppressed").length,
    rounded: cells.filter(({ step }) => step !== undefined).length,
    givenAway: audit.verdicts.filter(({ givenAway }) => givenAway).length,
  };
}

/** By node, the range that adding and subtracting leaves. Rates and ranks may narrow it further, though never to one value. */
function rangesBySums(
  { network, relations, broken, rule, printed }: Publication,
  { shown }: Audit,
): [least: Float64Array, most: Float64Array] {
  const aboveZero = (node: Node): boolean => rule.zeros === "show" && printed.has(node) && node.value! > 0;
  const least = Float64Array.from(network.nodes, (node) => (shown.has(node) ? (node.value ?? 0) : Number(aboveZero(node))));
  const most = Float64Array.from(network.nodes, (node) => (shown.has(node) ? (node.value ?? Infinity) : Infinity));
  tightenBounds(
    relations.filter((relation) => !broken.has(relation)),
    least,
    most,
  );
  return [least, most];
}

/** What the audit's proof leaves out, in this edition. */
function unchecked({ broken, unmatched, network, earlier, figures }: Publication, { changed }: Audit): string[] {
  const examples = unmatched.slice(0, 3).map((node) => `(${network.describe(node)})`);
  const revised = (name: string): number => changed.filter(({ published }) => published!.edition === name).length;
  const followed = new Set(figures.flatMap(({ cell, published }) => (published && printsNumbers(cell) ? [published.cell] : [])));
  const isOfEvents = (cell: Cell): boolean =>
    printsNumbers(cell) && cell.key.measure !== "population" && cell.key.measure !== NORMAL_BIRTH.id;
  const lost = (cells: Report["cells"]): number =>
    [...cells.values()].filter((cell) => isOfEvents(cell) && !followed.has(cell)).length;
  const models = figures.filter(({ cell, published }) => !published && cell.working!.formula === "model").length;
  const lines: [count: number, text: string][] = [
    [broken.size, `${plural(broken.size, "sum")} did not hold, because the input files disagree. Run vitalbook check.`],
    [
      unmatched.length,
      `No one set of events was found that gives every count, as when files disagree or withhold some. For ${plural(unmatched.length, "count")}, ` +
        `such as ${examples.join(", ")}, an alternative fits every sum but may not fit any real people.`,
    ],
    [
      models,
      `${plural(models, "figure")} of normal births: they are hidden where a count of deliveries is small, and are not checked further.`,
    ],
    ...earlier.flatMap(({ name, cells }): [number, string][] => [
      [
        lost(cells),
        `${plural(lost(cells), "figure")} of ${name} could not be worked out from today's files, and may tell more than was checked.`,
      ],
      [
        revised(name),
        `${plural(revised(name), "figure")} of ${name} came from other data than today's, and could be checked only with today's.`,
      ],
    ]),
  ];
  return [
    ...lines.flatMap(([count, text]) => (count > 0 ? [text] : [])),
    "What a reader knows from elsewhere: other publications of these events, medicine, or the people themselves.",
    "What follows from how the figures to hide were chosen, from a figure that is not available, and from your own words.",
  ];
}

/** The audit's report, by file name. It holds the hidden counts, so it is for the analyst alone. */
export function auditFiles(
  publication: Publication,
  edition: Report,
  pattern: Pattern,
  audit: Audit,
  summary: AuditSummary,
  revisions: readonly Revision[],
): Map<string, string> {
  const { network, rule, values, printed, firstUnderlying, earlier, headlines } = publication;
  const { verdicts } = audit;
  const [least, most] = rangesBySums(publication, audit);
  const start = (node: Node): CsvValue[] => [node.subject, ...network.extents.labelsOf(node.box), values[node.id]];
  const why = (node: Node): string => (printed.has(node) ? "small" : node.id < firstUnderlying ? "implied" : "underlying");
  const range = ({ id }: Node): CsvValue[] =>
    id >= firstUnderlying ? ["", "", ""] : most[id] === Infinity ? [least[id], values[id], "yes"] : [least[id], most[id], "no"];
  const table = [
    [
      "events",
      ...network.extents.dimensions,
      "count",
      "why",
      "least",
      "most",
      "or_more",
      "could_be",
      "alternative",
      "given_away",
    ],
    ...verdicts.map(({ node, other, givenAway }) => [
      ...start(node),
      why(node),
      ...range(node),
      other?.count,
      other && other.alternative + 1,
      givenAway ? "yes" : "no",
    ]),
    ...hiddenCounts(publication, audit)[1].map((node) => [...start(node), "complementary", "", "", "", "", "", ""]),
  ];

  const section = (heading: string, lines: readonly string[], limit: number = Infinity): string[] => {
    const listed = lines.length > limit ? [...lines.slice(0, limit), `and ${withCommas(lines.length - limit)} more`] : lines;
    return lines.length > 0 ? ["", heading, ...listed.map((line) => `  ${line}`)] : [];
  };
  const howMany = (kind: string): string => withCommas(verdicts.filter(({ node }) => why(node) === kind).length);
  const width = ({ id }: Node): number => most[id]! - least[id]!;
  const bounded = verdicts.flatMap(({ node, givenAway }) =>
    !givenAway && node.id < firstUnderlying && width(node) < Infinity ? [node] : [],
  );
  const isProtected = new Set(verdicts.map(({ node }) => node));
  const lostHeadlines = publication.figures.filter(
    (figure) =>
      !figure.published &&
      headlines.has(figure.cell.id) &&
      !pattern.isShown(figure) &&
      figure.exact.length > 0 &&
      !figure.exact.some((node) => isProtected.has(node)),
  );
  const exceptions = summary.givenAway > 0 ? ", but for the counts that are given away" : "";
  const givenAwayBy = audit.changed.length > 0 ? "editions give away together, after a revision" : "earlier editions give away";
  const text = [
    "DISCLOSURE AUDIT: CONFIDENTIAL",
    "These files hold the counts that the public edition hides. Do not publish them.",
    "",
    `Passed: each count ${smallCountsInWords(rule)} in counts.csv has an alternative, another set of events in which it differs and which`,
    `gives the same public edition.${earlier.length > 0 ? ` It gives the earlier editions too${exceptions}.` : ""}`,
    ...section("What was given up", [
      `Small counts in this edition's tables: ${withCommas(summary.small)}`,
      `Further counts, to protect them: ${withCommas(summary.complementary)}`,
      `Figures marked as suppressed: ${withCommas(summary.figures)} of ${withCommas(edition.cells.size)}`,
      `Figures rounded further than usual: ${withCommas(summary.rounded)}`,
      `Rankings left out because their order would tell: ${withCommas([...pattern.withdrawn].filter(({ nodes }) => nodes.length > 2).length)}`,
    ]),
    ...section("What was checked", [
      `Small counts in a table or an appendix, of any edition: ${howMany("small")}`,
      `Small counts that no table prints but subtraction would give: ${howMany("implied")}`,
      `Small counts that only lie behind a rate or a rank: ${howMany("underlying")}`,
      `Earlier editions: ${earlier.map(({ name, year }) => `${name} (${year})`).join(", ") || "none"}`,
    ]),
    ...section("What was not checked", [
      ...(rule.unknowns === "show" ? ['Counts of unknowns, which "unknowns: show" exempts.'] : []),
      ...unchecked(publication, audit),
    ]),
    ...section(
      `Counts that the ${givenAwayBy}, as far as the search could tell (counts.csv has them all)`,
      verdicts.filter(({ givenAway }) => givenAway).map(({ node }) => `${values[node.id]}: ${network.describe(node)}`),
      5 * MOST_LISTED,
    ),
    ...section(
      `Revisions that a reader of two editions can subtract to a small number (${REVISIONS} has them all)`,
      revisions.map(({ edition: name, label, before, after }) => `${before} in ${name}, now ${after}: ${label}`),
      MOST_LISTED,
    ),
    ...section(
      "Headline counts that had to be hidden to protect another",
      [...new Set(lostHeadlines.flatMap(({ exact }) => exact.filter((node) => node.value !== 0 && !audit.shown.has(node))))].map(
        (node) => network.describe(node),
      ),
    ),
    ...section(
      "The narrowest ranges that subtraction leaves (counts.csv has them all). Rates may narrow any range, to as few as two values",
      bounded
        .sort((a, b) => width(a) - width(b))
        .slice(0, MOST_LISTED)
        .map((node) => `${least[node.id]} to ${most[node.id]}: ${network.describe(node)}`),
    ),
  ];
  return new Map([
    [AUDIT_SUMMARY, `${text.join("\n")}\n`],
    ["counts.csv", toCsv(table, true)],
  ]);
}
