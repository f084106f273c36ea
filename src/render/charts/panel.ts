import * as Plot from "@observablehq/plot";
// The same library in one file, which loads in a quarter of the time.
import { parseHTML } from "linkedom/worker";
import { withCommas } from "../../base/words.js";
import { maxWidth } from "./labels.js";
import { type Bounds, GRID, MUTED, round, WIDTH } from "./svg.js";

export interface ChartAxis {
  readonly domain: readonly [number, number];
  readonly ticks: readonly number[];
  readonly label: (tick: number) => string;
  readonly log?: boolean;
}

/** Round ticks that cover `low` to `high` in about `count` steps. */
export function linearAxis(low: number, high: number, count: number = 5): ChartAxis {
  const rough = (high - low || Math.abs(high) || 1) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough * 0.8)!;
  const first = Math.floor(low / step + 1e-9);
  const last = Math.max(first + 1, Math.ceil(high / step - 1e-9));
  const ticks = Array.from({ length: last - first + 1 }, (_, at) => Number(((first + at) * step).toPrecision(12)));
  const digits = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  const label = (tick: number): string =>
    step >= 1e6 && tick > 0 ? `${withCommas(tick / 1e6)} million` : digits === 0 ? withCommas(tick) : tick.toFixed(digits);
  return { domain: [ticks[0]!, ticks.at(-1)!], ticks, label };
}

/** An axis that ends just past `low` and `high`, wherever its ticks fall. */
export function tightAxis(low: number, high: number, count: number): ChartAxis {
  const margin = (high - low || Math.abs(high) || 1) * 0.03;
  const domain = [Math.max(Math.min(0, low), low - margin), high + margin] as const;
  const { ticks, label } = linearAxis(...domain, count);
  return { domain, ticks: ticks.filter((tick) => tick >= domain[0] && tick <= domain[1]), label };
}

/** Powers of ten that cover `low` to `high`, which are above zero. */
export function logAxis(low: number, high: number): ChartAxis {
  const first = Math.floor(Math.log10(low));
  const top = Math.max(high * 1.25, 10 ** (first + 1));
  const ticks = Array.from({ length: Math.floor(Math.log10(top)) - first + 1 }, (_, at) => 10 ** (first + at));
  return { domain: [ticks[0]!, top], ticks, label: withCommas, log: true };
}

interface Panel {
  readonly svg: string;
  readonly x: (value: number) => number;
  readonly y: (value: number) => number;
}

const { document } = parseHTML("<!doctype html><html><body></body></html>");

/** An axis without ticks, for placing rows or groups by their index. */
export function plainAxis(from: number, to: number): ChartAxis {
  return { domain: [from, to], ticks: [], label: String };
}

/** The ticks whose labels have room across `length` pixels: all, or every second or third, counted from zero or else from the last. */
function labelledTicks({ domain, ticks, label }: ChartAxis, length: number): readonly number[] {
  const gap = (length * ((ticks[1] ?? Infinity) - ticks[0]!)) / Math.abs(domain[1] - domain[0]);
  const from = ticks.includes(0) ? ticks.indexOf(0) : ticks.length - 1;
  const fits = (some: readonly number[], step: number): boolean =>
    some.slice(1).every((tick, at) => (maxWidth([label(tick)], 11) + maxWidth([label(some[at]!)], 11)) / 2 + 3 <= gap * step);
  for (let step = 1; ; step++) {
    const some = ticks.filter((_, at) => (at - from) % step === 0);
    if (fits(some, step)) return some;
  }
}

/** Draws Plot's marks inside `frame`, with the axis labels outside it. `grid` is the axis whose ticks get grid lines. */
export function panel(frame: Bounds, x: ChartAxis, y: ChartAxis, grid: "x" | "y", marks: Plot.Markish[]): Panel {
  const scale = (axis: ChartAxis, range: number[]): Plot.ScaleOptions => ({
    type: axis.log ? "log" : "linear",
    domain: axis.domain,
    range,
    axis: null,
  });
  const font = { fill: MUTED, fontSize: 11, label: null, fontVariant: "normal" };
  const plot = Plot.plot({
    document: document as unknown as Document,
    width: WIDTH,
    height: frame.bottom,
    marginLeft: frame.left,
    marginRight: WIDTH - frame.right,
    marginTop: frame.top,
    marginBottom: 0,
    x: scale(x, [frame.left, frame.right]),
    y: scale(y, [frame.bottom, frame.top]),
    marks: [
      grid === "x" ? Plot.ruleX(x.ticks, { stroke: GRID }) : Plot.ruleY(y.ticks, { stroke: GRID }),
      x.ticks.length > 0
        ? Plot.axisX(labelledTicks(x, frame.right - frame.left), { ...font, tickFormat: x.label, tickSize: 0, tickPadding: 7 })
        : null,
      y.ticks.length > 0 ? Plot.axisY(y.ticks, { ...font, tickFormat: y.label, tickSize: 0, tickPadding: 6 }) : null,
      ...marks,
    ],
  });
  // Plot names its groups with aria-label, which is not allowed without a role. The figure has one name for the whole.
  const svg = [...plot.querySelectorAll(":scope > g")]
    .map((group) => group.outerHTML)
    .join("")
    .replace(/ aria-[a-z]+="[^"]*"/g, "")
    .replace(/ (?:d|transform|c?[xy][12]?|width|height)="[^"]*"/g, (pair) =>
      pair.replace(/\d+\.\d{3,}(e-\d+)?/g, (number) => String(round(Number(number)))),
    );
  return { svg, x: plot.scale("x")!.apply, y: plot.scale("y")!.apply };
}
