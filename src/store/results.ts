import { csvField, toCsv } from "../io/csv.js";
import type { Report } from "../report/model.js";
import { asString, type FileText, TextBytes } from "./text-bytes.js";

export const VALUE_COLUMNS = ["numerator", "denominator", "value", "lower", "upper", "display", "status", "flags"];

/** By a report's cells. A build needs the text several times: to write it, and to compare with releases and the last output. */
const texts = new WeakMap<Report["cells"], FileText>();

/** results.csv: every figure in the report, once. */
export function resultsCsv(report: Report): string {
  return asString(resultsText(report));
}

export function resultsText(report: Report): FileText {
  if (texts.has(report.cells)) return texts.get(report.cells)!;
  const { keyColumns } = report.schema;
  // The same few names fill most rows, so each is made safe for a spreadsheet only once.
  const fields = new Map<string, string>();
  const fieldOf = (name: string): string => fields.get(name) ?? fields.set(name, `${csvField(name)},`).get(name)!;
  const text = new TextBytes();
  text.add(toCsv([[...keyColumns, ...VALUE_COLUMNS]]));
  report.cells.forEach(
    ({ key, numerator = "", denominator = "", value = "", lower = "", upper = "", display, status, flags }) => {
      let row = "";
      for (let at = 0; at < keyColumns.length; at++) row += fieldOf(key[keyColumns[at]!]!);
      text.add(
        `${row}${numerator},${denominator},${value},${lower},${upper},${csvField(display)},${status},${flags.join(" ")}\n`,
      );
    },
  );
  return texts.set(report.cells, text.finish()).get(report.cells)!;
}
