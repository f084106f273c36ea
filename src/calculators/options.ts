import { type Finding, warning } from "../base/finding.js";
import { eitherWay } from "../input/values/decimal-signs.js";
import { AMBIGUOUS, type Decimal, FLAGS, LARGEST, parseNumber, withoutMarks } from "../input/values/number.js";
import { footnoteFault } from "../input/values/raised-digits.js";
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
  const footnote = footnoteFault(text);
  if (footnote) return void findings.push(optionError(name, footnote));
  const figure = withoutMarks(text);
  const readings = [parseNumber(figure), parseNumber(figure, ",")].filter((value) => value !== undefined);
  const [value, other] = readings.filter((reading) => reading < LARGEST && allows(reading));
  if (value === undefined) {
    const fault = readings.length === 0 ? "is not a number" : readings[0]! < 0 ? "is negative" : "cannot be used";
    findings.push(optionError(name, `${quoted(text)} ${fault}. Give ${wanted}.`));
  } else if (AMBIGUOUS.test(figure) && other !== undefined && figure.includes(".")) {
    findings.push(optionError(name, `${eitherWay(figure)}.`));
    return undefined;
  } else if (value !== readings[0] || FLAGS.test(text)) {
    findings.push(warning(`${quoted(text)} was read as ${value}. If that is wrong, give ${wanted}.`, { column: `--${name}` }));
  }
  return value;
}

export function wholeOption(
  options: CalculatorOptions,
  name: string,
  wanted: string,
  least: number,
  findings: Finding[],
): number | undefined {
  return numberOption(options, name, wanted, (value) => Number.isInteger(value) && value >= least, findings);
}

/** The decimal sign of the table, if the user has said which it is. */
export function decimalOption(options: CalculatorOptions, findings: Finding[]): Decimal | undefined {
  const text = options.decimal?.trim().toLowerCase();
  if (text === "." || text === "point") return ".";
  if (text === "," || text === "comma") return ",";
  if (text) findings.push(optionError("decimal", `${quoted(text)} is not a decimal sign. Choose point or comma.`));
  return undefined;
}

/** The level as a fraction, from `95`, `95%` or `0.95`. */
export function confidenceOf(options: CalculatorOptions, findings: Finding[]): number {
  const fraction = (level: number): number => (level < 1 ? level : level / 100);
  const allows = (level: number): boolean => fraction(level) >= 0.5 && fraction(level) <= 0.9999;
  const confidence = options.confidence?.replace(/%\s*$/, "");
  return fraction(numberOption({ confidence }, "confidence", "a level from 50 to 99.99, such as 95", allows, findings) ?? 0.95);
}
