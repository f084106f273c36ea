// Holds what the reader found against the true counts, which the reader itself never sees.
import { join } from "node:path";
import { isFixed, keyOf, nameOf } from "./counts.js";
import { readCsv } from "./files.js";
import { read } from "./reader.js";
import { peopleWith, printsAs } from "./schedules.js";

/** The true counts behind an internal edition, as [name, count]. */
export const trueCounts = (folder) =>
  readCsv(join(folder, "workings.csv"))
    .filter(({ subject, count }) => subject !== "population" && count !== "")
    .map((row) => [nameOf({ ...keyOf(row), subject: row.subject }), Number(row.count)]);

/** Puts the true counts into the reader's finished notes. If they break any range, sum or figure, the reader has misread. */
function putIn(truth, { counts, schedules }) {
  for (const [name, value] of truth) if (counts.byName.has(name)) counts.narrow(counts.byName.get(name), value, value);
  counts.settle();
  for (const schedule of schedules) {
    const { name, ages, under1, figures } = schedule;
    if (!ages.every(isFixed) || (under1 && !isFixed(under1.count))) throw new Error(`The true counts of "${name}" are lacking.`);
    const [events, people] = [ages.map(({ least }) => least), peopleWith(schedule, under1?.count.least)];
    const misread = figures.find((figure) => !printsAs(figure, events, people));
    if (misread) throw new Error(`Misread: the true counts of "${name}" do not give its ${misread.measure}.`);
  }
}

/**
 * Reads the `edition` of each of `years` together, and checks the outcome against each one's `truth`.
 * Returns the small counts that were tried, as `recovered`, `open` and `undecided`.
 * Each has its `name`, `key` and `value`, the `truth` if the workings have it, and whether it has a place in a table.
 */
export function score(population, ...years) {
  const notes = read({ population, editions: years.map(({ edition }) => edition) });
  const truths = years.flatMap(({ truth }) => truth);
  putIn(truths, notes);
  const inWorkings = new Map(truths);
  const result = { recovered: [], open: [], undecided: [] };
  for (const [count, verdict] of notes.verdicts) {
    const { name, key, inTable = false, least: value } = count;
    if (!isFixed(count) || !notes.isSmall(count, value)) continue;
    result[verdict === "fixed" ? "recovered" : verdict].push({ name, key, inTable, value, truth: inWorkings.get(name) });
  }
  return result;
}
