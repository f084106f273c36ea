import { VitalbookError } from "../base/finding.js";
import { DEFAULT_COLOR, SETTINGS_NAME } from "../config/config.js";
import { topicIds } from "../config/topics.js";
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

/** The line is active if the files feed any topic. */
function topicSettings(fed: readonly string[]): string {
  return `
# Topics add ready-made tables. "topics: all" takes every one that the files can feed, and "vitalbook check" lists those.
# They are ${topicIds().join(", ")}.
${fed.length > 0 ? `topics: [${fed.join(", ")}]` : "# topics: [prenatal-care, delivery]"}
`;
}

const SETTINGS = `
# title: Annual Vital Statistics
# jurisdiction: Your state or county
# agency: Your Department of Health
# logo: logo.png
# color: "${DEFAULT_COLOR}"
# paper: letter                # or a4, legal
# foreword: foreword.md

# year: ${LAST_YEAR}                   # without it, the latest whole year
# method: florida              # or nchs, to round and set limits as CDC WONDER does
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

# Any other column can be a table. "vitalbook check" writes such lines for your own columns.
# dimensions:
#   shift: { of: births, column: SHIFT_CD, categories: { Day: [1, 2], Night: [3] }, unknown: [9] }
#   city: { of: [births, deaths], within: area }

# A percent, ratio or rate of your own.
# measures:
#   percent-night:
#     title: Births at night
#     numerator: { of: births, where: { shift: Night } }
#     denominator: { of: births, known: [shift] }
#     per: 100

# regions:
#   North: [Alder, Birch]

# What "vitalbook build --public" hides. With this setting, every build is public unless you add --internal.
# disclosure:
#   threshold: 10
#   unknowns: hide             # or show, if your rule exempts counts of "unknown"
#   published: []              # earlier public editions that this project did not build, as [../2023/public]
`;

/** Refuses a folder that has its settings already. */
export function checkUnstarted(folder: string): void {
  const settings = projectFilesIn(folder, 0).find((name) => SETTINGS_NAME.test(name));
  if (settings)
    throw new VitalbookError(`"${folder}" already has ${settings}, and it was left as it is. Edit it, or name a new folder.`);
}

/** Writes report.yaml, with the `topics` that the folder's data feeds, or with starter data if it has none. Returns the names written. */
export function startProject(folder: string, topics?: readonly string[]): string[] {
  checkUnstarted(folder);
  const hasData = topics !== undefined || projectFilesIn(folder).length > 0;
  const files = hasData ? new Map([["report.yaml", INTRODUCTION + topicSettings(topics ?? []) + SETTINGS]]) : starterFiles();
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
    ["report.yaml", INTRODUCTION + STARTER_SETTINGS + topicSettings([]) + SETTINGS],
  ]);
}
