import { z } from "zod";
import { hyphenated } from "../base/words.js";
import type { Schema } from "../model/schema.js";
import { cellShape, listShape, textShape } from "./table.js";

export const WHEN_AND_HOW_MANY = ["year", "date", "month", "day", "count", "population"];
export const WHERE = ["area", "area_code", "state", "state_code", "residence", "area_recorded", "state_recorded"];

/** What a column can be read as: the left-hand side of `columns`. */
function columnNames(schema: Schema): string[] {
  const dimensions = schema.dimensions.flatMap(({ id }) =>
    schema.datasets.flatMap((dataset) => schema.dimensionsOf(dataset).filter((dimension) => dimension.id === id)),
  );
  const names = dimensions.flatMap(({ id, column = id, otherColumns = [] }) => [id, column, ...otherColumns]);
  return [...new Set([...WHEN_AND_HOW_MANY, ...WHERE, ...names, "id"])];
}

/** One of some datasets, in any case and spacing. */
function datasetShape(datasets: readonly string[]): z.ZodType<string> {
  return z.preprocess((value) => (typeof value === "string" ? hyphenated(value) : value), z.enum(datasets));
}

const encoding = z.string().refine((name) => {
  try {
    return Boolean(new TextDecoder(name));
  } catch {
    return false;
  }
}, "name an encoding such as utf-8, windows-1252 or macintosh");

/** One entry under `sources:` in report.yaml. */
const anySource = z.strictObject({
  kind: z.string(),
  file: z.string(),
  role: z.enum(["part", "view"]).optional(),
  /** Ours -> theirs. */
  columns: z.record(z.string(), textShape.optional()).optional(),
  /** Columns that are not to be read, whatever their headers suggest. */
  ignore: listShape(textShape).optional(),
  /** For a column, their value -> ours, or `total`, or `skip`. */
  values: z.record(z.string(), z.record(z.string(), cellShape)).optional(),
  where: z.record(z.string(), listShape(cellShape)).optional(),
  /** Our name for a column -> the value that every row has in it. */
  fixed: z.record(z.string(), cellShape.optional()).optional(),
  /** For lines of fixed width: a column's name -> its first and last characters, counted from 1. */
  positions: z
    .record(z.string(), textShape.pipe(z.string().regex(/^[1-9]\d*( *(-|to) *\d+)?$/, "write it like 5-8, or 5")))
    .optional(),
  sheet: textShape.optional(),
  header_row: z.number().int().min(1).max(1000).optional(),
  /** Whether a blank label repeats the one above it. Left unset, the table's layout decides. */
  fill_down: z.boolean().optional(),
  date_format: z
    .string()
    .regex(/^(day.first|month.first|[^dmy]*([dmy]+[^dmy]*){3})$/i, "write it like DD/MM/YYYY or MM/DD/YYYY")
    .optional(),
  decimal: z.enum([".", ","]).optional(),
  encoding: encoding.optional(),
  year: z.coerce.number("give a year, such as 2019").int().min(1800).max(2200).optional(),
  /** Take a query that was limited by something we do not tally, such as place of death, as the report's whole subject. */
  accept_limits: z.boolean().optional(),
});

export type Source = z.output<typeof anySource>;

/** The same, with `columns` and `fixed` held to the names that the schema has. */
export function sourceShape(schema: Schema): z.ZodType<Source> {
  const columns = z.strictObject(Object.fromEntries(columnNames(schema).map((name) => [name, textShape.optional()])));
  const labels = columnNames(schema).filter((name) => !/^(count|population|id)$/.test(name));
  const fixed = z.strictObject(Object.fromEntries(labels.map((name) => [name, cellShape.optional()])));
  const kind = datasetShape([...schema.datasets, "deliveries"]);
  return anySource.extend({ kind, columns: columns.optional(), fixed: fixed.optional() });
}
