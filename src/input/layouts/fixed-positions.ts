// Where the variables are in the files that NCHS and SEER ship as lines of fixed width, from their record layouts.
// A name here is a column's header, so a layout of the same name reads it as it would in a CSV file.
import type { Positions } from "../../io/tabular/fixed-width.js";
import type { Dataset } from "../../model/dataset.js";

export interface RecordLayout {
  readonly name: string;
  readonly kind: Dataset;
  /** The first and last data years that are known to have these positions. */
  readonly years: readonly [number, number];
  /** The first is the year's. */
  readonly positions: Positions;
  /** What some of the columns hold in every record, by which its lines are known. */
  readonly signs: Readonly<Record<string, RegExp>>;
  /** No record is shorter, even without its last blanks. */
  readonly leastLength: number;
}

const [STATUS, MONTH] = [/^[1-4]$/, /^(0[1-9]|1[0-2])$/];

const DEATHS = { name: "NCHS's death records", kind: "deaths" } as const;
const BIRTHS = { name: "NCHS's birth records", kind: "births" } as const;

const DEATHS_FROM_1999: RecordLayout = {
  ...DEATHS,
  years: [1999, 2002],
  positions: {
    year: "115-118",
    restatus: "20",
    monthdth: "55-56",
    sex: "59",
    race: "60-61",
    age: "64-66",
    hispanic: "80-81",
    fipssto: "119-120",
    fipsctyo: "121-123",
    fipsstr: "124-125",
    fipsctyr: "126-128",
    ucod: "142-145",
  },
  signs: { restatus: STATUS, monthdth: MONTH, sex: /^[12]$/, age: /^\d{3}$/ },
  leastLength: 144,
};

/** The twenty record-axis conditions: from 344, each is an ICD-10 code of four characters and a fifth that is no part of it. */
const MULTIPLE_CAUSES: Positions = Object.fromEntries(
  Array.from({ length: 20 }, (_, i) => [`record_${i + 1}`, `${344 + 5 * i}-${347 + 5 * i}`]),
);

const DEATHS_FROM_2003: RecordLayout = {
  ...DEATHS,
  years: [2003, 2024],
  positions: {
    year: "102-105",
    restatus: "20",
    stateoc: "21-22",
    countyoc: "23-25",
    staters: "29-30",
    countyrs: "35-37",
    educ2003: "63",
    monthdth: "65-66",
    sex: "69",
    age: "70-73",
    placdth: "83",
    marstat: "84",
    mandeath: "107",
    ucod: "146-149",
    ...MULTIPLE_CAUSES,
    racer5: "450",
    hispanic: "484-486",
    racer40: "489-490",
  },
  signs: { restatus: STATUS, monthdth: MONTH, sex: /^[MF]$/, age: /^\d{4}$/ },
  leastLength: 148,
};

const BIRTHS_FROM_1989: RecordLayout = {
  ...BIRTHS,
  years: [1989, 2002],
  positions: {
    DATAYEAR: "1-4",
    RESTATUS: "6",
    PLDEL: "8",
    STRESFIP: "42-43",
    CNTYRFIP: "44-46",
    DMAGE: "70-71",
    ORMOTH: "77",
    MRACE: "80-81",
    DMAR: "87",
    LIVORD9: "102",
    BIRMON: "172-173",
    DGESTAT: "183-184",
    CSEX: "189",
    DBIRWT: "193-196",
    DPLURAL: "201",
    DELMETH5: "224",
  },
  signs: { RESTATUS: STATUS, BIRMON: MONTH, CSEX: /^[12]$/, DBIRWT: /^\d{4}$/ },
  leastLength: 201,
};

const BIRTHS_FROM_2003: RecordLayout = {
  ...BIRTHS,
  years: [2003, 2013],
  positions: {
    DOB_YY: "15-18",
    DOB_MM: "19-20",
    OSTATE: "30-31",
    OCNTYFIPS: "37-39",
    UBFACIL: "42",
    MAGER41: "89-90",
    MAGER: "89-90",
    MRSTATE: "109-110",
    MRCNTYFIPS: "114-116",
    RESTATUS: "138",
    MRACEREC: "143",
    UMHISP: "148",
    MAR: "153",
    MEDUC: "155",
    LBO_REC: "212",
    DPLURAL: "423",
    SEX: "436",
    COMBGEST: "451-452",
    DBWT: "463-466",
    BRTHWGT: "467-470",
  },
  signs: { RESTATUS: STATUS, DOB_MM: MONTH, SEX: /^[MF]$/ },
  leastLength: 466,
};

const BIRTHS_FROM_2014: RecordLayout = {
  ...BIRTHS,
  years: [2014, 2024],
  positions: {
    DOB_YY: "9-12",
    DOB_MM: "13-14",
    OSTATE: "24-25",
    OCNTYFIPS: "28-30",
    BFACIL: "32",
    MAGER: "75-76",
    MRSTATEPSTL: "89-90",
    MRCNTYFIPS: "91-93",
    RESTATUS: "104",
    MRACE6: "107",
    MHISP_R: "115",
    DMAR: "120",
    MEDUC: "124",
    FAGECOMB: "147-148",
    LBO_REC: "179",
    PRECARE: "224-225",
    CIG_REC: "269",
    ME_PRES: "401",
    DMETH_REC: "408",
    ATTEND: "433",
    PAY: "435",
    DPLURAL: "454",
    SEX: "475",
    COMBGEST: "490-491",
    OEGest_Comb: "499-500",
    DBWT: "504-507",
    BRTHWGT: "512-515",
  },
  signs: { RESTATUS: STATUS, DOB_MM: MONTH, SEX: /^[MF]$/ },
  leastLength: 507,
};

/** Each release has all its years in one layout, which has been the same since the release that ended with 2006. */
const SEER: RecordLayout = {
  name: "SEER's county populations",
  kind: "population",
  years: [1969, Infinity],
  positions: {
    year: "1-4",
    state: "5-6",
    fips: "7-11",
    registry: "12-13",
    race: "14",
    origin: "15",
    sex: "16",
    age: "17-18",
    // An early release has ten characters here, the last two of them a decimal.
    population: "19-28",
  },
  signs: { state: /^[A-Z]{2}$/, fips: /^\d{5}$/, origin: /^[019]$/, sex: /^[12]$/, age: /^\d\d$/, population: /^\d{8}(\.\d)?$/ },
  leastLength: 26,
};

export const RECORD_LAYOUTS: readonly RecordLayout[] = [
  DEATHS_FROM_2003,
  DEATHS_FROM_1999,
  BIRTHS_FROM_2014,
  BIRTHS_FROM_2003,
  BIRTHS_FROM_1989,
  SEER,
];
