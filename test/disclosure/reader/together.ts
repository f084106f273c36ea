// All the sums at once, with each schedule's fillings as choices. This finds what no one sum or schedule shows.
import { fillingOf, modelOf, partsOf } from "../solver.js";
import { isFixed } from "./counts.js";

const MOST_NODES = 200;

/** A count that is left out stands in its sums as a range, which can only let more fillings through. */
function rowOf({ terms, least, most }, isKept) {
  for (const [coefficient, count] of terms.filter(([, count]) => !isKept(count))) {
    const ends = [coefficient * count.least, coefficient * count.most];
    [least, most] = [least - Math.max(...ends), most - Math.min(...ends)];
  }
  return { terms: terms.filter(([, count]) => isKept(count)), least, most };
}

/** Exactly one of a schedule's fillings is the true one. */
function choiceRows({ ages, under1, fillings }) {
  const choices = fillings.map(() => ({ least: 0, most: 1 }));
  const tie = (count, valueOf, least, most) => ({
    terms: [[1, count], ...fillings.map((filling, f) => [-valueOf(filling), choices[f]])],
    least,
    most,
  });
  const rows = ages.map((age, i) => tie(age, ({ events }) => events[i], 0, 0));
  if (under1)
    rows.push(
      tie(under1.count, ({ infants }) => infants[0], 0, Infinity),
      tie(under1.count, ({ infants }) => infants[1], -Infinity, 0),
    );
  return [{ terms: choices.map((choice) => [1, choice]), least: 1, most: 1 }, ...rows];
}

function canBind({ terms, least, most }) {
  const reach = (pick) =>
    terms.reduce((sum, [coefficient, count]) => sum + pick(coefficient * count.least, coefficient * count.most), 0);
  return reach(Math.min) < least || reach(Math.max) > most;
}

/** Looks for a second value of each count that is small in a first filling. Returns the counts for which the solver gave up. */
function solvePart(counts, rows, isSmall) {
  const columns = [...new Set(rows.flatMap(({ terms }) => terms.map(([, count]) => count)))];
  const model = modelOf(columns, rows, { mip_max_nodes: MOST_NODES });
  const doubts = new Map();
  /** Finds a filling, with the counts in doubt pushed one way, and strikes off those that it moves. */
  const solve = (sign) => {
    model.changeColsCost(
      { kind: "range", from: 0, to: columns.length - 1 },
      columns.map((_, i) => (doubts.has(i) ? sign : 0)),
    );
    const { filling, impossible } = fillingOf(model);
    if (filling) for (const [i, value] of doubts) if (filling[i] !== value) doubts.delete(i);
    return { filling, impossible };
  };
  const isImpossible = (i, least, most, sign) => {
    if (least > most) return true;
    model.changeColBounds(i, least, most);
    const { impossible } = solve(sign);
    model.changeColBounds(i, columns[i].least, columns[i].most);
    return impossible;
  };
  try {
    const { filling, impossible } = solve(0);
    if (impossible) throw new Error(`Misread: no filling fits the sums around "${columns[0].name}".`);
    if (!filling) return columns;
    columns.forEach((count, i) => count.key && isSmall(count, filling[i]) && doubts.set(i, filling[i]));
    const givenUp = [];
    for (const [i, value] of doubts) {
      const noneBelow = isImpossible(i, columns[i].least, value - 1, 1);
      const noneAbove = doubts.has(i) && isImpossible(i, value + 1, columns[i].most, -1);
      if (noneBelow && noneAbove) counts.narrow(columns[i], value, value);
      else if (doubts.has(i)) givenUp.push(columns[i]);
      doubts.delete(i);
    }
    return givenUp;
  } finally {
    model.dispose();
  }
}

/** Fixes each small count that has one value in every filling. Returns the counts that this was settled for, either way. */
export function searchTogether(counts, schedules, isSmall) {
  const listed = schedules.filter(({ fillings }) => fillings?.length > 1);
  const inLists = new Set(listed.flatMap(({ ages, total }) => [...ages, total]));
  // The ages of other groups, which no table prints, are too many and too loose to pin anything down.
  const isKept = (count) => {
    const { age, cause, sex, race, ethnicity } = count.key;
    const unprinted = age && age !== "0" && !age.includes("days") && (cause || sex || race || ethnicity);
    return !isFixed(count) && (count.inTable || inLists.has(count) || !unprinted);
  };
  const rows = [
    ...counts.sums.map((sum) => rowOf(sum, isKept)),
    ...listed.flatMap(choiceRows).map((row) => rowOf(row, (count) => !isFixed(count))),
  ].filter((row) => row.terms.length > 0 && canBind(row));
  const settled = new Set([...counts.byName.values()].filter(isKept));
  for (const part of partsOf(rows)) for (const count of solvePart(counts, part, isSmall)) settled.delete(count);
  return settled;
}
