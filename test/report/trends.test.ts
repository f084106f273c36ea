import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { approve } from "../../src/commands/approve.js";
import { build } from "../../src/commands/build.js";
import { diff } from "../../src/commands/diff.js";
import { explain } from "../../src/commands/explain.js";
import { audit } from "../../src/disclosure/audit/audit.js";
import { redact } from "../../src/disclosure/redaction/redact.js";
import { protect } from "../../src/disclosure/suppression/complementary-suppression.js";
import { primaryPattern } from "../../src/disclosure/suppression/primary-suppression.js";
import { protectionsOf } from "../../src/disclosure/targets.js";
import { fittedLine } from "../../src/render/charts/fitted-trend.js";
import { printTable } from "../../src/render/document/table.js";
import { everythingIn, primaryOnly, published, recordsOf } from "../disclosure/editions.js";
import { allProse, counts, figuresOf, hiding, opening, rounding } from "../render/projects.js";
import { compiled, ELEVEN_AGES, project } from "../support/project.js";

const JOINPOINT = "trend: joinpoint\nyears: 30\n";

/** Deaths in the years up to 2021. */
const deaths = (yearly, settings = "years: 30\n", people = 1_000_000) =>
  counts(
    yearly.map((count, at) => [2022 - yearly.length + at, "A", people, people / 100, count]),
    settings,
  );

/** It falls by 2% a year from 2010 to 2016, and then rises by 5% a year. */
const BENT = Array.from({ length: 12 }, (_, at) => Math.round(10_000 * 0.98 ** Math.min(at, 6) * 1.05 ** Math.max(0, at - 6)));

const trendsOf = (report, of = "crude-death-rate") => [...report.cells.values()].filter(({ key }) => key.of === of);
const altOf = (report) => figuresOf(report).find(({ alt }) => alt.includes("Crude death rate:"));
const rowsOf = (report, table) =>
  printTable(report, table).rows.map(({ label, cells }) => [label, ...cells.slice(0, 1).map(({ text, marks }) => text + marks)]);

describe("one slope is quoted only where one fits", () => {
  // The sample's age-adjusted rates for 2015 to 2021, on as many deaths.
  const SHOCK = [5400, 5496, 5632, 5552, 5416, 5824, 6176];

  test("a shock is told by its range and its jump, and its figure is marked but unchanged", async () => {
    const { report, table } = await compiled(deaths(SHOCK, undefined, 800_000));
    expect(opening(report, "deaths")).toContain("It followed no steady trend between 2015 and 2021. It was lowest in");
    expect(allProse(report)).not.toContain("a year");
    expect(altOf(report).alt).toMatch(/It followed no steady trend\.$/);
    // Σ(year − 2018)·ln(deaths) / 28 = 0.017133.
    expect(trendsOf(report)).toMatchObject([{ value: expect.closeTo(1.728, 2), status: "ok", flags: ["nonlinear"] }]);
    const printed = printTable(report, table("deaths-by-year"));
    expect(printed.rows.at(-1).cells).toContainEqual({ text: "1.7", marks: "n" });
    expect(printed.key.find(({ symbol }) => symbol === "n").meaning).toContain("No steady trend");
  });

  const SPIKE = [8000, 8100, 7900, 8000, 9500, 9600, 8400];

  test("a spike is not told as no significant trend", async () => {
    const { report } = await compiled(deaths(SPIKE));
    expect(opening(report, "deaths")).toContain(
      "It followed no steady trend between 2015 and 2021. It was lowest in 2017 (7.9) and highest in 2020 (9.6), " +
        "and its largest change was a rise from 8.0 in 2018 to 9.5 in 2019.",
    );
  });

  test("what rounding leaves in doubt is not said", async () => {
    const { report } = await compiled(deaths(SPIKE));
    const text = opening(
      rounding(report, (key) => key.measure === "crude-death-rate" && key.period > "2018" && 0.5),
      "deaths",
    );
    expect(text).toContain("highest in 2019 or 2020 (about 9.5).");
  });

  test("the same shape on a hundredth of the deaths is noise", async () => {
    const { report } = await compiled(deaths([80, 81, 79, 80, 95, 96, 84], undefined, 10_000));
    expect(opening(report, "deaths")).toContain("It showed no significant trend between 2015 and 2021.");
  });

  test("the nation's fertility rate of 2010 to 2019 fell by 0.9% a year, though every wiggle is significant", async () => {
    const rates = [64.1, 63.2, 62.9, 62.4, 63.1, 62.7, 62.0, 60.4, 59.2, 58.3];
    const { report } = await compiled(
      deaths(
        rates.map((rate) => Math.round(rate * 63_000)),
        undefined,
        63_000_000,
      ),
    );
    expect(opening(report, "deaths")).toContain("it fell by an average of 0.9% a year.");
  });

  test("a project's own template for the trend quotes no slope that does not fit", async () => {
    const own = "{{#with trend}}{{#if rose}}Up {{percent}}.{{else}}No significant trend.{{/if}}{{/with}}";
    const { report } = await compiled({ ...deaths(SPIKE), "templates/prose/trend.hbs": own });
    expect(opening(report, "deaths")).not.toMatch(/Up |trend/);
  });
});

describe("trend: joinpoint", () => {
  test("the tables, the sentence and the chart have the segments", async () => {
    const { report, table } = await compiled(deaths(BENT, JOINPOINT));
    // 0.98^(6/11) × 1.05^(5/11) = 1.0112.
    expect(rowsOf(report, table("deaths-by-year-joinpoints"))).toEqual([
      ["Crude death rate"],
      ["2010–2016", "−2.0↓"],
      ["2016–2021", "5.0↑"],
      ["Average, 2010–2021", "1.1n"],
    ]);
    expect(table("deaths-by-year").rows.at(-1).label).toBe("Average annual percent change");
    const told = "It fell by 2.0% a year from 2010 to 2016, and rose by 5.0% a year from 2016 to 2021.";
    expect(opening(report, "deaths")).toContain(told);
    expect(altOf(report).alt).toContain(told.replace(",", ""));
    expect(altOf(report).notes.join()).toContain("a diamond at each joinpoint");
    expect(JSON.stringify(report.technicalNotes)).toContain("joinpoint regression");

    const yearly = [...report.cells.values()].filter(
      ({ key }) => key.measure === "crude-death-rate" && key.area === "all" && key.period.length === 4,
    );
    const line = fittedLine(report, trendsOf(report)[0], yearly);
    expect(line).toEqual(BENT.map((count, at) => ({ x: 2010 + at, y: expect.closeTo(count / 1000, 2), isJoinpoint: at === 6 })));
  });

  test("the segments of a shock are told even where neither is significant", async () => {
    const { report } = await compiled(deaths([5400, 5496, 5632, 5552, 5416, 5824, 6176], JOINPOINT, 800_000));
    expect(opening(report, "deaths")).toMatch(
      /no steady trend between 2015 and 2021\. It was lowest .* Its fitted line changes by \+0\.\d% a year from 2015 to 2019 and \+5\.\d% a year from 2019 to 2021, though no/,
    );
    expect(altOf(report).alt).toContain("its fitted line bends in 2019");
  });

  test("a segment that holds a shock is not told as a steady rise", async () => {
    const { report } = await compiled(deaths([8000, 8010, 7990, 8000, 8005, 9300, 9900, 8700, 7600, 6700, 5900], JOINPOINT));
    expect(opening(report, "deaths")).toMatch(
      /It followed no steady trend from 2011 to 2017, and fell by .* It was lowest in 2021/,
    );
  });

  test("a hidden segment leaves no line and no part of the story", async () => {
    const { report } = await compiled(deaths(BENT, JOINPOINT));
    const edition = hiding(report, ({ period }) => period === "2016 to 2021");
    expect(allProse(edition)).not.toContain("a year");
    expect(altOf(edition).notes.join()).not.toContain("joinpoint");
  });

  test("with too few years it is the one line of a report without the setting, and says so", async () => {
    const [asked, plain] = [await compiled(deaths(BENT.slice(0, 6), JOINPOINT)), await compiled(deaths(BENT.slice(0, 6)))];
    const figures = ({ report }) => trendsOf(report).map(({ id, value, flags }) => [id, value, flags]);
    expect(figures(asked)).toEqual(figures(plain));
    for (const text of [asked.warnings, asked.table("deaths-by-year").notes.join(), JSON.stringify(asked.report.technicalNotes)])
      expect(text).toContain("Joinpoints need 7 years or more, so each trend is one line.");
  });

  test("trend: linear is the default, and another word is refused", async () => {
    const [named, plain] = [await compiled(deaths(BENT, "years: 30\ntrend: Linear")), await compiled(deaths(BENT))];
    expect(named.report.settings).toEqual(plain.report.settings);
    await expect(compiled(deaths(BENT, "trend: joinpoints"))).rejects.toThrow(/joinpoint/);
  });

  test("a rate is fitted once, so that two tables cannot give one segment two values", async () => {
    const own = "tables:\n  - { id: late, measures: [crude-death-rate], rows: year, period: 2012 to 2021 }";
    const { table } = await compiled(deaths(BENT, JOINPOINT + own));
    expect(table("late-joinpoints")).toBeUndefined();
    expect(table("late").notes.join()).toContain("each trend here is one line");
  });

  test("the table of segments moves with its table, and can be left out without changing the sentence", async () => {
    const own =
      "tables:\n  - { id: own, measures: [crude-death-rate], rows: year }\norder: [own]\nomit: [deaths-by-year-joinpoints]";
    const { report, table } = await compiled(deaths(BENT, JOINPOINT + own));
    expect([table("own").number, table("own-joinpoints").number, table("deaths-by-year-joinpoints")]).toEqual([
      "D-1",
      "D-2",
      undefined,
    ]);
    expect(opening(report, "deaths")).toContain("rose by 5.0% a year from 2016");
  });

  test("explain traces the average and a segment", async () => {
    const folder = project(deaths(BENT, JOINPOINT));
    const traced = async (period) =>
      (await explain(folder, { measure: "annual-percent-change", of: "crude-death-rate", period })).join("\n");
    // ln 1.05 = 0.04879.
    expect(await traced()).toMatch(
      /^Average annual percent change.*meet in 2016.*2016 to 2021 +5 +0\.048[78].*weighted by their years/s,
    );
    expect(await traced("2010-2016")).toMatch(/-2\.0 percent a year.*b is the slope for 2010 to 2016/s);
  });

  test("a comparison of two builds gives a changed segment its reason", async () => {
    const revised = BENT.with(11, BENT[11] + 150);
    const [old, next] = await Promise.all(
      [BENT, revised].map((each) => build(project(deaths(each.slice(1), JOINPOINT)), { formats: ["csv"] })),
    );
    const { changes } = await diff(old.out, next.out);
    const segment = changes.find(({ key }) => key.measure === "segment-annual-percent-change" && key.period === "2016 to 2021");
    expect(segment).toMatchObject({ old: "5.0", reason: "events" });
  });
});

describe("in a public edition", () => {
  test("a trend through a small count leaves no trace of its joinpoint", async () => {
    const files = deaths([20, 17, 14, 12, 10, 8, 10, 12, 15, 18, 22], JOINPOINT, 10_000);
    const { report, internal, table } = await published(files);
    expect(trendsOf(internal.report).map(({ key }) => key.period)).toContain("2016 to 2021");
    expect(trendsOf(report).map(({ key, status }) => [key.period, status])).toEqual([["2011 to 2021", "suppressed"]]);
    expect(rowsOf(report, table("deaths-by-year-joinpoints"))).toEqual([["Crude death rate"], ["Average, 2011–2021", "(s)"]]);

    const folder = project({ ...files, "report.yaml": `${JOINPOINT}omit: [deaths-by-year-joinpoints]` });
    const { out } = await build(folder, { public: true, formats: ["html", "csv", "xlsx"] });
    expect(everythingIn(out).join()).not.toMatch(/2016( to |–)2021|2011( to |–)2016/);
  });

  /** Deaths by age, of which the children's are small counts. */
  const byAge = (settings) => {
    const file = (header, count) => [
      `year,age,${header}`,
      ...BENT.flatMap((total, at) => ELEVEN_AGES.map((age, group) => `${2010 + at},${age},${count(total, group)}`)),
    ];
    return {
      "population.csv": file("population", () => 50_000),
      "deaths.csv": file("count", (total, group) => (group < 3 ? 2 + group : Math.round((total * group) / 400))),
      "report.yaml": settings,
    };
  };

  test("neither the search nor the audit accepts an alternative with other joinpoints, or another verdict on the fit", async () => {
    const { report, publication, pattern } = await primaryOnly(byAge(JOINPOINT));
    const protections = protectionsOf(publication);
    const targets = protections.flatMap((protection) => protection.targets);
    const alternatives = await protect(publication, protections, pattern, [], () => () => {});
    const edition = redact(report, publication, pattern);
    const average = publication.figures.find(
      ({ cell: { key } }) => key.measure === "average-annual-percent-change" && key.of === "age-adjusted-death-rate",
    );
    const { truth, years } = average;
    const mirrored = average.outcome(undefined, (year) => years[11 - years.indexOf(year)].truth);
    const flat = average.outcome(undefined, () => years[0].truth);
    expect([truth.shape, mirrored.shape, flat.shape]).toEqual(["2016 true", "2015 true", " false"]);

    const shift = new Int8Array(publication.values.length);
    const { id } = average.inexact.find((node) => pattern.certain[node.id] === 0);
    const isLost = async () =>
      (await primaryPattern(report, publication)).appraise([id], shift, Infinity).hidden.includes(average);
    const isMade = (statement) => !pattern.withdrawn.has(statement);
    const disclosed = async () =>
      (await audit(publication, edition, isMade, { targets, alternatives }, () => {})).disclosed.length;
    expect([await isLost(), await disclosed()]).toEqual([false, 0]);
    average.outcome = () => ({ ...truth, shape: mirrored.shape });
    expect(await isLost()).toBe(true);
    expect(await disclosed()).toBeGreaterThan(0);
  });

  test("an approved edition is remembered, and the next one prints the same segments", async () => {
    const folder = project(byAge(JOINPOINT));
    const segments = async () => {
      const { out } = await build(folder, { public: true, formats: ["csv"] });
      const rows = recordsOf(readFileSync(join(out, "results.csv"), "utf8"));
      const own = rows.filter(
        ({ measure, of }) => measure === "segment-annual-percent-change" && of === "age-adjusted-death-rate",
      );
      return own.map(({ period, status }) => `${period} ${status}`);
    };
    await build(folder, { formats: ["csv"] });
    await approve(folder, { by: "Registrar" });
    expect(await segments()).toEqual(["2010 to 2016 ok", "2016 to 2021 ok"]);
    const unchecked = () =>
      everythingIn(join(folder, "disclosure-audit"))
        .join()
        .match(/could not be worked|came from other data/g);
    writeFileSync(join(folder, "report.yaml"), `${JOINPOINT}chapters: [deaths]`);
    expect(await segments()).toEqual(["2010 to 2016 ok", "2016 to 2021 ok"]);
    expect(unchecked()).toBeNull();
  });
});
