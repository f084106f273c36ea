import { capitalize, listOf } from "../../base/words.js";
import type { Cell } from "../../measures/cell.js";
import { printedLimits } from "../../report/label.js";
import type { Report, Table } from "../../report/model.js";
import type { FigureText } from "../document/index.js";
import { type AgeGroup, type AreaRates, caveatOf, type Extreme, extremesOf, shown } from "../document/lookup.js";
import { ageName, areaPlural, inSentence, inWords, placeInSentence } from "../document/wording.js";
import { escapeXml, INK } from "./svg.js";

/** A chart or a map. The SVG carries `alt` too. */
export interface Figure extends FigureText {
  readonly svg: string;
}

interface Drawing extends Pick<Figure, "id" | "title" | "units"> {
  readonly table: Table;
  readonly width: number;
  readonly height: number;
  readonly body: readonly string[];
  /** Sentences. Here and in `notes`, whatever is not a string is dropped. */
  readonly alt: readonly (string | false | undefined)[];
  readonly notes: readonly (string | false | undefined)[];
}

export function figureOf({ id, title, units, table, width, height, body, alt: sentences, notes }: Drawing): Figure {
  const alt = sentences.filter(Boolean).join(" ");
  const size = `viewBox="0 0 ${width} ${Math.ceil(height)}" width="${width}" height="${Math.ceil(height)}"`;
  const open = `<svg xmlns="http://www.w3.org/2000/svg" class="chart" role="img" aria-label="${escapeXml(alt)}" ${size}>`;
  const svg = `${open}<g aria-hidden="true" font-size="12" fill="${INK}" text-anchor="middle">${body.join("")}</g></svg>`;
  return { id, title, units, svg, alt, tableId: table.id, notes: notes.filter((note): note is string => Boolean(note)) };
}

export function hasInterval<T extends Cell>(cell: T): cell is T & { lower: number; upper: number } {
  return printedLimits(cell) !== "" && cell.lower !== undefined && cell.upper !== undefined;
}

/** A number for alternative text, with any caveat in words: "12.5 (unreliable)". */
export function altValue(cell: Cell): string {
  const caveat = cell.flags.includes("estimated") ? "estimated" : caveatOf(cell);
  return caveat ? `${inWords(cell)} (${caveat})` : inWords(cell);
}

/** "under 1, 12.5" for each age group that has a figure. */
export function altByAge(groups: readonly AgeGroup[]): string[] {
  return groups.flatMap(({ band, cell }) => (shown(cell) ? `${ageName(band).toLowerCase()}, ${altValue(cell)}` : []));
}

/** "unreliable", "incomplete", both, or nothing. */
export function caveatsAmong(cells: readonly Cell[]): string {
  const found = ["unreliable", "incomplete"].filter((status) => cells.some((cell) => caveatOf(cell) === status));
  return listOf(found, Infinity, "or");
}

export function openCirclesNote(cells: readonly Cell[]): string | undefined {
  const caveats = caveatsAmong(cells);
  return caveats ? `Open circles mark figures that are ${caveats}.` : undefined;
}

export function provisionalNote(cells: readonly Cell[]): string | undefined {
  const periods = new Set(cells.filter((cell) => cell.flags.includes("provisional")).map((cell) => cell.key.period));
  return periods.size > 0 ? `Figures for ${listOf([...periods].sort())} are provisional.` : undefined;
}

export function roundedNote(cells: readonly (Cell | undefined)[]): string | undefined {
  const rounded = cells.some((cell) => cell?.step !== undefined);
  return rounded ? "Some figures are rounded to protect confidentiality, and are drawn as the table prints them." : undefined;
}

/** A ranking and a map of the same rates share this form of title, and the description below. */
export function areasTitle(report: Report, { period }: AreaRates, subject: string): string {
  return `${subject}: ${report.place}, ${period.replace(" to ", "–")}`;
}

export function describeAreas(report: Report, rates: AreaRates): string[] {
  const { measure, jurisdiction, ranked } = rates;
  const extremes = extremesOf(rates);
  const sentences: string[] = [];
  if (extremes) {
    const said = ({ figure, cells }: Extreme): string => {
      const names = cells.map((cell) => inSentence(cell.key.area));
      return `${inWords(figure)} in ${listOf(names, 6, figure.step === undefined ? "and" : "or")}`;
    };
    const [low, high] = [extremes.lowest, extremes.highest].map(said);
    sentences.push(`The reliable figures shown run from ${low} to ${high} (${measure.unit}).`);
  } else if (ranked.length <= 6) {
    sentences.push(`${capitalize(measure.unit)}: ${ranked.map((cell) => `${cell.key.area}, ${altValue(cell)}`).join("; ")}.`);
  } else sentences.push(`Too few of the ${areaPlural(report)} have distinct, reliable figures to give a range.`);
  if (!jurisdiction) return sentences;
  sentences.push(`The figure for ${placeInSentence(report)} is ${altValue(jurisdiction)}.`);
  for (const flag of ["higher", "lower"] as const) {
    const names = ranked.filter((cell) => cell.flags.includes(flag)).map((cell) => cell.key.area);
    if (names.length > 0) sentences.push(`Significantly ${flag}: ${listOf(flag === "lower" ? names.reverse() : names, 6)}.`);
  }
  return sentences;
}
