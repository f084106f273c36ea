import { pause } from "../../base/pause.js";
import { isByAge } from "../../measures/measure.js";
import type { Report } from "../../report/model.js";
import type { Node } from "../constraints/network.js";
import { type Figure, printsNumbers } from "../figures/figure.js";
import type { Publication } from "../publication.js";
import { holdSmallCount, restsOnSmallCount } from "../small-counts.js";
import { Pattern } from "./pattern.js";
import { PUBLISHED } from "./prices.js";

/** The pattern before any search: what the rule itself hides, and what earlier editions kept back. */
export async function primaryPattern(report: Report, publication: Publication): Promise<Pattern> {
  const { rule, figures, hiddenBefore } = publication;
  // An area's report brings back nothing that the jurisdiction's edition hid.
  const headlines = publication.area === undefined ? publication.headlines : new Set<string>();
  // An edition of these very figures may have had to hide what one before it showed. Building again must not undo that.
  const twin = publication.earlier.findLast(({ isOfSameFigures }) => isOfSameFigures);
  const precedents = twin ? { earlier: [twin], headlines: new Set<string>() } : { earlier: publication.earlier, headlines };
  const pattern = new Pattern(publication);
  const own = figures.filter(({ published }) => !published);
  const inHeadlines = new Set(own.flatMap(({ cell, exact }) => (headlines.has(cell.id) ? exact : [])));
  const keptBack = new Set(
    [...hiddenBefore.keys()].filter((node) => pattern.certain[node.id]! < PUBLISHED && !inHeadlines.has(node)),
  );
  if (publication.area !== undefined) hidePartsOfSmallCounts(own, publication, pattern);
  for (const figure of own) {
    const { cell, exact, denominators } = figure;
    if (restsOnSmallCount(cell, report.cells, rule) || exact.some((node) => keptBack.has(node))) pattern.hide(figure);
    else if (denominators.length > 0 && holdSmallCount(cell.working!.lines[0]!.denominator, rule))
      pattern.dropDenominator(figure);
    keepAsPublished(figure, precedents, pattern);
    await pause();
  }
  return pattern;
}

/** In an area's report, the zeros among the parts of a small count are hidden with the rest, in the tables and in the appendix. */
function hidePartsOfSmallCounts(
  own: readonly Figure[],
  { network, withinSmall, statementOf }: Publication,
  pattern: Pattern,
): void {
  const age = network.extents.dimensions.indexOf("age");
  const isPart = (node: Node | undefined): boolean =>
    node !== undefined && withinSmall.has(node) && pattern.certain[node.id]! < PUBLISHED;
  // An adjusted rate of zero tells that its events are none.
  const isZeroOfPart = ({ cell, inexact }: Figure): boolean =>
    cell.value === 0 && isByAge(cell.working!) && inexact.length > 0 && isPart(network.totalOver(inexact[0]!, age));
  const hidden = own.filter((figure) => figure.exact.some(isPart) || isZeroOfPart(figure));
  const withdrawn = [...statementOf.values()].filter(({ nodes }) => nodes.length === 1 && isPart(nodes[0]));
  pattern.accept({ price: 0, hidden, withdrawn, moved: [] });
}

/** A figure tells no more than the most that an earlier edition told of it. A headline that was hidden gets another chance. */
function keepAsPublished(
  figure: Figure,
  { earlier, headlines }: Pick<Publication, "earlier" | "headlines">,
  pattern: Pattern,
): void {
  const { id } = figure.cell;
  const before = earlier.flatMap(({ cells }) => cells.get(id) ?? []);
  const shown = before.filter(printsNumbers);
  if (shown.length === 0) {
    if (before.some(({ status }) => status === "suppressed") && !headlines.has(id)) pattern.hide(figure);
    return;
  }
  if (figure.denominators.length > 0 && shown.every(({ denominator }) => denominator === undefined))
    pattern.dropDenominator(figure);
  const [form, finest] = [pattern.forms[figure.id]!, Math.min(...shown.map(({ step }) => step ?? 0))];
  form.step = Math.max(
    0,
    form.steps.findLastIndex(({ size }) => size <= finest),
  );
}
