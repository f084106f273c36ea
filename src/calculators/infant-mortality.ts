import { type Finding, stopOnError, warning } from "../base/finding.js";
import { crudeRate, formatNumber, isReliable } from "../stats/index.js";
import { shortNumber } from "../stats/rounding.js";
import { type Calculation, intervalResult } from "./calculation.js";
import { type CalculatorOptions, confidenceOf, optionError, wholeOption } from "./options.js";
import type { TableForm } from "./reading/table-form.js";

/** The two counts as they may be pasted together, with or without their headings. */
export const INFANT_FORM: TableForm = {
  columns: { deaths: ["infant deaths"], births: ["live births"] },
  label: "year",
  usualOrder: (figures) => (figures.length === 2 ? ["deaths", "births"] : undefined),
};

/** The infant mortality rate from the options `deaths` and `births`. */
export function infantMortality(options: CalculatorOptions): Calculation {
  const findings: Finding[] = [];
  const counted = (name: string, wanted: string, least: number): number => {
    if (!options[name]?.trim()) findings.push(optionError(name, `Give ${wanted}.`));
    return wholeOption(options, name, wanted, least, findings) ?? NaN;
  };
  const deaths = counted("deaths", "the infant deaths as a whole number, zero or more", 0);
  const births = counted("births", "the live births as a whole number above zero", 1);
  const confidence = confidenceOf(options, findings);
  if (deaths > births) {
    const message = `There are more deaths (${shortNumber(deaths)}) than births (${shortNumber(births)}). Check that they are not swapped.`;
    findings.push(optionError("deaths", message));
  }
  stopOnError(findings);

  const rate = crudeRate(deaths, births, { per: 1000, confidence })!;
  const reliable = isReliable(deaths, rate);
  if (!reliable)
    findings.push(warning("A rate on fewer than 20 deaths is unreliable. Add several years together for a steadier one."));
  const [display, percent] = [formatNumber(rate.value, 1), (100 * deaths) / births];
  const row = ["Under 1 year", shortNumber(deaths), shortNumber(births), display];
  return {
    working: [
      { caption: "Infant deaths / live births x 1,000", header: ["Age", "Deaths", "Live births", "Per 1,000"], rows: [row] },
    ],
    results: [
      ["Infant mortality rate", `${display} per 1,000 live births`],
      ...intervalResult(rate, 1, confidence),
      ["As a percentage", `${formatNumber(percent, 2)}%`],
    ],
    meaning:
      deaths === 0
        ? `No infant died, but with ${shortNumber(births)} births the underlying rate could be as high as ${formatNumber(rate.upper, 1)} per 1,000.`
        : `About 1 in ${formatNumber(births / deaths, births < 10 * deaths ? 1 : 0)} babies born alive died before their first birthday.`,
    chart: { title: "Infant deaths per 1,000 live births", bars: [{ ...rate, label: "Rate", display }] },
    data: { ...rate, confidence, per: 1000, percent, deaths, births, reliable },
    warnings: findings,
  };
}
