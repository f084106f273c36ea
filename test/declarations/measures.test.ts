import { describe, expect, test } from "vitest";
import { check } from "../../src/commands/check.js";
import { explain } from "../../src/commands/explain.js";
import { compiled, ELEVEN_AGES, project, times } from "../support/project.js";

const POPULATION = ["year,population", "2019,10000"];
const files = (births, yaml) => ({ "population.csv": POPULATION, "births.csv": births, "report.yaml": yaml });
const BIRTHS = [
  "year,county,sex,race,mother_age",
  times(30, "2019,Alder,M,White,20"),
  times(22, "2019,Alder,F,Black,30"),
  times(25, "2019,Birch,M,Asian,35"),
  times(20, "2019,Birch,F,White,41"),
  times(3, "2019,,,,99"),
];
const figure = async (declaration, births = BIRTHS) =>
  (await compiled(files(births, `measures: { own: ${declaration} }`))).cell("own");

describe("a measure of one's own", () => {
  test("is a percent with exact binomial limits where its numerator is part of its denominator", async () => {
    const cell = await figure(
      "{ numerator: { of: births, where: { race: [black, Asian] } }, denominator: { of: births, known: race } }",
    );
    expect(cell).toMatchObject({ numerator: 47, denominator: 97, display: "48.5" });
    // R: binom.test(47, 97)$conf.int
    expect([cell.lower, cell.upper].map((limit) => limit.toFixed(4))).toEqual(["38.1793", "58.8248"]);
  });

  test("keeps a category that the files call known apart from all the known ones", async () => {
    const births = ["year,father,births", "2019,known,300", "2019,not named,100", "2019,,20"];
    const yaml = `dimensions: { father: { of: births } }
measures: { own: { numerator: { of: births, where: { father: known } }, denominator: { of: births, known: father } } }`;
    expect((await compiled(files(births, yaml))).cell("own")).toMatchObject({
      numerator: 300,
      denominator: 400,
      display: "75.0",
    });
  });

  test("is a ratio, which may pass 100, where the two are separate counts of one kind", async () => {
    const cell = await figure(
      "{ numerator: { of: births, where: { sex: male } }, denominator: { of: births, where: { sex: female } }, per: 100 }",
    );
    expect(cell.display).toBe("131.0");
    // R: poisson.test(c(55, 42))$conf.int
    expect([cell.lower, cell.upper].map((limit) => limit.toFixed(4))).toEqual(["86.0499", "200.5781"]);
  });

  test("is a count without a denominator, and adds up bands that do not join", async () => {
    expect((await figure("{ numerator: { of: births, where: { age: [under 25, 40+] } } }")).display).toBe("50");
  });

  test("is a mean, with Student's limits", async () => {
    const cell = await figure("{ of: births, mean: age }");
    expect(cell).toMatchObject({ numerator: 2955, denominator: 97, display: "30.5" });
    // R: t.test(rep(c(20, 30, 35, 41), c(30, 22, 25, 20)))$conf.int
    expect([cell.lower, cell.upper].map((limit) => limit.toFixed(4))).toEqual(["28.8674", "32.0605"]);
    expect((await figure("{ of: births, mean: age, where: { sex: male } }")).value).toBeCloseTo((600 + 875) / 55, 10);
  });

  test("has no mean from groups, or from a table whose last group is open", async () => {
    for (const last of ["25-29", "25+"])
      expect(
        await figure("{ of: births, mean: age }", ["year,mother_age,births", "2019,23,40", "2019,24,50", `2019,${last},60`]),
      ).toBeUndefined();
    expect((await figure("{ of: births, mean: age }", ["year,mother_age,births", "2019,23,40", "2019,25,60"])).value).toBe(24.2);
  });

  test("refuses the mean of fractions, which would be cut off", async () => {
    const yaml = "dimensions: { bmi: { of: births } }\nmeasures: { own: { of: births, mean: bmi } }";
    const { findings } = await check(project(files(["year,bmi", "2019,21", "2019,22.9"], yaml)));
    expect(findings).toMatchObject([{ severity: "error", line: 3, message: expect.stringContaining("whole numbers") }]);
  });

  test("is in the appendix, and explained", async () => {
    const folder = project(files(BIRTHS, "measures: { own: { title: Mean age of mother, of: births, mean: age } }"));
    expect((await compiled(folder)).report.measures.at(-1)).toMatchObject({ name: "Mean age of mother", unit: "in years" });
    expect((await explain(folder, { measure: "own" })).join("\n")).toMatch(
      /= 2,955 ÷ 97[^]*41 +20 +820[^]*3 births of unknown age/,
    );
  });
});

describe("a percent distribution", () => {
  const percents = async (table) => (await compiled(files(BIRTHS, `tables: [{ measures: percent-of-births, ${table} }]`))).cell;

  test("adds up across the columns, without their unknowns", async () => {
    const cell = await percents("rows: area, columns: sex");
    expect(cell("percent-of-births", { area: "Alder", sex: "male", of: "sex" })).toMatchObject({
      numerator: 30,
      denominator: 52,
    });
    expect(cell("percent-of-births", { sex: "male", of: "sex" })).toMatchObject({ numerator: 55, denominator: 97 });
  });

  test("or along the axis that is named", async () => {
    const cell = await percents("rows: area, columns: sex, percent_over: area");
    expect(cell("percent-of-births", { area: "Alder", sex: "male", of: "area" })).toMatchObject({
      numerator: 30,
      denominator: 55,
    });
    expect(cell("percent-of-births", { area: "Alder", of: "area" })).toMatchObject({ numerator: 52, denominator: 97 });
  });

  test("or down the rows, where the columns are years", async () => {
    expect((await percents("rows: age, columns: year"))("percent-of-births", { age: "20 to 24", of: "age" }).denominator).toBe(
      97,
    );
  });

  test("leaves a cause's share of deaths as it is", async () => {
    const deaths = [
      "year,sex,cause",
      times(30, "2019,M,I21.9"),
      times(10, "2019,F,I21.9"),
      times(8, "2019,M,C34.9"),
      times(2, "2019,M,"),
    ];
    const table = "{ measures: percent-of-deaths, rows: sex, where: { cause: GR113-054 }";
    const { cell } = await compiled({
      ...files(BIRTHS, `tables: [${table} }, ${table}, percent_over: sex }]`),
      "deaths.csv": deaths,
    });
    expect(
      [undefined, "sex"].map((of) => cell("percent-of-deaths", { sex: "male", cause: "GR113-054", of }).denominator),
    ).toEqual([40, 40]);
    expect(cell("percent-of-deaths", { sex: "female", cause: "GR113-054" }).value).toBe(100);
    expect(cell("percent-of-deaths", { sex: "female", cause: "GR113-054", of: "sex" }).value).toBe(25);
  });
});

describe("an adjusted rate for a range of ages", () => {
  const table = (name, size) => [`year,age,${name}`, ELEVEN_AGES.map((age, i) => `2019,${age},${size(i)}`)];
  const town = (yaml) => ({
    "population.csv": table("population", () => 10_000),
    "deaths.csv": table("deaths", (i) => 10 * (i + 1)),
    "report.yaml": yaml,
  });
  // The standard million has 66,037, 44,842 and 15,508 at 65 to 74, 75 to 84 and 85+.
  const OVER_65 = (66_037 * 900 + 44_842 * 1000 + 15_508 * 1100) / 126_387;

  test("scales the standard's weights, in a table or in a measure", async () => {
    const { cell } = await compiled(
      town(`tables: [{ measures: age-adjusted-death-rate, rows: age, categories: { age: [65+, 25 to 34] } }]
measures: { own: { numerator: { of: deaths, where: { age: 65+ } }, denominator: population, per: 100000, adjusted: true } }`),
    );
    expect(cell("age-adjusted-death-rate", { age: "65+" }).value).toBeCloseTo(OVER_65, 9);
    expect(cell("own").value).toBeCloseTo(OVER_65, 9);
    expect(cell("age-adjusted-death-rate", { age: "25 to 34" }).value).toBeCloseTo(500, 9);
  });

  test("says why there is none for a range that cuts through a group", async () => {
    const { warnings } = await compiled(
      town("tables: [{ measures: age-adjusted-death-rate, rows: year, where: { age: 20 to 64 } }]"),
    );
    expect(warnings).toContain("The ages 20 to 64 cut through a group of the 2000 US standard million");
  });
});

test("a table covers any span of years, added up or one by one", async () => {
  const years = Array.from({ length: 20 }, (_, i) => 2000 + i);
  const { cell, table } = await compiled({
    "population.csv": ["year,population", years.map((year) => `${year},10000`)],
    "births.csv": ["year,sex,births", years.map((year) => [`${year},M,${year - 1900}`, `${year},F,100`])],
    "report.yaml": `tables:
  - { id: sum, measures: births, rows: sex, period: 2001-2003 }
  - { id: each, measures: crude-birth-rate, rows: year, period: 2002 to 2005 }
  - { id: one, measures: births, rows: sex, period: 2004 }`,
  });
  expect(cell("births", { sex: "male", period: "2001 to 2003" }).value).toBe(306);
  expect(table("each").rows.map(({ label }) => label)).toEqual(["2002", "2003", "2004", "2005", "Annual percent change"]);
  expect(cell("annual-percent-change", { of: "crude-birth-rate", period: "2002 to 2005" }).display).toBe("0.5");
  expect(["sum", "each", "one"].map((id) => table(id).title.split(": ")[1])).toEqual(["2001–2003 combined", "2002–2005", "2004"]);
});

describe("multiple causes", () => {
  const CAUSES = `causes:
  fentanyl: { icd10: "X40-X44, X60-X64", mentions: T40.4 }
  diabetes: { mentions: E10-E14 }`;
  const DEATHS = [
    ["X42", "T404", "T401"],
    ["X44", "T40.1", "T40.4"],
    ["X42", "T405", ""],
    ["I219", "T404", "E119"],
    ["E119", "", ""],
  ];
  const deaths = (lines, yaml = CAUSES) => compiled({ "population.csv": POPULATION, "deaths.csv": lines, "report.yaml": yaml });
  const counts = ({ cell }) => ["fentanyl", "diabetes"].map((cause) => cell("deaths", { cause })?.value);

  test.each([["record_1,record_2"], ["cause_1,cause_2"], ["Multiple Cause 1,Multiple Cause 2"]])(
    "are read from %s",
    async (headers) => {
      const result = await deaths([`year,ucod,${headers}`, DEATHS.map((codes) => `2019,${codes}`)]);
      expect(counts(result)).toEqual([2, 2]);
      expect(result.table("own-causes").notes.join()).toContain("overlap");
    },
  );

  test("are read from one column, or from a series that a source names", async () => {
    const joined = DEATHS.map(([cause, ...others]) => `2019,${cause},${others.join("; ")}`);
    expect(counts(await deaths(["year,cause,multiple_causes", joined]))).toEqual([2, 2]);
    const sources =
      "sources: [{ kind: population, file: population.csv }, { kind: deaths, file: deaths.csv, columns: { multiple_causes: DX01 } }]";
    expect(
      counts(await deaths(["year,cause,DX01,DX02", DEATHS.map((codes) => `2019,${codes}`)], `${CAUSES}\n${sources}`)),
    ).toEqual([2, 2]);
  });

  test("give no zero where the files have none", async () => {
    const result = await deaths(["year,cause", DEATHS.map(([cause]) => `2019,${cause}`)]);
    expect(counts(result)).toEqual([undefined, undefined]);
    expect(result.findings).toContainEqual(
      expect.objectContaining({ line: 2, message: expect.stringContaining("No deaths file has multiple causes") }),
    );
  });

  test("give no zero for a year in which they are blank, and are incomplete where many overdoses lack them", async () => {
    const lines = [
      "year,cause,record_1",
      times(20, "2018,X42,"),
      times(20, "2018,E119,"),
      times(20, "2019,X42,T404"),
      times(12, "2019,X42,"),
    ];
    const { cell } = await compiled({ "population.csv": [POPULATION, "2018,10000"], "deaths.csv": lines, "report.yaml": CAUSES });
    expect(cell("deaths", { cause: "fentanyl", period: "2018" })?.value).toBeUndefined();
    expect(cell("deaths", { cause: "fentanyl" })).toMatchObject({ value: 20, status: "incomplete" });
  });
});

test("a further kind of event is read from counts under its own name, and gets a table", async () => {
  const yaml = "datasets: { terminations: { title: Induced terminations } }";
  const terminations = [
    "Year,County of residence,Age,Terminations",
    "2019,Alder,15-29,40",
    "2019,Alder,30-44,25",
    "2019,Out of state,15-29,7",
  ];
  const { cell, table } = await compiled({ ...files(BIRTHS, yaml), "Terminations 2019.csv": terminations });
  expect(cell("terminations").value).toBe(65);
  expect(table("terminations-by-year").title).toBe("Induced terminations: 2019");
});
