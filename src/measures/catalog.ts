import { INFANT, NEONATAL, POSTNEONATAL } from "../base/band.js";
import { MATERNAL } from "../base/reference.js";
import { withCommas } from "../base/words.js";
import type { Split } from "../project/table.js";
import type { Measure, Quantity } from "./measure.js";

const PLACE: readonly Split[] = ["area", "region"];
const GROUP: readonly Split[] = [...PLACE, "race", "ethnicity"];
const PERSON: readonly Split[] = [...GROUP, "sex"];
const BIRTH: readonly Split[] = [...PERSON, "age", "marital_status", "birth_weight", "gestation", "plurality"];
const except = (splits: readonly Split[], split: Split): Split[] => splits.filter((other) => other !== split);

/** A quantity and what to call it in a formula. */
interface Named {
  readonly words: string;
  readonly of: readonly Quantity[];
}

const named = (words: string, ...of: Quantity[]): Named => ({ words, of });

const population = named("midyear population", { subject: "population", ignores: ["cause"] });
const women = named("women in the age group", { subject: "population", only: { sex: "female" } });
const births = named("live births", { subject: "births", ignores: ["cause"] });
const deaths = named("deaths", { subject: "deaths" });
const infantDeaths = named("deaths under 1 year", { subject: "deaths", only: { age: INFANT } });
const neonatalDeaths = named("deaths under 28 days", { subject: "deaths", only: { age: NEONATAL } });
const postneonatalDeaths = named("deaths at 28 to 364 days", { subject: "deaths", only: { age: POSTNEONATAL } });
const fetalDeaths = named("fetal deaths at 20 weeks or more", { subject: "fetal-deaths" });
const maternalDeaths = named("deaths from maternal causes", { subject: "deaths", only: { cause: MATERNAL } });
const deliveries = named("live births + fetal deaths", ...births.of, ...fetalDeaths.of);
const marriages = named("marriages", { subject: "marriages" });
const divorces = named("divorces", { subject: "divorces" });

type Declared = Pick<Measure, "id" | "name" | "definition" | "splits" | "needs"> & Partial<Measure>;

function count(of: Named, declared: Declared): Measure {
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

function rate(numerator: Named, denominator: Named, per: number, declared: Declared): Measure {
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

const NEEDS = {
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

const MATERNAL_DEATH =
  "A maternal death is that of a woman during a pregnancy or within 42 days after it, from a cause that the pregnancy or its care " +
  "led to or worsened, and not from an accident or an unrelated illness (ICD-10 A34, O00-O95 and O98-O99).";

const COUNTS: readonly Measure[] = [
  count(population, {
    id: "population",
    name: "Population",
    definition: "Residents at midyear.",
    splits: [...PERSON, "age"],
    needs: "a population file",
  }),
  count(births, {
    id: "births",
    name: "Resident live births",
    heading: "Resident births",
    definition: "Live births to mothers who live in the place, wherever they gave birth.",
    splits: BIRTH,
    needs: NEEDS.births,
  }),
  count(named("live births recorded", { subject: "births-recorded" }), {
    id: "births-recorded",
    name: "Recorded live births",
    heading: "Recorded births",
    definition: "Live births that happened in the place, wherever the mother lives.",
    splits: BIRTH,
    needs: "an area_recorded column in the births",
  }),
  count(deaths, {
    id: "deaths",
    name: "Resident deaths",
    definition: "Deaths of people who lived in the place, wherever they died.",
    splits: [...PERSON, "age", "cause"],
    needs: NEEDS.deaths,
  }),
  count(named("deaths recorded", { subject: "deaths-recorded" }), {
    id: "deaths-recorded",
    name: "Recorded deaths",
    definition: "Deaths that happened in the place, wherever the person lived.",
    splits: [...PERSON, "age", "cause"],
    needs: "an area_recorded column in the deaths",
  }),
  count(fetalDeaths, {
    id: "fetal-deaths",
    name: "Fetal deaths",
    definition: "Deaths before birth at 20 or more weeks of gestation, or at an unknown gestation.",
    splits: BIRTH,
    needs: "a fetal-deaths file",
  }),
  count(infantDeaths, {
    id: "infant-deaths",
    name: "Infant deaths",
    definition: "Deaths before the first birthday.",
    splits: [...PERSON, "cause"],
    needs: "deaths with under 1 as an age of its own",
  }),
  count(neonatalDeaths, {
    id: "neonatal-deaths",
    name: "Neonatal deaths",
    definition: "Deaths in the first 28 days of life.",
    splits: [...PERSON, "cause"],
    needs: NEEDS.days,
  }),
  count(postneonatalDeaths, {
    id: "postneonatal-deaths",
    name: "Postneonatal deaths",
    definition: "Deaths from the age of 28 days up to the first birthday.",
    splits: [...PERSON, "cause"],
    needs: NEEDS.days,
  }),
  count(maternalDeaths, {
    id: "maternal-deaths",
    name: "Maternal deaths",
    definition: MATERNAL_DEATH,
    splits: [...GROUP, "age"],
    needs: NEEDS.maternal,
  }),
  count(marriages, {
    id: "marriages",
    name: "Marriages",
    definition: "Marriages recorded in the place.",
    splits: [...PERSON, "age"],
    needs: "a marriages file",
  }),
  count(divorces, {
    id: "divorces",
    name: "Divorces",
    definition: "Divorces recorded in the place.",
    splits: [...PERSON, "age"],
    needs: "a divorces file",
  }),
  count(named("live births − deaths", ...births.of, { subject: "deaths", sign: -1 }), {
    id: "natural-increase",
    name: "Natural increase",
    definition: "How much the population grew or shrank, leaving migration aside.",
    splits: PERSON,
    needs: "both births and deaths",
  }),
];

const NATALITY: readonly Measure[] = [
  rate(births, population, 1000, {
    id: "crude-birth-rate",
    name: "Crude birth rate",
    heading: "Birth rate",
    definition: "Live births in relation to the whole population.",
    splits: GROUP,
    needs: NEEDS.births,
  }),
  rate(
    named("live births to mothers of all ages", ...births.of),
    named("women aged 15 to 44", { subject: "population", only: { sex: "female", age: { from: 15, to: 45 } } }),
    1000,
    {
      id: "fertility-rate",
      name: "Fertility rate",
      definition: "Live births in relation to the women of usual childbearing age. It is also called the general fertility rate.",
      splits: GROUP,
      needs: "births, and the population by sex and age",
    },
  ),
  rate(named("live births to mothers in the age group", ...births.of), women, 1000, {
    id: "age-specific-birth-rate",
    name: "Age-specific birth rate",
    heading: "Birth rate",
    definition: "The birth rate of women in one age group.",
    note: "Births under age 15 are related to women aged 10 to 14, and births at 45 or over to women aged 45 to 49.",
    splits: [...GROUP, "age"],
    requires: "age",
    needs: NEEDS.mothers,
  }),
  rate(births, women, 1, {
    id: "total-fertility-rate",
    name: "Total fertility rate",
    formula: "total-fertility",
    words: { before: "Σ 5 ×", numerator: "live births to mothers in the five-year age group", denominator: women.words },
    unit: "children per woman",
    decimals: 3,
    definition:
      "The children that a woman would have in her life at this year's rates, summed from ages 10 to 14 up to 45 to 49. About 2.1 replaces a generation.",
    splits: GROUP,
    needs: NEEDS.mothers,
  }),
  rate(births, women, 1000, {
    id: "standardized-birth-rate",
    name: "Standardized birth rate",
    formula: "adjusted",
    words: { before: "Σ standard weight ×", numerator: "live births to mothers in the age group", denominator: women.words },
    unit: "per 1,000 women aged 15 to 44",
    definition:
      "The birth rate of women aged 15 to 44, had their five-year age groups been in the proportions of the 2000 US standard million.",
    splits: GROUP,
    needs: NEEDS.mothers,
  }),
  rate(named("live births to unmarried mothers", { subject: "births", only: { marital_status: "unmarried" } }), births, 100, {
    id: "percent-unwed",
    name: "Percent of births to unwed mothers",
    heading: "Unwed mothers",
    definition: "The share of all live births, those of unknown marital status included, whose mother was not married.",
    splits: except(BIRTH, "marital_status"),
    needs: "a marital_status column in the births",
  }),
  rate(
    named("live births under 2,500 grams", { subject: "births", only: { birth_weight: { from: 0, to: 2500 } } }),
    births,
    100,
    {
      id: "percent-low-birth-weight",
      name: "Percent low birth weight",
      heading: "Low birth weight",
      definition: "The share of all live births, those of unknown weight included, that weighed under 2,500 grams.",
      note: "Low birth weight is under 2,500 grams.",
      splits: except(BIRTH, "birth_weight"),
      needs: "a birth_weight column in the births",
    },
  ),
  rate(
    named("live births under 1,500 grams", { subject: "births", only: { birth_weight: { from: 0, to: 1500 } } }),
    births,
    100,
    {
      id: "percent-very-low-birth-weight",
      name: "Percent very low birth weight",
      heading: "Very low birth weight",
      definition: "The share of all live births, those of unknown weight included, that weighed under 1,500 grams.",
      note: "Very low birth weight is under 1,500 grams.",
      splits: except(BIRTH, "birth_weight"),
      needs: "a birth_weight column in the births",
    },
  ),
  rate(
    named("live births before 37 completed weeks", { subject: "births", only: { gestation: { from: 0, to: 37 } } }),
    named("live births of known gestation", { subject: "births", only: { gestation: { from: 0, to: Infinity } } }),
    100,
    {
      id: "percent-preterm",
      name: "Percent preterm",
      heading: "Preterm",
      definition: "The share of live births of known gestation that came before 37 completed weeks.",
      note: "Preterm is under 37 completed weeks.",
      splits: except(BIRTH, "gestation"),
      needs: "a gestation column in the births",
    },
  ),
];

const deathsOfAge = named("deaths in the age group", ...deaths.of);
const peopleOfAge = named("population in the age group", ...population.of);
const deathsFromCause = named("deaths from the cause", ...deaths.of);

function lifeTableColumn(formula: Measure["formula"], declared: Omit<Declared, "splits" | "needs">): Measure {
  return rate(deaths, population, 1, {
    formula,
    unit: "",
    decimals: 0,
    splits: [...PERSON, "age"],
    requires: "age",
    needs: NEEDS.lifeTable,
    ...declared,
  });
}

const MORTALITY: readonly Measure[] = [
  rate(deaths, population, 1000, {
    id: "crude-death-rate",
    name: "Crude death rate",
    heading: "Death rate",
    definition: "Deaths in relation to the whole population. An older population has a higher rate, whatever its health.",
    splits: PERSON,
    needs: NEEDS.deaths,
  }),
  rate(deathsOfAge, peopleOfAge, 100_000, {
    id: "age-specific-death-rate",
    name: "Age-specific death rate",
    heading: "Death rate",
    definition: "The death rate of people in one age group.",
    splits: [...PERSON, "age", "cause"],
    needs: NEEDS.age,
  }),
  rate(deathsFromCause, population, 100_000, {
    id: "cause-specific-death-rate",
    name: "Cause-specific death rate",
    heading: "Death rate",
    definition: "The death rate from one underlying cause.",
    splits: [...PERSON, "age", "cause"],
    needs: NEEDS.cause,
  }),
  rate(deathsOfAge, peopleOfAge, 100_000, {
    id: "age-adjusted-death-rate",
    name: "Age-adjusted death rate",
    heading: "Age-adjusted rate",
    formula: "adjusted",
    words: { before: "Σ standard weight ×", numerator: deathsOfAge.words, denominator: peopleOfAge.words },
    unit: "per 100,000 standard population",
    definition:
      "The death rate that a place would have with the ages of a standard population. It lets places and years be compared.",
    splits: [...PERSON, "cause"],
    needs: NEEDS.age,
  }),
  rate(deaths, population, 1, {
    id: "standardized-mortality-ratio",
    name: "Standardized mortality ratio",
    formula: "indirect",
    words: {
      numerator: "deaths of known age",
      denominator: "Σ population in the age group × the jurisdiction's death rate in it",
    },
    unit: "observed over expected deaths",
    decimals: 2,
    definition:
      "An area's deaths against those expected at the whole jurisdiction's age-specific rates in the same year. Above 1, there were more than expected.",
    splits: [...PERSON, "cause"],
    needs: "area and age columns in the deaths and in the population",
  }),
  rate(deaths, population, 100_000, {
    id: "ypll-rate",
    name: "Years of potential life lost before 75",
    heading: "Years of life lost",
    formula: "years-lost",
    words: { numerator: "Σ deaths in the age group × (75 − its midpoint)", denominator: "population under 75" },
    unit: "per 100,000 population under 75",
    definition:
      "Early death, with more weight for the young. The age groups are under 1, 1 to 14, and ten-year groups from 15 to 74.",
    splits: [...PERSON, "cause"],
    needs: "deaths by age (under 1, 1 to 14, then ten-year groups), and the population by age",
  }),
  lifeTableColumn("life-expectancy", {
    id: "life-expectancy",
    name: "Life expectancy",
    words: { numerator: "years lived from this age on by the life table's cohort", denominator: "its survivors to this age" },
    unit: "in years",
    decimals: 1,
    requires: undefined,
    definition:
      "The years that a newborn, or someone at the start of an age group, would live on average at this year's death rates.",
  }),
  lifeTableColumn("probability-of-dying", {
    id: "probability-of-dying",
    name: "Probability of dying",
    words: { numerator: "h × m", denominator: "1 + h × (1 − a) × m" },
    decimals: 5,
    definition:
      "In the life table, the chance of dying within an age group h years wide with death rate m. Those who die live the share a of it: 0.1 for the first group, and 0.5 for the rest.",
  }),
  lifeTableColumn("survivors", {
    id: "survivors",
    name: "Survivors",
    words: { numerator: "survivors to the previous group × (1 − its probability of dying)" },
    unit: "of 100,000 born alive",
    definition: "In the life table, how many of 100,000 newborns reach an age group.",
  }),
  lifeTableColumn("person-years", {
    id: "person-years",
    name: "Person-years lived",
    words: { numerator: "h × (survivors to the next group + a × those who die in this one)" },
    definition:
      "In the life table, the years that the survivors live within an age group. In the oldest group it is the survivors over the death rate.",
  }),
  count(deathsFromCause, {
    id: "cause-rank",
    name: "Rank among causes of death",
    heading: "Rank",
    formula: "rank",
    words: { numerator: "1 + the number of rankable causes with more deaths" },
    definition:
      "A cause's place by number of deaths, among those that NCHS ranks. Tied causes share a rank, and the next rank is skipped.",
    splits: [...PERSON, "age", "cause"],
    requires: "cause",
    needs: "deaths with the ICD-10 cause of every death",
  }),
  rate(deathsFromCause, named("all deaths", { subject: "deaths", ignores: ["cause"] }), 100, {
    id: "percent-of-deaths",
    name: "Percent of deaths",
    definition: "A cause's share of all deaths in the same group.",
    splits: [...PERSON, "age", "cause"],
    requires: "cause",
    needs: NEEDS.cause,
  }),
];

const PERINATAL: readonly Measure[] = [
  rate(infantDeaths, births, 1000, {
    id: "infant-mortality-rate",
    name: "Infant mortality rate",
    definition: "Deaths before the first birthday, in relation to the same year's live births.",
    splits: [...PERSON, "cause"],
    needs: "births, and deaths with under 1 as an age of its own",
  }),
  rate(neonatalDeaths, births, 1000, {
    id: "neonatal-mortality-rate",
    name: "Neonatal mortality rate",
    definition: "Deaths in the first 28 days, in relation to the same year's live births.",
    splits: [...PERSON, "cause"],
    needs: NEEDS.days,
  }),
  rate(postneonatalDeaths, births, 1000, {
    id: "postneonatal-mortality-rate",
    name: "Postneonatal mortality rate",
    definition: "Deaths in the rest of the first year, in relation to the same year's live births.",
    splits: [...PERSON, "cause"],
    needs: NEEDS.days,
  }),
  rate(fetalDeaths, deliveries, 1000, {
    id: "fetal-death-rate",
    name: "Fetal death rate",
    unit: "per 1,000 live births and fetal deaths",
    definition: "Fetal deaths, in relation to all deliveries at 20 weeks or more.",
    splits: BIRTH,
    needs: NEEDS.fetal,
  }),
  rate(named("fetal deaths + deaths under 28 days", ...fetalDeaths.of, ...neonatalDeaths.of), deliveries, 1000, {
    id: "perinatal-mortality-rate",
    name: "Perinatal mortality rate",
    unit: "per 1,000 live births and fetal deaths",
    definition: "Deaths from 20 weeks of gestation to the 28th day of life.",
    note: "Perinatal deaths are fetal deaths and deaths under 28 days.",
    splits: PERSON,
    needs: "births, a fetal-deaths file, and deaths with the age in days or the date of birth",
  }),
  rate(maternalDeaths, births, 100_000, {
    id: "maternal-mortality-rate",
    name: "Maternal mortality rate",
    definition: `Maternal deaths, in relation to live births. ${MATERNAL_DEATH}`,
    splits: [...GROUP, "age"],
    needs: NEEDS.maternal,
  }),
];

const NUPTIALITY: readonly Measure[] = [
  rate(marriages, population, 1000, {
    id: "marriage-rate",
    name: "Marriage rate",
    definition: "Marriages recorded in a place, in relation to its population.",
    splits: [...PERSON, "age"],
    needs: "a marriages file",
  }),
  rate(divorces, population, 1000, {
    id: "divorce-rate",
    name: "Divorce rate",
    definition: "Divorces recorded in a place, in relation to its population.",
    splits: [...PERSON, "age"],
    needs: "a divorces file",
  }),
];

export const ANNUAL_PERCENT_CHANGE: Measure = count(named("100 × (exp(b) − 1)"), {
  id: "annual-percent-change",
  name: "Annual percent change",
  formula: "trend",
  unit: "percent a year",
  decimals: 1,
  definition: "A rate's average yearly change, where b is the slope of its logarithm against the year, by least squares.",
  splits: [],
  needs: "three or more whole years",
});

/** Every measure, in the order of the appendix. */
export const MEASURES: readonly Measure[] = [
  ...COUNTS,
  ...NATALITY,
  ...MORTALITY,
  ...PERINATAL,
  ...NUPTIALITY,
  ANNUAL_PERCENT_CHANGE,
];

const byId = new Map(MEASURES.map((measure) => [measure.id, measure]));

export function findMeasure(id: string): Measure | undefined {
  return byId.get(id);
}
