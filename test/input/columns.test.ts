// Which column is which, where the headers alone leave it in doubt.
import { describe, expect, test } from "vitest";
import { readOne } from "./support.js";

const rows = (count, line) => Array.from({ length: count }, (_, i) => line(i));
const total = (inputs) => Object.values(inputs.cells()).reduce((a, b) => a + b);

describe("two columns for one thing", () => {
  test.each([
    ["deaths", "Year,Cause of Death,Underlying Cause of Death", "2023,I46.9,G30.9", "cause"],
    ["deaths", "Year,ICD-10,ACME Underlying Cause", "2023,I46.9,G30.9", "cause"],
    ["deaths", "Sex,Date,Date of Death", "M,2023-12-31,2022-05-14", "date"],
    ["deaths", "Sex,Year,Year of Death", "M,2023,2022", "year"],
    ["births", "Sex,Date,Date of Birth", "M,2023-12-31,2022-05-14", "date"],
    ["births", "Year,Gestation,OE Gestational Age", "2023,40,36", "gestation"],
  ])("%s: of %s the last is read, and the other is told", async (kind, header, row, name) => {
    const [, vague, specific] = header.split(",");
    const inputs = await readOne(kind, [header, row]);
    expect(inputs.files[0].columns[name]).toBe(specific);
    expect(inputs.warnings).toContain(`"${vague}" could be too`);
    expect((await readOne(kind, [header, row], { columns: { [name]: specific } })).warnings).toBe("");
  });

  test.each([
    ["Date,Date of Death", "5/14/2022,2022-05-14"],
    ["Year,Age,Age Group", "2022,42,40-44"],
    ["Year,Age,Age Group", "2022,42,9"],
    ["Year,County,City", "2022,Alder,Millbrook"],
    ["Year,Underlying Cause,ICD-10", "2022,He fell from a ladder,W11"],
  ])("%s with %s do not disagree", async (header, row) => {
    const inputs = await readOne("deaths", [header, row]);
    expect([inputs.errors, inputs.warnings]).toEqual(["", ""]);
  });
});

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

describe("ages across the top", () => {
  test.each(["age_lt1,age_1_84,age_85plus", "Infants (<1),1-84,85+", "0,1-84,85_and_over"])("%s", async (header) => {
    const inputs = await readOne("deaths", [`year,${header}`, "2023,3,40,50"]);
    expect([inputs.cells(), inputs.warnings]).toEqual([{ "2023|0": 3, "2023|1 to 84": 40, "2023|85+": 50 }, ""]);
  });

  test("a column that is not understood is named, and a rate is not", async () => {
    const lines = ["year,Babies,1-84,85+,Rate", "2023,3,40,50,9"];
    expect((await readOne("deaths", lines)).warnings).toMatch(/numbers under "Babies" are left out/);
    expect((await readOne("deaths", lines, { ignore: "Babies" })).warnings).toBe("");
  });
});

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

describe("the count column", () => {
  const ages = ["0-24", "25-44", "45-64", "65+"];
  const table = (header, cells = () => "7") => [
    `year,sex,age,${header}`,
    ...rows(24, (i) => `${2021 + Math.floor(i / 8)},${"MF"[Math.floor(i / 4) % 2]},${ages[i % 4]},${cells(i)}`),
  ];

  test.each(["Sum of Deaths", "deaths_Sum", "Dths", "Death Cnt"])("may be %s", async (header) => {
    expect(total(await readOne("deaths", table(header)))).toBe(24 * 7);
  });

  test("is asked for in a table that is plainly counts", async () => {
    expect((await readOne("deaths", table("Observed"))).errors).toContain("count: Observed");
    expect(total(await readOne("deaths", table("Observed"), { columns: { count: "Observed" } }))).toBe(24 * 7);
    expect(total(await readOne("deaths", table("Observed"), { ignore: "Observed" }))).toBe(24);
    expect(
      (
        await readOne(
          "deaths",
          table("Alder,Birch", () => "7,9"),
        )
      ).errors,
    ).toMatch(/"Alder" and "Birch" are areas/);
  });

  test("is not asked for in records that happen to differ", async () => {
    const inputs = await readOne("deaths", [
      "year,sex,age,BMI",
      ...rows(40, (i) => `2023,${"MF"[i % 2]},${50 + i},${20 + (i % 7)}`),
    ]);
    expect([total(inputs), inputs.errors]).toEqual([40, ""]);
  });
});

describe("a population in thousands", () => {
  const lines = ["area,year,population", "Alder,2023,5.202", "Birch,2023,0.869"];

  test.each(["Numbers in thousands", "(thousands)", "Note: figures are in thousands."])("with %j below it", async (note) => {
    expect((await readOne("population", [...lines, "", note])).cells()).toEqual({ "2023|Alder": 5202, "2023|Birch": 869 });
  });

  test("with nothing to say so", async () => {
    expect((await readOne("population", lines)).warnings).toMatch(/three decimals.*"5.202" is read as about 5 people/);
  });

  test("a note about births is not about it", async () => {
    const inputs = await readOne("population", ["year,population", "2023,5202", "", "Note: births are in thousands."]);
    expect([inputs.cells(), inputs.warnings]).toEqual([{ 2023: 5202 }, ""]);
  });
});

describe("records", () => {
  test("with SAS's day numbers get a warning, and Excel's do not", async () => {
    expect((await readOne("births", ["date,sex", "23078,M"])).warnings).toMatch(/in 1963, but SAS would mean 2023/);
    expect((await readOne("births", ["date,sex", "44994,M"])).warnings).toBe("");
  });

  test("with an area written once are filled down when asked, and only in the area", async () => {
    const lines = ["year,area,sex", "2023,Alder,M", "2023,,M", "2023,,", "2023,Birch,F", "2023,,F", "2023,,F"];
    expect((await readOne("deaths", lines)).warnings).toContain("fill_down: true");
    expect((await readOne("deaths", lines, { fill_down: true })).cells()).toEqual({
      "2023|Alder|male": 2,
      "2023|Alder|unknown": 1,
      "2023|Birch|female": 3,
    });
  });

  test("with the year and month of death apart", async () => {
    expect((await readOne("deaths", ["DOD_YR,DOD_MO,Sex", "2023,05,M"])).cells()).toEqual({ "2023|male": 1 });
  });
});
