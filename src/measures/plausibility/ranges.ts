// What human populations have been seen to have. Each bound lies a little beyond the extreme, so that only a fault in the files passes it.
import { type Band, bandLabel } from "../../model/band.js";
import type { Dataset } from "../../model/dataset.js";
import type { Restrictions } from "../../model/filter.js";
import { parseCodes } from "../../model/icd10.js";
import type { Quantity } from "../../model/quantity.js";
import { type Cause, causeList } from "../../model/reference.js";
import { findMeasure } from "../catalog/index.js";
import type { Measure } from "../measure.js";

export type Bounds = readonly [least: number, most: number];

export interface PlausibleRange extends Pick<Measure, "name" | "numerator" | "denominator" | "per" | "unit"> {
  /** For any community, be it a campus or a retirement town. */
  readonly any: Bounds;
  /** For a large population, if it is narrower. */
  readonly large?: Bounds;
  /** The likely fault and its remedy, when the figure is too low and when it is too high. */
  readonly advice: readonly [low: string, high: string];
}

type Declared = Pick<PlausibleRange, "any" | "large" | "advice">;

const band = (from: number, to: number = Infinity): Band => ({ from, to });
const agesOf = (ages: Band): string => (ages.from === 0 ? `under ${ages.to}` : bandLabel(ages));

function ofMeasure(id: string, declared: Declared): PlausibleRange {
  const { name, numerator, denominator, per, unit } = findMeasure(id)!;
  return { name, numerator, denominator, per, unit, ...declared };
}

function share(name: string, subject: Dataset, only: Restrictions, declared: Declared): PlausibleRange {
  return { name, numerator: [{ subject, only }], denominator: [{ subject }], per: 100, unit: "percent", ...declared };
}

const IN_SOURCES = 'under "sources" in report.yaml';
const TOO_MANY =
  'The population may be in thousands, which its header must say, as in "Population (thousands)", or be that of fewer people. ' +
  `Or the file may hold totals beside their parts: mark those with "values", or leave them out with "where", ${IN_SOURCES}.`;

function whole(events: string, fixed?: string): Declared["advice"] {
  const remedy = fixed ? `If so, say which ${IN_SOURCES}, as with ${fixed}.` : "If so, add the rest.";
  return [
    `The file may hold only some of the ${events}. ${remedy} Or the population may be counted twice, or be that of a larger place.`,
    TOO_MANY,
  ];
}

/** A column may be misread, or the file may be about only some of its values. */
function column(name: string, likely: string, subset: string = `some of its values: say which with "fixed"`): Declared["advice"] {
  const text = `${likely} See how ${name} is read with "vitalbook check", and correct it with "columns" or "values" ${IN_SOURCES}.`;
  return [`${text} Or the file may hold only ${subset}.`, `${text} Or the file may hold only ${subset}.`];
}

const SOME_DEATHS = whole(
  "deaths, such as those of infants or from one cause",
  '"fixed: { age: 0 }" or "fixed: { cause: suicide }"',
);
const SOME_BIRTHS = whole("births, such as those to teenagers", '"fixed: { mother_age: 15-19 }"');
const AGES = column("age", "Ages may be shifted, be codes for groups, or be in another unit than years.", "some ages or causes");
const AGES_OR_PEOPLE = AGES.map((text) => `${text} Or the population of that age may be wrong.`) as [string, string];
const MOTHERS = column("mother_age", "Ages may be shifted, be codes for groups, or be someone else's.", "some mothers");
const SEX = column("sex", "Its codes may be misread.", 'one sex: say so with "fixed"');
const WEIGHT = column(
  "birth_weight",
  "Weights may be codes for groups, or be in another unit than they were taken for.",
  "some births",
);
const GESTATION = column("gestation", "Gestations may be codes for groups, or be in another unit than weeks.", "some births");
const PLURALITY = column("plurality", "It may hold codes, or the order of birth.", "some births");
const CAUSES = column("cause", "The column may not be the underlying cause.", "some causes: then add a file with all deaths");
const AGAINST_BIRTHS = (events: string, low: string, high: string): Declared["advice"] => [
  `${low} Or the births may be counted twice, or be those of a larger place than the ${events}.`,
  `${high} Or the births may be only some of them, or those of a smaller place than the ${events}.`,
];
const INFANTS = AGAINST_BIRTHS(
  "deaths",
  `The file may lack infants, or their ages in days or months may be read as years: name "age_unit" with "columns" ${IN_SOURCES}.`,
  `Unknown ages may be written as 0, or years be read as days: correct that with "values" or "columns" ${IN_SOURCES}.`,
);
const FETAL = AGAINST_BIRTHS(
  "fetal deaths",
  "The file may hold only some fetal deaths: if so, add the rest.",
  `The file may hold terminations or losses before 20 weeks: give it a gestation column, or leave them out with "where" ${IN_SOURCES}.`,
);
const MATERNAL = AGAINST_BIRTHS(
  "deaths",
  "",
  'Other deaths may be read as maternal: see how cause is read with "vitalbook check".',
);

function deathRateAt(age: Band, any: Bounds, large?: Bounds): PlausibleRange {
  return {
    name: `Death rate at ages ${agesOf(age)}`,
    numerator: [{ subject: "deaths", only: { age } }],
    denominator: [{ subject: "population", only: { age } }],
    per: 1000,
    unit: "per 1,000",
    any,
    large,
    advice: AGES_OR_PEOPLE,
  };
}

function ageShare(subject: Dataset, age: Band, any: Bounds, large?: Bounds): PlausibleRange {
  const [who, advice] = subject === "births" ? ["births to mothers aged", MOTHERS] : [`${subject} at ages`, AGES];
  return share(`Share of the ${who} ${agesOf(age)}`, subject, { age }, { any, large, advice });
}

function maleShare(subject: Dataset, any: Bounds, large?: Bounds): PlausibleRange {
  const denominator = ["male", "female"].map((sex): Quantity => ({ subject, only: { sex } }));
  return { ...share(`Share of males in the ${subject}`, subject, { sex: "male" }, { any, large, advice: SEX }), denominator };
}

function causeShare(cause: Cause, any: Bounds): PlausibleRange {
  return share(
    `Share of deaths from ${cause.title.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase())}`,
    "deaths",
    { cause },
    { any, advice: CAUSES },
  );
}

const chapter = (title: string, icd10: string): Cause => ({ id: icd10, title: `${title} (${icd10})`, codes: parseCodes(icd10)! });

/** Totals come first: where a dataset's total is implausible, its parts are not judged. */
export const PLAUSIBLE_RANGES: readonly PlausibleRange[] = [
  // From about 1 in the Gulf states, with their young migrant workers, to about 50 in a famine.
  ofMeasure("crude-death-rate", { any: [0.3, 120], large: [0.7, 60], advice: SOME_DEATHS }),
  // From about 3 in a county of retired people to under 60 in the Sahel.
  ofMeasure("crude-birth-rate", { any: [0.2, 80], large: [2, 65], advice: SOME_BIRTHS }),
  // From about 20 in East Asian cities to about 260.
  ofMeasure("fertility-rate", { any: [2, 400], large: [10, 300], advice: SOME_BIRTHS }),
  // Children under 5 are five years' births, whatever the fertility. So this is near 200, and shows a doubling that no rate would.
  {
    name: "Ratio of births to children under 5",
    numerator: [{ subject: "births" }],
    denominator: [{ subject: "population", only: { age: band(0, 5) } }],
    per: 1000,
    unit: "per 1,000",
    any: [60, 500],
    large: [120, 330],
    advice: SOME_BIRTHS,
  },
  // They count where they are recorded. Nevada's rates have passed 100, and a small county that courts visitors goes far higher.
  ofMeasure("marriage-rate", { any: [0, 1500], large: [0.3, 400], advice: whole("marriages") }),
  ofMeasure("divorce-rate", { any: [0, 800], large: [0, 200], advice: whole("divorces") }),
  // From about 2 to about 50.
  ofMeasure("fetal-death-rate", { any: [0.3, 100], advice: FETAL }),

  ageShare("population", band(0, 5), [0, 28], [1, 25]),
  ageShare("population", band(0, 15), [0, 65], [3, 58]),
  ageShare("population", band(85), [0, 35], [0, 15]),
  // Three in four are men in Qatar, and more in a town with a prison.
  maleShare("population", [15, 99], [40, 85]),

  ageShare("deaths", band(0, 1), [0, 60]),
  ageShare("deaths", band(0, 15), [0, 80]),
  ageShare("deaths", band(0, 20), [0, 85]),
  ageShare("deaths", band(65), [3, 100], [5, 98]),
  ageShare("deaths", band(85), [0, 90], [0, 75]),
  // From under 2 in Japan and the Nordic countries to over 300 in nineteenth-century cities.
  ofMeasure("infant-mortality-rate", { any: [0.5, 450], advice: INFANTS }),
  ofMeasure("neonatal-mortality-rate", { any: [0.3, 200], advice: INFANTS }),
  ofMeasure("postneonatal-mortality-rate", { any: [0.1, 300], advice: INFANTS }),
  deathRateAt(band(0, 5), [0.1, 200], [0.2, 200]),
  deathRateAt(band(5, 15), [0.01, 30]),
  deathRateAt(band(15, 45), [0.05, 50], [0.12, 40]),
  deathRateAt(band(45, 65), [0.4, 100], [0.8, 80]),
  deathRateAt(band(65), [4, 300], [10, 250]),
  // Nowhere do people of 85 live ten more years on average. Small places' estimates of the very old are often far too high.
  deathRateAt(band(80), [15, 600], [40, 450]),
  deathRateAt(band(85), [20, 800], [65, 550]),
  maleShare("deaths", [20, 95], [35, 85]),
  // The highest of any country is about 2,500, and of any district about 6,500.
  ofMeasure("maternal-mortality-rate", { any: [0, 7000], large: [0, 3500], advice: MATERNAL }),
  // Up to two deaths in three in eastern Europe.
  causeShare(chapter("circulatory diseases", "I00-I99"), [2, 85]),
  causeShare(chapter("cancers", "C00-C97"), [1, 60]),
  causeShare(chapter("injuries", "V01-Y89"), [0.3, 70]),
  // AIDS at its worst in southern Africa caused about two deaths in three.
  ...causeList("113").flatMap((cause) => (cause.rankable ? [causeShare(cause, [0, 70])] : [])),

  // About 105 boys to 100 girls, and up to 140 where sex is selected.
  maleShare("births", [46, 60]),
  ageShare("births", band(0, 15), [0, 8]),
  ageShare("births", band(0, 20), [0, 45]),
  ageShare("births", band(20, 35), [15, 98], [25, 95]),
  ageShare("births", band(45), [0, 8]),
  // From about 3 in Iceland to about 35 in parts of South Asia.
  ofMeasure("percent-low-birth-weight", { any: [1.5, 50], advice: WEIGHT }),
  ofMeasure("percent-very-low-birth-weight", { any: [0.1, 12], advice: WEIGHT }),
  // From about 4 to about 20.
  ofMeasure("percent-preterm", { any: [2, 40], advice: GESTATION }),
  // From about 1 in East Asia to 9 in parts of Nigeria.
  share("Share of births in multiple deliveries", "births", { plurality: band(2) }, { any: [0.4, 15], advice: PLURALITY }),
];
