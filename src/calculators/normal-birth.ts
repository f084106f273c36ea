import { type Finding, stopOnError } from "../base/finding.js";
import { type Deliveries, DELIVERY_COLUMNS, readDeliveries } from "../input/deliveries.js";
import { deliveryFigures } from "../input/values/delivery-figures.js";
import { exceeds } from "../input/values/number.js";
import { BOUNDED, doubtAbout, pValueText } from "../measures/normal-birth.js";
import { formatNumber, normalBirthModel, type NormalBirthModel, type NormalBirthYear } from "../stats/index.js";
import { shortNumber } from "../stats/rounding.js";
import { type Calculation, intervalHeading, intervalResult, intervalText, type WorkingTable } from "./calculation.js";
import { type CalculatorOptions, confidenceOf, numberOption, optionError } from "./options.js";
import { FigureReader } from "./reading/figure-reader.js";
import type { CalculatorTable, TableForm } from "./reading/table-form.js";

const FIGURES = Object.keys(DELIVERY_COLUMNS).filter((name) => name !== "year");

export const DELIVERY_FORM: TableForm = {
  columns: DELIVERY_COLUMNS,
  label: "year",
  usualOrder(figures) {
    const order = figures.length === FIGURES.length || exceeds(figures[0] ?? [], 100) ? FIGURES : FIGURES.slice(1);
    // Only the last column may be left out.
    return [0, 1].includes(order.length - figures.length) ? order.slice(0, figures.length) : undefined;
  },
};

const METHODS = {
  binomial: "Maximum likelihood, on counts",
  "least-squares": "Maximum likelihood (least squares), on shares",
  given: "Given, not fitted",
};

function driftText({ drift }: NormalBirthModel, confidence: number): string {
  if (!drift) return "Too few recorded years to test";
  const verdict = drift.pValue < 1 - confidence ? "Significant" : "None found";
  return `${verdict} (${formatNumber(drift.percentPerYear, 2)}% a year, ${pValueText(drift.pValue)})`;
}

/** A year's normal births in the unit of the input, or as a percentage for counts. */
function printFormat(unit: Deliveries["unit"]): { scale: number; decimals: number; suffix: string } {
  return unit === "shares" ? { scale: 1, decimals: 6, suffix: "" } : { scale: 100, decimals: 2, suffix: "%" };
}

function workingTables({ unit, years }: Deliveries, model: NormalBirthModel, confidence: number): WorkingTable[] {
  const { scale, decimals, suffix } = printFormat(unit);
  const line = (estimated: boolean, cells: (share: NormalBirthYear) => string[]): string[][] =>
    years.flatMap((year, at) => {
      const share = model.years[at]!;
      const parts = [year.spontaneousOnset, year.induced, year.spontaneousDelivery].map((part) =>
        shortNumber(unit === "percentages" ? 100 * part : part),
      );
      return share.estimated === estimated
        ? [[year.label, ...parts, formatNumber(share.value * scale, decimals) + suffix, ...cells(share)]]
        : [];
    });
  const header = ["Year", "Spont. onset", "Induced", "Spont. delivery", "Normal births"];
  const tables = [
    {
      caption: "Recorded years, each with its own p",
      header: [...header, "p", intervalHeading(confidence)],
      rows: line(false, ({ p }) => (p ? [formatNumber(p.value, 3), intervalText(p, 3)] : ["none", ""])),
    },
    {
      caption: "Estimated years: onset x delivery / (onset + p x induced)",
      header: [...header, intervalHeading(confidence)],
      rows: line(true, (share) => [intervalText(share, Math.min(decimals, 4), scale)]),
    },
  ];
  const trimmed = (table: WorkingTable): WorkingTable =>
    table.rows.some((row) => row.at(-1))
      ? table
      : { ...table, header: table.header.slice(0, -1), rows: table.rows.map((row) => row.slice(0, -1)) };
  return tables.filter(({ rows }) => rows.length > 0).map(trimmed);
}

function meaning({ value, lower, upper }: NormalBirthModel): string {
  const gap = formatNumber(100 * Math.abs(value - 1), 0);
  const likelihood =
    gap === "0"
      ? "about as likely after an induction as"
      : `${gap}% ${value < 1 ? "less" : "more"} likely after an induction than`;
  const doubt = gap !== "0" && lower! <= 1 && upper! >= 1 ? ", though the gap could be chance" : "";
  return `In this model, a spontaneous delivery is ${likelihood} after labor that starts by itself${doubt}.`;
}

function modelData({ unit, years }: Deliveries, model: NormalBirthModel, confidence: number): object {
  const { value, lower, upper, se, method, drift, heterogeneity } = model;
  return {
    value,
    lower,
    upper,
    se,
    confidence,
    method,
    input: unit,
    drift: drift && { percent_per_year: drift.percentPerYear, p_value: drift.pValue, significant: drift.pValue < 1 - confidence },
    heterogeneity: heterogeneity && {
      statistic: heterogeneity.statistic,
      degrees: heterogeneity.degrees,
      p_value: heterogeneity.pValue,
    },
    years: model.years.map(({ p, ...share }, at) => {
      const { label, deliveries, spontaneousOnsetAndDelivery: normal } = years[at]!;
      return {
        ...share,
        label,
        count: deliveries && (normal ?? share.value * deliveries),
        p: p?.value,
        p_lower: p?.lower,
        p_upper: p?.upper,
      };
    }),
  };
}

/** Fits the normal-birth model, or applies it with the options `p` and `se`. */
export function normalBirth(table: CalculatorTable, options: CalculatorOptions = {}): Calculation {
  const findings: Finding[] = [];
  const confidence = confidenceOf(options, findings);
  const p = numberOption(options, "p", "a ratio above 0 and up to 10, such as 0.86", (x) => x > 0 && x <= 10, findings);
  const se = numberOption(options, "se", "the standard error of p, such as 0.01", (error) => error >= 0 && error <= 10, findings);
  if (se !== undefined && !options.p?.trim())
    findings.push(optionError("se", "This is the standard error of a given p. Give p too, or leave it out."));
  const reader = new FigureReader(table, DELIVERY_COLUMNS, deliveryFigures(table), options, findings);
  const deliveries = readDeliveries(reader);
  const model = normalBirthModel(deliveries.years, { confidence, p, se })!;
  if (!model) {
    const why = deliveries.years.some((year) => year.spontaneousOnsetAndDelivery !== undefined)
      ? "The recorded years do not settle p: it takes spontaneous deliveries both with and without induction. Add such a year"
      : 'No year has "spontaneous_onset_and_delivery", so p cannot be fitted. Fill it in for at least one year';
    stopOnError([...findings, optionError("p", `${why}, or give a value for p, such as 0.86.`)]);
  }
  const doubt = doubtAbout(model, confidence);
  if (doubt) reader.warn(doubt);
  for (const [at, { bounded }] of model.years.entries()) if (bounded) reader.warn(BOUNDED, deliveries.years[at]!.row);
  if (model.se === undefined && model.years.some(({ estimated }) => estimated)) {
    const effect = model.years.some(({ estimated, lower }) => estimated && lower !== undefined)
      ? "intervals take p to be exact"
      : "estimates have no intervals";
    reader.warn(`The standard error of p is not known, so the ${effect}.`);
  }
  const bars = model.years.map(({ value, lower, upper, estimated }, at) => ({
    label: `${deliveries.years[at]!.label}${estimated ? " (estimate)" : ""}`,
    value: 100 * value,
    lower: lower && 100 * lower,
    upper: upper && 100 * upper,
    display: formatNumber(100 * value, 1),
    hollow: estimated,
  }));
  return {
    working: workingTables(deliveries, model, confidence),
    results: [
      ["Relative chance after induction, p", formatNumber(model.value, 4)],
      ...(model.se === undefined ? [] : [["Standard error", formatNumber(model.se, 4)] as const]),
      ...intervalResult(model, 4, confidence),
      ["Fit", METHODS[model.method]],
      ["Drift in p", driftText(model, confidence)],
    ],
    meaning: meaning(model),
    chart: { title: "Normal births, percent of all deliveries", bars },
    data: modelData(deliveries, model, confidence),
    warnings: findings,
  };
}
