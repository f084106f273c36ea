import Papa from "papaparse";

export type CsvValue = string | number | undefined;

/** Text that a spreadsheet would run as a formula, even after apostrophes, which lets `fromCsv` undo the escape. Not `-1,234`. */
const FORMULA = /^(?!-[\d,]+(\.\d+)?$)'*[=+\-@\t\r]/;

/** CSV that is safe to open in a spreadsheet. With `mark`, it starts with the byte-order mark that Excel needs to read accents. */
export function toCsv(rows: readonly (readonly CsvValue[])[], mark: boolean = false): string {
  const lines = rows.map((row) => row.map(csvField).join(","));
  return `${mark ? "\ufeff" : ""}${lines.join("\n")}\n`;
}

export function csvField(value: CsvValue): string {
  if (typeof value !== "string") return value === undefined ? "" : String(value);
  const text = FORMULA.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/**
 * Which of the candidates divides these lines, if any does. Papaparse judges each pair of neighboring lines, and the majority
 * wins, so that titles and footers do not mislead it. A tie goes to the earlier candidate.
 */
export function guessDelimiter(lines: readonly string[], candidates: readonly string[]): string | undefined {
  const votes = lines.flatMap((_, at) => {
    const { meta, errors } = Papa.parse(lines.slice(Math.max(0, at - 1), at + 1).join("\n"), {
      delimitersToGuess: [...candidates],
    });
    return errors.some(({ code }) => code === "UndetectableDelimiter") ? [] : [meta.delimiter];
  });
  const count = (candidate: string): number => votes.filter((vote) => vote === candidate).length;
  return candidates.filter(count).sort((a, b) => count(b) - count(a))[0];
}

/** Reads back what `toCsv` wrote. */
export function fromCsv(text: string): string[][] {
  const { data } = Papa.parse<string[]>(text.replace(/^\ufeff/, ""), { delimiter: ",", skipEmptyLines: true });
  return data.map((row) => row.map(unescapeFormula));
}

/** A field as it was before `toCsv` made it safe for a spreadsheet. */
export function unescapeFormula(field: string): string {
  return field.startsWith("'") && FORMULA.test(field) ? field.slice(1) : field;
}
