// What a calculator's table looks like: its headers, the labels of its rows, and the usual order of its columns.
import type { Finding } from "../../base/finding.js";
import { remembered } from "../../base/memo.js";
import { type ColumnAliases, headersOf, type TextTable } from "../../input/table-reader.js";
import { isFigure } from "../../input/values/number.js";
import { ageFromDate, parseAge } from "../../input/values/scale.js";
import type { Band } from "../../model/band.js";
import { isTotal, isUnknown, plainKey } from "../../model/labels.js";

export interface TableForm {
  readonly columns: ColumnAliases;
  /** The column that names the rows. */
  readonly label: "age" | "year";
  /** The names of columns of figures that came with no header, if they are enough for a result. */
  readonly usualOrder: (figures: readonly (readonly string[])[]) => readonly string[] | undefined;
}

/** A calculator's cells, from a file or from the page. */
export interface CalculatorTable extends TextTable {
  /** For a file whose ages or years run across, each column's line. A row's `line` is then its column in the file. */
  readonly lines?: readonly number[];
  /** What was assumed in reading it. */
  readonly notes?: readonly Finding[];
}

export const OLDEST = 130;

/** Every cell of a long table is asked about, many times over. */
const headings = new WeakMap<ColumnAliases, ReadonlySet<string>>();

export function isHeading(text: string, form: TableForm): boolean {
  return remembered(headings, form.columns, () => new Set(headersOf(form.columns).map(plainKey))).has(plainKey(text));
}

/** An age group or a span of years, which could not be a figure. */
export function isGroup(text: string, { label }: TableForm): boolean {
  if (label === "year") return /^[12]\d{3} ?[-/–—] ?(\d\d|\d{4})$/.test(text);
  if (isFigure(text) || /\d[.,]\d+$/.test(text)) return false;
  return ((ageFromDate(text) ?? parseAge(text))?.from ?? Infinity) <= OLDEST;
}

/** A group, a total or "Unknown". */
export function isLabel(text: string, form: TableForm): boolean {
  return isGroup(text, form) || isTotal(text) || (/\p{L}{3}/u.test(text) && isUnknown(text));
}

/** Whether bare numbers are years, or ages that rise by single years or start groups. */
export function areBareLabels(cells: readonly string[], form: TableForm): boolean {
  const bare = cells.filter((text) => text && !isLabel(text, form));
  if (form.label === "year") return bare.length > 0 && bare.every((text) => /^(19|20)\d\d$/.test(text));
  if (bare.length < 2 || !bare.every((text) => /^\d+$/.test(text) && Number(text) <= OLDEST)) return false;
  const ages = cells.flatMap((text) => parseAge(text) ?? []);
  const follows = (age: number, before: Band): boolean =>
    age === before.to || (age % 5 === 0 && age > before.to && age <= before.from + 10);
  // The ages start again for each area.
  return ages.every(({ from }, at) => at === 0 || follows(from, ages[at - 1]!) || (at > 1 && from === ages[0]!.from));
}
