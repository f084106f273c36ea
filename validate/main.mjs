// Runs vitalbook on official files and counts the published figures that it reproduces. See docs/validation.md.
// Usage: npm run validate -- FOLDER
import { existsSync, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { remove } from "../dist/io/files.js";
import { certificate } from "./certificate.mjs";
import { build, compare, rowsOf, vitalbook } from "./project.mjs";

const real = resolve(process.env.INIT_CWD ?? ".", process.argv[2] ?? "");
if (!process.argv[2] || !existsSync(join(real, "states"))) {
  console.error(
    "Usage: npm run validate -- FOLDER\nThe folder holds states/, national/, published/ and formats/, as docs/validation.md describes.",
  );
  process.exit(2);
}

const work = mkdtempSync(join(tmpdir(), "vitalbook-validate-"));
process.on("exit", () => remove(work));
const sources = (kind, ...files) => files.map((file) => ({ kind, file: join(real, file) }));
const published = (file) => rowsOf(join(real, file));
/** Our rates are unrounded in `value`, and agencies print some of them per another multiplier. */
const rounded = (figure, times, decimals) =>
  figure?.value ? (Number(figure.value) * times + 1e-9).toFixed(decimals) : undefined;

const [BY_AGE, BY_SEX, TOTAL] = ["age10", "sex_age10", "total"].map((name) => `states/deaths_state_${name}_1999-2019.csv`);
const DEATHS = [BY_AGE, BY_SEX, TOTAL];
const MOTHERS = "states/births_state_motherage_2007-2020.txt";
const BIRTH_TOTALS = "states/births_state_total_2009-2019.csv";
const REVISED = "states/population_state_sex_age5_1990-2019.csv";

function stateDeaths() {
  const settings = {
    sources: [...sources("deaths", ...DEATHS), ...sources("population", ...DEATHS)],
    years: 21,
    chapters: ["deaths"],
    tables: [{ measures: ["crude-death-rate", "age-adjusted-death-rate"], rows: ["area", "year"] }],
  };
  const nchs = build(join(work, "nchs"), { ...settings, method: "nchs" });
  const florida = build(join(work, "florida"), settings);
  const withheld = new Set(
    published(BY_AGE)
      .filter((row) => row.Deaths === "Suppressed" && row["Ten-Year Age Groups"] !== "Not Stated")
      .map((row) => row.State + row.Year),
  );
  const rates = published("published/deaths_state_leading-causes_1999-2017.csv").filter(
    (row) => row["Cause Name"] === "All causes" && row.State !== "United States",
  );
  const [whole, gapped] = [false, true].map((hidden) => rates.filter((row) => withheld.has(row.State + row.Year) === hidden));
  const adjusted = ({ figure }, row) => figure("age-adjusted-death-rate", row.Year, { area: row.State });
  const cases = (project, rows) =>
    rows.map((row) => [`${row.State} ${row.Year}`, adjusted(project, row)?.display, row["Age-adjusted Death Rate"]]);

  compare("age-adjusted death rates, state-years with no withheld age group", 874, cases(nchs, whole));
  compare("  the same under method: florida, which does not round along the way", 874, cases(florida, whole), {
    required: false,
  });
  compare("age-adjusted death rates, state-years with a withheld age group", 95, cases(nchs, gapped), { required: false });
  compare(
    "  of those, marked incomplete",
    95,
    gapped.map((row) => [`${row.State} ${row.Year}`, adjusted(nchs, row)?.status === "incomplete" ? "1" : "0", "1"]),
  );
  const crude = (row) => rounded(nchs.figure("crude-death-rate", row.Year, { area: row.State }), 100, 1);
  compare(
    "crude death rates, state-years",
    1071,
    published(TOTAL).map((row) => [`${row.State} ${row.Year}`, crude(row), row["Crude Rate"]]),
  );
}

function nationalDeaths() {
  const file = "national/deaths_us_sex_age10_1999-2019.csv";
  const { figure } = build(join(work, "national"), {
    method: "nchs",
    years: 21,
    sources: [...sources("deaths", file), ...sources("population", file)],
  });
  const rows = published("published/wonder_aadr_us_sex_year.txt").filter((row) => row.Year && Number(row.Year) <= 2019);
  const ours = (row) => figure("age-adjusted-death-rate", row.Year, { sex: row.Gender.toLowerCase() })?.display;
  compare(
    "age-adjusted death rates, national by sex",
    42,
    rows.map((row) => [`${row.Gender} ${row.Year}`, ours(row), row["Age Adjusted Rate"]]),
  );
}

function births() {
  // NCHS's own denominators: the export has women aged 15 to 44, and the two end groups are added as a part of it.
  const ends = {
    ...sources("population", REVISED)[0],
    role: "part",
    where: { Gender: "Female", "Age Group": ["10-14 years", "45-49 years"] },
  };
  const { figure } = build(join(work, "births"), {
    method: "nchs",
    year: 2015,
    chapters: ["births"],
    sources: [...sources("births", MOTHERS, BIRTH_TOTALS), ...sources("population", MOTHERS, TOTAL), ends],
  });
  // National Vital Statistics Reports 66(1), Births: Final Data for 2015, table 12.
  const table12 = { "crude-birth-rate": "11.1", "fertility-rate": "60.0", "total-fertility-rate": "1.769" };
  compare(
    "birth rate, fertility rate and total fertility rate, Florida 2015",
    3,
    Object.entries(table12).map(([measure, value]) => [measure, figure(measure, 2015, { area: "Florida" })?.display, value]),
  );
  const rows = published(MOTHERS).filter((row) => row.Year === "2015" && /^\d/.test(row["Fertility Rate"]));
  const ours = (row) =>
    rounded(
      figure("age-specific-birth-rate", 2015, { area: row.State, age: row["Age of Mother 9 Code"].replace("-", " to ") }),
      1,
      2,
    );
  compare(
    "age-specific birth rates, states in 2015",
    306,
    rows.map((row) => [`${row.State} ${row["Age of Mother 9"]}`, ours(row), row["Fertility Rate"]]),
  );
}

function revision() {
  const settings = (population) => ({
    method: "nchs",
    year: 2015,
    profiles: true,
    jurisdiction: "United States",
    sources: [...sources("deaths", ...DEATHS), ...population],
  });
  const before = build(join(work, "before"), settings(sources("population", ...DEATHS)));
  const after = build(join(work, "after"), settings(sources("population", REVISED)));
  vitalbook(["diff", before.output, after.output, "--out", join(work, "changes")], 1);
  const changes = rowsOf(join(work, "changes", "changes.csv"));
  const change = changes.find(
    (row) => row.measure === "age-adjusted-death-rate" && row.period === "2015" && row.area === "Florida" && row.sex === "all",
  );
  compare("Florida's 2015 age-adjusted rate, before and after the population is revised", 2, [
    ["before", change?.old, "662.9"],
    ["after", change?.new, "669.0"],
  ]);
  // The revised file has finer age groups, so the population tables gain and lose rows.
  const moved = changes.filter((row) => row.reason !== "added" && row.reason !== "removed");
  const otherwise = moved.filter((row) => row.reason !== "population");
  console.log(
    `${moved.length} figures moved with the revision, ${otherwise.length} of them for a reason other than population; ${changes.length - moved.length} were added or removed.`,
  );
  if (moved.length === 0 || otherwise.length > 0) process.exitCode = 1;
}

console.log("Published figures reproduced, under method: nchs");
for (const part of [stateDeaths, nationalDeaths, births, revision]) part();
console.log("Figures of the topics that equal a count made here");
certificate(real, work);
