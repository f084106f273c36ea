import { describe, expect, test } from "vitest";
import { readOne } from "../support.js";

describe("stacked tables", () => {
  const stacked = (header, first, second, lead = "") =>
    `${first}\n${header}\n${lead}A,10\n${lead}B,20\n\n${second}\n${header}\n${lead}A,30\n${lead}B,40`;

  test.each([
    ["The SAS System\nyear=2022", "The SAS System\nyear=2023"],
    ["Deaths, 2022", "Deaths, 2023"],
    ["Resident deaths in 2022", "Resident deaths in 2023"],
  ])("under %j", async (first, second) => {
    const inputs = await readOne("deaths", stacked("area,deaths", first, second));
    expect([inputs.cells(), inputs.warnings]).toEqual([{ "2022|A": 10, "2022|B": 20, "2023|A": 30, "2023|B": 40 }, ""]);
  });

  test("under each sex", async () => {
    const inputs = await readOne("deaths", stacked("year,area,deaths", "Males", "Females", "2023,"));
    expect(inputs.cells()).toEqual({ "2023|A|male": 10, "2023|B|male": 20, "2023|A|female": 30, "2023|B|female": 40 });
  });

  test("under headings that cannot be read", async () => {
    const inputs = await readOne("deaths", stacked("year,area,deaths", "Urban", "Rural", "2023,"));
    expect(inputs.errors).toMatch(/line 8.*same labels as line 3.*"Rural"/);
  });

  test("pages of one table are one table", async () => {
    const lines = ["Deaths in 2023", "area,deaths", "A,10", "", "March 4 2024", "Page 2", "area,deaths", "B,20"];
    expect((await readOne("deaths", lines)).cells()).toEqual({ "2023|A": 10, "2023|B": 20 });
  });

  test("records under years are refused", async () => {
    const lines = ["year=2022", "area,sex", "A,M", "", "year=2023", "area,sex", "A,F"];
    expect((await readOne("deaths", lines)).errors).toMatch(/line 6.*"year=2023"/);
  });
});

describe("labels written once", () => {
  const CELLS = { "2019|A|male": 1, "2019|A|female": 2, "2019|B|male": 3, "2019|B|female": 4 };

  test.each([
    ["left blank below", ["year,area,sex,count", "2019,A,male,1", ",,female,2", ",B,male,3", ",,female,4"]],
    [
      "with subtotals",
      [
        "year,area,sex,count",
        "2019,A,male,1",
        ",,female,2",
        ",,Total,3",
        ",B,male,3",
        ",,female,4",
        ",,Total,7",
        ",Total,,10",
        "Total,,,10",
      ],
    ],
    [
      "as a pivot table has them",
      ["area,sex,2019", "A,male,1", ",female,2", "A Total,,3", "B,male,3", ",female,4", "B Total,,7", "Grand Total,,10"],
    ],
    ["on rows of their own", ["area,sex,2019", "A,,", ",male,1", ",female,2", "B,,", ",male,3", ",female,4"]],
    ["beside each group's total", ["area,sex,2019", "A,Total,3", ",male,1", ",female,2", "B,Total,7", ",male,3", ",female,4"]],
  ])("%s", async (_, rows) => {
    const result = await readOne("deaths", rows);
    expect(result.findings).toEqual([]);
    expect(result.cells()).toEqual(CELLS);
  });

  test("a blank in any other table is unknown", async () => {
    const result = await readOne("deaths", ["area,sex,2019", "A,male,1", "A,female,2", "B,male,3", ",female,4"]);
    expect(result.cells()).toMatchObject({ "2019|unknown|female": 4 });
  });

  test("a doubtful table gets a warning, and a setting settles it", async () => {
    const rows = ["area,sex,2019", "A,male,1", ",female,4"];
    expect((await readOne("deaths", rows)).warnings).toContain("fill_down");
    const settled = await readOne("deaths", rows, { fill_down: false });
    expect([settled.cells(), settled.findings]).toEqual([{ "2019|A|male": 1, "2019|unknown|female": 4 }, []]);
  });
});
