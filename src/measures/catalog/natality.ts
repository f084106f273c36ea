import type { Measure } from "../measure.js";
import { births, named, NEEDS, population, rate, women } from "./declare.js";

const allBirths = named("live births to mothers of all ages", ...births.of);
const childbearingWomen = named("women aged 15 to 44", {
  subject: "population",
  only: { sex: "female", age: { from: 15, to: 45 } },
});
const lowWeight = named("live births under 2,500 grams", { subject: "births", only: { birth_weight: { from: 0, to: 2500 } } });
const veryLowWeight = named("live births under 1,500 grams", {
  subject: "births",
  only: { birth_weight: { from: 0, to: 1500 } },
});
const preterm = named("live births before 37 completed weeks", { subject: "births", only: { gestation: { from: 0, to: 37 } } });
const knownGestation = named("live births of known gestation", {
  subject: "births",
  only: { gestation: { from: 0, to: Infinity } },
});

export const NATALITY: readonly Measure[] = [
  rate(births, population, 1000, {
    id: "crude-birth-rate",
    name: "Crude birth rate",
    heading: "Birth rate",
    definition: "Live births in relation to the whole population.",
    notBy: ["sex", "age"],
    needs: NEEDS.births,
  }),
  rate(allBirths, childbearingWomen, 1000, {
    id: "fertility-rate",
    name: "Fertility rate",
    definition: "Live births in relation to the women of usual childbearing age. It is also called the general fertility rate.",
    needs: "births, and the population by sex and age",
  }),
  rate(named("live births to mothers in the age group", ...births.of), women, 1000, {
    id: "age-specific-birth-rate",
    name: "Age-specific birth rate",
    heading: "Birth rate",
    definition: "The birth rate of women in one age group.",
    note: "Births under age 15 are related to women aged 10 to 14, and births at 45 or over to women aged 45 to 49.",
    requires: "age",
    ofWomen: true,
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
    notBy: ["age"],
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
    notBy: ["age"],
    needs: NEEDS.mothers,
  }),
  rate(named("live births to unmarried mothers", { subject: "births", only: { marital_status: "unmarried" } }), births, 100, {
    id: "percent-unwed",
    name: "Percent of births to unwed mothers",
    heading: "Unwed mothers",
    definition: "The share of all live births, those of unknown marital status included, whose mother was not married.",
    needs: "a marital_status column in the births",
  }),
  rate(lowWeight, births, 100, {
    id: "percent-low-birth-weight",
    name: "Percent low birth weight",
    heading: "Low birth weight",
    definition: "The share of all live births, those of unknown weight included, that weighed under 2,500 grams.",
    note: "Low birth weight is under 2,500 grams.",
    needs: "a birth_weight column in the births",
  }),
  rate(veryLowWeight, births, 100, {
    id: "percent-very-low-birth-weight",
    name: "Percent very low birth weight",
    heading: "Very low birth weight",
    definition: "The share of all live births, those of unknown weight included, that weighed under 1,500 grams.",
    note: "Very low birth weight is under 1,500 grams.",
    needs: "a birth_weight column in the births",
  }),
  rate(preterm, knownGestation, 100, {
    id: "percent-preterm",
    name: "Percent preterm",
    heading: "Preterm",
    definition: "The share of live births of known gestation that came before 37 completed weeks.",
    note: "Preterm is under 37 completed weeks.",
    needs: "a gestation column in the births",
  }),
];

export const NORMAL_BIRTH: Measure = {
  id: "percent-normal-birth",
  name: "Percent normal births",
  heading: "Normal births",
  definition:
    "Deliveries in which labor started spontaneously and the delivery was spontaneous too. A model estimates the years that did not record this.",
  formula: "model",
  numerator: [],
  denominator: [],
  words: { numerator: "Deliveries spontaneous in both onset and delivery", denominator: "All deliveries" },
  per: 100,
  unit: "percent",
  decimals: 1,
  needs: "a deliveries file",
};
