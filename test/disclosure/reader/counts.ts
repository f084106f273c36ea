// The reader's notebook: the least and most that each count could be, and the rules that tie counts together.

const COLUMNS = [
  "area",
  "region",
  "sex",
  "race",
  "ethnicity",
  "age",
  "cause",
  "marital_status",
  "birth_weight",
  "gestation",
  "plurality",
];

/** More events than any test project has. */
export const MANY = 1e7;

/** The group that a row of results.csv or workings.csv is about. What it is not split by is left out. */
export const keyOf = (row) =>
  Object.fromEntries(
    ["period", ...COLUMNS].filter((column) => row[column] && row[column] !== "all").map((column) => [column, row[column]]),
  );

/** The columns that split a group, as "age,area". */
export const splitsOf = (key) =>
  Object.keys(key)
    .filter((column) => key[column] && !["subject", "period"].includes(column))
    .sort()
    .join();

export function nameOf(key) {
  let name = `${key.subject}, ${key.period}`;
  for (const column of COLUMNS) if (key[column]) name += `, ${column} ${key[column]}`;
  return name;
}

export class Counts {
  byName = new Map();
  /** Each has `terms`, as [coefficient, count], whose sum is from `least` to `most`. */
  sums = [];
  #waiting = new Set();

  find(key) {
    return this.byName.get(nameOf(key));
  }

  at(key) {
    const name = nameOf(key);
    // A derived population can come out below zero, and the report then does without it.
    const least = key.subject === "population" ? -MANY : 0;
    if (!this.byName.has(name)) this.byName.set(name, { name, key, least, most: MANY, rules: [] });
    return this.byName.get(name);
  }

  narrow(count, least, most) {
    least = Math.max(count.least, Math.ceil(least - 1e-6) + 0);
    most = Math.min(count.most, Math.floor(most + 1e-6));
    if (least > most) throw new Error(`Misread: no value of "${count.name}" fits. It was ${count.least} to ${count.most}.`);
    if (least === count.least && most === count.most) return;
    count.least = least;
    count.most = most;
    for (const rule of count.rules) this.#waiting.add(rule);
  }

  /** `rule` narrows counts, and runs again whenever one of these is narrowed. */
  watch(counts, rule) {
    for (const count of counts) count.rules.push(rule);
    this.#waiting.add(rule);
  }

  /** The counts in `added`, less those in `taken`, come to between `least` and `most`. */
  sum(added, taken, least = 0, most = least) {
    const terms = [...added.map((count) => [1, count]), ...taken.map((count) => [-1, count])];
    this.sums.push({ terms, least, most });
    this.watch([...added, ...taken], () => {
      let [low, high] = [0, 0];
      for (const count of added) [low, high] = [low + count.least, high + count.most];
      for (const count of taken) [low, high] = [low - count.most, high - count.least];
      for (const count of added) this.narrow(count, count.most - (high - least), count.least + (most - low));
      for (const count of taken) this.narrow(count, count.most - (most - low), count.least + (high - least));
    });
  }

  /** Applies the rules until none narrows anything. */
  settle() {
    for (const rule of this.#waiting) {
      this.#waiting.delete(rule);
      rule();
    }
  }
}

export const isFixed = (count) => count.least === count.most;
