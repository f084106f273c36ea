import { describe, expect, test } from "vitest";
import { times } from "../../support/project.js";
import { readOne } from "../support.js";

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

describe("counts", () => {
  test("zero, withheld, missing and a thousands separator", async () => {
    const result = await readOne("deaths", ["year,area,count", "2019,A,0", "2019,B,Suppressed", "2019,C,", '2019,D,"1,234"']);
    expect(result.cells()).toEqual({ "2019|A": 0, "2019|B": "withheld", "2019|C": "withheld", "2019|D": 1234 });
    expect(result.findings).toMatchObject([{ severity: "warning", line: 4, message: expect.stringContaining("missing") }]);
  });

  test.each([
    ["-3", /negative/],
    ["12.5", /not a whole number/],
    ["12o", /cannot be read/],
    ["-", /cannot be read/],
  ])("%s is an error", async (count, message) => {
    const { errors } = await readOne("deaths", ["year,area,count", times(1, "2019,A,5"), `2019,B,${count}`]);
    expect(errors).toMatch(message);
    expect(errors).toContain(`"${count}" on line 3`);
  });

  test("the column shows which sign is the decimal, or the settings must", async () => {
    expect((await readOne("population", "year;area;population\n2019;A;1.234\n2019;B;1 000,5\n")).cells()).toEqual({
      "2019|A": 1234,
      "2019|B": 1000.5,
    });
    const open = ["year,area,population", "2019,A,1.234"];
    expect((await readOne("population", open)).errors).toContain('decimal: ","');
    expect((await readOne("population", open, { decimal: "," })).cells()).toEqual({ "2019|A": 1234 });
  });
});
