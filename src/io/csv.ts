import Papa from "papaparse";

export type CsvValue = string | number | undefined;

/** Text that a spreadsheet would run. A printed negative number is left alone, and an apostrophe is doubled so that it reads back. */
const FORMULA = /^(?!-[\d,]+(\.\d+)?$)'*[=+\-@\t\r]/;

/** CSV that is safe to open in a spreadsheet. With `mark`, it starts with the byte-order mark that Excel needs to read accents. */
export function toCsv(rows: readonly (readonly CsvValue[])[], mark: boolean = false): string {
  const lines = rows.map((row) => row.map(csvField).join(","));
  return `${mark ? "\ufeff" : ""}${lines.join("\n")}\n`;
}

function csvField(value: CsvValue): string {
  if (typeof value !== "string") return value === undefined ? "" : String(value);
  const text = FORMULA.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Reads back what `toCsv` wrote. */
export function fromCsv(text: string): string[][] {
  const { data } = Papa.parse<string[]>(text.replace(/^\ufeff/, ""), { delimiter: ",", skipEmptyLines: true });
  return data.map((row) => row.map((field) => (field.startsWith("'") && FORMULA.test(field) ? field.slice(1) : field)));
}
