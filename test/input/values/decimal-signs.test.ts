import { describe, expect, test } from "vitest";
import { loadConfig } from "../../../src/config/load.js";
import { readStandard } from "../../../src/input/standard.js";
import { COUNTS } from "../../calculators/inputs.js";
import { built, faults, ours, rateOfNation } from "../../report/outside/support.js";
import { compiled, project } from "../../support/project.js";
import { workbook } from "../support.js";

describe("a project's standard population", () => {
  const AGES = ["0-14", "15-64", "65+", "Total"];
  const weightsIn = async (file, content) => {
    const { groups } = await readStandard(loadConfig(project({ "report.yaml": `standard: ${file}`, [file]: content })));
    return groups.map(({ population }) => population);
  };
  const weights = (cells, delimiter = ",") =>
    weightsIn("own.csv", [`age${delimiter}population`, cells.split("|").map((cell, at) => `${AGES[at]}${delimiter}"${cell}"`)]);

  test.each([
    ["8000|7.000|6000", ",", /own.csv, line 3, column population: "7.000" could be 7 or 7000. Write 7000 or 7\.$/],
    ["8000|7,000|6000", ";", /line 3.*could be/],
    ["8000|7.000|6000.5", ",", /line 3.*could be/],
    ["8000|'7.000|6000", ",", /line 3.*could be/],
    ["12.000|87.500|500", ",", /line 2.*could be/],
    ["40%|0.35|25%", ",", /line 3.*no percent sign/],
    ["8000|7000¹|6000", ",", /line 3.*footnote/],
  ])("%s parted by %s is an error", (cells, delimiter, message) => expect(weights(cells, delimiter)).rejects.toThrow(message));

  test.each([
    ["0.013818|0.5|0.486182", ",", [0.013818, 0.5, 0.486182]],
    ["7.5|2.125|3", ",", [7.5, 2.125, 3]],
    ["2500.5|950.125|3000", ",", [2500.5, 950.125, 3000]],
    ["40.125|35|24.875|100", ",", [40.125, 35, 24.875]],
    ["40,125|35|24,875", ";", [40.125, 35, 24.875]],
    ["40.125%|35%|4.875%", ",", [40.125, 35, 4.875]],
    ["8,000|7,000|600", ",", [8000, 7000, 600]],
    ["8000|7.000|6000", ";", [8000, 7000, 6000]],
    ["8.000|7.000|6.000", ",", [8000, 7000, 6000]],
    ["400.000|599.500|500|1.000.000", ",", [400_000, 599_500, 500]],
  ])("%s parted by %s is read", async (cells, delimiter, expected) => expect(await weights(cells, delimiter)).toEqual(expected));

  test("a workbook's numbers keep their decimals", async () => {
    const rows = [["age", "weight"], ...[12.345, 7, 20].map((weight, at) => [AGES[at], weight])];
    expect(await weightsIn("own.xlsx", await workbook({ Standard: rows }))).toEqual([12.345, 7, 20]);
  });
});

describe("deliveries", () => {
  const normal = async (...rows) => {
    const base = { "population.csv": "year,population\n2019,900000", "births.csv": "year,count\n2019,10100" };
    return (await compiled({ ...base, "deliveries.csv": [COUNTS, rows] })).cell("percent-normal-birth");
  };

  test.each([
    ["2019,10000,7000,2.000,6976,5600", /deliveries.csv, line 3, column induced: "2.000" could be 2 or 2000/],
    ["2019,10000,7000,2000,6976,560¹", /deliveries.csv, line 3.*footnote/],
  ])("%s is an error", (row, message) => expect(normal("2018,10000,7400,1800.0,7890,", row)).rejects.toThrow(message));

  test("counts with points between thousands are read as the calculator reads them", async () => {
    expect(await normal("2019,10.000,7.000,2.000,6.976,5.600")).toMatchObject({ numerator: 5600, denominator: 10_000 });
  });
});

describe("comparisons and history", () => {
  const history = (lines, more = "") => ours(`history: [{ file: old.csv${more} }]`, { "old.csv": lines });
  const CSV = { formats: ["csv"] };

  test.each([
    [["year,births", "2000,8000", "2001,7.000"]],
    [["year;births", "2000;8000", "2001;7,000"]],
    [["measure,year,value", "crude-birth-rate,2001,12.5", "births,2001,7.000"]],
    [["year,population", "2000,800000", "2001,812.345"]],
    [["year,natural-increase", "2000,800", "2001,-1.000"]],
    [["year,age-adjusted-death-rate", "2000,990", "2001,1.020"]],
    [["year,age-adjusted-death-rate", "2000,990.5", "2001,1.020"]],
    [["measure,year,value,numerator", "crude-birth-rate,2000,8.0,8000", "crude-birth-rate,2001,7.0,7.000"]],
  ])("%j is an error", async (lines) => {
    expect(await faults(history(lines))).toMatch(/^error old.csv:3 "[\d.,]+" could be .* or add decimal: "\." or decimal: ","/);
  });

  test.each([
    [["year,births", "2000,8000", "2001,7.000"], ', decimal: ","'],
    [["year;births", "2000;8000", "2001;7.000"], ""],
    [["year,births,crude-birth-rate", '2001,"7,000",12.125'], ""],
    [["year,births", "2000,8000.000", "2001,7000.000"], ""],
  ])("%j%s has 7,000 births", async (lines, more) => {
    const { rows } = await built(history(lines, more), CSV);
    expect(Object.values(rows("births-by-year").find(({ Year }) => Year.startsWith("2001")))).toContain("7000");
  });

  const nation = (value) =>
    ours("comparisons: [{ name: Nation, file: us.csv }]", { "us.csv": ["year,infant-mortality-rate", `2019,${value}`] });

  test("a rate that cannot be in the thousands keeps its three decimals", async () => {
    expect(rateOfNation(await built(nation("5.625"), CSV))).toBe("5.6");
  });

  test("a footnote's number is an error", async () => {
    expect(await faults(nation("5¹"))).toMatch(/^error us.csv:2 "5¹" has the number of a footnote/);
  });
});
