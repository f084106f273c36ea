import { shortNumber } from "../../stats/rounding.js";
import type { Calculation, ChartBar } from "../calculation.js";
import { create } from "./element.js";

/** Round ticks from zero to just past the largest figure. */
function ticksTo(largest: number): number[] {
  const power = 10 ** Math.floor(Math.log10(largest / 4));
  const step = [1, 2, 5, 10].map((multiple) => multiple * power).find((size) => 4 * size >= largest)!;
  return Array.from({ length: Math.ceil(largest / step) + 1 }, (_, at) => at * step);
}

/** Horizontal bars from zero. Lengths are percentages, so the chart fits any width while its text keeps its size. */
export function barChart({ title, bars }: Calculation["chart"]): Element {
  const ticks = ticksTo(Math.max(...bars.map(({ value, upper }) => upper ?? value)) || 1);
  const x = (value: number): string => `${(100 * value) / ticks.at(-1)!}%`;
  const whisker = ({ lower, upper }: ChartBar): Element[] =>
    lower === undefined || upper === undefined
      ? []
      : [
          create("line", { x1: x(lower), x2: x(upper), y1: "9", y2: "9" }),
          ...[lower, upper].map((limit) => create("line", { x1: x(limit), x2: x(limit), y1: "5", y2: "13" })),
        ];
  const rect = (bar: (typeof bars)[number]): Element =>
    create("rect", { y: "1", height: "16", width: x(bar.value), class: bar.hollow ? "hollow" : "" });
  const rows = bars.flatMap((bar) => [
    create("span", {}, bar.label),
    create("svg", {}, rect(bar), ...whisker(bar)),
    create("span", { class: "figure" }, bar.display),
  ]);
  const axis = create("svg", {}, ...ticks.map((tick) => create("text", { x: x(tick), y: "12" }, shortNumber(tick))));
  const description = `Bar chart. ${bars.map(({ label, display }) => `${label}: ${display}`).join("; ")}.`;
  return create(
    "figure",
    {},
    create("figcaption", {}, title),
    create("div", { class: "bars", role: "img", "aria-label": description }, ...rows, create("span"), axis),
    ...(bars.some(({ lower }) => lower !== undefined)
      ? [create("p", { class: "hint" }, "Lines show confidence intervals.")]
      : []),
  );
}
