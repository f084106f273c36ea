import * as Plot from "@observablehq/plot";
import type { Band } from "../../model/band.js";
import type { Chapter, Report } from "../../report/model.js";
import { type AgeGroup, ageGroups, onlyShown, shown } from "../document/lookup.js";
import { ageName } from "../document/wording.js";
import { lineStyles, mix } from "../theme/colors.js";
import { altByAge, type Figure, figureOf, provisionalNote } from "./figure.js";
import { linearAxis, panel, plainAxis } from "./panel.js";
import { MUTED, text } from "./svg.js";

interface Bar {
  readonly band: Band;
  /** Where the bar ends on the age axis: the open group is drawn one step tall. */
  readonly top: number;
  readonly length: number;
}

/** The commonest width among the groups, in years. */
function usualWidth(groups: readonly AgeGroup[]): number {
  const widths = groups.map(({ band }) => band.to - band.from).filter(Number.isFinite);
  const tally = (width: number): number => widths.filter((other) => other === width).length;
  return widths.toSorted((a, b) => tally(b) - tally(a) || b - a)[0]!;
}

/** As in a histogram, a bar's area stands for its people. The youngest groups share a bar where they fit in one step. */
function barsOf(groups: readonly AgeGroup[], step: number): Bar[] {
  const young = groups.filter(({ band }) => band.to <= step);
  const joined = young.length > 1 ? [young] : young.map((group) => [group]);
  return [...joined, ...groups.slice(young.length).map((group) => [group])].map((parts) => {
    const band = { from: parts[0]!.band.from, to: parts.at(-1)!.band.to };
    const top = band.to === Infinity ? band.from + step : band.to;
    const people = parts.reduce((sum, { cell }) => sum + (shown(cell)?.value ?? NaN), 0);
    return { band, top, length: (people * step) / (top - band.from) };
  });
}

function describe(name: string, groups: readonly AgeGroup[]): string {
  const figures = altByAge(groups);
  // At most 20 ages are listed, since a screen reader would read out all of a hundred.
  const every = Math.ceil(figures.length / 20);
  return `${name}${every > 1 ? ", at selected ages" : ""}: ${figures.filter((_, at) => at % every === 0).join("; ")}.`;
}

export function pyramid(report: Report, chapter: Chapter, width: number): Figure | undefined {
  const cellsIn = (groups: readonly AgeGroup[]): ReturnType<typeof onlyShown> => onlyShown(groups.map((group) => group.cell));
  const chosen = chapter.tables
    .map((table) => ({ table, sides: ["male", "female"].map((sex) => ageGroups(report, table, { measure: "population", sex })) }))
    .find(({ sides }) => sides.every((groups) => cellsIn(groups).length > 3));
  if (!chosen) return undefined;
  const { table, sides } = chosen;
  const step = usualWidth(sides[0]!);
  const bars = sides.map((groups) => barsOf(groups, step));
  const drawn = bars.map((side) => side.filter((bar) => !Number.isNaN(bar.length)));
  const longest = Math.max(0, ...drawn.flat().map((bar) => bar.length));
  const x = linearAxis(0, longest, longest < 400_000 ? 4 : 3);
  const y = plainAxis(bars[0]![0]!.band.from, bars[0]!.at(-1)!.top);
  const [top, bottom] = [22, 22 + Math.min(270, Math.max(150, bars[0]!.length * 20))];
  const [middle, gutter, margin] = [width / 2, 25, 30];
  const styles = lineStyles(report);
  const panels = drawn.map((side, at) => {
    const frame = at === 0 ? { left: margin, right: middle - gutter } : { left: middle + gutter, right: width - margin };
    const axis = at === 0 ? { ...x, domain: [x.domain[1], 0] as const } : x;
    const fill = mix("#ffffff", styles[at]!.color, 0.85);
    const inset = side.length > 40 ? 0.2 : 0.8;
    const style = { fill, insetTop: inset, insetBottom: inset };
    const rects = Plot.rect(side, { ...style, x1: 0, x2: "length", y1: (bar: Bar) => bar.band.from, y2: "top" });
    return panel({ ...frame, top, bottom }, axis, y, "x", [rects]);
  });
  const ages: string[] = [];
  let below = Infinity;
  for (const { band, top: end } of bars[0]!) {
    const centre = panels[0]!.y((band.from + end) / 2);
    if (below - centre < 12 || (step === 1 && bars[0]!.length > 22 && band.from % 5 > 0)) continue;
    ages.push(text(middle, centre, ageName(band), { size: 11 }));
    below = centre;
  }
  const heads = [
    text(middle - gutter, 8, "Male", { anchor: "end", bold: true, fill: styles[0].text }),
    text(middle, 8, "Age", { size: 11, fill: MUTED }),
    text(middle + gutter, 8, "Female", { anchor: "start", bold: true, fill: styles[1].text }),
  ];
  const uneven = bars[0]!.some((bar) => bar.top - bar.band.from !== step);
  return figureOf({
    id: "population-pyramid",
    title: `Population by age and sex: ${report.place}, ${report.year}`,
    units: uneven ? `Residents per ${step === 1 ? "year" : `${step} years`} of age` : "Residents at midyear",
    table,
    width,
    height: bottom + 24,
    body: [...panels.map((each) => each.svg), ...ages, ...heads],
    alt: ["Population pyramid of residents by age.", describe("Male", sides[0]!), describe("Female", sides[1]!)],
    notes: [
      uneven && "The age groups differ in width, so a bar's area, not its length, shows how many people are in it.",
      drawn.flat().length < bars.flat().length && "An age group with no bar has no figure.",
      provisionalNote(cellsIn(sides.flat())),
    ],
  });
}
