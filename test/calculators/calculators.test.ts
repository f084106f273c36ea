import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { VitalbookError } from "../../src/base/finding.js";
import { calculationText, calculationTsv } from "../../src/calculators/calculation.js";
import { fertility } from "../../src/calculators/fertility.js";
import { infantMortality } from "../../src/calculators/infant-mortality.js";
import { normalBirth } from "../../src/calculators/normal-birth.js";
import { standardize } from "../../src/calculators/standardize.js";
import { standardGroupings } from "../../src/calculators/standards.js";
import { expectClose, oracle } from "../stats/oracle.js";
import { rounds } from "../support/rounds.js";
import { AREAS, BIRTHS, COUNTS, DELIVERIES, grid, RATES, SHARES } from "./inputs.js";

const warnings = (answer) => answer.warnings.map(({ message }) => message).join("\n");

describe("infant mortality", () => {
  test("75 deaths in 12,500 births are 6.0 per 1,000, with the limits of R's poisson.test", () => {
    const answer = infantMortality({ deaths: "75", births: "12,500" });
    expectClose(answer.data, { value: 6, lower: 4.719380616116, upper: 7.521051955907, percent: 0.6 }, 1e-11);
    expect(answer.warnings).toEqual([]);
  });

  test("no deaths are a rate of zero, which is unreliable", () => {
    const answer = infantMortality({ deaths: "0", births: "1000", confidence: "90%" });
    expectClose(answer.data, { value: 0, upper: -Math.log(0.05) }, 1e-11);
    expect(warnings(answer)).toMatch(/unreliable/);
  });

  test.each([
    ["5", "0", /births: "0"/],
    ["-5", "100", /negative/],
    ["101", "100", /more deaths \(101\) than births \(100\)/],
    ["1.5", "100", /whole number/],
    ["1.000", "90000", /"1.000"/],
    ["five", "100", /not a number/],
    ["", "100", /Give the infant deaths/],
  ])("%s deaths in %s births is an error", (deaths, births, message) => {
    expect(() => infantMortality({ deaths, births })).toThrow(message);
  });
});

describe("the total fertility rate", () => {
  test("the worked examples come to 3.025 and 1.785, with no interval from rates alone", () => {
    const high = fertility(grid(RATES));
    expectClose(high.data, { value: 3.025, lower: null, sum_of_rates: 605 }, 1e-12);
    expect(high.meaning).toContain("44% above the replacement level");
    const low = fertility(grid("age,rate\n15-19,5\n20-24,50\n25-29,100\n30-34,110\n35-39,70\n40-44,20\n45-49,2"));
    expectClose(low.data.value, 1.785, 1e-12);
    expect([low.data.standing, low.warnings]).toEqual(["below", []]);
  });

  test("groups may be of any width and in any order, and counts give an interval", () => {
    const { data } = fertility(grid("age,births,women\n20-44,800,10000\n15-17,9,1000\n18-19,36,1000"));
    expectClose(
      data,
      { value: 2 + 0.027 + 0.072, se: Math.sqrt(0.005 + 0.000081 + 0.000144), births_per_woman: 845 / 12_000 },
      1e-12,
    );
    expect(data.standing).toBe("at");
  });

  test("rates and women give the births expected in a year", () => {
    const { data } = fertility(grid("age,rate,women\n15-29,80,2000\n30-44,50,3000"));
    expectClose(data, { value: 1.95, expected_births: 310, births_per_woman: 0.062, lower: null }, 1e-12);
  });

  test.each([
    ["open ends", "Under 15,2\n15-44,60\n45+,4", 1.83, /10 to 14[^]*45 to 49/],
    ["ages that start groups", "15,40\n25,100\n35,20", 1.6, /start of a group/],
    ["a subtotal", "15-19,30\n15-17,10\n18-19,60\n20-44,80", 2.15, /15 to 19 are a subtotal/],
    ["a gap", "15-19,20\n25-44,50", 1.1, /No row has ages 20 to 24/],
    ["a spreadsheet's date", "Oct-14,2\n15-44,60", 1.81, /spreadsheet/],
    ["unknown ages and a total", "15-44,60\nUnknown,3\nTotal,63", 1.8, /unknown age/],
    ["rates per woman", "15-44,0.06", 0.0018, /multiply them by 1,000/],
  ])("%s: read with a warning", (_, rows, value, message) => {
    const answer = fertility(grid(`age,rate\n${rows}`));
    expectClose(answer.data.value, value, 1e-12);
    expect(warnings(answer)).toMatch(message);
  });

  test("a total that the rows miss is pointed out", () => {
    expect(warnings(fertility(grid("age,births,women\n15-44,60,1000\nTotal,70,1000")))).toMatch(/total is 70.*add up to 60/);
  });

  test.each([
    ["age,rate\n15-20,5\n20-25,6", /line 3, column age: Ages 20 to 25 overlap ages 15 to 20 \(line 2\)/],
    ["age,rate\n15-19,-5\nyoung,x", /line 2, column rate: "-5" is negative[^]*line 3, column age: "young"/],
    ["age,births,women\n15-19,5,0", /no women/],
    ["age,births,women\n15-19,50,10", /more births \(50\) than women \(10\)/],
    ["age,births,women\n15-19,5,10.500", /could be 10.5 or 10500/],
    ["age,births,wmen\n15-19,5,100", /Should "wmen" be "women"/],
    ["age,rate per 100000\n15-19,5", /no "rate" column/],
    ["age,rate", /no rows/],
  ])("%j is an error", (text, message) => {
    expect(() => fertility(grid(text))).toThrow(message);
  });
});

describe("standardizing", () => {
  test("the worked example comes to 16.8901, from a standard in counts or in proportions", () => {
    const answer = standardize(grid(BIRTHS));
    expectClose(answer.data, { value: 16.89013383131, lower: 15.38049847198, upper: 18.5093295274, crude: 460 / 27.5 }, 1e-11);
    expect(answer.meaning).toMatch(/1\.0% below.*smaller share/);
    const shares = "age,events,population,standard\n0-49,10,1000,0.75\n50+,30,1000,0.25";
    expectClose(standardize(grid(shares), { per: "100000" }).data.value, 1500, 1e-12);
  });

  test("a named standard is joined by age, and empty groups keep their weight", () => {
    const ages = ["85+", "<1", "1-4", "5-14", "15-24", "25-34", "35-44", "45-54", "55-64", "65-74", "75-84"];
    const text = ["age,deaths,population", ...ages.map((age, at) => `${age},${at === 0 ? 200 : 0},1000`)].join("\n");
    expectClose(standardize(grid(text), { per: "100000" }, standardGroupings("us2000")).data.value, 310.16, 1e-12);
  });

  test("a named standard supplies five-year groups, and rows that are finer still are merged", () => {
    const answer = standardize(
      grid("age,births,women\n15-17,20,6000\n18-19,100,4000\n20+,270,9000"),
      {},
      standardGroupings("us2000"),
    );
    expectClose(answer.data.value, (12 * 72_169 + 30 * 66_478) / (72_169 + 66_478), 1e-12);
    expect(warnings(answer)).toMatch(/does not divide ages 15 to 19/);
    expect(() => standardize(grid("age,births,women\n16-19,1,10"), {}, standardGroupings("segi"))).toThrow(/cannot be made/);
  });

  test("areas are compared on one standard", () => {
    const answer = standardize(grid(AREAS), {}, standardGroupings("european2013"));
    // The standard has 54,000, 26,500 and 19,500 people in the three groups.
    expectClose(answer.data.areas, [{ value: 0.36 + 1.325 + 9.75 }, { value: 0.27 + 1.06 + 7.8 }], 1e-12);
    expect(answer.meaning).toMatch(/Alder has the highest.*other way round/);
    const once = "area,age,deaths,population,standard\nA,0-49,1,100,3\nA,50+,5,100,1\nB,50+,9,100,\nB,0-49,1,100,";
    expectClose(standardize(grid(once)).data.areas, [{ value: 20 }, { value: 30 }], 1e-12);
  });

  test("events of unknown age count in the crude rate only", () => {
    expectClose(standardize(grid(`${BIRTHS}\nNot stated,90,,`)).data, { value: 16.89013383131, crude: 20 }, 1e-11);
  });

  test.each(oracle("smr").cases.filter(({ expected }) => expected))("$id: the indirect ratio and rate", ({ input, expected }) => {
    const rows = input.age_from.map((from, at) => {
      const [next, reference] = [input.age_from[at + 1], input.reference_population[at]];
      const age = next ? `${from}-${next - 1}` : `${from}+`;
      return [age, input.events[at], input.population[at], reference, (input.per * input.reference_events[at]) / reference];
    });
    const text = ["age,deaths,population,standard,reference_rate", ...rows].join("\n");
    const { data } = standardize(grid(text), {
      method: "indirect",
      per: String(input.per),
      confidence: String(input.confidence),
    });
    expectClose(
      data,
      { value: expected.smr, ...expected.exact, expected: expected.expected_events, indirect_rate: expected.indirect_rate },
      1e-9,
    );
  });

  test("the indirect rate needs the reference population's crude rate", () => {
    const text = "age,deaths,population,reference_rate\n0-49,10,1000,5\n50+,50,1000,35";
    const without = standardize(grid(text), { method: "indirect" });
    expectClose(without.data, { value: 1.5, indirect_rate: null }, 1e-12);
    expect(warnings(without)).toMatch(/reference crude rate/);
    expectClose(standardize(grid(text), { method: "indirect", "reference-crude-rate": "12" }).data.indirect_rate, 18, 1e-12);
    expectClose(standardize(grid(`${text}\nAll ages,,,10`), { method: "indirect" }).data.indirect_rate, 15, 1e-12);
  });

  test.each([
    ["age,deaths,population\n0-4,1,10", /no "standard" column/],
    ["age,births,deaths,population,standard\n0-4,1,1,10,1", /"births" and "deaths" could both be/],
    ["age,deaths,population,standard\n0-4,0,0,1", /no population/],
    ["age,deaths,population,standard\n0-4,1,10,0", /zero at every age/],
    ["area,age,deaths,population,standard\nA,0-4,1,10,1\nA,5+,1,10,1\nB,0-4,1,10,1", /"A" has ages 5\+ and "B" does not/],
    ["area,age,deaths,population,standard\nA,0+,1,10,1\nB,0+,1,10,2", /line 3.*one standard/],
  ])("%j is an error", (text, message) => {
    expect(() => standardize(grid(text))).toThrow(message);
  });

  test("copied results cannot run as a formula", () => {
    expect(calculationTsv(standardize(grid(AREAS.replaceAll("Alder", "=1+1")), {}, standardGroupings("who")))).not.toMatch(
      /(^|\t)=/m,
    );
  });
});

describe("normal birth", () => {
  test.each(["0.74,0.18,0.789,", "74,18,78.9,", "74%,18%,78.9%,NA"])("%s comes to 0.652503 at p = 0.86", (figures) => {
    const { data } = normalBirth(grid(`${SHARES}\n1989-90,${figures}`), { p: "0.86" });
    expect(data).toMatchObject({
      value: 0.86,
      method: "given",
      years: [{ year: 1989, estimated: true, value: expect.closeTo(0.652503, 6) }],
    });
  });

  test("counts are fitted, and the missing year is estimated with an interval", () => {
    const { data } = normalBirth(grid(DELIVERIES));
    // With one recorded year the standard error is that of its risk ratio.
    expectClose(data, { value: 0.86, se: 0.86 * Math.sqrt(1 / 1376 - 1 / 2000 + 1 / 5600 - 1 / 7000) }, 1e-9);
    const normal = (7400 * 7890) / 8948;
    const se = Math.sqrt(((normal * 1800 * data.se) / 8948) ** 2 + normal * (1 - normal / 10_000)) / 10_000;
    expectClose(
      data.years,
      [
        { count: normal, upper: normal / 10_000 + 1.959963985 * se },
        { value: 0.56, p: 0.86 },
      ],
      1e-8,
    );
  });

  test("a drifting p is reported", () => {
    const answer = normalBirth(grid(`${COUNTS}\n1995,10000,7400,1800,7190,5900\n1998,10000,7100,2100,6970,5600`));
    expect(answer.data.drift.significant).toBe(true);
    expect(warnings(answer)).toMatch(/falls by 2\.7% a year/);
  });

  test.each([
    [`${SHARES}\n1990,0.74,0.18,0.789,`, /p cannot be fitted/],
    [`${SHARES}\n1990,7400,1800,7890,`, /add a "deliveries" column/],
    [`${SHARES}\n1990,74,18,78.9,65\n1991,0.74,0.18,0.789,`, /line 3.*shares or percentages throughout/],
    [`${SHARES}\n1990,0.9,0.3,0.7,0.6`, /add up to 1.2/],
    [`${COUNTS}\n1990,100,0.74,0.18,0.7,`, /"0.74" is not a count/],
    [`${COUNTS}\n1990,100,70,20,80,75`, /more than the spontaneous onsets/],
    [`${COUNTS}\n1990,100,70,20,80,50`, /30 spontaneous deliveries after only 20 inductions/],
    [`${COUNTS}\n1990,100,70,20,80,65\n1990,100,70,20,80,`, /1990 is on line 2 too/],
    [`${COUNTS}\n90,100,70,20,80,65`, /"90" is not a year/],
  ])("%j is an error", (text, message) => {
    expect(() => normalBirth(grid(text))).toThrow(message);
  });
});

test("any table gives finite figures or a VitalbookError", () => {
  const odd = fc.constantFrom("", "x", "-1", "1e300", "1e-300", "0.5", "50%");
  const figure = fc.oneof({ arbitrary: fc.constantFrom("0", "1", "2", "5", "10"), weight: 30 }, odd);
  const age = fc.constantFrom("0-14", "15-19", "20-44", "45+", "15", "20", "Total", "unknown", "0-27 days");
  const table = (header, ...cells) =>
    fc.array(fc.tuple(...cells), { minLength: 1, maxLength: 3 }).map((rows) => grid([header, ...rows].join("\n")));
  const year = fc.integer({ min: 1990, max: 2010 }).map(String);
  const strata = table(
    "area,age,deaths,population,standard,reference_rate",
    fc.constantFrom("A", "A", "B"),
    age,
    figure,
    figure,
    figure,
    figure,
  );
  const blank = fc.oneof(figure, fc.constant(""));
  const cases = [
    [table("age,births,women,rate", age, blank, blank, blank), fertility],
    [strata, (rows) => standardize(rows, { interval: "dobson" })],
    [strata, (rows) => standardize(rows, {}, standardGroupings("who"))],
    [strata, (rows) => standardize(rows, { method: "indirect" })],
    [table(COUNTS, year, fc.constantFrom("20", "10"), figure, figure, figure, blank), normalBirth],
    [table(SHARES, year, figure, figure, figure, blank), normalBirth],
    [table(COUNTS, year, fc.constant("20"), figure, figure, figure, blank), (rows) => normalBirth(rows, { p: "0.86" })],
  ];
  for (const [tables, calculate] of cases) {
    let answered = 0;
    const property = fc.property(tables, (rows) => {
      try {
        const answer = calculate(rows);
        expect(calculationText(answer) + JSON.stringify([answer.data, answer.chart])).not.toMatch(/NaN|Infinity|undefined|null/);
        answered++;
      } catch (error) {
        if (!(error instanceof VitalbookError)) throw error;
      }
    });
    fc.assert(property, { seed: 8, numRuns: rounds(600, 1000) });
    expect(answered).toBeGreaterThan(5);
  }
});
