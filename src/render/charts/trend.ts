import { capitalize, listOf } from "../../base/words.js";
import { cannotOrder } from "../../measures/printed-range.js";
import type { Chapter, Report, Table } from "../../report/model.js";
import { cellsAlong, measureOf, onlyShown, type Shown, tableHolding, trendOf } from "../document/lookup.js";
import { inWords, lowerFirst } from "../document/wording.js";
import { altValue, type Figure, figureOf, openCirclesNote, provisionalNote, roundedNote } from "./figure.js";
import { drawLines, type LineOptions, type Series } from "./lines.js";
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

function yearsIn(report: Report, table: Table, measure: string): Shown[] {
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

function describe(report: Report, measure: string, cells: readonly Shown[]): string {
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
  const trend = trendOf(report, measure);
  const direction = (["rose", "fell"] as const).find((flag) => trend?.flags.includes(flag));
  const change = direction ? ` It ${direction} by ${inWords(trend!).replace(/[-−]/, "")}% a year on average.` : "";
  return `${measureOf(report, measure).name}: ${listOf(ends.map(at))}${turns.length > 0 ? `, with ${listOf(turns)}` : ""}.${change}`;
}

export function trendChart(report: Report, chapter: Chapter, trend: TrendSpec): Figure | undefined {
  const measures = Object.keys(trend.lines);
  const candidates = chapter.tables.flatMap((table) => measures.flatMap((measure) => yearsIn(report, table, measure)));
  const table = tableHolding(chapter.tables, candidates);
  if (!table) return undefined;
  const found = measures.map((measure) => ({ measure, cells: yearsIn(report, table, measure) }));
  // A line that is mostly gaps, as in a public edition, only clutters the one that is whole.
  const longest = Math.max(...found.map(({ cells }) => cells.length));
  const drawn = found.filter(({ cells }) => cells.length > 1 && (!trend.parts || cells.length >= longest * 0.7));
  if (drawn.length === 0) return undefined;
  const known = drawn.flatMap(({ cells }) => cells.map((cell) => Number(cell.key.period)));
  const [first, last] = [Math.min(...known), Math.max(...known)];
  const years = Array.from({ length: last - first + 1 }, (_, at) => first + at);
  const series = drawn.map(({ measure, cells }): Series => ({
    label: trend.lines[measure]!,
    points: years.map((x) => ({ x, cell: cells.find((cell) => cell.key.period === String(x)) })),
  }));
  const options = { span: trend.span, lastValue: true };
  const { body, height, cells, y, shading } = drawLines(report, yearAxis(first, last), series, options);
  const declared = drawn.map(({ measure }) => measureOf(report, measure));
  const named = capitalize(listOf(declared.map((measure) => lowerFirst(measure.name))));
  const subject = (drawn.length === measures.length && trend.title) || named;
  const units = trend.units ?? capitalize(declared[0]!.unit);
  return figureOf({
    id: trend.id,
    title: `${subject}: ${report.place}, ${first}–${last}`,
    units,
    table,
    height,
    body,
    alt: [
      `Line chart, ${first} to ${last}${units && `, ${lowerFirst(units)}`}.`,
      ...drawn.map((each) => describe(report, each.measure, each.cells)),
    ],
    notes: [
      shading,
      cells.some((cell) => cell.flags.includes("estimated")) && "Open circles on the dashed line are estimates from a model.",
      openCirclesNote(cells),
      cells.length < series.length * years.length && "A gap is a year whose figure is missing, suppressed or partial.",
      provisionalNote(cells),
      roundedNote(cells),
      y.domain[0] > 0 && "The vertical axis does not start at zero.",
    ],
  });
}
