import * as Plot from "@observablehq/plot";
import { capitalize, listOf } from "../../base/words.js";
import type { Cell } from "../../measures/cell.js";
import type { Report } from "../../report/model.js";
import { axisInWords, type Charted, chartTitle, isCount } from "../document/charted.js";
import { isStatusOk, onlyShown, shown, type Shown } from "../document/lookup.js";
import { confidenceLevel, nameInSentence } from "../document/wording.js";
import { mainColor, mix } from "../theme/colors.js";
import { altValue, caveatsAmong, type Figure, figureOf, hasInterval, provisionalNote, roundedNote } from "./figure.js";
import { labelRoom, maxWidth, shorten, wrap } from "./labels.js";
import { linearAxis, panel, plainAxis } from "./panel.js";
import { INK, MUTED, RULE, text, textLines } from "./svg.js";

/** More rows than this do not fit on a page. */
const MOST_ROWS = 40;
/** Past this many, there is no room for labels of two lines. */
const MOST_WRAPPED = 24;

/** A row's figure with any caveat, or why it has no bar. */
function figureInWords(cell: Cell | undefined): string {
  if (shown(cell)) return altValue(cell!);
  if (cell?.value !== undefined) return "part of the year only";
  return (cell?.status ?? "not-available").replace("-", " ");
}

/** Covers every bar and the reliable figures' limits. An unreliable figure's limits can be so wide that they are cut off. */
function extentOf(cells: readonly Shown[], limits: boolean): [low: number, high: number] {
  const endsOf = (cell: Shown): number[] => (limits && hasInterval(cell) ? [cell.lower, cell.upper] : []);
  const firm = [0, ...cells.map(({ value }) => value), ...cells.filter(isStatusOk).flatMap(endsOf)];
  const all = [...firm, ...cells.flatMap(endsOf)];
  return [Math.min(...all), Math.min(Math.max(...all), 2 * Math.max(...firm)) || 1];
}

function unitsOf(report: Report, charted: Charted): string {
  const [column] = charted.columns;
  if (!charted.percent) return isCount(column!) ? "Number" : capitalize(column!.measure.unit);
  return charted.table.axis === "cause"
    ? "Percent of all deaths"
    : `Percent of those whose ${axisInWords(charted, report)} is known`;
}

/** A bar for each row of a table, in the table's order. */
export function barChart(report: Report, charted: Charted, width: number): Figure | undefined {
  const { table, rows, within } = charted;
  const { cells: all, limits } = charted.percent ?? charted.columns[0]!;
  const cells = onlyShown(all);
  if (cells.length < 2 || rows.length > MOST_ROWS || cells.every(({ value }) => value === 0)) return undefined;
  const bars = all.flatMap((each, at) => onlyShown([each]).map((cell) => ({ cell, at })));
  type Bar = (typeof bars)[number];
  const ranged = limits ? bars.filter(({ cell }) => hasInterval(cell)) : [];

  const names = rows.map(({ label }) =>
    rows.length > MOST_WRAPPED ? [shorten(label, labelRoom(width))] : wrap(label, labelRoom(width)),
  );
  const pitch = names.some((lines) => lines.length > 1) ? 29 : rows.length > MOST_WRAPPED ? 17 : 21;
  const heading = shorten(table.axis === "cause" ? "Cause" : table.stub, labelRoom(width), 11);
  const left = Math.max(maxWidth(names.flat()), maxWidth([heading], 11)) + 12;
  const frame = { left, right: width - maxWidth(cells.map(altValue)) - 20, top: 18, bottom: 18 + rows.length * pitch };
  const [low, high] = extentOf(cells, limits);
  // Each bar has its figure beside it, so only limits need a scale.
  const axis = ranged.length > 0 ? linearAxis(low, high) : plainAxis(low, high);
  const upper = ({ cell }: Bar): number => Math.min(axis.domain[1], cell.upper!);
  const color = mix("#ffffff", mainColor(report), ranged.length > 0 ? 0.5 : 0.85);
  const drawn = panel(frame, axis, plainAxis(rows.length - 0.5, -0.5), "x", [
    Plot.rect(bars, {
      x1: 0,
      x2: ({ cell }: Bar) => cell.value,
      y1: ({ at }: Bar) => at - Math.min(0.33, 7 / pitch),
      y2: ({ at }: Bar) => at + Math.min(0.33, 7 / pitch),
      stroke: color,
      fill: { value: ({ cell }: Bar) => (isStatusOk(cell) ? color : "#ffffff"), scale: null },
    }),
    Plot.ruleX([0], { stroke: RULE }),
    Plot.ruleY(ranged, { y: "at", x1: ({ cell }: Bar) => cell.lower, x2: upper, stroke: INK }),
  ]);
  const labels = rows.flatMap((_, at) => {
    const [y, cell] = [drawn.y(at), shown(all[at])];
    // At the end of its interval a figure would be read as the upper limit, so with limits the figures form a column.
    const end = cell && ranged.length > 0 ? frame.right + 12 : drawn.x(Math.max(0, cell?.value ?? 0)) + 6;
    const firm = cell !== undefined && isStatusOk(cell);
    return [
      ...textLines(left - 8, y, names[at]!, 12.5, { anchor: "end" }),
      text(end, y, figureInWords(all[at]), { anchor: "start", bold: firm, fill: firm ? undefined : MUTED }),
    ];
  });

  const { name } = charted.columns[0]!.measure;
  const units = unitsOf(report, charted);
  const said = rows.map(({ label }, at) => `${label}, ${figureInWords(all[at])}`);
  const cut = ranged.some((bar) => upper(bar) < bar.cell.upper!);
  const unknown = listOf(table.rows.flatMap(({ role, label }) => (role === "unknown" && !charted.percent ? `“${label}”` : [])));
  return figureOf({
    id: `of_${table.id}`,
    title: chartTitle(report, charted, name, within.period.replace(/ to (.*)/, "–$1 combined")),
    units,
    table,
    width,
    height: frame.bottom + (ranged.length > 0 ? 24 : 4),
    body: [drawn.svg, text(left - 8, 7, heading, { anchor: "end", size: 11, fill: MUTED }), ...labels],
    alt: [`Bar chart by ${axisInWords(charted, report)}${units && `, ${nameInSentence(units)}`}: ${said.join("; ")}.`],
    notes: [
      ranged.length > 0 &&
        `Lines show ${confidenceLevel(report)} confidence intervals${cut ? ", and the widest run past the edge" : ""}.`,
      caveatsAmong(cells) && `Open bars mark figures that are ${caveatsAmong(cells)}.`,
      rows.some(({ byMention }) => byMention) && "One death can count under several causes, so the bars cannot be added up.",
      unknown && isCount(charted.columns[0]!) && `${unknown} is not shown.`,
      provisionalNote(cells),
      roundedNote(cells),
    ],
  });
}
