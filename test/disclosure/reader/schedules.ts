// The figures that are built from age groups. A schedule is one group's events by age, with every such figure printed for it.
import { keyOf, nameOf } from "./counts.js";
import { endsOf, hasFlag, printedRange, reference } from "./files.js";
import { bisect, roundTo } from "./limits.js";
import { derivedPopulation } from "./printed.js";
import { DEATH_AGES, KNOWN, MOTHERS_AGES } from "./sums.js";

const STANDARDS = reference("standard-populations");
const WOMENS_AGES = ["10 to 14", ...MOTHERS_AGES.slice(1, -1), "45 to 49"];
const YEARS_LOST = [74.5, 67.5, 67.5, 55.5, 45.5, 35.5, 25.5, 15.5, 5.5, 0, 0];

function weightsOf(standard, ages) {
  const people = ages.map((age) => {
    const [from, to] = endsOf(age).map((end) => (end === Infinity ? "" : String(end)));
    const row = STANDARDS.find((row) => row.standard === standard && row.age_from === from && row.age_to === to);
    if (!row) throw new Error(`The reader cannot use the standard ${standard}, which has no group ${age}.`);
    return Number(row.population);
  });
  const total = people.reduce((sum, n) => sum + n);
  return people.map((n) => n / total);
}

/**
 * Each figure is Σ weight × rate, where a rate is events ÷ people × `per`. Years of life lost have one denominator, `over`.
 * `roundsRates` is NCHS's way, with each rate taken to one decimal first. The variance is from those too, unless `exactVariance`.
 */
const FORMULAS = {
  "age-adjusted-death-rate": (key, { methods, limits }) => ({
    weights: weightsOf(methods.standard, DEATH_AGES),
    per: 1e5,
    roundsRates: methods.method === "nchs",
    limits: limits.adjusted,
  }),
  "ypll-rate": (key, { population, limits }) => ({
    weights: YEARS_LOST,
    per: 1e5,
    over: population.of(key, "0 to 74"),
    limits: limits.gamma,
  }),
  "total-fertility-rate": (key, { methods, limits }) => ({
    weights: MOTHERS_AGES.map(() => 5 / 1000),
    per: 1000,
    roundsRates: methods.method === "nchs",
    exactVariance: true,
    limits: limits.normal,
  }),
  "standardized-birth-rate": (key, { methods, limits }) => ({
    weights: [0, ...weightsOf("us2000-million-19", MOTHERS_AGES.slice(1, -1)), 0],
    per: 1000,
    roundsRates: methods.method === "nchs",
    limits: limits.adjusted,
  }),
};

/** What one event of an age group adds to a figure. */
export const unitOf = (figure, i, people) => figure.weights[i] && (figure.weights[i] * figure.per) / (figure.over ?? people);

const within = (x, range) => x >= range[0] && x <= range[1];

/** Whether these events and people, by age, give a figure and its limits as they are printed. */
export function printsAs(figure, events, people) {
  let y = 0;
  let variance = 0;
  let largest = 0;
  let total = 0;
  for (let i = 0; i < events.length; i++) {
    const unit = unitOf(figure, i, people[i]);
    largest = Math.max(largest, unit);
    if (unit === 0 || events[i] === 0) continue;
    const term = figure.roundsRates ? figure.weights[i] * roundTo((events[i] * figure.per) / people[i], 1) : unit * events[i];
    y += term;
    variance += figure.exactVariance ? unit ** 2 * events[i] : term ** 2 / events[i];
    total += events[i];
  }
  if (!within(y, figure.value)) return false;
  const [lower, upper] = figure.limits(y, variance, largest, total);
  return within(lower, figure.lower) && within(upper, figure.upper);
}

/** The least and most variance that a figure could have: its lower limit rises with the value, and falls as the variance grows. */
export function varianceRange({ value, lower, limits }) {
  const [least, most] = value;
  if (!(least > 0 && lower[0] > 0)) return [0, Infinity];
  // NCHS has one interval for under 100 events, and another for more.
  const lowerLimits = (y, logShape) => [0, 100].map((events) => limits(y, y ** 2 / Math.exp(logShape), 0, events)[0]);
  const LARGEST = Math.log(1e5);
  const fewest = bisect(0, LARGEST, (logShape) => Math.max(...lowerLimits(most, logShape)) < lower[0], 18);
  const greatest = bisect(0, LARGEST, (logShape) => Math.min(...lowerLimits(least, logShape)) <= lower[1], 18);
  return [greatest > LARGEST - 0.01 ? 0 : (0.9999 * least ** 2) / Math.exp(greatest), (1.0001 * most ** 2) / Math.exp(fewest)];
}

function scheduleOf(counts, key, context) {
  const ofDeaths = key.subject === "deaths";
  const { population } = context;
  return {
    name: nameOf(key),
    key,
    ages: (ofDeaths ? DEATH_AGES : MOTHERS_AGES).map((age) => counts.at({ ...key, age })),
    total: counts.at({ ...key, age: KNOWN }),
    people: ofDeaths
      ? DEATH_AGES.map((age) => population.of(key, age))
      : WOMENS_AGES.map((age) => population.of({ ...key, sex: "female" }, age)),
    figures: [],
  };
}

/** An adjusted rate's two youngest denominators move with the group's births and infant deaths. */
function addUnder1(counts, schedule, context) {
  const { key } = schedule;
  const count = derivedPopulation(counts, { ...key, age: "0" }, context);
  if (!count) return;
  const under5 = context.population.of(key, "0 to 4");
  // With any other, the figure would be marked as merged or would not apply.
  counts.narrow(count, 1, under5 - 1);
  const births = key.cause ? undefined : counts.at({ ...key, subject: "births" });
  schedule.under1 = { count, under5, births };
}

/** A mortality ratio gives the deaths of known age, as closely as the expected deaths are known. */
function readMortalityRatio(counts, row, context) {
  const key = { ...keyOf(row), subject: "deaths" };
  const [here, state] = [key, { ...key, area: undefined, region: undefined }];
  const peopleOf = (key, age) => {
    const estimate = context.population.of(key, age);
    return derivedPopulation(counts, { ...key, age }, context) ?? { least: estimate, most: estimate, rules: [] };
  };
  const lines = DEATH_AGES.map((age) => [peopleOf(here, age), counts.at({ ...state, age }), peopleOf(state, age)]);
  const total = counts.at({ ...key, age: KNOWN });
  const printed = [row.value, row.lower, row.upper].map((text) => printedRange(text, row.step));
  counts.watch([total, ...lines.flat()], () => {
    if (lines.some(([, , all]) => all.least <= 0)) return;
    const least = lines.reduce((sum, [people, deaths, all]) => sum + (Math.max(0, people.least) * deaths.least) / all.most, 0);
    const most = lines.reduce((sum, [people, deaths, all]) => sum + (people.most * deaths.most) / all.least, 0);
    const fits = (d) =>
      [d, ...context.limits.poisson(d)].every((x, i) => x >= printed[i][0] * least && x <= printed[i][1] * most);
    counts.narrow(total, printed[0][0] * least, printed[0][1] * most);
    if (total.most - total.least > 200) return;
    while (!fits(total.least)) counts.narrow(total, total.least + 1, Infinity);
    while (!fits(total.most)) counts.narrow(total, 0, total.most - 1);
  });
}

export function readSchedules(counts, rows, context) {
  const schedules = new Map();
  const seen = new Set();
  for (const row of rows) {
    if (row.value === "" || hasFlag(row, "merged")) continue;
    if (row.measure === "standardized-mortality-ratio") readMortalityRatio(counts, row, context);
    if (!(row.measure in FORMULAS)) continue;
    const key = { ...keyOf(row), subject: /birth|fertility/.test(row.measure) ? "births" : "deaths" };
    const name = nameOf(key);
    // Two editions mostly print a figure alike.
    const id = [name, row.measure, row.step].join();
    if (seen.has(id)) continue;
    seen.add(id);
    const schedule = schedules.get(name) ?? schedules.set(name, scheduleOf(counts, key, context)).get(name);
    const [value, lower, upper] = [row.value, row.lower, row.upper].map((text) => printedRange(text, row.step));
    schedule.figures.push({ measure: row.measure, ...FORMULAS[row.measure](key, context), value, lower, upper });
    if (row.measure === "age-adjusted-death-rate") addUnder1(counts, schedule, context);
  }
  return [...schedules.values()];
}

/** A schedule's denominators, given its population under 1. */
export const peopleWith = ({ people, under1 }, infants) =>
  under1 ? [infants, under1.under5 - infants, ...people.slice(2)] : people;
