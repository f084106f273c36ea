// A calculator's file. One that is not a plain table under a header is read as the same text would be if it were pasted.
import { VitalbookError, warning } from "../../base/finding.js";
import { readTable } from "../../input/plain-table.js";
import { headersOf } from "../../input/table-reader.js";
import { blocksOf, firstBytes, inFile } from "../../io/bytes.js";
import { LIMITS } from "../../io/tabular/limits.js";
import type { TextRow } from "../../io/tabular/row.js";
import { openSheets } from "../../io/tabular/sheet.js";
import { decodeText } from "../../io/text.js";
import { quotedList } from "../../model/labels.js";
import { arrange, namesOf, usualNames } from "./arrange.js";
import { type SplitText, splitText } from "./split-text.js";
import { type CalculatorTable, isHeading, isLabel, type TableForm } from "./table-form.js";

async function cellsIn(file: string, form: TableForm): Promise<(SplitText & { format: string }) | undefined> {
  const sheets = await openSheets(file, { isHeader: (cell) => isHeading(cell, form) });
  const [sheet, ...others] = sheets.filter(({ head }) => head.length > 0);
  if (!sheet || others.length > 0) return undefined;
  const format = sheet.format();
  if (sheet.delimiter === undefined && sheet.name !== "") {
    const rows: TextRow[] = [];
    await sheet.each((row) => void rows.push({ line: row.line, cells: row.cells() }));
    return { rows, delimiter: "", notes: [], format };
  }
  const { bytes, whole } = await firstBytes(blocksOf(file), LIMITS.lineBytes);
  return whole ? { ...splitText(decodeText(bytes), form, "label"), format } : undefined;
}

/** A table that runs across, has no header, or has only spaces between its cells. */
async function looseTable(file: string, form: TableForm): Promise<CalculatorTable | undefined> {
  const split = await cellsIn(file, form);
  if (!split) return undefined;
  const table = arrange(split.rows, form, true);
  const { header, rows, lines, labelAt } = table;
  const notes = split.notes.map((note) => warning(note, { file }));
  const read = { file, format: split.format, delimiter: split.delimiter, rows, lines, notes };
  if (header) {
    const named = header.map((text, at) => (at === labelAt && !text ? form.label : text));
    return named.filter((text) => isHeading(text, form)).length > 1 ? { ...read, header: named } : undefined;
  }
  const usual = usualNames(table, form);
  if (labelAt < 0 || !usual) {
    const seen = labelAt < 0 ? `has no header, and no column of ${form.label}s` : "has no header to say what its columns are";
    const names = quotedList(Object.keys(form.columns), Infinity);
    throw new VitalbookError(`This file ${seen}. Give a row for each ${form.label}, under headings from ${names}.`);
  }
  const names = namesOf(table, form, usual).map((name) => name ?? "");
  const note = `There is no header, so the columns were read as ${quotedList(names.filter(Boolean), Infinity)}. Add one to be sure.`;
  return { ...read, header: names, notes: [...notes, warning(note, { file })] };
}

export async function readCalculatorFile(file: string, form: TableForm): Promise<CalculatorTable> {
  const options = { file, columns: headersOf(form.columns), isLabel: (cell: string): boolean => isLabel(cell, form) };
  const plain = await readTable(file, options).catch((error: unknown) => {
    if (error instanceof VitalbookError) return error;
    throw error;
  });
  const failed = plain instanceof VitalbookError;
  const isPlain = !failed && plain.header.filter((text) => isHeading(text, form)).length > 1;
  // A blank heading may be that of the ages.
  if (isPlain && plain.header[0] !== "") return plain;
  const loose = await looseTable(file, form).catch((error: unknown) => {
    if (!(error instanceof VitalbookError) || !(failed || isPlain)) throw inFile(error, file);
  });
  if (loose) return loose;
  if (failed) throw plain;
  return plain;
}
