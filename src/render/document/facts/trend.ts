// What templates/prose/trend.hbs can say of a rate's course over the years.
import { listOf } from "../../../base/words.js";
import type { Cell } from "../../../measures/cell.js";
import { printedRange } from "../../../measures/printed-range.js";
import type { Report } from "../../../report/model.js";
import { type Extreme, extremesOf, isStatusOk, onlyShown, type Shown, yearsOfTrend } from "../lookup.js";
import { courseOf } from "../trend-course.js";
import type { Facts } from "./quote.js";

type Print = (cell: Cell) => string;

const MOST_TIED = 3;

/** The change from one year to the next that is significant, and that the printed figures show to be the largest. */
function largestChange(years: readonly Shown[], print: Print): Facts | undefined {
  const changes = years.slice(1).map((after, at) => {
    const before = years[at]!;
    const [[low, high], [nextLow, nextHigh]] = [printedRange(before), printedRange(after)];
    const ends = [nextLow - high, nextHigh - low].map(Math.abs);
    return { before, after, least: Math.min(...ends), most: Math.max(...ends) };
  });
  const largest = changes.find((change) => changes.every((other) => other === change || other.most < change.least));
  if (!largest?.after.flags.some((flag) => flag === "rose" || flag === "fell")) return undefined;
  const [before, after] = [largest.before, largest.after].map((cell) => ({ year: cell.key.period, value: print(cell) }));
  return { before, after, rose: largest.after.flags.includes("rose") };
}

/** Only where every year has a sound figure, since one that has none may be the true high or low. */
function rangeFacts(report: Report, trend: Shown, print: Print): Facts | undefined {
  const all = yearsOfTrend(report, trend);
  const years = onlyShown(all).filter(isStatusOk);
  const extremes = years.length === all.length && extremesOf({ ranked: years.toSorted((a, b) => b.value - a.value) });
  if (!extremes || Object.values(extremes).some(({ cells }) => cells.length > MOST_TIED)) return undefined;
  const end = ({ figure, cells }: Extreme): Facts => ({
    value: print(figure),
    years: listOf(cells.map(({ key }) => key.period).sort(), MOST_TIED, figure.step === undefined ? "and" : "or"),
  });
  return { lowest: end(extremes.lowest), highest: end(extremes.highest), largest: largestChange(years, print) };
}

/** `trend` is set only where one slope fits, so that a project's own template never quotes one that does not. */
export function trendFacts(report: Report, cell: Shown | undefined, print: Print): Facts {
  const { whole, segments, bySegments } = courseOf(report, cell);
  const steady = segments.filter(({ nonlinear }) => !nonlinear);
  const needsRange = whole?.nonlinear && (!bySegments || steady.length < segments.length);
  const slopes = bySegments ? "" : listOf(steady.map(({ change, from, to }) => `${change}% a year from ${from} to ${to}`));
  return {
    trend: whole?.nonlinear ? undefined : whole,
    segments: bySegments ? segments : undefined,
    nonlinear: needsRange ? { ...whole, slopes, range: rangeFacts(report, cell!, print) } : undefined,
  };
}
