// The words that a ranking and a map of the same rates have in common.
import { capitalize, listOf } from "../../base/words.js";
import type { Report } from "../../report/model.js";
import { areaPlural, type AreaRates, extremesOf, placeInSentence } from "../document/lookup.js";
import { spoken } from "./figure.js";

export function areasTitle(report: Report, { period }: AreaRates, subject: string): string {
  return `${subject}: ${report.place}, ${period.replace(" to ", "–")}`;
}

export function describeAreas(report: Report, rates: AreaRates): string[] {
  const { measure, jurisdiction, ranked } = rates;
  const extremes = extremesOf(rates);
  const sentences: string[] = [];
  if (extremes) {
    const [low, high] = [extremes.lowest, extremes.highest].map((cells) => {
      return `${cells[0]!.display} in ${listOf(
        cells.map((cell) => cell.key.area),
        3,
      )}`;
    });
    sentences.push(`The reliable figures shown run from ${low} to ${high} (${measure.unit}).`);
  } else if (ranked.length <= 6) {
    sentences.push(`${capitalize(measure.unit)}: ${ranked.map((cell) => `${cell.key.area}, ${spoken(cell)}`).join("; ")}.`);
  } else sentences.push(`Too few of the ${areaPlural(report)} have distinct, reliable figures to give a range.`);
  if (!jurisdiction) return sentences;
  sentences.push(`The figure for ${placeInSentence(report)} is ${spoken(jurisdiction)}.`);
  for (const flag of ["higher", "lower"] as const) {
    const names = ranked.filter((cell) => cell.flags.includes(flag)).map((cell) => cell.key.area);
    if (names.length > 0) sentences.push(`Significantly ${flag}: ${listOf(flag === "lower" ? names.reverse() : names, 6)}.`);
  }
  return sentences;
}
