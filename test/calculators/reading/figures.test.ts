import { describe, expect, test } from "vitest";
import { fertility } from "../../../src/calculators/fertility.js";
import { infantMortality } from "../../../src/calculators/infant-mortality.js";
import { normalBirth } from "../../../src/calculators/normal-birth.js";
import { standardize } from "../../../src/calculators/standardize.js";
import { BIRTHS, calc, COUNTS, DELIVERIES, grid, SHARES } from "../inputs.js";

/** A table from its columns, whose cells are parted by bars. */
function table(columns, source = {}) {
  const cells = Object.values(columns).map((column) => column.split("|"));
  const rows = cells[0].map((_, at) => ({ line: at + 2, cells: cells.map((column) => column[at]) }));
  return { file: "in.csv", header: Object.keys(columns), headerLine: 1, rows, decimal: ".", ...source };
}

const warnings = (answer) => answer.warnings.map(({ message }) => message).join("\n");
const EXAMPLE = { age: "15-19|20-24|25-29", births: "120|260|80", women: "10000|9000|8500", standard: "8000|7000|6000" };
const RATE = (12 * 8 + (260 / 9) * 7 + (80 / 8.5) * 6) / 21;

describe("a standard and its counts", () => {
  test.each([
    [{ standard: "8,000|7,000|6000" }, {}, /^$/],
    [{ standard: "8.000|7.000|6.000" }, {}, /^$/],
    [{ standard: "8000|7.000|6000" }, { delimiter: ";" }, /^$/],
    [{ standard: "8000|7.000|6000", women: "10.000,0|9000|8500" }, {}, /^$/],
    [{ standard: "8|7.000|6.0" }, {}, /^$/],
    [{ standard: "8 000|7'000|6\u202f000", births: "120*|260 †|80" }, {}, /^$/],
    [{ births: "120 p|260|80" }, {}, /A flag follows/],
    [{ women: "10.000|9.000|8.500", standard: "8000|7.000|6000" }, {}, /"10.000" was read as 10000.*more events than people/],
    [{ women: "10,000|9,000|8,500" }, { delimiter: ";" }, /"10,000" was read as 10000/],
  ])("%j in %j gives the worked example's rate", (columns, source, message) => {
    const answer = standardize(table({ ...EXAMPLE, ...columns }, source));
    expect(answer.data.value).toBeCloseTo(RATE, 10);
    expect(warnings(answer)).toMatch(message);
  });

  test.each([
    [
      { standard: "8000|7.000|6000" },
      {},
      /line 3, column standard: "7.000" could be 7 or 7000. Write 7000 or 7, or give --decimal/,
    ],
    [{ standard: "8000|7.125|6000" }, {}, /Write 7125 or 7.1250/],
    [{ standard: "8,000|7.000|6,000" }, {}, /"7.000" could be/],
    [{ standard: "8000|7.000|6000" }, { format: "Excel workbook" }, /"7.000" could be/],
    [{ standard: "8000|7,000|6000" }, { delimiter: ";" }, /"7,000" could be/],
    [{ standard: "8000|7.000|6000", women: "10000.5|9000|8500" }, {}, /"7.000" could be/],
    [{ standard: "8000|7,000|6000", women: "10000,5|9000|8500" }, {}, /"7,000" could be/],
    [{ standard: "40,125|35|24,875" }, {}, /"40,125" could be/],
    [{ standard: "40%|0.35|25%" }, {}, /"0.35" has no percent sign/],
    [{ standard: "0.4|0,35|0.25" }, {}, /"0,35" is written with a decimal comma/],
    [{ births: "120|260¹|80" }, {}, /"260¹" has the number of a footnote/],
    [{ births: "120|<10|80" }, {}, /"<10" stands in for a figure/],
    [{ births: "120|260, 80|80" }, {}, /looks like several figures/],
  ])("%j in %j is an error", (columns, source, message) => {
    expect(() => standardize(table({ ...EXAMPLE, ...columns }, source))).toThrow(message);
  });

  test("a figure that its column makes a thousand times smaller than the rest is pointed out", () => {
    expect(warnings(standardize(table({ ...EXAMPLE, standard: "8000|7.000|6000.5" })))).toMatch(/"7.000" was read as 7,/);
  });

  test("--decimal settles a figure either way", async () => {
    const files = { "in.csv": BIRTHS.replace("7000", "7.000") };
    const value = async (sign) => JSON.parse((await calc(`standardize in.csv --json --decimal ${sign}`, files)).stdout).value;
    expect(await value("comma")).toBeCloseTo(RATE, 10);
    expect(await value(".")).toBeCloseTo((12 * 8000 + (260 / 9) * 7 + (80 / 8.5) * 6000) / 14_007, 10);
    expect((await calc("standardize in.csv --decimal dot", files)).stderr).toMatch(/--decimal: "dot" is not a decimal sign/);
  });

  test("a standard in a file of its own is read by the same rule", async () => {
    const files = { "in.csv": BIRTHS, "own.csv": "age,population\n15-19,8000\n20-24,7.000\n25-29,6000" };
    expect((await calc("standardize in.csv --standard own.csv", files)).stderr).toMatch(
      /own.csv, line 3, column population: "7.000" could be/,
    );
    const { stdout } = await calc("standardize in.csv --standard own.csv --decimal comma --json", files);
    expect(JSON.parse(stdout).value).toBeCloseTo(RATE, 10);
  });

  test("a last row with no age that is the sum of the others is their total", () => {
    const answer = standardize(grid(`${BIRTHS}\n,460,27500,21000`));
    expect(answer.data.value).toBeCloseTo(RATE, 10);
    expect(warnings(answer)).toMatch(/taken as their total/);
    expect(() => standardize(grid(`${BIRTHS}\n,50,7000,5000`))).toThrow(/line 5, column age: This is blank/);
  });
});

describe("rates and shares", () => {
  test.each([
    ["80.125|50", {}, /^$/],
    ["80,125|50", { delimiter: ";" }, /^$/],
    ["80,125|50", {}, /"80,125" was read as 80.125/],
    ["80.125|50", { delimiter: ";" }, /"80.125" was read as 80.125/],
  ])("birth rates of %s in %j have decimals", (rate, source, message) => {
    const answer = fertility(table({ age: "15-29|30-44", rate }, source));
    expect(answer.data.value).toBeCloseTo((15 * 130.125) / 1000, 12);
    expect(warnings(answer)).toMatch(message);
  });

  test("a decimal comma among the rates does not shrink the women", () => {
    expect(() => fertility(table({ age: "15-29|30-44", rate: "80,5|50", women: "2,000|3000" }))).toThrow(/"2,000" could be/);
  });

  test("a reference rate per 100,000 can be in the thousands", () => {
    const ratio = (rates, source) =>
      standardize(table({ age: "0-49|50+", deaths: "10|50", population: "1000|1000", reference_rate: rates }, source), {
        method: "indirect",
        per: "100000",
      }).data.value;
    expect(() => ratio("500|3.500")).toThrow(/"3.500" could be 3.5 or 3500/);
    expect(ratio("500|3,500")).toBeCloseTo(60 / 40, 12);
    expect(ratio("500,0|3.500")).toBeCloseTo(60 / 40, 12);
    expect(ratio("500|3.125", { format: "Excel workbook" })).toBeCloseTo(60 / 5.03125, 12);
  });

  test.each([
    [COUNTS, "2019|10.000|7.000|2.000|6.976|5.600"],
    [SHARES, "2019|70,000|20,000|69,760|56,000"],
    [SHARES, "2019|70 %|20 %|69,76 %|56 %"],
  ])("deliveries written the European way fit p = 0.86: %s", (header, row) => {
    const { data } = normalBirth({ header: header.split(","), rows: [{ line: 2, cells: row.split("|") }], decimal: "." });
    expect(data.value).toBeCloseTo(0.86, 6);
  });
});

describe("options", () => {
  test.each(["12,500", "12 500", "12’500", "12.500", "12.500,0"])("%s births are 12500", (births) => {
    expect(infantMortality({ deaths: "75", births }).data.value).toBeCloseTo(6, 12);
  });

  test("a footnote's number is not read as a digit", () => {
    expect(() => infantMortality({ deaths: "75²", births: "12500" })).toThrow(/footnote/);
  });

  test("a point taken to group thousands is said, under the option's name", async () => {
    expect((await calc("infant-mortality --deaths 75 --births 12.500")).stderr).toMatch(
      /^warning: --births: "12.500" was read as 12500/,
    );
  });

  test("a figure is read the only way that its option allows", () => {
    expect(normalBirth(grid(DELIVERIES), { p: "1,050", se: "0,01", confidence: "99,900" }).data).toMatchObject({
      value: 1.05,
      se: 0.01,
      confidence: expect.closeTo(0.999, 12),
    });
  });

  const indirect = (per, rate) =>
    standardize(grid("age,deaths,population,reference_rate\n0+,60,2000,20"), {
      method: "indirect",
      per,
      "reference-crude-rate": rate,
    });

  test("a crude rate is read against its unit, and is an error if both readings fit", () => {
    expect(indirect("1000", "8,200").data.indirect_rate).toBeCloseTo(1.5 * 8.2, 12);
    expect(() => indirect("100000", "1.050")).toThrow(/"1.050" could be 1.05 or 1050/);
    expect(() => indirect("100.000", "820")).toThrow(/"100.000" could be 100 or 100000/);
  });
});
