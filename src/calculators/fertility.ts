import { type Finding, stopOnError } from "../base/finding.js";
import type { ColumnAliases, TableReader } from "../input/table-reader.js";
import { exceeds } from "../input/values/number.js";
import { bandLabel } from "../model/band.js";
import { quoted } from "../model/labels.js";
import { type Estimate, formatNumber, roundHalfAway, totalFertilityRate } from "../stats/index.js";
import { sum } from "../stats/numbers.js";
import { fertilityFromRates } from "../stats/rates.js";
import { shortNumber } from "../stats/rounding.js";
import { AGE_HEADERS, type AgeRow, checkTotal, closeOpenGroups, readAges, warnOfGaps } from "./ages.js";
import { type Calculation, intervalResult, type WorkingTable } from "./calculation.js";
import { type CalculatorOptions, confidenceOf } from "./options.js";
import { FigureReader } from "./reading/figure-reader.js";
import { type CalculatorTable, type TableForm } from "./reading/table-form.js";

const FERTILITY_COLUMNS: ColumnAliases = {
  age: AGE_HEADERS,
  births: ["live births", "number of births"],
  women: ["population", "female population", "females", "number of women"],
  rate: [
    "asfr",
    "birth rate",
    "fertility rate",
    "rate per 1,000",
    "rate per 1,000 women",
    "births per 1,000 women",
    "births per 1,000",
    "age-specific fertility rate",
    "age-specific birth rate",
    "rates",
  ],
};

export const FERTILITY_FORM: TableForm = {
  columns: FERTILITY_COLUMNS,
  label: "age",
  usualOrder(figures) {
    if (figures.length === 1) return exceeds(figures[0]!, 1000) ? undefined : ["rate"];
    return figures.length <= 3 ? ["births", "women", "rate"].slice(0, figures.length) : undefined;
  },
};

const NEEDS = 'The total fertility rate needs "age", and either "rate" (per 1,000 women) or "births" and "women".';
const REPLACEMENT = 2.1;

interface AgeGroupRate {
  readonly age: string;
  readonly width: number;
  readonly rate: number;
  readonly births?: number;
  readonly women?: number;
}

function fromCounts(reader: TableReader, { row }: AgeRow): Omit<AgeGroupRate, "age" | "width"> {
  const [births, women] = [reader.events(row, "births"), reader.number(row, "women")];
  const rate = (1000 * births) / women;
  if (women === 0) reader.error("A group with no women has no rate. Merge it with the next, or remove it.", row, "women");
  else if (births > women)
    reader.error(`There are more births (${shortNumber(births)}) than women (${shortNumber(women)}). Check both.`, row, "births");
  else if (reader.text(row, "rate") && Math.abs(reader.number(row, "rate") - rate) > 0.5) {
    const message = `The births and women give ${formatNumber(rate, 1)}, which was used instead of ${quoted(reader.text(row, "rate"))}.`;
    reader.warn(message, row, "rate");
  }
  return { births, women, rate };
}

function fromRate(reader: TableReader, { row }: AgeRow): Omit<AgeGroupRate, "age" | "width"> {
  const rate = reader.number(row, "rate");
  if (rate > 1000)
    reader.error(`${shortNumber(rate)} is more than a birth a year for every woman. Give the rate per 1,000 women.`, row, "rate");
  return { rate, women: reader.has("women") ? reader.number(row, "women") : undefined };
}

function readGroups(reader: FigureReader): AgeGroupRate[] {
  const isRated = reader.has("rate")
    ? !(reader.has("births") && reader.has("women"))
    : !reader.has("births") && !reader.has("women");
  reader.require(isRated ? ["age", "rate"] : ["age", "births", "women"], NEEDS);
  if (isRated && reader.has("births"))
    reader.warn("The rates were used and the births were not. For a confidence interval, give the women too.");
  const ages = readAges(reader, reader.rows);
  const { groups, unknown } = ages;
  for (const row of unknown) reader.warn("Births to mothers of unknown age belong to no group, and were left out.", row, "age");
  const closed = closeOpenGroups(reader, groups);
  warnOfGaps(reader, closed, "they add no births");
  const read = closed.map((group) => ({
    age: bandLabel(group.band),
    width: group.band.to - group.band.from,
    ...(isRated ? fromRate : fromCounts)(reader, group),
  }));
  stopOnError(reader.findings);
  checkTotal(reader, ages, ["births", "women"]);
  if (isRated && read.some(({ rate }) => rate > 0) && read.every(({ rate }) => rate < 1)) {
    reader.warn("Every rate is below 1, yet rates are read per 1,000 women. If these are per woman, multiply them by 1,000.");
  }
  const [from, to] = [closed[0]!.band.from, closed.at(-1)!.band.to];
  if (from > 15 || to < 45)
    reader.warn(`The rows cover only ages ${bandLabel({ from, to })}. Without all of 15 to 44, the result is too low.`);
  return read;
}

function expectedBirths({ births, rate, women }: AgeGroupRate): number {
  return births ?? (rate * women!) / 1000;
}

function workingTable(groups: readonly AgeGroupRate[], value: number): WorkingTable {
  const { births, women } = groups[0]!;
  const counts = (some: readonly AgeGroupRate[]): string[] =>
    women === undefined ? [] : [sum(some, (group) => group.women!), sum(some, expectedBirths)].map((n) => shortNumber(n, 1));
  const line = (label: string, some: readonly AgeGroupRate[], children: number): string[] => {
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
export function fertility(table: CalculatorTable, options: CalculatorOptions = {}): Calculation {
  const findings: Finding[] = [];
  const confidence = confidenceOf(options, findings);
  const figures = {
    births: { kind: "events" },
    women: { kind: "people", atLeast: "births" },
    rate: { kind: "rate", most: 1000 },
  } as const;
  const groups = readGroups(new FigureReader(table, FERTILITY_COLUMNS, figures, options, findings));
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
    working: [workingTable(groups, estimate.value)],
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
