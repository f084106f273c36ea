// Runs the topics on NCHS's own records and a WONDER export, and counts the same things here, from NCHS's other recodes where it has them.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, compare, rowsOf } from "./project.mjs";

const MONTHS = Array.from({ length: 12 }, (_, i) => new Date(2000, i).toLocaleString("en-US", { month: "long" }));
const between = (value, least, most) => value !== "" && Number(value) >= least && Number(value) <= most;
const SCHOOLING = {
  "Less than high school": [1, 2],
  "High school or GED": [3, 3],
  "Some college": [4, 5],
  "Bachelor's degree": [6, 6],
  "Graduate degree": [7, 8],
};

/** Builds one file with every topic. The population only lets the report be made. */
function topicsOn(folder, source, years) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "population.csv"), ["year,population", ...years.map((year) => `${year},1000000`)].join("\n"));
  const { figure } = build(folder, { topics: "all", sources: [source, { kind: "population", file: "population.csv" }] });
  return (measure, year, key, expected) => {
    const ours = figure(measure, year, key)?.value;
    return [JSON.stringify([measure, year, key]), ours && Number(ours).toFixed(8), expected.toFixed(8)];
  };
}

function natality(file, folder) {
  const check = topicsOn(folder, { kind: "births", file }, [2021]);
  const trimmed = (row) => Object.fromEntries(Object.entries(row).map(([name, value]) => [name.trim(), value.trim()]));
  const rows = rowsOf(file)
    .map(trimmed)
    .filter((row) => row.RESTATUS !== "4");
  const having = (column, least, most = least, among = rows) => among.filter((row) => between(row[column], least, most));
  const by = (dimension, column, ranges) =>
    Object.entries(ranges).map(([name, range]) => check("births", 2021, { [dimension]: name }, having(column, ...range).length));
  const percent = (measure, part, whole) => check(measure, 2021, {}, (100 * part.length) / whole.length);
  const lowRisk = rows.filter(
    (row) => row.LBO_REC === "1" && row.DPLURAL === "1" && row.ME_PRES === "1" && row.OEGest_R3 === "2",
  );
  const smokers = rows.filter((row) => row.CIG_REC === "Y");
  compare("Births of 2021, a sample of 1,000 records", 50, [
    ...by("prenatal_care", "PRECARE5", {
      "First trimester": [1],
      "Second trimester": [2],
      "Third trimester": [3],
      "No care": [4],
      unknown: [5],
    }),
    ...by("payer", "PAY_REC", { Medicaid: [1], "Private insurance": [2], "Self-pay": [3], Other: [4], unknown: [9] }),
    ...by("delivery_method", "ME_ROUT", { Vaginal: [1, 3], Cesarean: [4] }),
    ...by("attendant", "ATTEND", { Physician: [1, 2], Midwife: [3, 4], Other: [5] }),
    ...by("birth_place", "BFACIL3", { Hospital: [1] }),
    ...by("mother_education", "MEDUC", SCHOOLING),
    ...by("birth_order", "LBO_REC", { 1: [1], 2: [2], 3: [3] }),
    ...by("father_age", "FAGEREC11", {
      "0 to 19": [1, 2],
      "20 to 24": [3],
      "25 to 29": [4],
      "30 to 34": [5],
      "35 to 39": [6],
      unknown: [11],
    }),
    ...by("month", "DOB_MM", Object.fromEntries(MONTHS.map((name, i) => [name, [i + 1]]))),
    check("births", 2021, { smoking: "Smoked" }, smokers.length),
    percent("percent-first-trimester-care", having("PRECARE5", 1), having("PRECARE5", 1, 4)),
    percent("percent-late-or-no-care", having("PRECARE5", 3, 4), having("PRECARE5", 1, 4)),
    percent("percent-cesarean", having("ME_ROUT", 4), having("ME_ROUT", 1, 4)),
    percent("percent-low-risk-cesarean", having("ME_ROUT", 4, 4, lowRisk), having("ME_ROUT", 1, 4, lowRisk)),
    percent("percent-medicaid", having("PAY_REC", 1), having("PAY_REC", 1, 4)),
    percent(
      "percent-smoked",
      smokers,
      rows.filter((row) => /[YN]/.test(row.CIG_REC)),
    ),
    check("mean-mother-age", 2021, {}, rows.reduce((sum, row) => sum + Number(row.MAGER), 0) / rows.length),
  ]);
}

function multipleCauses(file, folder) {
  const check = topicsOn(folder, { kind: "deaths", file }, [2019]);
  const overdoses = rowsOf(file).filter((row) => row.restatus !== "4" && /^(X4[0-4]|X6[0-4]|X85|Y1[0-4])/.test(row.ucod));
  const drugs = {
    "any-opioid": /^T40[0-46]/,
    heroin: /^T401/,
    "natural-opioids": /^T402/,
    methadone: /^T403/,
    "synthetic-opioids": /^T404/,
    cocaine: /^T405/,
    psychostimulants: /^T436/,
  };
  const cases = Object.entries(drugs).map(([drug, code]) => {
    const deaths = overdoses.filter((row) => Object.values(row).some((cell) => code.test(cell)));
    return check("deaths", 2019, { cause: `overdose-${drug}` }, deaths.length);
  });
  compare("Overdoses by drug, among 86 deaths of 2019", 7, cases);
}

function linkedInfants(file, folder) {
  const check = topicsOn(folder, { kind: "deaths", file, year: 2012 }, [2012]);
  const rows = rowsOf(file);
  const by = (dimension, column, labels) =>
    labels.map((label) => {
      const [least, most = label.endsWith("+") ? 98 : least] = label.match(/\d+/g).map(Number);
      return check("infant-deaths", 2012, { [dimension]: label }, rows.filter((row) => between(row[column], least, most)).length);
    });
  compare("Linked infant deaths of 2012, by gestation and mother's age", 14, [
    ...by("gestation", "gest", ["0 to 27", "28 to 31", "32 to 33", "34 to 36", "37 to 38", "39 to 40", "41", "42+"]),
    ...by("maternal_age", "mom_age", ["0 to 19", "20 to 24", "25 to 29", "30 to 34", "35 to 39", "40+"]),
  ]);
}

function wonderBirths(file, folder) {
  const years = Array.from({ length: 8 }, (_, i) => 2007 + i);
  const check = topicsOn(folder, { kind: "births", file }, years);
  const rows = rowsOf(file);
  const births = (year, column, least, most = least) =>
    rows.reduce((sum, row) => sum + (Number(row.Year) === year && between(row[column], least, most) ? Number(row.Births) : 0), 0);
  compare("Births of 2007 to 2014 from CDC WONDER, by month and education", 109, [
    ...years.flatMap((year) => MONTHS.map((month, i) => check("births", year, { month }, births(year, "Month Code", i + 1)))),
    ...Object.entries(SCHOOLING).map(([name, range]) =>
      check("births", 2014, { mother_education: name }, births(2014, "Education Code", ...range)),
    ),
    ...years.map((year) =>
      check(
        "percent-less-than-high-school",
        year,
        {},
        (100 * births(year, "Education Code", 1, 2)) / births(year, "Education Code", 1, 8),
      ),
    ),
  ]);
}

export function certificate(real, work) {
  natality(join(real, "formats/nchs_natality_2021_sample1000.csv"), join(work, "natality"));
  multipleCauses(join(real, "formats/nchs_mortality_2019_multiple-causes.csv"), join(work, "multiple-causes"));
  linkedInfants(join(real, "formats/nchs_linked-infant-deaths_2012.csv"), join(work, "linked"));
  wonderBirths(join(real, "national/births_us_age_marital_2007-2014.txt"), join(work, "wonder"));
}
