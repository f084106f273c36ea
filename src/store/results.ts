import { toCsv } from "../io/csv.js";
import { KEY_COLUMNS } from "../measures/cell.js";
import type { Report } from "../report/model.js";

const RESULT_COLUMNS = [
  ...KEY_COLUMNS,
  "numerator",
  "denominator",
  "value",
  "lower",
  "upper",
  "display",
  "status",
  "flags",
] as const;

/** results.csv: every figure in the report, once. */
export function resultsCsv(report: Report): string {
  const rows = [...report.cells.values()].map((cell) => [
    ...KEY_COLUMNS.map((column) => cell.key[column]),
    cell.numerator,
    cell.denominator,
    cell.value,
    cell.lower,
    cell.upper,
    cell.display,
    cell.status,
    cell.flags.join(" "),
  ]);
  return toCsv([RESULT_COLUMNS, ...rows]);
}
