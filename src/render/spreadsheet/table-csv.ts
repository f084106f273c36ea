import { type CsvValue, toCsv } from "../../io/csv.js";
import type { Report, Table } from "../../report/model.js";
import { cellIn, digitsOf, gridColumns, marksInWords } from "./table-grid.js";

/** One table as a plain rectangle: one header row, bare numbers, and the marks in words in the last column. */
export function tableCsv(report: Report, table: Table): string {
  const columns = gridColumns(report, table);
  const grouped = table.rows.some((row) => row.role === "heading");
  const detailed = table.rows.some((row) => row.detail);
  const stub = (group: string, label: string, detail: string): string[] => [
    ...(grouped ? [group] : []),
    label,
    ...(detailed ? [detail] : []),
  ];
  const lines: CsvValue[][] = [[...stub("Group", table.stub, "Detail"), ...columns.map((column) => column.name), "Marks"]];
  let group = "";
  for (const row of table.rows) {
    if (row.role === "heading") {
      group = row.label;
      continue;
    }
    const figures = columns.map((column) => {
      const cell = cellIn(report, row, column);
      return cell && digitsOf(cell, column.part);
    });
    lines.push([...stub(group, row.label, row.detail ?? ""), ...figures, marksInWords(report, row, columns)]);
  }
  return toCsv(lines, true);
}
