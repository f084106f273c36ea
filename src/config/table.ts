import { z } from "zod";

export const CHAPTER_IDS = ["population", "births", "deaths", "infant", "marriages"] as const;
export type ChapterId = (typeof CHAPTER_IDS)[number];

const CHAPTER_ALIASES: Record<string, ChapterId> = {
  p: "population",
  b: "births",
  d: "deaths",
  f: "infant",
  m: "marriages",
  fetal: "infant",
  "fetal-deaths": "infant",
  divorces: "marriages",
};

/** A chapter, by its name or its letter. */
export const chapterSchema = z.preprocess(
  (value) => (typeof value === "string" ? (CHAPTER_ALIASES[value.toLowerCase()] ?? value.toLowerCase()) : value),
  z.enum(CHAPTER_IDS),
);

/** What a table can be split by, besides `year`. */
export const SPLITS = [
  "area",
  "sex",
  "race",
  "ethnicity",
  "age",
  "cause",
  "region",
  "marital_status",
  "birth_weight",
  "gestation",
  "plurality",
] as const;
export type Split = (typeof SPLITS)[number];
export type Axis = Split | "year";

export const text = z.union([z.string(), z.number()]).transform(String);

/** A list, or its one item written bare. */
export function listSchema<T extends z.ZodType>(item: T): z.ZodType<z.output<T>[]> {
  return z.preprocess((value) => (Array.isArray(value) ? value : [value]), z.array(item));
}

const axis = z.preprocess((value) => (value === "mother_age" ? "age" : value), z.enum(["year", ...SPLITS]));

function bySplit<T extends z.ZodType>(value: T): z.ZodType<Partial<Record<Split, z.output<T>>>> {
  return z.strictObject(Object.fromEntries(SPLITS.map((split) => [split, value.optional()]))) as never;
}

/** A table, as the built-in report and `tables:` in report.yaml both declare it. */
export const tableSchema = z.strictObject({
  id: z
    .string()
    .regex(/^[a-z0-9][a-z0-9-]{0,59}$/, "use lower-case letters, digits and hyphens")
    .optional(),
  chapter: chapterSchema.optional(),
  /** What the table shows. Where, when and per how many are added to it. */
  title: text.optional(),
  measures: listSchema(z.string()).refine((list) => list.length > 0, "name at least one measure"),
  /** One axis, or two: the first then gives headings. */
  rows: listSchema(axis).refine((list) => list.length === 1 || list.length === 2, "give one or two"),
  columns: axis.optional(),
  where: bySplit(text).optional(),
  /** The categories of an axis: a list of them, or the name of a built-in set. */
  categories: bySplit(listSchema(text)).optional(),
  period: z.enum(["year", "pooled"]).optional(),
  /** Print confidence limits beside every rate, or beside the measures named. */
  intervals: z.union([z.boolean(), listSchema(z.string())]).optional(),
  totals: z.boolean().optional(),
  notes: listSchema(text).optional(),
});

export type TableDeclaration = Readonly<z.output<typeof tableSchema>>;
