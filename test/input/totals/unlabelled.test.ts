import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readOne, total } from "../support.js";

describe("subtotals with no label", () => {
  const detail = [
    "A,M,0-64,10",
    "A,M,65+,50",
    "A,F,0-64,20",
    "A,F,65+,70",
    "B,M,0-64,5",
    "B,M,65+,60",
    "B,F,0-64,15",
    "B,F,65+,80",
  ];
  const bySex = ["A,M,?,60", "A,F,?,90", "B,M,?,65", "B,F,?,95"];
  const byArea = ["A,?,?,150", "B,?,?,160"];
  const all = ["?,?,?,310"];
  const read = (lines, { blank = "", kind = "deaths", more = "", source = {} } = {}) =>
    readOne(kind, [`area,sex,age,${kind}${more}`, ...lines.map((line) => line.replaceAll("?", blank))], {
      year: 2023,
      ...source,
    });

  test.each([
    ["two columns at once", [...detail, ...byArea], ""],
    ["one column", [...detail, ...bySex], "."],
    ["totals first", [...all, ...byArea, ...bySex, ...detail], ""],
    ["totals last", [...detail, ...all, ...byArea, ...bySex], "NULL"],
  ])("%s", async (_, lines, blank) => {
    for (const kind of ["deaths", "population"]) {
      const inputs = await read(lines, { blank, kind });
      expect([total(inputs), Object.keys(inputs.cells()).length, inputs.errors]).toEqual([310, 8, ""]);
      expect(inputs.warnings).toMatch(/taken as totals/);
    }
  });

  test("beside SAS's _TYPE_", async () => {
    const lines = [all, byArea, bySex, detail].flatMap((some, i) => some.map((line) => `${line},${[0, 4, 6, 7][i]}`));
    expect(total(await read(lines, { more: ",_TYPE_" }))).toBe(310);
  });

  test("a true unknown as blank as its total is kept", async () => {
    const lines = [...detail, "A,M,?,3", "A,M,?,63", ...bySex.slice(1), "A,?,?,153", byArea[1]];
    const inputs = await read(lines, { blank: "NULL" });
    expect([total(inputs), inputs.cells()["2023|A|male|unknown"]]).toEqual([313, 3]);
  });

  test("beside a withheld part", async () => {
    const inputs = await read([...detail.with(4, "B,M,0-64,Suppressed"), ...bySex]);
    expect([Object.keys(inputs.cells()).length, inputs.errors]).toEqual([8, ""]);
  });

  test("where only most add up, report.yaml must say", async () => {
    const lines = [...detail, ...bySex.with(3, "B,F,?,99")];
    expect((await read(lines)).errors).toMatch(/line 13.*values: \{ age: \{ "": total \} \}/);
    expect(total(await read(lines, { source: { values: { age: { "": "total" } } } }))).toBe(310);
    expect(total(await read(lines, { source: { values: { age: { "": "unknown" } } } }))).toBe(624);
  });

  test("small counts that are equal by chance are all counted", async () => {
    const cells = [..."ABCDEFGH"].flatMap((area) =>
      ["M", "F", ""].flatMap((sex) => ["White", "Black", "Other", ""].map((race) => `2023,${area},${sex},${race}`)),
    );
    const counts = fc.array(fc.integer({ min: 0, max: 6 }), { minLength: cells.length, maxLength: cells.length });
    for (const sample of fc.sample(counts, { seed: 1, numRuns: 40 })) {
      const lines = cells.flatMap((cell, i) => (sample[i] > 0 ? `${cell},${sample[i]}` : []));
      const inputs = await readOne("deaths", ["year,area,sex,race,deaths", ...lines]);
      expect([total(inputs), inputs.errors, inputs.warnings]).toEqual([sample.reduce((a, b) => a + b), "", ""]);
    }
  });
});

describe("a race that is all races", () => {
  const table = (name) => [
    "year,race,deaths",
    `2022,${name},100`,
    "2022,White,70",
    "2022,Black,30",
    `2023,${name},90`,
    "2023,White,65",
    "2023,Black,25",
  ];

  test.each(["All Races/Ethnicities", '"All races, all origins"', "All races and Hispanic origins"])("%s", async (name) => {
    const inputs = await readOne("deaths", table(name));
    expect([total(inputs), inputs.totals(), inputs.warnings]).toEqual([190, { 2022: 100, 2023: 90 }, ""]);
  });

  test("under any other name it is refused until report.yaml says which", async () => {
    const as = (meaning) => readOne("deaths", table("Everyone"), { values: { race: { Everyone: meaning } } });
    expect((await readOne("deaths", table("Everyone"))).errors).toMatch(/line 2.*"Everyone" equals the sum/);
    expect([total(await as("total")), total(await as("Everyone"))]).toEqual([190, 380]);
  });

  test("Hispanic people of all races are not everyone", async () => {
    expect(total(await readOne("deaths", ["year,race,deaths", '2023,"All races, Hispanic",20', "2023,White,70"]))).toBe(90);
  });
});
