import type { Kind } from "../base/fields.js";
import { plainWords } from "./values/words.js";

const WHEN_AND_WHO = ["year", "date", "month", "area", "area_code", "state", "state_code", "sex", "race", "ethnicity"] as const;
const EVENT = [...WHEN_AND_WHO, "residence", "id"] as const;
const RECORDED = ["area_recorded", "state_recorded"] as const;
const BIRTH = [...EVENT, ...RECORDED, "age", "marital_status", "birth_weight", "gestation", "plurality"] as const;
const DEATH = [...EVENT, ...RECORDED, "age", "age_unit", "age_days", "birth_date", "cause"] as const;

/** What a column of labels can stand for. */
export type Role = (typeof BIRTH)[number] | (typeof DEATH)[number];
export type Labels = Partial<Record<Role, string>>;

export const ROLES: Readonly<Record<Kind, readonly Role[]>> = {
  population: [...WHEN_AND_WHO.filter((role) => role !== "month"), "age"],
  births: BIRTH,
  deaths: DEATH,
  "fetal-deaths": BIRTH,
  marriages: EVENT,
  divorces: EVENT,
};

/** A role as report.yaml and messages spell it. */
export function roleName(role: Role | "count", kind: Kind): string {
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

/** A header without its spacing, small words, units and footnote marks: "Mother's Age (years)" is `motherage`. */
export function headerKey(header: string): string {
  const bare = header.replace(/\s*[([](?!.*(days|month|%|rate|per\b|code|occur|resid|father)).*[)\]]\s*$/i, "") || header;
  const words = plainWords(
    bare
      .replace(/[¹²³]/g, "")
      .replace(/%/g, " percent ")
      .replace(/([a-z])(?=[A-Z][a-z])/g, "$1 "),
  ).split(" ");
  return words.map((word) => (Object.hasOwn(SHORT_FORMS, word) ? SHORT_FORMS[word] : word.replace(SOLID, ""))).join("");
}

/** What is counted, in the headers of each kind. */
export const COUNTED: Readonly<Record<Kind, string>> = {
  population: "population(estimates?)?|pop(est(imate)?)?",
  births: "(live)?births",
  deaths: "deaths",
  "fetal-deaths": "fo?etaldeaths|stillbirths",
  marriages: "marriages",
  divorces: "divorces((and)?annulments)?|dissolutions",
};

const EVENT_WORDS: Readonly<Record<Kind, string>> = {
  population: "estimate|reference",
  births: "(child|infant|baby)?s?birth|delivery",
  deaths: "death",
  "fetal-deaths": "(fo?etal)?death|delivery|birth",
  marriages: "marriage|ceremony",
  divorces: "divorce|decree|dissolution",
};

const ALSO_COUNTS: Partial<Record<Kind, string[]>> = {
  "fetal-deaths": ["deaths"],
  population: ["persons", "people", "residents", "estimate"],
};

const PLACE = "(area|county|parish|district|municipality|locality)";
const GROUP = "(group|band|range|category|cat|class)";

/** For each role, the headers that mean it, best first. */
function patternsFor(kind: Kind): Record<Role | "count", string[]> {
  const event = `(event|${EVENT_WORDS[kind]})`;
  const either = (a: string, b: string): string => `${a}${b}|${b}${a}`;
  const home = (place: string): string => `(mother)?(${either(place, "(mother)?(usual)?residence")})`;
  const there = (place: string): string => either(place, `(occurrence|${event})`);
  const wedding = kind === "marriages" || kind === "divorces";
  const birth = ROLES[kind] === BIRTH;
  const ofMother = (what: string): string[] => (birth ? [either("mother", what), what] : [what]);
  const ofChild = "((child|infant|baby|fetus)s?)?";
  const counted = `(${COUNTED[kind]})`;
  return {
    count: [
      kind === "population" ? "population" : "count",
      counted,
      `(total|all|number|no|num|n|count|tot|residence|midyear|estimated)+${counted}|(${counted}|${kind.replace(/-|s$/g, "")})(count|number|total|n)`,
      ["counts?|events|(number|no|n)events|freq(uency)?|cases", ...(ALSO_COUNTS[kind] ?? [])].join("|"),
    ],
    year: [
      "year",
      either("year", event),
      "(data|calendar|report|ref)year|years|yearlyjuly1stestimates",
      "year(code)|yearlyjuly1stestimatescode",
      "period",
    ],
    date: [
      "date",
      either("date", event),
      kind === "deaths" ? "dod" : birth ? `${ofChild}(dob|datebirth)` : kind === "marriages" ? "dom" : "date",
    ],
    month: ["month", either("month", event), "monthcode"],
    area: [
      ...(wedding ? ["area", there(PLACE)] : ["area"]),
      `(${home(PLACE)})(name)?`,
      `(mother)?${PLACE}(name)?|ctyname`,
      "(place)?residence|geography|geographicarea|city|town",
    ],
    area_code: [`(${home(PLACE)})(code|fips)`, `${PLACE}(code|fips|fipscode|id|number)|fips(code)?|geoid`],
    state: [...(wedding ? [there("state")] : []), home("state"), "states?(name|abbr|abbreviation)?|stname"],
    state_code: [`(${home("state")})(code|fips)`, "states?(code|fips|fipscode)"],
    residence: ["residencestatus"],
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
      ...ofMother("age(years?|yrs)?"),
      ...(kind === "deaths" ? ["agedeath(years)?|deathage"] : []),
      ...(birth ? ["agemother\\d+|mage|motheragedelivery"] : []),
      ...ofMother(`((ten|five|single|10|5)year)?ages?${GROUP}?(years)?`),
      ...(kind === "deaths" ? ["infantagegroup|ageinfant(death)?"] : birth ? [] : ["agemother\\d*"]),
      `(((ten|five|single)year)?ages?${GROUP}?${birth ? "|agemother\\d*" : ""})code`,
    ],
    age_unit: ["age(units?|type)(code)?|unitage"],
    age_days: ["(infant)?age(death)?days|daysold|dayslived"],
    birth_date: ["birthdate|datebirth|dob"],
    cause: [
      "cause",
      "(cause(death)?|icd(10)?(cause)?|ucod|cod)codes?|icd(10)?|ucod|cod|causeicd(10)?(code)?|causedeathicd(10)?(code)?",
      "(ucd)?(icd(10)?)?((113|130)cause(list|name)(infants)?|(sub)?chapter|15leadingcausesdeath(infants)?)(code)?",
      "(leading)?causes?(death)?(name|group)?",
    ],
    marital_status: [...ofMother("marital(status)?"), ...ofMother("(is)?(married|unmarried|unwed)")],
    birth_weight: [
      `${ofChild}(birthweight|bwt?)(g|gm|grams|kg|oz|ounces|lbs?|pounds|\\d+|${GROUP})?`,
      `${ofChild}weight(g|grams|kg)?`,
    ],
    gestation: [
      "gestation",
      "(oe|obstetric(estimate)?)gest(ation|ational)?(age)?(weeks|weekly|recode\\d*)?",
      `(lmp|estimated|clinical)?(gest(ation|ational)?(age)?(weeks|wks|weekly|recode\\d*|${GROUP})?|weeksgestation)`,
    ],
    plurality: ["plurality(ormultiplebirth)?"],
    id: ["id", `(record|certificate|cert|statefile|${event})(id|number|no|num)|sfn`],
  };
}

const compiled = new Map<Kind, { role: Role | "count"; rank: number; pattern: RegExp }[]>();

/** What a header means in a file of this kind. Where several mean the same, the lowest rank is used. */
export function recognize(header: string, kind: Kind): { role: Role | "count"; rank: number } | undefined {
  if (!compiled.has(kind)) {
    const patterns = patternsFor(kind);
    const roles = ["count" as const, ...ROLES[kind]];
    compiled.set(
      kind,
      roles.flatMap((role) => patterns[role].map((source, rank) => ({ role, rank, pattern: new RegExp(`^(${source})$`) }))),
    );
  }
  if (header.length > 80 || !/[a-z]/i.test(header)) return undefined;
  const key = headerKey(header);
  return compiled.get(kind)!.find(({ pattern }) => pattern.test(key));
}
