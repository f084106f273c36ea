import type { Finding } from "../base/finding.js";
import { type Estimate, formatNumber } from "../stats/index.js";
import { intervalName, shortNumber } from "../stats/rounding.js";

/** A table of working, as printed. The first column names the rows. */
export interface Worksheet {
  readonly caption: string;
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
  readonly total?: readonly string[];
}

export interface Bar extends Estimate {
  readonly label: string;
  readonly display: string;
  /** Drawn in outline: an estimate, or a figure shown only for comparison. */
  readonly hollow?: boolean;
}

/** What a calculator works out. The command and the page only lay it out, so their figures cannot differ. */
export interface Answer {
  readonly working: readonly Worksheet[];
  /** Names and figures, the main result first. */
  readonly results: readonly (readonly [string, string])[];
  readonly meaning: string;
  readonly chart: { readonly title: string; readonly bars: readonly Bar[] };
  /** For `--json`: unrounded, under names that scripts rely on. */
  readonly data: object;
  readonly warnings: readonly Finding[];
}

export function intervalHeading(confidence: number): string {
  return `${shortNumber(confidence * 100)}% interval`;
}

/** `4.7 to 7.5`, or nothing for an estimate without limits. */
export function range({ lower, upper }: Partial<Estimate>, decimals: number, scale: number = 1): string {
  if (lower === undefined || upper === undefined) return "";
  return `${formatNumber(lower * scale, decimals)} to ${formatNumber(upper * scale, decimals)}`;
}

/** The line of results for an estimate's limits, if it has any. */
export function intervalResult(estimate: Estimate, decimals: number, confidence: number): [string, string][] {
  return estimate.lower === undefined ? [] : [[intervalName(confidence), range(estimate, decimals)]];
}

function rowsOf({ header, rows, total }: Worksheet): (readonly string[])[] {
  return [header, ...rows, ...(total ? [total] : [])];
}

function aligned(sheet: Worksheet): string[] {
  const rows = rowsOf(sheet);
  const widths = sheet.header.map((_, column) => Math.max(...rows.map((row) => row[column]!.length)));
  const pad = (cell: string, column: number): string => (column === 0 ? cell.padEnd(widths[0]!) : cell.padStart(widths[column]!));
  const rule = widths.map((width) => "-".repeat(width));
  return [sheet.header, rule, ...sheet.rows, ...(sheet.total ? [rule, sheet.total] : [])].map((row) =>
    row.map(pad).join("  ").trimEnd(),
  );
}

/** The answer for a terminal. */
export function answerText({ working, results, meaning }: Answer): string {
  const tables = working.map((sheet) => [sheet.caption, ...aligned(sheet)].join("\n"));
  return [...tables, results.map(([name, figure]) => `${name}: ${figure}`).join("\n"), meaning].join("\n\n");
}

/** The answer for the clipboard: tabs put it into a spreadsheet's columns, where a label must not run as a formula. */
export function answerTabs({ working, results, meaning, warnings }: Answer): string {
  const safe = (cell: string): string => cell.replace(/\s+/g, " ").replace(/^(?!-[\d.,]+( to [-\d.,]+)?$)[=+\-@"]/, "'$&");
  const lines = (rows: readonly (readonly string[])[]): string => rows.map((row) => row.map(safe).join("\t")).join("\n");
  const notes = [[meaning], ...warnings.map(({ message }) => [`Note: ${message}`])];
  return [results, notes, ...working.map((sheet) => [[sheet.caption], ...rowsOf(sheet)])].map(lines).join("\n\n");
}
