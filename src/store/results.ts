import { toCsv } from "../io/csv.js";
import type { Report } from "../report/model.js";

export const VALUE_COLUMNS = ["numerator", "denominator", "value", "lower", "upper", "display", "status", "flags"];

/** By a report's cells. A build needs the text several times: to write it, and to compare with releases and the last output. */
const texts = new WeakMap<Report["cells"], string>();

/** results.csv: every figure in the report, once. */
export function resultsCsv(report: Report): string {
  if (texts.has(report.cells)) return texts.get(report.cells)!;
  const { keyColumns } = report.schema;
  const rows = [...report.cells.values()].map((cell) => [
    ...keyColumns.map((column) => cell.key[column]),
    cell.numerator,
    cell.denominator,
    cell.value,
    cell.lower,
    cell.upper,
    cell.display,
    cell.status,
    cell.flags.join(" "),
  ]);
  return texts.set(report.cells, toCsv([[...keyColumns, ...VALUE_COLUMNS], ...rows])).get(report.cells)!;
}
