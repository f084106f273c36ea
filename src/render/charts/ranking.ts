import * as Plot from "@observablehq/plot";
import { capitalize, listOf, plural } from "../../base/words.js";
import type { Report } from "../../report/model.js";
import { type AreaRates, higherOrLower, isStatusOk, type Shown, shown } from "../document/lookup.js";
import { MARKS } from "../document/marks.js";
import { areaPlural, confidenceLevel, countOfAreas, nameInSentence, placeInSentence } from "../document/wording.js";
import { mainColor, mix } from "../theme/colors.js";
import { areasTitle, describeAreas, type Figure, figureOf, hasInterval, openCirclesNote, provisionalNote } from "./figure.js";
import { labelRoom, labelWidth, maxWidth, shorten, wrap } from "./labels.js";
import { type ChartAxis, panel, plainAxis, tightAxis } from "./panel.js";
import { type Bounds, element, INK, line, MUTED, round, text, textLines, WIDTH } from "./svg.js";

/** More names than this do not fit on a page, even in two columns. */
const MOST_NAMED = 100;
const ONE_COLUMN = 24;

interface RankingBody {
  readonly body: string[];
  readonly height: number;
}

/** Covers the reliable rates' intervals. It extends only a little for unreliable ones, whose intervals can be very wide. */
function rateAxis({ ranked, jurisdiction }: AreaRates): ChartAxis {
  const extent = (cells: readonly Shown[]): [number, number] => {
    const ends = cells
      .flatMap((cell) => (hasInterval(cell) ? [cell.lower, cell.upper] : [cell.value]))
      .concat(jurisdiction?.value ?? []);
    return [Math.min(...ends), Math.max(...ends)];
  };
  const reliable = ranked.filter((cell) => !cell.flags.includes("unreliable"));
  const [least, most] = extent(ranked);
  const [low, high] = extent(reliable.length > 0 ? reliable : ranked);
  const slack = Math.max(high - low, high) * (reliable.length * 2 > ranked.length ? 0.3 : 1);
  const twoColumns = ranked.length > ONE_COLUMN && ranked.length <= MOST_NAMED;
  return tightAxis(Math.max(least, low - slack), Math.min(most, high + slack), twoColumns ? 3.5 : 6);
}

function clamp(value: number, { domain }: ChartAxis): number {
  return Math.max(domain[0], Math.min(domain[1], value));
}

/** Each rate as a dot on its interval. `along` is the axis of the rates. */
function rateMarks(report: Report, cells: readonly Shown[], axis: ChartAxis, along: "x" | "y", radius: number): Plot.Markish[] {
  const main = mainColor(report);
  const across = along === "x" ? "y" : "x";
  const place = { [across]: (_: Shown, at: number): number => at };
  const limit =
    (side: "lower" | "upper") =>
    (cell: Shown): number =>
      hasInterval(cell) ? clamp(cell[side], axis) : NaN;
  const stroke = { value: (cell: Shown) => mix("#ffffff", main, isStatusOk(cell) ? 0.6 : 0.3), scale: null };
  const interval = { ...place, [`${along}1`]: limit("lower"), [`${along}2`]: limit("upper"), stroke, strokeWidth: radius / 2 };
  const fill = { value: (cell: Shown) => (isStatusOk(cell) ? main : "#ffffff"), scale: null };
  const within = (cell: Shown): number => (clamp(cell.value, axis) === cell.value ? cell.value : NaN);
  return [
    along === "x" ? Plot.ruleY(cells, interval) : Plot.ruleX(cells, interval),
    Plot.dot(cells, { ...place, [along]: within, r: radius, fill, stroke: main, strokeWidth: radius / 3 }),
  ];
}

/** Marks the ends of an interval that runs past the axis. */
function arrowheads(report: Report, cell: Shown, { domain }: ChartAxis, frame: Bounds, y: number): string[] {
  if (!hasInterval(cell)) return [];
  const fill = mix("#ffffff", mainColor(report), 0.45);
  const head = (x: number, side: number): string =>
    element("path", { d: `M${round(x)},${round(y - 3)}v6l${5 * side},-3z`, fill });
  return [cell.lower < domain[0] ? head(frame.left, -1) : "", cell.upper > domain[1] ? head(frame.right, 1) : ""];
}

function valueLabel({ display, step }: Shown): string {
  return step === undefined ? display : `${display} ${MARKS.rounded}`;
}

function referenceName(report: Report, cell: Shown, width: number): string {
  return `${shorten(capitalize(report.place), width - labelWidth(valueLabel(cell)) - 6, 11)} ${valueLabel(cell)}`;
}

function significanceMark(cell: Shown): string {
  const flag = higherOrLower(cell);
  return flag ? MARKS[flag] : "";
}

/** A row for each area, in one column or two. */
function namedRows(report: Report, rates: AreaRates, whole: number): RankingBody {
  const { ranked, jurisdiction } = rates;
  const many = ranked.length > ONE_COLUMN;
  const columns = many && whole >= WIDTH ? 2 : 1;
  const [width, size] = [columns === 1 ? whole : whole / 2 - 10, many ? 11 : 12];
  const perColumn = Math.ceil(ranked.length / columns);
  const names = ranked.map(({ key }) => (many ? [shorten(key.area, 140, size)] : wrap(key.area, labelRoom(whole))));
  const pitch = many ? 13 : names.some((lines) => lines.length > 1) ? 27 : 17;
  const nameWidth = maxWidth(names.flat(), size) + 10;
  const values = ranked.map(valueLabel);
  const valueWidth = maxWidth(values, size) + 22;
  const axis = rateAxis(rates);
  const top = jurisdiction ? 20 : 4;
  const body = Array.from({ length: columns }, (_, column) => {
    const [first, start] = [column * perColumn, column * (whole - width)];
    const cells = ranked.slice(first, first + perColumn);
    const frame: Bounds = { left: start + nameWidth, right: start + width - valueWidth, top, bottom: top + perColumn * pitch };
    const reference = jurisdiction && Plot.ruleX([jurisdiction.value], { stroke: INK, strokeDasharray: "4 2" });
    const guides = Plot.ruleY(cells.keys(), { stroke: "#f0f2f4" });
    const marks = rateMarks(report, cells, axis, "x", many ? 2.8 : 3.4);
    const drawn = panel(frame, axis, plainAxis(perColumn - 0.5, -0.5), "x", [guides, reference, ...marks]);
    const rows = cells.flatMap((cell, at) => [
      ...arrowheads(report, cell, axis, frame, drawn.y(at)),
      ...textLines(frame.left - 8, drawn.y(at), names[first + at]!, size, { anchor: "end", size }),
      text(start + width - 12, drawn.y(at), valueLabel(cell), {
        anchor: "end",
        size,
        fill: isStatusOk(cell) ? undefined : MUTED,
      }),
      significanceMark(cell) && text(start + width - 5, drawn.y(at), significanceMark(cell), { size: 10, bold: true }),
    ]);
    if (!jurisdiction) return [drawn.svg, ...rows];
    const name = referenceName(report, jurisdiction, 260);
    const half = labelWidth(name, 11) / 2;
    const centre = Math.max(start + half, Math.min(start + width - half, drawn.x(jurisdiction.value)));
    return [drawn.svg, ...rows, text(centre, 9, name, { size: 11, bold: true })];
  });
  return { body: body.flat(), height: top + perColumn * pitch + 24 };
}

/** Every area side by side without names, above lists of the five highest and lowest reliable rates. */
function caterpillar(report: Report, rates: AreaRates, width: number): RankingBody {
  const { ranked, jurisdiction } = rates;
  const axis = rateAxis(rates);
  const frame = { left: maxWidth(axis.ticks.map(axis.label), 11) + 8, right: width - 4, top: 24, bottom: 240 };
  const drawn = panel(frame, plainAxis(-2, ranked.length + 1), axis, "y", [
    ...rateMarks(report, ranked, axis, "y", 1.5),
    jurisdiction && Plot.ruleY([jurisdiction.value], { stroke: INK, strokeDasharray: "4 2" }),
  ]);
  const caption = `${capitalize(areaPlural(report))}, from the highest rate to the lowest`;
  const body = [drawn.svg, text((frame.left + frame.right) / 2, frame.bottom + 13, caption, { size: 11, fill: MUTED })];
  if (jurisdiction) {
    const name = referenceName(report, jurisdiction, Math.min(400, width - 40));
    const left = frame.right - labelWidth(name, 11);
    body.push(line(left - 28, 8, left - 4, 8, INK, 1, "4 2"), text(left, 8, name, { anchor: "start", size: 11, bold: true }));
  }
  const reliable = ranked.filter(isStatusOk);
  const listed = Math.min(5, Math.floor(reliable.length / 2));
  if (listed === 0) return { body, height: frame.bottom + 24 };
  const lists = { Highest: reliable.slice(0, listed), Lowest: reliable.slice(-listed).reverse() };
  const across = Math.min(250, (frame.right - frame.left) / 2 - 6);
  Object.entries(lists).forEach(([end, cells], side) => {
    const [left, top] = [side === 0 ? frame.left : frame.right - across, frame.bottom + 36];
    body.push(text(left, top, `${end} reliable ${listed === 1 ? "rate" : "rates"}`, { anchor: "start", size: 11, bold: true }));
    cells.forEach((cell, at) => {
      const y = top + 15 + at * 14;
      body.push(text(left, y, shorten(cell.key.area, across - 60, 11), { anchor: "start", size: 11 }));
      body.push(text(left + across - 12, y, valueLabel(cell), { anchor: "end", size: 11 }));
      if (significanceMark(cell)) body.push(text(left + across - 5, y, significanceMark(cell), { size: 10, bold: true }));
    });
  });
  return { body, height: frame.bottom + 46 + listed * 14 };
}

/** The areas in order of a rate, with their intervals, against the jurisdiction. */
export function rankingChart(report: Report, rates: AreaRates, width: number): Figure {
  const { measure, ranked, jurisdiction, table } = rates;
  const named = ranked.length <= MOST_NAMED;
  const { body, height } = (named ? namedRows : caterpillar)(report, rates, width);
  const axis = rateAxis(rates);
  const cut = ranked.filter(hasInterval).some((cell) => [cell.lower, cell.upper].some((limit) => clamp(limit, axis) !== limit));
  const keys = (["higher", "lower"] as const).filter((flag) => ranked.some((cell) => cell.flags.includes(flag)));
  const beyond = ranked.filter((cell) => clamp(cell.value, axis) !== cell.value).length;
  const absent = report.areas.filter((area) => !shown(rates.cells.get(area)));
  return figureOf({
    id: `${measure.id}-ranked`,
    title: areasTitle(report, rates, `${measure.name} by ${report.areaNoun}, in order`),
    units: capitalize(measure.unit),
    table,
    width,
    height,
    body,
    alt: [`Dot chart of the ${nameInSentence(measure.name)} by ${report.areaNoun}, in order.`, ...describeAreas(report, rates)],
    notes: [
      ranked.some(hasInterval) &&
        `Lines show ${confidenceLevel(report)} confidence intervals${cut ? ", and the widest run past the edge" : ""}. ` +
          "Where they overlap, the order may be due to chance.",
      jurisdiction &&
        keys.length > 0 &&
        `${listOf(keys.map((flag) => MARKS[flag]))}: significantly ${listOf(keys, 2, "or")} than ${placeInSentence(report)}.`,
      openCirclesNote(ranked),
      beyond > 0 && `Off the scale: ${plural(beyond, "unreliable rate")}.`,
      absent.length > 0 && `Not shown: ${countOfAreas(report, absent).join(" ")}, with no figure.`,
      provisionalNote(ranked),
      [...ranked, jurisdiction].some((cell) => cell?.step !== undefined) &&
        `${MARKS.rounded}: rounded to protect confidentiality, so its place in the order is approximate.`,
    ],
  });
}
