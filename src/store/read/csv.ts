// Reads a CSV that we wrote, or that a spreadsheet has saved again with its own separator and decimal mark.
// A large report's files have a million rows, so only one is parsed at a time.
import Papa from "papaparse";
import { guessDelimiter, unescapeFormula } from "../../io/csv.js";
import { damaged, type StoredBuild } from "../stored-files.js";

export class StoredCsv {
  readonly header: readonly string[];
  /** Where in the text the row that was last read starts. */
  position = 0;
  private readonly text: string;
  private readonly separator: string;
  private readonly newline: "\n" | "\r";
  private readonly parser: Papa.Parser;
  /** Where the row after the header starts. */
  private readonly bodyStart: number;

  constructor(
    private readonly stored: StoredBuild,
    private readonly file: string,
    text: string,
    required: readonly string[],
  ) {
    this.text = text.includes("\r") ? text.replace(/\r+\n/g, "\n") : text;
    const [, preamble, firstLine, end] = /^(\ufeff?(?:sep=.\n)?[\r\n]*)([^\r\n]*)(\r?)/.exec(this.text)!;
    this.separator = guessDelimiter([firstLine!], [",", ";", "\t"]) ?? ",";
    this.newline = end ? "\r" : "\n";
    this.parser = new Papa.Parser({ delimiter: this.separator, newline: this.newline });
    const [header = ""] = this.rowTextsFrom(preamble!.length);
    this.header = this.fieldsOf(header);
    this.bodyStart = this.position + header.length + 1;
    for (const column of required) if (!this.header.includes(column)) this.fail(`it has no column "${column}"`);
  }

  /** The rows under the header, unparsed. */
  rowTexts(): Generator<string> {
    return this.rowTextsFrom(this.bodyStart);
  }

  /** The fields of the row that was last read. */
  parse(text: string): string[] {
    const [row, width] = [this.fieldsOf(text), this.header.length];
    return row.length === width ? row : this.fail(`the row has ${row.length} fields and the header has ${width}`);
  }

  *rows(): Generator<string[]> {
    for (const text of this.rowTexts()) yield this.parse(text);
  }

  /** A number in the row that was last read, plain or as printed. Undefined for an empty field. */
  number(row: readonly string[], column: number): number | undefined {
    const field = row[column] ?? "";
    if (field === "") return undefined;
    // Where semicolons separate the fields, the comma is the decimal mark.
    const value = Number(
      field.includes(",") ? field.replaceAll(",", this.separator === ";" && !field.includes(".") ? "." : "") : field,
    );
    return Number.isFinite(value) ? value : this.fail(`"${field}" in the column ${this.header[column]} is not a number`);
  }

  fail(problem: string, position: number = this.position): never {
    throw damaged(this.stored, this.file, problem, this.text.slice(0, position).split(this.newline).length);
  }

  /** Passes over the rows that are empty in every field. */
  private *rowTextsFrom(start: number): Generator<string> {
    const { text, newline, separator } = this;
    // A name may hold a line break, between quotes. A quote opens a field only at its start, and is doubled inside one.
    const quoted = `(?<![^${separator}${newline}\ufeff])"[^"]*(?:""[^"]*)*"`;
    const row = new RegExp(`[^"${newline}]*(?:(?:${quoted}|")[^"${newline}]*)*`, "y");
    const empty = new RegExp(`^(?:"")?(?:${separator}(?:"")?)*$`);
    for (let at = start; at < text.length; at = row.lastIndex + 1) {
      row.lastIndex = this.position = at;
      row.test(text);
      const found = text.slice(at, row.lastIndex);
      if (!empty.test(found)) yield found;
    }
  }

  private fieldsOf(text: string): string[] {
    const fields: string[] = text.includes('"') ? this.parser.parse(text, 0, false).data[0] : text.split(this.separator);
    return text.includes("'") ? fields.map(unescapeFormula) : fields;
  }
}
