import { expect, test } from "vitest";
import { check } from "../../src/commands/check.js";
import { project } from "../support/project.js";

const FILES = {
  "population.csv": ["year,population", "2019,10000"],
  "births.csv": ["year,county,race,shift,city", "2019,Alder,White,1,Salem", "2019,Birch,Black,2,Salem"],
};
const dimension = (...lines) => ["dimensions:", "  shift:", ...lines.map((line) => `    ${line}`)];
const SHIFT = dimension("of: births", "categories: { Day: 1, Night: 2 }");
const measure = (...lines) => [...SHIFT, "measures:", "  own:", ...lines.map((line) => `    ${line}`)];
const table = (...lines) => [
  ...SHIFT,
  "  city: { of: births, within: area }",
  "tables:",
  "  - id: own",
  ...lines.map((line) => `    ${line}`),
];

test.each([
  [["topics:", "  - delivery", "  - drug"], 3, 'There is no topic "drug". Did you mean "drugs"?'],
  [dimension("column: SHIFT"), 2, 'Add "of: births"'],
  [dimension("of: birth"), 3, 'Did you mean "births"?'],
  [dimension("of: births", "colum: X"), 4, 'Did you mean "column"?'],
  [dimension("of: births", "categories:", "  Day: [1, 2]", "  Night: [2, 3]"), 6, '"2" falls under both "Day" and "Night"'],
  [dimension("of: births", "categories: { Day: 1 to 5, Night: 5+ }"), 4, '"5+" falls under both'],
  [dimension("of: births", "categories: { Day: 9 }", "unknown: 9"), 4, '"9" falls under both "unknown" and "Day"'],
  [dimension("of: births", "categories: [All, Some]"), 4, 'cannot be called "All"'],
  [dimension("of: births", "categories: [Day]", "bands: [1+]"), 5, "not both"],
  [dimension("of: births", "bands:", "  - 1 to 5", "  - 5 to 9"), 6, 'The bands "1 to 5" and "5 to 9" overlap'],
  [dimension("of: births", "bands: [few]"), 4, '"few" is not a band'],
  [dimension("of: births", "bands: [under 18.5]"), 4, 'use "categories"'],
  [dimension("of: births", "within: county"), 4, '"within" cannot be "county"'],
  [[...dimension("of: births", "within: crew"), "  crew: { of: births, within: shift }"], 4, "lies within it"],
  [dimension("of: births", "categories: [Day]", "codes:", "  CD: { 1: Day }"), 6, "The category comes first"],
  [dimension("of: births", `categories: [${Array.from({ length: 501 }, (_, i) => `c${i}`)}]`), 4, "over 500 categories"],
  [["dimensions:", "  status: { of: births }"], 2, 'uses the name "status" for something else'],
  [["dimensions:", "  constructor: { of: births }"], 2, "for something else"],
  [["dimensions:", "  time of day: { of: births }"], 2, "cannot name a dimension"],
  [["dimensions:", "  race:", "    of: births", "    categories: [White]"], 4, '"race" is built in'],
  [
    ["topics: delivery", "dimensions:", "  payer: { categories: [Public, Private] }"],
    3,
    'The topic "delivery" cannot work out percent-medicaid',
  ],
  [measure("title: Nothing"), 6, "counts nothing"],
  [measure("numerator:", "  of: births", "  where: { shift: Nite }"), 9, "Use Day or Night"],
  [measure("numerator:", "  of: births", "  where: { race: Whte }"), 9, 'Did you mean "White"?'],
  [measure("numerator: { of: births, where: { shfit: Day } }"), 7, 'Did you mean "shift"?'],
  [measure("numerator: { of: deaths, where: { shift: Day } }"), 7, 'add deaths to its "of"'],
  [measure("numerator: { of: births, where: { area: Alder } }"), 7, "Choose that in the table"],
  [measure("numerator: births", "denominator: { of: births, known: [shfit] }"), 8, 'Did you mean "shift"?'],
  [measure("numerator: births", "denominator: population"), 6, 'Add "per"'],
  [measure("numerator: births", "denominator: population", "per: 0"), 9, "give 1 or more"],
  [measure("numerator: births", "denominator: births", "adjusted: true"), 9, "over the population"],
  [measure("of: births", "mean: shift"), 8, "a mean needs numbers"],
  [measure("of: births", "mean: age", "per: 100"), 9, "no place in a mean"],
  [["measures:", "  births: { numerator: births }"], 2, 'a measure called "births" already'],
  [["datasets:", "  births: {}"], 2, "already in use"],
  [["datasets:", "  population-at-risk:", "  infant-deaths:"], 3, 'a measure called "infant-deaths" already'],
  [["causes:", "  heroin:", "    icd10: X42", "    mentions: heroin"], 4, "not a list of ICD-10 codes"],
  [table("measures: crude-birth-rate", "rows: shift"), 8, 'add population to "of"'],
  [table("measures: percent-of-births", "rows: year"), 8, "an axis other than the year"],
  [table("measures: percent-of-births", "rows: shift", "percent_over: sex"), 10, "one of the table's own axes"],
  [table("measures: births", "rows: shift", "period: 2019-2015"), 10, "such as 2015 to 2019"],
  [table("measures: births", "rows: area", "columns: city"), 9, 'Write "rows: [area, city]"'],
  [table("measures: births", "rows: shift", "where: { city: Salem }"), 10, "may be Salem (Alder) or Salem (Birch)"],
  [table("measures: births", "rows: area", "where: { shift: Nite }"), 10, "It has Day and Night"],
])("%j is refused at line %i", async (yaml, line, words) => {
  const { findings } = await check(project({ ...FILES, "report.yaml": yaml }), { cache: false });
  expect(findings.filter(({ severity }) => severity === "error")).toMatchObject([
    { file: "report.yaml", line, message: expect.stringContaining(words) },
  ]);
});
