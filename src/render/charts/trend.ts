import { capitalize, listOf } from "../../base/words.js";
import type { Formula } from "../../measures/cell.js";
import type { Measure } from "../../measures/measure.js";
import { cannotOrder } from "../../measures/printed-range.js";
import { yearsIn } from "../../model/filter.js";
import type { Chapter, Report, Table } from "../../report/model.js";
import { historyNotes } from "../../report/outside/history.js";
import { isOutside } from "../../report/outside/lookup.js";
import { type Charted, chartTitle } from "../document/charted.js";
import { unknownsNote } from "../document/bounds.js";
import { cellAt, cellsAlong, measureOf, onlyShown, type Shown, tableHolding, trendOf } from "../document/lookup.js";
import { nameInSentence } from "../document/wording.js";
import { altValue, type Figure, figureOf, openCirclesNote, provisionalNote, roundedNote } from "./figure.js";
import { fittedLine, trendInWords } from "./fitted-trend.js";
import { drawLines, type LineOptions, type Series } from "./lines.js";
import { historyIn, referenceLines } from "./outside-lines.js";
import type { ChartAxis } from "./panel.js";

/** A chart of up to three measures over the years. They must share a unit. */
export interface TrendSpec {
  readonly id: string;
  /** Measure id -> the name on its line. */
  readonly lines: Readonly<Record<string, string>>;
  /** Used when every line is drawn. Otherwise the title is made from the measures' names. */
  readonly title?: string;
  readonly units?: string;
  readonly span?: LineOptions["span"];
  /** The later lines are parts of the first, and are left out if they have many gaps. */
  readonly parts?: boolean;
}

interface TrendLine {
  readonly measure: Measure;
  readonly label: string;
  /** In order of year. */
  readonly cells: readonly Shown[];
  /** The annual percent change. */
  readonly trend?: Shown;
}

interface TrendText extends Pick<Figure, "id" | "units"> {
  readonly title: (years: string, lines: readonly TrendLine[]) => string;
}

function yearlyCells(report: Report, table: Table, measure: string): Shown[] {
  return onlyShown(cellsAlong(report, table, { measure }, "period"))
    .filter((cell) => /^\d+$/.test(cell.key.period))
    .sort((a, b) => Number(a.key.period) - Number(b.key.period));
}

function yearAxis(first: number, last: number): ChartAxis {
  const step = [1, 2, 5, 10].find((each) => (last - first) / each < 14) ?? 20;
  const ticks = Array.from({ length: Math.floor((last - first) / step) + 1 }, (_, at) => last - at * step).reverse();
  const margin = Math.max(0.03 * (last - first), last - first < 4 ? 0.25 : 0);
  return { domain: [first - margin, last + 0.008 * (last - first)], ticks, label: String };
}

function describe(report: Report, { measure, cells, trend }: TrendLine): string {
  const at = (cell: Shown): string => `${altValue(cell)} in ${cell.key.period}`;
  const ordered = cells.toSorted((a, b) => a.value - b.value);
  const ends = [cells[0]!, cells.at(-1)!];
  // With a year missing, the true high or low may be that year's.
  const unbroken = Number(ends[1]!.key.period) - Number(ends[0]!.key.period) === cells.length - 1;
  // So it may be that of a year which was rounded.
  const inDoubt = (cell: Shown): boolean =>
    cells.some((other) => other !== cell && (other.step ?? cell.step) !== undefined && cannotOrder(cell, other));
  const inside = (cell: Shown): boolean => unbroken && !inDoubt(cell) && ends.every((end) => end.display !== cell.display);
  const [low, high] = [ordered[0]!, ordered.at(-1)!];
  const turns = [inside(high) && `a high of ${at(high)}`, inside(low) && `a low of ${at(low)}`].filter((turn) => turn !== false);
  return `${measure.name}: ${listOf(ends.map(at))}${turns.length > 0 ? `, with ${listOf(turns)}` : ""}.${trendInWords(report, trend)}`;
}

export function trendCharts(report: Report, chapter: Chapter, trend: TrendSpec, width: number): Figure[] {
  const measures = Object.keys(trend.lines);
  const candidates = chapter.tables.flatMap((table) => measures.flatMap((measure) => yearlyCells(report, table, measure)));
  const table = tableHolding(chapter.tables, candidates);
  if (!table) return [];
  const found = measures.map((measure) => ({ measure, cells: yearlyCells(report, table, measure) }));
  // A line that is mostly gaps, as in a public edition, only clutters the one that is whole.
  const longest = Math.max(...found.map(({ cells }) => cells.length));
  const drawn = found.filter(({ cells }) => cells.length > 0 && (!trend.parts || cells.length >= longest * 0.7));
  if (drawn.length === 0) return [];
  const lines = drawn.map(({ measure, cells }): TrendLine => {
    return { measure: measureOf(report, measure), label: trend.lines[measure]!, cells, trend: trendOf(report, measure) };
  });
  const title = (years: string, some: readonly TrendLine[]): string => {
    const named = capitalize(listOf(some.map(({ measure }) => nameInSentence(measure.name))));
    return `${(some.length === measures.length && trend.title) || named}: ${report.place}, ${years}`;
  };
  const units = trend.units ?? capitalize(lines[0]!.measure.unit);
  return drawTrends(report, table, lines, { id: trend.id, title, units }, { width, span: trend.span, parts: trend.parts });
}

/** A mean or a life expectancy moves little beside its size. */
const SPANS: Partial<Record<Formula, number>> = { count: 1, mean: 0.1, "life-expectancy": 0.06 };

/** The charts of a table by year that asks for one. */
export function tableTrendCharts(report: Report, charted: Charted, width: number): Figure[] {
  const { table } = charted;
  const lines = charted.columns
    .map(({ measure, cells, trend }): TrendLine => ({ measure, label: measure.heading, cells: onlyShown(cells), trend }))
    .filter(({ cells }) => cells.length > 0);
  if (lines.length === 0) return [];
  const { formula, unit } = lines[0]!.measure;
  const title = (years: string, some: readonly TrendLine[]): string => {
    const subject = capitalize(listOf(some.map(({ measure }) => nameInSentence(measure.name))));
    // The table's own title sums up several measures better than a list of their names.
    const whole = some.length > 1 && some.length === table.columns.filter(({ shows }) => shows === "value").length;
    return whole ? table.title.replace(/\d{4}–\d{4}$/, years) : chartTitle(report, charted, subject, years);
  };
  const text = { id: `of_${table.id}`, title, units: formula === "count" ? "Number" : capitalize(unit) };
  return drawTrends(report, table, lines, text, { width, span: SPANS[formula], quoteNames: true });
}

function yearsAcross(lines: readonly TrendLine[]): number[] {
  const known = lines.flatMap(({ cells }) => cells.map((cell) => Number(cell.key.period)));
  return yearsIn({ from: Math.min(...known), to: Math.max(...known) });
}

/** Years are suppressed for their small counts, so those that are left are the zeros or the peaks, and no picture of the whole. */
function isLopsided(report: Report, { cells }: TrendLine): boolean {
  const hidden = report.years.filter(
    (year) => cellAt(report, { ...cells[0]!.key, period: String(year) })?.status === "suppressed",
  );
  return hidden.length > cells.length || (hidden.length > 0 && cells.every(({ value }) => value === 0));
}

/**
 * The chart of the files' years. Other places and targets can be told apart only beside one line, so where there are several,
 * each that has any gets a chart of its own. A history gets one too, since a century would flatten the last years.
 */
function drawTrends(
  report: Report,
  table: Table,
  all: readonly TrendLine[],
  text: TrendText,
  options: LineOptions & Pick<TrendSpec, "parts">,
): Figure[] {
  const draw = (lines: readonly TrendLine[], suffix: string = ""): Figure[] =>
    lines.length === 0 ? [] : [drawTrend(report, table, lines, { ...text, id: text.id + suffix }, options)];
  const lines = all.filter((line) => line.cells.length > 1 && !isLopsided(report, line));
  const compared = lines.filter(
    (line) => lines.length > 1 && referenceLines(report, line.cells[0]!.key, yearsAcross([line])).length > 0,
  );
  const long = all.flatMap((line) => {
    const history = historyIn(report, table, line.cells[0]!.key);
    const cells = [...history, ...line.cells].sort((a, b) => Number(a.key.period) - Number(b.key.period));
    return history.length > 0 ? { ...line, cells, trend: undefined } : [];
  });
  // The parts of a whole, such as neonatal and postneonatal deaths, are compared in the table alone.
  const apart = compared.filter((_, at) => at === 0 || !options.parts);
  return [...draw(lines), ...apart.flatMap((line) => draw([line], `_${line.measure.id}`)), ...draw(long, "_history")];
}

/** Every year, so that a missing one leaves a gap. But a history of selected years, such as every tenth, is joined up. */
function pointsOf({ cells }: TrendLine, years: readonly number[]): Series["points"] {
  const history = cells.filter(isOutside).map(({ key }) => Number(key.period));
  const firstOwn = Number(cells.find((cell) => !isOutside(cell))!.key.period);
  const isSelected = history.length > 0 && history.length < (firstOwn - history[0]!) / 2;
  const points = years.map((x) => ({ x, cell: cells.find((cell) => cell.key.period === String(x)) }));
  return points.filter(({ x, cell }) => cell || !isSelected || x > firstOwn);
}

function fittedNote(series: readonly Series[]): string | undefined {
  const points = series.flatMap(({ fitted = [] }) => fitted);
  if (points.length === 0) return undefined;
  const joins = points.some(({ isJoinpoint }) => isJoinpoint) ? ", with a diamond at each joinpoint" : ", which has no joinpoint";
  return `Circles are the yearly figures. A heavy line is the trend fitted to them${joins}.`;
}

function drawTrend(
  report: Report,
  table: Table,
  lines: readonly TrendLine[],
  { id, title, units }: TrendText,
  options: LineOptions,
): Figure {
  const years = yearsAcross(lines);
  const [first, last] = [years[0]!, years.at(-1)!];
  const references = lines.length === 1 ? referenceLines(report, lines[0]!.cells[0]!.key, years) : [];
  const series = lines.map((line): Series => ({
    label: references.length > 0 ? report.place : line.label,
    fitted: fittedLine(report, line.trend, line.cells),
    points: pointsOf(line, years),
  }));
  const everyLine = [...series, ...references.map((reference) => reference.series)];
  const { body, height, cells, y, shading } = drawLines(report, yearAxis(first, last), everyLine, {
    ...options,
    lastValue: true,
  });
  return figureOf({
    id,
    title: title(`${first}–${last}`, lines),
    units,
    table,
    width: options.width,
    height,
    body,
    alt: [
      `Line chart, ${first} to ${last}${units && `, ${nameInSentence(units)}`}.`,
      ...lines.map((each) => describe(report, each)),
      ...references.map(({ alt }) => alt),
    ],
    notes: [
      cells.some((cell) => cell.flags.includes("historical") && cell.lower === undefined)
        ? shading && `${shading} Historical figures without limits have none.`
        : shading,
      fittedNote(series),
      cells.some((cell) => cell.flags.includes("estimated")) && "Open circles on the dashed line are estimates from a model.",
      openCirclesNote(cells),
      series.some(({ points }) => points.some(({ cell }) => !cell)) &&
        "A gap is a year whose figure is missing, suppressed or partial.",
      unknownsNote(report, cells),
      provisionalNote(cells),
      roundedNote(cells),
      y.domain[0] > 0 && "The vertical axis does not start at zero.",
      ...historyNotes(lines.flatMap((line) => line.cells.filter((cell) => isOutside(cell)))),
      ...references.map(({ note }) => note),
    ],
  });
}
