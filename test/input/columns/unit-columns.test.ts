import { describe, expect, test } from "vitest";
import { readOne } from "../support.js";

describe("the unit of age", () => {
  const ages = ["2023,5,Days", "2023,5,Years", "2023,5,Months", "2023,70,Years"];

  test.each(["Units", "AGE_UNIT_CD", "Age Unit of Measure", "AGETP"])("is known by its values under %s", async (header) => {
    const inputs = await readOne("deaths", [`Year,Age,${header}`, ...ages]);
    expect(inputs.cells()).toEqual(
      (await readOne("deaths", ["Year,Age", "2023,5 days", "2023,5", "2023,5 months", "2023,70"])).cells(),
    );
    expect(Object.values(inputs.cells())).toEqual([1, 1, 1, 1]);
  });

  test("is not that of another interval, nor a column of Y", async () => {
    const inputs = await readOne("deaths", ["Year,Autopsy,Age,Interval Unit", "2023,Y,70,Days"]);
    expect([inputs.cells(), inputs.warnings]).toEqual([{ "2023|65 to 84": 1 }, ""]);
  });

  test("is asked about where nothing ties it to the age", async () => {
    expect((await readOne("deaths", ["Year,Age,Sex,Dataset", "2023,5,M,Days"])).warnings).toContain("age_unit: Dataset");
  });

  test("leaves a group of years whole", async () => {
    const inputs = await readOne("deaths", ["Year,Age,Age Unit,Deaths", "2023,15-64,Years,9", "2023,3,Days,1"]);
    expect(inputs.cells()["2023|15 to 64"]).toBe(9);
  });
});

describe("one value in several columns", () => {
  test.each(["Birth Weight (lbs),Birth Weight (oz)", "Birth Weight Pounds,Ounces"])("%s", async (headers) => {
    // 5 lb 8 oz is 2,495 g, 5 lb 9 oz is 2,523 g, and 3 lb is 1,361 g.
    const inputs = await readOne("births", [`Year,${headers}`, "2023,5,8", "2023,5,9", "2023,3,", "2023,99,99"]);
    expect(inputs.cells()).toEqual({ "2023|0 to 1499": 1, "2023|1500 to 2499": 1, "2023|2500+": 1, "2023|unknown": 1 });
  });

  test.each([
    ["0,5,3,0", "28 to 364 days"],
    [",1,,", "28 to 364 days"],
    ["0,0,3,0", "0 to 27 days"],
    [",,,5", "0 to 27 days"],
    ["70,5,3,0", "65 to 84"],
    [",,,", "unknown"],
  ])("years, months, days and hours of %s", async (cells, age) => {
    const inputs = await readOne("deaths", ["Year,Age (years),Age (months),Age (days),Age (hours)", `2023,${cells}`]);
    expect(inputs.cells()).toEqual({ [`2023|${age}`]: 1 });
  });
});
