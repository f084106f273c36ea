import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { shorten, spread } from "../../../src/render/charts/labels.js";
import { linearAxis } from "../../../src/render/charts/panel.js";
import { compiled } from "../../support/project.js";
import { rounds } from "../../support/rounds.js";
import { allProse, areasNamed, counts, dom, figureOf, figuresOf, hiding, labelsOf } from "../projects.js";

const years = (deaths) => counts(deaths.map((count, at) => [2016 + at, "A", 100_000, 1000, count]));

/** The value at each dot, read off the drawn grid lines as a reader would. */
function readOff(figure, axis, ticks) {
  const svg = dom(figure.svg);
  const grid = [...svg.querySelectorAll('g[stroke="#e1e4e8"] line')].map((line) => Number(line.getAttribute(`${axis}1`)));
  const slope = (ticks.at(-1) - ticks[0]) / (grid.at(-1) - grid[0]);
  return [...svg.querySelectorAll("circle")].map((dot) => ticks[0] + (Number(dot.getAttribute(`c${axis}`)) - grid[0]) * slope);
}

test("Florida's charts each point at a table of their chapter, and say its published figures", async () => {
  const { report } = await compiled("data/florida");
  const figures = figuresOf(report);
  const ids = [
    "population-pyramid",
    "births-and-deaths",
    "fertility-rate",
    "birth-rates-by-age",
    "death-rates-by-age",
    "infant-mortality",
  ];
  expect(figures.map((figure) => figure.id)).toEqual(expect.arrayContaining(ids));
  const tables = report.chapters.flatMap((chapter) => chapter.tables.map((table) => table.id));
  for (const figure of figures) {
    expect(tables).toContain(figure.tableId);
    expect(dom(figure.svg).querySelector("svg").getAttribute("aria-label")).toBe(figure.alt);
    expect(figure.svg).not.toMatch(/NaN|undefined|<style/);
  }
  expect(labelsOf(figureOf(report, "births-and-deaths"))).toEqual(
    expect.arrayContaining(["Births", "225,022", "Deaths", "197,313"]),
  );
  expect(figureOf(report, "age-adjusted-death-rate").alt).toContain("671.0 in 2016");
  expect(figureOf(report, "causes-of-death").title).toBe("Selected causes of death: Florida, 2016");
});

describe("a trend", () => {
  test("puts each year at its rate", async () => {
    const figure = figureOf((await compiled(years([500, 1000, 1500]))).report, "death-rate");
    const ticks = labelsOf(figure)
      .filter((label) => /^\d\d?$/.test(label))
      .map(Number);
    expect(readOff(figure, "y", ticks)).toEqual([5, 10, 15].map((rate) => expect.closeTo(rate, 1)));
  });

  test("claims no high or low when a year is hidden", async () => {
    const { report } = await compiled(years([1000, 1200, 1300, 1100]));
    expect(figureOf(report, "death-rate").alt).toContain("with a high of 13.0 in 2018");
    expect(
      figureOf(
        hiding(report, (key) => key.period === "2018"),
        "death-rate",
      ).alt,
    ).not.toMatch(/high|13\.0/);
  });

  test("needs two years", async () => {
    expect(figureOf((await compiled(years([500]))).report, "death-rate")).toBeUndefined();
  });

  test("leaves out a partial year", async () => {
    const { report, cell } = await compiled(years([1000, 1010, 1020, 300]));
    expect(cell("deaths", { period: "2019" }).flags).toContain("partial");
    const figure = figureOf(report, "births-and-deaths");
    expect(figure.alt).toContain("1,020 in 2018");
    expect(figure.svg).not.toMatch(/300 in|>300</);
  });

  test("marks the estimated years of normal births", async () => {
    const deliveries = [
      "year,deliveries,spontaneous_onset,induced,spontaneous_delivery,spontaneous_onset_and_delivery",
      "2016,1000,740,180,789,",
      "2017,1000,720,190,770,630",
      "2018,1000,700,200,760,610",
    ];
    const figure = figureOf(
      (await compiled({ ...years([500, 500, 500]), "deliveries.csv": deliveries })).report,
      "normal-births",
    );
    expect(figure.tableId).toBe("normal-births");
    expect(figure.alt).toMatch(/\(estimated\) in 2016 and 61\.0 in 2018/);
    expect([...dom(figure.svg).querySelectorAll("circle")].map((dot) => dot.getAttribute("fill") === "#ffffff")).toEqual([
      true,
      false,
      false,
    ]);
  });
});

describe("ranked areas", () => {
  test("run from the highest rate down, under their names as typed", async () => {
    const names = ["=1+1", "<b>Birch</b> & {{Elm}}", "Doña Ana"];
    const figure = figureOf((await compiled(areasNamed(names))).report, "crude-death-rate-ranked");
    expect(labelsOf(figure).filter((label) => names.includes(label))).toEqual(names.toReversed());
    expect(dom(figure.svg).querySelector("b")).toBeNull();
  });

  test("whatever a hidden area's rate is, every figure and sentence is the same", async () => {
    // The jurisdiction's own figures would differ with the hidden count, so a second hidden area makes up the total.
    const published = async (deaths) => {
      const rows = [
        ["Ash", 900],
        ["Box", 1100],
        ["Cob", deaths],
        ["Dot", 6000 - deaths],
      ].map(([area, count]) => [2020, area, 100_000, 1000, count]);
      const { report } = await compiled(counts(rows));
      const edition = hiding(report, (key) => ["Cob", "Dot"].includes(key.area));
      return [figuresOf(edition), allProse(edition)];
    };
    const [figures, prose] = await published(3);
    expect(await published(5000)).toEqual([figures, prose]);
    expect(figures.find((figure) => figure.id === "crude-death-rate-ranked").notes).toContain(
      "Not shown: two areas, with no figure.",
    );
  });
});

test("a profile's chart puts twice the jurisdiction's rate at Twice", async () => {
  const { report } = await compiled(
    counts([
      [2020, "Ash", 100_000, 1000, 2000],
      [2020, "Box", 300_000, 3000, 2000],
    ]),
  );
  const svg = dom(figureOf(report, "profile-1").svg);
  const x = (label) => [...svg.querySelectorAll("text")].find((text) => text.textContent === label).getAttribute("x");
  expect([...svg.querySelectorAll("circle")].map((dot) => dot.getAttribute("cx"))).toEqual([x("The same"), x("Twice")]);
});

test("small, empty and lopsided projects give whole figures and sentences", { timeout: 120_000 }, async () => {
  const ages = ["0", "1 to 4", "5 to 14", "15 to 24", "25 to 34", "35 to 44", "45 to 64", "65+"];
  const scale = fc.constantFrom(0, 0, 1, 3, 40, 20_000);
  const area = fc.record({ births: scale, deaths: scale, people: fc.constantFrom(50_000, 3_000_000) });
  const property = fc.asyncProperty(
    fc.array(area, { minLength: 1, maxLength: 3 }),
    fc.integer({ min: 1, max: 3 }),
    async (areas, span) => {
      const file = (header, rowsOf) => [
        `year,area,${header}`,
        [2018, 2019, 2020]
          .slice(-span)
          .map((year) => areas.map((each, at) => rowsOf(each).map((row) => `${year},A${at},${row}`))),
      ];
      const bySexAndAge = (count) => ["male", "female"].flatMap((sex) => ages.map((age) => `${sex},${age},${count}`));
      const { report } = await compiled({
        "population.csv": file("sex,age,population", ({ people }) => bySexAndAge(people)),
        "deaths.csv": file("sex,age,count", ({ deaths }) => bySexAndAge(deaths)),
        "births.csv": file("mother_age,count", ({ births }) => ages.slice(3, 6).map((age) => `${age},${births}`)),
      });
      const figures = figuresOf(report);
      expect(figures.length).toBeGreaterThan(0);
      expect(JSON.stringify(figures) + allProse(report)).not.toMatch(/NaN|undefined|Infinity|null|false/);
    },
  );
  await fc.assert(property, { seed: 6, numRuns: rounds(8, 20) });
});

describe("layout", () => {
  const seeded = { seed: 6, numRuns: 300 };

  test("an axis covers its data with distinct labels", () => {
    const end = fc.integer({ min: 0, max: 1e9 }).map((whole) => whole / 1000);
    fc.assert(
      fc.property(end, end, (a, b) => {
        const { domain, ticks, label } = linearAxis(Math.min(a, b), Math.max(a, b));
        expect(domain[0]).toBeLessThanOrEqual(Math.min(a, b));
        expect(domain[1]).toBeGreaterThanOrEqual(Math.max(a, b));
        expect(new Set(ticks.map(label)).size).toBe(ticks.length);
      }),
      seeded,
    );
  });

  test("labels are spread apart, inside their bounds", () => {
    fc.assert(
      fc.property(fc.array(fc.integer({ min: 0, max: 200 }), { minLength: 1, maxLength: 5 }), (wanted) => {
        const placed = spread(wanted, 30, 0, 200).sort((a, b) => a - b);
        expect(placed[0]).toBeGreaterThanOrEqual(0);
        expect(placed.at(-1)).toBeLessThanOrEqual(200);
        placed.slice(1).forEach((place, at) => expect(place - placed[at]).toBeGreaterThan(29.999));
      }),
      seeded,
    );
  });

  test("long names that differ at the end stay distinct when shortened", () => {
    const [east, west] = ["East", "West"].map((side) =>
      shorten(`Consolidated Health District of the Northern Lakes, ${side}`, 120),
    );
    expect(east).toMatch(/^Consol.*….*East$/);
    expect(west).toMatch(/West$/);
  });
});

test.each([
  [[0, 3, 0, 0, 0], false],
  [[12, 3, 4, 5, 14], false],
  [[12, 3, 4, 15, 14], true],
])("with the small counts of %j suppressed, the trend is drawn: %s", async (deaths, drawn) => {
  const { report } = await compiled(years(deaths));
  const isSmall = ({ measure, period }) => /death/.test(measure) && deaths[period - 2016] > 0 && deaths[period - 2016] < 10;
  expect(figureOf(report, "death-rate")).toBeDefined();
  expect(figureOf(hiding(report, isSmall), "death-rate") !== undefined).toBe(drawn);
});
