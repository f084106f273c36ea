import type { Measure } from "../measure.js";
import { count, deaths, type Declared, named, NEEDS, population, rate } from "./declare.js";

const deathsOfAge = named("deaths in the age group", ...deaths.of);
const peopleOfAge = named("population in the age group", ...population.of);
const deathsFromCause = named("deaths from the cause", ...deaths.of);

function lifeTableColumn(formula: Measure["formula"], declared: Omit<Declared, "needs">): Measure {
  return rate(deaths, population, 1, {
    formula,
    unit: "",
    decimals: 0,
    notBy: ["cause"],
    requires: "age",
    needs: NEEDS.lifeTable,
    ...declared,
  });
}

export const MORTALITY: readonly Measure[] = [
  rate(deaths, population, 1000, {
    id: "crude-death-rate",
    name: "Crude death rate",
    heading: "Death rate",
    definition: "Deaths in relation to the whole population. An older population has a higher rate, whatever its health.",
    notBy: ["age", "cause"],
    needs: NEEDS.deaths,
  }),
  rate(deathsOfAge, peopleOfAge, 100_000, {
    id: "age-specific-death-rate",
    name: "Age-specific death rate",
    heading: "Death rate",
    definition: "The death rate of people in one age group.",
    needs: NEEDS.age,
  }),
  rate(deathsFromCause, population, 100_000, {
    id: "cause-specific-death-rate",
    name: "Cause-specific death rate",
    heading: "Death rate",
    definition: "The death rate from one underlying cause.",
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
    notBy: ["age"],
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
    notBy: ["age"],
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
      "In the life table, the chance of dying within an age group h years wide with death rate m. " +
      "Those who die live the share a of it: 0.1 for the first group, and 0.5 for the rest.",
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
    requires: "cause",
    needs: "deaths with the ICD-10 cause of every death",
  }),
  rate(deathsFromCause, named("all deaths", { subject: "deaths", ignores: ["cause"] }), 100, {
    id: "percent-of-deaths",
    name: "Percent of deaths",
    definition: "A cause's share of all deaths in the same group.",
    requires: "cause",
    distributes: true,
    needs: NEEDS.cause,
  }),
];
