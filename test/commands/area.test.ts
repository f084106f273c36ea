import { appendFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { approve } from "../../src/commands/approve.js";
import { build } from "../../src/commands/build.js";
import { diff } from "../../src/commands/diff.js";
import { explain } from "../../src/commands/explain.js";
import { areaSlug } from "../../src/model/geography/area-name.js";
import { recordsOf } from "../disclosure/editions.js";
import { project, times } from "../support/project.js";

const YEARS = [2017, 2018, 2019];
const AGES = ["0 to 4", "5 to 64", "65+"];
const PEOPLE = { "Ash County": [500, 8000, 2000], "Box County": [1500, 32000, 3000] };

/** Each year: residence, where it happened, city, age, cause, and how many. */
const DEATHS = [
  ["Ash County,Ash County,Port Ash,70,C34.9", 120],
  ["Ash County,Box County,,70,I21.9", 60],
  ["Ash County,Box County,Ashby,30,I21.9", 20],
  ["Ash County,Ash County,Ashby,,I21.9", 12],
  ["Box County,Box County,Boxford,70,I21.9", 120],
  ["Box County,Ash County,Boxford,30,C34.9", 30],
  ["out of state,Ash County,,70,I21.9", 11],
];

const files = (settings = [], more = {}) => ({
  "report.yaml": ["jurisdiction: Testland", "dimensions: { city: { of: deaths, within: area } }", ...settings],
  "population.csv": [
    "year,county,age,population",
    YEARS.map((year) =>
      Object.entries(PEOPLE).map(([area, sizes]) => AGES.map((age, i) => `${year},${area},${age},${sizes[i]}`)),
    ),
  ],
  "deaths.csv": [
    "year,county,area_recorded,city,age,cause",
    YEARS.map((year) => DEATHS.map(([row, count]) => times(count, `${year},${row}`))),
  ],
  ...more,
});

async function built(folder, options = {}) {
  const result = await build(folder, { formats: ["html", "csv"], ...options });
  const read = (name) => readFileSync(join(result.out, name), "utf8");
  const rows = recordsOf(read("results.csv"));
  const keys = Object.keys(rows[0]).slice(0, Object.keys(rows[0]).indexOf("numerator"));
  const idOf = (row) => keys.map((key) => row[key] ?? "all").join();
  return {
    ...result,
    rows,
    idOf,
    row: (measure, key = {}) => rows.find((row) => idOf(row) === idOf({ measure, period: "2019", ...key })),
    text: read("report.html")
      .replace(/<(style|script)[^]*?<\/\1>|<[^>]+>/g, " ")
      .replace(/\s+/g, " "),
    manifest: JSON.parse(read("manifest.json")),
    layout: JSON.parse(read("layout.json")),
  };
}

describe("an area's report", async () => {
  const tables =
    "tables: [{ id: cities, measures: [deaths, percent-of-deaths], rows: city }, { id: boxford, measures: deaths, rows: year, where: { city: Boxford } }]";
  const deliveries = [
    "year,deliveries,spontaneous_onset,induced,spontaneous_delivery,spontaneous_onset_and_delivery",
    "2019,1000,700,200,700,550",
  ];
  const folder = project(files(["regions: { West: [Ash] }", tables], { "deliveries.csv": deliveries }));
  const whole = await built(folder);
  const ash = await built(folder, { area: "ASH" });

  test("has the jurisdiction's figures for the area, as all", () => {
    expect(new Set(ash.rows.map(({ area, region }) => area + region))).toEqual(new Set(["allall"]));
    const theirs = new Map(whole.rows.map((row) => [whole.idOf(row), row]));
    const pairs = ash.rows.map((row) => [row, theirs.get(ash.idOf({ ...row, area: "Ash County" }))]).filter(([, other]) => other);
    expect(pairs.length).toBeGreaterThan(30);
    for (const [own, other] of pairs) expect({ ...own, area: "Ash County" }).toEqual(other);
    expect(ash.row("deaths", { period: "2017" }).value).toBe("212");
  });

  test("is a book about the area alone", () => {
    expect(ash.title).toBe("Ash County Vital Statistics");
    expect(ash.manifest).toMatchObject({ place: "Ash County", area: "Ash County", jurisdiction: "Testland" });
    expect(whole.manifest).not.toHaveProperty("area");
    expect(ash.layout.tables.filter(({ id, profile }) => profile || /by-(area|region)|boxford/.test(id))).toEqual([]);
    expect(ash.layout.tables.filter(({ title }) => !title.includes(": Ash County, 20"))).toEqual([]);
    expect(ash.text).not.toMatch(/Box County|Boxford/);
    // In Testland, it is heart disease.
    expect(ash.text).toContain("The leading cause of death was cancer, with 120 deaths");
    expect(ash.text).toMatch(/Deaths: Unknown age 12 212 5\.7/);
  });

  test("counts as recorded the deaths that happened there, to anyone", () => {
    expect(ash.row("deaths-recorded").value).toBe(String(120 + 12 + 30 + 11));
  });

  test("takes its expected deaths from the jurisdiction", () => {
    const expected = (8000 * (20 + 30)) / 40000 + (2000 * (120 + 60 + 120)) / 5000;
    expect(Number(ash.row("standardized-mortality-ratio").value)).toBeCloseTo(200 / expected, 6);
  });

  test("has its own cities, whose percents add up within it", () => {
    expect(Number(ash.row("percent-of-deaths", { city: "Port Ash", of: "city" }).value)).toBeCloseTo((100 * 120) / 152, 6);
  });

  test("says how it differs from the jurisdiction", () => {
    expect(ash.row("crude-death-rate").flags).toBe("higher");
    expect(ash.text).toContain("Significantly higher than Testland");
    expect(ash.text).toMatch(
      /age-adjusted death rate was [^()]* in 2019\. That is significantly higher than [\d,.]+ in Testland/,
    );
  });

  test("does not print the jurisdiction's normal births", () => {
    expect(whole.row("percent-normal-birth")).toBeDefined();
    expect(ash.rows.filter(({ measure }) => measure.includes("normal"))).toEqual([]);
    expect(ash.text).toContain("Normal births deliveries by county");
  });

  test("has a folder of its own, which is not read as input", async () => {
    expect(ash.out).toBe(join(whole.out, "../output-areas/ash-county"));
    expect(await built(folder)).toMatchObject({ changed: 0, findings: whole.findings });
  });

  test("is traced by explain, even where only it has the figure", async () => {
    const lines = await explain(folder, { measure: "annual-percent-change", of: "crude-death-rate", area: "Ash" });
    expect(lines.join("\n")).toMatch(/Printed in Table D-1 of the report for Ash County/);
  });
});

test("recorded events are not given where the files do not say where they happened", async () => {
  const rows = ["2019,Ash County,40", "2019,Box County,50", "2019,out of state,15"];
  const folder = project({ ...files(), "report.yaml": "", "deaths.csv": ["year,county,count", rows] });
  expect((await built(folder)).row("deaths-recorded").value).toBe("105");
  expect(
    (await built(folder, { area: "Ash" })).rows.filter(({ measure, value }) => measure === "deaths-recorded" && value),
  ).toEqual([]);
});

test("a population under 1 that is shared out is the area's share of the jurisdiction's", async () => {
  const deaths = [
    "year,county,age,count",
    Object.keys(PEOPLE).map((area) => [
      `2019,${area},0,10`,
      `2019,${area},1 to 4,0`,
      `2019,${area},5 to 64,50`,
      `2019,${area},65+,90`,
    ]),
  ];
  const folder = project({ ...files(), "report.yaml": "", "deaths.csv": deaths, "births.csv": ["year,count", "2019,420"] });
  expect(Number((await built(folder, { area: "Ash" })).row("population", { age: "0" }).value)).toBe(((420 - 20) * 500) / 2000);
});

test.for([
  ["Asch", /no area "Asch"\. Did you mean "Ash County"\?/],
  ["Zanzibar", /It has Ash County and Box County/],
  ["testland", /whole jurisdiction/],
  ["west", /"West" is a region/],
])("the name %s is refused", async ([area, message]) => {
  await expect(build(project(files(["regions: { West: [Ash] }"])), { area })).rejects.toThrow(message);
});

test("a state may be named by its postal code", async () => {
  const rows = ["2019,Oregon,5000", "2019,Idaho,4000"];
  const folder = project({
    "population.csv": ["year,state,population", rows],
    "deaths.csv": ["year,state,count", "2019,Oregon,50", "2019,Idaho,40"],
  });
  expect((await build(folder, { area: "OR", formats: ["csv"] })).area).toBe("Oregon");
});

test.for([
  ["St. Mary's County", "st-marys-county"],
  ["Doña Ana", "doña-ana"],
  ["Tract 1.01", "tract-1.01"],
  ["../..", "area"],
  ["Aux", "area-aux"],
])("the folder of %s is %s", ([name, folder]) => expect(areaSlug(name)).toBe(folder));

test("it stays out of the jurisdiction's folders, and an internal one out of the public ones", async () => {
  const folder = project(files());
  const attempt = (out, options) => build(folder, { area: "Ash", formats: ["csv"], out: join(folder, out), ...options });
  await expect(attempt("output")).rejects.toThrow(/kept for the jurisdiction's report/);
  await expect(attempt("public", { public: true })).rejects.toThrow(/kept for the jurisdiction's report/);
  await expect(attempt("public-areas/ash")).rejects.toThrow(/is for publication/);
  await build(folder, { public: true, formats: ["csv"] });
  await expect(attempt("public/ash")).rejects.toThrow(/inside a public edition/);
});

test("only its own paragraphs are printed, and none of the jurisdiction's history", async () => {
  const folder = project(
    files(["title: Annual Review", "foreword: A word from the Registrar.", "history: old.csv"], {
      "old.csv": ["measure,period,value", "crude-death-rate,1990,77.7"],
      "text/deaths.md": 'Testland had {{value "deaths"}} deaths, and Box {{value "deaths" area="Box County"}}.',
      "text/areas/Ash/deaths.md": 'We lost {{value "deaths"}} neighbors.',
      "text/areas/Bocks County/deaths.md": "Nobody will read this.",
      "text/areas/Ash/foreword.md": "A word from the Sheriff.",
    }),
  );
  const [whole, ash, box] = [await built(folder), await built(folder, { area: "Ash" }), await built(folder, { area: "Box" })];
  expect(whole.text).toMatch(/Registrar\..*Testland had 362 deaths/);
  expect(whole.text).toContain("77.7");
  expect(whole.findings.filter(({ file }) => file?.startsWith("text"))).toMatchObject([
    { file: "text/areas/Bocks County", message: expect.stringContaining('Did you mean "Box County"?') },
  ]);
  expect(ash.text).toMatch(/Sheriff\..*We lost 212 neighbors/);
  expect(ash.title).toBe("Annual Review: Ash County");
  for (const { text } of [ash, box]) expect(text).not.toMatch(/Registrar|Testland had|77\.7/);
  for (const { text } of [whole, box]) expect(text).not.toMatch(/Sheriff|neighbors/);
});

test("omit leaves out the area's row of a table by area", async () => {
  const ids = async (settings) => (await built(project(files(settings)), { area: "Ash" })).layout.tables.map(({ id }) => id);
  expect(await ids([])).toContain("deaths-pooled");
  expect(await ids(["omit: [deaths-pooled-by-area]"])).not.toContain("deaths-pooled");
});

describe("approval", () => {
  test("is of the jurisdiction's figures, which an area's report does not show", async () => {
    const folder = project(files());
    await built(folder, { area: "Ash" });
    await expect(approve(folder, { by: "R" })).rejects.toThrow(/nothing to approve/);
  });

  test("passes to the area only while the files are the approved ones", async () => {
    const folder = project(files(["pool: 1"]));
    await build(folder, { formats: ["csv"] });
    await approve(folder, { by: "Registrar" });
    const before = await built(folder, { area: "Ash", out: join(folder, "before") });
    expect(before.text).toMatch(/Release 1 Made from the data of this release for Testland, approved by Registrar/);
    // No figure of the jurisdiction's report says where a death of 2017 belongs.
    const path = join(folder, "deaths.csv");
    writeFileSync(path, readFileSync(path, "utf8").replace("2017,Ash County,Box County,,", "2017,Box County,Box County,,"));
    expect((await built(folder)).release).toBe(1);
    const after = await built(folder, { area: "Ash" });
    expect(after.release).toBeUndefined();
    const { changes } = await diff(before.out, after.out);
    expect(changes.find(({ key }) => key.measure === "deaths")).toMatchObject({ old: "212", new: "211", reason: "events" });
    expect(new Set(changes.map(({ reason }) => reason))).toEqual(new Set(["events"]));
  });

  test("brings the area's own errata", async () => {
    const folder = project(files());
    for (const late of ["", "2019,Ash County,Ash County,,70,I21.9\n"]) {
      appendFileSync(join(folder, "deaths.csv"), late);
      await build(folder, { formats: ["csv"] });
      await approve(folder, { by: "Registrar" });
    }
    const { text } = await built(folder, { area: "Ash" });
    expect(text).toContain("Resident deaths, Ash County, 2019 212 213");
    expect(text).not.toContain("Resident deaths, Testland");
  });
});

describe("a public report", () => {
  const options = { public: true, formats: ["csv"] };

  test("of a release is remembered with the jurisdiction's edition, once", async () => {
    const folder = project(files());
    await build(folder, { ...options, area: "Ash" });
    expect(existsSync(join(folder, "published"))).toBe(false);
    await build(folder, { formats: ["csv"] });
    await approve(folder, { by: "Registrar" });
    for (const area of ["Ash", "Box", undefined, "Ash"]) await build(folder, { ...options, area });
    expect(readdirSync(join(folder, "published")).sort()).toEqual(["001", "001-area-ash-county", "001-area-box-county"]);
    expect(readFileSync(join(folder, "disclosure-audit/summary.txt"), "utf8")).toContain("published/001-area-box-county");
  });

  test("is refused if another was made while it was", async () => {
    const folder = project(files());
    const outcomes = await Promise.allSettled(["Ash", "Box"].map((area) => build(folder, { ...options, area })));
    expect(outcomes.flatMap(({ reason }) => reason?.message ?? [])).toEqual([expect.stringContaining("one at a time")]);
    expect(readdirSync(join(folder, "public-areas"))).toHaveLength(1);
  });

  test("compares only with what the jurisdiction's edition prints", async () => {
    const deaths = ["2018,Ash County,0", "2018,Box County,7", "2019,Ash County,40", "2019,Box County,50"];
    const settings = ["jurisdiction: Testland", "pool: 1", "complete_years: [2018, 2019]"];
    const folder = project({ ...files(), "report.yaml": settings, "deaths.csv": ["year,county,count", deaths] });
    const table = async (isPublic) => {
      const { out } = await build(folder, { ...options, public: isPublic, area: "Ash" });
      return readFileSync(join(out, "tables/deaths-by-year.csv"), "utf8");
    };
    // 7 and 90 deaths among 47,000.
    expect((await table(false)).match(/,(0\.1|1\.9),/g)).toEqual([",0.1,", ",1.9,"]);
    expect((await table(true)).match(/,(0\.1|1\.9),/g)).toEqual([",1.9,"]);
  });
});
