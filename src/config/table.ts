import { z } from "zod";
import { parsePeriod, type Period } from "../model/filter.js";
import type { Schema } from "../model/schema.js";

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
export const chapterShape = z.preprocess(
  (value) => (typeof value === "string" ? (CHAPTER_ALIASES[value.toLowerCase()] ?? value.toLowerCase()) : value),
  z.enum(CHAPTER_IDS),
);

/** What goes down or across a table: `year`, or a dimension's id. */
export type Axis = string;

export const textShape = z.union([z.string(), z.number()]).transform(String);

/** A cell's text. YAML reads `true` and an empty value as something else. */
export const cellShape = z.preprocess(
  (value) => (value === null ? "" : typeof value === "boolean" ? String(value) : value),
  textShape,
);

/** A list, or its one item written bare. */
export function listShape<T extends z.ZodType>(item: T): z.ZodType<z.output<T>[]> {
  return z.preprocess((value) => (Array.isArray(value) ? value : [value]), z.array(item));
}

/** A table, as the built-in report and `tables:` in report.yaml both declare it. */
export interface TableDeclaration {
  readonly id?: string;
  readonly chapter?: ChapterId;
  /** What the table shows. Where, when and per how many are added to it. */
  readonly title?: string;
  readonly measures: readonly string[];
  /** One axis, or two: the first then gives headings. */
  readonly rows: readonly Axis[];
  readonly columns?: Axis;
  readonly where?: Readonly<Record<string, string | undefined>>;
  /** The categories of an axis: a list of them, or the name of a built-in set. */
  readonly categories?: Readonly<Record<Axis, readonly string[] | undefined>>;
  /** A span of years is added up, unless the table is by year. */
  readonly period?: "year" | "pooled" | Period;
  /** The axis along which a percent distribution adds up to 100. */
  readonly percent_over?: Axis;
  /** It gets a chart, and a sentence at the head of its chapter. */
  readonly chart?: boolean;
  /** Print confidence limits beside every rate, or beside the measures named. */
  readonly intervals?: boolean | string[];
  readonly totals?: boolean;
  readonly notes?: readonly string[];
}

/** The same limit as that on `years`. */
const MOST_YEARS = 200;

const period = textShape.transform((text, context) => {
  const span = parsePeriod(text);
  if (text === "year" || text === "pooled") return text;
  if (span && span.to - span.from < MOST_YEARS) return span;
  context.issues.push({ code: "custom", input: text, message: "use year, pooled, or years such as 2015 to 2019" });
  return z.NEVER;
});

export function tableShape({ splits }: Schema): z.ZodType<TableDeclaration> {
  const axis = z.preprocess((value) => (value === "mother_age" ? "age" : value), z.enum(["year", ...splits]));
  const bySplit = <T>(value: z.ZodType<T>): z.ZodType<Record<string, T | undefined>> =>
    z.strictObject(Object.fromEntries(splits.map((split) => [split, value.optional()])));
  return z.strictObject({
    id: z
      .string()
      .regex(/^[a-z0-9][a-z0-9-]{0,59}$/, "use lower-case letters, digits and hyphens")
      .optional(),
    chapter: chapterShape.optional(),
    title: textShape.optional(),
    measures: listShape(z.string()).refine((list) => list.length > 0, "name at least one measure"),
    rows: listShape(axis).refine((list) => list.length === 1 || list.length === 2, "give one or two"),
    columns: axis.optional(),
    where: bySplit(cellShape.pipe(z.string().min(1, "name a category"))).optional(),
    categories: bySplit(listShape(cellShape)).optional(),
    period: period.optional(),
    percent_over: axis.optional(),
    chart: z.boolean().optional(),
    intervals: z.union([z.boolean(), listShape(z.string())]).optional(),
    totals: z.boolean().optional(),
    notes: listShape(textShape).optional(),
  });
}
