// What report.yaml and a topic's file can declare, as it is written. The schema is made from these before the rest is read.
import { z } from "zod";
import { cellShape, chapterShape, listShape, textShape } from "./table.js";
import type { SettingsFile } from "./yaml.js";

const names = listShape(textShape);

/** A block whose settings may all be left out. */
function orEmpty<T extends z.ZodType>(shape: T): z.ZodType<z.output<T>> {
  return z.preprocess((value) => value ?? {}, shape);
}

/** Our value -> what the files write for it. A plain list has values that the files write as we do. */
const recode = z.preprocess(
  (value) => (Array.isArray(value) ? Object.fromEntries(value.map((name) => [String(name), []])) : value),
  z.record(
    z.string(),
    z.preprocess((value) => value ?? [], listShape(cellShape)),
  ),
);

const dimension = z
  .strictObject({
    of: names,
    column: names,
    title: textShape,
    categories: recode,
    bands: names,
    unit: textShape,
    unknown: listShape(cellShape),
    codes: z.record(z.string(), recode),
    within: z.string(),
    among: z.literal("infants"),
    since: names,
  })
  .partial();

const where = z.record(z.string(), listShape(cellShape));
const quantity = z.preprocess(
  (value) => (typeof value === "string" ? { of: value } : value),
  z.strictObject({ of: names, where: where.optional(), known: names.optional(), ignore: names.optional() }),
);

const measure = z
  .strictObject({
    title: textShape,
    heading: textShape,
    definition: textShape,
    note: textShape,
    unit: textShape,
    decimals: z.number().int().min(0).max(6),
    numerator: listShape(quantity),
    denominator: listShape(quantity),
    per: z.preprocess(
      (value) => (typeof value === "string" && /^\d{1,3}(,\d{3})+$/.test(value) ? Number(value.replaceAll(",", "")) : value),
      z.number().int().min(1),
    ),
    adjusted: z.boolean(),
    of: names,
    where,
    mean: z.string(),
  })
  .partial();

const dataset = z.strictObject({ title: textShape, ages: z.enum(["mothers", "all"]), chapter: chapterShape }).partial();

const cause = z.preprocess(
  (value) => (typeof value === "string" || Array.isArray(value) ? { icd10: value } : value),
  z.strictObject({ title: textShape, icd10: listShape(z.string()), mentions: listShape(z.string()) }).partial(),
);

export const DECLARATIONS = {
  topics: names,
  datasets: z.record(z.string(), orEmpty(dataset)),
  dimensions: z.record(z.string(), orEmpty(dimension)),
  measures: z.record(z.string(), measure),
  causes: z.record(z.string(), cause),
};

export const declarationsShape = z.object(DECLARATIONS).partial();

type Declarations = z.output<typeof declarationsShape>;
export type WrittenDimension = z.output<typeof dimension>;
export type WrittenMeasure = z.output<typeof measure>;
export type WrittenQuantity = z.output<typeof quantity>;

/** report.yaml, or a topic's file. */
export interface DeclaringFile extends SettingsFile<Declarations> {
  readonly topic?: string;
}

/** One declaration, with the way to report a mistake in it. */
export interface Entry<T> {
  readonly id: string;
  readonly written: T;
  readonly file: DeclaringFile;
  readonly fail: (message: string, ...path: (string | number)[]) => never;
}

type Section = "datasets" | "dimensions" | "measures" | "causes";

type WrittenIn<S extends Section> = NonNullable<Declarations[S]>[string];

export function entriesOf<S extends Section>(file: DeclaringFile, section: S): Entry<WrittenIn<S>>[] {
  return Object.entries((file.settings[section] ?? {}) as Record<string, WrittenIn<S>>).map(([id, written]) => ({
    id,
    written,
    file,
    fail: (message, ...path) => file.fail([section, id, ...path], message),
  }));
}

/** Each id once, as the last file declares it. So report.yaml, which comes last, replaces what a topic declares. */
export function latestEntries<S extends Section>(files: readonly DeclaringFile[], section: S): Entry<WrittenIn<S>>[] {
  return [...new Map(files.flatMap((file) => entriesOf(file, section)).map((entry) => [entry.id, entry])).values()];
}
