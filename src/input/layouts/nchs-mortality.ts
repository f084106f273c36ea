import { coded, type Layout } from "./layout.js";
import { residentStatus } from "./nchs-natality.js";

const unit = coded({ 1: "years", 2: "months", 4: "days", 5: "hours", 6: "minutes", 9: "unknown" });

/** Where there is no column for it, the unit is the first of four digits: 1087 is 87 years. */
function age(code: string): string | undefined {
  if (!/^\d{4}$/.test(code)) return undefined;
  // An unknown number of months, days or hours is still an infant's age.
  if (code.endsWith("999")) return { 2: "28-364 days", 4: "0-27 days", 5: "0 days", 6: "0 days" }[code[0]!] ?? "unknown";
  return unit(code[0]!) && `${Number(code.slice(1))} ${unit(code[0]!)}`;
}

function origin(code: string): string | undefined {
  return /^\d{3}$/.test(code) ? (code < "200" ? "Non-Hispanic" : code < "300" ? "Hispanic" : "unknown") : undefined;
}

/** NCHS publishes these in fixed widths, so the headers are those of the usual conversions. */
export const nchsMortality: Layout = {
  name: "NCHS public-use death records",
  kinds: ["deaths"],
  records: true,
  matches: (headers) =>
    headers.includes("restatus") ||
    (headers.includes("residentstatus") && headers.some((header) => /^(currentdatayear|detailage|agerecode\d+)$/.test(header))),
  columns: {
    year: ["currentdatayear", "datayear", "dodyy", "year"],
    month: ["monthofdeath", "monthdth", "dodmm"],
    residence: ["restatus", "residentstatus"],
    sex: ["sex"],
    race: ["racerecode5", "racer5"],
    ethnicity: ["hispanicorigin", "hispanic"],
    age: ["detailage", "age"],
    age_unit: ["detailagetype", "agetype", "ageunit", "ageunits"],
    cause: ["icd10code", "icdcode10threvision", "ucod", "icd10"],
  },
  values: {
    residence: residentStatus,
    race: coded({ 0: "Other", 1: "White", 2: "Black", 3: "American Indian or Alaska Native", 4: "Asian or Pacific Islander" }),
    ethnicity: origin,
    age,
    age_unit: unit,
  },
};
