import { describe, expect, test } from "vitest";
import { compiled, ELEVEN_AGES, times } from "../support/project.js";

const [HEART, CANCER] = ["GR113-054", "GR113-019"];
const SEXES = ["male", "female"];
/** Every combination of the lists, as lines. */
const cross = (...lists) =>
  lists.reduce((lines, list) => lines.flatMap((line) => [list].flat().map((one) => `${line},${one}`)), ["2022"]);
const figure = (cell) => (cell?.value === undefined ? "none" : `${cell.value} ${cell.status}`);

const PEOPLE = { "population.csv": ["year,area,sex,age,population", cross(["A", "B"], SEXES, ELEVEN_AGES, 5000)] };
const TOTALS = { "deaths.csv": ["year,area,count", cross(["A", "B"], 1000)] };

describe("a table of selected causes", () => {
  const SELECTED = { "deaths-by-cause.csv": ["year,sex,age,cause,count", cross(SEXES, ELEVEN_AGES, [HEART, CANCER], 10)] };

  test.each([
    ["beside totals", TOTALS],
    ["alone", {}],
  ])("%s gives its causes, and nothing of all causes", async (_, totals) => {
    const { cell } = await compiled({ ...PEOPLE, ...totals, ...SELECTED });
    expect(figure(cell("deaths", { cause: HEART }))).toBe("220 ok");
    const all = [
      cell("deaths", { sex: "male" }),
      cell("infant-deaths"),
      cell("age-adjusted-death-rate"),
      cell("life-expectancy"),
    ];
    expect(all.map(figure)).toEqual(times(4, "none"));
  });

  test("that adds up to another file's total holds every death", async () => {
    const { cell } = await compiled({ ...PEOPLE, ...SELECTED, "deaths.csv": ["year,count", "2022,440"] });
    expect(figure(cell("deaths", { sex: "male" }))).toBe("220 ok");
  });

  test("of infants does not give all infant deaths", async () => {
    const { cell } = await compiled({
      ...PEOPLE,
      "deaths.csv": ["year,age,cause,count", cross("<1", ["P00-P96", "Q00-Q99"], 30)],
    });
    expect(figure(cell("infant-deaths"))).toBe("none");
  });
});

describe("a table that lacks whole categories", () => {
  const causes = (column, values) => ({
    "deaths-by-cause.csv": [`year,${column},cause,count`, cross(values, [HEART, CANCER], 100)],
  });
  const RACES = {
    "population-by-race.csv": ["year,race,population", "2022,White,120000", "2022,Black,50000", "2022,Asian,50000"],
  };

  test.each([
    ["area", ["A"], "100 incomplete"],
    ["area", ["A", "B"], "200 ok"],
    ["sex", ["male"], "100 incomplete"],
    ["sex", SEXES, "200 ok"],
    ["age", ["65 to 84", "85+"], "200 incomplete"],
    ["age", ["0 to 64", "65+"], "200 ok"],
    ["race", ["White", "Black"], "200 incomplete"],
    ["race", ["White", "Black", "Asian"], "300 ok"],
  ])("heart disease by %s %j is %s for the whole", async (column, values, expected) => {
    const { cell } = await compiled({ ...PEOPLE, ...RACES, ...TOTALS, ...causes(column, values) });
    expect(figure(cell("deaths", { cause: HEART }))).toBe(expected);
  });

  test("one area's causes are not tested against themselves, with or without totals", async () => {
    for (const totals of [TOTALS, {}]) {
      const { cell, report } = await compiled({ ...PEOPLE, ...totals, ...causes("area", ["A"]) });
      expect(cell("cause-specific-death-rate", { cause: HEART }).status).toBe("incomplete");
      expect([...report.cells.values()].filter(({ key, comparedWith }) => key.cause === HEART && comparedWith)).toEqual([]);
    }
  });

  test("an area with no deaths needs no row", async () => {
    const { cell } = await compiled({
      ...PEOPLE,
      "deaths.csv": ["year,area,count", "2022,A,1000", "2022,B,0"],
      ...causes("area", ["A"]),
    });
    expect(figure(cell("deaths", { cause: HEART }))).toBe("100 ok");
  });

  test("another area's deaths are not of unknown sex", async () => {
    const { cell } = await compiled({
      ...PEOPLE,
      ...TOTALS,
      "deaths-by-sex.csv": ["year,area,sex,count", cross("A", SEXES, 500)],
    });
    expect(["male", "unknown"].map((sex) => figure(cell("deaths", { sex })))).toEqual(["500 incomplete", "none"]);
  });

  test("the deaths of old men are not those of all men", async () => {
    const old = { "deaths-old.csv": ["year,sex,age,count", cross(SEXES, ["65 to 84", "85+"], 300)] };
    expect(figure((await compiled({ ...PEOPLE, ...TOTALS, ...old })).cell("deaths", { sex: "male" }))).toBe("600 incomplete");
  });
});

describe("the under-1 population, where births are incomplete", () => {
  const build = (header, ...rows) =>
    compiled({
      "population.csv": ["year,area,sex,age,population", cross(["A", "B"], SEXES, ["0 to 4", ...ELEVEN_AGES.slice(2)], 1000)],
      "births.csv": [`year,${header},count`, rows.map((row) => `2022,${row}`)],
      "deaths.csv": ["year,area,sex,age", cross(["A", "B"], SEXES, [0, 80])],
    });

  test("is shared out from a complete level where the sex or area is unknown", async () => {
    // 800 births less 4 infant deaths, between two halves of the same size.
    const bySex = await build("sex", "male,300", "female,300", "unknown,200");
    expect(figure(bySex.cell("population", { sex: "male", age: "0" }))).toBe("398 ok");
    const byArea = await build("area", "A,300", "B,300", "unknown,200");
    expect(byArea.cell("age-adjusted-death-rate", { area: "A" }).working.lines[0].denominator[0].count.value).toBe(398);
  });

  test("is not derived where some are withheld", async () => {
    const { cell, warnings } = await build("area", "A,400", "B,Suppressed");
    expect(figure(cell("population", { age: "0" }))).toBe("none");
    expect(cell("age-adjusted-death-rate").flags).toContain("merged");
    expect(warnings).toMatch(/under 1 cannot be derived.*incomplete/);
  });
});

describe("events that lack one of the population's races", () => {
  const build = (asians, more = {}) =>
    compiled({
      "population.csv": ["year,race,population", "2022,White,80000", "2022,Black,15000", `2022,Asian,${asians}`],
      "deaths.csv": ["year,race,count", "2022,White,800", "2022,Black,200"],
      ...more,
    });
  const figures = ({ cell }) => [cell("deaths", { race: "Asian" }), cell("crude-death-rate", { race: "White" })].map(figure);

  test("give counts only where it should have had 50", async () => {
    const result = await build(5000, {
      "fetal-deaths.csv": ["year,race,count", "2022,White,300", "2022,Black,99", "2022,Asian,1"],
    });
    expect([...figures(result), figure(result.cell("deaths", { race: "White" }))]).toEqual(["none", "none", "800 ok"]);
    expect(result.warnings).toMatch(/deaths have other categories of race.*values/);
  });

  test("give a zero where it should have had 5, or where a row says so", async () => {
    expect(figures(await build(500))).toEqual(["0 ok", "10 ok"]);
    const zero = { "deaths.csv": ["year,race,count", "2022,White,800", "2022,Black,200", "2022,Asian,0"] };
    expect(figures(await build(5000, zero))).toEqual(["0 ok", "10 ok"]);
  });

  test("keep their rates where a total shows that it was only left out", async () => {
    expect(figures(await build(5000, { "deaths-total.csv": ["year,count", "2022,1050"] }))).toEqual(["none", "10 ok"]);
  });
});

describe("unknowns that gather among infants", () => {
  /** 1,000 adults and 20 infants die. Six of the infants are postneonatal. */
  const build = (blank, unknown) => {
    const infant = (i) => {
      const row = { area: "A", race: "White", ...(i < unknown && { [blank]: "" }) };
      return `2022,${row.area},${row.race},${i < 14 ? "3 days" : "90 days"}`;
    };
    return compiled({
      "population.csv": ["year,area,race,population", cross(["A", "B"], ["White", "Black"], 25_000)],
      "births.csv": ["year,area,race,count", cross(["A", "B"], ["White", "Black"], 500)],
      "deaths.csv": [
        "year,area,race,age",
        times(250, cross(["A", "B"], ["White", "Black"], 80)),
        times(20, 0).map((_, i) => infant(i)),
      ],
    });
  };

  test.each([
    [20, "none", "none"],
    [10, "10 incomplete", "6 incomplete"],
    [9, "11 unreliable", "6 unreliable"],
    [1, "19 unreliable", "6 unreliable"],
  ])("with %i of unknown race or area, infant mortality there is %s", async (unknown, ...expected) => {
    for (const [blank, key] of [
      ["race", { race: "White" }],
      ["area", { area: "A" }],
    ]) {
      const { cell, warnings } = await build(blank, unknown);
      expect(warnings.includes(`Unknown ${blank}: ${unknown} of the 20 infant deaths`)).toBe(unknown >= 10);
      expect(["infant", "postneonatal"].map((age) => figure(cell(`${age}-mortality-rate`, key)))).toEqual(expected);
      expect([figure(cell("infant-mortality-rate")), cell("deaths", key).status]).toEqual(["10 ok", "ok"]);
    }
  });
});

describe("records filtered by where", () => {
  const build = (where) =>
    compiled({
      ...PEOPLE,
      "deaths.csv": ["year,sex,age,cause", times(5, cross(["M", "F"], [0, 80], ["G30.9", "I64"]))],
      "report.yaml": `sources:\n- {kind: population, file: population.csv}\n- {kind: deaths, file: deaths.csv, where: {${where}}}`,
    });

  test.each([
    ["sex: M", { sex: "male" }, { sex: "female" }],
    ["age: 0", { age: "0" }, { age: "75 to 84" }],
  ])("%s give no zero for the rest", async (where, kept, dropped) => {
    const { cell } = await build(where);
    expect([kept, dropped, {}].map((key) => figure(cell("deaths", key)))).toEqual(["20 ok", "none", "none"]);
  });

  test("one code gives no other cause, and no ranking", async () => {
    const { cell } = await build("cause: I64");
    expect([cell("deaths", { cause: HEART }), cell("cause-rank", { cause: "GR113-070" })].map(figure)).toEqual(["none", "none"]);
  });
});

describe("an area whose population is absent for one year", () => {
  const build = (events, more = {}) =>
    compiled({
      "population.csv": ["year,area,population", "2021,A,50000", "2021,B,50000", "2022,A,50000"],
      "deaths.csv": ["year,area,count", "2021,A,500", "2021,B,500", "2022,A,800", events],
      ...more,
    });
  const rates = ({ cell }) => [{ period: "2021" }, {}, { area: "A" }].map((key) => figure(cell("crude-death-rate", key)));

  test("leaves the jurisdiction without one, if it has events", async () => {
    const result = await build("2022,B,200");
    expect(rates(result)).toEqual(["10 ok", "none", "16 ok"]);
    expect(result.warnings).toMatch(/"B" has 200 deaths and no population in 2022. It has one in other years/);
  });

  test("unless another file gives it", async () => {
    expect(rates(await build("2022,B,200", { "population-total.csv": ["year,population", "2022,100000"] }))[1]).toBe("10 ok");
  });

  test.each([
    ["has no events", "2022,B,0", "16 ok"],
    ["never had a population", "2022,Zed,200", "20 ok"],
  ])("one that %s takes nothing away", async (_, events, expected) => {
    expect(rates(await build(events))[1]).toBe(expected);
  });
});

test("a total is incomplete however few rows an export has hidden", async () => {
  const rows = ["A,0 to 64,300,9000", "A,65+,700,1000", "B,65+,100,500"];
  const build = (lines) =>
    compiled({
      "population.csv": ["year,population", "2022,11000"],
      "deaths.csv": ["Year,County,Age Group,Deaths,Population", lines.map((line) => `2022,${line}`)],
    });
  const { cell } = await build(rows);
  expect([{}, { area: "A" }, { area: "B" }].map((key) => figure(cell("deaths", key)))).toEqual([
    "1100 incomplete",
    "1000 ok",
    "100 incomplete",
  ]);
  expect(figure((await build([...rows, "B,0 to 64,10,500"])).cell("deaths"))).toBe("1110 ok");
});

test("a selection that fits no table says so, with the settings that print it", async () => {
  const sources = "sources:\n- {kind: population, file: population.csv}\n- {kind: deaths, file: deaths.csv, where: {sex: F}}";
  const files = { ...PEOPLE, "deaths.csv": ["year,area,sex,cause,count", "2022,A,F,O00-O99,32", "2022,B,F,O00-O99,Suppressed"] };
  const { warnings } = await compiled({ ...files, "report.yaml": sources });
  const [, ...settings] = /None of its deaths are in the report.*Maternal deaths need.*'(.*)' and '(.*)'/.exec(warnings);
  const after = await compiled({ ...files, "report.yaml": [sources, settings] });
  const deaths = (area) => figure(after.cell("deaths", { area, sex: "female", cause: "selected" }));
  expect(["A", "B", "all"].map(deaths)).toEqual(["32 ok", "none", "32 incomplete"]);
  expect(after.warnings).not.toMatch(/None of its/);
});
