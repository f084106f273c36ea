import { describe, expect, test } from "vitest";
import { compiled, ELEVEN_AGES, times } from "../../support/project.js";
import { BY_AGE, ONE_POPULATION, TWO_AREAS } from "../fixtures.js";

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
      ...ONE_POPULATION,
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
      ...ONE_POPULATION,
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
    const files = { ...ONE_POPULATION, "deaths.csv": ["year", times(4, "2019")], "deaths-late.csv": ["year,count", "2019,3"] };
    const sources =
      "sources:\n- {kind: population, file: population.csv}\n- {kind: deaths, file: deaths.csv}\n- {kind: deaths, file: deaths-late.csv, role: part}";
    const apart = await compiled(files);
    expect(apart.cell("deaths").value).toBe(4);
    expect(apart.warnings).toMatch(/add up to 3 for 2019.*role: part/);
    expect((await compiled({ ...files, "report.yaml": sources })).cell("deaths").value).toBe(7);
  });

  test("the same cell in two files is an error that names both", async () => {
    const files = {
      ...ONE_POPULATION,
      "deaths-a.csv": ["year,count", "2019,30"],
      "deaths-b.csv": ["year,count", "2018,29", "2019,31"],
    };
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
      ...ONE_POPULATION,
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
      ...ONE_POPULATION,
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
      ...ONE_POPULATION,
      "births.csv": ["year,count", "2019,100"],
      "fetal-deaths.csv": ["year,gestation,count", "2019,12,30", "2019,25,4"],
      "fetal-deaths-total.csv": ["year,count", "2019,34"],
    });
    expect(cell("fetal-deaths").value).toBe(4);
  });
});
