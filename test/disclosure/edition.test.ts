import { describe, expect, test } from "vitest";
import { revealsSmallCount, smallCountFigures } from "../../src/disclosure/small-counts.js";
import { keyOf } from "../../src/measures/cell.js";
import { compiled, ELEVEN_AGES, times } from "../support/project.js";
import { SCHEMA } from "../support/schema.js";
import { areas, published, RULE } from "./editions.js";

const hiddenAreas = ({ report, hidden }) => report.areas.filter((area) => hidden("deaths", { area }));

describe("subtraction", () => {
  test("with 3 + 177 = 180, a second cell is hidden, and it is not the total", async () => {
    const edition = await published(areas({ A: 3, B: 177 }));
    expect(hiddenAreas(edition)).toEqual(["A", "B"]);
    expect(edition.cell("deaths").value).toBe(180);
    expect(edition.summary).toMatchObject({ small: 1, complementary: 1 });
    const { id: _a, key: _b, ...small } = edition.cell("deaths", { area: "A" });
    expect(edition.cell("deaths", { area: "B" })).toMatchObject(small);
  });

  test("two hidden cells that sum to 2 are both 1, so the smaller of the others is hidden too", async () => {
    expect(hiddenAreas(await published(areas({ A: 20, B: 30, C: 1, D: 1 })))).toEqual(["A", "C", "D"]);
  });

  test("two small counts that leave room for doubt protect each other, and the audit gives their range", async () => {
    const edition = await published(areas({ A: 20, B: 30, C: 2, D: 4 }));
    expect(hiddenAreas(edition)).toEqual(["C", "D"]);
    expect(edition.audited.find((row) => row.area === "C")).toMatchObject({ count: "2", why: "small", least: "1", most: "5" });
  });

  test("years of 10, 12 and 3 do not give the 3 back through the pooled 25", async () => {
    const years = Object.entries({ 2017: 10, 2018: 12, 2019: 3 });
    const { cell, hidden } = await published({
      "population.csv": ["year,area,population", ...years.flatMap(([year]) => [`${year},A,10000`, `${year},B,90000`])],
      "deaths.csv": ["year,area,count", ...years.flatMap(([year, count]) => [`${year},A,${count}`, `${year},B,500`])],
      "report.yaml": "tables: [{ measures: deaths, rows: area, columns: year }]",
    });
    for (const area of ["A", "B"]) {
      expect(hidden("deaths", { area })).toBe(true);
      expect(["2017", "2018", "2017 to 2019"].filter((period) => hidden("deaths", { area, period }))).toHaveLength(1);
    }
    expect(cell("deaths", { period: "2017 to 2019" }).value).toBe(1525);
  });

  test("a region's total does not give back one of its areas", async () => {
    const edition = await published({
      ...areas({ A: 3, B: 200, C: 25, D: 300 }),
      "report.yaml": "regions: { North: [A, B], South: [C, D] }",
    });
    expect(hiddenAreas(edition)).toEqual(["A", "B"]);
  });

  test("pooled years by narrow weights do not give back one year's broad weights: 40 - 15 - 22 = 3", async () => {
    const years = Object.entries({ 2017: 3, 2018: 15, 2019: 22 });
    const { hidden } = await published({
      "population.csv": ["year,population", ...years.map(([year]) => `${year},50000`)],
      "births.csv": [
        "year,birth_weight",
        ...years.flatMap(([year, count]) => [
          times(count, `${year},1200`),
          times(50, `${year},2200`),
          times(500, `${year},3300`),
        ]),
      ],
      "report.yaml": "tables: [{ measures: births, rows: birth_weight, period: pooled }]",
    });
    expect(hidden("percent-very-low-birth-weight", { period: "2017" })).toBe(true);
    const others = [
      hidden("births", { period: "2017 to 2019", birth_weight: "1000 to 1499" }),
      ...["2018", "2019"].map((period) => hidden("percent-very-low-birth-weight", { period })),
    ];
    expect(others).toContain(true);
  });

  test("a count that only three sums together give is protected: (33 + 23 - 50) / 2 = 3", async () => {
    const { hidden, audited } = await published({
      ...areas({ A: 0, B: 0, C: 0, D: 0 }),
      "deaths.csv": [
        "year,area,cause",
        ...Object.entries({ A: 20, B: 30, C: 3, D: 25 }).flatMap(([area, count]) => [
          times(count, `2019,${area},I21.0`),
          times(100, `2019,${area},I21.9`),
        ]),
      ],
      "report.yaml": [
        "regions: { North: [A, B], East: [B, C], Coast: [A, C] }",
        "causes: { mine: I21.0 }",
        "tables: [{ measures: deaths, rows: region, where: { cause: mine } }]",
      ],
    });
    expect(["North", "East", "Coast"].filter((region) => hidden("deaths", { region, cause: "mine" }))).not.toEqual([]);
    expect(audited).toContainEqual(expect.objectContaining({ area: "C", cause: "mine", count: "3", why: "implied" }));
  });

  test.each(["births", "deaths"])("recorded less resident %s does not give a small number of visitors", async (kind) => {
    const withVisitors = (visitors) =>
      published({
        "population.csv": ["year,area,population", "2019,A,10000"],
        [`${kind}.csv`]: ["year,area", times(540, "2019,A"), times(visitors, "2019,out of state")],
      });
    const [one, many] = [await withVisitors(1), await withVisitors(10)];
    expect([one.cell(kind).value, one.hidden(`${kind}-recorded`)]).toEqual([540, true]);
    expect(many.cell(`${kind}-recorded`).value).toBe(550);
  });

  test("a difference that no table prints is protected: low less very low birth weight", async () => {
    const { hidden, audited } = await published({
      "population.csv": ["year,population", "2019,50000"],
      "births.csv": ["year,birth_weight,count", "2019,under 1500,12", "2019,1500 to 2499,3", "2019,2500+,600"],
    });
    expect(hidden("percent-low-birth-weight") || hidden("percent-very-low-birth-weight")).toBe(true);
    expect(audited).toContainEqual(expect.objectContaining({ birth_weight: "1500 to 2499", count: "3" }));
  });

  test("a percent near 100 is hidden, since the rest are a small count", async () => {
    const { hidden, cell } = await published({
      "population.csv": ["year,population", "2019,50000"],
      "births.csv": ["year,marital_status,count", "2019,unmarried,97", "2019,married,3"],
    });
    expect(hidden("percent-unwed")).toBe(true);
    expect(cell("births").value).toBe(100);
  });

  test("files that disagree do not stop the build, and the audit says so", async () => {
    const { audit, hidden } = await published({
      "population.csv": ["year,sex,population", "2019,male,9000", "2019,female,9000"],
      "deaths-by-sex.csv": ["year,sex,count", "2019,male,3", "2019,female,90"],
      "deaths-total.csv": ["year,count", "2019,95"],
    });
    expect(hidden("deaths", { sex: "male" })).toBe(true);
    expect(audit.get("summary.txt")).toContain("Passed");
  });

  test("a total less its parts does not give back a row that the source withheld: 711 - 300 - 380 - 30 = 1", async () => {
    const rows = (area, ...counts) => counts.map((count, i) => `2019,${area},${["0 to 64", "65+", "unknown"][i]},${count}`);
    const { internal, hidden } = await published({
      "population.csv": ["year,area,age,population", rows("A", 9000, 9000), rows("B", 9000, 9000)],
      "deaths-by-age.csv": ["year,area,age,count", rows("A", 100, 80, 30), rows("B", 200, 300, "Suppressed")],
      "deaths-total.csv": ["year,area,count", "2019,A,210", "2019,B,501"],
    });
    const ages = ["all", "0 to 64", "65+", "unknown"];
    expect(ages.map((age) => internal.cell("deaths", { age }).value)).toEqual([711, 300, 380, 30]);
    expect(ages.filter((age) => hidden("deaths", { age }))).toEqual(["unknown"]);
  });

  test("the build is not stopped by views that agree in every total, but that no one set of people could give", async () => {
    // The men are young and the young die of cancer, yet the men die of overdoses. Apart from them, 3 men die of heart attacks.
    const { audit, hidden } = await published({
      "population.csv": [
        "year,sex,age,population",
        ...["male", "female"].flatMap((sex) => ELEVEN_AGES.map((age) => `2019,${sex},${age},9000`)),
      ],
      "deaths-by-sex-and-age.csv": ["year,sex,age,count", "2019,male,25 to 34,40", "2019,female,75 to 84,40", "2019,male,85+,3"],
      "deaths-by-age-and-cause.csv": [
        "year,age,cause,count",
        "2019,25 to 34,C349,40",
        "2019,75 to 84,X420,40",
        "2019,85+,I219,3",
      ],
      "deaths-by-sex-and-cause.csv": ["year,sex,cause,count", "2019,male,X420,40", "2019,female,C349,40", "2019,male,I219,3"],
      "report.yaml": [
        "tables:",
        ...["sex", "age"].map(
          (rows) => `  - { measures: deaths, rows: ${rows}, columns: cause, categories: { cause: [GR113-059, GR113-027] } }`,
        ),
      ],
    });
    expect(hidden("deaths", { sex: "male", cause: "GR113-059" })).toBe(true);
    expect(audit.get("summary.txt")).toContain("Passed");
  });
});

describe("what rests on a hidden count", () => {
  const infants = {
    "population.csv": ["year,age,population", "2019,0 to 4,5000", ...ELEVEN_AGES.slice(2).map((age) => `2019,${age},9000`)],
    "births.csv": ["year,count", "2019,1000"],
    "deaths.csv": ["year,age", times(3, "2019,2 days"), times(15, "2019,20"), times(400, "2019,80"), times(900, "2019,90")],
    "fetal-deaths.csv": ["year,count", "2019,6"],
  };

  test("3 deaths among 10,000 leave no rate, limit or mark", async () => {
    const { cell, internal } = await published(areas({ A: 3, B: 177, C: 150 }));
    expect(internal.cell("crude-death-rate", { area: "A" }).flags).toEqual(["unreliable", "lower"]);
    const { id, key } = internal.cell("crude-death-rate", { area: "A" });
    expect(cell("crude-death-rate", { area: "A" })).toEqual({
      id,
      key,
      decimals: 1,
      display: "",
      status: "suppressed",
      flags: [],
    });
  });

  test("the derived populations would give back infant deaths, and a denominator the fetal deaths", async () => {
    const { hidden, cell, internal } = await published(infants);
    expect(internal.cell("population", { age: "0" }).value).toBe(997);
    for (const age of ["0", "1 to 4"]) expect(hidden("population", { age })).toBe(true);
    expect(cell("age-specific-death-rate", { age: "1 to 4" }).denominator).toBeUndefined();
    for (const measure of ["fetal-death-rate", "perinatal-mortality-rate"]) expect(cell(measure).denominator).toBeUndefined();
    expect(cell("births").value).toBe(1000);
  });

  test("a life table keeps only the figures that rest on counts that are shown, and expectancy at birth", async () => {
    const { hidden } = await published(infants);
    expect(hidden("probability-of-dying", { age: "0" })).toBe(true);
    expect(hidden("survivors", { age: "1 to 4" })).toBe(true);
    expect(hidden("probability-of-dying", { age: "75 to 84" })).toBe(false);
    expect(hidden("life-expectancy", { age: "75 to 84" })).toBe(false);
    expect(hidden("life-expectancy")).toBe(false);
  });

  test("a figure built from age groups is shown where it has no small count behind it, and comes without its sums", async () => {
    const { hidden, cell } = await published({
      "population.csv": [
        "year,area,age,population",
        ...["A", "B", "C"].flatMap((area) => ELEVEN_AGES.map((age) => `2019,${area},${age},1000`)),
      ],
      "deaths.csv": ["year,area,age", times(4, "2019,A,90"), times(5, "2019,B,90"), times(10, "2019,C,90")],
    });
    expect(hidden("age-adjusted-death-rate", { area: "A" })).toBe(true);
    // 10 per 1,000 at 85 and over, which is 1.5508% of the standard.
    expect(cell("age-adjusted-death-rate", { area: "C" })).toMatchObject({ value: 15.5, display: "15.5" });
    expect(cell("age-adjusted-death-rate", { area: "C" }).numerator).toBeUndefined();
  });

  test("a trend, and a comparison with last year, go when a year is hidden", async () => {
    const years = Object.entries({ 2016: 30, 2017: 40, 2018: 4, 2019: 90 });
    const { cell, internal, report } = await published({
      "population.csv": ["year,population", ...years.map(([year]) => `${year},10000`)],
      "deaths.csv": ["year,count", ...years.map((year) => year.join())],
    });
    expect(internal.cell("crude-death-rate").flags).toContain("rose");
    expect(cell("crude-death-rate")).toMatchObject({ value: 9, flags: [] });
    const trends = [...report.cells.values()].filter(({ key }) => key.measure === "annual-percent-change");
    expect(new Set(trends.map((trend) => trend.status))).toEqual(new Set(["suppressed"]));
  });

  test.each([
    ["", ["incomplete"]],
    ["Suppressed", ["incomplete", "rose"]],
  ])('a trend with a count of "%s" in one year is published with the flags %j', async (mark, flags) => {
    const years = [2016, 2017, 2018, 2019];
    const deathsAt = (age, i) => ({ "25 to 34": 4, "35 to 44": 3, "5 to 14": i === 0 ? mark : 20 })[age] ?? 100 + 40 * i;
    const { internal, report } = await published({
      "population.csv": ["year,age,population", ...years.flatMap((year) => ELEVEN_AGES.map((age) => `${year},${age},900000`))],
      "deaths.csv": [
        "year,age,count",
        ...years.flatMap((year, i) => ELEVEN_AGES.map((age) => `${year},${age},${deathsAt(age, i)}`)),
      ],
    });
    const trendIn = ({ cells }) => [...cells.values()].find(({ key }) => key.of === "age-adjusted-death-rate");
    expect(trendIn(internal.report).lower).toBeGreaterThan(0);
    expect(trendIn(report)).toMatchObject({ status: "incomplete", flags });
  });

  test("a figure is hidden where its lack of a mark would leave the unknowns one value: over 0, and under a tenth of 15", async () => {
    const withUnknown = (unknown) =>
      published({
        "population.csv": ["year,sex,population", "2019,male,9000", "2019,female,9000"],
        "deaths.csv": ["year,sex", times(11, "2019,male"), times(4 - unknown, "2019,female"), times(unknown, "2019,")],
      });
    const [one, two] = [await withUnknown(1), await withUnknown(2)];
    expect([one, two].map(({ internal }) => internal.cell("deaths", { sex: "male" }).status)).toEqual(["ok", "incomplete"]);
    expect(one.hidden("deaths", { sex: "male" })).toBe(true);
    // With the mark, the unknowns may be 2 or 3.
    expect(two.cell("deaths", { sex: "male" })).toMatchObject({ value: 11, status: "incomplete" });
  });

  test("nor does the mark of a test reveal that a figure is complete", async () => {
    const { internal, cell } = await published({
      "population.csv": [
        "year,area,sex,population",
        ...["male", "female"].flatMap((sex) => [`2019,A,${sex},100`, `2019,B,${sex},90000`]),
      ],
      "deaths.csv": [
        "year,area,sex",
        [times(12, "2019,A,male"), times(6, "2019,A,female"), "2019,A,"],
        [times(300, "2019,B,male"), times(291, "2019,B,female"), times(19, "2019,B,")],
      ],
    });
    const key = { area: "A", sex: "male" };
    expect(internal.cell("crude-death-rate", key).flags).toContain("higher");
    expect(cell("crude-death-rate", key)).toMatchObject({ status: "suppressed", flags: [] });
  });

  test("figures are only as precise as printed, and have no working", async () => {
    const { cell, report } = await published(areas({ A: 123, B: 177, C: 151 }));
    expect(cell("crude-death-rate")).toMatchObject({ value: 15, lower: 13.7, upper: 16.5 });
    expect(JSON.stringify([...report.cells.values(), report.chapters, report.quality])).not.toMatch(
      /"(working|se|rankedBy|counts)":/,
    );
  });
});

describe("leading causes", () => {
  const causes = (counts) => ({
    "population.csv": ["year,population", "2019,90000"],
    "deaths.csv": ["year,cause", ...Object.entries(counts).map(([code, count]) => times(count, `2019,${code}`))],
  });

  test("a cause with a small count has no rank, and no place in the list", async () => {
    const { table, cell } = await published(causes({ I219: 80, C349: 50, X700: 7, J449: 4, G309: 2 }));
    const listed = table("leading-causes").rows.filter((row) => row.role === "data");
    expect(listed.map((row) => row.label)).toEqual(["Diseases of heart", "Malignant neoplasms"]);
    expect(cell("cause-rank", { cause: "GR113-124" })).toBeUndefined();
  });

  test("the public report is the same whichever of the small causes is the larger", async () => {
    const [one, other] = await Promise.all(
      [
        { X700: 7, J449: 4 },
        { X700: 4, J449: 7 },
      ].map((small) => published(causes({ I219: 80, C349: 50, ...small }))),
    );
    const whole = ({ report }) => JSON.stringify({ ...report, cells: [...report.cells.values()] });
    expect(whole(one)).toBe(whole(other));
  });

  test("a list whose length alone would disclose a count is left out, with a note", async () => {
    const { table, report } = await published(causes({ I219: 80, C349: 50, X700: 1 }), { threshold: 2, zeros: "show" });
    expect(table("leading-causes")).toBeUndefined();
    expect(report.omitted.map((entry) => entry.what).join()).toContain("Leading causes of death");
  });
});

describe("the rule", () => {
  test("zeros are shown unless told otherwise", async () => {
    expect(hiddenAreas(await published(areas({ A: 0, B: 40, C: 50 })))).toEqual([]);
    expect(hiddenAreas(await published(areas({ A: 0, B: 40, C: 50 }), { threshold: 10, zeros: "hide" }))).toEqual(["A", "B"]);
  });

  test("unknowns: show prints a few unknowns, and hides nothing for their sake", async () => {
    const files = {
      "population.csv": ["year,sex,population", "2019,male,9000", "2019,female,9000"],
      "deaths.csv": ["year,sex", times(60, "2019,male"), times(50, "2019,female"), times(2, "2019,")],
    };
    const { report, summary, audit } = await published(files, { ...RULE, unknowns: "show" });
    expect(summary.figures).toBe(0);
    expect(report.quality.shares).toEqual([{ kind: "deaths", what: "Unknown sex", events: 2, total: 112 }]);
    expect(audit.get("summary.txt")).toMatch(/What was not checked\n {2}Counts of unknowns/);
  });

  test("unknowns: show still hides a small count of a known category", async () => {
    const { hidden } = await published(areas({ A: 3, B: 177 }), { ...RULE, unknowns: "show" });
    expect(["A", "B"].map((area) => hidden("deaths", { area }))).toEqual([true, true]);
  });

  test("the threshold itself is shown", async () => {
    expect(hiddenAreas(await published(areas({ A: 5, B: 40, C: 50 }), { threshold: 5, zeros: "show" }))).toEqual([]);
  });

  test("a small population is an estimate, and is shown", async () => {
    const { cell } = await published({
      ...areas({ A: 0, B: 40 }),
      "population.csv": ["year,area,population", "2019,A,7", "2019,B,9000"],
    });
    expect(cell("population", { area: "A" }).value).toBe(7);
  });
});

describe("the appendices", () => {
  test("a small number of unknowns is hidden, as are the row counts and hash of a record file", async () => {
    const { report, hidden } = await published({
      "population.csv": ["year,sex,population", "2019,male,9000", "2019,female,9000"],
      "deaths.csv": ["year,sex", times(60, "2019,male"), times(50, "2019,female"), times(2, "2019,")],
    });
    expect(report.quality.shares).toEqual([{ kind: "deaths", what: "Unknown sex", events: undefined, total: 112 }]);
    expect(hidden("deaths", { sex: "female" })).toBe(true);
    expect(report.quality.files.find((file) => file.kind === "deaths")).toMatchObject({ hash: "", ledger: undefined });
  });

  test("row counts are hidden for a file with a count column too, which may have a row for each event", async () => {
    const { report, hidden } = await published({
      ...areas({ A: 3, B: 200, C: 0 }),
      "deaths.csv": ["year,area,count", "2019,A,3", "2019,B,200"],
      "deaths-C.csv": ["year,area,count", times(24, "2019,C,1")],
    });
    expect(hidden("deaths", { area: "C" })).toBe(true);
    expect(report.quality.files.filter(({ ledger }) => ledger).map(({ file }) => file)).toEqual(["population.csv"]);
  });

  test("a release's own errata do not pass through disclosure", async () => {
    const key = keyOf({ measure: "deaths", period: "2019", area: "C" }, SCHEMA);
    const entries = [{ key, label: "C", old: "199", new: "200", reason: "events", release: 1 }];
    const { report } = await published(areas({ A: 3, B: 40, C: 200 }), RULE, { errata: { since: 1, entries } });
    expect(report.approval.errata).toBeUndefined();
  });
});

test("an internal build counts the figures that rest on small counts", async () => {
  // A's deaths and its crude rate.
  expect(smallCountFigures((await compiled(areas({ A: 3, B: 177 }))).report, 10)).toBe(2);
  expect(smallCountFigures((await compiled(areas({ A: 0, B: 177 }))).report, 10)).toBe(0);
});

test("a change between releases reveals a small count only if both counts could be printed", () => {
  expect(revealsSmallCount("deaths", 100, 101, 10)).toBe(true);
  expect(revealsSmallCount("deaths", 100, 110, 10)).toBe(false);
  expect(revealsSmallCount("deaths", 8, 11, 10)).toBe(false);
  expect(revealsSmallCount("population", 100, 101, 10)).toBe(false);
});
