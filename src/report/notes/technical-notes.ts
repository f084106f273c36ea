import { listOf } from "../../base/words.js";
import type { Methods } from "../../config/config.js";
import { restsOnUnder1 } from "../../counts/count.js";
import { someCount } from "../../measures/calculator.js";
import { isTrend } from "../../measures/catalog/index.js";
import { type Cell, isLimited } from "../../measures/cell.js";
import { ALL } from "../../model/dimension.js";
import type { Context } from "../context.js";
import { printedBand, printedLevel } from "../label.js";
import type { Report } from "../model.js";
import { distinctGroupsOf, groupsOf } from "./footnotes.js";
import { trendNotes } from "./trend-notes.js";

const ADJUSTED_LIMITS: Readonly<Record<Methods["interval"], string>> = {
  "fay-feuer": "Fay and Feuer's gamma method",
  tiwari: "the gamma method as modified by Tiwari, Clegg and Zou",
  dobson: "Dobson's method, or Fay and Feuer's where there are no events",
  nchs: "NCHS's method: the normal approximation from 100 events up, and Poisson factors below that",
};

/** The methods that this report's figures really used. A paragraph appears only where some figure rests on it. */
export function technicalNotesOf(all: readonly Cell[], context: Context): Report["technicalNotes"] {
  const {
    scope,
    calculator: { methods, standard },
  } = context;
  const cells = all.filter((cell) => cell.value !== undefined);
  const of = (measure: string): Cell[] => cells.filter((cell) => cell.key.measure === measure);
  const measures = new Set(cells.map(({ key }) => key.measure));
  const has = (measure: string): boolean => measures.has(measure);
  const flagged = (flag: Cell["flags"][number]): boolean => all.some((cell) => cell.flags.includes(flag));
  const nchs = methods.method === "nchs";
  const adjusted = of("age-adjusted-death-rate");
  const merged = adjusted.filter((cell) => cell.flags.includes("merged"));
  const lifeTable = of("life-expectancy").find(
    ({ key }) => key.period === String(scope.year) && key.area === (scope.area ?? ALL) && key.sex === ALL,
  );
  const derived = cells.some((cell) => cell.working && someCount(cell.working.lines, restsOnUnder1));
  const standardGroups = listOf(standard.groups.map((group) => printedBand(group).toLowerCase()));
  const level = printedLevel(methods.confidence);
  const notes: [string, ...(string | false | undefined)[]][] = [
    [
      "The area and its jurisdiction",
      scope.area &&
        `This report is about one ${scope.areaNoun} alone. It is made from the same files, by the same methods, as the jurisdiction's report. ` +
          `The jurisdiction's figures (${scope.jurisdiction}) are given for comparison, and take in the area's own. ` +
          `Events of unknown ${scope.areaNoun} are in none of the area's figures. The list of files counts the rows of every ${scope.areaNoun}.`,
    ],
    [
      "What is counted",
      "Births, deaths and fetal deaths are those of residents, wherever they happened, " +
        "unless a column says they are recorded events. Populations are those at midyear.",
      (has("marriages") || has("divorces")) && "Marriages and divorces are counted where they were recorded.",
      "Nothing is imputed. An event of unknown age, sex, race or area counts in the totals, and in no specific rate. " +
        "A figure is marked incomplete when its source withheld some of its events, " +
        "or when something that it needs is unknown for over a tenth of the place's events. " +
        "So it is if that is unknown for ten or more, and over a tenth, of the jurisdiction's events of the same class, such as infant deaths.",
      cells.some(({ bound }) => isLimited(bound)) &&
        "A count that its source withheld is taken to be at most 9, unless the source or a total shows otherwise. That bounds each figure " +
          "made from it. One that is bounded within 1% of its value is quoted, ranked and mapped as a complete figure is.",
      has("fetal-deaths") && "Fetal deaths are those at 20 or more weeks of gestation, with those of unknown gestation.",
      has("postneonatal-deaths") &&
        "An infant who dies at 365 days, before a first birthday that follows a leap day, counts as postneonatal.",
      flagged("partial") &&
        "A year is partial if its events are missing for some months, or are far fewer than those of the year before or after. " +
          "It has no population rates, and no part in trends or pooled periods.",
      cells.some(({ working }) => working?.formula === "mean") &&
        "A mean is that of the values as they were recorded, in whole units, so an age is in completed years. Its limits are Student's.",
      cells.some(({ working }) => working?.formula === "ratio") &&
        "The limits of a ratio between two counts of one kind of event are exact, and allow for chance in both.",
      "Figures are rounded for printing, and an exact half is rounded away from zero.",
    ],
    [
      "Population under 1 and by single year",
      derived &&
        "Where the estimates give ages 0 to 4 as one group, " +
          "the population under 1 is the year's resident live births less its infant deaths, and the remainder is aged 1 to 4. " +
          "Each place and group is derived from its own events, so parts need not add to the whole. " +
          "Where births are not split as the population is, or a group's events are incomplete, a wider group's total is " +
          "shared out in proportion to the population aged 0 to 4.",
      flagged("derived") &&
        "Single years of age are a quarter of the population aged 1 to 4, and a fifth of each later five-year group. " +
          "They also supply the denominator for an age group that the estimates lack.",
    ],
    [
      "Age adjustment",
      adjusted.length > 0 &&
        `Death rates are adjusted by the direct method to the ${standard.name}, whose age groups are ${standardGroups}. Deaths of unknown age are left out.`,
      adjusted.length > 0 &&
        (nchs
          ? "As NCHS does, each age-specific rate is rounded to one decimal per 100,000 before it is weighted."
          : "Age-specific rates are not rounded before they are weighted."),
      merged.length > 0 &&
        `For ${merged.length === adjusted.length ? "these rates" : "the rates so marked"}, ` +
          "the data could not form all of those groups, and the standard was merged to the finest groups that it shares with " +
          "the deaths and the population" +
          `${distinctGroupsOf(merged).length === 1 ? `: ${groupsOf(merged[0]!)}` : ""}.`,
      has("standardized-mortality-ratio") &&
        "The standardized mortality ratio takes its expected deaths from the whole jurisdiction's age-specific rates in the same year.",
    ],
    [
      "Fertility",
      has("total-fertility-rate") &&
        "The total fertility rate sums eight five-year groups. " +
          "Births under age 15 are related to women aged 10 to 14, and births at 45 or over to women aged 45 to 49." +
          (nchs ? " As NCHS does, each group's rate is first rounded to one decimal per 1,000." : ""),
      has("standardized-birth-rate") &&
        "The standardized birth rate weights the groups from 15 to 19 up to 40 to 44 by the 2000 US standard million" +
          (nchs ? ", after rounding each group's rate to one decimal per 1,000." : "."),
    ],
    [
      "Confidence limits and reliability",
      `Limits (CI) are at the ${level} level. They describe chance variation in the number of events, ` +
        "and not errors in registration or in the population estimates.",
      nchs
        ? "Limits of crude and specific rates follow NCHS: the normal approximation from 100 events up, and Poisson factors below that."
        : "Limits of crude and specific rates are exact Poisson limits.",
      cells.some((cell) => cell.working?.formula === "percent") && "Limits of percentages are Clopper and Pearson's.",
      cells.some((cell) => cell.working?.formula === "adjusted") &&
        `Limits of adjusted rates are by ${ADJUSTED_LIMITS[methods.interval]}.`,
      (has("total-fertility-rate") || has("life-expectancy")) &&
        "Limits of the total fertility rate and of life expectancy use the normal approximation.",
      has("ypll-rate") && "Limits of years of potential life lost are by Fay and Feuer's gamma method.",
      methods.reliability === "under-20"
        ? "A rate on fewer than 20 events is marked unreliable."
        : "By NCHS's 2023 standard, a rate is marked unreliable if it rests on fewer than 10 events, or if its 95% interval is wider than 160% of the rate.",
    ],
    [
      "Comparisons and trends",
      cells.some((cell) => cell.comparedWith) &&
        `Two rates that each rest on 100 events or more differ significantly if a z test at the ${level} level says so. ` +
          "With fewer events, they differ only if their intervals do not overlap. " +
          "An area is compared with the whole jurisdiction, itself included. " +
          "No allowance is made for the number of comparisons, so a few marks will be due to chance. " +
          "An incomplete figure is tested only if the result is the same whatever its withheld counts are.",
      cells.some(({ inconclusive = {} }) => Object.values(inconclusive).some(({ unknown }) => unknown)) &&
        "Where one figure has a larger share of unknowns than another, a difference is marked only if it remains once the excess is allowed for.",
      ...trendNotes(has, context),
      cells.some((cell) => cell.key.period.includes(" ") && !isTrend(cell.key)) &&
        "A pooled rate is the sum of several years' events over the sum of their denominators.",
    ],
    [
      "Causes of death",
      cells.some((cell) => cell.key.cause !== ALL) &&
        "Causes are underlying causes in ICD-10, grouped as in NCHS's list of 113 selected causes.",
      has("cause-rank") &&
        "Leading causes are ranked by number of deaths among the causes that NCHS ranks. Infants are ranked on its list of 130 causes of infant death.",
    ],
    [
      "Life table",
      has("life-expectancy") &&
        "Life tables are abridged period tables by Chiang's method. " +
          "Those who die in the first age group are taken to live a tenth of it, and those in the other closed groups a half." +
          (lifeTable ? ` For ${scope.year} the groups are ${groupsOf(lifeTable)}.` : ""),
    ],
  ];
  return notes
    .map(([heading, ...paragraphs]) => ({ heading, paragraphs: paragraphs.filter((text) => typeof text === "string") }))
    .filter((note) => note.paragraphs.length > 0);
}
