import { describe, expect, test } from "vitest";
import { compiled, ELEVEN_AGES, times } from "../support/project.js";

const AGES = Array.from({ length: 18 }, (_, i) => (i < 17 ? `${5 * i} to ${5 * i + 4}` : "85+"));
const SINGLE = ["0", "1 to 4", ...AGES.slice(1)];
/** 38 rows for each area and year. */
const grid = (areas, size = 1000, years = [2023]) =>
  years.flatMap((year) =>
    areas.flatMap((area) => ["male", "female"].flatMap((sex) => SINGLE.map((age) => `${year},${area},${sex},${age},${size}`))),
  );
const people = (rows) => ({ "population.csv": ["year,area,sex,age,population", rows] });
const settings = (text) => ({ "report.yaml": text });

describe("partial years", () => {
  const PEOPLE = { "population.csv": ["year,population", [2021, 2022, 2023].map((year) => `${year},60000`)] };
  const months = (year, from, to, each = 50) =>
    Array.from({ length: to - from + 1 }, (_, i) => times(each, `${year}-${String(from + i).padStart(2, "0")}-15`));
  const deaths = (...rows) => ({ ...PEOPLE, "deaths.csv": ["date", rows] });
  const rate = ({ cell }, period) => cell("crude-death-rate", { period: String(period) })?.value;

  test.each([
    ["they stop in June", months(2023, 1, 6)],
    ["they start in May", months(2023, 5, 12)],
    ["there are none in July, August and September", [months(2023, 1, 6), months(2023, 10, 12)]],
    ["there are next to none in July", [months(2023, 1, 6), "2023-12-03"]],
  ])("an only year where %s", async (sign, rows) => {
    const result = await compiled(deaths(rows));
    expect([result.cell("deaths").flags, rate(result, 2023)]).toEqual([["partial"], undefined]);
    expect(result.warnings).toMatch(new RegExp(`${sign}.*complete_years: \\[2023\\]`));
  });

  test.each([
    ["the same months", months(2023, 1, 6, 80), 180],
    ["other months", months(2023, 1, 10, 80), undefined],
    ["as many other months", months(2023, 7, 12, 80), undefined],
  ])("deaths to June, and births of %s", async (_, rows, expected) => {
    const { cell } = await compiled({ ...deaths(months(2023, 1, 6)), "births.csv": ["date", rows] });
    expect(cell("natural-increase")?.value).toBe(expected);
  });

  test("two short years without dates are not known to cover the same months", async () => {
    const counts = (first, second) => ["year,count", `2022,${first}`, `2023,${second}`];
    const { cell } = await compiled({ ...PEOPLE, "births.csv": counts(900, 600), "deaths.csv": counts(600, 200) });
    expect(cell("natural-increase", { period: "2023" }).status).toBe("not-available");
  });

  test("complete_years overrides it", async () => {
    expect(rate(await compiled({ ...deaths(months(2023, 1, 6)), ...settings("complete_years: 2023") }), 2023)).toBe(5);
  });

  test("monthly counts are judged as records are, even those of a selection", async () => {
    const rows = [1, 2, 3, 4, 5, 6].map((month) => `2023,${month},15 to 19,50`);
    const { cell } = await compiled({ ...PEOPLE, "births.csv": ["year,month,mother_age,count", rows] });
    expect([cell("births", { age: "15 to 19" }).value, cell("births", { age: "15 to 19" }).flags]).toEqual([300, ["partial"]]);
  });

  test("both halves of a fiscal year are partial", async () => {
    const result = await compiled(deaths(months(2022, 7, 12), months(2023, 1, 6)));
    expect([rate(result, 2022), rate(result, 2023)]).toEqual([undefined, undefined]);
  });

  test("the year after a late start does not rise", async () => {
    const { cell } = await compiled(deaths(months(2021, 5, 12), months(2022, 1, 12), months(2023, 1, 12)));
    expect(cell("crude-death-rate", { period: "2022" }).flags).toEqual([]);
  });

  test.each([
    ["records", deaths("2021-12-01", "2021-12-02", months(2022, 1, 12), months(2023, 1, 12))],
    ["counts", { ...PEOPLE, "deaths.csv": ["year,count", "2021,2", "2022,600", "2023,600"] }],
  ])("two strays among %s are no year to pool or trend", async (_, files) => {
    const { report } = await compiled(files);
    expect(report.pooled).toEqual({ from: 2022, to: 2023 });
    expect([...report.cells.values()].filter(({ key }) => key.measure === "annual-percent-change")).toEqual([]);
  });

  test.each([
    ["1 January", deaths(times(600, "2022-01-01"), times(600, "2023-01-01")), 10],
    ["1 July", deaths(times(600, "2023-07-01")), 10],
    ["quarters", { ...PEOPLE, "deaths.csv": ["date,count", ["01", "04", "07", "10"].map((m) => `2023-${m}-01,150`)] }, 10],
    ["a small place's few months", deaths(months(2023, 3, 8, 5)), 0.5],
    ["one quiet month", deaths(months(2023, 2, 12, 12)), 2.2],
  ])("a year dated by %s is whole", async (_, files, expected) => {
    const result = await compiled(files);
    expect(rate(result, 2023)).toBeCloseTo(expected, 9);
    expect(result.warnings).toBe("");
  });
});

describe("absent population rows", () => {
  const DEATHS = { "deaths.csv": ["year,area,count", "2023,Alder,380", "2023,Birch,380"] };
  const without = (pattern, size) => people(grid(["Alder", "Birch"], size).filter((row) => !pattern.test(row)));

  test("an area without its men has no rate, and nor has the whole", async () => {
    const { cell, warnings } = await compiled({ ...DEATHS, ...without(/Birch,male/) });
    expect(["Alder", "Birch", "all"].map((area) => cell("crude-death-rate", { area }).value)).toEqual([10, undefined, undefined]);
    expect(warnings).toMatch(/no rows for \(Birch, 2023, male\).*population of 0/);
  });

  test("one absent row takes only the figures that need it", async () => {
    const { cell, warnings } = await compiled({ ...DEATHS, ...without(/Alder,male,65/) });
    expect([{ area: "Alder" }, { area: "Birch" }, { sex: "female" }].map((key) => cell("population", key).value)).toEqual([
      undefined,
      38_000,
      38_000,
    ]);
    expect(warnings).toMatch(/\(Alder, 2023, male, aged 65 to 69\)/);
  });

  test.each([
    ["in a tiny area", without(/Alder,male,65/, 10), 370],
    ["given as 0", people(grid(["Alder", "Birch"]).map((row) => row.replace(/(Alder,male,65 to 69),1000/, "$1,0"))), 37_000],
    [
      "that a total confirms",
      { ...without(/Alder,male,65/), "population-total.csv": ["year,area,population", "2023,Alder,37000", "2023,Birch,38000"] },
      37_000,
    ],
  ])("a row %s is nobody", async (_, files, expected) => {
    const { cell, warnings } = await compiled({ ...DEATHS, ...files });
    expect(cell("population", { area: "Alder" }).value).toBe(expected);
    expect(warnings).not.toMatch(/no rows for/);
  });

  test("a sex that is absent in every race is missing, and a race that is gone for a year is doubted", async () => {
    const build = (pattern) => {
      const rows = [2022, 2023].flatMap((year) =>
        ["Alder", "Birch"].flatMap((area) =>
          ["White", "Black"].flatMap((race) => ["male", "female"].map((sex) => `${year},${area},${race},${sex},1000`)),
        ),
      );
      return compiled({
        ...DEATHS,
        "population.csv": ["year,area,race,sex,population", rows.filter((row) => !pattern.test(row))],
      });
    };
    const sex = await build(/2023,Birch,\w+,male/);
    expect(sex.cell("population", { race: "Black" })?.value).toBeUndefined();
    const race = await build(/2023,Birch,Black/);
    expect(race.cell("population", { area: "Birch" }).value).toBe(2000);
    expect(race.warnings).toMatch(/\(Birch, 2023, Black\).*count as nobody/);
  });

  test("women aged 15 to 44 give a fertility rate, and no crude rate", async () => {
    const ages = AGES.slice(3, 9);
    const { cell, warnings } = await compiled({
      "population.csv": ["year,sex,age,population", ages.map((age) => `2023,female,${age},1000`)],
      "births.csv": ["year,mother_age,count", ages.map((age) => `2023,${age},60`)],
    });
    expect([cell("fertility-rate").value, cell("crude-birth-rate")?.value, cell("population")?.value]).toEqual([
      60,
      undefined,
      undefined,
    ]);
    expect(warnings).toMatch(/female; 15 to 44/);
  });
});

describe("count tables of a selection", () => {
  const PEOPLE = people(grid(["Alder", "Birch", "Cedar"]));
  const INFANTS = {
    ...PEOPLE,
    "births.csv": ["year,area,count", "2023,Alder,400", "2023,Birch,400", "2023,Cedar,200"],
    "deaths.csv": ["year,area,age,count", "2023,Alder,<1,4", "2023,Birch,<1,3"],
  };

  test.each([
    ["", []],
    [", even with its own total row", ["2023,Total,Total,7"]],
  ])("infant deaths give infant mortality and no total%s", async (_, more) => {
    const { cell, warnings } = await compiled({ ...INFANTS, "deaths.csv": [INFANTS["deaths.csv"], more] });
    expect([cell("infant-mortality-rate").value, cell("infant-deaths", { area: "Cedar" }).value]).toEqual([7, 0]);
    expect([cell("deaths")?.value, cell("age-adjusted-death-rate")?.value]).toEqual([undefined, undefined]);
    expect(warnings).toMatch(/only selected categories of age/);
  });

  test.each([
    ["a file of totals", { "deaths-total.csv": ["year,count", "2023,7"] }],
    ["rows with 0", { "deaths.csv": [INFANTS["deaths.csv"], ELEVEN_AGES.slice(1).map((age) => `2023,Alder,${age},0`)] }],
  ])("%s can say that they are all", async (_, files) => {
    expect((await compiled({ ...INFANTS, ...files })).cell("deaths").value).toBe(7);
  });

  test("infant deaths by sex are not the deaths of that sex", async () => {
    const { cell } = await compiled({
      ...PEOPLE,
      "deaths-infants.csv": ["year,sex,age,count", "2023,male,<1,4", "2023,female,<1,3"],
      "deaths-total.csv": ["year,count", "2023,900"],
    });
    expect([cell("deaths").value, cell("deaths", { sex: "male" })?.value]).toEqual([900, undefined]);
  });

  test("teenage mothers give their own rate, and no total fertility rate", async () => {
    const { cell } = await compiled({ ...PEOPLE, "births.csv": ["year,mother_age,count", "2023,15-17,24", "2023,18-19,66"] });
    expect(cell("age-specific-birth-rate", { age: "15 to 19" }).value).toBe(30);
    expect([cell("total-fertility-rate")?.value, cell("births")?.value]).toEqual([undefined, undefined]);
  });

  test("a few codes give their own counts, and no total, rank or zero", async () => {
    const { cell, report } = await compiled({
      ...PEOPLE,
      "deaths.csv": ["year,cause,count", "2023,C50,30", "2023,C61,25", "2023,G30,40"],
    });
    const figures = [...report.cells.values()].filter(({ key, value }) => key.measure === "deaths" && value !== undefined);
    expect(figures.map(({ value }) => value).sort()).toEqual([25, 30, 40]);
    expect(cell("cause-rank", { cause: "GR113-052" })).toBeUndefined();
  });

  test.each([
    ["year,age,count", ["2023,65 to 84,300", "2023,85+,200"], /age 0, 1 to 44 or 45 to 64/],
    ["year,sex,count", ["2023,male,500"], /sex female/],
    ["year,cause,count", ["2023,I21.9,300", "2023,I64,200"], /cancers/],
  ])("where it cannot be told, %s has a warning", async (header, rows, message) => {
    const files = { ...PEOPLE, "deaths.csv": [header, rows] };
    const { cell, warnings } = await compiled(files);
    expect([cell("deaths").value, warnings]).toEqual([500, expect.stringMatching(message)]);
    expect((await compiled({ ...files, "deaths-total.csv": ["year,count", "2023,500"] })).warnings).not.toMatch(message);
  });

  test("a small table may lack most ages and causes", async () => {
    const { cell, warnings } = await compiled({
      ...PEOPLE,
      "deaths.csv": ["year,age,cause,count", "2023,70,C50,12", "2023,90,G30,9"],
    });
    expect([cell("deaths").value, warnings]).toEqual([21, ""]);
  });
});

describe("an area with no rows of events", () => {
  const build = (size, ...rows) =>
    compiled({
      "population.csv": ["year,area,population", [2022, 2023].map((year) => [`${year},Alder,30000`, `${year},Birch,${size}`])],
      "deaths.csv": ["year,area,count", "2022,Alder,3000", "2023,Alder,3000", rows],
    });

  test("is zero, with a warning where that is implausible", async () => {
    const { cell, warnings } = await build(3000, "2022,Birch,300");
    expect([cell("deaths", { area: "Birch" }).value, warnings]).toEqual([
      0,
      expect.stringMatching(/Birch in 2023 \(it has 300 in 2022\)/),
    ]);
    expect((await build(3000)).warnings).toMatch(/Birch in 2023 \(it has 3,000 people\)/);
  });

  test("has no warning where it is tiny, or its row says 0", async () => {
    for (const [size, ...rows] of [[60], [3000, "2022,Birch,3"], [3000, "2022,Birch,300", "2023,Birch,0"]])
      expect((await build(size, ...rows)).warnings).toBe("");
  });
});

describe("overlapping categories", () => {
  const files = (rows) => ({
    "population.csv": ["year,population", "2023,10000"],
    "deaths.csv": ["year,race,count", Object.entries(rows).map(([race, count]) => `2023,${race},${count}`)],
  });

  test.each([
    [{ White: 80, Black: 15, Other: 5, "Black & Other": 20 }],
    [{ White: 80, Black: 15, Other: 5, Nonwhite: 20 }],
    [{ White: 80, Black: 20, Hispanic: 30, "Non-Hispanic": 70 }],
  ])("%j is an error whose remedy gives 100 deaths", async (rows) => {
    const { message } = await compiled(files(rows)).catch((error) => error);
    const [, values] = /counts some people twice.*'(values: .*)'/.exec(message);
    const sources = `sources:\n- {kind: population, file: population.csv}\n- {kind: deaths, file: deaths.csv, ${values}}`;
    expect((await compiled({ ...files(rows), ...settings(sources) })).cell("deaths").value).toBe(100);
  });

  test("without equal sums it is a warning", async () => {
    expect((await compiled(files({ White: 80, "Non-Hispanic White": 60, Black: 20 }))).warnings).toMatch(
      /seem to overlap.*"White": skip/,
    );
  });

  test.each([
    [{ White: 80, Black: 15, "Black and White": 5 }],
    [{ White: 80, "Black & Other": 20 }],
    [{ "Non-Hispanic White": 60, "Non-Hispanic Black": 10, Hispanic: 30 }],
  ])("%j do not overlap", async (rows) => {
    expect((await compiled(files(rows))).warnings).toBe("");
  });
});

test("rows of causes on no list are named, with the setting that prints them", async () => {
  const files = {
    "population.csv": ["year,population", "2023,100000"],
    "deaths.csv": ["year,cause,count", "2023,I00-I99,300", "2023,C00-C97,180", "2023,J00-J99,90", "2023,Other,100"],
  };
  const { warnings } = await compiled(files);
  expect(warnings).toMatch(/no row for I00-I99 \(300 deaths\) and J00-J99 \(90 deaths\),/);
  const after = await compiled({ ...files, ...settings(/'(causes: .*)'/.exec(warnings)[1]) });
  expect([after.cell("cause-specific-death-rate", { cause: "i00-i99" }).value, after.warnings]).toEqual([300, ""]);
});
