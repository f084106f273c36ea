import type { Finding } from "../base/finding.js";
import { AMBIGUOUS, LARGEST, parseNumber } from "../input/values/number.js";
import { quoted } from "../model/labels.js";

/** Options as typed, on the command line or in the page's fields, by their names without dashes. */
export type CalculatorOptions = Readonly<Record<string, string | undefined>>;

/** An error about an option. Its `column` is the option's name with dashes, by which the page finds the field. */
export function optionError(name: string, message: string): Finding {
  return { severity: "error", column: `--${name}`, message };
}

/** An option as a number, or undefined if it is blank or not allowed. `wanted` ends the error message, after "Give". */
export function numberOption(
  options: CalculatorOptions,
  name: string,
  wanted: string,
  allows: (value: number) => boolean,
  findings: Finding[],
): number | undefined {
  const text = options[name]?.trim();
  if (!text) return undefined;
  const value = parseNumber(text) ?? parseNumber(text, ",");
  if (value !== undefined && value < LARGEST && allows(value)) return value;
  const fault = value === undefined ? "is not a number" : value < 0 ? "is negative" : "cannot be used";
  findings.push(optionError(name, `${quoted(text)} ${fault}. Give ${wanted}.`));
  return undefined;
}

export function wholeOption(
  options: CalculatorOptions,
  name: string,
  wanted: string,
  least: number,
  findings: Finding[],
): number | undefined {
  const unclear = (value: number): boolean => value < 1000 && AMBIGUOUS.test(options[name]!.trim());
  return numberOption(options, name, wanted, (value) => Number.isInteger(value) && value >= least && !unclear(value), findings);
}

/** The level as a fraction, from `95`, `95%` or `0.95`. */
export function confidenceOf(options: CalculatorOptions, findings: Finding[]): number {
  const fraction = (level: number): number => (level < 1 ? level : level / 100);
  const allows = (level: number): boolean => fraction(level) >= 0.5 && fraction(level) <= 0.9999;
  const confidence = options.confidence?.replace(/%\s*$/, "");
  return fraction(numberOption({ confidence }, "confidence", "a level from 50 to 99.99, such as 95", allows, findings) ?? 0.95);
}
