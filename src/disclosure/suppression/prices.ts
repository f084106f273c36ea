// What it costs to give a figure up. An ordinary one costs about 1.
import { remembered } from "../../base/memo.js";
import { isTrend } from "../../measures/catalog/index.js";
import { type Cell, cellId, type Key, splitsIn } from "../../measures/cell.js";
import { hasLimits, isByAge } from "../../measures/measure.js";
import { ALL } from "../../model/dimension.js";
import { formatCodes } from "../../model/icd10.js";
import type { Cause } from "../../model/reference.js";
import type { Report } from "../../report/model.js";

/** More than any number of other figures that one alternative could change. */
export const HEADLINE = 1e4;
const HIGHLIGHT = 100 * HEADLINE;
/** What an earlier edition printed cannot be taken back. */
export const PUBLISHED = 1e9;
/** What it costs to contradict such a figure, for a count that the earlier editions give away in any case. */
export const GIVEN_AWAY = 10;

const LEADING_CAUSES = 10;
/** The measures that the highlights quote. They come before the jurisdiction's other figures. */
const HIGHLIGHTS = [
  "births",
  "deaths",
  "natural-increase",
  "crude-birth-rate",
  "fertility-rate",
  "total-fertility-rate",
  "percent-low-birth-weight",
  "crude-death-rate",
  "age-adjusted-death-rate",
  "life-expectancy",
  "infant-mortality-rate",
  "marriage-rate",
  "divorce-rate",
];
/** The rates by which the highlights compare areas. */
const AREA_RATES = ["age-adjusted-death-rate", "crude-death-rate", "fertility-rate", "crude-birth-rate", "infant-mortality-rate"];

function causeOf({ working }: Cell): Cause | undefined {
  const cause = working?.lines[0]?.numerator[0]?.count.filter.cause;
  return typeof cause === "object" ? cause : undefined;
}

/** The ids of the causes that go by a mention, such as each drug, and of those that they are drawn from, such as all overdoses. */
function drugsIn(cells: Report["cells"]): Set<string> {
  const causes = [...new Set([...cells.values()].flatMap((cell) => causeOf(cell) ?? []))];
  const wholes = new Set(causes.flatMap(({ codes, mentions }) => (mentions ? formatCodes(codes) : [])));
  return new Set(causes.flatMap(({ id, codes }) => (wholes.has(formatCodes(codes)) ? id : [])));
}

/** In its own report, an area's figures are worth what the jurisdiction's are in the jurisdiction's. */
export function asWhole(cell: Cell, area: string | undefined): Cell {
  return cell.key.area === area ? { ...cell, key: { ...cell.key, area: ALL } } : cell;
}

/** The ids of the figures that are hidden last: the jurisdiction's own, its leading causes and drugs, and the highest and lowest areas' rates. */
export function headlinesOf({ cells, year, area }: Report): Set<string> {
  const isLeading = (cause: string, period: string): boolean =>
    (cells.get(cellId({ measure: "cause-rank", period, cause, area }))?.value ?? Infinity) <= LEADING_CAUSES;
  const drugs = drugsIn(cells);
  const isMain = ({ cause, period }: Key): boolean =>
    drugs.has(cause) || isLeading(cause, period) || isLeading(cause, String(year));
  const headlines = new Set<string>();
  const byArea = new Map<string, Cell[]>();
  for (const cell of cells.values()) {
    const { id, key } = asWhole(cell, area);
    const splits = splitsIn(key)
      .filter((split) => split !== "of")
      .join();
    if (splits === "" || (splits === "cause" && isMain(key))) headlines.add(id);
    if (splits !== "area" || cell.status !== "ok" || !AREA_RATES.includes(key.measure) || !key.period.endsWith(String(year)))
      continue;
    remembered(byArea, `${key.measure} ${key.period}`, () => []).push(cell);
  }
  for (const rates of byArea.values()) {
    rates.sort((a, b) => a.value! - b.value!);
    for (const end of [rates[0]!, rates.at(-1)!]) headlines.add(end.id);
  }
  return headlines;
}

/** Large counts cost more than small ones, and figures about a whole place more than those about a group in it. */
export function priceOf({ key, numerator, denominator, working }: Cell, isHeadline: boolean): number {
  const splits = splitsIn(key).filter((split) => split !== "of");
  const byAge = isByAge(working!);
  const events = working!.formula === "mean" ? denominator : numerator;
  const size = byAge ? 1 : 1 + Math.log10(1 + Math.abs(events ?? 0)) / 4;
  const inPlace = key.area !== ALL || key.region !== ALL;
  const isPooled = key.period.includes(" to ");
  const isHighlight = splits.length === 0 && HIGHLIGHTS.includes(isTrend(key) ? key.of : key.measure);
  // An area's figures give way to the jurisdiction's, and pooled years to single ones.
  if (isHeadline) return size * (inPlace ? HEADLINE : isHighlight ? HIGHLIGHT : (isPooled ? 2 : 4) * HEADLINE);
  // One death moves a life table's survivors and person-years at every later age.
  if (byAge && !hasLimits(working!)) return 0.3;
  if (!inPlace) return splits.length === 1 && !byAge ? size ** 5 : size;
  if (splits.length > 1) return size;
  return size * (key.measure === "age-adjusted-death-rate" ? 60 : byAge ? 4 : 2);
}

/**
 * Rounding loses little, and less the finer it is, but a highlight is quoted far and wide.
 * `coarseness` runs up to 1, for the coarsest step that the figure may have.
 */
export function roundingPrice(price: number, coarseness: number): number {
  if (price >= HIGHLIGHT) return 20 * (1 + coarseness);
  return (price >= HEADLINE ? 20 : Math.min(price, 4)) * (0.05 + 0.25 * coarseness);
}

export function denominatorPrice(price: number): number {
  return 0.05 * Math.min(price, 4);
}
