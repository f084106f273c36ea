import { type Band, bandsFrom } from "./band.js";
import { type Dataset, DATASETS, type DeclaredDataset } from "./dataset.js";
import type { Dimension } from "./dimension.js";

const DELIVERIES: readonly Dataset[] = ["births", "fetal-deaths"];
export const OLDEST = 125;

const band = (from: number, to: number): Band => ({ from, to });

/** A death certificate has a box for most of these, beside the years. */
export const AGE_PARTS = ["age_months", "age_weeks", "age_days", "age_hours", "age_minutes"];

const WEIGHT_UNIT = "g|gm|grams|kg|oz|ounces|(lbs?|pounds)((and)?(oz|ounces))?";
const CHILD = "((child|infant|baby|fetus)s?)?";
const GROUP = "(group|band|range|category|cat|class)";
const BIRTH_WEIGHT = `${CHILD}(birthweight|bwt?)(${WEIGHT_UNIT}|\\d+(gramincrements)?|${GROUP})?`;
const RACE = [`race${GROUP}?`, "(single(multi)?|bridged)race\\d*", "race(and)?(ethnicity|hispanicorigin)"];
const ETHNICITY = ["ethnicity", "((expanded)?hispanic(origin|ethnicity|(or)?latino)?|ethnic(group|origin))"];
const AGE = "age(years?|yrs)?";
const AGE_GROUP = `((ten|five|single|10|5)year)?ages?${GROUP}?(years)?`;
const AGE_CODE = `((ten|five|single)year)?ages?${GROUP}?code`;

/** Each header with the word "mother" before or after it, which is better than the header alone. */
function mothers(...headers: string[]): string[] {
  return headers.flatMap((header) => [`mother${header}|${header}mother`, header]);
}

const SEXES = ["female", "male"].map((category) => ({ category, share: 0.4 }));

const MOTHERS_AGE: Partial<Dimension> = {
  title: "mother's age",
  column: "mother_age",
  headers: [
    ...mothers(AGE),
    "agemother(\\d+|year)|mage|motheragedelivery",
    ...mothers(AGE_GROUP),
    `${AGE_CODE}|agemother\\d*code`,
  ],
  possible: [8, 70],
  unknownCodes: [0, 99, 999],
  usualSpan: band(15, 45),
  minority: { band: band(0, 20), least: 20 },
};

/** The age in a dataset that report.yaml declares. */
export function ageIn({ ofWomen }: DeclaredDataset): Partial<Dimension> {
  if (!ofWomen) return { usualSpan: undefined, usualShares: [] };
  const headers = [`(patient|woman)s?${AGE}|${AGE}(patient|woman)`, ...MOTHERS_AGE.headers!];
  return { ...MOTHERS_AGE, title: "age", headers, usualShares: [] };
}

/** No header is taken on trust, as there may be one for each spouse. Any span of ages may be all that a register has. */
const SPOUSES_AGE: Partial<Dimension> = {
  headers: [],
  possible: [10, OLDEST],
  unknownCodes: [0, 99, 999],
  usualSpan: undefined,
  usualShares: [],
};

/** In the order of their columns in results.csv. A new one goes last. */
export const BUILT_IN_DIMENSIONS: readonly Dimension[] = [
  {
    id: "area",
    kind: "places",
    datasets: DATASETS,
    title: "area",
    hint: "a county or other area, by name or code (default: the whole jurisdiction)",
  },
  {
    id: "sex",
    kind: "categories",
    datasets: DATASETS,
    title: "sex",
    totalLabel: "Both sexes",
    categories: ["male", "female"],
    headers: ["sex", `${CHILD}(sex|gender)|(sex|gender)${CHILD}`, "(sex|gender)code"],
    parser: "sex",
    usualShares: [],
    in: { births: { usualShares: SEXES }, deaths: { usualShares: SEXES } },
  },
  {
    id: "race",
    kind: "categories",
    datasets: DATASETS,
    title: "race",
    totalLabel: "All races",
    ofMother: true,
    headers: RACE,
    parser: "race",
    size: 4,
    in: { births: { headers: mothers(...RACE) }, "fetal-deaths": { headers: mothers(...RACE) } },
  },
  {
    id: "ethnicity",
    kind: "categories",
    datasets: DATASETS,
    title: "ethnicity",
    ofMother: true,
    headers: ETHNICITY,
    parser: "ethnicity",
    in: { births: { headers: mothers(...ETHNICITY) }, "fetal-deaths": { headers: mothers(...ETHNICITY) } },
  },
  {
    // Its bands depend on the measure: see measures/age-groups.ts.
    id: "age",
    kind: "bands",
    datasets: DATASETS,
    title: "age",
    totalLabel: "All ages",
    ofMother: true,
    hint: "a group, such as 15-24 or 85+; for births, the mother's",
    headers: [AGE, AGE_GROUP, "agemother\\d*", AGE_CODE],
    parser: "age",
    example: "15-19",
    possible: [0, OLDEST],
    unknownCodes: [999, 9999],
    size: 20,
    usualSpan: band(0, 85),
    in: {
      deaths: {
        headers: ["agedeath(years)?|deathage", AGE, AGE_GROUP, "infantagegroup|ageinfant(death)?", AGE_CODE],
        otherColumns: ["age_unit", ...AGE_PARTS, "birth_date", "birth_year", "birth_month", "birth_day"],
        minority: { band: band(0, 20), least: 5 },
        usualShares: [
          { band: band(0, 1), share: 0.002 },
          { band: band(1, 45), share: 0.03 },
          { band: band(45, 65), share: 0.1 },
          { band: band(65, 85), share: 0.3 },
          { band: band(85, Infinity), share: 0.1 },
        ],
      },
      births: {
        ...MOTHERS_AGE,
        usualShares: [
          { band: band(0, 20), share: 0.01 },
          { band: band(20, 25), share: 0.08 },
          { band: band(25, 30), share: 0.2 },
          { band: band(30, 35), share: 0.15 },
          { band: band(35, Infinity), share: 0.05 },
        ],
      },
      "fetal-deaths": MOTHERS_AGE,
      marriages: SPOUSES_AGE,
      divorces: SPOUSES_AGE,
    },
  },
  {
    id: "cause",
    kind: "codes",
    datasets: ["deaths"],
    title: "cause",
    unit: "ICD-10 codes",
    totalLabel: "All causes",
    hint: "an id such as GR113-054, or words from its title",
    headers: [
      "cause",
      "(cause(death)?|icd(10)?(cause)?|ucod|cod)codes?|icd(10)?|ucod|cod|causeicd(10)?(code)?|causedeathicd(10)?(code)?",
      "(ucd)?(icd(10)?)?((113|130)(cause(list|name)|group)(infants)?|(sub)?chapter|15leadingcausesdeath(infants)?)(code)?",
      "(acme|manual|final)(cause(death)?|u?cod|uc)(code)?|acme|ucd",
      "(leading)?causes?(death)?(name|group)?",
    ],
    parser: "icd10",
    example: "I21.9",
    size: 300,
    usualShares: [
      { name: "circulatory diseases", icd10: "I00-I99", share: 0.2 },
      { name: "cancers", icd10: "C00-C97", share: 0.15 },
      { name: "respiratory diseases", icd10: "J00-J99", share: 0.05 },
      { name: "injuries", icd10: "V01-Y89", share: 0.03 },
    ],
  },
  { id: "region", kind: "places", datasets: DATASETS, title: "region", hint: "one of the regions in report.yaml" },
  {
    id: "marital_status",
    kind: "categories",
    datasets: DELIVERIES,
    title: "marital status",
    ofMother: true,
    categories: ["married", "unmarried"],
    headers: mothers("marital(status)?", "(is)?(married|unmarried|unwed)"),
    parser: "marriage",
    usualShares: [],
    in: {
      births: {
        usualShares: [
          { category: "married", share: 0.2 },
          { category: "unmarried", share: 0.1 },
        ],
      },
    },
  },
  {
    id: "birth_weight",
    kind: "bands",
    datasets: DELIVERIES,
    title: "birth weight",
    unit: "grams",
    totalLabel: "All weights",
    hint: "grams, such as 1500-2499",
    bands: bandsFrom([0, 500, 1000, 1500, 2000, 2500, 3000, 3500, 4000, 4500]),
    headers: [BIRTH_WEIGHT, `${CHILD}weight(g|grams|kg)?`],
    otherColumns: ["ounces", "birth_weight_unit"],
    parser: "weight",
    possible: [100, 9000],
    unknownCodes: [0, 9998, 9999, 99999],
    usualSpan: band(1000, 4000),
    usualShares: [],
    in: {
      births: { minority: { band: band(0, 2500), least: 20 }, usualShares: [{ band: band(0, 2500), share: 0.04 }] },
      "fetal-deaths": { possible: [10, 9000] },
      deaths: { ofInfants: true, headers: [BIRTH_WEIGHT] },
    },
  },
  {
    id: "gestation",
    kind: "bands",
    datasets: DELIVERIES,
    title: "gestation",
    unit: "weeks",
    hint: "weeks, such as 32-36",
    bands: bandsFrom([0, 28, 32, 34, 37, 39, 41, 42]),
    headers: [
      "(oe|obstetric(estimate)?)gest(ation|ational)?(age)?(weeks|weekly)?",
      "gestation",
      "(oe|obstetric(estimate)?)gest(ation|ational)?(age)?(recode\\d*|\\d+)",
      `(lmp|estimated|clinical)?(gest(ation|ational)?(age)?((weeks|wks)((and)?days)?|weekly|birth|recode\\d*|\\d+|${GROUP})?|weeksgestation)`,
    ],
    otherColumns: ["gestation_unit"],
    parser: "weeks",
    possible: [12, 52],
    unknownCodes: [0, 98, 99, 999],
    usualSpan: band(28, 41),
    usualShares: [],
    in: {
      births: { minority: { band: band(0, 37), least: 20 }, usualShares: [{ band: band(0, 37), share: 0.05 }] },
      "fetal-deaths": { possible: [1, 52] },
      deaths: { ofInfants: true },
    },
  },
  {
    id: "plurality",
    kind: "bands",
    datasets: DELIVERIES,
    title: "plurality",
    hint: "such as 2",
    bands: bandsFrom([1, 2, 3]),
    bandNames: { "1": "Single", "2": "Twin", "3+": "Triplet or more" },
    headers: ["plurality(ormultiplebirth)?"],
    parser: "plurality",
    possible: [1, 8],
    unknownCodes: [0, 9, 99],
    usualSpan: band(1, 3),
    usualShares: [],
    in: {
      births: { minority: { band: band(2, Infinity), least: 20 }, usualShares: [{ band: band(2, Infinity), share: 0.015 }] },
      deaths: { ofInfants: true },
    },
  },
];
