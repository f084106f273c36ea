// What the templates in templates/prose/ can say. Every number is a cell's printed figure, and every direction is a cell's flag.
import { remembered } from "../../../base/memo.js";
import { capitalize, listOf } from "../../../base/words.js";
import { CHAPTER_IDS, type ChapterId } from "../../../config/table.js";
import { type Cell, isLimited, type Key } from "../../../measures/cell.js";
import { cannotOrder } from "../../../measures/printed-range.js";
import { printedLimits } from "../../../report/label.js";
import type { Chapter, Report, Table } from "../../../report/model.js";
import { errorOf, unknownInWords, widestOf } from "../bounds.js";
import {
  ageGroups,
  AREA_MEASURES,
  type AreaRates,
  caveatOf,
  cellAt,
  type Extreme,
  extremesOf,
  firstAreaRates,
  isStatusOk,
  measureOf,
  onlyShown,
  type Shown,
  shown,
  tableHolding,
  trendOf,
} from "../lookup.js";
import { type CauseCount, causesOf, type Deaths } from "../top-causes.js";
import { linked } from "../working-links.js";
import { type Facts, printed, reference } from "./quote.js";
import { trendFacts } from "./trend.js";
import { causeName, confidenceLevel, countOfAreas, inSentence, inWords, nameInSentence, placeInSentence } from "../wording.js";

function unsigned(cell: Cell): string {
  return cell.display.replace(/^[-−]/, "");
}

function direction(cell: Cell): { rose: boolean; fell: boolean } {
  return { rose: cell.flags.includes("rose"), fell: cell.flags.includes("fell") };
}

/** "95% CI 74.1–82.3", where the interval is too wide to quote the figure alone: over half of it, or a year of life expectancy. */
function limitsIfWide(report: Report, cell: Shown): string | undefined {
  const widest = measureOf(report, cell.key.measure).formula === "life-expectancy" ? 1 : cell.value / 2;
  return cell.upper! - cell.lower! > widest ? `${confidenceLevel(report)} CI ${printedLimits(cell)}` : undefined;
}

/** A count is quoted to its last digit, so any event that it lacks makes it "at least". */
function isIncomplete(report: Report, cell: Cell): boolean {
  const isCount = measureOf(report, cell.key.measure).formula === "count" && cell.key.measure !== "natural-increase";
  return (isCount ? cell.status : caveatOf(cell)) === "incomplete";
}

function yearBefore(report: Report, cell: Shown): Facts | undefined {
  const before = shown(cellAt(report, { ...cell.key, period: String(Number(cell.key.period) - 1) }));
  if (!before) return undefined;
  const tested = cell.comparedWith?.yearBefore === before.id;
  // Two figures side by side suggest a change, which may be only in what one of them lacks.
  const { unknown, own } = cell.inconclusive?.yearBefore ?? {};
  if (!tested && !unknown && [before, cell].some((each) => caveatOf(each) === "incomplete")) return undefined;
  const atLeast = before.bound?.below === 0 && measureOf(report, before.key.measure).formula === "count";
  return {
    year: before.key.period,
    value: `${atLeast ? "at least " : ""}${printed(report, before).value}`,
    none: before.value === 0 && !atLeast,
    unreliable: before.flags.includes("unreliable"),
    tested,
    unknowns: unknown && { what: unknownInWords(report, unknown), year: (own ? cell : before).key.period },
    rounded: before.step !== undefined,
    alike: before.display === cell.display && (before.step ?? cell.step) === undefined,
    ...direction(cell),
  };
}

/** One year's figure. `trend` is its annual percent change. */
export function cellFacts(report: Report, cell: Shown, trend?: Shown): Facts {
  const { value, unit } = printed(report, cell);
  const { name, formula } = measureOf(report, cell.key.measure);
  const { bound } = cell;
  const limits = limitsIfWide(report, cell);
  return {
    name,
    value,
    unit,
    amount: [value, unit, limits && `(${limits})`].filter(Boolean).join(" "),
    limits,
    size: `${bound ? "about " : ""}${linked(report, cell, unsigned(cell))}`,
    negative: cell.value < 0,
    none: cell.value === 0,
    one: cell.value === 1,
    unreliable: cell.flags.includes("unreliable"),
    incomplete: isIncomplete(report, cell),
    error: errorOf(bound ? [bound] : []),
    bound: bound && isLimited(bound) ? `${widestOf(report, [{ ...cell, bound }])}${unit ? "" : " percentage points"}` : undefined,
    estimated: cell.flags.includes("estimated"),
    rounded: cell.step !== undefined,
    provisional: cell.flags.includes("provisional"),
    years: formula === "life-expectancy",
    changed: cell.flags.includes("rose") || cell.flags.includes("fell"),
    doubted: cell.inconclusive?.yearBefore?.unknown !== undefined,
    before: yearBefore(report, cell),
    ...trendFacts(report, trend, (year) => printed(report, year).value),
  };
}

/** Every chapter's sentences, and the highlights', can quote every figure. */
const factsOfFigures = new WeakMap<Report, Map<Cell, Facts>>();

/** The jurisdiction's figure for the report year. */
function figureFacts(report: Report, tables: readonly Table[], key: Partial<Key>): Facts | undefined {
  const cell = shown(cellAt(report, key));
  if (!cell) return undefined;
  const trend = (): Shown | undefined => (Object.keys(key).length === 1 ? trendOf(report, cell.key.measure) : undefined);
  const known = remembered(factsOfFigures, report, () => new Map<Cell, Facts>());
  return { ...remembered(known, cell, () => cellFacts(report, cell, trend())), table: reference(tableHolding(tables, [cell])) };
}

const MOST_TIES_NAMED = 6;

function areaFacts(report: Report, rates: AreaRates | undefined): Facts | undefined {
  const extremes = rates && extremesOf(rates);
  if (!rates || !extremes) return undefined;
  const areasOf = (cells: readonly Cell[]): string[] => cells.map((cell) => cell.key.area);
  const named = (cells: readonly Cell[], most: number = 3, oneOf: boolean = false): string =>
    cells.length <= most
      ? listOf(areasOf(cells).map(inSentence), most, oneOf ? "or" : "and")
      : `${oneOf ? "one of " : ""}${countOfAreas(report, areasOf(cells)).join(" ")}`;
  const end = ({ figure, cells }: Extreme): Facts => ({
    value: printed(report, figure).value,
    names: named(cells, MOST_TIES_NAMED, figure.step !== undefined),
  });
  const reliable = rates.ranked.filter(isStatusOk);
  const [from, to] = rates.period.split(" to ");
  const [count, plural] = countOfAreas(report, areasOf(reliable));
  return {
    name: nameInSentence(rates.measure.name),
    unit: rates.measure.unit,
    place: placeInSentence(report),
    plural,
    pooled: to === undefined ? undefined : { from, to },
    count,
    pair: reliable.length === 2,
    everyArea: reliable.length === report.areas.length,
    someHidden: [...rates.cells.values()].some((cell) => cell.status === "suppressed"),
    lowest: end(extremes.lowest),
    highest: end(extremes.highest),
    higher: named(rates.ranked.filter((cell) => cell.flags.includes("higher"))),
    lower: named(rates.ranked.filter((cell) => cell.flags.includes("lower")).reverse()),
    tested: reliable.every((cell) => cell.comparedWith?.jurisdiction !== undefined),
    table: reference(rates.table),
  };
}

/** The first three causes, as far as their order is known and can be said briefly. */
function causeFacts(report: Report, tables: readonly Table[], measure: Deaths): Facts | undefined {
  const causes = causesOf(report, tables, measure);
  if (!causes) return undefined;
  const { counts, leading, someHidden } = causes;
  const tied = (each: CauseCount): CauseCount[] => counts.filter((other) => other.deaths.value === each.deaths.value);
  const top: CauseCount[] = [];
  while (top.length < Math.min(3, counts.length)) {
    const next = counts[top.length]!;
    // After a hidden rank, "followed by" would be untrue.
    if ((leading && next.rank !== top.length + 1) || top.length + tied(next).length > 4) break;
    top.push(...tied(next));
  }
  if (top.length === 0) return undefined;
  const first = tied(top[0]!);
  const firstNames = first.map((each) => causeName(report, each.cause));
  const { deaths, percent } = top[0]!;
  const count = (cell: Cell): string => linked(report, cell, cell.display);
  return {
    leading,
    someHidden,
    // "Influenza and pneumonia as well as stroke" is two causes; with "and" it would seem three.
    first: listOf(firstNames, Infinity, firstNames.some((name) => name.includes(" and ")) ? "as well as" : "and"),
    tie: first.length > 1,
    deaths: `${count(deaths)} ${deaths.value === 1 ? "death" : "deaths"}`,
    percent: percent && isStatusOk(percent) ? linked(report, percent, `${inWords(percent)}%`) : undefined,
    next: listOf(top.slice(first.length).map((each) => `${causeName(report, each.cause)} (${count(each.deaths)})`)),
    few: deaths.value < 20,
    incomplete: top.some((each) => caveatOf(each.deaths) === "incomplete"),
    table: reference(causes.table),
  };
}

/** The two age groups of mothers with the highest birth rates. */
function peakAgeFacts(report: Report, tables: readonly Table[]): Facts | undefined {
  const measure = "age-specific-birth-rate";
  const groups = tables.map((table) => ageGroups(report, table, { measure })).find((own) => own.length > 2) ?? [];
  const rates = onlyShown(groups.map((group) => group.cell)).sort((a, b) => b.value - a.value);
  // The first two are often all but tied, so neither is named alone.
  const [first, second, ...rest] = rates;
  if (!first || !second || !isStatusOk(first) || !isStatusOk(second)) return undefined;
  if (rest.some((other) => cannotOrder(first, other) || cannotOrder(second, other))) return undefined;
  const group = (cell: Cell): Facts => ({
    ages: cell.key.age.replace("+", " and over"),
    value: linked(report, cell, inWords(cell)),
  });
  return { first: group(first), second: group(second), everyGroup: rates.length === groups.length };
}

/** The highlights page has a tile for each of the first six of these that the report has. An unreliable one only fills a gap. */
const KEY_MEASURES = [
  "births",
  "deaths",
  "infant-mortality-rate",
  "total-fertility-rate",
  "age-adjusted-death-rate",
  "life-expectancy",
  "crude-birth-rate",
  "crude-death-rate",
  "population",
];

function keyFigures(report: Report): Facts[] {
  const cells = onlyShown(KEY_MEASURES.map((measure) => cellAt(report, { measure })));
  const isUnreliable = (cell: Cell): number => Number(cell.flags.includes("unreliable"));
  return cells
    .toSorted((a, b) => isUnreliable(a) - isUnreliable(b))
    .slice(0, 6)
    .map((cell) => {
      const { value, unit } = printed(report, cell, cell.display);
      const flags = cell.flags.filter((flag) => ["unreliable", "provisional", "rounded"].includes(flag));
      const caveats = listOf(isIncomplete(report, cell) ? ["incomplete", ...flags] : flags);
      const caveat = [limitsIfWide(report, cell), caveats].filter(Boolean).join("; ");
      return { name: capitalize(measureOf(report, cell.key.measure).name), value, unit, caveat };
    });
}

/** The events that each chapter is about. */
const COUNTS: Readonly<Record<ChapterId, readonly string[]>> = {
  population: [],
  births: ["births"],
  deaths: ["deaths"],
  infant: ["infant-deaths", "fetal-deaths"],
  marriages: ["marriages", "divorces"],
};

/** The facts for a chapter's opening, or for the whole report. Each measure's figure is under the measure's id. */
export function factsOf(report: Report, chapter?: Chapter): Facts {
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

export function highlightFacts(report: Report): Facts {
  const chapters = report.chapters.map((chapter) => ({
    ...factsOf(report, chapter),
    title: chapter.title,
    is: Object.fromEntries(CHAPTER_IDS.map((id) => [id, id === chapter.id])),
  }));
  const compared = report.years.length > 1 || report.areas.length > 1;
  const tested = compared && [...report.cells.values()].some((cell) => cell.comparedWith);
  return { ...factsOf(report), keyFigures: keyFigures(report), chapters, tested };
}
