import Papa from "papaparse";
import { fromCsv, guessDelimiter, toCsv } from "../../io/csv.js";
import { damaged, type StoredBuild } from "../stored-files.js";

/** A stored CSV file, read by column name. */
interface StoredCsv {
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** A number, plain or as printed. Undefined for an empty field. */
  readonly number: (row: number, column: number) => number | undefined;
  readonly fail: (row: number, problem: string) => never;
}

/** Reads a CSV that we wrote, or that a spreadsheet has saved again with its own separator and decimal mark. */
export function readCsv(stored: StoredBuild, file: string, text: string, required: readonly string[]): StoredCsv {
  const body = text.replace(/^\ufeff?(sep=.\r?\n)?/, "").replace(/\r+\n/g, "\n");
  const separator = guessDelimiter(body.trimStart().split(/[\r\n]/, 1), [",", ";", "\t"]) ?? ",";
  const withCommas =
    separator === "," ? body : toCsv(Papa.parse<string[]>(body, { delimiter: separator, skipEmptyLines: true }).data);
  const [header = [], ...rows] = fromCsv(withCommas).filter((row) => row.some((field) => field !== ""));
  const fail = (row: number, problem: string): never => {
    throw damaged(stored, file, problem, row + 2);
  };
  for (const column of required) if (!header.includes(column)) fail(-1, `it has no column "${column}"`);
  rows.forEach((row, at) => {
    if (row.length !== header.length) fail(at, `the row has ${row.length} fields and the header has ${header.length}`);
  });
  const number = (row: number, column: number): number | undefined => {
    const field = rows[row]![column] ?? "";
    if (field === "") return undefined;
    // Where semicolons separate the fields, the comma is the decimal mark.
    const value = Number(
      field.includes(",") ? field.replaceAll(",", separator === ";" && !field.includes(".") ? "." : "") : field,
    );
    return Number.isFinite(value) ? value : fail(row, `"${field}" in the column ${header[column]} is not a number`);
  };
  return { header, rows, number, fail };
}
