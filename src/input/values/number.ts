import { folded } from "./raised-digits.js";

export type Decimal = "." | ",";

/** Drops the spaces and apostrophes that group thousands, and a leading apostrophe or plus sign. */
function compact(text: string): string {
  return folded(text)
    .replace(/^['+]/, "")
    .replace(/(?<=\d)[\s'’_](?=\d{3}(?!\d))/g, "")
    .replace("−", "-");
}

const POINT = /^-?(\d+|[1-9]\d{0,2}(,\d{3})+|[1-9]\d?(,\d\d)+,\d{3}|(?=\.\d))(\.\d*)?(e[-+]?\d+)?$/i;

export function parseNumber(text: string, decimal: Decimal = "."): number | undefined {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  const written = decimal === "." ? compact(text) : compact(text).replace(/[.,]/g, (sign) => (sign === "." ? "," : "."));
  const value = POINT.test(written) ? Number(written.replaceAll(",", "")) : NaN;
  return Number.isFinite(value) ? value : undefined;
}

export function isNumber(text: string): boolean {
  return (parseNumber(text) ?? parseNumber(text, ",")) !== undefined;
}

/** The decimal sign that a column's values prove, as "1,234.5" or "0,5" do and "1.234" does not. */
export function provenDecimal(texts: Iterable<string>): Decimal | undefined {
  let lead = 0;
  for (const text of texts) {
    if (/[.,]/.test(text)) lead += Number(parseNumber(text, ".") !== undefined) - Number(parseNumber(text, ",") !== undefined);
  }
  return lead === 0 ? undefined : lead > 0 ? "." : ",";
}

export const DOTTED = /^[1-9]\d{0,2}\.\d{3}$/;

interface DecimalClues {
  readonly delimiter?: string;
  /** A workbook's numbers are always given with a point. */
  readonly workbook?: boolean;
  /** Whether the figures must be whole numbers. It is asked last. */
  readonly areWhole: () => boolean;
}

/** The decimal sign of some figures, and what shows it. Undefined where one such as 1.234 could be read either way. */
export function inferDecimal(
  texts: readonly string[],
  { delimiter, workbook, areWhole }: DecimalClues,
): { sign: Decimal; by?: "figures" | "semicolons" | "whole numbers" } | undefined {
  const proven = provenDecimal(texts);
  if (proven) return { sign: proven, by: "figures" };
  const dotted = texts.some((text) => DOTTED.test(text));
  if (!dotted || workbook || texts.every((text) => !/^\d/.test(text) || text.endsWith(".000"))) return { sign: "." };
  if (delimiter === ";") return { sign: ",", by: "semicolons" };
  return areWhole() ? { sign: ",", by: "whole numbers" } : undefined;
}

/** Letters for a break in the series, or an estimated, provisional or revised figure. */
export const FLAGS = /(?<=\d) ?(\([bepr]{1,3}\)| [bepr]{1,3})$/;

/** A figure without the footnote mark or the flag that follows it. */
export function withoutMarks(text: string): string {
  return folded(text)
    .replace(/(?<=\d)\s*[*†‡]+$/, "")
    .replace(FLAGS, "");
}

/** A figure's digits and separators, without a footnote mark, a percent sign, or a leading apostrophe or plus sign. */
export function bareFigure(text: string): string {
  return withoutMarks(text).replace(/^['+]|\s*%$/g, "");
}

export function isFigure(text: string): boolean {
  return isNumber(bareFigure(text));
}

/** Whether a figure is over a limit, with whichever decimal sign. */
export function exceeds(texts: readonly string[], most: number): boolean {
  const isOver = (text: string): boolean => Math.min(parseNumber(text) ?? Infinity, parseNumber(text, ",") ?? Infinity) > most;
  return texts.filter(isFigure).map(bareFigure).some(isOver);
}

/** Spells out a number in exponent form, as statistical packages write them. Any other text is left alone. */
export function plainNumber(text: string): string {
  return text[1] === "." && /^\d\.\d*e[-+]\d+$/i.test(text) ? String(Number(text)) : text;
}

/** No real count comes near this, and sums of squares stay finite below it. */
export const LARGEST = 1e13;

/** `12.500` is twelve and a half in some countries, and twelve thousand five hundred in others. */
export const AMBIGUOUS = /^[1-9]\d{0,2}[.,]\d{3}$/;
