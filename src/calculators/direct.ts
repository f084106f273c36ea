import { capitalize } from "../base/words.js";
import { bandLabel } from "../model/band.js";
import { adjustedRate, type AdjustedRateOptions, type Estimate, formatNumber, ratesDiffer } from "../stats/index.js";
import { sum } from "../stats/numbers.js";
import { shortNumber } from "../stats/rounding.js";
import {
  type Calculation,
  type ChartBar,
  intervalHeading,
  intervalResult,
  intervalText,
  type WorkingTable,
} from "./calculation.js";
import type { AreaStrata, RateSettings } from "./strata.js";

type IntervalMethod = AdjustedRateOptions["interval"];

interface DirectResult extends Estimate {
  readonly area?: string;
  readonly crude: number;
  /** Of known age. */
  readonly events: number;
  readonly unknown_age: number;
  readonly population: number;
  readonly groups: readonly { age: string; events: number; population: number; rate: number; weight: number }[];
}

function directResult(
  { name, strata, unknown }: AreaStrata,
  { per, confidence }: RateSettings,
  interval: IntervalMethod,
): DirectResult {
  const weighted = strata.map(({ events, population, standard }) => ({ events, population, standard: standard! }));
  const total = sum(weighted, (group) => group.standard);
  const [events, population] = [sum(strata, (stratum) => stratum.events), sum(strata, (stratum) => stratum.population)];
  const groups = weighted.map(({ standard, ...counts }, at) => ({
    age: bandLabel(strata[at]!.band),
    ...counts,
    rate: (per * counts.events) / counts.population,
    weight: standard / total,
  }));
  const rate = adjustedRate(weighted, { per, confidence, interval })!;
  // Dobson's lower limit can fall below zero, where no rate can be.
  const lower = rate.lower && Math.max(0, rate.lower);
  return {
    area: name,
    ...rate,
    lower,
    crude: (per * (events + unknown)) / population,
    events,
    unknown_age: unknown,
    population,
    groups,
  };
}

function workingTable(result: DirectResult, { per, decimals, noun, people }: RateSettings): WorkingTable {
  const line = (age: string, events: number, population: number, rate: number, weight: number, part: number): string[] => [
    age,
    shortNumber(events, 2),
    shortNumber(population, 2),
    formatNumber(rate, decimals),
    formatNumber(weight, 4),
    formatNumber(part, decimals + 2),
  ];
  const rows = result.groups.map(({ age, events, population, rate, weight }) =>
    line(age, events, population, rate, weight, rate * weight),
  );
  if (result.unknown_age > 0) rows.push(["Unknown", shortNumber(result.unknown_age, 2), "", "", "", ""]);
  return {
    caption: `${result.area === undefined ? "Rates" : `${result.area}: rates`} per ${shortNumber(per)} ${people}, weighted by the standard`,
    header: ["Age", capitalize(noun), people === "women" ? "Women" : "Population", "Rate", "Weight", "Rate x weight"],
    rows,
    total: line("Total", result.events + result.unknown_age, result.population, result.crude, 1, result.value),
  };
}

/** Explains the gap between the crude and the standardized rate by the age structure. */
function ageStructureText({ value, events, population, unknown_age }: DirectResult, { per, noun, people }: RateSettings): string {
  if (events === 0 || value === 0) return `With no ${noun} to weight, the rates say nothing about the age structure.`;
  // Events of unknown age widen the gap too, and have nothing to do with the age structure.
  const gap = (per * events) / population / value - 1;
  const crude = unknown_age > 0 ? "Leaving out unknown ages, the crude rate" : "The crude rate";
  if (Math.abs(gap) < 0.005)
    return `${crude} is within 0.5% of the standardized rate, so the age structure makes almost no difference here.`;
  const [side, share] = gap > 0 ? ["above", "larger"] : ["below", "smaller"];
  const cause = `a ${share} share of these ${people} than of the standard are at the ages with high rates`;
  return `${crude} is ${formatNumber(100 * Math.abs(gap), 1)}% ${side} the standardized rate, because ${cause}.`;
}

function comparison(results: readonly DirectResult[], confidence: number): string {
  const sorted = results.toSorted((a, b) => b.value - a.value);
  const [high, low] = [sorted[0]!, sorted.at(-1)!];
  if (high.value - low.value <= 1e-9 * high.value)
    return "The standardized rates are equal, so any gap in the crude rates comes from age structure alone.";
  const chance = ratesDiffer(high, low, confidence) ? "a significant gap" : "a gap that could be chance";
  const reversal = high.crude < low.crude ? "; their age structures put the crude rates the other way round" : "";
  return `With age allowed for, ${high.area} has the highest rate and ${low.area} the lowest, ${chance}${reversal}.`;
}

/** Direct standardization of one population, or of several side by side. */
export function directMethod(areas: readonly AreaStrata[], settings: RateSettings, interval: IntervalMethod): Calculation {
  const { per, decimals, confidence, people, standard } = settings;
  const results = areas.map((area) => directResult(area, settings, interval));
  const first = results[0]!;
  const unit = `per ${shortNumber(per)} ${people}`;
  const print = (rate: number): string => formatNumber(rate, decimals);
  const bars = results.flatMap(({ area, crude, value, lower, upper }): ChartBar[] => [
    { label: area === undefined ? "Crude" : `${area}, crude`, value: crude, display: print(crude), hollow: true },
    { label: area === undefined ? "Standardized" : `${area}, standardized`, value, lower, upper, display: print(value) },
  ]);
  const named: [string, string][] = standard === undefined ? [] : [["Standard", standard]];
  const used = { per, confidence, interval, standard };
  const data = first.area === undefined ? { ...first, ...used } : { ...used, areas: results };
  const working = results.map((result) => workingTable(result, settings));
  const shared = { chart: { title: `${capitalize(settings.noun)} ${unit}`, bars }, data, warnings: settings.reader.findings };
  if (results.length === 1) {
    const rate: [string, string] = ["Standardized rate", `${print(first.value)} ${unit}`];
    const crude: [string, string] = ["Crude rate", `${print(first.crude)} ${unit}`];
    return {
      ...shared,
      working,
      results: [rate, ...intervalResult(first, decimals, confidence), crude, ...named],
      meaning: ageStructureText(first, settings),
    };
  }
  working.push({
    caption: `Areas compared, ${unit}`,
    header: ["Area", "Crude rate", "Standardized rate", intervalHeading(confidence)],
    rows: results.map((result) => [result.area!, print(result.crude), print(result.value), intervalText(result, decimals)]),
  });
  const rates = results.map(({ area, value }): [string, string] => [`Standardized rate, ${area}`, `${print(value)} ${unit}`]);
  return { ...shared, working, results: [...rates, ...named], meaning: comparison(results, confidence) };
}
