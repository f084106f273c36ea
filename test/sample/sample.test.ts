import { appendFileSync, cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { geoArea } from "d3-geo";
import { afterAll, beforeAll, expect, test } from "vitest";
import { compile } from "../../src/commands/compile.js";
import { cellId } from "../../src/measures/cell.js";
import { mapFindings } from "../../src/render/maps/match.js";
import { writeSample } from "../../src/sample/sample.js";
import { ONE_AREA, writeFiles } from "../cli/project.js";
import { project } from "../support/project.js";
import { contents, scratch } from "../io/support.js";

const folder = mkdtempSync(join(tmpdir(), "vb-"));
let compiled;
beforeAll(async () => {
  writeSample(folder, false);
  compiled = await compile(folder, { cache: false });
});
afterAll(() => rmSync(folder, { recursive: true }));

const cell = (measure, key = {}) => compiled.report.cells.get(cellId({ measure, period: "2024", ...key }));

function copy() {
  const target = scratch();
  cpSync(folder, target, { recursive: true });
  return target;
}

test("the sample builds with no warning, and leaves no table out", () => {
  const { report, findings } = compiled;
  expect([...findings, ...mapFindings(report)]).toEqual([]);
  expect(report).toMatchObject({ fictional: true, year: 2024, omitted: [] });
  expect([report.areas.length, report.years.length]).toEqual([12, 10]);
});

// Each range is one that a US state of recent years would fall in.
test.each([
  ["crude-birth-rate", 8, 15],
  ["crude-death-rate", 6, 14],
  ["marriage-rate", 4, 9],
  ["divorce-rate", 1.5, 4],
  ["natural-increase", -2000, 4000],
  ["fertility-rate", 45, 70],
  ["total-fertility-rate", 1.4, 2.1],
  ["age-adjusted-death-rate", 600, 1000],
  ["life-expectancy", 73, 82],
  ["infant-mortality-rate", 3, 9],
  ["neonatal-mortality-rate", 2, 6],
  ["postneonatal-mortality-rate", 0.8, 3.5],
  ["fetal-death-rate", 3, 10],
  ["perinatal-mortality-rate", 6, 15],
  ["maternal-mortality-rate", 5, 60],
  ["percent-unwed", 20, 55],
  ["percent-low-birth-weight", 6, 12],
  ["percent-very-low-birth-weight", 0.8, 2.2],
  ["percent-preterm", 7, 15],
  ["percent-first-trimester-care", 68, 86],
  ["percent-cesarean", 23, 38],
  ["percent-low-risk-cesarean", 18, 32],
  ["percent-medicaid", 25, 60],
  ["percent-smoked", 1, 15],
  ["mean-mother-age", 27, 32],
  ["percent-died-at-home", 25, 45],
  ["pregnancy-rate", 60, 100],
])("its %s is plausible", (measure, low, high) => {
  expect(cell(measure).value).toBeGreaterThan(low);
  expect(cell(measure).value).toBeLessThan(high);
});

test("its counties really differ", () => {
  expect(cell("age-adjusted-death-rate", { area: "Birch County" }).flags).toContain("lower");
  expect(cell("age-adjusted-death-rate", { area: "Ironwood County" }).flags).toContain("higher");
});

/** The sample's files have no quoted cells. */
function records(name) {
  const [header, ...lines] = readFileSync(join(folder, name), "utf8").trimEnd().split("\n");
  const columns = header.split(",");
  return lines.map((line) => Object.fromEntries(line.split(",").map((value, at) => [columns[at], value])));
}

const share = (rows, holds) => rows.filter(holds).length / rows.length;

test("every topic has a chart", () => {
  const topics = compiled.report.chapters.flatMap(({ tables }) => tables.flatMap(({ topic }) => topic ?? []));
  expect(new Set(topics).size).toBe(8);
});

test("its births' columns go together as real ones do", () => {
  const births = records("births/births-2024.csv");
  const among = (column, value) => births.filter((birth) => birth[column] === value);
  const cesarean = (birth) => birth.delivery_method === "Cesarean";
  const medicaid = (birth) => birth.payer === "Medicaid";
  expect(share(among("presentation", "Breech"), cesarean)).toBeGreaterThan(0.8);
  expect(share(among("plurality", "2"), cesarean)).toBeGreaterThan(0.55);
  expect(among("birth_place", "Home").some(cesarean)).toBe(false);
  expect(share(among("area", "Dogwood County"), medicaid)).toBeGreaterThan(share(among("area", "Birch County"), medicaid));
  expect(share(among("mother_age", "20"), medicaid)).toBeGreaterThan(2 * share(among("mother_age", "34"), medicaid));
});

test("only overdoses mention drugs, and fentanyl rises", () => {
  const [first, last] = [2015, 2024].map((year) => records(`deaths/deaths-${year}.csv`));
  const overdose = ({ cause }) => /^(X4[0-4]|X6[0-4]|X85|Y1[0-4])/.test(cause);
  expect(last.filter((death) => death.multiple_causes.includes(" T") !== overdose(death))).toEqual([]);
  const fentanyl = (deaths) => share(deaths.filter(overdose), (death) => death.multiple_causes.includes("T40.4"));
  expect(fentanyl(last)).toBeGreaterThan(3 * fentanyl(first));
});

test("an infant's death carries its own birth's details", () => {
  const details = (row) => [row.area, row.city, row.sex, row.birth_weight, row.gestation, row.mother_age].join();
  const births = new Set(records("births/births-2024.csv").map((birth) => birth.date + details(birth)));
  const infants = records("deaths/deaths-2024.csv").filter(
    (death) => death.birth_date >= "2024" && death.area !== "out of state",
  );
  expect(infants.length).toBeGreaterThan(20);
  expect(infants.filter((death) => !births.has(death.birth_date + details(death)))).toEqual([]);
});

test("two cities of one name each have their own rate", () => {
  for (const area of ["Alder County", "Elm County"]) {
    const here = (row) => row.area === area && row.city === "Fairview";
    const births = records("births/births-2024.csv").filter(here).length;
    const { population } = records("population-cities.csv").find((row) => here(row) && row.year === "2024");
    expect(cell("crude-birth-rate", { area, city: "Fairview" }).value).toBeCloseTo((1000 * births) / population, 9);
  }
});

test("its shapes wind anticlockwise, as GeoJSON asks", () => {
  const { features } = JSON.parse(readFileSync(join(folder, "areas.geojson"), "utf8"));
  expect(features).toHaveLength(12);
  // d3 winds the other way, and so takes each for all the globe but the county.
  for (const feature of features) expect(geoArea(feature)).toBeGreaterThan(2 * Math.PI);
});

test("the update changes only the population and the last year's deaths, and spares edited settings", () => {
  const target = copy();
  appendFileSync(join(target, "report.yaml"), "paper: a4\n");
  const before = contents(target);
  const { late, recoded } = writeSample(target, true);
  const after = contents(target);
  expect(Object.keys(after).filter((name) => after[name] !== before[name])).toEqual([
    "deaths/deaths-2024.csv",
    "population-cities.csv",
    "population-women.csv",
    "population.csv",
  ]);
  const [old, next] = [before, after].map((files) => files["deaths/deaths-2024.csv"].trimEnd().split("\n"));
  expect([next.length - old.length, old.filter((line, i) => line !== next[i]).length]).toEqual([late, recoded]);
  expect(Math.min(late, recoded)).toBeGreaterThan(0);
});

test("it never overwrites or joins a user's files", () => {
  const own = writeFiles(scratch(), { "births.csv": ONE_AREA["births.csv"] });
  expect(() => writeSample(own, false)).toThrow(/already holds births\.csv/);
  expect(Object.keys(contents(own))).toEqual(["births.csv"]);

  const edited = copy();
  appendFileSync(join(edited, "population.csv"), "2025,Alder County,male,White,Hispanic,85+,1\n");
  const before = contents(edited);
  expect(() => writeSample(edited, true)).toThrow(/your changes to population\.csv/);
  expect(contents(edited)).toEqual(before);
});

test.each(["births.sas7bdat.gz", "births.parquet"])("a folder that holds only %s is someone's own", (name) => {
  expect(() => writeSample(project({ [name]: "x" }), false)).toThrow(`already holds ${name}`);
});
