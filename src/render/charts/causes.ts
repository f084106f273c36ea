import * as Plot from "@observablehq/plot";
import { capitalize } from "../../base/words.js";
import type { Chapter, Report } from "../../report/model.js";
import { isStatusOk } from "../document/lookup.js";
import { MARKS, meaningOf } from "../document/marks.js";
import { type CauseCount, causesOf, type Deaths } from "../document/top-causes.js";
import { causeName } from "../document/wording.js";
import { mainColor, mix } from "../theme/colors.js";
import { altValue, caveatsAmong, type Figure, figureOf, provisionalNote } from "./figure.js";
import { labelRoom, maxWidth, wrap } from "./labels.js";
import { panel, plainAxis } from "./panel.js";
import { element, escapeXml, MUTED, text, textLines } from "./svg.js";

const MOST_BARS = 12;

/** Bars for the ten leading causes, or for the selected ones where the data cannot rank them. */
export function causesChart(report: Report, chapter: Chapter, measure: Deaths, width: number): Figure | undefined {
  const causes = causesOf(report, chapter.tables, measure);
  if (!causes) return undefined;
  const { table, leading } = causes;
  // Where deaths are few, dozens of causes tie for last place. Those that tie are shown or left out together.
  const floor = causes.counts[MOST_BARS]?.deaths.value ?? 0;
  const bars = causes.counts.filter((each) => each.deaths.value > floor && (!leading || each.rank! <= 10));
  const more = causes.counts.some((each) => !bars.includes(each) && (!leading || each.rank! <= 10));
  if (bars.length < 2) return undefined;
  const name = (each: CauseCount): string => capitalize(causeName(report, each.cause));
  const share = ({ percent }: CauseCount): string =>
    percent ? `${percent.display}%${percent.status === "unreliable" ? MARKS.unreliable : ""}` : "";
  const names = bars.map((each) => wrap(name(each), labelRoom(width) + 10));
  const pitch = names.some((lines) => lines.length > 1) ? 29 : 21;
  const indent = leading ? 22 : 0;
  const ends = maxWidth(bars.map((each) => `${each.deaths.display}   ${share(each)}`));
  const frame = { left: indent + maxWidth(names.flat()) + 8, right: width - ends - 10, top: 2, bottom: 2 + bars.length * pitch };
  const color = mix("#ffffff", mainColor(report), 0.85);
  const drawn = panel(frame, plainAxis(0, bars[0]!.deaths.value), plainAxis(bars.length - 0.5, -0.5), "x", [
    Plot.rect(bars, {
      x1: 0,
      x2: (each: CauseCount) => each.deaths.value,
      y1: (_: CauseCount, at) => at - 7 / pitch,
      y2: (_: CauseCount, at) => at + 7 / pitch,
      stroke: color,
      fill: { value: (each: CauseCount) => (isStatusOk(each.deaths) ? color : "#ffffff"), scale: null },
    }),
  ]);
  const labels = bars.flatMap((each, at) => {
    const y = drawn.y(at);
    const after = share(each) && element("tspan", { dx: 6, fill: MUTED }, escapeXml(share(each)));
    const count = element("tspan", { "font-weight": 600 }, escapeXml(each.deaths.display));
    return [
      leading ? text(14, y, String(each.rank), { anchor: "end", fill: MUTED }) : "",
      ...textLines(indent, y, names[at]!, 12.5, { anchor: "start" }),
      element("text", { x: drawn.x(each.deaths.value) + 6, y: y + 4, "text-anchor": "start" }, count + after),
    ];
  });
  const subject = `${leading ? "Leading" : "Selected"} causes of ${measure === "deaths" ? "death" : "infant death"}`;
  const cells = bars.map((each) => each.deaths);
  return figureOf({
    id: measure === "deaths" ? "causes-of-death" : "causes-of-infant-death",
    title: `${subject}: ${report.place}, ${report.year}`,
    units: bars.some(share) ? `Number of deaths, and percent of all ${measure.replace("-", " ")}` : "Number of deaths",
    table,
    width,
    height: frame.bottom + 2,
    body: [drawn.svg, ...labels],
    alt: [
      `Bar chart of ${subject.toLowerCase()}: ${bars.map((each) => `${causeName(report, each.cause)}, ${altValue(each.deaths)}`).join("; ")}.`,
    ],
    notes: [
      !leading && "These causes are not ranked: a cause that is not shown may have more deaths.",
      leading && bars.some((each, at) => each.rank! > at + 1) && "A rank that is skipped has no published figure.",
      caveatsAmong(cells) && `Open bars mark counts that are ${caveatsAmong(cells)}.`,
      bars.some((each) => each.percent?.status === "unreliable") && `${MARKS.unreliable} ${meaningOf("unreliable", report)}`,
      `The table gives each cause's official title${more ? ", and further causes" : ""}.`,
      provisionalNote(cells),
    ],
  });
}
