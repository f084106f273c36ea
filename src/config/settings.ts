import { z } from "zod";
import { hyphenated } from "../base/words.js";
import type { Schema } from "../model/schema.js";
import { DECLARATIONS } from "./declarations.js";
import { comparisonsShape, historyShape } from "./outside-files.js";
import { type Source, sourceShape } from "./source.js";
import { chapterShape, listShape, type TableDeclaration, tableShape, textShape } from "./table.js";

const year = z.coerce.number("give a year, such as 2019").int("give a year, such as 2019").min(1800).max(2200);

function choice<const T extends readonly [string, ...string[]]>(options: T): z.ZodType<T[number]> {
  return z.preprocess((value) => (typeof value === "string" ? value.toLowerCase() : value), z.enum(options));
}

const yesOrNo = z.preprocess(
  (value) => (typeof value === "string" && /^(yes|no|on|off)$/i.test(value) ? /^(yes|on)$/i.test(value) : value),
  z.boolean("write true or false"),
);

/** 0.95, 95 and 95% all mean the same. */
const confidence = z.preprocess(
  (value) => {
    const number = typeof value === "string" ? Number(value.replace(/\s*%$/, "")) : value;
    return typeof number === "number" && number > 1 ? Number((number / 100).toPrecision(12)) : number;
  },
  z.number("give a level such as 95 or 0.95").min(0.5, "give a level of 50% or more").lt(1, "give a level below 100%"),
);

const color = textShape
  .pipe(z.string().regex(/^#?([0-9a-f]{3}|[0-9a-f]{6})$/i, 'give a hex color in quotes, such as "#1f4e79"'))
  .transform((hex) => `#${hex.replace("#", "").replace(/^(.)(.)(.)$/, "$1$1$2$2$3$3")}`.toLowerCase());

const showOrHide = z.preprocess(
  (value) => (value === true ? "show" : value === false ? "hide" : value),
  choice(["show", "hide"]),
);

const disclosureRule = z.strictObject({
  threshold: z.number().int().min(2).max(1000).optional(),
  zeros: showOrHide.optional(),
  unknowns: showOrHide.optional(),
  published: listShape(textShape.pipe(z.string().trim().min(1, "name a folder"))).optional(),
});

/** With every id under it taken away or made a comment, the key is left with no value. */
const tableIds = z.preprocess((value) => value ?? [], listShape(textShape.transform(hyphenated)));

const mapRule = z.strictObject({ file: z.string().optional(), property: z.string().optional(), state: textShape.optional() });

/** A block of settings that `true` turns on, `false` turns off, and a bare value fills the main key of. */
function block<T extends z.ZodType>(rule: T, mainKey: string): z.ZodType<z.output<T> | false> {
  const expand = (value: unknown): unknown => {
    const flag = yesOrNo.safeParse(value).data;
    if (flag === false) return undefined;
    return flag || value === null ? {} : typeof value === "object" ? value : { [mainKey]: value };
  };
  return z.preprocess(expand, rule.optional()).transform((value) => value ?? false) as never;
}

/** report.yaml as users write it. */
const anySettings = z
  .strictObject({
    title: textShape,
    jurisdiction: textShape,
    year,
    years: z.number().int().min(1).max(200),
    fictional: yesOrNo,
    sources: z.custom<Source[]>(),
    find_by_name: yesOrNo,
    area_names: z.record(z.string(), textShape),
    unmatched_areas: choice(["resident", "non-resident"]),
    complete_years: listShape(year),
    provisional_years: listShape(year),
    method: choice(["florida", "nchs"]),
    standard: textShape,
    confidence,
    interval: choice(["fay-feuer", "tiwari", "dobson"]),
    reliability: choice(["under-20", "nchs-2023"]),
    trend: choice(["linear", "joinpoint"]),
    pool: z.number().int().min(1).max(50),
    regions: z.record(z.string(), listShape(textShape)),
    ...DECLARATIONS,
    chapters: listShape(chapterShape),
    tables: z.custom<TableDeclaration[]>(),
    omit: tableIds,
    order: tableIds,
    profiles: yesOrNo,
    comparisons: comparisonsShape(yesOrNo),
    history: historyShape,
    agency: textShape,
    logo: z.string(),
    color,
    colour: color,
    paper: choice(["letter", "a4", "legal"]),
    foreword: z.string(),
    map: block(mapRule, "file"),
    disclosure: block(disclosureRule, "threshold"),
  })
  .partial();

export type Settings = z.output<typeof anySettings>;

/** The same, with the sources and tables checked against the schema's dimensions. */
export function settingsShape(schema: Schema): z.ZodType<Settings> {
  return anySettings.extend({ sources: listShape(sourceShape(schema)), tables: listShape(tableShape(schema)) }).partial();
}
