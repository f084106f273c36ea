import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { approve } from "../../src/commands/approve.js";
import { build } from "../../src/commands/build.js";
import { withPublicLabels } from "../../src/commands/edition/compile-public.js";
import { cellId } from "../../src/measures/cell.js";
import { approvalOf } from "../../src/review/approval.js";
import { compiled, project, times } from "../support/project.js";
import { everythingIn, recordsOf } from "./editions.js";

const ADDRESS = "12 Elm St Apt 4";
const WRITE_IN = "Zorblandic";
const AREAS = ["Alder", "Birch"];

/** In each of two areas, 10,000 White people with 100 deaths, and 5,000 Black people with 60. */
function town(deaths = [], more = {}) {
  return {
    "population.csv": ["year,area,race,population", AREAS.map((area) => [`2020,${area},White,10000`, `2020,${area},Black,5000`])],
    "deaths.csv": [
      "year,area,race",
      AREAS.map((area) => [times(100, `2020,${area},White`), times(60, `2020,${area},Black`)]),
      deaths,
    ],
    ...more,
  };
}

/** What the public edition is made from, before any count is hidden. */
async function source(files) {
  const internal = await compiled(files);
  const made = await withPublicLabels(internal, approvalOf(internal.config, internal.report), 10);
  const cell = (measure, key = {}) => made.report.cells.get(cellId({ measure, period: "2020", ...key }));
  const labels = (field) => new Set([...made.report.cells.values()].map(({ key }) => key[field]));
  return { ...made, internal, cell, labels };
}

test("a record's own words are in the internal files, and in no public one", async () => {
  const square = (name, x) => ({
    type: "Feature",
    properties: { name },
    geometry: {
      type: "Polygon",
      coordinates: [
        [
          [x, 0],
          [x + 1, 0],
          [x + 1, 1],
          [x, 1],
          [x, 0],
        ],
      ],
    },
  });
  const deaths = (strays) => [
    "year,county,county code,county of occurrence,race,ethnicity",
    AREAS.map((area, at) => [
      times(100, `2020,${area},${at + 1},Alder,White,Hispanic`),
      times(60, `2020,${area},${at + 1},Birch,Black,Non-Hispanic`),
    ]),
    times(strays, `2020,${ADDRESS},98761,Quux Hospice,${WRITE_IN},Wibblese`),
    times(12, "2020,,,,,"),
    "2020,Mrs Grundy,,Alder,Grundyish,Hispanic",
    "2020,Care of Xanthippe,,Alder,White,Hispanic",
  ];
  const folder = project({
    ...town(),
    "deaths.csv": deaths(1),
    "shapes.json": JSON.stringify({ type: "FeatureCollection", features: AREAS.map(square) }),
    "report.yaml": [
      "map: shapes.json",
      "area_names: { Care of Xanthippe: Alder }",
      "sources:",
      "  - { kind: population, file: population.csv }",
      "  - { kind: deaths, file: deaths.csv, values: { area: { Mrs Grundy: Birch }, race: { Grundyish: Black } } }",
      "tables: [{ measures: deaths, rows: race }, { measures: deaths, rows: ethnicity }, { measures: deaths-recorded, rows: area }]",
    ],
  });
  const options = { formats: ["html", "csv", "xlsx"], cache: false };
  // A second release, so that the errata name the labels too.
  await build(folder, { formats: ["csv"] });
  await approve(folder, { by: "Registrar" });
  await build(folder, { formats: ["csv"], public: true });
  writeFileSync(
    join(folder, "deaths.csv"),
    [deaths(2), times(20, "2020,Alder,1,Alder,White,Hispanic")].flat(Infinity).join("\n"),
  );
  await build(folder, { formats: ["csv"] });
  await approve(folder, { by: "Registrar" });

  const internal = await build(folder, options);
  const edition = await build(folder, { ...options, public: true });
  const words = [ADDRESS, WRITE_IN, "Quux", "Wibblese", "Grundy", "Xanthippe"];
  const secret = new RegExp([...words, "98761"].join("|"), "i");
  const inside = everythingIn(internal.out).join();
  for (const word of words) expect(inside).toContain(word);
  expect(readFileSync(join(folder, "releases/002/errata.csv"), "utf8")).toContain(ADDRESS);
  const published = [...everythingIn(edition.out), ...everythingIn(join(folder, "published"))];
  expect(published.filter(([, text]) => secret.test(text)).map(([name]) => name)).toEqual([]);
  const [, page] = published.find(([name]) => name === "report.html");
  expect(["Map of the", "figures corrected since release 1"].filter((words) => !page.includes(words))).toEqual([]);
  expect((await source(folder)).report.areaCodes).toEqual({ Alder: "1", Birch: "2" });

  expect(edition).toMatchObject({ release: 2, smallCountFigures: internal.smallCountFigures });
  const warned = edition.findings.filter(({ message }) => message.includes("public edition counts"));
  expect(warned.map(({ file, column, message }) => [file, column, /^"(.*?)"/.exec(message)[1]]).sort()).toEqual([
    ["deaths.csv", "county of occurrence", "Quux Hospice"],
    ["deaths.csv", "county", ADDRESS],
    ["deaths.csv", "ethnicity", "Wibblese"],
    ["deaths.csv", "race", WRITE_IN],
  ]);
  expect(warned.map(({ message }) => message).join()).toContain(`values: { area: { "${ADDRESS}": NAME } }`);
  const { cell } = await source(folder);
  // 320 + 20 deaths, 12 of unknown area, 2 with the address and 2 that the settings correct.
  expect([cell("deaths").value, cell("deaths-recorded").value]).toEqual([356, 356]);
}, 120_000);

test("with no rare label, nothing is counted again", async () => {
  const { report, context, internal, findings } = await source(town());
  expect(report.cells).toBe(internal.report.cells);
  expect(context).toBe(internal.context);
  expect(findings).toEqual([]);
});

describe("the events that count toward the threshold", () => {
  const camp = (count, year = 2020) => times(count, `${year},Camp Nine,White`);
  const view = ["year,area,count", "2020,Alder,160", "2020,Birch,160", "2020,Camp Nine,6"];
  test.each([
    ["ten deaths", town(camp(10)), true],
    ["nine deaths", town(camp(9)), false],
    ["five in each of two years", town([camp(5), camp(5, 2019), times(300, "2019,Alder,White")]), true],
    [
      "five, and five before the report's years",
      town([camp(5), camp(5, 2019), times(300, "2019,Alder,White")], { "report.yaml": ["years: 1", "pool: 1"] }),
      false,
    ],
    [
      "six births and six deaths",
      town(camp(6), { "births.csv": ["year,area,race", camp(6), times(300, "2020,Alder,White")] }),
      false,
    ],
    ["six deaths that two files both count", town(camp(6), { "deaths-by-area.csv": view }), false],
    [
      "six who lived and died there",
      town([], {
        "deaths.csv": ["year,county,county of occurrence", times(99, "2020,Alder,Alder"), times(6, "2020,Camp Nine,Camp Nine")],
      }),
      false,
    ],
  ])("%s", async (_, files, published) => {
    expect((await source(files)).labels("area").has("Camp Nine")).toBe(published);
  });

  test("a name does not borrow the events of the code that it came with", async () => {
    const files = (stray) => ({
      "population.csv": ["year,population", "2020,30000"],
      "deaths.csv": ["year,county,county code", times(50, "2020,Alder,1"), times(50, "2020,Birch,2"), `2020,${stray},1`],
    });
    const [long, short] = [await source(files(ADDRESS)), await source(files("Aldr"))];
    expect([long.internal.report.areas, long.report.areas]).toEqual([[ADDRESS, "Birch"], ["Birch"]]);
    expect(short.report.areas).toEqual(["Alder", "Birch"]);
  });
});

test.each([
  ["the population", "area", "Cedar", {}, ["2020,Cedar,White,50", "2020,Cedar,Black,50"]],
  ["area_names", "area", "Camp Nine", { "report.yaml": 'area_names: { "9": Camp Nine }' }],
  ["a region", "area", "Camp Nine", { "report.yaml": "regions: { North: [Alder, camp nine] }" }],
  ["a table", "race", "Hmong", { "report.yaml": "tables: [{ measures: deaths, rows: area, where: { race: hmong } }]" }],
  ["the state's counties", "area", "Leon County", { "report.yaml": "jurisdiction: Florida" }],
  ["the standard races", "race", "Native Hawaiian or Other Pacific Islander", {}],
  [
    "the map",
    "area",
    "Camp Nine",
    {
      "report.yaml": "map: shapes.json",
      "shapes.json": JSON.stringify({
        type: "Feature",
        properties: { name: "Camp Nine" },
        geometry: {
          type: "Polygon",
          coordinates: [
            [
              [0, 0],
              [1, 0],
              [1, 1],
              [0, 0],
            ],
          ],
        },
      }),
    },
  ],
])("a label with one event is published if it is in %s", async (_, field, label, more, people = []) => {
  const files = town([field === "area" ? `2020,${label},White` : `2020,Alder,${label}`], more);
  files["population.csv"].push(people);
  const { labels, findings } = await source(files);
  expect(labels(field)).toContain(label);
  expect(findings).toEqual([]);
});

test("a surname is not published for being a county of another state", async () => {
  expect((await source(town(["2020,Smith,White"], { "report.yaml": "jurisdiction: Florida" }))).report.areas).toEqual(AREAS);
});

test("a report is not named after a rare label, nor after the one area that is left", async () => {
  const only = (deaths) => source({ "population.csv": ["year,population", "2020,900"], "deaths.csv": ["year,area", deaths] });
  const { report, internal } = await only(times(3, `2020,${ADDRESS}`));
  expect([internal.report.place, report.place, report.title]).toEqual([ADDRESS, "Total", "Vital Statistics"]);
  expect((await only([times(30, "2020,Alder"), `2020,${ADDRESS}`])).report.place).toBe("All areas");
});

describe("the figures after folding", () => {
  const TABLE = { "report.yaml": "tables: [{ measures: [deaths, crude-death-rate], rows: race }]" };

  test("totals and rates stand, and the events are among the unknowns", async () => {
    const { cell, context } = await source(town([`2020,${ADDRESS},White`, `2020,Alder,${WRITE_IN}`, "2020,,"], TABLE));
    expect([{}, { area: "unknown" }, { race: "unknown" }, { area: "Alder" }].map((key) => cell("deaths", key).value)).toEqual([
      323, 2, 2, 161,
    ]);
    expect(cell("crude-death-rate", { race: "White" }).value).toBeCloseTo((201 / 20_000) * 1000, 9);
    expect(cell("crude-death-rate", { race: "Black" }).value).toBeCloseTo((120 / 10_000) * 1000, 9);
    expect(context.calculator.counts.count("deaths", { period: { from: 2020, to: 2020 }, area: "unknown" }).value).toBe(2);
  });

  test.each(["Other", "Asian"])("%s does not get a rate of zero when its deaths were all written in", async (race) => {
    const files = town(times(3, "2020,Alder,Hmong"), TABLE);
    files["population.csv"].push(AREAS.map((area) => `2020,${area},${race},100`));
    const { cell } = await source(files);
    expect(cell("crude-death-rate", { race })).toMatchObject({ value: undefined, status: "not-available" });
    expect(cell("crude-death-rate", { race: "White" }).value).toBeCloseTo(10, 9);
  });

  test("an erratum does not give the release's own count of unknowns, which lacks the folded ones", async () => {
    const folder = project(town(times(12, "2020,,White")));
    for (const unknown of [12, 30]) {
      writeFileSync(
        join(folder, "deaths.csv"),
        town([times(unknown, "2020,,White"), `2020,${ADDRESS},White`])
          ["deaths.csv"].flat(Infinity)
          .join("\n"),
      );
      await build(folder, { formats: ["csv"] });
      await approve(folder, { by: "Registrar" });
      await build(folder, { formats: ["csv"], public: true });
    }
    const rows = recordsOf(readFileSync(join(folder, "public/errata.csv"), "utf8"));
    expect(rows.find(({ measure, area, race }) => measure === "deaths" && area === "unknown" && race === "all")).toMatchObject({
      old: "13",
      new: "31",
    });
  });
});
