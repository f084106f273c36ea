import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import type { Axis } from "./axis.js";
import { GRID, MUTED, round, WIDTH } from "./svg.js";

/** Where the data is drawn, in the figure's own coordinates. Axis labels fall outside it. */
export interface Frame {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

interface Panel {
  readonly svg: string;
  readonly x: (value: number) => number;
  readonly y: (value: number) => number;
}

const { document } = parseHTML("<!doctype html><html><body></body></html>");

/** An axis with no ticks, along which rows or groups are placed by number. */
export function places(from: number, to: number): Axis {
  return { domain: [from, to], ticks: [], label: String };
}

/** Draws Plot's marks in a frame. `grid` names the axis of the figures, whose ticks get grid lines. */
export function panel(frame: Frame, x: Axis, y: Axis, grid: "x" | "y", marks: Plot.Markish[]): Panel {
  const scale = (axis: Axis, range: number[]): Plot.ScaleOptions => ({
    type: axis.log ? "log" : "linear",
    domain: axis.domain,
    range,
    axis: null,
  });
  const lettering = { fill: MUTED, fontSize: 11, label: null, fontVariant: "normal" };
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
      x.ticks.length > 0 ? Plot.axisX(x.ticks, { ...lettering, tickFormat: x.label, tickSize: 0, tickPadding: 7 }) : null,
      y.ticks.length > 0 ? Plot.axisY(y.ticks, { ...lettering, tickFormat: y.label, tickSize: 0, tickPadding: 6 }) : null,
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
