import type { ChapterId, TableDeclaration } from "../../config/table.js";

export interface BuiltInTable extends TableDeclaration {
  /** A measure without which the table has no point. */
  readonly essential?: string;
}

interface ChapterDeclaration {
  readonly letter: string;
  readonly title: string;
  readonly tables: readonly BuiltInTable[];
}

type More = Omit<BuiltInTable, "id" | "title" | "measures" | "rows">;

function table(id: string, title: string, rows: TableDeclaration["rows"], measures: string[], more: More = {}): BuiltInTable {
  return { id, title, rows, measures, ...more };
}

const RACE_AND_ETHNICITY = ["race", "ethnicity"];
const PEOPLE = ["sex", ...RACE_AND_ETHNICITY];

const POPULATION = [
  table("population-by-year", "Midyear population", ["year"], ["population"], { columns: "sex" }),
  table(
    "natural-increase-by-year",
    "Resident births, deaths and natural increase",
    ["year"],
    ["births", "deaths", "natural-increase"],
    { essential: "natural-increase" },
  ),
  table("population-by-age-sex", "Midyear population", ["age"], ["population"], { columns: "sex" }),
  ...RACE_AND_ETHNICITY.map((group) =>
    table(`population-by-${group}`, "Midyear population", [group], ["population"], { columns: "sex" }),
  ),
  table("population-by-area", "Midyear population", ["area"], ["population"], { columns: "sex" }),
  table("population-by-region", "Midyear population", ["region"], ["population"], { columns: "sex" }),
  table("population-by-single-year", "Midyear population by single year of age", ["age"], ["population"], {
    columns: "sex",
    categories: { age: ["single-years"] },
  }),
  table("population-by-area-age", "Midyear population", ["area"], ["population"], {
    columns: "age",
    categories: { age: ["standard"] },
    totals: false,
  }),
];

const BIRTH_RATES = ["births", "births-recorded", "crude-birth-rate", "natural-increase"];
const FERTILITY = ["fertility-rate", "total-fertility-rate", "standardized-birth-rate"];
const AT_BIRTH = ["percent-low-birth-weight", "percent-very-low-birth-weight", "percent-preterm", "percent-unwed"];

const BIRTHS = [
  table("births-by-year", "Live births, birth rates and fertility", ["year"], [...BIRTH_RATES, ...FERTILITY]),
  table("births-by-area", "Live births and birth rates", ["area"], BIRTH_RATES, { intervals: true }),
  table("fertility-by-area", "Fertility", ["area"], FERTILITY, { intervals: true }),
  table(
    "births-by-region",
    "Live births, birth rates and fertility",
    ["region"],
    ["births", "crude-birth-rate", "fertility-rate", "percent-low-birth-weight"],
    { intervals: true },
  ),
  table("births-by-mother-age", "Resident live births and birth rates", ["age"], ["births", "age-specific-birth-rate"], {
    intervals: true,
  }),
  table("birth-rates-by-year-age", "Birth rates", ["year"], ["age-specific-birth-rate"], { columns: "age" }),
  table("birth-rates-by-area-age", "Birth rates", ["area"], ["age-specific-birth-rate"], { columns: "age" }),
  table(
    "teen-births-by-year",
    "Resident live births to teenagers, and birth rates",
    ["year"],
    ["births", "age-specific-birth-rate"],
    { columns: "age", categories: { age: ["15 to 17", "18 to 19"] }, totals: false },
  ),
  ...RACE_AND_ETHNICITY.flatMap((group) => [
    table(
      `births-by-${group}`,
      "Resident live births and birth rates",
      [group],
      ["births", "crude-birth-rate", "fertility-rate", "total-fertility-rate"],
      { intervals: true },
    ),
    table(
      `births-by-${group}-year`,
      "Resident live births, birth rates and characteristics",
      [group, "year"],
      ["births", "crude-birth-rate", "fertility-rate", "total-fertility-rate", ...AT_BIRTH],
      { totals: false },
    ),
    table(
      `births-by-area-${group}`,
      "Resident live births and birth rates",
      ["area"],
      ["births", "crude-birth-rate", "fertility-rate"],
      { columns: group, totals: false },
    ),
  ]),
  table("birth-characteristics-by-year", "Characteristics of resident live births", ["year"], AT_BIRTH, { intervals: true }),
  table("birth-characteristics-by-area", "Characteristics of resident live births", ["area"], AT_BIRTH, { intervals: true }),
  table("births-by-sex", "Resident live births and their characteristics", ["sex"], ["births", ...AT_BIRTH]),
  table("births-by-weight", "Resident live births", ["birth_weight"], ["births"]),
  table(
    "births-by-marital-status",
    "Resident live births",
    ["marital_status"],
    ["births", "percent-low-birth-weight", "percent-preterm"],
  ),
];

const DEATH_RATES = ["deaths", "crude-death-rate", "age-adjusted-death-rate"];
const RESIDENT_AND_RECORDED = ["deaths", "deaths-recorded", "crude-death-rate", "age-adjusted-death-rate"];
const CAUSE_RATES = ["deaths", "cause-specific-death-rate", "age-adjusted-death-rate"];
const RANKED = ["cause-rank", "deaths", "percent-of-deaths", "cause-specific-death-rate"];
const ADJUSTED_LIMITS: More = { intervals: ["age-adjusted-death-rate"] };
const causes = (set: string): More => ({ categories: { cause: [set] } });

const DEATHS = [
  table("deaths-by-year", "Deaths and death rates", ["year"], [...RESIDENT_AND_RECORDED, "ypll-rate"], ADJUSTED_LIMITS),
  table("deaths-by-area", "Deaths and death rates", ["area"], RESIDENT_AND_RECORDED, { intervals: true }),
  table("deaths-pooled-by-area", "Resident deaths and average annual death rates", ["area"], DEATH_RATES, {
    period: "pooled",
    intervals: true,
  }),
  table("mortality-by-area", "Relative and premature mortality", ["area"], ["standardized-mortality-ratio", "ypll-rate"], {
    intervals: true,
  }),
  table("deaths-by-region", "Resident deaths, death rates and life expectancy", ["region"], [...DEATH_RATES, "life-expectancy"], {
    intervals: true,
  }),
  table("deaths-by-age-sex", "Resident deaths and death rates", ["age"], ["deaths", "age-specific-death-rate"], {
    columns: "sex",
  }),
  table("death-rates-by-year-age", "Death rates", ["year"], ["age-specific-death-rate"], { columns: "age", totals: false }),
  table("death-rates-by-area-age", "Death rates", ["area"], ["age-specific-death-rate"], { columns: "age", totals: false }),
  ...PEOPLE.flatMap((group) => [
    table(`deaths-by-year-${group}`, "Resident deaths and death rates", ["year"], DEATH_RATES, { columns: group, totals: false }),
    table(`deaths-by-area-${group}`, "Resident deaths and death rates", ["area"], DEATH_RATES, { columns: group, totals: false }),
  ]),
  table("leading-causes", "Leading causes of death", ["cause"], [...RANKED, "age-adjusted-death-rate"], {
    ...causes("leading"),
    ...ADJUSTED_LIMITS,
  }),
  table("leading-causes-by-sex", "Leading causes of death", ["sex", "cause"], [...RANKED, "age-adjusted-death-rate"], {
    ...causes("leading"),
    totals: false,
  }),
  table("leading-causes-by-age", "Leading causes of death", ["age", "cause"], RANKED, { ...causes("leading"), totals: false }),
  table("leading-causes-by-race", "Leading causes of death", ["race", "cause"], RANKED, { ...causes("leading"), totals: false }),
  table(
    "deaths-by-cause",
    "Resident deaths and death rates for selected causes",
    ["cause"],
    ["deaths", "percent-of-deaths", ...CAUSE_RATES.slice(1)],
    {
      ...causes("113"),
      ...ADJUSTED_LIMITS,
    },
  ),
  table("cause-ranks-by-year", "Rank of the leading causes of death", ["cause"], ["cause-rank"], {
    ...causes("main"),
    columns: "year",
    totals: false,
  }),
  table("cause-deaths-by-year", "Resident deaths from {main} causes", ["cause"], ["deaths"], {
    ...causes("main"),
    columns: "year",
  }),
  table("cause-rates-by-year", "Death rates for {main} causes", ["cause"], ["cause-specific-death-rate"], {
    ...causes("main"),
    columns: "year",
  }),
  table("cause-adjusted-rates-by-year", "Age-adjusted death rates for {main} causes", ["cause"], ["age-adjusted-death-rate"], {
    ...causes("main"),
    columns: "year",
  }),
  table(
    "causes-by-area",
    "Resident deaths and death rates for {main} causes",
    ["area"],
    ["deaths", "cause-specific-death-rate"],
    { ...causes("main-5"), columns: "cause", totals: false },
  ),
  table("cause-adjusted-rates-by-area", "Age-adjusted death rates for {main} causes", ["area"], ["age-adjusted-death-rate"], {
    ...causes("main-5"),
    columns: "cause",
    totals: false,
    intervals: true,
  }),
  table("special-causes", "Deaths from drugs, firearms and alcohol", ["cause"], CAUSE_RATES, {
    ...causes("special"),
    ...ADJUSTED_LIMITS,
    totals: false,
  }),
  table("special-causes-by-year", "Deaths from overdose, firearms and alcohol", ["year"], CAUSE_RATES, {
    columns: "cause",
    categories: { cause: ["drug-overdose", "firearm", "alcohol-induced"] },
    totals: false,
  }),
  table("own-causes", "Deaths from other groups of causes", ["cause", "year"], CAUSE_RATES, {
    ...causes("own"),
    ...ADJUSTED_LIMITS,
    totals: false,
  }),
  table("life-expectancy-by-year", "Life expectancy at birth", ["year"], ["life-expectancy"], {
    columns: "sex",
    intervals: true,
  }),
  table("life-expectancy-by-area", "Life expectancy at birth", ["area"], ["life-expectancy"], {
    columns: "sex",
    intervals: true,
  }),
  table("life-table", "Abridged life table", ["age"], ["probability-of-dying", "survivors", "person-years", "life-expectancy"], {
    categories: { age: ["life-table"] },
    totals: false,
    intervals: true,
  }),
];

const INFANT = [
  "infant-deaths",
  "infant-mortality-rate",
  "neonatal-deaths",
  "neonatal-mortality-rate",
  "postneonatal-deaths",
  "postneonatal-mortality-rate",
];
const FETAL = ["fetal-deaths", "fetal-death-rate", "perinatal-mortality-rate", "maternal-deaths", "maternal-mortality-rate"];
const INFANT_TITLE = "Resident infant deaths and mortality rates";
const FETAL_TITLE = "Resident {fetal} deaths and mortality rates";

const FETAL_INFANT_MATERNAL = [
  table("infant-deaths-by-year", INFANT_TITLE, ["year"], INFANT, { intervals: ["infant-mortality-rate"] }),
  table("infant-deaths-by-area", INFANT_TITLE, ["area"], INFANT, { intervals: true }),
  table("infant-deaths-pooled-by-area", INFANT_TITLE, ["area"], INFANT, { intervals: true, period: "pooled" }),
  table("infant-deaths-pooled-by-region", INFANT_TITLE, ["region"], INFANT, { intervals: true, period: "pooled" }),
  ...PEOPLE.map((group) => table(`infant-deaths-by-${group}`, INFANT_TITLE, [group], INFANT, { intervals: true })),
  table("infant-deaths-by-year-race", INFANT_TITLE, ["year"], INFANT.slice(0, 2), { columns: "race", totals: false }),
  table(
    "leading-infant-causes",
    "Leading causes of infant death",
    ["cause"],
    ["cause-rank", "infant-deaths", "percent-of-deaths", "infant-mortality-rate"],
    { ...causes("leading"), where: { age: "0" } },
  ),
  table("fetal-deaths-by-year", FETAL_TITLE, ["year"], FETAL, { intervals: true }),
  table("fetal-deaths-by-area", FETAL_TITLE, ["area"], FETAL, { intervals: true }),
  table("fetal-deaths-pooled-by-area", FETAL_TITLE, ["area"], FETAL, { intervals: true, period: "pooled" }),
  ...PEOPLE.map((group) => table(`fetal-deaths-by-${group}`, FETAL_TITLE, [group], FETAL, { intervals: true })),
];

const MARRIAGE = ["marriages", "marriage-rate", "divorces", "divorce-rate"];

const MARRIAGES = (["year", "area", "region"] as const).map((axis) =>
  table(`marriages-by-${axis}`, "{Marriages} and their rates", [axis], MARRIAGE, { intervals: true }),
);

/** The default report. A title's {words} depend on what the data holds: see `tables/heading.ts`. */
export const CHAPTERS: Readonly<Record<ChapterId, ChapterDeclaration>> = {
  population: { letter: "P", title: "Population", tables: POPULATION },
  births: { letter: "B", title: "Births", tables: BIRTHS },
  deaths: { letter: "D", title: "Deaths", tables: DEATHS },
  infant: { letter: "F", title: "Fetal, infant and maternal deaths", tables: FETAL_INFANT_MATERNAL },
  marriages: { letter: "M", title: "Marriages and divorces", tables: MARRIAGES },
};
