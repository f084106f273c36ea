import { beforeAll, describe, expect, test } from "vitest";
import { packagePath } from "../../src/base/package.js";
import { compiled, ELEVEN_AGES, times } from "../support/project.js";

const FIVE_YEARS = [...Array.from({ length: 17 }, (_, i) => `${5 * i} to ${5 * i + 4}`), "85+"];

// 36,000 people, 1,000 of each sex in each five-year group. The expected values are worked out by hand from these rows.
const TOWN = {
  "population.csv": [
    "year,sex,age,population",
    ["male", "female"].map((sex) => FIVE_YEARS.map((age) => `2019,${sex},${age},1000`)),
  ],
  "births.csv": [
    "year,mother_age,marital_status,birth_weight,gestation,count",
    "2019,14,unmarried,1499,30,2",
    "2019,17,unmarried,1500,36,18",
    "2019,22,unmarried,2499,37,10",
    "2019,27,married,2500,39,200",
    "2019,32,married,3400,40,150",
    "2019,44,unknown,unknown,unknown,15",
    "2019,51,married,3000,38,1",
    "2019,unknown,married,3000,38,4",
  ],
  "deaths.csv": [
    "year,age,cause,count",
    "2019,0 days,P07.2,2",
    "2019,27 days,Q24.9,1",
    "2019,28 days,R95,2",
    "2019,30,O72.1,1",
    "2019,60,C34.9,30",
    "2019,70,I21.9,50",
    "2019,90,I25.1,120",
    "2019,unknown,X42,4",
  ],
  "fetal-deaths.csv": ["year,gestation", "2019,19", times(3, "2019,20"), "2019,"],
  "marriages.csv": ["year,count", "2019,270"],
  "divorces.csv": ["year,count", "2019,126"],
};

describe("each rate, against arithmetic done by hand", () => {
  let town;
  beforeAll(async () => (town = await compiled(TOWN)));

  test.each([
    ["crude-birth-rate", {}, (400 / 36_000) * 1000],
    ["crude-death-rate", {}, (210 / 36_000) * 1000],
    ["marriage-rate", {}, 7.5],
    ["divorce-rate", {}, 3.5],
    ["natural-increase", {}, 190],
    ["fertility-rate", {}, (400 / 6000) * 1000],
    ["age-specific-birth-rate", { age: "25 to 29" }, 200],
    ["age-specific-birth-rate", { age: "10 to 14" }, 2],
    ["age-specific-birth-rate", { age: "45 to 49" }, 1],
    ["age-specific-birth-rate", { age: "15 to 17" }, (18 / 600) * 1000],
    ["age-specific-death-rate", { age: "65 to 74" }, 1250],
    ["age-specific-death-rate", { age: "0" }, (5 / 395) * 100_000],
    ["cause-specific-death-rate", { cause: "GR113-054" }, (170 / 36_000) * 100_000],
    ["cause-specific-death-rate", { cause: "drug-overdose" }, (4 / 36_000) * 100_000],
    [
      "age-adjusted-death-rate",
      {},
      (5 / 395) * 1381.8 + (1 / 4000) * 13_557.3 + (30 / 4000) * 8724.7 + (50 / 4000) * 6603.7 + (120 / 2000) * 1550.8,
    ],
    ["infant-mortality-rate", {}, 12.5],
    ["neonatal-mortality-rate", {}, 7.5],
    ["postneonatal-mortality-rate", {}, 5],
    ["fetal-death-rate", {}, (4 / 404) * 1000],
    ["perinatal-mortality-rate", {}, (7 / 404) * 1000],
    ["maternal-mortality-rate", {}, 250],
    ["percent-unwed", {}, 7.5],
    ["percent-low-birth-weight", {}, 7.5],
    ["percent-very-low-birth-weight", {}, 0.5],
    ["percent-preterm", {}, (20 / 385) * 100],
    ["total-fertility-rate", {}, 1.98],
    ["standardized-birth-rate", {}, (18 * 72_169 + 10 * 66_478 + 200 * 64_529 + 150 * 71_044 + 15 * 81_851) / 436_833],
    ["ypll-rate", {}, ((5 * 74.5 + 45.5 + 30 * 15.5 + 50 * 5.5) / 30_000) * 100_000],
    ["percent-of-deaths", { cause: "GR113-019" }, (30 / 210) * 100],
    ["cause-rank", { cause: "GR113-019" }, 2],
    ["population", { age: "0" }, 395],
    ["population", { age: "1 to 4" }, 1605],
    ["population", { age: "3" }, 401.25],
    ["population", { age: "37" }, 400],
    ["population", { age: "0", sex: "female" }, 197.5],
  ])("%s %o", (measure, key, expected) => {
    expect(town.cell(measure, key).value).toBeCloseTo(expected, 8);
  });

  test("an adjusted rate's numerator is the deaths of known age", () => {
    expect(town.cell("age-adjusted-death-rate").numerator).toBe(206);
  });

  test("a denominator made from single years is flagged", () => {
    expect(town.cell("age-specific-birth-rate", { age: "15 to 17" }).flags).toContain("derived");
    expect(town.cell("age-specific-birth-rate", { age: "15 to 19" }).flags).not.toContain("derived");
  });

  test("every rate and percentage has limits around it", () => {
    const rates = [...town.report.cells.values()].filter(
      (cell) => /rate$|^percent|ratio$/.test(cell.key.measure) && cell.value !== undefined,
    );
    expect(rates.length).toBeGreaterThan(300);
    expect(rates.filter((cell) => !(cell.lower <= cell.value && cell.value <= cell.upper))).toEqual([]);
  });
});

test("Florida's 2016 figures", async () => {
  const { cell, report, findings, table } = await compiled(packagePath("data/florida"));
  const expected = {
    births: "225,022",
    deaths: "197,313",
    "natural-increase": "27,709",
    "crude-birth-rate": "10.9",
    "crude-death-rate": "9.6",
    "age-adjusted-death-rate": "671.0",
    "infant-mortality-rate": "6.1",
    "neonatal-mortality-rate": "4.1",
    "percent-low-birth-weight": "8.7",
    "percent-very-low-birth-weight": "1.5",
    "percent-unwed": "46.8",
  };
  expect(Object.fromEntries(Object.keys(expected).map((measure) => [measure, cell(measure).display]))).toEqual(expected);
  expect(cell("population", { age: "0" }).value).toBe(223_641);
  expect(cell("deaths", { age: "unknown" }).value).toBe(14);
  expect(findings).toEqual([]);
  expect(cell("maternal-mortality-rate")).toBeUndefined();
  expect(report.omitted.find(({ what }) => /maternal mortality/i.test(what)).needs).toMatch(/ICD-10/);
  expect([...report.cells.values()].filter(({ key }) => key.measure === "cause-rank")).toEqual([]);
  expect(table("deaths-by-cause").title).toMatch(/selected causes/);
  expect(table("deaths-by-cause").rows.filter((row) => row.role === "data")).toHaveLength(10);
});

const elevenGroups = (ages = ELEVEN_AGES, settings = "") => ({
  "population.csv": ["year,age,population", ages.map((age) => `2019,${age},1000`)],
  "deaths.csv": ["year,age", times(200, "2019,90")],
  "report.yaml": settings,
});

describe("age adjustment", () => {
  test("weights are joined by age, whatever the order of the rows", async () => {
    for (const ages of [ELEVEN_AGES, ELEVEN_AGES.toReversed(), ELEVEN_AGES.toSorted()]) {
      expect((await compiled(elevenGroups(ages))).cell("age-adjusted-death-rate").display).toBe("310.2");
    }
  });

  test("groups without deaths keep their rows and weights", async () => {
    const { cell } = await compiled(elevenGroups());
    expect(ELEVEN_AGES.map((age) => cell("age-specific-death-rate", { age }).value)).toEqual([...times(10, 0), 20_000]);
  });

  test.each([
    ["method: nchs", (20_000 * 4_259_173) / 274_633_642, /2000 US standard population.*rounded to one decimal/s],
    ["standard: us1940", 20_000 * 0.00277, /1940 US/],
    ["standard: European 2013", 20_000 * 0.025, /2013 European/],
    ["standard: Segi", 20_000 * 0.005, /Segi/],
    ["standard: mine.csv", 20_000 * 0.25, /mine\.csv/],
  ])("%s", async (setting, expected, note) => {
    const own = setting.includes("mine") ? { "mine.csv": ["age,population", "0 to 44,2", "45 to 84,1", "85+,1"] } : {};
    const { cell, report } = await compiled({ ...elevenGroups(ELEVEN_AGES, setting), ...own });
    expect(cell("age-adjusted-death-rate").value).toBeCloseTo(expected, 8);
    expect(report.technicalNotes.flatMap(({ paragraphs }) => paragraphs).join("\n")).toMatch(note);
  });

  test("coarser data merges the standard, and says so", async () => {
    const { cell, warnings, table } = await compiled(elevenGroups(["0 to 24", "25 to 64", "65+"]));
    expect(cell("age-adjusted-death-rate").value).toBeCloseTo(20_000 * (0.066037 + 0.044842 + 0.015508), 8);
    expect(warnings).toMatch(/merged/);
    expect(table("deaths-by-year").notes.join()).toMatch(/merged to under 25, 25–64 and 65 and over/);
  });

  test("an age group with nobody in it leaves the rate not applicable", async () => {
    const files = elevenGroups();
    files["population.csv"][1][2] = "2019,5 to 14,0";
    expect((await compiled(files)).cell("age-adjusted-death-rate").status).toBe("not-applicable");
  });
});

describe("intervals and reliability", () => {
  const deaths = (count, settings = "") =>
    compiled({
      "population.csv": ["year,population", "2019,1000"],
      "deaths.csv": ["year,count", `2019,${count}`],
      "report.yaml": settings,
    });

  // R: poisson.test(10, conf.level = 0.95) and 0.90.
  test.each([
    ["", 4.795389, 18.390356],
    ["confidence: 90%", 5.425406, 16.962219],
  ])("exact limits with '%s'", async (setting, lower, upper) => {
    const cell = (await deaths(10, setting)).cell("crude-death-rate");
    expect([cell.lower, cell.upper]).toEqual([expect.closeTo(lower, 5), expect.closeTo(upper, 5)]);
  });

  test.each([
    [19, "", "unreliable"],
    [20, "", "ok"],
    [9, "reliability: nchs-2023", "unreliable"],
    [10, "reliability: nchs-2023", "ok"],
  ])("%i events with '%s' are %s", async (count, setting, status) => {
    expect((await deaths(count, setting)).cell("crude-death-rate").status).toBe(status);
  });

  test("the interval setting reaches adjusted rates", async () => {
    const upper = async (interval) =>
      (await compiled(elevenGroups(ELEVEN_AGES, `interval: ${interval}`))).cell("age-adjusted-death-rate").upper;
    // With all deaths in one group, Dobson's limit is the Poisson limit for 200 events, 229.7220, times the weight.
    expect(await upper("dobson")).toBeCloseTo(229.722 * 1.5508, 2);
    expect(await upper("tiwari")).toBeLessThan(await upper("fay-feuer"));
  });

  test("halves round away from zero", async () => {
    const { cell } = await compiled({
      "population.csv": ["year,population", "2019,20000"],
      "deaths.csv": ["year,count", "2019,29"],
      "births.csv": ["year,marital_status,count", "2019,unmarried,23", "2019,married,57"],
    });
    expect([cell("crude-death-rate").display, cell("percent-unwed").display]).toEqual(["1.5", "28.8"]);
  });
});

describe("comparisons", () => {
  const years = [2016, 2017, 2018, 2019];
  const files = {
    "population.csv": [
      "year,area,age,population",
      years.map((year) => ["A", "B", "C"].map((area) => [`${year},${area},0 to 64,90000`, `${year},${area},65+,10000`])),
    ],
    "deaths.csv": [
      "year,area,age,count",
      years.map((year, i) => [
        `${year},A,65+,${1500 * 2 ** i}`,
        `${year},B,65+,${500 * 2 ** i}`,
        `${year},C,65+,${1000 * 2 ** i}`,
      ]),
    ],
    "report.yaml": "regions:\n  North: [a, B]\n",
  };

  test("areas against the jurisdiction, years against the last, and the trend", async () => {
    const { cell } = await compiled(files);
    expect(["A", "B", "C"].map((area) => cell("crude-death-rate", { area }).flags)).toEqual([["higher"], ["lower"], []]);
    expect(cell("crude-death-rate").flags).toEqual(["rose"]);
    expect(cell("annual-percent-change", { period: "2016 to 2019", of: "crude-death-rate" }).value).toBeCloseTo(100, 8);
    expect(["A", "B", "C"].map((area) => cell("standardized-mortality-ratio", { area }).display)).toEqual([
      "1.50",
      "0.50",
      "1.00",
    ]);
  });

  test("a region adds up its areas", async () => {
    const { cell } = await compiled(files);
    expect(cell("crude-death-rate", { region: "North" })).toMatchObject({ numerator: 16_000, denominator: 200_000, value: 80 });
  });
});

test.each([
  // A slope of 0.0202 a year, against a standard error of 1 / sqrt(2 x deaths): 0.118 and 0.0037.
  [36, []],
  [36_000, ["rose"]],
])("%i deaths a year in a shrinking population lie on a line, and the trend is marked %j", async (deaths, flags) => {
  const { cell } = await compiled({
    "population.csv": ["year,population", "2022,5000000", "2023,4900000", "2024,4802000"],
    "deaths.csv": ["year,count", [2022, 2023, 2024].map((year) => `${year},${deaths}`)],
  });
  expect(cell("annual-percent-change", { period: "2022 to 2024", of: "crude-death-rate" })).toMatchObject({
    display: "2.0",
    flags,
  });
});

test("a pooled rate goes over every year's population, with or without deaths", async () => {
  const years = [2017, 2018, 2019];
  const { cell } = await compiled({
    "population.csv": ["year,area,population", years.map((year) => [`${year},A,10000`, `${year},B,10000`])],
    "deaths.csv": ["year,area,count", "2017,A,25", years.map((year) => `${year},B,60`)],
  });
  expect(cell("crude-death-rate", { period: "2017 to 2019", area: "A" }).value * 100).toBeCloseTo(83.333, 3);
});

test("maternal codes are matched by range, in any case and with or without the dot", async () => {
  const { cell } = await compiled({
    "population.csv": ["year,population", "2019,10000"],
    "deaths.csv": ["year,cause", ["A34", "O95", "O96.0", "O97", "O99.4", "o994"].map((code) => `2019,${code}`)],
  });
  expect(cell("maternal-deaths").value).toBe(4);
});

test("tied causes share a rank, the next is skipped, and all that tie for last place are shown", async () => {
  const deaths = {
    I219: 9,
    C349: 8,
    G309: 8,
    E149: 7,
    J449: 6,
    I64: 5,
    J189: 4,
    N189: 3,
    A419: 2,
    K703: 1,
    G20: 1,
    X70: 1,
    R99: 50,
  };
  const { table, report } = await compiled({
    "population.csv": ["year,population", "2019,10000"],
    "deaths.csv": ["year,cause,count", Object.entries(deaths).map(([code, count]) => `2019,${code},${count}`)],
  });
  const ranks = table("leading-causes")
    .rows.filter((row) => row.role === "data")
    .map((row) => report.cells.get(row.cells[0]).value);
  expect(ranks).toEqual([1, 2, 2, 4, 5, 6, 7, 8, 9, 10, 10, 10]);
});

test("life expectancy through the whole pipeline matches PHEindicatormethods", async () => {
  const { default: oracle } = await import("../oracle/life-table.json");
  const { input, expected } = oracle.cases[0];
  const ages = input.age_from.map((from, i) => (input.age_from[i + 1] ? `${from} to ${input.age_from[i + 1] - 1}` : `${from}+`));
  const { cell } = await compiled({
    "population.csv": ["year,age,population", ages.map((age, i) => `2019,${age},${input.population[i]}`)],
    "deaths.csv": ["year,age,count", ages.map((age, i) => `2019,${age},${input.deaths[i]}`)],
  });
  expect(cell("life-expectancy").value).toBeCloseTo(expected.ex[0], 7);
  expect(cell("life-expectancy", { age: ages[5] }).lower).toBeCloseTo(expected.lower[5], 7);
});
