import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { resultsCsv } from "../../src/store/results.js";
import { compiled, ELEVEN_AGES, times } from "../support/project.js";

const PEOPLE = { "population.csv": ["year,population", "2019,10000"] };
const TWO_AREAS = { "population.csv": ["year,area,population", "2019,A,10000", "2019,B,10000"] };
const BY_AGE = { "population.csv": ["year,age,population", ELEVEN_AGES.map((age) => `2019,${age},1000`)] };

describe("parts and views", () => {
  test("files for different areas add up, even with different columns", async () => {
    const { cell, findings } = await compiled({
      ...TWO_AREAS,
      "deaths-a.csv": ["year,area,count", "2019,A,30"],
      "deaths-b.csv": ["year,area,sex,count", "2019,B,male,5", "2019,B,female,7"],
    });
    expect([cell("deaths").value, cell("deaths", { area: "B" }).value]).toEqual([42, 12]);
    expect(findings.filter(({ message }) => /views/.test(message))).toEqual([]);
  });

  test("record files add up, and a column that one lacks is unknown there", async () => {
    const { cell } = await compiled({
      ...PEOPLE,
      "deaths/march.csv": ["date,sex", times(3, "2019-03-02,male")],
      "deaths/april.csv": ["date", times(2, "2019-04-02")],
    });
    expect([cell("deaths").value, cell("deaths", { sex: "unknown" }).value, cell("deaths", { sex: "male" }).status]).toEqual([
      5,
      2,
      "incomplete",
    ]);
  });

  test("views are never added, and what a full view falls short by is its unknowns", async () => {
    const { cell } = await compiled({
      ...PEOPLE,
      "deaths-total.csv": ["year,count", "2019,1003"],
      "deaths-by-sex.csv": ["year,sex,count", "2019,male,600", "2019,female,400"],
    });
    expect([cell("deaths").value, cell("deaths", { sex: "unknown" }).value, cell("deaths", { sex: "male" }).status]).toEqual([
      1003,
      3,
      "ok",
    ]);
  });

  test("role: part adds a count file to records", async () => {
    const files = { ...PEOPLE, "deaths.csv": ["year", times(4, "2019")], "deaths-late.csv": ["year,count", "2019,3"] };
    const sources =
      "sources:\n- {kind: population, file: population.csv}\n- {kind: deaths, file: deaths.csv}\n- {kind: deaths, file: deaths-late.csv, role: part}";
    const apart = await compiled(files);
    expect(apart.cell("deaths").value).toBe(4);
    expect(apart.warnings).toMatch(/add up to 3 for 2019.*role: part/);
    expect((await compiled({ ...files, "report.yaml": sources })).cell("deaths").value).toBe(7);
  });

  test("the same cell in two files is an error that names both", async () => {
    const files = { ...PEOPLE, "deaths-a.csv": ["year,count", "2019,30"], "deaths-b.csv": ["year,count", "2018,29", "2019,31"] };
    await expect(compiled(files)).rejects.toThrow(/deaths-b\.csv, line 3.*deaths-a\.csv, line 2/);
  });

  test("a category that a view lacks is zero only if nothing shows a larger total", async () => {
    const old = { ...BY_AGE, "deaths-by-age.csv": ["year,age,count", "2019,75 to 84,40", "2019,85+,60"] };
    const value = async (total) =>
      (await compiled({ ...old, "deaths-total.csv": ["year,count", `2019,${total}`] })).cell("deaths", { age: "1 to 4" })?.value;
    expect([await value(100), await value(150)]).toEqual([0, undefined]);
  });

  test("selected causes supply no total, no ranking and no zero", async () => {
    const { cell, warnings } = await compiled({
      ...PEOPLE,
      "deaths.csv": ["year,cause,count", "2019,C00-C97,40", "2019,I60-I69,10"],
    });
    expect(cell("deaths", { cause: "GR113-019" }).value).toBe(40);
    expect([cell("deaths")?.value, cell("cause-rank", { cause: "GR113-019" }), cell("maternal-deaths")]).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
    expect(warnings).toMatch(/only selected categories of cause/);
  });

  test("a nested list of causes counts each death once", async () => {
    const rows = { "GR113-053": 50, "GR113-054": 40, "GR113-070": 10, "GR113-019": 30, "GR113-111": 20 };
    const { cell } = await compiled({
      ...PEOPLE,
      "deaths.csv": ["year,cause,count", Object.entries(rows).map(([id, count]) => `2019,${id},${count}`)],
    });
    expect([
      cell("deaths").value,
      cell("deaths", { cause: "GR113-071" }).value,
      cell("cause-rank", { cause: "GR113-070" }).value,
    ]).toEqual([100, 0, 3]);
    // Malignant neoplasms are not broken down, so their sites cannot be told.
    expect(cell("deaths", { cause: "GR113-027" })).toBeUndefined();
  });

  test("a withheld group leaves its own figure unavailable, and those built on it incomplete", async () => {
    const { cell } = await compiled({
      ...BY_AGE,
      "deaths.csv": ["year,age,count", ELEVEN_AGES.map((age, i) => `2019,${age},${i === 1 ? "Suppressed" : 20}`)],
    });
    expect([cell("deaths", { age: "1 to 4" }).status, cell("deaths").status, cell("age-adjusted-death-rate").status]).toEqual([
      "not-available",
      "incomplete",
      "incomplete",
    ]);
  });

  test("one rate never mixes two populations: the first listed serves all that it can", async () => {
    const { cell } = await compiled({
      "old.csv": ["year,age,population", "2019,0 to 64,800", "2019,65+,200"],
      "new.csv": BY_AGE["population.csv"],
      "deaths.csv": ["year,age", times(20, "2019,90")],
      "report.yaml":
        "sources:\n- {kind: population, file: old.csv}\n- {kind: population, file: new.csv}\n- {kind: deaths, file: deaths.csv}",
    });
    expect([cell("crude-death-rate").denominator, cell("age-adjusted-death-rate").denominator]).toEqual([1000, 11_000]);
  });

  test("a view without gestation is not used beside one that shows early losses", async () => {
    const { cell } = await compiled({
      ...PEOPLE,
      "births.csv": ["year,count", "2019,100"],
      "fetal-deaths.csv": ["year,gestation,count", "2019,12,30", "2019,25,4"],
      "fetal-deaths-total.csv": ["year,count", "2019,34"],
    });
    expect(cell("fetal-deaths").value).toBe(4);
  });
});

describe("residence and unknowns", () => {
  test("no births is not applicable; no population gives the count, no rate and a warning", async () => {
    const { cell, warnings, report } = await compiled({
      ...TWO_AREAS,
      "births.csv": ["year,area,count", "2019,A,100"],
      "deaths.csv": ["year,area,age", "2019,A,0", "2019,C,70"],
    });
    expect(cell("infant-mortality-rate", { area: "B" }).status).toBe("not-applicable");
    expect([cell("deaths", { area: "C" }).value, cell("crude-death-rate", { area: "C" }).status, cell("deaths").value]).toEqual([
      1,
      "not-available",
      2,
    ]);
    expect(warnings).toMatch(/"C" has 1 death and no population.*unmatched_areas/);
    expect(resultsCsv(report)).not.toMatch(/NaN|Infinity/);
  });

  test("deaths of unknown age count in the total and in no age group", async () => {
    const { cell } = await compiled({ ...PEOPLE, "deaths.csv": ["year,age", times(37, "2019,70"), "2019,", "2019,999"] });
    expect(["all", "unknown", "85+"].map((age) => cell("deaths", { age }).value)).toEqual([39, 2, 0]);
    expect(cell("crude-death-rate").display).toBe("3.9");
  });

  test("visitors count only as recorded", async () => {
    const { cell } = await compiled({
      ...TWO_AREAS,
      "deaths.csv": [
        "year,area,area_recorded",
        times(20, "2019,A,A"),
        times(10, "2019,A,B"),
        times(15, "2019,out of state,A"),
        "2019,B,out of state",
      ],
    });
    expect([
      cell("deaths", { area: "A" }).value,
      cell("deaths-recorded", { area: "A" }).value,
      cell("crude-death-rate", { area: "A" }).value,
    ]).toEqual([30, 35, 3]);
    expect([cell("deaths").value, cell("deaths-recorded").value]).toEqual([31, 45]);
  });

  test("a field unknown for every event gives no figure, and for over a tenth an incomplete one", async () => {
    const status = async (unknown) =>
      (
        await compiled({
          ...PEOPLE,
          "births.csv": ["year,birth_weight", times(100 - unknown, "2019,2000"), times(unknown, "2019,")],
        })
      ).cell("percent-low-birth-weight")?.status;
    expect([await status(10), await status(11), await status(100)]).toEqual(["ok", "incomplete", undefined]);
  });

  test("ages in whole years give infant deaths, but no neonatal ones", async () => {
    const { cell } = await compiled({
      ...PEOPLE,
      "births.csv": ["year,count", "2019,100"],
      "deaths.csv": ["year,age", "2019,0", "2019,70"],
    });
    expect([cell("infant-deaths").value, cell("neonatal-deaths")]).toEqual([1, undefined]);
  });

  test("nor do they give a neonatal zero in an area that had no infant deaths", async () => {
    const { cell } = await compiled({ ...TWO_AREAS, "deaths.csv": ["year,area,age", "2019,A,0", "2019,B,70"] });
    expect([cell("infant-deaths", { area: "B" }).value, cell("neonatal-deaths", { area: "B" })]).toEqual([0, undefined]);
  });

  test("races that differ between events and population give counts only", async () => {
    const { cell, warnings } = await compiled({
      "population.csv": ["year,race,population", ["White", "Black", "Asian", "Other"].map((race) => `2019,${race},1000`)],
      "deaths.csv": ["year,race,count", ["White", "Black", "Other"].map((race) => `2019,${race},30`)],
    });
    expect([
      cell("deaths", { race: "Other" }).value,
      cell("crude-death-rate", { race: "Other" }),
      cell("deaths", { race: "Asian" }),
    ]).toEqual([30, undefined, undefined]);
    expect(warnings).toMatch(/other categories of race.*values/);
  });

  test("no trend crosses a change of categories", async () => {
    const races = (year) => (year < 2019 ? ["White", "Other"] : ["White", "Black", "Other"]);
    const rows = (count) => [2016, 2017, 2018, 2019].map((year) => races(year).map((race) => `${year},${race},${count}`));
    const { cell, report } = await compiled({
      "population.csv": ["year,race,population", rows(1000)],
      "deaths.csv": ["year,race,count", rows(30)],
    });
    expect(cell("deaths", { period: "2018", race: "Black" })?.value).toBeUndefined();
    expect(
      [...report.cells.values()].filter(({ key, value }) => key.of !== "all" && key.race !== "all" && value !== undefined),
    ).toEqual([]);
  });
});

describe("the under-1 population", () => {
  const files = (births) => ({
    "population.csv": [
      "year,area,age,population",
      ["A", "B"].map((area) => ["0 to 4", ...ELEVEN_AGES.slice(2)].map((age) => `2019,${area},${age},500`)),
    ],
    "births.csv": ["year,area,count", "2019,A,100", `2019,B,${births}`, "2019,unknown,7"],
    "deaths.csv": ["year,area,age", times(2, "2019,A,0"), "2019,B,80"],
  });

  test("each level is derived from its own events", async () => {
    const { cell } = await compiled(files(90));
    expect(["A", "B", "all"].map((area) => cell("population", { area, age: "0" }).value)).toEqual([98, 90, 195]);
  });

  test("where it would exceed ages 0 to 4, they stay one group, with a warning", async () => {
    const { cell, warnings } = await compiled(files(600));
    expect([cell("population", { area: "B", age: "0" }).status, cell("population", { area: "B", age: "0 to 4" }).value]).toEqual([
      "not-available",
      500,
    ]);
    expect(["A", "B"].map((area) => cell("age-adjusted-death-rate", { area }).flags.includes("merged"))).toEqual([false, true]);
    expect(warnings).toMatch(/under 1 cannot be derived for \(B, 2019\)/);
  });

  test("a supplied one wins", async () => {
    const { cell } = await compiled({
      ...files(90),
      "population-infants.csv": ["year,area,age,population", "2019,A,0,111", "2019,B,0,99"],
    });
    expect([cell("population", { area: "A", age: "0" }).value, cell("population", { area: "A", age: "1 to 4" }).value]).toEqual([
      111, 389,
    ]);
  });
});

describe("partial years", () => {
  const files = (last, settings = "") => ({
    "population.csv": ["year,population", "2018,10000", "2019,10000"],
    "deaths.csv": ["date", times(100, "2018-12-01"), last],
    "report.yaml": settings,
  });

  test.each([
    ["stop before December", times(100, "2019-11-30")],
    ["number under 70%", times(69, "2019-12-31")],
  ])("events that %s", async (_, rows) => {
    const { cell, report, warnings } = await compiled(files(rows));
    expect(report.year).toBe(2018);
    expect(cell("deaths", { period: "2019" }).flags).toEqual(["partial"]);
    expect(cell("crude-death-rate", { period: "2019" }).status).toBe("not-available");
    expect(warnings).toMatch(/complete_years: \[2019\]/);
    expect((await compiled(files(rows, "complete_years: 2019"))).report.year).toBe(2019);
  });

  test("70% is whole", async () => {
    expect((await compiled(files(times(70, "2019-12-31")))).report.year).toBe(2019);
  });
});

describe("properties", () => {
  const pick = (...values) => fc.constantFrom(...values);
  const shared = [pick(2018, 2019), pick("A", "B", "", "out of state"), pick("male", "female", ""), pick("White", "Black")];
  const death = fc.tuple(
    ...shared,
    pick("3 days", "40 days", 2, 17, 44, 45, 84, 85, 101, ""),
    pick("I21.9", "I25", "C34.9", "O72.1", "X42", "P07.2", ""),
  );
  const birth = fc.tuple(...shared, pick(14, 17, 19, 30, 47, ""), pick(900, 2499, 2500, ""));
  const lines = (row) =>
    fc.array(
      row.map((fields) => fields.join()),
      { minLength: 30, maxLength: 90 },
    );
  const population = [2018, 2019].flatMap((year) =>
    ["A", "B"].flatMap((area) =>
      ["male", "female"].flatMap((sex) =>
        ["White", "Black"].flatMap((race) =>
          Array.from(
            { length: 18 },
            (_, i) => `${year},${area},${sex},${race},${i < 17 ? `${5 * i} to ${5 * i + 4}` : "85+"},${200 + i}`,
          ),
        ),
      ),
    ),
  );
  const results = async (deaths, births, people, count = "") => {
    const { report } = await compiled({
      "population.csv": ["year,area,sex,race,age,population", people],
      "deaths.csv": [`year,area,sex,race,age,cause${count}`, deaths],
      "births.csv": [`year,area,sex,race,mother_age,birth_weight${count}`, births],
    });
    return resultsCsv(report).split("\n");
  };

  test("the order of the rows does not matter", async () => {
    const shuffled = (rows) => fc.shuffledSubarray(rows, { minLength: rows.length });
    const cases = fc
      .tuple(lines(death), lines(birth))
      .chain(([deaths, births]) =>
        fc.tuple(fc.constant([deaths, births, population]), fc.tuple(shuffled(deaths), shuffled(births), shuffled(population))),
      );
    await fc.assert(
      fc.asyncProperty(cases, async ([a, b]) => void expect(await results(...b)).toEqual(await results(...a))),
      { seed: 24, numRuns: 6, endOnFailure: true },
    );
  });

  test("records and their counts give the same results", async () => {
    const counted = (rows) => [...new Set(rows)].map((row) => `${row},${rows.filter((other) => other === row).length}`);
    await fc.assert(
      fc.asyncProperty(lines(death), lines(birth), async (deaths, births) => {
        expect(await results(counted(deaths), counted(births), population, ",count")).toEqual(
          await results(deaths, births, population),
        );
      }),
      { seed: 25, numRuns: 10, endOnFailure: true },
    );
  });
});
