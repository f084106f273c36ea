import { capitalize, listOf } from "../../base/words.js";
import { CHAPTER_IDS, type ChapterId } from "../../config/table.js";
import type { Chapter, Report } from "../../report/model.js";
import { AREA_MEASURES, cellAt, firstAreaRates, placeInSentence } from "../document/lookup.js";
import { renderTemplate } from "../html/templates.js";
import { areaFacts, causeFacts, type Facts, figureFacts, keyFigures, peakAgeFacts } from "./facts.js";

const HELPERS = {
  /** `{{counted births "live birth" "live births"}}`: "1 live birth", "no live births", "at least 1,204 live births". */
  counted: (figure: Facts | undefined, singular: unknown, plural: unknown): string => {
    if (!figure) return "";
    const number = figure.incomplete ? `at least ${figure.value}` : figure.none ? "no" : figure.value;
    const noun = figure.one || typeof plural !== "string" ? singular : plural;
    return typeof noun === "string" ? `${number} ${noun}` : String(number);
  },
  capital: (text: unknown): string => capitalize(String(text ?? "")),
};

/** The events that each chapter is about. */
const COUNTS: Readonly<Record<ChapterId, readonly string[]>> = {
  population: [],
  births: ["births"],
  deaths: ["deaths"],
  infant: ["infant-deaths", "fetal-deaths"],
  marriages: ["marriages", "divorces"],
};

/** Each measure's figure under its id, with what else the chapter can say. */
function factsOf(report: Report, chapter?: Chapter): Facts {
  // A link goes to the chapter's own table where it has one.
  const tables = [...(chapter ? [chapter] : []), ...report.chapters].flatMap((each) => each.tables);
  const own = chapter?.tables ?? [];
  const counts = chapter ? COUNTS[chapter.id] : Object.values(COUNTS).flat();
  const headline = counts.flatMap((measure) => cellAt(report, { measure }) ?? []);
  return {
    ...Object.fromEntries(report.measures.map(({ id }) => [id, figureFacts(report, tables, { measure: id })])),
    place: placeInSentence(report),
    year: report.year,
    provisional: headline.some((cell) => cell.flags.includes("provisional")),
    partial: listOf([
      ...new Set(headline.filter((cell) => cell.flags.includes("partial")).map((cell) => cell.key.measure.replace("-", " "))),
    ]),
    infants: figureFacts(report, [], { measure: "population", age: "0" }),
    areas: chapter && areaFacts(report, firstAreaRates(report, own, AREA_MEASURES[chapter.id])),
    causes: causeFacts(report, own, chapter?.id === "infant" ? "infant-deaths" : "deaths"),
    peak: peakAgeFacts(report, own),
  };
}

/** Templates are laid out for their editors, and leave empty elements where the data had nothing to say. */
function render(report: Report, name: string, facts: Facts): string {
  return renderTemplate(`prose/${name}`, facts, report.appearance.templates, HELPERS)
    .replace(/[ \t]*\n\s*/g, " ")
    .replace(/(<(?:p|li|ul|dl)>) +| +(<\/(?:p|li|ul|dl)>)/g, "$1$2")
    .replace(/<(p|li)><\/\1> ?/g, "")
    .replace(/<h3>[^<]*<\/h3> ?<ul><\/ul>/g, "")
    .trim();
}

/** The highlights page, below its heading. */
export function highlightsHtml(report: Report): string {
  const chapters = report.chapters.map((chapter) => ({
    ...factsOf(report, chapter),
    title: chapter.title,
    is: Object.fromEntries(CHAPTER_IDS.map((id) => [id, id === chapter.id])),
  }));
  const compared = report.years.length > 1 || report.areas.length > 1;
  const tested = compared && [...report.cells.values()].some((cell) => cell.comparedWith);
  return render(report, "highlights", { ...factsOf(report), keyFigures: keyFigures(report), chapters, tested });
}

/** The paragraphs that open a chapter. */
export function openingHtml(report: Report, chapter: Chapter): string {
  return render(report, chapter.id, factsOf(report, chapter));
}
