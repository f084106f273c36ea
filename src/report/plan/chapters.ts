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

/** Every population table has the same measure and title. */
const population = (id: string, rows: string, more: More = { columns: "sex" }): BuiltInTable =>
  table(id, "Midyear population", [rows], ["population"], more);

const INCREASE = ["births", "deaths", "natural-increase"];

const POPULATION = [
  population("population-by-year", "year"),
  table("natural-increase-by-year", "Resident births, deaths and natural increase", ["year"], INCREASE, {
    essential: "natural-increase",
  }),
  population("population-by-age-sex", "age"),
  ...[...RACE_AND_ETHNICITY, "area", "region"].map((axis) => population(`population-by-${axis}`, axis)),
  table("population-by-single-year", "Midyear population by single year of age", ["age"], ["population"], {
    columns: "sex",
    categories: { age: ["single-years"] },
  }),
  population("population-by-area-age", "area", { columns: "age", categories: { age: ["standard"] }, totals: false }),
];

const BIRTH_RATES = ["births", "births-recorded", "crude-birth-rate", "natural-increase"];
const GENERAL_RATES = ["births", "crude-birth-rate", "fertility-rate"];
const WITH_TFR = [...GENERAL_RATES, "total-fertility-rate"];
const BY_AGE = ["births", "age-specific-birth-rate"];
const FERTILITY = ["fertility-rate", "total-fertility-rate", "standardized-birth-rate"];
const AT_BIRTH = ["percent-low-birth-weight", "percent-very-low-birth-weight", "percent-preterm", "percent-unwed"];
const AT_RISK = ["births", "percent-low-birth-weight", "percent-preterm"];
const BIRTHS_TITLE = "Resident live births and birth rates";
const FERTILITY_TITLE = "Live births, birth rates and fertility";
const TEENAGERS: More = { columns: "age", categories: { age: ["15 to 17", "18 to 19"] }, totals: false };

const BIRTHS = [
  table("births-by-year", FERTILITY_TITLE, ["year"], [...BIRTH_RATES, ...FERTILITY]),
  table("births-by-area", "Live births and birth rates", ["area"], BIRTH_RATES, { intervals: true }),
  table("fertility-by-area", "Fertility", ["area"], FERTILITY, { intervals: true }),
  table("births-by-region", FERTILITY_TITLE, ["region"], [...GENERAL_RATES, "percent-low-birth-weight"], { intervals: true }),
  table("births-by-mother-age", BIRTHS_TITLE, ["age"], BY_AGE, { intervals: true }),
  table("birth-rates-by-year-age", "Birth rates", ["year"], ["age-specific-birth-rate"], { columns: "age" }),
  table("birth-rates-by-area-age", "Birth rates", ["area"], ["age-specific-birth-rate"], { columns: "age" }),
  table("teen-births-by-year", "Resident live births to teenagers, and birth rates", ["year"], BY_AGE, TEENAGERS),
  ...RACE_AND_ETHNICITY.flatMap((group) => {
    const title = "Resident live births, birth rates and characteristics";
    return [
      table(`births-by-${group}`, BIRTHS_TITLE, [group], WITH_TFR, { intervals: true }),
      table(`births-by-${group}-year`, title, [group, "year"], [...WITH_TFR, ...AT_BIRTH], { totals: false }),
      table(`births-by-area-${group}`, BIRTHS_TITLE, ["area"], GENERAL_RATES, { columns: group, totals: false }),
    ];
  }),
  table("birth-characteristics-by-year", "Characteristics of resident live births", ["year"], AT_BIRTH, { intervals: true }),
  table("birth-characteristics-by-area", "Characteristics of resident live births", ["area"], AT_BIRTH, { intervals: true }),
  table("births-by-sex", "Resident live births and their characteristics", ["sex"], ["births", ...AT_BIRTH]),
  table("births-by-weight", "Resident live births", ["birth_weight"], ["births"]),
  table("births-by-marital-status", "Resident live births", ["marital_status"], AT_RISK),
];

const ADJUSTED = "age-adjusted-death-rate";
const DEATH_RATES = ["deaths", "crude-death-rate", ADJUSTED];
const RESIDENT_AND_RECORDED = ["deaths", "deaths-recorded", "crude-death-rate", ADJUSTED];
const BY_CAUSE = ["deaths", "cause-specific-death-rate"];
const CAUSE_RATES = [...BY_CAUSE, ADJUSTED];
const SHARE_AND_RATE = ["deaths", "percent-of-deaths", "cause-specific-death-rate"];
const RANKED = ["cause-rank", ...SHARE_AND_RATE];
const DEATHS_TITLE = "Resident deaths and death rates";
const LEADING_TITLE = "Leading causes of death";
const ADJUSTED_TITLE = "Age-adjusted death rates for {main} causes";

const ADJUSTED_LIMITS: More = { intervals: [ADJUSTED] };
const POOLED: More = { intervals: true, period: "pooled" };
const causes = (set: string, more: More): More => ({ categories: { cause: [set] }, ...more });
const LEADING = causes("leading", { totals: false });
const MAIN_BY_YEAR = causes("main", { columns: "year" });
const MAIN_ACROSS = causes("main-5", { columns: "cause", totals: false });
const GROUPS = { ...ADJUSTED_LIMITS, totals: false };

const DEATHS = [
  table("deaths-by-year", "Deaths and death rates", ["year"], [...RESIDENT_AND_RECORDED, "ypll-rate"], ADJUSTED_LIMITS),
  table("deaths-by-area", "Deaths and death rates", ["area"], RESIDENT_AND_RECORDED, { intervals: true }),
  table("deaths-pooled-by-area", "Resident deaths and average annual death rates", ["area"], DEATH_RATES, POOLED),
  table("mortality-by-area", "Relative and premature mortality", ["area"], ["standardized-mortality-ratio", "ypll-rate"], {
    intervals: true,
  }),
  table("deaths-by-region", "Resident deaths, death rates and life expectancy", ["region"], [...DEATH_RATES, "life-expectancy"], {
    intervals: true,
  }),
  table("deaths-by-age-sex", DEATHS_TITLE, ["age"], ["deaths", "age-specific-death-rate"], { columns: "sex" }),
  table("death-rates-by-year-age", "Death rates", ["year"], ["age-specific-death-rate"], { columns: "age", totals: false }),
  table("death-rates-by-area-age", "Death rates", ["area"], ["age-specific-death-rate"], { columns: "age", totals: false }),
  ...PEOPLE.flatMap((group) => [
    table(`deaths-by-year-${group}`, DEATHS_TITLE, ["year"], DEATH_RATES, { columns: group, totals: false }),
    table(`deaths-by-area-${group}`, DEATHS_TITLE, ["area"], DEATH_RATES, { columns: group, totals: false }),
  ]),
  table("leading-causes", LEADING_TITLE, ["cause"], [...RANKED, ADJUSTED], causes("leading", ADJUSTED_LIMITS)),
  table("leading-causes-by-sex", LEADING_TITLE, ["sex", "cause"], [...RANKED, ADJUSTED], LEADING),
  table("leading-causes-by-age", LEADING_TITLE, ["age", "cause"], RANKED, LEADING),
  table("leading-causes-by-race", LEADING_TITLE, ["race", "cause"], RANKED, LEADING),
  table(
    "deaths-by-cause",
    `${DEATHS_TITLE} for selected causes`,
    ["cause"],
    [...SHARE_AND_RATE, ADJUSTED],
    causes("113", ADJUSTED_LIMITS),
  ),
  table("cause-ranks-by-year", "Rank of the leading causes of death", ["cause"], ["cause-rank"], {
    ...MAIN_BY_YEAR,
    totals: false,
  }),
  table("cause-deaths-by-year", "Resident deaths from {main} causes", ["cause"], ["deaths"], MAIN_BY_YEAR),
  table("cause-rates-by-year", "Death rates for {main} causes", ["cause"], ["cause-specific-death-rate"], MAIN_BY_YEAR),
  table("cause-adjusted-rates-by-year", ADJUSTED_TITLE, ["cause"], [ADJUSTED], MAIN_BY_YEAR),
  table("causes-by-area", `${DEATHS_TITLE} for {main} causes`, ["area"], BY_CAUSE, MAIN_ACROSS),
  table("cause-adjusted-rates-by-area", ADJUSTED_TITLE, ["area"], [ADJUSTED], { ...MAIN_ACROSS, intervals: true }),
  table("special-causes", "Deaths from drugs, firearms and alcohol", ["cause"], CAUSE_RATES, causes("special", GROUPS)),
  table("special-causes-by-year", "Deaths from overdose, firearms and alcohol", ["year"], CAUSE_RATES, {
    columns: "cause",
    categories: { cause: ["drug-overdose", "firearm", "alcohol-induced"] },
    totals: false,
  }),
  table("own-causes", "Deaths from other groups of causes", ["cause", "year"], CAUSE_RATES, causes("own", GROUPS)),
  ...["year", "area"].map((axis) =>
    table(`life-expectancy-by-${axis}`, "Life expectancy at birth", [axis], ["life-expectancy"], {
      columns: "sex",
      intervals: true,
    }),
  ),
  table("life-table", "Abridged life table", ["age"], ["probability-of-dying", "survivors", "person-years", "life-expectancy"], {
    categories: { age: ["life-table"] },
    totals: false,
    intervals: true,
  }),
];

const INFANT = ["infant", "neonatal", "postneonatal"].flatMap((age) => [`${age}-deaths`, `${age}-mortality-rate`]);
const INFANT_RANKED = ["cause-rank", "infant-deaths", "percent-of-deaths", "infant-mortality-rate"];
const FETAL = ["fetal-deaths", "fetal-death-rate", "perinatal-mortality-rate", "maternal-deaths", "maternal-mortality-rate"];
const INFANT_TITLE = "Resident infant deaths and mortality rates";
const FETAL_TITLE = "Resident {fetal} deaths and mortality rates";

const FETAL_INFANT_MATERNAL = [
  table("infant-deaths-by-year", INFANT_TITLE, ["year"], INFANT, { intervals: ["infant-mortality-rate"] }),
  table("infant-deaths-by-area", INFANT_TITLE, ["area"], INFANT, { intervals: true }),
  table("infant-deaths-pooled-by-area", INFANT_TITLE, ["area"], INFANT, POOLED),
  table("infant-deaths-pooled-by-region", INFANT_TITLE, ["region"], INFANT, POOLED),
  ...PEOPLE.map((group) => table(`infant-deaths-by-${group}`, INFANT_TITLE, [group], INFANT, { intervals: true })),
  table("infant-deaths-by-year-race", INFANT_TITLE, ["year"], INFANT.slice(0, 2), { columns: "race", totals: false }),
  table(
    "leading-infant-causes",
    "Leading causes of infant death",
    ["cause"],
    INFANT_RANKED,
    causes("leading", { where: { age: "0" } }),
  ),
  table("fetal-deaths-by-year", FETAL_TITLE, ["year"], FETAL, { intervals: true }),
  table("fetal-deaths-by-area", FETAL_TITLE, ["area"], FETAL, { intervals: true }),
  table("fetal-deaths-pooled-by-area", FETAL_TITLE, ["area"], FETAL, POOLED),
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
