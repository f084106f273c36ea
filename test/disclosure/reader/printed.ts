// What the printed counts and simple rates say. A measure that is not named here is passed over, which only weakens the reader.
import { isFixed, keyOf, MANY } from "./counts.js";
import { endsOf, hasFlag, printedRange } from "./files.js";
import { bisect } from "./limits.js";
import { KNOWN } from "./sums.js";

const [BIRTHS, DEATHS, FETAL, DELIVERIES] = ["births", "deaths", "fetal-deaths", "deliveries"].map((subject) => ({ subject }));
const INFANT = { ...DEATHS, age: "0" };
const NEONATAL = { ...DEATHS, age: "0 to 27 days" };
const POSTNEONATAL = { ...DEATHS, age: "28 to 364 days" };
const MATERNAL = { ...DEATHS, cause: "maternal" };
const LIVE_BIRTHS = { ...BIRTHS, cause: undefined };

/** Each measure's events. `over` is its denominator, where that is a count too. */
const MEASURES = {
  births: { events: BIRTHS },
  deaths: { events: DEATHS },
  "births-recorded": { events: { subject: "births-recorded" } },
  "deaths-recorded": { events: { subject: "deaths-recorded" } },
  "fetal-deaths": { events: FETAL },
  "infant-deaths": { events: INFANT },
  "neonatal-deaths": { events: NEONATAL },
  "postneonatal-deaths": { events: POSTNEONATAL },
  "maternal-deaths": { events: MATERNAL },
  marriages: { events: { subject: "marriages" } },
  divorces: { events: { subject: "divorces" } },
  "marriage-rate": { events: { subject: "marriages" } },
  "divorce-rate": { events: { subject: "divorces" } },
  "crude-birth-rate": { events: BIRTHS },
  "fertility-rate": { events: BIRTHS },
  "age-specific-birth-rate": { events: BIRTHS },
  "crude-death-rate": { events: DEATHS },
  "age-specific-death-rate": { events: DEATHS, per: 1e5 },
  "cause-specific-death-rate": { events: DEATHS, per: 1e5 },
  "cause-rank": { events: DEATHS },
  "percent-of-deaths": { events: DEATHS, over: { ...DEATHS, cause: undefined }, per: 100 },
  "percent-unwed": { events: { ...BIRTHS, marital_status: "unmarried" }, over: BIRTHS, per: 100 },
  "percent-low-birth-weight": { events: { ...BIRTHS, birth_weight: "0 to 2499" }, over: BIRTHS, per: 100 },
  "percent-very-low-birth-weight": { events: { ...BIRTHS, birth_weight: "0 to 1499" }, over: BIRTHS, per: 100 },
  "percent-preterm": { events: { ...BIRTHS, gestation: "0 to 36" }, over: { ...BIRTHS, gestation: KNOWN }, per: 100 },
  "infant-mortality-rate": { events: INFANT, over: LIVE_BIRTHS, per: 1000 },
  "neonatal-mortality-rate": { events: NEONATAL, over: LIVE_BIRTHS, per: 1000 },
  "postneonatal-mortality-rate": { events: POSTNEONATAL, over: LIVE_BIRTHS, per: 1000 },
  "maternal-mortality-rate": { events: MATERNAL, over: LIVE_BIRTHS, per: 1e5 },
  "fetal-death-rate": { events: FETAL, over: DELIVERIES, per: 1000 },
  "perinatal-mortality-rate": { events: { subject: "perinatal-deaths" }, over: DELIVERIES, per: 1000 },
};

/** The end groups of a birth rate are named for the women, and count mothers beyond them. */
const MOTHERS = { "10 to 14": "0 to 14", "45 to 49": "45+" };

/** The population of an age group, as a count, where it moves with births and infant deaths. */
export function derivedPopulation(counts, key, { population }) {
  if (!population.derivesUnder1 || !["0", "1 to 4"].includes(key.age)) return undefined;
  return counts.at({ ...key, subject: "population", cause: undefined });
}

/** A rate and its limits fall as the denominator grows, so they tell a denominator that is left empty. */
function readDenominator(counts, row, over, per, { limits }) {
  const events = Number(row.numerator);
  const printed = [row.value, row.lower, row.upper].map((text) => printedRange(text, row.step));
  const figuresAt = (n) => [events / n, ...(per === 100 ? limits.share(events, n) : limits.crude(events).map((d) => d / n))];
  const from = per === 100 ? Math.max(events, 1) : 1;
  const firstWhere = (test) => Math.floor(bisect(from - 1, MANY, (n) => !test(figuresAt(Math.ceil(n)))) + 0.5) + 1;
  const least = firstWhere((figures) => figures.every((figure, i) => figure * per <= printed[i][1]));
  const beyond = firstWhere((figures) => figures.some((figure, i) => figure * per < printed[i][0]));
  counts.narrow(over, least, beyond - 1);
}

function readCountOrRate(counts, row, context, zerosShown) {
  const measure = MEASURES[row.measure];
  const key = keyOf(row);
  if (row.measure === "age-specific-birth-rate") key.age = MOTHERS[key.age] ?? key.age;
  const events = counts.at({ ...key, ...measure.events });
  const over = measure.over ? counts.at({ ...key, ...measure.over }) : measure.per && derivedPopulation(counts, key, context);
  events.inTable = true;
  if (row.status === "suppressed") {
    // A zero is shown, but a rate on it may be hidden for the sake of its denominator, and a rank for its neighbours'.
    if (zerosShown && !over && row.measure !== "cause-rank") counts.narrow(events, 1, MANY);
    return;
  }
  if (row.numerator === "") throw new Error(`Misread: ${row.measure} is shown without its events, "${events.name}".`);
  counts.narrow(events, Number(row.numerator), Number(row.numerator));
  if (!over) return;
  if (row.denominator === "") readDenominator(counts, row, over, measure.per, context);
  else counts.narrow(over, Number(row.denominator), Number(row.denominator));
}

function readPopulation(counts, row, context) {
  const single = ["1", "2", "3", "4"].includes(row.age);
  const people = derivedPopulation(counts, { ...keyOf(row), age: single ? "1 to 4" : row.age }, context);
  const [least, most] = printedRange(row.value, row.step).map((end) => end * (single ? 4 : 1));
  if (people) counts.narrow(people, least, most);
}

/** In a life table, the chance of dying in a closed age group gives its death rate. */
function readChanceOfDying(counts, key, [least, most], context) {
  const [from, to] = endsOf(key.age);
  if (to === Infinity || most >= 1) return;
  const lived = from === 0 ? 0.1 : 0.5;
  const rateAt = (q) => q / ((to - from + 1) * (1 - (1 - lived) * q));
  const deaths = counts.at({ ...key, ...DEATHS });
  const estimate = context.population.of(key, key.age);
  const derived = derivedPopulation(counts, key, context);
  const people = derived ?? { least: estimate, most: estimate };
  counts.watch(derived ? [derived] : [], () => {
    counts.narrow(deaths, rateAt(Math.max(0, least)) * people.least, rateAt(most) * people.most);
    if (derived && isFixed(deaths) && least > 0)
      counts.narrow(derived, deaths.least / rateAt(most), deaths.least / rateAt(least));
  });
}

/** So do the survivors at its two ends. */
function readSurvivors(counts, row, rows, context) {
  const key = keyOf(row);
  const sameTable = (other) => JSON.stringify({ ...keyOf(other), age: key.age }) === JSON.stringify(key);
  const next = rows.find(
    (other) => other.measure === "survivors" && endsOf(other.age)[0] === endsOf(key.age)[1] + 1 && sameTable(other),
  );
  if (!next?.value) return;
  const [start, end] = [row, next].map(({ value, step }) => printedRange(value, step));
  readChanceOfDying(counts, key, [1 - end[1] / start[0], 1 - end[0] / start[1]], context);
}

export function readCountsAndRates(counts, { rows, disclosure }, context) {
  for (const row of rows) {
    const shown = row.value !== "" && !hasFlag(row, "merged");
    if (row.measure in MEASURES && (shown || row.status === "suppressed"))
      readCountOrRate(counts, row, context, disclosure.zeros === "show");
    if (!shown) continue;
    const key = keyOf(row);
    if (row.measure === "population") readPopulation(counts, row, context);
    if (row.measure === "probability-of-dying") readChanceOfDying(counts, key, printedRange(row.value, row.step), context);
    if (row.measure === "survivors") readSurvivors(counts, row, rows, context);
    if (row.measure === "natural-increase")
      counts.sum([counts.at({ ...key, ...BIRTHS })], [counts.at({ ...key, ...DEATHS })], Number(row.value));
  }
}
