import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { VitalbookError } from "../base/finding.js";
import { listOf } from "../base/words.js";
import { BIRTH_TOPICS } from "./birth-details.js";
import { DEATH_TOPICS } from "./death-details.js";
import { addDetails, terminationsOf } from "./details.js";
import { BIRTH_DETAILS } from "./events.js";
import { projectFilesIn, writeProjectFiles } from "./folder.js";
import {
  certificatesCsv,
  cityPopulationCsv,
  deliveriesCsv,
  inYears,
  populationCsv,
  simulate,
  type Simulation,
  womenCsv,
} from "./records.js";
import { countyShapes } from "./shapes.js";
import { COUNTIES, FIRST_YEAR, LAST_YEAR, STATE } from "./state.js";
import { type SampleUpdate, updateOf } from "./update.js";

const YEARS = Array.from({ length: LAST_YEAR - FIRST_YEAR + 1 }, (_, i) => FIRST_YEAR + i);
const PERSON = ["date", "area", "area_recorded", "sex", "race", "ethnicity"];
const BIRTH = [...PERSON, ...BIRTH_DETAILS];
const DEATH = [...PERSON, "birth_date", "cause"];
const FETAL_DEATH = BIRTH.filter((column) => column !== "area_recorded");

function settings(): string {
  const regions = [...new Set(COUNTIES.map((county) => county.region))].map((region) => {
    const names = COUNTIES.filter((county) => county.region === region).map((county) => county.name);
    return `  ${region}: [${names.join(", ")}]`;
  });
  return `# ${STATE} does not exist. "vitalbook sample" made up every record in this folder.
title: ${STATE} Vital Statistics
jurisdiction: ${STATE}
agency: ${STATE} Department of Health
fictional: true

# The counties' shapes, and the property that holds each one's name.
map:
  file: areas.geojson
  property: name

# Groups of counties, for rates that one county is too small to give.
regions:
${regions.join("\n")}

# Ready-made tables for prenatal care, delivery, drugs and more, from whichever columns the files have.
topics: all

# A column of our own. Each city lies in one county, and population-cities.csv gives it rates.
dimensions:
  city: { of: [births, deaths, population], within: area }

# A further kind of event, read from terminations.csv, and a measure of our own that counts it.
datasets:
  terminations: { title: Induced terminations }
measures:
  pregnancy-rate:
    title: Pregnancy rate
    definition: Live births, fetal deaths and induced terminations, in relation to women aged 15 to 44.
    numerator: { of: [births, fetal-deaths, terminations] }
    denominator: { of: population, where: { sex: female, age: 15 to 44 } }
    per: 1000

# A group of causes of our own.
causes:
  smoking-related:
    title: Lung cancer and chronic obstructive pulmonary disease
    icd10: C33-C34, J40-J44

# Tables of our own, in the same form as the built-in ones.
tables:
  - { id: births-by-city, measures: [crude-birth-rate, births], rows: city, intervals: true }
  - { id: deaths-by-city, measures: [deaths, crude-death-rate], rows: city, intervals: true }
  - { id: pregnancies-by-year, measures: [terminations, pregnancy-rate], rows: year, intervals: true }
  - id: smoking-related-by-region
    chapter: deaths
    title: Deaths from lung cancer and chronic obstructive pulmonary disease
    measures: [deaths, age-adjusted-death-rate]
    rows: region
    where: { cause: smoking-related }
    period: pooled
    intervals: true
`;
}

function deathsFile({ register }: Simulation, year: number): [string, string] {
  return [`deaths/deaths-${year}.csv`, certificatesCsv(inYears(register.deaths, year), [...DEATH, ...DEATH_TOPICS])];
}

/** The files that the update changes. */
function revisableFiles(records: Simulation): Map<string, string> {
  return new Map([
    ["population.csv", populationCsv(records.population, ["sex", "race", "ethnicity"])],
    ["population-cities.csv", cityPopulationCsv(records.population)],
    ["population-women.csv", womenCsv(records.population)],
    deathsFile(records, LAST_YEAR),
  ]);
}

function unchangedFiles(records: Simulation): Map<string, string> {
  const { register } = records;
  return new Map([
    ["report.yaml", settings()],
    ["areas.geojson", countyShapes()],
    ...YEARS.map((year): [string, string] => [
      `births/births-${year}.csv`,
      certificatesCsv(inYears(register.births, year), [...BIRTH, ...BIRTH_TOPICS]),
    ]),
    ...YEARS.slice(0, -1).map((year) => deathsFile(records, year)),
    ["fetal-deaths.csv", certificatesCsv(register["fetal-deaths"], FETAL_DEATH)],
    ["marriages.csv", certificatesCsv(register.marriages, ["date", "area", "spouse_1_age", "spouse_2_age"])],
    ["divorces.csv", certificatesCsv(register.divorces, ["date", "area", "marriage_duration"])],
    ["terminations.csv", certificatesCsv(terminationsOf(records.population), ["date", "area", "age"])],
    ["deliveries.csv", deliveriesCsv(register.births, YEARS)],
  ]);
}

/** Writes the fictional state, with or without its update. The only files it replaces are ones that it would write itself. */
export function writeSample(folder: string, updated: boolean): SampleUpdate {
  const original = simulate(COUNTIES, FIRST_YEAR);
  addDetails(original.register);
  const update = updateOf(original);
  const versions = [revisableFiles(original), revisableFiles(update.records)];
  const files = new Map([...unchangedFiles(original), ...versions[Number(updated)]!]);

  const present = [...files.keys()].filter((name) => existsSync(join(folder, name)));
  const edited = present.filter((name) => {
    const text = readFileSync(join(folder, name), "utf8").replaceAll("\r\n", "\n");
    return [files, ...versions].every((version) => version.get(name) !== text);
  });
  const others = projectFilesIn(folder);
  if (edited.length === present.length && others.length + present.length > 0) {
    const names = listOf([...new Set([...others, ...present])], 3);
    throw new VitalbookError(
      `"${folder}" already holds ${names}. Name a new folder, so that fictional records cannot mix with yours.`,
    );
  }
  const inTheWay = updated ? edited.filter((name) => versions[0]!.has(name)) : edited;
  if (inTheWay.length > 0) {
    throw new VitalbookError(
      `The sample would overwrite your changes to ${listOf(inTheWay, 3)} in "${folder}". Name a new folder.`,
    );
  }
  writeProjectFiles(folder, new Map([...files].filter(([name]) => !present.includes(name) || versions[0]!.has(name))));
  return update;
}
