import { type Finding, stopOnError } from "../base/finding.js";
import { type ColumnAliases, TableReader, type TextTable } from "../input/table-reader.js";
import { bandLabel } from "../model/band.js";
import { quoted } from "../model/labels.js";
import { type Estimate, formatNumber, roundHalfAway, totalFertilityRate } from "../stats/index.js";
import { sum } from "../stats/numbers.js";
import { fertilityFromRates } from "../stats/rates.js";
import { shortNumber } from "../stats/rounding.js";
import { AGE_HEADERS, type AgeRow, checkTotal, closeEnds, readAges, warnOfGaps } from "./ages.js";
import { type Answer, intervalResult, type Worksheet } from "./answer.js";
import { confidenceOf, type Options } from "./options.js";

export const FERTILITY_COLUMNS: ColumnAliases = {
  age: AGE_HEADERS,
  births: ["live births", "number of births"],
  women: ["population", "female population", "females", "number of women"],
  rate: ["asfr", "birth rate", "fertility rate", "rate per 1,000", "rate per 1,000 women", "births per 1,000 women"],
};

const NEEDS = 'The total fertility rate needs "age", and either "rate" (per 1,000 women) or "births" and "women".';
const REPLACEMENT = 2.1;

interface Group {
  readonly age: string;
  readonly width: number;
  readonly rate: number;
  readonly births?: number;
  readonly women?: number;
}

function fromCounts(sheet: TableReader, { row }: AgeRow): Omit<Group, "age" | "width"> {
  const [births, women] = [sheet.events(row, "births"), sheet.count(row, "women")];
  const rate = (1000 * births) / women;
  if (women === 0) sheet.error("A group with no women has no rate. Merge it with the next, or remove it.", row, "women");
  else if (births > women)
    sheet.error(`There are more births (${shortNumber(births)}) than women (${shortNumber(women)}). Check both.`, row, "births");
  else if (sheet.text(row, "rate") && Math.abs(sheet.number(row, "rate") - rate) > 0.5) {
    sheet.warn(
      `The births and women give ${formatNumber(rate, 1)}, which was used instead of ${quoted(sheet.text(row, "rate"))}.`,
      row,
      "rate",
    );
  }
  return { births, women, rate };
}

function fromRate(sheet: TableReader, { row }: AgeRow): Omit<Group, "age" | "width"> {
  const rate = sheet.number(row, "rate");
  if (rate > 1000)
    sheet.error(`${shortNumber(rate)} is more than a birth a year for every woman. Give the rate per 1,000 women.`, row, "rate");
  return { rate, women: sheet.has("women") ? sheet.count(row, "women") : undefined };
}

function readGroups(sheet: TableReader): Group[] {
  const isRated = sheet.has("rate") ? !(sheet.has("births") && sheet.has("women")) : !sheet.has("births") && !sheet.has("women");
  sheet.require(isRated ? ["age", "rate"] : ["age", "births", "women"], NEEDS);
  if (isRated && sheet.has("births"))
    sheet.warn("The rates were used and the births were not. For a confidence interval, give the women too.");
  const ages = readAges(sheet, sheet.rows);
  const { groups, unknown } = ages;
  for (const row of unknown) sheet.warn("Births to mothers of unknown age belong to no group, and were left out.", row, "age");
  const closed = closeEnds(sheet, groups);
  warnOfGaps(sheet, closed, "they add no births");
  const read = closed.map((group) => ({
    age: bandLabel(group.band),
    width: group.band.to - group.band.from,
    ...(isRated ? fromRate : fromCounts)(sheet, group),
  }));
  stopOnError(sheet.findings);
  checkTotal(sheet, ages, ["births", "women"]);
  if (isRated && read.some(({ rate }) => rate > 0) && read.every(({ rate }) => rate < 1)) {
    sheet.warn("Every rate is below 1, yet rates are read per 1,000 women. If these are per woman, multiply them by 1,000.");
  }
  const [from, to] = [closed[0]!.band.from, closed.at(-1)!.band.to];
  if (from > 15 || to < 45)
    sheet.warn(`The rows cover only ages ${bandLabel({ from, to })}. Without all of 15 to 44, the result is too low.`);
  return read;
}

function expectedBirths({ births, rate, women }: Group): number {
  return births ?? (rate * women!) / 1000;
}

function worksheet(groups: readonly Group[], value: number): Worksheet {
  const { births, women } = groups[0]!;
  const counts = (some: readonly Group[]): string[] =>
    women === undefined
      ? []
      : [
          shortNumber(
            sum(some, (group) => group.women!),
            1,
          ),
          shortNumber(sum(some, expectedBirths), 1),
        ];
  const line = (label: string, some: readonly Group[], children: number): string[] => {
    const [width, rate] = [sum(some, (group) => group.width), sum(some, (group) => group.rate)];
    return [label, ...counts(some), formatNumber(rate, 1), shortNumber(width, 2), formatNumber(children, 3)];
  };
  const countHeader = women === undefined ? [] : ["Women", births === undefined ? "Expected births" : "Births"];
  return {
    caption: "Children = rate x years / 1,000",
    header: ["Age", ...countHeader, "Rate per 1,000", "Years", "Children"],
    rows: groups.map((group) => line(group.age, [group], fertilityFromRates([group]))),
    total: line("Total", groups, value),
  };
}

function meaning({ value, lower = Infinity, upper = -Infinity }: Estimate, standing: string): string {
  const gap = standing === "at" ? "about" : `${formatNumber(100 * Math.abs(value / REPLACEMENT - 1))}% ${standing}`;
  const doubt = standing !== "at" && lower <= REPLACEMENT && REPLACEMENT <= upper ? ", though the gap could be chance" : "";
  return `At these rates a woman would have ${formatNumber(value, 2)} children in her life, ${gap} the replacement level of ${REPLACEMENT}${doubt}.`;
}

/** The total fertility rate of a table of rates, or of births and women. */
export function fertility(grid: TextTable, options: Options = {}): Answer {
  const findings: Finding[] = [];
  const confidence = confidenceOf(options, findings);
  const groups = readGroups(new TableReader(grid, FERTILITY_COLUMNS, findings));
  const counts = groups.map(({ width, births = NaN, women = NaN }) => ({ width, births, women }));
  const estimate: Estimate = totalFertilityRate(counts, { confidence }) ?? { value: fertilityFromRates(groups) };
  const rateSum = sum(groups, (group) => group.rate);
  const standing = roundHalfAway(estimate.value, 1) === REPLACEMENT ? "at" : estimate.value > REPLACEMENT ? "above" : "below";
  const results: [string, string][] = [
    ["Total fertility rate", `${formatNumber(estimate.value, 3)} children per woman`],
    ...intervalResult(estimate, 3, confidence),
    ["Sum of the rates", `${formatNumber(rateSum, 1)} per 1,000 women`],
  ];
  const [women, births] = [sum(counts, (group) => group.women), sum(groups, expectedBirths)];
  if (women > 0)
    results.push(
      ["Expected births in a year", shortNumber(births, 1)],
      ["Births per woman in a year", formatNumber(births / women, 4)],
    );
  const yearly = women > 0 ? { expected_births: births, births_per_woman: births / women } : {};
  return {
    working: [worksheet(groups, estimate.value)],
    results,
    meaning: meaning(estimate, standing),
    chart: {
      title: "Births per 1,000 women, by age",
      bars: groups.map(({ age, rate }) => ({ label: age, value: rate, display: formatNumber(rate, 1) })),
    },
    data: { ...estimate, confidence, sum_of_rates: rateSum, replacement_level: REPLACEMENT, standing, ...yearly, groups },
    warnings: findings,
  };
}
