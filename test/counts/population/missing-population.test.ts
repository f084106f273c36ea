import { describe, expect, test } from "vitest";
import { compiled } from "../../support/project.js";
import { AGES, figure, grid, people } from "../fixtures.js";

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
