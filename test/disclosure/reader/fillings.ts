// The search for every whole-number filling of one schedule that prints as its figures do.
import { peopleWith, printsAs, unitOf, varianceRange } from "./schedules.js";

/** Beyond this many events to place, no search would end. */
const MOST_TO_PLACE = 1500;
/** Working out limits, and setting a search up, take about as long as this many of its steps. */
const [COST_OF_LIMITS, COST_OF_TABLES] = [30, 3000];

/** How many fillings the sums alone allow. */
export function sizeOf({ ages, total }) {
  const placed = ages.reduce((sum, { least }) => sum + least, 0);
  const spare = total.most - placed;
  if (spare > MOST_TO_PLACE) return Infinity;
  if (spare < 0) return 0;
  let [ways, next] = [new Float64Array(spare + 1), new Float64Array(spare + 1)];
  ways[0] = 1;
  for (const { least, most } of ages) {
    const room = most - least;
    for (let n = 0, window = 0; n <= spare; n++) next[n] = window += ways[n] - (n > room ? ways[n - room - 1] : 0);
    [ways, next] = [next, ways];
  }
  return ways.slice(Math.max(0, total.least - placed)).reduce((sum, way) => sum + way, 0);
}

/**
 * A figure's value and its variance are sums over events, so they prune the search.
 * Each comes as what one event adds, and the range of the sum, widened by whatever rounding the rates could move it.
 */
function weightedSums(schedule) {
  const fewest = peopleWith(schedule, schedule.under1?.count.least).with(1, peopleWith(schedule, schedule.under1?.count.most)[1]);
  return schedule.figures.flatMap((figure) => {
    const errors = figure.weights.map((weight) => (figure.roundsRates ? 0.05 * weight : 0));
    const inValue = errors.reduce((sum, error) => sum + error);
    const inVariance = errors.reduce((sum, error, i) => sum + 2 * error * unitOf(figure, i, fewest[i]) + error ** 2, 0);
    const [least, most] = (figure.variance ??= varianceRange(figure));
    return [
      { unit: (i, people) => unitOf(figure, i, people), least: figure.value[0] - inValue, most: figure.value[1] + inValue },
      { unit: (i, people) => unitOf(figure, i, people) ** 2, least: least - inVariance, most: most + inVariance },
    ];
  });
}

/** No age group can add more to a figure than the others leave room for. This bounds a schedule whose total is hidden. */
export function boundByFigures(counts, schedule) {
  const { ages, under1 } = schedule;
  counts.watch(under1 ? [...ages, under1.count] : ages, () => {
    const ends = [peopleWith(schedule, under1?.count.least), peopleWith(schedule, under1?.count.most)];
    for (const figure of schedule.figures) {
      const error = figure.roundsRates ? 0.05 * figure.weights.reduce((sum, weight) => sum + weight) : 0;
      const units = ages.map((_, i) => ends.map((people) => unitOf(figure, i, people[i])).sort((a, b) => a - b));
      const room = figure.value[1] + error - ages.reduce((sum, { least }, i) => sum + least * units[i][0], 0);
      const excess = ages.reduce((sum, { most }, i) => sum + most * units[i][1], 0) - figure.value[0] + error;
      ages.forEach(
        (age, i) => units[i][0] > 0 && counts.narrow(age, age.most - excess / units[i][1], age.least + room / units[i][0]),
      );
    }
  });
}

/** For each number of events, the least that they add if placed among these slots, or with `sign` −1 the most. */
function extremes(slots, units, spare, sign) {
  const table = new Float64Array(spare + 1).fill(sign * Infinity);
  table[0] = 0;
  let n = 0;
  for (const slot of slots.toSorted((a, b) => sign * (units[a.at] - units[b.at]))) {
    for (let k = 0; k < slot.room && n < spare; k++, n++) table[n + 1] = table[n] + units[slot.at];
  }
  return table;
}

/**
 * Calls `found(events, [least, most] under 1)` for each filling, until it returns false or `budget` steps are spent.
 * Returns the steps, and whether every filling was found.
 */
export function searchFillings(schedule, budget, found) {
  const { ages, total, figures, people, under1 } = schedule;
  const events = ages.map(({ least }) => least);
  const spare = total.most - events.reduce((sum, n) => sum + n);
  if (spare < 0) return { steps: 0, complete: true };
  const sums = weightedSums(schedule);
  const units = sums.map(({ unit }) => [...people.map((n, i) => (i < 2 ? 0 : unit(i, n))), 0]);
  // The two youngest groups are tried first, as they settle the denominators. Then come those that weigh most.
  const heaviest = (at) => Math.max(...sums.map(({ most }, s) => (s % 2 === 0 ? units[s][at] / most : 0)));
  const slots = ages
    .map(({ least, most }, at) => ({ at, room: most - least }))
    .filter(({ at, room }) => at >= 2 && room > 0)
    .sort((a, b) => heaviest(b.at) - heaviest(a.at));
  // What the total falls short of its most is one more slot, which adds to no figure.
  const all = [...slots, { at: ages.length, room: total.most - total.least }];
  const [lows, highs] = [1, -1].map((sign) =>
    all.map((_, depth) => units.map((unit) => extremes(all.slice(depth), unit, spare, sign))),
  );
  const added = all.map(() => new Float64Array(sums.length));
  const [floor, ceiling] = [new Float64Array(sums.length), new Float64Array(sums.length)];
  let [steps, stopped, infants] = [COST_OF_TABLES, false, [0, 0]];

  const peopleBy = {};

  function check() {
    const fitting = [];
    for (let n = infants[0]; n <= infants[1]; n++) {
      steps += COST_OF_LIMITS;
      const denominators = (peopleBy[n] ??= peopleWith(schedule, n));
      if (figures.every((figure) => printsAs(figure, events, denominators))) fitting.push(n);
    }
    if (fitting.length > 0 && !found([...events], [fitting[0], fitting.at(-1)])) stopped = true;
  }

  function place(depth, left) {
    if (++steps > budget) stopped = true;
    const sofar = added[depth];
    const low = lows[depth];
    const high = highs[depth];
    for (let s = 0; s < sums.length; s++) {
      if (!(sofar[s] + low[s][left] <= ceiling[s] && sofar[s] + high[s][left] >= floor[s]) || low[s][left] === Infinity) return;
    }
    if (depth === slots.length) return check();
    const { at, room } = slots[depth];
    const next = added[depth + 1];
    for (let n = 0; n <= room && n <= left && !stopped; n++) {
      events[at] = ages[at].least + n;
      for (let s = 0; s < sums.length; s++) next[s] = sofar[s] + n * units[s][at];
      place(depth + 1, left - n);
    }
  }

  const older = units.map((unit) => ages.reduce((sum, { least }, i) => sum + least * unit[i], 0));
  for (events[0] = ages[0].least; events[0] <= ages[0].most && !stopped; events[0]++) {
    if (under1) {
      const { count, births } = under1;
      infants = [count.least, count.most];
      if (births) infants = [Math.max(count.least, births.least - events[0]), Math.min(count.most, births.most - events[0])];
      if (infants[0] > infants[1]) continue;
    }
    const ends = infants.map((n) => peopleWith(schedule, n));
    for (events[1] = ages[1].least; events[1] <= ages[1].most && !stopped; events[1]++) {
      const left = spare - (events[0] - ages[0].least) - (events[1] - ages[1].least);
      if (left < 0) break;
      sums.forEach(({ unit, least, most }, s) => {
        const young = (pick) => [0, 1].reduce((sum, i) => sum + events[i] * pick(unit(i, ends[0][i]), unit(i, ends[1][i])), 0);
        floor[s] = least - older[s] - young(Math.max);
        ceiling[s] = most - older[s] - young(Math.min);
      });
      steps += COST_OF_LIMITS;
      place(0, left);
    }
  }
  return { steps, complete: !stopped };
}
