import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { check } from "../../src/commands/check.js";
import { Random } from "../../src/stats/random.js";
import { vitalbook } from "../cli/in-process.js";
import { compiled, project, times } from "../support/project.js";

const ROWS = 600;
const POPULATION = ["year,county,population", "2019,Alder,30000", "2019,Birch,30000"];
const quote = (cell) => `"${String(cell).replaceAll('"', '""')}"`;
const cycle =
  (...values) =>
  (i) =>
    values[i % values.length];

/** Records of 2019 in two counties. Each column is a function of the row's number. */
function records(columns, rows = ROWS) {
  const all = { year: () => 2019, county: (i) => (i < rows / 2 ? "Alder" : "Birch"), ...columns };
  const lines = Array.from({ length: rows }, (_, i) => Object.values(all).map((cell) => quote(cell(i))));
  return [Object.keys(all).map(quote), ...lines].map((cells) => cells.join(","));
}

const births = (columns, more = {}) => project({ "population.csv": POPULATION, "births.csv": records(columns), ...more });
const offersOf = async (folder) => (await check(folder, { cache: false })).offers;
const headers = ({ columns }) => columns.map(({ column }) => column);
const settingsIn = (text) => text.match(/^(topics:|dimensions:| {2}\w+: \{).*\n/gm).join("");

test("the printed lines, pasted into report.yaml, build tables of the right counts", async () => {
  const city = (i) => (i < ROWS / 2 ? ["Port Alder", "Salem"] : ["Birchwood", "Elm"])[i % 2];
  const folder = births(
    {
      payer: cycle("Medicaid", "Self-pay"),
      City: city,
      SHIFT: cycle("Day", "Day", "Night"),
      VISITS: (i) => (i < 20 ? 99 : i % 20),
    },
    {
      "deaths.csv": records({ CITY: city }),
      "population-cities.csv": [
        "year,city,population",
        ...["Port Alder", "Salem", "Birchwood", "Elm"].map((name) => `2019,${name},15000`),
      ],
    },
  );
  const { stdout } = await vitalbook(["check", folder]);
  expect(settingsIn(stdout).split("\n")).toEqual([
    "topics: [delivery]",
    "dimensions:",
    "  city: { of: [births, deaths, population], column: City, within: area }",
    '  shift: { of: births, column: SHIFT }  # such as "Day", "Night"',
    "  visits: { of: births, column: VISITS, bands: [under 5, 5 to 9, 10 to 14, 15+], unknown: [99] }",
    "",
  ]);
  writeFileSync(join(folder, "report.yaml"), settingsIn(stdout));
  const { cell } = await compiled(folder);
  expect(cell("births", { shift: "Night" }).value).toBe(200);
  expect(cell("births", { visits: "5 to 9" }).value).toBe(29 * 5);
  expect(cell("births", { payer: "Medicaid" }).value).toBe(300);
  expect(cell("crude-birth-rate", { area: "Alder", city: "Salem" }).value).toBeCloseTo((150 / 15000) * 1000);
  expect(await offersOf(folder)).toEqual({ topics: [], columns: [], existing: ["topics", "dimensions"] });
});

test("awkward headers get ids and quotes that work", async () => {
  const awkward = [
    "Status",
    "reason",
    "constructor",
    "null",
    "2nd opinion?",
    'Ward: "A", #1 {x}',
    "Größe",
    "病棟",
    "Cause",
    "z".repeat(60),
  ];
  const random = new Random(1);
  const folder = births(Object.fromEntries(awkward.map((header) => [header, () => random.pick(["red", "green"])])));
  const { columns } = await offersOf(folder);
  expect(headers({ columns })).toEqual(awkward);
  writeFileSync(join(folder, "report.yaml"), ["dimensions:", ...columns.map(({ yaml }) => yaml.split("\n")[1])].join("\n"));
  const { cell, inputs, warnings } = await compiled(folder);
  expect(warnings).not.toContain("has the column");
  for (const { id, column } of columns) {
    expect(inputs.files[0].columns[id]).toBe(column);
    expect(cell("births", { [id]: "red" }).value + cell("births", { [id]: "green" }).value).toBe(ROWS);
  }
});

test("bands of decimals take every row", async () => {
  const folder = births({ BMI: (i) => (i < 12 ? "99.9" : (18.5 + (i % 20)).toFixed(1)) });
  writeFileSync(join(folder, "report.yaml"), (await offersOf(folder)).columns[0].yaml);
  const { cell, warnings } = await compiled(folder);
  expect(warnings).not.toContain("BMI");
  expect(cell("births", { bmi: "unknown" }).value).toBe(12);
});

test("names, ids, addresses, dates and free text are not offered, and no rare value is printed", async () => {
  const byHeader = [
    "MomLastName",
    "SURNAME",
    "M_FIRST",
    "fname",
    "Mother",
    "certifier",
    "MRN",
    "mom_ssn",
    "Street",
    "MDOB_YR",
    "Comments",
  ];
  const folder = births({
    ...Object.fromEntries(byHeader.map((header) => [header, cycle("Secreta", "Secretb")])),
    V1: (i) => `Secret${i}`,
    V2: (i) => `Secret${i % 300}`,
    V3: cycle("1987-03-04", "1990-11-12"),
    V4: cycle("12 Secret St", "9 Secret Road"),
    V5: cycle("Secret, Pat", "Dr. Secret"),
    V6: (i) => 7_654_000 + (i % 30),
    V7: cycle("secret@example.org", "555-123-4567"),
    V8: cycle("Pat Secret", "Lee Secret"),
    zip: cycle("32301-1234", "32301-9876"),
    feeding: (i) => (i < 9 ? "secret" : i % 2 ? "breast" : "formula"),
    miles: (i) => (i === 0 ? 4321 : i % 40),
  });
  for (const flags of [[], ["--json"]]) {
    const { stdout, stderr } = await vitalbook(["check", folder, ...flags]);
    expect((stdout + stderr).replace(/"hash": "\w+"/g, "").replaceAll(folder, "")).not.toMatch(/secret|1987|7654|4321|32301/i);
  }
  const { columns } = await offersOf(folder);
  expect(columns.map(({ column, examples }) => [column, examples])).toEqual([
    ["V8", []],
    ["feeding", ["breast", "formula"]],
    ["miles", []],
  ]);
  const kept = readdirSync(join(folder, ".vitalbook"), { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  for (const entry of kept) expect(readFileSync(join(entry.parentPath, entry.name), "latin1")).not.toMatch(/secret|formula/i);
});

test("a hint needs as many rows as the disclosure threshold, however often its file is listed", async () => {
  const source = (county) => `  - { kind: births, file: births.csv, where: { county: ${county} } }`;
  const settings = [
    "disclosure: { threshold: 20 }",
    "sources:",
    "  - { kind: population, file: population.csv }",
    source("Alder"),
    source("Birch"),
  ];
  const folder = births({ feeding: (i) => (i < 19 ? "tube" : "breast") }, { "report.yaml": settings });
  expect((await offersOf(folder)).columns[0].examples).toEqual(["breast"]);
});

test("blank, constant, ignored and filtered columns are left out", async () => {
  const settings = [
    "sources:",
    "  - { kind: population, file: population.csv }",
    "  - { kind: births, file: births.csv, ignore: a, where: { b: x } }",
  ];
  const two = cycle("x", "y");
  const folder = births(
    { a: two, b: two, c: () => "", d: () => "x", e: cycle("x", "Unknown"), f: two },
    { "report.yaml": settings },
  );
  expect(headers(await offersOf(folder))).toEqual(["f"]);
});

test("a count file's labels are offered, and its figures are not", async () => {
  const rows = [2017, 2018, 2019].flatMap((year, i) => [`${year},Day,${60 + i},1.${i}`, `${year},Night,${30 + i},0.${i}`]);
  const folder = project({ "population.csv": ["year,population", "2019,9000"], "births.csv": ["year,shift,births,rate", rows] });
  const offers = await offersOf(folder);
  expect(headers(offers)).toEqual(["shift"]);
  writeFileSync(join(folder, "report.yaml"), offers.columns[0].yaml);
  expect((await compiled(folder)).cell("births", { shift: "Night" }).value).toBe(32);
});

test("the line of topics keeps those that are on, and one that clashes with report.yaml costs no other", async () => {
  const files = {
    "population.csv": ["year,population", "2019,9000"],
    "births.csv": ["date,payer,tobacco use", times(30, "2019-01-05,M,Y"), times(30, "2019-12-28,P,N")],
    "report.yaml": ["topics: months", "dimensions:", "  payer: { of: births, categories: { Public: M, Other: P } }"],
  };
  const { stdout } = await vitalbook(["check", project(files)]);
  expect(stdout).toContain('not on: parents. Put this in place of "topics" in report.yaml:\n\ntopics: [months, parents]\n');
});

test("a long list is cut short in the text, is whole in the JSON, and is no warning", async () => {
  const columns = Object.fromEntries(Array.from({ length: 30 }, (_, i) => [`item${i}`, cycle("Y", "N", "N")]));
  const folder = births(columns, { "report.yaml": "title: Births" });
  const { status, stdout } = await vitalbook(["check", folder, "--strict"]);
  expect(status).toBe(0);
  expect(stdout.match(/\{ of: births/g)).toHaveLength(12);
  expect(stdout).toContain("\ndimensions:\n");
  expect(stdout).toContain("There are 18 more, which --json lists.");
  expect(JSON.parse((await vitalbook(["check", folder, "--json"])).stdout).offers.columns).toHaveLength(30);
});
