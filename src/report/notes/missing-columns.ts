import { distance } from "fastest-levenshtein";
import type { Counts } from "../../counts/counts.js";
import type { FileSummary } from "../../input/tally.js";
import { isByAge, type Measure } from "../../measures/measure.js";
import { type Dataset, datasetOf } from "../../model/dataset.js";
import type { Field } from "../../model/dimension.js";
import { plainWords } from "../../model/labels.js";

/** A column that no file of a dataset has. */
export interface MissingColumn {
  readonly dataset: Dataset;
  readonly field: Field;
  /** As `columns` in report.yaml spells it. */
  readonly name: string;
}

/** Words in headers that hint at a field, though they are not enough to read it by. Any other field goes by its own name. */
const HINTS: Readonly<Record<Field, RegExp>> = {
  area: /county|cnty|\b(cty|area|district|municipal|parish|borough|town|city|region|geo|fips)/,
  area_recorded: /\bocc/,
  sex: /sex|gender|\bgndr/,
  race: /\b[md]?rac(e|ial)|race\b/,
  ethnicity: /hisp|\b(ethn|latin)/,
  age: /\b(m|mom|mother|mat|d|dec|death)?age(?!n)/,
  age_days: /days|\b(dob|born|birth ?(date|dt)|age ?(unit|type))/,
  cause: /caus|icd|\b(u?cod|ucd|dx|diag\w*)\d*\b/,
  marital_status: /marit|married|\b(d?mar|(un)?wed)\b/,
  birth_weight: /weigh|wgh?t|wt\b|\b(d?bw|grams)/,
  gestation: /gest|\b(weeks|wks|ga)\b/,
  plurality: /plur|twin|\bmultip/,
};
/** Figures worked out from the data, and what is about someone else. */
const UNLIKELY = /\b(rates?|percent\w*|pct|mean|median|average|adjusted|fathers?|dads?|spouses?)\b/;
/** A shorter word is one letter away from too many others. */
const SHORTEST_MISSPELLED = 5;
const LONGEST_HEADER = 60;

/** The columns that a measure, split in these ways, needs of datasets that do have files. */
export function missingColumns(measure: Measure, splits: readonly string[], counts: Counts): MissingColumn[] {
  const own = [...(isByAge(measure) ? ["age"] : []), ...[measure.requires ?? [], measure.mean ?? []].flat()];
  const missing = [...measure.numerator, ...measure.denominator].flatMap(({ subject, only = {}, ignores = [] }) => {
    const dataset = datasetOf(subject);
    if (counts.register(dataset).views.length === 0) return [];
    if (counts.register(subject).views.length === 0) return [{ dataset, field: "area_recorded", name: "area_recorded" }];
    const needed = [...splits, ...own, ...Object.keys(only)].map((split) => (split === "region" ? "area" : split));
    const absent = needed.filter((field) => !ignores.includes(field) && !counts.has(subject, field));
    const columns = absent.map((field) => missingColumn(dataset, field, counts));
    const inDays = typeof only.age === "object" && ![only.age.from, only.age.to].every((edge) => edge === Math.round(edge));
    const lacksDays = inDays && counts.bands(subject, "age").every(({ to }) => to >= 1);
    return lacksDays && !absent.includes("age") ? [...columns, { dataset, field: "age_days", name: "age_days" }] : columns;
  });
  return [...new Map(missing.map((column) => [`${column.dataset} ${column.field}`, column])).values()];
}

export function missingColumn(dataset: Dataset, field: Field, { schema }: Counts): MissingColumn {
  return { dataset, field, name: schema.dimension(field, dataset).column ?? field };
}

/** The first unread column whose header looks like that of a missing one. */
export function lookalike(
  { dataset, field }: MissingColumn,
  files: readonly FileSummary[],
): { file: string; header: string } | undefined {
  const resembles = (header: string): boolean => {
    const text = plainWords(header.replace(/([a-z])(?=[A-Z])/g, "$1 "));
    if (header.length > LONGEST_HEADER || UNLIKELY.test(text) || (field === "age" && HINTS.gestation!.test(text))) return false;
    const misspelled = field.length >= SHORTEST_MISSPELLED && distance(text, field.replaceAll("_", " ")) <= 1;
    return misspelled || (HINTS[field]?.test(text) ?? text.includes(field.slice(0, 4)));
  };
  const unread = files.flatMap(({ file, kind, ignored }) =>
    kind === dataset ? ignored.map((header) => ({ file, header })) : [],
  );
  return unread.find(({ header }) => resembles(header));
}
