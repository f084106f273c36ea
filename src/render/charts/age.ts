import * as Plot from "@observablehq/plot";
import { capitalize, listOf } from "../../base/words.js";
import type { Chapter, Report } from "../../report/model.js";
import { type AgeGroup, ageGroups, isStatusOk, measureOf, onlyShown, shown } from "../document/lookup.js";
import { ageName, confidenceLevel } from "../document/wording.js";
import { mainColor, mix } from "../theme/colors.js";
import {
  altByAge,
  caveatsAmong,
  type Figure,
  figureOf,
  hasInterval,
  openCirclesNote,
  provisionalNote,
  roundedNote,
} from "./figure.js";
import { maxWidth } from "./labels.js";
import { drawLines } from "./lines.js";
import { type ChartAxis, linearAxis, panel } from "./panel.js";
import { INK, MUTED, text } from "./svg.js";

/** The groups side by side. Where their names would touch, only some are named. */
function groupAxis(groups: readonly AgeGroup[], margins: readonly [number, number], width: number): ChartAxis {
  const names = groups.map((group) => ageName(group.band));
  const room = width / groups.length;
  const fits = (step: number): boolean =>
    names.every(
      (name, at) => at % step > 0 || (maxWidth([name], 11) + maxWidth([names[at + step] ?? ""], 11)) / 2 + 4 <= room * step,
    );
  const step = [1, 2, 3, 5, 10].find(fits) ?? 20;
  const ticks = names.map((_, at) => at).filter((at) => at % step === 0);
  return { domain: [-margins[0], groups.length - 1 + margins[1]], ticks, label: (at) => names[at]! };
}

function countShown(groups: readonly AgeGroup[]): number {
  return onlyShown(groups.map((group) => group.cell)).length;
}

/** Columns, with whiskers for the intervals. */
export function birthRatesByAge(report: Report, chapter: Chapter, width: number): Figure | undefined {
  const measure = "age-specific-birth-rate";
  const table = chapter.tables.find((each) => countShown(ageGroups(report, each, { measure })) > 2);
  if (!table) return undefined;
  const groups = ageGroups(report, table, { measure });
  const bars = groups.flatMap(({ cell }, x) =>
    onlyShown([cell]).map((each) => ({ x, cell: each, top: each.upper ?? each.value })),
  );
  type Bar = (typeof bars)[number];
  const cells = bars.map((bar) => bar.cell);
  const y = linearAxis(0, Math.max(...bars.map((bar) => bar.top)), 4);
  const frame = { left: maxWidth(y.ticks.map(y.label), 11) + 8, right: width, top: 18, bottom: 195 };
  const color = mix("#ffffff", mainColor(report), 0.62);
  const drawn = panel(frame, groupAxis(groups, [0.5, 0.5], width - frame.left), y, "y", [
    Plot.rect(bars, {
      x1: (bar: Bar) => bar.x - 0.33,
      x2: (bar: Bar) => bar.x + 0.33,
      y1: 0,
      y2: (bar: Bar) => bar.cell.value,
      stroke: color,
      fill: { value: (bar: Bar) => (isStatusOk(bar.cell) ? color : "#ffffff"), scale: null },
    }),
    Plot.ruleX(bars, { x: "x", y1: (bar: Bar) => bar.cell.lower ?? NaN, y2: "top", stroke: INK, strokeWidth: 1.2 }),
  ]);
  const crowded = bars.length > 16 || maxWidth(cells.map(({ display }) => display)) + 2 > (width - frame.left) / groups.length;
  const values = crowded ? [] : bars.map((bar) => text(drawn.x(bar.x), drawn.y(bar.top) - 9, bar.cell.display, { bold: true }));
  const { unit } = measureOf(report, measure);
  return figureOf({
    id: "birth-rates-by-age",
    title: `Birth rates by age of mother: ${report.place}, ${report.year}`,
    units: capitalize(unit),
    table,
    width,
    height: frame.bottom + 42,
    body: [drawn.svg, ...values, text((frame.left + width) / 2, frame.bottom + 32, "Age of mother", { size: 11, fill: MUTED })],
    alt: [`Column chart of birth rates ${unit}, by age of mother: ${altByAge(groups).join("; ")}.`],
    notes: [
      cells.some(hasInterval) && `Vertical lines show ${confidenceLevel(report)} confidence intervals.`,
      caveatsAmong(cells) && `Open columns mark rates that are ${caveatsAmong(cells)}.`,
      cells.length < groups.length && "An age group with no column has no figure.",
      provisionalNote(cells),
      roundedNote(cells),
    ],
  });
}

/** A line for each sex, or one for both, on a log scale: rates at 85 are a thousand times those at 10. */
export function deathRatesByAge(report: Report, chapter: Chapter, width: number): Figure | undefined {
  const measure = "age-specific-death-rate";
  const drawable = (groups: readonly AgeGroup[]): boolean => groups.filter(({ cell }) => shown(cell)?.value).length > 2;
  const options = [["male", "female"], ["all"]].flatMap((sexes) =>
    chapter.tables.map((table) => ({ table, sexes, groups: sexes.map((sex) => ageGroups(report, table, { measure, sex })) })),
  );
  const chosen = options.find(({ groups }) => groups.every((own) => drawable(own) && own.length === groups[0]!.length));
  if (!chosen) return undefined;
  const { table, sexes, groups } = chosen;
  const series = sexes.map((sex, at) => ({
    label: sex === "all" ? "Both sexes" : capitalize(sex),
    points: groups[at]!.map(({ cell }, x) => ({ x, cell: cell.value === 0 ? undefined : shown(cell) })),
  }));
  const { body, height, cells, shading } = drawLines(report, groupAxis(groups[0]!, [0.4, 0.1], width - 170), series, {
    width,
    log: true,
  });
  const gaps = [
    groups.flat().some(({ cell }) => !shown(cell)) ? ["has no figure"] : [],
    groups.flat().some(({ cell }) => cell.value === 0) ? ["had no deaths"] : [],
  ].flat();
  const { unit } = measureOf(report, measure);
  return figureOf({
    id: "death-rates-by-age",
    title: `Death rates by age${sexes.length > 1 ? " and sex" : ""}: ${report.place}, ${report.year}`,
    units: `${capitalize(unit)}, on a logarithmic scale`,
    table,
    width,
    height: height + 16,
    body: [...body, text((width - 70) / 2, height + 7, "Age", { size: 11, fill: MUTED })],
    alt: [
      `Line chart of death rates ${unit}, by age.`,
      ...series.map(({ label }, at) => `${label}: ${altByAge(groups[at]!).join("; ")}.`),
    ],
    notes: [
      "Each grid line is ten times the one below.",
      shading,
      openCirclesNote(cells),
      gaps.length > 0 && `A gap is an age group that ${listOf(gaps, Infinity, "or")}.`,
      provisionalNote(cells),
      roundedNote(cells),
    ],
  });
}
