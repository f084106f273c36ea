import * as Plot from "@observablehq/plot";
import type { Report } from "../../report/model.js";
import { confidenceLevel, isReliable, onlyShown, type Shown } from "../document/lookup.js";
import { type Pen, pens } from "../theme/colors.js";
import { type Axis, linearAxis, logAxis } from "./axis.js";
import { hasLimits } from "./figure.js";
import { spread, widest, wrap } from "./labels.js";
import { panel } from "./panel.js";
import { line, text, WIDTH } from "./svg.js";

interface Point {
  readonly x: number;
  /** Undefined leaves a gap in the line. */
  readonly cell?: Shown;
}

export interface Series {
  readonly label: string;
  readonly points: readonly Point[];
}

interface Lines {
  readonly body: string[];
  readonly height: number;
  /** Every cell that was drawn. */
  readonly cells: readonly Shown[];
  readonly y: Axis;
  /** What the shading is, if there is any. */
  readonly shading?: string;
}

interface LineOptions {
  readonly log?: boolean;
  /** The least that the axis spans, as a share of the highest figure, so that a small change does not look like a cliff. 1 starts it at zero. */
  readonly span?: number;
  /** Print the last figure under each line's name. */
  readonly lastValue?: boolean;
}

const TOP = 10;
const BOTTOM = 215;
const LEADING = 13.5;

function valueAxis(cells: readonly Shown[], { log, span = 0.25 }: LineOptions): Axis {
  const ends = cells.flatMap((cell) => (hasLimits(cell) ? [cell.lower, cell.value, cell.upper] : [cell.value]));
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  if (log) return logAxis(Math.min(...cells.map((cell) => cell.value)), high);
  if (span >= 1 || low <= high / 2) return linearAxis(Math.min(0, low), high);
  const padding = Math.max(0, high * span - (high - low)) / 2;
  return linearAxis(low - padding, high + padding);
}

function isEstimate(point: Point | undefined): boolean {
  return point?.cell?.flags.includes("estimated") ?? false;
}

function bandMarks({ points }: Series, pen: Pen, floor: number): Plot.Markish[] {
  const limit =
    (side: "lower" | "upper") =>
    (point: Point): number =>
      point.cell && hasLimits(point.cell) ? Math.max(floor, point.cell[side]) : NaN;
  const limits = { x: "x", y1: limit("lower"), y2: limit("upper") };
  // A band needs two points. One that stands alone gets a bar instead.
  const banded = points.map((point) => !Number.isNaN(limits.y1(point)));
  const alone = points.filter((_, at) => banded[at] && !banded[at - 1] && !banded[at + 1]);
  return [
    Plot.areaY(points, { ...limits, fill: pen.color, fillOpacity: 0.18 }),
    Plot.ruleX(alone, { ...limits, stroke: pen.color, strokeOpacity: 0.18, strokeWidth: 9 }),
  ];
}

function lineMarks({ points }: Series, pen: Pen): Plot.Markish[] {
  const stroke = { x: "x", stroke: pen.color, strokeWidth: 2, strokeLinecap: "butt" } as const;
  const nearEstimate = (at: number): boolean => [at - 1, at, at + 1].some((near) => isEstimate(points[near]));
  const drawn = points.filter((point) => point.cell);
  return [
    Plot.line(points, {
      ...stroke,
      y: (point: Point) => (isEstimate(point) ? NaN : point.cell?.value),
      strokeDasharray: pen.dash,
    }),
    Plot.line(points, {
      ...stroke,
      y: (point: Point, at) => (nearEstimate(at) ? point.cell?.value : NaN),
      strokeDasharray: "3 3",
    }),
    Plot.dot(drawn, {
      x: "x",
      y: (point: Point) => point.cell!.value,
      r: 2.8,
      stroke: pen.color,
      strokeWidth: 1.3,
      fill: { value: (point: Point) => (isReliable(point.cell!) && !isEstimate(point) ? pen.color : "#ffffff"), scale: null },
    }),
  ];
}

/** Three bands that run into one another are a smear, so then only the first line has one. */
function withBands(series: readonly Series[]): readonly Series[] {
  const overlap = (a?: Shown, b?: Shown): boolean =>
    !!a && !!b && hasLimits(a) && hasLimits(b) && a.lower < b.upper && b.lower < a.upper;
  const tangled = series
    .slice(1)
    .some((each, at) => each.points.some((point, x) => overlap(point.cell, series[at]!.points[x]?.cell)));
  return series.length > 2 && tangled ? series.slice(0, 1) : series;
}

/** Up to three lines with their interval bands, each named at its right-hand end. */
export function drawLines(report: Report, x: Axis, series: readonly Series[], options: LineOptions = {}): Lines {
  const inks = pens(report);
  const cells = onlyShown(series.flatMap(({ points }) => points.map((point) => point.cell)));
  const y = valueAxis(cells, options);
  const frame = { left: widest(y.ticks.map(y.label), 11) + 8, right: WIDTH - 112, top: TOP, bottom: BOTTOM };
  const banded = withBands(series);
  const drawn = panel(frame, x, y, "y", [
    ...banded.flatMap((each, at) => bandMarks(each, inks[at]!, y.domain[0])),
    ...series.flatMap((each, at) => lineMarks(each, inks[at]!)),
  ]);
  const names = series.map(({ label, points }) => {
    const last = points.findLast((point) => point.cell)!;
    const atEdge = last.x === Math.max(...series.map((each) => each.points.at(-1)!.x));
    const value = options.lastValue ? (atEdge ? last.cell!.display : `${last.cell!.display} in ${last.x}`) : undefined;
    return { lines: wrap(label, 90), value, y: drawn.y(last.cell!.value) };
  });
  const tallest = Math.max(...names.map((name) => name.lines.length + (name.value ? 1 : 0))) * LEADING;
  const wanted = names.map((name) => name.y);
  const heights = spread(wanted, tallest + 3, TOP, BOTTOM + 12 - tallest);
  const labels = names.flatMap(({ lines, value, y: end }, at) => {
    const [pen, top, left] = [inks[at]!, heights[at]!, frame.right + 21];
    return [
      line(frame.right + 2, end, left - 4, top, pen.color, 1, pen.dash),
      ...lines.map((each, row) => text(left, top + row * LEADING, each, { anchor: "start", bold: true, fill: pen.text })),
      value ? text(left, top + lines.length * LEADING, value, { anchor: "start", fill: pen.text }) : "",
    ];
  });
  const widths = cells.filter(hasLimits).map((cell) => drawn.y(Math.max(cell.lower, y.domain[0])) - drawn.y(cell.upper));
  const whose = banded.length < series.length ? ` for the ${series[0]!.label.toLowerCase()} rate` : "";
  const faint = widths.every((width) => width < 6) ? ", most of them too narrow to see" : "";
  const shading =
    widths.length > 0 ? `Shading shows ${confidenceLevel(report)} confidence intervals${whose}${faint}.` : undefined;
  return { body: [drawn.svg, ...labels], height: BOTTOM + 24, cells, y, shading };
}
