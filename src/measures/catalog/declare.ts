import { withCommas } from "../../base/words.js";
import { INFANT, NEONATAL, POSTNEONATAL } from "../../model/band.js";
import type { Quantity } from "../../model/quantity.js";
import { MATERNAL } from "../../model/reference.js";
import type { Measure } from "../measure.js";

/** A quantity and what to call it in a formula. */
interface Named {
  readonly words: string;
  readonly of: readonly Quantity[];
}

export const named = (words: string, ...of: Quantity[]): Named => ({ words, of });

export const population = named("midyear population", { subject: "population", ignores: ["cause"] });
export const women = named("women in the age group", { subject: "population", only: { sex: "female" } });
export const births = named("live births", { subject: "births", ignores: ["cause"] });
export const deaths = named("deaths", { subject: "deaths" });
export const infantDeaths = named("deaths under 1 year", { subject: "deaths", only: { age: INFANT } });
export const neonatalDeaths = named("deaths under 28 days", { subject: "deaths", only: { age: NEONATAL } });
export const postneonatalDeaths = named("deaths at 28 to 364 days", { subject: "deaths", only: { age: POSTNEONATAL } });
export const fetalDeaths = named("fetal deaths at 20 weeks or more", { subject: "fetal-deaths" });
export const maternalDeaths = named("deaths from maternal causes", { subject: "deaths", only: { cause: MATERNAL } });
export const deliveries = named("live births + fetal deaths", ...births.of, ...fetalDeaths.of);
export const marriages = named("marriages", { subject: "marriages" });
export const divorces = named("divorces", { subject: "divorces" });

export type Declared = Pick<Measure, "id" | "name" | "definition" | "needs"> & Partial<Measure>;

export function count(of: Named, declared: Declared): Measure {
  return {
    heading: declared.name,
    formula: "count",
    numerator: of.of,
    denominator: [],
    words: { numerator: of.words },
    per: 1,
    unit: "",
    decimals: 0,
    ...declared,
  };
}

export function rate(numerator: Named, denominator: Named, per: number, declared: Declared): Measure {
  return {
    heading: declared.name,
    formula: per === 100 ? "percent" : "rate",
    numerator: numerator.of,
    denominator: denominator.of,
    words: { numerator: numerator.words, denominator: denominator.words },
    per,
    unit: per === 100 ? `percent of ${denominator.words}` : `per ${withCommas(per)} ${denominator.words.replace("midyear ", "")}`,
    decimals: 1,
    ...declared,
  };
}

export const NEEDS = {
  births: "a births file",
  deaths: "a deaths file",
  age: "an age column in the deaths and in the population",
  days: "births, and deaths with the age in days or the date of birth",
  fetal: "births and a fetal-deaths file",
  maternal: "deaths with the ICD-10 cause of every death, or with a row for maternal causes (A34, O00-O95, O98-O99)",
  mothers: "a mother_age column in the births, and the population by sex and five-year age group",
  cause: "a cause column in the deaths",
  lifeTable: "deaths and a population of over 5,000, both in age groups of ten years or less",
};

export const MATERNAL_DEATH =
  "A maternal death is that of a woman during a pregnancy or within 42 days after it, from a cause that the pregnancy or its care " +
  "led to or worsened, and not from an accident or an unrelated illness (ICD-10 A34, O00-O95 and O98-O99).";
