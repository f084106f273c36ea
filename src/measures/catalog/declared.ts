// The measures of report.yaml and the topics, with the words for their formulas.
import { remembered } from "../../base/memo.js";
import { capitalize, inMidSentence, listOf, withCommas } from "../../base/words.js";
import type { Dataset, DeclaredDataset } from "../../model/dataset.js";
import { restrictionLabel } from "../../model/filter.js";
import type { DeclaredMeasure, Quantity } from "../../model/quantity.js";
import type { Schema } from "../../model/schema.js";
import type { Measure } from "../measure.js";
import { count, type Declared, named, rate } from "./declare.js";
import { percentOf } from "./distribution.js";

const NOUNS: Readonly<Record<Dataset, string>> = {
  population: "population",
  births: "live births",
  "fetal-deaths": "fetal deaths",
};

function nounOf(dataset: Dataset, { declared }: Schema): string {
  const own = declared.datasets.find(({ id }) => id === dataset);
  return own ? inMidSentence(own.title) : (NOUNS[dataset] ?? dataset);
}

/** "live births (source of payment: Medicaid) with known gestation". */
function inWords({ subject, only = {} }: Quantity, schema: Schema): string {
  const limits: string[] = [];
  const known: string[] = [];
  for (const [id, value] of Object.entries(only)) {
    const { title } = schema.dimension(id, subject);
    const label = typeof value === "object" && "codes" in value ? value.title : restrictionLabel(value!);
    if (/^(known|0\+)$/.test(restrictionLabel(value!))) known.push(title);
    else limits.push(`${title}: ${label}`);
  }
  const limited = nounOf(subject, schema) + (limits.length > 0 ? ` (${limits.join("; ")})` : "");
  return known.length > 0 ? `${limited} with known ${listOf(known)}` : limited;
}

function needsOf({ numerator, denominator, mean }: DeclaredMeasure, schema: Schema): string {
  const columns = new Map<Dataset, Set<string>>();
  for (const { subject, only = {} } of [...numerator, ...denominator]) {
    const own = remembered(columns, subject, () => new Set());
    for (const id of [...Object.keys(only), ...(mean ? [mean] : [])]) own.add(schema.dimension(id, subject).column ?? id);
  }
  const needs = [...columns].map(([dataset, ids]) =>
    ids.size > 0 ? `${dataset} with ${listOf([...ids])}` : `a ${dataset} file`,
  );
  return listOf(needs) + (mean ? ", in single units and not in groups" : "");
}

export function declaredMeasure(own: DeclaredMeasure, schema: Schema): Measure {
  const { id, title, per, mean } = own;
  const [above, below] = [own.numerator, own.denominator].map((side) =>
    named(side.map((quantity) => inWords(quantity, schema)).join(" + "), ...side),
  ) as [ReturnType<typeof named>, ReturnType<typeof named>];
  const stated = Object.entries({
    heading: own.heading,
    definition: own.definition,
    note: own.note,
    unit: own.unit,
    decimals: own.decimals,
  });
  const declared = (definition: string, more: Partial<Measure> = {}): Declared => ({
    id,
    name: title,
    definition,
    needs: needsOf(own, schema),
    declared: true,
    ...more,
    ...Object.fromEntries(stated.filter(([, value]) => value !== undefined)),
  });
  const subject = own.numerator[0]!.subject;
  if (mean) {
    const { title: what, unit = mean === "age" ? "years" : "" } = schema.dimension(mean, subject);
    const words = { numerator: `Σ ${what} × ${above.words} with that value`, denominator: `${above.words} with known ${what}` };
    const more = { formula: "mean", mean, words, unit: unit && `in ${unit}`, decimals: 1, notBy: [mean] } as const;
    const measure = count(
      above,
      declared(`The mean of the ${what}, as recorded in whole units, among ${above.words}. Unknowns are left out.`, more),
    );
    return own.unit && !own.unit.startsWith("in ") ? { ...measure, unit: `in ${own.unit}` } : measure;
  }
  if (own.denominator.length === 0) return count(above, declared(`The number of ${above.words}.`));
  const overPeople = own.denominator.every((quantity) => quantity.subject === "population");
  const ofWomen = overPeople && subject !== "deaths" && own.denominator.every(({ only }) => only?.sex === "female");
  const base = ofWomen ? "women" : listOf([...new Set(own.denominator.map((quantity) => nounOf(quantity.subject, schema)))]);
  const alike = own.numerator.every((part) => own.denominator.some((whole) => whole.subject === part.subject));
  const formula = own.isShare && per === 100 ? "percent" : alike && !own.isShare && !overPeople ? "ratio" : "rate";
  const ages = own.denominator[0]!.only?.age;
  const whom = formula === "ratio" ? below.words : overPeople && ages ? `${base} aged ${restrictionLabel(ages)}` : base;
  const unit = formula === "percent" ? `percent of ${base}` : per === 1 ? `ratio to ${whom}` : `per ${withCommas(per)} ${whom}`;
  const isPregnancy = (dataset: Dataset): boolean =>
    /^(births|fetal-deaths)$/.test(dataset) || schema.declared.datasets.some((each) => each.id === dataset && each.ofWomen);
  const more = {
    formula,
    unit,
    decimals: per === 1 ? 2 : 1,
    ofWomen: ofWomen && own.numerator.every((part) => isPregnancy(part.subject)),
  } as const;
  if (!own.adjusted) return rate(above, below, per, declared(`${capitalize(above.words)}, in relation to ${below.words}.`, more));
  const words = {
    before: "Σ standard weight ×",
    numerator: `${above.words} in the age group`,
    denominator: `${below.words} in the age group`,
  };
  const definition = `${capitalize(above.words)}, in relation to ${below.words}, had these the ages of a standard population.`;
  return rate(
    above,
    below,
    per,
    declared(definition, { formula: "adjusted", words, unit: `per ${withCommas(per)} standard population` }),
  );
}

/** A declared dataset's count and its percent distribution. */
export function datasetMeasures({ id, title }: DeclaredDataset): Measure[] {
  const words = inMidSentence(title);
  const declared = { id, name: title, definition: `${title}, counted by residence.`, needs: `a ${id} file`, declared: true };
  return [count(named(words, { subject: id }), declared), percentOf(id, words)];
}
