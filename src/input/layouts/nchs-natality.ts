import { coded, type Layout, SIX_RACES } from "./layout.js";

/** Codes 1 to 3 live in the United States. */
export const residentStatus = coded({ 1: "resident", 2: "resident", 3: "resident", 4: "non-resident" });

const HISPANIC_ORIGINS = { 1: "Hispanic", 2: "Hispanic", 3: "Hispanic", 4: "Hispanic", 5: "Hispanic" };

export const nchsNatality: Layout = {
  name: "NCHS public-use birth records",
  kinds: ["births"],
  records: true,
  matches: (headers) => headers.includes("dobyy") || (headers.includes("mager") && headers.includes("dbwt")),
  columns: {
    year: ["dobyy"],
    month: ["dobmm"],
    residence: ["restatus"],
    sex: ["sex"],
    race: ["mrace6"],
    ethnicity: ["mhispr"],
    age: ["mager"],
    marital_status: ["dmar", "mar"],
    birth_weight: ["dbwt"],
    gestation: ["oegestcomb", "combgest"],
    plurality: ["dplural"],
  },
  values: {
    residence: residentStatus,
    race: coded({ ...SIX_RACES, 9: "unknown" }),
    ethnicity: coded({ 0: "Non-Hispanic", ...HISPANIC_ORIGINS, 9: "unknown" }),
    marital_status: coded({ 1: "married", 2: "unmarried", 3: "unmarried", 9: "unknown" }),
  },
};
