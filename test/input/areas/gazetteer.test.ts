import { describe, expect, test } from "vitest";
import { deaths, people, read, readOne } from "../support.js";

describe("places", () => {
  test("a county's own row is the total of its towns", async () => {
    const lines = ["year,area,deaths", "2023,Ash,10", "2023,Elm,20", "2023,Alder County,30"];
    expect((await readOne("deaths", lines, {}, { jurisdiction: "Alder County" })).cells()).toEqual({
      "2023|Ash": 10,
      "2023|Elm": 20,
    });
  });

  test("a marriage counts wherever the couple lives", async () => {
    const lines = ["Year,County of Marriage,State of Residence", "2023,Alder,GA", "2023,Alder,FL"];
    expect((await readOne("marriages", lines, {}, { jurisdiction: "Florida" })).cells()).toEqual({ "2023|Alder": 2 });
  });

  test("a state that is not known is named", async () => {
    const lines = ["Year,County,State", "2023,Alder,FL", "2023,Alder,Fla.", "2023,Cobb,GA"];
    expect((await readOne("deaths", lines, {}, { jurisdiction: "Florida" })).warnings).toMatch(/No state is known as "Fla\.",/);
  });
});

describe("areas", () => {
  test.each([
    ["01001", "1001"],
    ["1001", "01001"],
    ["01001", "1001.0"],
  ])("%s and %s are one area, printed 01001", async (populated, counted) => {
    const result = await read({ "population.csv": people(populated), "deaths.csv": deaths("area", counted) });
    expect([result.cells("population"), result.cells("deaths")]).toEqual([{ "2019|01001": 1000 }, { "2019|01001": 1 }]);
  });

  test("match whatever their spelling, and print as the population has them", async () => {
    const result = await read({
      "population.csv": people("Doña Ana County", "St. Mary's", "DeSoto", "Baltimore County", "Baltimore city"),
      "deaths.csv": deaths(
        "area",
        "DONA  ANA",
        "Saint Marys County",
        '"de soto county, Florida"',
        "Baltimore",
        "BALTIMORE CITY",
        "Out of state",
        "",
      ),
    });
    const areas = ["Doña Ana County", "St. Mary's", "DeSoto", "Baltimore County", "Baltimore city", "non-resident", "unknown"];
    expect(result.cells("deaths")).toEqual(Object.fromEntries(areas.map((area) => [`2019|${area}`, 1])));
  });

  test("a city and a county that differ only in the word stay apart", async () => {
    const result = await read({
      "population.csv": people("Baltimore", "Baltimore County"),
      "deaths.csv": deaths("area", "baltimore", "baltimore county"),
    });
    expect(result.cells("deaths")).toEqual({ "2019|Baltimore": 1, "2019|Baltimore County": 1 });
  });

  test.each([["jurisdiction: Florida"], ["title: No jurisdiction"]])(
    "the state decides before the county (%s)",
    async (settings) => {
      const rows = [...Array(8).fill("FL,Washington"), "Florida,", "GA,Washington", ",Washington"];
      const result = await read({
        "report.yaml": settings,
        "population.csv": people("Washington", "Leon"),
        "deaths.csv": deaths("State,County", ...rows),
      });
      expect(result.cells("deaths")).toEqual({ "2019|Washington": 9, "2019|unknown": 1, "2019|non-resident": 1 });
      expect(result.jurisdiction).toBe("Florida");
    },
  );

  test("counties of one name in several states are several areas", async () => {
    const result = await read({
      "population.csv": ["year,state,county,population", "2019,Florida,Washington,5", "2019,Georgia,Washington,7"],
      "deaths.csv": deaths("area", '"Washington County, GA"', '"Washington County, AL"'),
    });
    expect(result.cells("deaths")).toEqual({ "2019|Washington, GA": 1, "2019|non-resident": 1 });
  });

  test("one state's report can be made from a table of all", async () => {
    const rows = (name) => [`Year,State,${name}`, "2019,Florida,50", "2019,Georgia,30", "2019,United States,80"];
    const result = await read({
      "report.yaml": "jurisdiction: Florida",
      "population.csv": rows("Population"),
      "deaths.csv": rows("Deaths"),
    });
    expect([result.cells("deaths"), result.totals("deaths"), result.cells("population")]).toEqual([
      { 2019: 50 },
      {},
      { 2019: 50 },
    ]);
    expect(result.leftOut).toEqual({ "totals and subtotals": 1, "outside the jurisdiction": 1 });
  });

  test("states match by name, abbreviation or code", async () => {
    const result = await read({
      "population.csv": people("Florida", "Georgia"),
      "deaths.csv": deaths("State", "FL", "12", "georgia"),
    });
    expect(result.cells("deaths")).toEqual({ "2019|Florida": 2, "2019|Georgia": 1 });
  });

  test("codes find their names in the population file or in area_names", async () => {
    const coded = await read({
      "population.csv": ["year,County,County Code,population", "2019,Alder,12001,5"],
      "deaths.csv": deaths("area", "12001"),
    });
    const named = await read({
      "report.yaml": "area_names: { 001: Alder }",
      "population.csv": people("Alder"),
      "deaths.csv": deaths("area", "1"),
    });
    for (const result of [coded, named]) expect(result.cells("deaths")).toEqual({ "2019|Alder": 1 });
  });

  test("unmatched_areas: non-resident covers where events happened too", async () => {
    const files = { "population.csv": people("A"), "deaths.csv": deaths("area,area_recorded", "A,Z", "Z,A") };
    expect((await read(files)).cells("deaths")).toEqual({ "2019|A|Z": 1, "2019|Z|A": 1 });
    expect((await read({ ...files, "report.yaml": "unmatched_areas: non-resident" })).cells("deaths")).toEqual({
      "2019|A|non-resident": 1,
      "2019|non-resident|A": 1,
    });
  });
});
