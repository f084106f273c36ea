import { VitalbookError } from "../base/finding.js";
import { DEFAULT_COLOR, SETTINGS_NAME } from "../config/config.js";
import { BIRTH_DETAILS } from "./events.js";
import { projectFilesIn, writeProjectFiles } from "./folder.js";
import { certificatesCsv, populationCsv, simulate } from "./records.js";
import { COUNTIES, LAST_YEAR, STATE } from "./state.js";

const INTRODUCTION = `# Settings for vitalbook. Every one is optional, and a line that starts with # is ignored.
# To use a setting, remove the # and the space before it.
`;

/** Only this list finds the starter files, whose names are not looked for. Once it is deleted, they cannot mix with real data. */
const STARTER_SETTINGS = `
# ---- Starter data: made up, so that there is a report to look at. ----
# To use your own data, delete from here to "End of starter data", delete the folder "starter",
# and put your files beside this one, with names that start with population, births and deaths.
fictional: true
jurisdiction: ${STATE}
sources:
  - { kind: population, file: starter/fictional-population.csv }
  - { kind: births, file: starter/fictional-births.csv }
  - { kind: deaths, file: starter/fictional-deaths.csv }
# ---- End of starter data. ----
`;

const SETTINGS = `
# title: Annual Vital Statistics
# jurisdiction: Your state or county
# agency: Your Department of Health
# logo: logo.png
# color: "${DEFAULT_COLOR}"
# paper: letter                # or a4, legal
# foreword: foreword.md

# year: ${LAST_YEAR}                   # without it, the latest whole year
# method: florida              # or nchs, to match CDC WONDER to the last digit
# standard: us2000             # or us1940, who, european2013, segi, or a CSV of your own
# pool: 3                      # years that are added together for small areas
# profiles: true               # a page for each area

# Files are found by name: population, births, deaths, fetal-deaths, marriages, divorces.
# List them only if they have other names, or columns that "vitalbook check" does not recognize.
# sources:
#   - kind: deaths
#     file: extracts/dth*.txt
#     columns: { area: RES_CNTY, date: DOD }
#     values: { sex: { "1": male, "2": female } }

# regions:
#   North: [Alder, Birch]

# What "vitalbook build --public" hides. With this setting, every build is public unless you add --internal.
# disclosure:
#   threshold: 10
#   unknowns: hide             # or show, if your rule exempts counts of "unknown"
#   published: []              # earlier public editions that this project did not build, as [../2023/public]
`;

/** Writes report.yaml, and starter data if the folder has none. Returns the names of the files written. */
export function startProject(folder: string): string[] {
  const present = projectFilesIn(folder);
  const settings = present.find((name) => SETTINGS_NAME.test(name));
  if (settings)
    throw new VitalbookError(`"${folder}" already has ${settings}, and it was left as it is. Edit it, or name a new folder.`);
  const files = present.length > 0 ? new Map([["report.yaml", INTRODUCTION + SETTINGS]]) : starterFiles();
  writeProjectFiles(folder, files);
  return [...files.keys()];
}

function starterFiles(): Map<string, string> {
  const { population, register } = simulate(COUNTIES.slice(4, 7), LAST_YEAR - 2);
  const births = ["date", "area", "sex", ...BIRTH_DETAILS.filter((column) => column !== "plurality")];
  return new Map([
    ["starter/fictional-population.csv", populationCsv(population, ["sex"])],
    ["starter/fictional-births.csv", certificatesCsv(register.births, births)],
    ["starter/fictional-deaths.csv", certificatesCsv(register.deaths, ["date", "area", "sex", "birth_date", "cause"])],
    ["report.yaml", INTRODUCTION + STARTER_SETTINGS + SETTINGS],
  ]);
}
