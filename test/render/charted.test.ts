// The charts and sentences of tables with `chart`. Each expected figure is a division of the counts beside it.
import { describe, expect, test } from "vitest";
import { renderHtml } from "../../src/render/html/index.js";
import { compiled, times } from "../support/project.js";
import { dom, figureOf, hiding, labelsOf, rounding } from "./projects.js";

async function paragraphs(report, chapter = "births") {
  const page = dom(/<main[^]*<\/main>/.exec(await renderHtml(report))[0]);
  return [...page.querySelectorAll(`#chapter_${chapter} .opening p`)];
}

/** The opening's last paragraph, without the number of its table. */
const said = async (report, chapter) => (await paragraphs(report, chapter)).at(-1).textContent.replace(/ \(Table\s\S+\)/g, "");

const barsOf = (figure) => [...dom(figure.svg).querySelectorAll("rect")];

const POPULATION = ["year,area,population", "2020,A,10000"];

/** One year's births in area A, by shift. */
const shifts = (counts, settings = "", files = {}) =>
  compiled({
    "population.csv": POPULATION,
    "births.csv": ["year,area,shift", Object.entries(counts).map(([shift, count]) => times(count, `2020,A,${shift}`))],
    "report.yaml": `dimensions:\n  shift: { of: births, categories: { ${Object.keys(counts).filter(Boolean).join(": [], ")}: [] } }\n${settings}`,
    ...files,
  });

describe("a distribution", () => {
  test("is drawn as percents in the table's order, without the total or the unknowns", async () => {
    const { report } = await shifts({ Night: 100, Day: 290, Evening: 10, "": 4 });
    const figure = figureOf(report, "of_births-by-shift");
    expect(figure.title).toMatch(/^Resident live births, by shift: .*2020$/);
    expect(labelsOf(figure)).toEqual(["Shift", "Night", "25.0", "Day", "72.5", "Evening", "2.5 (unreliable)"]);
    const [night, day, evening] = barsOf(figure);
    expect(day.getAttribute("width") / night.getAttribute("width")).toBeCloseTo(2.9, 1);
    expect(evening.getAttribute("fill")).toBe("#ffffff");
    expect(figure.alt).toContain("Night, 25.0; Day, 72.5; Evening, 2.5 (unreliable).");
    expect(await said(report)).toBe("By shift, the largest group of live births was “Day”, with 290, or 72.5%.");
    expect((await paragraphs(report)).at(-1).querySelector("a").getAttribute("href")).toBe("#births-by-shift");
  });

  test.each([
    [
      { Day: 200, Night: 200, Evening: 100 },
      "By shift, the largest groups of live births were “Day” and “Night”, with 200 each, or 40.0%.",
    ],
    [{ Day: 200, Night: 200 }, "By shift, the figures do not show which group had the most live births."],
    [{ Day: 201, Night: 199 }, "The order may be due to chance."],
  ])("%j has no clear first", async (counts, sentence) => {
    expect(await said((await shifts(counts)).report)).toContain(sentence);
  });

  test("a suppressed row has no bar, and may be the largest", async () => {
    const report = hiding((await shifts({ Day: 290, Night: 80, Evening: 30 })).report, (key) => key.shift === "Day");
    const figure = figureOf(report, "of_births-by-shift");
    expect(barsOf(figure)).toHaveLength(2);
    expect(figure.alt).toContain("Day, suppressed; Night, 20.0");
    expect(await said(report)).toBe(
      "By shift, among the groups with a published figure, the largest group of live births was “Night”, with 80, or 20.0%.",
    );
  });

  test("rounding that could change the order leaves it unsaid", async () => {
    const { report } = await shifts({ Day: 210, Night: 190, Evening: 30 });
    const rounded = rounding(report, (key) => key.shift === "Day" && (key.measure === "births" ? 50 : 5));
    expect(await said(rounded)).toBe("By shift, the figures do not show which group had the most live births.");
    expect(labelsOf(figureOf(rounded, "of_births-by-shift"))).toContain("about 50");
  });

  test.each([
    [40, 40],
    [41, undefined],
  ])("%i rows with long labels get %s bars", async (rows, bars) => {
    const label = (at) => `The ward for those who came by night from the far side of the river & beyond ${at}`;
    const { report } = await shifts(Object.fromEntries(Array.from({ length: rows }, (_, at) => [label(at), at + 1])));
    const figure = figureOf(report, "of_births-by-shift");
    expect(figure && barsOf(figure).length).toBe(bars);
  });

  test("its sentence follows a project's own opening, and can itself be replaced", async () => {
    const own = { "templates/births.hbs": "<p>Our words.</p>" };
    const texts = async (files) =>
      (await paragraphs((await shifts({ Day: 300, Night: 100 }, "", files)).report)).map((p) => p.textContent);
    expect(await texts(own)).toEqual(["Our words.", expect.stringContaining("“Day”")]);
    expect(await texts({ ...own, "templates/charted-tables.hbs": "" })).toEqual(["Our words."]);
  });

  test("chart: false leaves out both", async () => {
    const { report } = await shifts({ Day: 300, Night: 100 }, "tables: [{ id: t, measures: births, rows: shift, chart: false }]");
    expect(figureOf(report, "of_t")).toBeUndefined();
    expect(await said(report)).not.toContain("shift");
  });
});

describe("rates of nested places", () => {
  const cities = (inB, period = "year") =>
    compiled({
      "population.csv": ["year,area,population", [2019, 2020].map((year) => [`${year},A,10000`, `${year},B,10000`])],
      "population-cities.csv": [
        "year,area,city,population",
        [2019, 2020].map((year) => [`${year},A,Troy,5000`, `${year},A,Rome,2000`, `${year},B,Troy,200`]),
      ],
      "births.csv": [
        "year,area,city",
        [2019, 2020].map((year) => [
          times(150, `${year},A,Troy`),
          times(20, `${year},A,Rome`),
          times(inB, `${year},B,Troy`),
          times(90, `${year},B,`),
        ]),
      ],
      "report.yaml": `jurisdiction: Ilium
dimensions: { city: { of: [births, population], within: area } }
tables: [{ id: t, measures: crude-birth-rate, rows: city, intervals: true, period: ${period} }]`,
    });

  test("are drawn with their limits, over pooled years", async () => {
    const { report } = await cities(1, "2019 to 2020");
    const figure = figureOf(report, "of_t");
    expect(figure.title).toBe("Crude birth rate, by city: Ilium, 2019–2020 combined");
    expect(figure.alt).toContain("Rome, 10.0; Troy (A), 30.0; Troy (B), 5.0 (unreliable).");
    expect(figure.notes.join(" ")).toContain("Lines show 95% confidence intervals");
    expect(await said(report)).toBe(
      "By city, among the cities with a reliable figure, the crude birth rate for 2019 to 2020 combined was highest in Troy (A), " +
        "with 30.0 per 1,000 population.",
    );
  });

  test("have no highest when an unreliable rate is above the rest", async () => {
    // 10 in 200 is 50 per 1,000.
    expect(await said((await cities(10)).report)).toBe(
      "By city, the figures do not show which city had the highest crude birth rate.",
    );
  });
});

describe("a table by year", () => {
  // Of 1,000 births a year, Medicaid pays for a fifth fewer each year: 625, 500, 400, 320, 256.
  const years = (table) =>
    compiled({
      "population.csv": ["year,area,population", [0, 1, 2, 3, 4].map((at) => `${2016 + at},A,100000`)],
      "births.csv": [
        "year,area,sex,payer,mother_age",
        [625, 500, 400, 320, 256].map((count, at) => [
          times(count, `${2016 + at},A,F,Medicaid,20`),
          times(1000 - count, `${2016 + at},A,F,Own,30`),
        ]),
      ],
      "report.yaml": `jurisdiction: Ilium
dimensions: { payer: { of: births } }
measures:
  paid: { title: Medicaid births, numerator: { of: births, where: { payer: Medicaid } }, denominator: births }
  age: { title: Mean age of mother, of: births, mean: age }
tables: [{ id: m, measures: [paid, age], rows: area }, { id: t, rows: year, chart: true, ${table} }]`,
    });

  test("draws the first measure that is no count, and tells its change and trend", async () => {
    const { report } = await years("measures: [births, paid, age]");
    const figure = figureOf(report, "of_t");
    expect([figure.title, figure.units]).toEqual(["Medicaid births: Ilium, 2016–2020", "Percent of live births"]);
    expect(figure.alt).not.toMatch(/mean|resident/i);
    expect(await said(report)).toBe(
      "The share of Medicaid births fell to 25.6%, from 32.0% in 2019. Between 2016 and 2020 it fell by an average of 20.0% a year.",
    );
  });

  test("names what the table is limited to, and takes that group's own trend", async () => {
    const { report } = await years("measures: paid, where: { sex: female }");
    expect(figureOf(report, "of_t").title).toBe("Medicaid births (female): Ilium, 2016–2020");
    expect(await said(report)).toMatch(/^The share of Medicaid births \(female\) fell to 25.6%.* 20.0% a year.$/);
  });

  test.each([
    // 30 − 10 × 0.256
    ["measures: age", "The mean age of mother rose to 27.4 years, from 26.8 in 2019."],
    [
      "measures: births, where: { payer: Medicaid }",
      "The number of resident live births (payer: Medicaid) was 256, compared with 320 in 2019.",
    ],
    ["measures: paid, period: 2016 to 2018", "The share of Medicaid births in 2018 fell to 40.0%, from 50.0% in 2017."],
  ])("with %s", async (table, sentence) => {
    const { report } = await years(table);
    expect(await said(report)).toContain(sentence);
    expect(figureOf(report, "of_t")).toBeDefined();
  });

  test("says nothing of a suppressed last year", async () => {
    const { report } = await years("measures: paid");
    const hidden = hiding(report, (key) => key.measure === "paid" && key.period === "2020");
    expect(await said(hidden)).not.toContain("Medicaid");
    expect(figureOf(hidden, "of_t").title).toContain("2016–2019");
  });
});

test("causes that overlap are compared with each other, and not added up", async () => {
  const { report } = await compiled({
    "population.csv": POPULATION,
    "deaths.csv": ["year,area,cause,multiple_causes", times(30, "2020,A,X42,X42 T40.5 T40.4"), times(25, "2020,A,X42,X42 T40.5")],
    "report.yaml": "topics: drugs",
  });
  expect(await said(report, "deaths")).toContain(
    "Of the overlapping causes, the most common was overdose involving cocaine, with 55 deaths. One death can count under several.",
  );
  expect(figureOf(report, "of_overdoses-by-drug").notes.join(" ")).toContain("cannot be added up");
});
