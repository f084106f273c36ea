import type { Dataset } from "../../model/dataset.js";
import { plainKey, plainWords } from "../../model/labels.js";

const WHEN_AND_WHO = ["year", "date", "month", "area", "area_code", "state", "state_code", "sex", "race", "ethnicity"] as const;
const EVENT = [...WHEN_AND_WHO, "residence", "id"] as const;
const RECORDED = ["area_recorded", "state_recorded"] as const;
const BIRTH = [...EVENT, ...RECORDED, "age", "marital_status", "birth_weight", "ounces", "gestation", "plurality"] as const;
/** A death certificate has a box for each of these, beside the years. */
export const AGE_PARTS = ["age_months", "age_days", "age_hours", "age_minutes"] as const;
const DEATH = [...EVENT, ...RECORDED, "age", "age_unit", ...AGE_PARTS, "birth_date", "cause"] as const;

/** What a column of labels can stand for. */
export type Role = (typeof BIRTH)[number] | (typeof DEATH)[number];
export type Labels = Partial<Record<Role, string>>;

export const ROLES: Readonly<Record<Dataset, readonly Role[]>> = {
  population: [...WHEN_AND_WHO.filter((role) => role !== "month"), "age"],
  births: BIRTH,
  deaths: DEATH,
  "fetal-deaths": BIRTH,
  marriages: EVENT,
  divorces: EVENT,
};

/** A role as report.yaml and messages spell it. */
export function roleName(role: Role | "count", kind: Dataset): string {
  if (role === "count" && kind === "population") return "population";
  return role === "age" && ROLES[kind] === BIRTH ? "mother_age" : role;
}

export function roleNamed(name: string): Role | "count" {
  return name === "mother_age" ? "age" : name === "population" ? "count" : (name as Role);
}

const SHORT_FORMS: Readonly<Record<string, string>> = {
  res: "residence",
  resident: "residence",
  residency: "residence",
  home: "residence",
  occ: "occurrence",
  occurence: "occurrence",
  recorded: "occurrence",
  cnty: "county",
  cty: "county",
  mothers: "mother",
  maternal: "mother",
  mom: "mother",
  moms: "mother",
  yr: "year",
  dt: "date",
  dth: "death",
  dths: "deaths",
  cnt: "count",
  grp: "group",
  groups: "group",
  wt: "weight",
  underlying: "",
  of: "",
  the: "",
  in: "",
  at: "",
  decedent: "",
  decedents: "",
  deceased: "",
};

/** The same small words, in a header written without spaces. */
const SOLID = /^underlying|(?<=.)(of|at)(?=death|birth|residence|occurrence|mother|marriage|divorce)|(?<=^mother)s/g;

/** A header without its spacing, small words and footnote marks: "Age of Mother¹" is `agemother`. */
function keyOf(header: string): string {
  const words = plainWords(
    header
      .replace(/[¹²³]/g, "")
      .replace(/%/g, " percent ")
      .replace(/([a-z])(?=[A-Z][a-z])/g, "$1 "),
  ).split(" ");
  return words.map((word) => (Object.hasOwn(SHORT_FORMS, word) ? SHORT_FORMS[word] : word.replace(SOLID, ""))).join("");
}

/** Words in brackets that make a column something else altogether. */
const DECISIVE = /days|month|%|rate|per\b|code|occur|resid|father/i;
/** Words in brackets that only give a unit, a format or a footnote. */
const HARMLESS = new RegExp(
  "^(.?|notes?\\d*|(in|completed)*(years?|yrs?|g|gm|grams?|kg|lbs?|pounds|oz|ounces|thousands|millions|000s?)|no|number|count|persons|" +
    "total|all(ages|causes|races)?|bothsexes|[dmy]+|mf|yn|icd10|name|midyear|(asof)?(july1|1july)|estimated?|provisional|preliminary|final)$",
);

/** A header's name, and the words in brackets at its end. */
function bracketed(header: string): { name: string; aside: string } {
  const [, name, aside] = /^(.+?)\s*[([](.*)[)\]]\s*$/.exec(header) ?? [];
  return name === undefined || DECISIVE.test(aside!) ? { name: header, aside: "" } : { name, aside: aside! };
}

/** The same without its words in brackets: "Mother's Age (years)" is `motherage`. */
export function headerKey(header: string): string {
  return keyOf(bracketed(header).name);
}

/** What is counted, in the headers of each kind. */
export const COUNTED: Readonly<Record<Dataset, string>> = {
  population: "population(estimates?)?|pop(est(imate)?)?",
  births: "(live)?births",
  deaths: "deaths",
  "fetal-deaths": "fo?etaldeaths|stillbirths",
  marriages: "marriages",
  divorces: "divorces((and)?annulments)?|dissolutions",
};

const EVENT_WORDS: Readonly<Record<Dataset, string>> = {
  population: "estimate|reference",
  births: "(child|infant|baby)?s?birth|delivery",
  deaths: "death",
  "fetal-deaths": "(fo?etal)?death|delivery|birth",
  marriages: "marriage|ceremony",
  divorces: "divorce|decree|dissolution",
};

const ALSO_COUNTS: Partial<Record<Dataset, string[]>> = {
  "fetal-deaths": ["deaths"],
  population: ["persons", "people", "residents", "estimate"],
};

const PLACE = "(area|county|parish|district|municipality|locality)";
const GROUP = "(group|band|range|category|cat|class)";

/** For each role, the headers that mean it, best first. "Date of Death" is better than a bare "Date", which may be any date. */
function patternsFor(kind: Dataset): Record<Role | "count", string[]> {
  const event = `(event|${EVENT_WORDS[kind]})`;
  const either = (a: string, b: string): string => `${a}${b}|${b}${a}`;
  const wedding = kind === "marriages" || kind === "divorces";
  // Marriages and divorces count where they are recorded, wherever the couple lives.
  const living = (pattern: string): string => (wedding ? "(?!)" : pattern);
  const home = (place: string): string => living(`(mother)?(${either(place, "(mother)?(usual)?residence")})`);
  const there = (place: string): string => either(place, `(occurrence|${event})`);
  const birth = ROLES[kind] === BIRTH;
  const ofMother = (what: string): string[] => (birth ? [either("mother", what), what] : [what]);
  const ofChild = "((child|infant|baby|fetus)s?)?";
  const counted = `(${COUNTED[kind]})`;
  return {
    count: [
      kind === "population" ? "population" : "count",
      counted,
      either("residence", counted),
      `(total|sum|all|number|no|num|n|count|tot|residence|midyear|estimated)+${counted}|(${counted}|${kind.replace(/-|s$/g, "")})(count|number|total|sum|n)`,
      ["counts?|sumcount|countsum|events|(number|no|n)events|freq(uency)?|cases", ...(ALSO_COUNTS[kind] ?? [])].join("|"),
    ],
    year: [
      either("year", event),
      ...(kind === "deaths" ? ["dodyear"] : birth ? ["i?dobyear"] : []),
      "year",
      "(data|calendar|report|ref)year|years|yearlyjuly1stestimates",
      "year(code)|yearlyjuly1stestimatescode",
      "period",
    ],
    date: [
      either("date", event),
      ...(kind === "deaths"
        ? ["dod"]
        : birth
          ? ["(child|infant|baby|fetus)s?(dob|datebirth)"]
          : kind === "marriages"
            ? ["dom"]
            : []),
      "date",
      // This may be the mother's.
      ...(birth ? ["dob"] : []),
    ],
    month: [
      either("month", event),
      ...(kind === "deaths" ? ["dod(mo|month)"] : birth ? ["i?dob(mo|month)"] : []),
      "month",
      "monthcode",
    ],
    area: [
      wedding ? there(PLACE) : `(${home(PLACE)})(name)?`,
      "area",
      `(mother)?${PLACE}(name)?|ctyname`,
      `${living("(place)?residence")}|geography|geographicarea|city|town`,
    ],
    area_code: [`(${home(PLACE)})(code|fips)`, `${PLACE}(code|fips|fipscode|id|number)|fips(code)?|geoid`],
    state: [...(wedding ? [there("state")] : []), home("state"), "states?(name|abbr|abbreviation)?|stname"],
    state_code: [`(${home("state")})(code|fips)`, "states?(code|fips|fipscode)"],
    residence: [living("residencestatus")],
    area_recorded: [there(PLACE), `(${there(PLACE)})(name|code|fips)`, "placeoccurrence|occurrence"],
    state_recorded: [there("state"), `(${there("state")})(code|fips)`],
    sex: ["sex", either(ofChild, "(sex|gender)"), "(sex|gender)code"],
    race: [
      ...ofMother(`race${GROUP}?`),
      ...ofMother("(single|bridged)race\\d*"),
      ...ofMother("race(and)?(ethnicity|hispanicorigin)"),
    ],
    ethnicity: [...ofMother("ethnicity"), ...ofMother("(hispanic(origin|ethnicity|(or)?latino)?|ethnic(group|origin))")],
    age: [
      ...(kind === "deaths" ? ["agedeath(years)?|deathage"] : []),
      ...ofMother("age(years?|yrs)?"),
      ...(birth ? ["agemother\\d+|mage|motheragedelivery"] : []),
      ...ofMother(`((ten|five|single|10|5)year)?ages?${GROUP}?(years)?`),
      ...(kind === "deaths" ? ["infantagegroup|ageinfant(death)?"] : birth ? [] : ["agemother\\d*"]),
      `(((ten|five|single)year)?ages?${GROUP}?${birth ? "|agemother\\d*" : ""})code`,
    ],
    age_unit: ["age(units?|type)(code)?|unitage"],
    age_months: ["(infant)?age(death)?(months|mos)|monthsold"],
    age_hours: ["(infant)?age(death)?(hours|hrs)|hoursold"],
    age_minutes: ["(infant)?age(death)?(minutes|mins)|minutesold"],
    age_days: ["(infant)?age(death)?days|daysold|dayslived"],
    birth_date: ["birthdate|datebirth|dob"],
    cause: [
      "cause",
      "(cause(death)?|icd(10)?(cause)?|ucod|cod)codes?|icd(10)?|ucod|cod|causeicd(10)?(code)?|causedeathicd(10)?(code)?",
      "(ucd)?(icd(10)?)?((113|130)cause(list|name)(infants)?|(sub)?chapter|15leadingcausesdeath(infants)?)(code)?",
      "(acme|manual|final)(cause(death)?|u?cod|uc)(code)?|acme|ucd",
      "(leading)?causes?(death)?(name|group)?",
    ],
    marital_status: [...ofMother("marital(status)?"), ...ofMother("(is)?(married|unmarried|unwed)")],
    birth_weight: [
      `${ofChild}(birthweight|bwt?)(g|gm|grams|kg|oz|ounces|lbs?|pounds|\\d+|${GROUP})?`,
      `${ofChild}weight(g|grams|kg)?`,
    ],
    // Known only by the column of pounds beside it.
    ounces: [],
    gestation: [
      "(oe|obstetric(estimate)?)gest(ation|ational)?(age)?(weeks|weekly)?",
      "gestation",
      "(oe|obstetric(estimate)?)gest(ation|ational)?(age)?recode\\d*",
      `(lmp|estimated|clinical)?(gest(ation|ational)?(age)?(weeks|wks|weekly|recode\\d*|${GROUP})?|weeksgestation)`,
    ],
    plurality: ["plurality(ormultiplebirth)?"],
    id: ["id", `(record|certificate|cert|statefile|${event})(id|number|no|num)|sfn`],
  };
}

const compiled = new Map<Dataset, { role: Role | "count"; rank: number; pattern: RegExp }[]>();

export interface Meaning {
  readonly role: Role | "count";
  /** Where several headers mean the same, the lowest rank is used. */
  readonly rank: number;
  /** Words in brackets that were passed over and may narrow it, as in "Births (teen mothers)". */
  readonly doubt?: string;
}

/** Below every header that is understood whole. */
const DOUBTFUL_RANK = 20;

/** What a header means in a file of this kind. */
export function recognize(header: string, kind: Dataset): Meaning | undefined {
  if (!compiled.has(kind)) {
    const patterns = patternsFor(kind);
    const roles = ["count" as const, ...ROLES[kind]];
    compiled.set(
      kind,
      roles.flatMap((role) => patterns[role].map((source, rank) => ({ role, rank, pattern: new RegExp(`^(${source})$`) }))),
    );
  }
  if (header.length > 80 || !/[a-z]/i.test(header)) return undefined;
  const meaningOf = (text: string): Meaning | undefined => {
    const key = keyOf(text);
    return compiled.get(kind)!.find(({ pattern }) => pattern.test(key));
  };
  const { name, aside } = bracketed(header);
  const plain = meaningOf(name);
  if (HARMLESS.test(plainKey(aside))) return plain;
  return meaningOf(header) ?? (plain && { role: plain.role, rank: plain.rank + DOUBTFUL_RANK, doubt: aside });
}
