import Papa from "papaparse";
import { type ColumnAliases, columnFor } from "../../input/table-reader.js";
import { isNumber } from "../../input/values/number.js";
import { guessDelimiter } from "../../io/csv.js";

export interface Pasted {
  /** Present when the text has a header row, which then says where each column goes. */
  readonly header?: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

/** Spreadsheets copy with tabs. CSV lines are taken too, but the comma in `12,500` or `Alder, FL` is not a delimiter. */
function delimiterOf(lines: readonly string[]): string {
  if (lines.some((line) => line.includes("\t"))) return "\t";
  const commaDivides = lines.length > 1 && lines.some((line) => /,[ "]*\d/.test(line) && !isNumber(line.trim()));
  // Beside semicolons, a comma is a decimal mark.
  return guessDelimiter(lines.slice(0, 60), commaDivides && !lines.join().includes(";") ? [","] : [";"]) ?? "\t";
}

/** The cells in copied text. */
export function parsePasted(text: string, known: ColumnAliases): Pasted {
  const lines = text.replace(/^\ufeff|[\r\n]+$/g, "").split(/\r\n?|\n/);
  const { data } = Papa.parse<string[]>(lines.join("\n"), { delimiter: delimiterOf(lines), newline: "\n" });
  const rows = data.map((cells) => cells.map((cell) => cell.trim()));
  const at = rows.findIndex((cells) => cells.filter((cell) => columnFor(cell, known)).length >= 2);
  if (at >= 0) return { header: rows[at], rows: rows.slice(at + 1).filter((cells) => cells.some(Boolean)) };
  return { rows: rows.length > 1 && rows[0]!.length === 1 && columnFor(rows[0]![0]!, known) ? rows.slice(1) : rows };
}
