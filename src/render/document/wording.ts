// How causes, ages and places are named in sentences and labels.
import { inMidSentence, listOf, withCommas } from "../../base/words.js";
import type { Cell } from "../../measures/cell.js";
import type { Measure } from "../../measures/measure.js";
import type { Band } from "../../model/band.js";
import { isOneOfFifty } from "../../model/geography/states.js";
import type { Report } from "../../report/model.js";

/** What people call the causes whose official titles are long or technical. The tables keep the official ones. */
const FAMILIAR: Readonly<Record<string, string>> = {
  "GR113-016": "HIV disease",
  "GR113-019": "cancer",
  "GR113-039": "non-Hodgkin lymphoma",
  "GR113-044": "in situ, benign and uncertain neoplasms",
  "GR113-046": "diabetes",
  "GR113-051": "Parkinson disease",
  "GR113-052": "Alzheimer disease",
  "GR113-054": "heart disease",
  "GR113-069": "hypertension",
  "GR113-070": "stroke",
  "GR113-073": "aortic aneurysm",
  "GR113-082": "chronic lower respiratory disease",
  "GR113-088": "aspiration pneumonitis",
  "GR113-093": "chronic liver disease",
  "GR113-096": "gallbladder disorders",
  "GR113-097": "kidney disease",
  "GR113-105": "pregnancy and childbirth",
  "GR113-108": "perinatal conditions",
  "GR113-109": "birth defects",
  "GR113-112": "unintentional injuries",
  "GR113-124": "suicide",
  "GR113-127": "homicide",
  "GR113-135": "complications of medical care",
  "GR113-136": "C. difficile enterocolitis",
  "GR130-003": "infectious diarrhea",
  "GR130-016": "HIV disease",
  "GR130-024": "cancer",
  "GR130-028": "in situ, benign and uncertain neoplasms",
  "GR130-029": "blood and immune disorders",
  "GR130-037": "fluid and electrolyte disorders",
  "GR130-041": "spinal muscular atrophy",
  "GR130-043": "anoxic brain damage",
  "GR130-046": "circulatory diseases",
  "GR130-064": "gastritis, enteritis and colitis",
  "GR130-065": "hernia and intestinal obstruction",
  "GR130-068": "kidney disorders",
  "GR130-072": "maternal hypertension",
  "GR130-073": "other maternal conditions",
  "GR130-074": "maternal complications of pregnancy",
  "GR130-079": "placental and cord complications",
  "GR130-084": "other complications of labor and delivery",
  "GR130-085": "noxious influences via placenta or milk",
  "GR130-088": "preterm birth and low birth weight",
  "GR130-091": "long gestation and high birth weight",
  "GR130-093": "hypoxia and birth asphyxia",
  "GR130-096": "respiratory distress",
  "GR130-100": "interstitial emphysema",
  "GR130-101": "pulmonary hemorrhage",
  "GR130-102": "chronic perinatal respiratory disease",
  "GR130-106": "bacterial sepsis",
  "GR130-107": "omphalitis",
  "GR130-112": "hemolytic disease and jaundice",
  "GR130-114": "maternal or neonatal diabetes",
  "GR130-115": "necrotizing enterocolitis",
  "GR130-116": "non-immune hydrops fetalis",
  "GR130-118": "birth defects",
  "GR130-139": "unintentional injuries",
  "GR130-152": "homicide",
  "GR130-157": "complications of medical care",
};

/** A cause as it reads in the middle of a sentence. A user's own cause stays as typed. */
export function causeName(report: Report, id: string): string {
  if (Object.hasOwn(FAMILIAR, id)) return FAMILIAR[id]!;
  const title = report.causes[id] ?? id;
  return /^GR1\d\d-/.test(id) ? nameInSentence(title) : title;
}

/** A figure as it reads in a sentence, where it has no mark: "674.7", but "about 715" if it was rounded to a step. */
export function inWords({ display, step }: Pick<Cell, "display" | "step">): string {
  return step === undefined ? display : `about ${display}`;
}

/** "Under 1", "1–4", "85+". */
export function ageName({ from, to }: Band): string {
  if (to === Infinity) return `${from}+`;
  if (from === 0 && to === 1) return "Under 1";
  return to === from + 1 ? `${from}` : `${from}–${to - 1}`;
}

/** "counties", "states", "areas". */
export function areaPlural({ areaNoun }: Pick<Report, "areaNoun">): string {
  return /[^aeiou]y$/.test(areaNoun)
    ? `${areaNoun.slice(0, -1)}ies`
    : /(s|sh|ch)$/.test(areaNoun)
      ? `${areaNoun}es`
      : `${areaNoun}s`;
}

/** Whether an area is what the report's areas are called. The District of Columbia is no state, and Baltimore city no county. */
function fitsNoun({ areaNoun, areas }: Pick<Report, "areaNoun" | "areas">, area: string): boolean {
  if (areaNoun === "county") return !/ city(,|$)|^District of Columbia/.test(area);
  return areaNoun !== "state" || isOneOfFifty(area) || areas.filter(isOneOfFifty).length < areas.length / 2;
}

/** A number of areas, in words up to nine. */
function spelled(count: number): string {
  return ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"][count] ?? withCommas(count);
}

/** Some areas, counted: "50" and "states and the District of Columbia". */
export function countOfAreas(
  report: Pick<Report, "areaNoun" | "areas">,
  areas: readonly string[],
): [count: string, what: string] {
  const others = areas.filter((area) => !fitsNoun(report, area));
  const count = areas.length - others.length;
  if (count === 0) return [spelled(areas.length), areas.length === 1 ? "area" : "areas"];
  const rest = others.length > 2 ? [`${spelled(others.length)} other areas`] : others.map(inSentence);
  return [spelled(count), listOf([count === 1 ? report.areaNoun : areaPlural(report), ...rest])];
}

/** Words that start the names of measures and causes, and keep their capital. */
const PROPER =
  /^(Medicaid|Medicare|Hispanic|Non-Hispanic|Black|White|Asian|American|Native|Apgar|Kotelchuck|Kessner|Alzheimer|Parkinson|Hodgkin|Down|Edward|Patau)\b/;

/** The name of a measure or a cause, as a user may have typed it, in the middle of a sentence. */
export function nameInSentence(name: string): string {
  return PROPER.test(name) ? name : inMidSentence(name);
}

/** What follows "the": "share of births paid for by Medicaid", "number of divorces", "pregnancy rate". */
export function measureNoun({ name, formula }: Measure): string {
  const words = nameInSentence(name);
  if (/^percent (?!of )/.test(words)) return `percentage ${words.slice("percent ".length)}`;
  if (/\b(rate|ratio|percent|percentage|share|proportion|number|population|increase)\b/.test(words)) return words;
  if (formula === "percent") return `share of ${words}`;
  return formula === "count" ? `number of ${words}` : formula === "rate" ? `rate of ${words}` : words;
}

/** A place as it reads in a sentence: "Florida", but "the United States". */
export function inSentence(place: string): string {
  return /^(united (states|kingdom)|district of|(state|commonwealth|city|county) of|netherlands$|(u\.?s\.? )?virgin islands$|northern mariana|us$|usa$)/i.test(
    place,
  )
    ? `the ${place}`
    : place;
}

/** A jurisdiction with no name heads its tables as "All areas", which will not do in a sentence. */
export function placeInSentence({ jurisdiction, place }: Report): string {
  return jurisdiction === undefined ? "the jurisdiction" : inSentence(place);
}

/** "95%". */
export function confidenceLevel(report: Report): string {
  return `${Number((report.methods.confidence * 100).toFixed(4))}%`;
}
