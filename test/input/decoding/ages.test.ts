import { describe, expect, test } from "vitest";
import { times } from "../../support/project.js";
import { labelsOf, readOne, workbook } from "../support.js";

describe("a top age with no sign", () => {
  test.each([
    [["year,age,population", "2023,0-74,900", "2023,75-84,80", "2023,85,20"]],
    [["year,Age_0_74,Age_75_84,Age_85_", "2023,900,80,20"]],
  ])("is open above groups: %j", async (lines) => {
    const inputs = await readOne("population", lines);
    expect(inputs.cells()["2023|85+"]).toBe(20);
    expect(inputs.warnings).toMatch(/read as 85 and over/);
  });

  test("is itself among single years", async () => {
    const inputs = await readOne("deaths", ["year,age,deaths", "2023,84,8", "2023,85,2"]);
    expect([inputs.cells()["2023|85"], inputs.warnings]).toEqual([2, ""]);
  });
});

describe("ages", () => {
  test("labels in their many spellings", async () => {
    const labels = [
      "Under 1 hour",
      "1 - 23 hours",
      "1-6 days",
      "1 to 3 weeks",
      "1-11 months",
      "Ages 1–4",
      "5 thru 9 yrs",
      "10_14",
      '"[15,25)"',
      "25 to under 85",
      "85 years & over",
    ];
    const result = await readOne("deaths", ["year,age,count", labels.map((label) => `2019,${label},1`)]);
    expect(labelsOf(result)).toEqual([
      "0 to 0 days",
      "1 to 6 days",
      "7 to 27 days",
      "28 to 364 days",
      "1 to 4",
      "5 to 9",
      "10 to 14",
      "15 to 24",
      "25 to 84",
      "85+",
    ]);
  });

  test("a blank age and 999 are unknown, and still deaths", async () => {
    const result = await readOne("deaths", ["year,age", times(37, "2019,70"), "2019,", "2019,999"]);
    expect(result.findings).toEqual([]);
    expect(result.cells()).toEqual({ "2019|65 to 84": 37, "2019|unknown": 2 });
  });

  test.each([
    ["1-Apr", "5-Sep", "Oct-14"],
    ["4-Jan", "9-May", "14-Oct"],
    ["43834", "43960", "44118"],
    ["1/4/2020", "5/9/2020", "10/14/2020"],
    ["2020-04-01", "2020-09-05", "2014-10-01"],
  ])("%s, %s and %s were age groups", async (...labels) => {
    const result = await readOne("population", [
      "year,age,population",
      ["<1", ...labels, "15+"].map((label) => `2019,${label},1`),
    ]);
    expect(labelsOf(result)).toEqual(["0", "1 to 4", "5 to 9", "10 to 14", "15+"]);
    expect(result.warnings).toMatch(/Excel has turned age groups into dates in 3 rows/);
  });

  test("age groups that became a workbook's own dates are read as the groups they were", async () => {
    const bytes = await workbook({
      Data: [
        ["year", "age", "population"],
        [2019, new Date("2020-01-04"), 4],
        [2019, "5+", 9],
      ],
    });
    expect(labelsOf(await readOne("population", bytes))).toEqual(["1 to 4", "5+"]);
  });

  test("WONDER's age code 1 is under 1, with or without its label", async () => {
    const both = await readOne("deaths", [
      "Year,Ten-Year Age Groups Code,Ten-Year Age Groups,Deaths",
      "2019,1,< 1 year,20",
      "2019,1-4,1-4 years,11",
    ]);
    const codes = await readOne("deaths", ["Year,Age Group Code,Deaths", "2019,1,20", "2019,1-4,11"]);
    for (const result of [both, codes]) expect(result.cells()).toEqual({ "2019|0": 20, "2019|1 to 4": 11 });
    expect(labelsOf(await readOne("deaths", ["year,age,count", "2019,0,1", "2019,1,1", "2019,2-4,1"]))).toEqual([
      "0",
      "1",
      "2 to 4",
    ]);
  });

  test("the most exact of the age, the days and the unit is used", async () => {
    const days = await readOne("deaths", ["year,age,age_days", "2019,0,27", "2019,0,365", "2019,0,", "2019,70,0", "2019,,400"]);
    expect(days.cells()).toEqual({
      "2019|0 to 27 days": 1,
      "2019|28 to 364 days": 1,
      "2019|0": 1,
      "2019|65 to 84": 1,
      "2019|1 to 4": 1,
    });
    const units = await readOne("deaths", ["year,age,age unit", "2019,3,months", "2019,200,days", "2019,20,Hours", "2019,3,Y"]);
    expect(units.cells()).toEqual({ "2019|28 to 364 days": 2, "2019|0 to 27 days": 1, "2019|1 to 4": 1 });
  });
});
