// The sums that anyone knows. Every whole has a part for the unknowns, whether or not a table prints it.
import { nameOf } from "./counts.js";
import { reference, yearsOf } from "./files.js";

const bands = (from, to, width) =>
  Array.from({ length: (to - from) / width }, (_, i) => `${from + i * width} to ${from + (i + 1) * width - 1}`);

export const DEATH_AGES = ["0", "1 to 4", ...bands(5, 85, 10), "85+"];
export const MOTHERS_AGES = ["0 to 14", ...bands(15, 45, 5), "45+"];
/** Any age or gestation that is known. */
export const KNOWN = "0+";

/** The parts of each band. */
const BANDS = {
  deaths: {
    age: {
      all: [KNOWN, "unknown"],
      [KNOWN]: DEATH_AGES,
      0: ["0 to 27 days", "28 to 364 days", "0, days unknown"],
      ...Object.fromEntries(bands(5, 85, 10).map((band, i) => [band, bands(5 + 10 * i, 15 + 10 * i, 5)])),
    },
  },
  births: {
    age: { all: [KNOWN, "unknown"], [KNOWN]: MOTHERS_AGES, "15 to 19": ["15 to 17", "18 to 19"] },
    gestation: { all: [KNOWN, "unknown"], [KNOWN]: ["0 to 36", "37+"] },
    birth_weight: {
      all: ["0 to 2499", ...bands(2500, 4500, 500), "4500+", "unknown"],
      "0 to 2499": ["0 to 1499", ...bands(1500, 2500, 500)],
      "0 to 1499": bands(0, 1500, 500),
    },
  },
};

/** What is made from counts, and is not one itself. */
const DERIVED = ["population", "deliveries"];
export const isEvents = ({ key }) => !DERIVED.includes(key.subject) && key.age !== KNOWN && key.gestation !== KNOWN;

/** The three-character codes in ranges such as "A16;B20-B24". None if a code is divided, since a bare one is then in no part. */
function codesOf(ranges) {
  if (ranges.includes(".")) return [];
  return ranges.split(";").flatMap((range) => {
    const [from, to = from] = range.split("-").map((code) => code.charCodeAt(0) * 100 + Number(code.slice(1)));
    return Array.from({ length: to - from + 1 }, (_, i) => from + i);
  });
}

const CAUSES = reference("causes-113").filter(({ addendum }) => addendum !== "true");
const PARENTS = new Map(CAUSES.map(({ id, parent }) => [id, parent]));
/** The causes whose parts leave no code out, with those parts. */
const DIVIDED = new Map(
  CAUSES.flatMap(({ id, icd10 }) => {
    const parts = CAUSES.filter(({ parent }) => parent === id);
    const [whole, covered] = [codesOf(icd10), new Set(parts.flatMap((part) => codesOf(part.icd10)))];
    return whole.length > 0 && whole.every((code) => covered.has(code)) ? [[id, parts.map((part) => part.id)]] : [];
  }),
);

/** Ties a derived figure, a pooled period or a region to what it is made of. */
function define(counts, count, { regions, population }) {
  const { key } = count;
  const like = (changes) => counts.at({ ...key, ...changes });
  if (key.subject === "population" && key.age === "0") {
    counts.sum([count, like({ subject: "deaths" })], [like({ subject: "births", age: undefined })]);
  } else if (key.subject === "population") {
    counts.sum([count, like({ age: "0" })], [], population.of(key, "0 to 4"));
  } else if (key.subject === "deliveries") {
    counts.sum([like({ subject: "births" }), like({ subject: "fetal-deaths" })], [count]);
  } else if (key.subject === "perinatal-deaths") {
    counts.sum([like({ subject: "deaths", age: "0 to 27 days" }), like({ subject: "fetal-deaths" })], [count]);
  } else if (key.region) {
    counts.sum(
      regions[key.region].map((area) => like({ region: undefined, area })),
      [count],
    );
  } else if (key.period.includes(" to ")) {
    counts.sum(
      yearsOf(key.period).map((period) => like({ period })),
      [count],
    );
  }
}

/** The wholes that a count is a part of. `categories` are all the parts, where they leave nothing out. */
function* wholesOf(counts, { key }, categories) {
  if (DERIVED.includes(key.subject)) return;
  for (const [column, parts] of Object.entries(categories)) {
    const whole = key[column] && counts.find({ ...key, [column]: undefined });
    if (whole) yield { whole, column, categories: parts };
  }
  for (const [column, tree] of Object.entries(BANDS[key.subject] ?? {})) {
    const band = key[column] && Object.keys(tree).find((band) => tree[band].includes(key[column]));
    if (band) yield { whole: counts.at({ ...key, [column]: band === "all" ? undefined : band }), column, categories: tree[band] };
  }
  if (!key.cause) return;
  let cause = PARENTS.get(key.cause);
  while (cause && !counts.find({ ...key, cause })) cause = PARENTS.get(cause);
  const whole = counts.find({ ...key, cause: cause || undefined });
  // Causes that are not on the list of 113 overlap it, and each other.
  if (whole) yield { whole, column: "cause", alone: !PARENTS.has(key.cause), categories: DIVIDED.get(cause) };
}

/** Adds every sum among the counts, and the counts that they imply. */
export function addSums(counts, context) {
  const named = (column) => [...counts.byName.values()].map(({ key }) => key[column]).filter(Boolean);
  const categories = Object.fromEntries(
    ["area", "sex", "race", "ethnicity", "marital_status"].map((column) => {
      const usual = column === "marital_status" ? ["married", "unmarried"] : context.population.categories(column);
      return [column, [...new Set([...usual, ...named(column), "unknown"])]];
    }),
  );
  const defined = new Set();
  let families;
  for (let size = 0; size < counts.byName.size;) {
    size = counts.byName.size;
    families = new Map();
    for (const count of counts.byName.values()) {
      if (!defined.has(count)) define(counts, count, context);
      defined.add(count);
      for (const family of wholesOf(counts, count, categories)) {
        const id = `${family.whole.name} by ${family.alone ? count.name : family.column}`;
        if (!families.has(id)) families.set(id, { ...family, parts: [] });
        families.get(id).parts.push(count);
      }
    }
    // Where one part is lacking, subtraction gives it.
    for (const family of families.values()) {
      const keys = family.categories?.map((category) => ({ ...family.whole.key, [family.column]: category }));
      const lacking = keys?.filter((key) => !counts.byName.has(nameOf(key)));
      family.complete = lacking?.length === 0;
      if (lacking?.length === 1) counts.at(lacking[0]);
    }
  }
  for (const { whole, parts, complete } of families.values()) counts.sum([whole], parts, 0, complete ? 0 : Infinity);
}
