// What reading concludes about a file, and the setting that overrides it.
import { describe, expect, test } from "vitest";
import { check } from "../../src/commands/check.js";
import { project } from "../support/project.js";
import { read, readOne } from "./support.js";

const about = (inputs, subject) => inputs.inferences.filter((inference) => inference.about === subject);

test("the header's line, the form and each column", async () => {
  const lines = ["Annual report", "Year,Cnty,Deaths", "2019,A,5"];
  const inputs = await readOne("deaths", lines);
  expect(inputs.inferences).toMatchObject([
    { file: "data.csv", kind: "deaths", about: "header", line: 2, setting: "header_row" },
    { about: "form", conclusion: 'the rows hold counts, under "Deaths"', setting: "columns" },
    { about: "column", name: "year", conclusion: "column 1 is the year", evidence: "its header" },
    { about: "column", name: "area", conclusion: "column 2 is the area", evidence: "its header" },
  ]);
  const told = await readOne("deaths", lines, { header_row: 2, columns: { area: "Cnty" } });
  expect(told.inferences.map((one) => one.name ?? one.about)).toEqual(["form", "year"]);
});

test("a column that is known only by its values", async () => {
  const inputs = await readOne("deaths", [",2019,2020", "male,5,6", "female,7,8"]);
  expect(about(inputs, "column")).toMatchObject([{ name: "sex", evidence: "its values" }]);
});

test("the order of day and month", async () => {
  const lines = ["date,sex", "02/03/2019,m", "25/12/2019,f"];
  expect(about(await readOne("deaths", lines), "date-order")).toMatchObject([
    { conclusion: expect.stringContaining("the day comes first"), evidence: "all of the file's dates", setting: "date_format" },
  ]);
  expect(about(await readOne("deaths", lines.slice(0, 2)), "date-order")).toMatchObject([{ evidence: "nothing in the file" }]);
  expect(about(await readOne("deaths", lines, { date_format: "DD/MM/YYYY" }), "date-order")).toEqual([]);
});

test("the decimal sign and the unit", async () => {
  const semicolons = await readOne("deaths", ["year;deaths", "2019;1.234"]);
  expect(about(semicolons, "decimal")).toMatchObject([
    { conclusion: 'the decimal sign is ","', evidence: "the semicolons between cells" },
  ]);
  const thousands = await readOne("population", ["year,population (thousands)", "2019,12"]);
  expect(about(thousands, "unit")).toMatchObject([{ conclusion: "the figures are in thousands", evidence: "their header" }]);
});

test("labels that have no cell, which check lists with the columns", async () => {
  const lines = ["area,sex,deaths", "A,m,1", ",f,2", "B,m,3", ",f,4"];
  const inputs = await readOne("deaths", lines, { file: "deaths-2019.csv" });
  expect(about(inputs, "labels")).toMatchObject([
    { name: "blank labels", setting: "fill_down" },
    { name: "year", evidence: "the file's name", setting: "year" },
  ]);
  expect(inputs.files[0].columns).toMatchObject({
    "blank labels": '(the label above, in "area")',
    year: "(2019, from the file's name)",
  });
});

describe("a row taken as a total", () => {
  test.each([
    ["area", ["A,40", "B,30", "Total,70"], { evidence: "a label that says so", line: 4 }],
    ["area", ["A,40", "B,30", ",70"], { conclusion: "taken as a total: rows with no area", line: 4 }],
    ["area", ["Baker,40", "Clay,30", "Florida,70"], { conclusion: 'taken as a total: the rows of "Florida"' }],
    ["age", ["0,40", "1-4,30", "0-4,70"], { conclusion: "taken as a total: the age group 0 to 4" }],
  ])("%s: %j", async (header, lines, expected) => {
    const inputs = await readOne("deaths", [`year,${header},deaths`, lines.map((line) => `2019,${line}`)]);
    expect(about(inputs, "total")).toMatchObject([{ ...expected, setting: "values" }]);
    expect(inputs.leftOut).toEqual({ "totals and subtotals": 1 });
  });
});

test("those of the earlier stages are kept when a later one refuses the file", async () => {
  const inputs = await readOne("deaths", ["sex,deaths", "m,5"]);
  expect(inputs.errors).toContain("There is no year or date column");
  expect(inputs.inferences.map((one) => one.name ?? one.about)).toEqual(["header", "form", "sex"]);
});

test("they come back from the cache, hold no record's values, and are not part of what check gives", async () => {
  const folder = project({ "deaths.csv": ["id,date,area", "77123,02/03/2019,Quillon", "77124,04/05/2019,Quillon"] });
  const { inferences } = await read(folder, { cache: true });
  expect(about({ inferences }, "date-order")).toHaveLength(1);
  expect((await read(folder, { cache: true })).inferences).toEqual(inferences);
  expect(JSON.stringify(inferences)).not.toMatch(/7712|Quillon|2019/);
  expect(JSON.stringify(await check(folder))).not.toContain("evidence");
});
