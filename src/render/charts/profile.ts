// Drawn without Plot: a state has hundreds of these, and each is a few lines and dots.
import { capitalize } from "../../base/words.js";
import { cellId } from "../../measures/cell.js";
import type { Profile, Report } from "../../report/model.js";
import { cellsOf, higherOrLower, isStatusOk, measureOf, type Shown, shown, tableHolding } from "../document/lookup.js";
import { confidenceLevel, inWords, nameInSentence, placeInSentence } from "../document/wording.js";
import { mainColor, mix } from "../theme/colors.js";
import { altValue, type Figure, figureOf, hasInterval, openCirclesNote, roundedNote } from "./figure.js";
import { maxWidth, shorten } from "./labels.js";
import { referenceMarks } from "./reference-marks.js";
import { dot, element, GRID, INK, line, MUTED, round, text, WIDTH } from "./svg.js";

const MEASURES = [
  "crude-birth-rate",
  "fertility-rate",
  "percent-low-birth-weight",
  "percent-preterm",
  "crude-death-rate",
  "age-adjusted-death-rate",
  "infant-mortality-rate",
];

/** One scale for every profile, so that pages can be compared: from a third of the jurisdiction's rate to three times it. */
const MAX_RATIO = 3;
const TICKS = [
  { ratio: 1 / 3, label: "A third" },
  { ratio: 1 / 2, label: "Half" },
  { ratio: 1, label: "The same" },
  { ratio: 2, label: "Twice" },
  { ratio: 3, label: "3 times" },
];
/** A row's height. In a narrow figure its name and its verdict stand over its line, not on either side. */
const ROW = { beside: 15, over: 30 };

interface RateComparison {
  readonly name: string;
  readonly own: Shown;
  readonly overall: Shown;
}

function verdict(cell: Shown): string {
  const significance = higherOrLower(cell);
  if (significance) return capitalize(significance);
  if (!isStatusOk(cell)) return capitalize(cell.status);
  return cell.comparedWith?.jurisdiction ? "No clear difference" : "Not tested";
}

function comparisonsOf(report: Report, profile: Profile): RateComparison[] {
  const listed = new Set(profile.tables.flatMap((table) => cellsOf(report, table)).map((cell) => cell.id));
  return MEASURES.flatMap((measure) => {
    const ids = [profile.area, undefined].map((area) => cellId({ measure, period: String(report.year), area }));
    const [own, overall] = ids.map((id) => (listed.has(id) ? shown(report.cells.get(id)) : undefined));
    return own && overall && overall.value > 0 ? [{ name: measureOf(report, measure).name, own, overall }] : [];
  });
}

/** An area's main rates as multiples of the jurisdiction's. */
export function profileFigure(report: Report, profile: Profile, width: number = WIDTH): Figure | undefined {
  const pairs = comparisonsOf(report, profile);
  if (pairs.length < 2 || report.areas.length < 2) return undefined;
  const main = mainColor(report);
  const names = pairs.map((pair) => pair.name);
  const over = width < WIDTH;
  const [left, right, top] = over ? [20, width - 20, 16] : [maxWidth(names, 11) + 22, width - 118, 16];
  const pitch = over ? ROW.over : ROW.beside;
  const bottom = top + pairs.length * pitch;
  const rowAt = (at: number): number => top + (at + 1) * pitch - ROW.beside / 2;
  const x = (ratio: number): number =>
    (left + right) / 2 + (Math.max(-1, Math.min(1, Math.log(ratio) / Math.log(MAX_RATIO))) * (right - left)) / 2;
  const beyond = ({ own, overall }: RateComparison): number =>
    own.value > overall.value * MAX_RATIO ? 1 : own.value < overall.value / MAX_RATIO ? -1 : 0;
  const grid = TICKS.flatMap(({ ratio, label }) => [
    ratio === 1 ? line(x(1), top, x(1), bottom, INK, 1, "4 2") : line(x(ratio), top, x(ratio), bottom, GRID),
    text(x(ratio), bottom + 10, label, { size: 11, fill: MUTED }),
  ]);
  const others = referenceMarks(
    report,
    pairs.map(({ overall }, at) => ({ overall, y: rowAt(at) })),
    (ratio) => (Math.abs(Math.log(ratio)) <= Math.log(MAX_RATIO) ? x(ratio) : undefined),
  );
  const rows = pairs.flatMap((pair, at) => {
    const { own, overall, name } = pair;
    const [centre, y, side] = [x(own.value / overall.value), rowAt(at), beyond(pair)];
    const tint = mix("#ffffff", main, isStatusOk(own) ? 0.6 : 0.3);
    const d = `M${round(centre)},${round(y - 4)}v8l${side * 7},-4z`;
    const arrow = { d, fill: isStatusOk(own) ? main : "#fff", stroke: main };
    const clear = higherOrLower(own) !== undefined;
    const level = over ? y - 12 : y;
    return [
      text(0, level, name, { anchor: "start", size: 11 }),
      hasInterval(own) ? line(x(own.lower / overall.value), y, x(own.upper / overall.value), y, tint, 1.7) : "",
      side === 0 ? dot(centre, y, main, !isStatusOk(own)) : element("path", arrow),
      text(over ? width : right + 18, level, verdict(own), {
        anchor: over ? "end" : "start",
        size: 11,
        bold: clear,
        fill: clear ? undefined : MUTED,
      }),
    ];
  });
  const cells = pairs.map((pair) => pair.own);
  const said = pairs.map(({ name, own, overall }) => {
    const significance = higherOrLower(own);
    return `${nameInSentence(name)}, ${altValue(own)} against ${inWords(overall)}${significance ? `, significantly ${significance}` : ""}`;
  });
  return figureOf({
    id: `profile-${report.profiles.indexOf(profile) + 1}`,
    title: `${profile.area} compared with ${placeInSentence(report)}, ${report.year}`,
    units: "",
    table: tableHolding(profile.tables, cells)!,
    width,
    height: bottom + 19,
    body: [...grid, text(x(1), 7, shorten(report.place, 340, 11), { size: 11, bold: true }), ...others.marks, ...rows],
    alt: [`Dot chart of ${profile.area} against ${placeInSentence(report)}: ${said.join("; ")}.`, others.note],
    notes: [
      `Lines show ${confidenceLevel(report)} confidence intervals, as far as the scale goes.`,
      others.note,
      openCirclesNote(cells),
      pairs.some(beyond) && "An arrow marks a figure beyond the scale.",
      roundedNote(pairs.flatMap(({ own, overall }) => [own, overall])),
    ],
  });
}
