import type { Finding } from "../base/finding.js";
import { alignedRows } from "../base/words.js";
import { type Estimate, formatNumber } from "../stats/index.js";
import { intervalName, shortNumber } from "../stats/rounding.js";

/** A table that shows the steps of a calculation, as printed. The first column names the rows. */
export interface WorkingTable {
  readonly caption: string;
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
  readonly total?: readonly string[];
}

export interface ChartBar extends Estimate {
  readonly label: string;
  readonly display: string;
  /** Drawn in outline: an estimate, or a figure shown only for comparison. */
  readonly hollow?: boolean;
}

/** A calculator's output. The command and the web page both only display it, so their figures cannot differ. */
export interface Calculation {
  readonly working: readonly WorkingTable[];
  /** Names and figures, the main result first. */
  readonly results: readonly (readonly [string, string])[];
  /** The result in a sentence. */
  readonly meaning: string;
  readonly chart: { readonly title: string; readonly bars: readonly ChartBar[] };
  /** For `--json`: unrounded, under names that scripts rely on. */
  readonly data: object;
  readonly warnings: readonly Finding[];
}

export function intervalHeading(confidence: number): string {
  return `${shortNumber(confidence * 100)}% interval`;
}

/** `4.7 to 7.5`, or nothing for an estimate without limits. */
export function intervalText({ lower, upper }: Partial<Estimate>, decimals: number, scale: number = 1): string {
  if (lower === undefined || upper === undefined) return "";
  return `${formatNumber(lower * scale, decimals)} to ${formatNumber(upper * scale, decimals)}`;
}

/** The line of results for an estimate's limits, if it has any. */
export function intervalResult(estimate: Estimate, decimals: number, confidence: number): [string, string][] {
  return estimate.lower === undefined ? [] : [[intervalName(confidence), intervalText(estimate, decimals)]];
}

function rowsOf({ header, rows, total }: WorkingTable): (readonly string[])[] {
  return [header, ...rows, ...(total ? [total] : [])];
}

/** A calculation as aligned text, for a terminal. */
export function calculationText({ working, results, meaning }: Calculation): string {
  const tables = working.map((table) => [table.caption, ...alignedRows(table.header, table.rows, table.total)].join("\n"));
  return [...tables, results.map(([name, figure]) => `${name}: ${figure}`).join("\n"), meaning].join("\n\n");
}

/** A calculation as tab-separated text, for the clipboard. Text that a spreadsheet would run as a formula is escaped. */
export function calculationTsv({ working, results, meaning, warnings }: Calculation): string {
  const safe = (cell: string): string => cell.replace(/\s+/g, " ").replace(/^(?!-[\d.,]+( to [-\d.,]+)?$)[=+\-@"]/, "'$&");
  const lines = (rows: readonly (readonly string[])[]): string => rows.map((row) => row.map(safe).join("\t")).join("\n");
  const notes = [[meaning], ...warnings.map(({ message }) => [`Note: ${message}`])];
  return [results, notes, ...working.map((table) => [[table.caption], ...rowsOf(table)])].map(lines).join("\n\n");
}
