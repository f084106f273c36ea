import { toCsv } from "../io/csv.js";
import type { Report } from "../report/model.js";

const VALUE_COLUMNS = ["numerator", "denominator", "value", "lower", "upper", "display", "status", "flags"];

/** results.csv: every figure in the report, once. */
export function resultsCsv(report: Report): string {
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
  return toCsv([[...keyColumns, ...VALUE_COLUMNS], ...rows]);
}
