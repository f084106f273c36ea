import { stopOnError } from "../base/finding.js";
import { capitalize, listOf } from "../base/words.js";
import { bandLabel } from "../model/band.js";
import { formatNumber, type StandardizedRatio, standardizedRatio } from "../stats/index.js";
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

interface IndirectResult extends StandardizedRatio {
  readonly area?: string;
  readonly crude: number;
  readonly population: number;
  readonly reference_crude_rate?: number;
  readonly indirect_rate?: number;
  readonly groups: readonly { age: string; events: number; population: number; reference_rate: number; expected: number }[];
}

/** The reference population's rate at all ages, which follows from its age-specific rates and its own age structure. */
function weightedReference({ strata }: AreaStrata): number | undefined {
  if (strata[0]!.standard === undefined) return undefined;
  return sum(strata, ({ standard, referenceRate }) => standard! * referenceRate!) / sum(strata, ({ standard }) => standard!);
}

function indirectResult(
  area: AreaStrata,
  { reader, per, confidence, noun }: RateSettings,
  given: number | undefined,
): IndirectResult {
  const { name, strata, unknown } = area;
  const perPerson = strata.map((stratum) => ({ ...stratum, referenceRate: stratum.referenceRate! / per }));
  const ratio = standardizedRatio(perPerson, { confidence });
  if (!ratio)
    reader.error(
      `No ${noun} are expected, so there is no ratio. Check the populations and reference rates.`,
      strata[0]!.row,
      "reference_rate",
    );
  stopOnError(reader.findings);
  const groups = strata.map(({ band, events, population, referenceRate }) => ({
    age: bandLabel(band),
    events,
    population,
    reference_rate: referenceRate!,
    expected: (population * referenceRate!) / per,
  }));
  const population = sum(strata, (stratum) => stratum.population);
  const reference = given ?? area.referenceCrudeRate ?? weightedReference(area);
  const rates = {
    crude: (per * (ratio!.observed + unknown)) / population,
    reference_crude_rate: reference,
    indirect_rate: reference && ratio!.value * reference,
  };
  return { area: name, ...ratio!, population, ...rates, groups };
}

function workingTable(
  { area, groups, observed, population, expected }: IndirectResult,
  { per, decimals, noun, people }: RateSettings,
): WorkingTable {
  return {
    caption: `${area === undefined ? "Expected" : `${area}: expected`} ${noun} = ${people} x reference rate / ${shortNumber(per)}`,
    header: ["Age", capitalize(noun), people === "women" ? "Women" : "Population", "Reference rate", "Expected"],
    rows: groups.map((group) => [
      group.age,
      shortNumber(group.events, 2),
      shortNumber(group.population, 2),
      formatNumber(group.reference_rate, decimals),
      formatNumber(group.expected, 2),
    ]),
    total: ["Total", shortNumber(observed, 2), shortNumber(population, 2), "", formatNumber(expected, 2)],
  };
}

function meaning(results: readonly IndirectResult[], noun: string): string {
  const { value, lower, upper } = results[0]!;
  if (results.length === 1) {
    const gap = formatNumber(100 * Math.abs(value - 1), 1);
    if (gap === "0.0") return `There were as many ${noun} as the reference rates would give at these ages.`;
    const chance = lower > 1 || upper < 1 ? "a significant gap" : "a gap that could be chance";
    return `There were ${gap}% ${value > 1 ? "more" : "fewer"} ${noun} than the reference rates would give at these ages, ${chance}.`;
  }
  const names = (some: readonly IndirectResult[]): string[] => some.map(({ area }) => area!);
  const more = listOf(names(results.filter((result) => result.lower > 1)), 8) || "no area";
  const fewer = listOf(names(results.filter((result) => result.upper < 1)), 8) || "no area";
  return `There were significantly more ${noun} than expected in ${more}, and fewer in ${fewer}; each ratio compares an area with the reference only.`;
}

/** Indirect standardization of one population, or of several. */
export function indirectMethod(areas: readonly AreaStrata[], settings: RateSettings, referenceCrudeRate?: number): Calculation {
  const { reader, per, decimals, confidence, noun, people } = settings;
  const results = areas.map((area) => indirectResult(area, settings, referenceCrudeRate));
  const first = results[0]!;
  if (results.some((result) => result.indirect_rate === undefined)) {
    reader.warn('For an indirect rate, give the reference crude rate, or the reference population in a "standard" column.');
  }
  if (results.every(({ value, lower, upper }) => value > 0 && (lower > 8 || upper < 1 / 8))) {
    reader.warn(
      `The ${noun} are far from those expected. Check that the reference rates are per ${shortNumber(per)}, like the result.`,
    );
  }
  const unit = `per ${shortNumber(per)} ${people}`;
  const rate = (value?: number): string => (value === undefined ? "" : formatNumber(value, decimals));
  const bars = results.map(({ area, value, lower, upper }): ChartBar => ({
    label: area ?? "Observed",
    value,
    lower,
    upper,
    display: formatNumber(value, 3),
  }));
  const chart = {
    title: `Ratio of observed to expected ${noun}`,
    bars: [...bars, { label: "Reference", value: 1, display: "1.000", hollow: true }],
  };
  const data = first.area === undefined ? { ...first, per, confidence } : { per, confidence, areas: results };
  const working = results.map((result) => workingTable(result, settings));
  const shared = { meaning: meaning(results, noun), chart, data, warnings: reader.findings };
  if (results.length > 1) {
    const header = ["Area", "Observed", "Expected", "Ratio", intervalHeading(confidence), "Indirect rate"];
    const rows = results.map((one) => [
      one.area!,
      shortNumber(one.observed, 2),
      formatNumber(one.expected, 2),
      formatNumber(one.value, 3),
      intervalText(one, 3),
      rate(one.indirect_rate),
    ]);
    working.push({ caption: `Areas compared with the reference, rates ${unit}`, header, rows });
    return {
      ...shared,
      working,
      results: results.map(({ area, value }) => [`Standardized ratio, ${area}`, formatNumber(value, 3)]),
    };
  }
  const rates = [
    ["Indirect rate", first.indirect_rate],
    ["Reference crude rate", first.reference_crude_rate],
    ["Crude rate", first.crude],
  ] as const;
  return {
    ...shared,
    working,
    results: [
      ["Standardized ratio", formatNumber(first.value, 3)],
      ...intervalResult(first, 3, confidence),
      [`Expected ${noun}`, formatNumber(first.expected, 2)],
      ...rates.filter(([, value]) => value !== undefined).map(([name, value]) => [name, `${rate(value)} ${unit}`] as const),
    ],
  };
}
