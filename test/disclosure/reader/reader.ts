// A careful outsider, who has public editions and the population estimates, and works out what the hidden counts could be.
// Whatever it leaves out only lets more fillings through, so a count that it recovers really is given away.
import { Counts, isFixed } from "./counts.js";
import { boundByFigures, searchFillings, sizeOf } from "./fillings.js";
import { limitsUnder } from "./limits.js";
import { populationOf } from "./population.js";
import { readCountsAndRates } from "./printed.js";
import { readSchedules } from "./schedules.js";
import { addSums, isEvents } from "./sums.js";
import { searchTogether } from "./together.js";

/** Budgets are in steps and not in seconds, so that every machine decides the same counts. READER_EFFORT multiplies them. */
const EFFORT = Number(process.env.READER_EFFORT ?? 1);
const STEPS_PER_SEARCH = 500_000 * EFFORT;
const STEPS_IN_ALL = 15_000_000 * EFFORT;
/** With more fillings than this before its figures are used, a schedule is not searched. */
const LARGEST_SEARCH = 1e9 * EFFORT ** 2;
/** A schedule with more fillings than this is known only by the range of each count. */
const LONGEST_LIST = 100;

/** Writes down everything that the editions print. They must come from the same records, by the same methods. */
function takeNotes({ editions, population }) {
  const { methods, regions, disclosure } = editions.at(-1);
  const context = { methods, regions, limits: limitsUnder(methods), population: populationOf(population, regions) };
  const counts = new Counts();
  for (const edition of editions) readCountsAndRates(counts, edition, context);
  const schedules = readSchedules(
    counts,
    editions.flatMap(({ rows }) => rows),
    context,
  );
  addSums(counts, context);
  counts.settle();
  for (const schedule of schedules) boundByFigures(counts, schedule);
  counts.settle();
  return { counts, schedules, isSmall: (count, value) => isEvents(count) && value >= 1 && value < disclosure.threshold };
}

/** Strikes out the fillings that other counts rule out, and narrows the counts to those that are left. */
function keepList(counts, schedule) {
  const { ages, total, under1 } = schedule;
  const allows = ({ least, most }, from, to = from) => to >= least && from <= most;
  const sumOf = (events) => events.reduce((sum, n) => sum + n);
  const span = (count, values) => counts.narrow(count, Math.min(...values), Math.max(...values));
  counts.watch([...ages, total, ...(under1 ? [under1.count] : [])], () => {
    const fillings = schedule.fillings.filter(
      ({ events, infants }) =>
        events.every((n, i) => allows(ages[i], n)) &&
        allows(total, sumOf(events)) &&
        (!under1 || allows(under1.count, ...infants)),
    );
    if (fillings.length === 0) throw new Error(`Misread: no filling of "${schedule.name}" fits its figures.`);
    schedule.fillings = fillings;
    ages.forEach((age, i) =>
      span(
        age,
        fillings.map(({ events }) => events[i]),
      ),
    );
    span(
      total,
      fillings.map(({ events }) => sumOf(events)),
    );
    if (under1)
      span(
        under1.count,
        fillings.flatMap(({ infants }) => infants),
      );
  });
}

/** Searches one schedule, and notes which of its counts were seen to vary. Returns the steps that it took. */
function search(counts, schedule) {
  const { ages } = schedule;
  const fillings = [];
  const seen = ages.map(() => [Infinity, -Infinity]);
  const note = (events) => events.forEach((n, i) => (seen[i] = [Math.min(seen[i][0], n), Math.max(seen[i][1], n)]));
  const varies = (i) => seen[i][0] < seen[i][1];
  let { steps, complete } = searchFillings(schedule, STEPS_PER_SEARCH, (events, infants) => {
    note(events);
    return fillings.push({ events, infants }) <= LONGEST_LIST;
  });

  // However many fillings there are, they may agree on one count. So each is asked for a value beyond those seen.
  function stretch(i, side) {
    while (steps < 2 * STEPS_PER_SEARCH) {
      const beyond = side === 0 ? { least: ages[i].least, most: seen[i][0] - 1 } : { least: seen[i][1] + 1, most: ages[i].most };
      if (beyond.least > beyond.most) return;
      const before = seen[i][side];
      const probe = searchFillings(
        { ...schedule, ages: ages.with(i, beyond) },
        STEPS_PER_SEARCH / 4,
        (events) => void note(events),
      );
      steps += probe.steps;
      if (probe.complete) counts.narrow(ages[i], side === 0 ? before : 0, side === 0 ? Infinity : before);
      if (seen[i][side] === before) return;
    }
  }

  if (complete) {
    schedule.fillings = fillings;
    keepList(counts, schedule);
  } else if (fillings.length > 0) {
    for (const i of [...ages.keys()].sort((a, b) => varies(a) - varies(b))) for (const side of [0, 1]) stretch(i, side);
  }
  schedule.varying = new Set(ages.filter((_, i) => varies(i)));
  counts.settle();
  return steps;
}

/** The smallest searches go first, since what they find shrinks the others. One is tried again when it has shrunk. */
function searchSchedules(counts, schedules, budget) {
  for (let searched = true; searched;) {
    searched = false;
    const sizes = new Map(schedules.filter(({ fillings }) => !fillings).map((schedule) => [schedule, sizeOf(schedule)]));
    for (const schedule of [...sizes.keys()].sort((a, b) => sizes.get(a) - sizes.get(b) || 0)) {
      const size = sizes.get(schedule);
      if (size > LARGEST_SEARCH || size > (schedule.sizeWhenSearched ?? Infinity) / 2 || budget.steps <= 0) continue;
      schedule.sizeWhenSearched = sizeOf(schedule);
      budget.steps -= search(counts, schedule);
      searched = true;
    }
  }
}

/**
 * The reader's notes, with a verdict on each count: "fixed" if every filling gives it one value, "open" if the search
 * found others that fit its own figures or all the sums, and "undecided" if the search was too large or ran out of budget.
 */
export function read(published) {
  const { counts, schedules, isSmall } = takeNotes(published);
  const all = [...counts.byName.values()];
  const budget = { steps: STEPS_IN_ALL };
  let settled;
  const fixed = () => all.filter(isFixed).length;
  searchSchedules(counts, schedules, budget);
  for (let before = -1; before < fixed();) {
    settled = searchTogether(counts, schedules, isSmall);
    counts.settle();
    before = fixed();
    searchSchedules(counts, schedules, budget);
  }
  for (const { ages, varying } of schedules.filter(({ fillings }) => !fillings)) {
    for (const age of ages) {
      if (varying?.has(age)) settled.add(age);
      else settled.delete(age);
    }
  }
  const verdictOf = (count) => (isFixed(count) ? "fixed" : settled.has(count) ? "open" : "undecided");
  return { counts, schedules, isSmall, verdicts: new Map(all.map((count) => [count, verdictOf(count)])) };
}
