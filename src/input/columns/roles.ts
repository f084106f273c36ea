import { memoized, remembered } from "../../base/memo.js";
import { type Dataset, DATASETS } from "../../model/dataset.js";
import type { Dimension } from "../../model/dimension.js";
import { plainKey, plainWords } from "../../model/labels.js";
import type { Schema } from "../../model/schema.js";

/** What a column can be read as: a dimension's id, one of its `otherColumns`, or a time, a place or a record's id. */
export type Role = string;
export type Labels = Partial<Record<Role, string>>;

const TIMES_AND_PLACES = ["year", "date", "month", "day", "area", "area_code", "state", "state_code"];

/** Words in headers, each with its abbreviations and synonyms. Those for "" add nothing, and are dropped. */
const SYNONYMS = {
  residence: ["res", "resident", "residency"],
  occurrence: ["occ", "occurence", "recorded"],
  county: ["cnty", "cty"],
  mother: ["mothers", "maternal", "mom", "moms"],
  year: ["yr"],
  date: ["dt"],
  death: ["dth"],
  deaths: ["dths"],
  count: ["cnt"],
  group: ["grp", "groups"],
  weight: ["wt"],
  "": ["underlying", "of", "the", "in", "at", "decedent", "decedents", "deceased"],
};
const WORD_FOR = new Map(Object.entries(SYNONYMS).flatMap(([word, forms]) => forms.map((form) => [form, word])));

/** The words that SYNONYMS drops, in a header written without spaces. */
const UNSPACED = /^underlying|(?<=.)(of|at)(?=death|birth|residence|occurrence|mother|marriage|divorce)|(?<=^mother)s/g;

const NUMBER_SIGN = /(?<=(cert|certificate|registration|reg|file)[. _]*)(#|n°)/i;

/** "Deaths at residence" are some of the deaths, where "Resident deaths" are all. */
const AT_HOME = /\b(at|in) (the )?residence\b/;

/** A header without its spacing, small words and footnote marks: "Age of Mother¹" is `agemother`. */
function keyOf(header: string): string {
  const spaced = header.replace(/[¹²³]/g, "").replace(/([a-z])(?=[A-Z][a-z])/g, "$1 ");
  const words = plainWords(spaced.replaceAll("%", " percent ").replace(NUMBER_SIGN, " number"))
    .replace(AT_HOME, "home")
    .split(" ");
  return words.map((word) => WORD_FOR.get(word) ?? word.replace(UNSPACED, "")).join("");
}

/** Words in brackets that make a column something else altogether. */
const DECISIVE = /days|month|%|rate|per\b|code|occur|resid|father/i;
/** Words in brackets that only give a unit, a format or a footnote. */
const HARMLESS = new RegExp(
  "^(.?|notes?\\d*|(in|completed)*(years?|yrs?|g|gm|grams?|kg|kilograms?|(lbs?|pounds)((and)?(ozs?|ounces))?|" +
    "oz|ounces|thousands|millions|000s?)|no|number|count|persons|" +
    "total|all(ages|causes|races)?|bothsexes|[dmy]+|mf|yn|icd10|name|midyear|(asof)?(july1|1july)|estimated?|provisional|preliminary|final)$",
);

/** A header's name, and the words in brackets at its end. */
function bracketed(header: string): { name: string; aside: string } {
  const [, name, aside] = /^(.+?)\s*[([](.*)[)\]]\s*$/.exec(header) ?? [];
  return name === undefined || DECISIVE.test(aside!) ? { name: header, aside: "" } : { name, aside: aside! };
}

/** A header's key, without its words in brackets: "Mother's Age (years)" is `motherage`. */
export function headerKey(header: string): string {
  return keyOf(bracketed(header).name);
}

/** What is counted, in the headers of each kind. */
const COUNTED: Readonly<Record<Dataset, string>> = {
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

/** A declared dataset goes by its own name. */
export function countedWords(kind: Dataset): string {
  return COUNTED[kind] ?? kind.replaceAll("-", " ?");
}

function eventWord(kind: Dataset): string {
  return EVENT_WORDS[kind] ?? kind.replace(/-|s$/g, "");
}

const ALSO_COUNTS: Partial<Record<Dataset, string[]>> = {
  "fetal-deaths": ["deaths"],
  population: ["persons", "people", "residents", "estimate"],
};

/** How the event's date is abbreviated before the name of one of its parts, as in DOD_YR. */
const DATE_PREFIXES: Partial<Record<Dataset, string>> = {
  deaths: "dod",
  births: "i?dob",
  "fetal-deaths": "f?dod|i?dob",
  marriages: "dom",
};

/** What a header may call the event, or its date, beside the word "month" or "day". */
export function eventWords(kind: Dataset): string {
  return ["event", eventWord(kind), DATE_PREFIXES[kind] ?? "(?!)"].join("|");
}

export function isOfCouples(kind: Dataset): boolean {
  return kind === "marriages" || kind === "divorces";
}

const NUMBER = "(id|number|no|num|nbr|nr)";
const PLACE = "(area|county|parish|district|municipality|locality)";

/**
 * The headers of each role that is not a dimension, best first: "Date of Death" is better than a bare "Date", which may be any
 * date. Those with none are known by their values or their neighbors: see time-columns.ts and unit-columns.ts.
 */
function patternsFor(kind: Dataset): Partial<Record<Role, string[]>> {
  const event = `(event|${eventWord(kind)})`;
  const either = (a: string, b: string): string => `${a}${b}|${b}${a}`;
  const wedding = isOfCouples(kind);
  // Marriages and divorces count where they are recorded, wherever the couple lives.
  const living = (pattern: string): string => (wedding ? "(?!)" : pattern);
  const home = (place: string): string => living(`(mother)?(${either(place, "(mother)?(usual)?(residence|home)")})`);
  const there = (place: string): string => either(place, `(occurrence|${event})`);
  const birth = kind === "births" || kind === "fetal-deaths";
  const prefix = DATE_PREFIXES[kind];
  const abbreviated = (part: string): string[] => (prefix ? [`(${prefix})(${part})`] : []);
  const dated = birth ? ["(child|infant|baby|fetus)s?(dob|datebirth)"] : abbreviated("");
  const counted = `(${countedWords(kind)})`;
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
      ...abbreviated("year|yy|yyyy"),
      "year",
      "(data|calendar|report|ref)year|years|yearlyjuly1stestimates",
      "year(code)|yearlyjuly1stestimatescode",
      "period",
    ],
    // In births, a bare "DOB" may be the mother's.
    date: [either("date", event), ...dated, "date", ...(birth ? ["dob"] : [])],
    month: [either("month", event), ...abbreviated("month|mo|mm|mon|mth"), "month", "monthcode"],
    // No column keeps this role. Its values show whether it is the year, the date, or neither.
    time: ["time(period)?|ref(erence)?(date|period)"],
    area: [
      wedding ? there(PLACE) : `(${home(PLACE)})(name)?`,
      "area",
      `(mother)?${PLACE}(name)?|ctyname`,
      `${living("(place)?(residence|home)")}|geography|geographicarea|city|town`,
    ],
    area_code: [`(${home(PLACE)})(code|fips)`, `${PLACE}(code|fips|fipscode|id|number)|fips(code)?|geoid`],
    state: [...(wedding ? [there("state")] : []), home("state"), "states?(name|abbr|abbreviation)?|stname"],
    state_code: [`(${home("state")})(code|fips)`, "states?(code|fips|fipscode)"],
    residence: [living("residencestatus")],
    area_recorded: [there(PLACE), `(${there(PLACE)})(name|code|fips)`, "placeoccurrence|occurrence"],
    state_recorded: [there("state"), `(${there("state")})(code|fips)`],
    age_unit: ["age(units?|type)(code)?|unitage"],
    age_months: ["(infant)?age(death)?(months|mos)|monthsold"],
    age_weeks: ["(infant)?age(death)?(weeks|wks)|weeksold"],
    age_hours: ["(infant)?age(death)?(hours|hrs)|hoursold"],
    age_minutes: ["(infant)?age(death)?(minutes|mins)|minutesold"],
    age_days: ["(infant)?age(death)?days|daysold|dayslived"],
    birth_date: ["birthdate|datebirth|dob"],
    id: [
      `(state|${event})?(certificate|cert|registration|statefile)${NUMBER}|sfn`,
      "id",
      `(record|(local)?file|${event})${NUMBER}`,
    ],
  };
}

interface Meaning {
  /** Or `count`. */
  readonly role: Role;
  /** Where several headers mean the same, the lowest rank is used. */
  readonly rank: number;
  /** Words in brackets that were passed over and may narrow it, as in "Births (teen mothers)". */
  readonly doubt?: string;
}

/** Added to the rank of a header with a `doubt`, so that any header that is fully understood comes first. */
const DOUBTFUL_RANK = 20;

/** The roles that a column can have in a file of one dataset, and the headers by which they are known. */
export class Roles {
  /** In the order in which columns are matched to them, which is that of `columns` in the manifest. */
  readonly all: readonly Role[];
  private patterns?: readonly (Meaning & { readonly pattern: RegExp })[];
  private readonly meanings: Roles["recognize"] = memoized((header) => this.meaningOf(header));
  private readonly others: Map<Dataset, Roles> = new Map();

  constructor(
    readonly schema: Schema,
    readonly kind: Dataset,
  ) {
    // The month is a role already, whether or not it is a dimension too.
    const own = schema.dimensionsOf(kind).filter(({ id }) => id !== "month");
    const early = own.filter((dimension) => dimension.kind === "categories" && dimension.datasets.includes("population"));
    const columnsOf = ({ id, otherColumns = [] }: Dimension): Role[] => [id, ...otherColumns];
    this.all = [
      ...TIMES_AND_PLACES.filter((role) => !/^(month|day)$/.test(role) || kind !== "population"),
      ...early.flatMap(columnsOf),
      ...(kind === "population" ? [] : ["residence", "id"]),
      ...(/^(births|(fetal-)?deaths)$/.test(kind) ? ["area_recorded", "state_recorded"] : []),
      ...own.filter((dimension) => !early.includes(dimension)).flatMap(columnsOf),
    ];
  }

  /** The roles in another dataset. */
  in(kind: Dataset): Roles {
    return kind === this.kind ? this : remembered(this.others, kind, () => new Roles(this.schema, kind));
  }

  /** Undefined for a time, a place, or any other role that is not itself one of this dataset's dimensions. */
  dimension(role: Role | undefined): Dimension | undefined {
    return role === "month" ? undefined : this.schema.dimensionsOf(this.kind).find(({ id }) => id === role);
  }

  /** Whether its categories are whichever the files have, as with race. */
  isOpenEnded(role: Role | undefined): boolean {
    return role !== undefined && role !== "month" && this.schema.namedByFiles.includes(role);
  }

  /** A role, or `count`, as report.yaml and messages spell it. */
  name(role: Role): string {
    return role === "count" && this.kind === "population" ? "population" : (this.dimension(role)?.column ?? role);
  }

  /** The reverse of `name`. It takes the spelling of any dataset. */
  named(name: string): Role {
    const dimensions = DATASETS.flatMap((kind) => this.schema.dimensionsOf(kind));
    return name === "population" ? "count" : (dimensions.find(({ column }) => column === name)?.id ?? name);
  }

  /** What a header means. */
  recognize(header: string): Meaning | undefined {
    if (header.length > 80 || !/[a-z]/i.test(header)) return undefined;
    return this.meanings(header);
  }

  private meaningOf(header: string): Meaning | undefined {
    const patterns = (this.patterns ??= this.compile());
    const exactly = (text: string): Meaning | undefined => {
      const key = keyOf(text);
      return patterns.find(({ pattern }) => pattern.test(key));
    };
    const { name, aside } = bracketed(header);
    const plain = exactly(name);
    if (HARMLESS.test(plainKey(aside))) return plain;
    return exactly(header) ?? (plain && { role: plain.role, rank: plain.rank + DOUBTFUL_RANK, doubt: aside });
  }

  /** Whether a header names the count of this dataset or, given others, of any of them. */
  isCount(header: string, kinds: readonly Dataset[] = [this.kind]): boolean {
    return kinds.some((kind) => this.in(kind).recognize(header)?.role === "count");
  }

  private compile(): NonNullable<Roles["patterns"]> {
    const fixed = patternsFor(this.kind);
    return ["count", ...this.all, "time"].flatMap((role) => {
      const dimension = this.dimension(role);
      const sources = dimension ? (dimension.headers ?? [keyOf(dimension.column ?? role)]) : (fixed[role] ?? []);
      return sources.map((source, rank) => ({ role, rank, pattern: new RegExp(`^(${source})$`) }));
    });
  }
}
