import { beforeAll, describe, expect, test } from "vitest";
import { compile } from "../../src/commands/compile.js";
import { explain } from "../../src/commands/explain.js";
import { arithmeticOf } from "../../src/explain/arithmetic.js";
import { findMeasure } from "../../src/measures/catalog/index.js";
import { county, edited, HEART, run, write } from "../support/testland.js";

let folder: string;
beforeAll(() => {
  folder = write(
    edited((data) => {
      data.deaths.push({ year: 2020, area: "Alder", age: "unknown", cause: HEART, count: 4 });
      data.deaths.push({ year: 2020, area: "unknown", age: "85+", cause: HEART, count: 3 });
    }, county()),
  );
});
const text = async (question: Parameters<typeof explain>[1]) => (await explain(folder, question)).join("\n");

test("a simple rate has its formula, its numbers, its files and what was left out", async () => {
  const { status, stdout } = await run(
    "explain",
    folder,
    "--measure",
    "crude-death-rate",
    "--area",
    "ALDER county",
    "--year",
    "2020",
  );
  expect(status).toBe(0);
  expect(stdout).toContain("= 104 ÷ 18,000 × 1,000\n  = 5.7778, printed as 5.8");
  expect(stdout).toMatch(/Files\n.*(deaths|population)\.csv.*\n.*(deaths|population)\.csv/);
  expect(stdout).toContain("3 deaths of unknown area");
  expect(stdout).not.toContain("births.csv");
});

test("an adjusted rate has its worksheet, and says how the under-1 population was derived", async () => {
  const lines = await text({ measure: "age-adjusted-death-rate", area: "Alder" });
  expect(lines).toMatch(/Under 1 +2 +200 +1,000\.000 +13,818 +0\.013818 +13\.8180/);
  expect(lines).toMatch(/85\+ +35 +1,000 +3,500\.000 +15,508 +0\.015508 +54\.2780/);
  expect(lines).toContain("202 live births − 2 infant deaths = 200");
  expect(lines).toContain("1,000 aged 0 to 4 − 200 under 1 = 800");
  expect(lines).toContain("4 deaths of unknown age");
  expect(lines).toContain("births.csv");
});

test("a pooled rate shows its years", async () => {
  expect(await text({ measure: "IMR", area: "Birch", period: "2018-2020" })).toContain(
    "Births: 202 in 2018 + 202 in 2019 + 202 in 2020",
  );
});

test("a figure that no table has is worked out in the same way", async () => {
  expect(await text({ measure: "Crude birth rate", area: "Cedar", period: "2018" })).toMatch(
    /does not have this figure[^]*202 ÷ 18,000/,
  );
});

test("a cause is found by words, and a trend by its measure", async () => {
  expect(await text({ measure: "cause-rank", cause: "cerebrovascular" })).toContain("= 1 + 2\n  = 3");
  expect(await text({ measure: "annual-percent-change", of: "crude-death-rate" })).toMatch(/2018 +5\.5556/);
});

test("the numbers put into every formula give the figure", async () => {
  const { report } = await compile(folder);
  const formulas = new Set<string>();
  for (const cell of report.cells.values()) {
    const { steps, worksheet } = arithmeticOf(cell, findMeasure(cell.key.measure)!, report);
    if (cell.value === undefined || steps.length === 0) continue;
    const step =
      cell.working!.formula === "adjusted"
        ? worksheet!
            .find((line) => line.startsWith("Total"))!
            .split(" ")
            .at(-1)!
        : steps[0]!;
    const sum = step
      .replace(/, [a-z].*/, "")
      .replaceAll(",", "")
      .replaceAll("÷", "/")
      .replaceAll("×", "*")
      .replaceAll("−", "-");
    const value = new Function("exp", `return ${sum}`)(Math.exp);
    expect(Math.abs(value - cell.value), cell.id).toBeLessThan(0.001 + 0.0001 * Math.abs(cell.value));
    formulas.add(cell.working!.formula);
  }
  expect(formulas.size).toBeGreaterThanOrEqual(11);
});

test("a figure with no value says which count is lacking, and what would supply it", async () => {
  const data = edited((own) => (own.population = own.population.filter(({ area }) => area !== "Cedar")));
  const lines = await explain(write(data), { measure: "crude-death-rate", area: "Cedar" });
  expect(lines.join("\n")).toContain(
    "do not give\n  Population: The population has no row for this area in this year. Add its rows",
  );
});

describe("a figure that cannot be found", () => {
  test.each([
    [{ measure: "crude-deth-rate" }, 'Did you mean "crude-death-rate"?'],
    [{ measure: "adjusted" }, 'Did you mean "age-adjusted-death-rate"?'],
    [{ measure: "deaths", area: "Adler" }, 'no area "Adler". Did you mean "Alder"?'],
    [{ measure: "deaths", period: "last" }, "Give a year"],
    [{ measure: "deaths", period: "1990" }, "Deaths: No file of this kind has this year."],
    [{ measure: "deaths", period: "1990" }, "The nearest are:\n  --measure deaths --year 20"],
    [{ measure: "cause-rank" }, "--cause "],
    [{ measure: "marriage-rate" }, "It needs a marriages file"],
  ])("%o gets a remedy", (question, message) => expect(text(question)).rejects.toThrow(message));
});
