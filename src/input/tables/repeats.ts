import { listOf } from "../../base/words.js";
import { IN_SOURCES } from "../../config/config.js";
import { DATASETS } from "../../model/dataset.js";
import { quoted } from "../../model/labels.js";
import type { Pass } from "../job.js";
import { parseDate } from "../values/date.js";
import type { Amount } from "./amounts.js";
import { cellOf, firstAlike, type Grid, type GridColumn } from "./grid.js";

export function isCauseOrMonth({ plan }: Pass, { header }: GridColumn): boolean {
  return /^(cause|month)$/.test(plan.roles.in("deaths").recognize(header)?.role ?? "");
}

/** Whether the table also counts events of another kind, as when it gives a population beside the deaths. */
export function isDenominator({ job, plan }: Pass): boolean {
  const events = DATASETS.filter((kind) => kind !== "population");
  const counts = (header: string): boolean => plan.roles.isCount(header, events);
  return job.kind === "population" && plan.ignored.some((column) => counts(plan.headers[column]!));
}

/** The rows that only repeat a population given on an earlier row, beside another cause, month or other group of events. */
export function repeatedRows(
  pass: Pass,
  grid: Grid,
  amounts: readonly Amount[][],
  rows: readonly number[],
  denominator: boolean,
): Set<number> {
  const repeated = new Set<number>();
  const events = grid.others.filter((column) => isCauseOrMonth(pass, column));
  const attempts = [
    ...(events.length > 0 ? [grid.others.filter((column) => !events.includes(column))] : []),
    ...(denominator && grid.others.length > 0 ? [[]] : []),
  ];
  const figuresOf = (row: number): string => grid.figures.map(({ codes }, i) => amounts[i]![codes[row]!]!.value).join();
  for (const [attempt, kept] of attempts.entries()) {
    const live = rows.filter((row) => !repeated.has(row) && /\d/.test(figuresOf(row)));
    const firsts = firstAlike([...grid.labels, ...kept], live);
    const differing = live.findIndex((row, i) => figuresOf(row) !== figuresOf(firsts[i]!));
    if (differing < 0) live.forEach((row, i) => void (firsts[i] !== row && repeated.add(row)));
    else if (attempt === 0 && events.length > 0) {
      const { header } = events[0]!;
      const remedy = `Keep the midyear one ${IN_SOURCES}, as in "where: { ${header}: ${cellOf(events[0]!, live[differing]!)} }".`;
      const problem = pass.problems.of(
        "several",
        "error",
        header,
        () => `This row and line ${grid.lines[firsts[differing]!]} give two populations for the same people and year. ${remedy}`,
      );
      problem.seen(grid.lines[live[differing]!]!);
    }
  }
  return repeated;
}

/** Estimates for two dates in one year are of the same people. */
function reportSeveralDates({ job, problems }: Pass, grid: Grid, rows: readonly number[]): void {
  const dates = grid.labels.find(({ role }) => role === "date");
  if (job.kind !== "population" || !dates) return;
  const years = dates.texts.map((text) => (parseDate(text, "mdy") ?? parseDate(text, "dmy"))?.year ?? 0);
  const others = [...grid.labels, ...grid.others].filter((column) => column !== dates);
  const firsts = firstAlike([...others, { codes: dates.codes.map((code) => years[code]!) }], rows);
  const at = rows.findIndex((row, i) => dates.codes[row] !== dates.codes[firsts[i]!]);
  if (at < 0) return;
  const seen = `This row and line ${grid.lines[firsts[at]!]} give two populations for the same people and year.`;
  const remedy = `Remove all but the midyear ones, or list their dates with "where" ${IN_SOURCES}.`;
  problems.of("several", "error", dates.header, () => `${seen} ${remedy}`).seen(grid.lines[rows[at]!]!);
}

/** Says why rows were added together, where the user may not have meant them to be. */
export function reportAdded(pass: Pass, grid: Grid, rows: readonly number[]): void {
  const { job, plan, problems } = pass;
  if (grid.labels.some(({ role }) => role === "date" || role === "birth_date" || role === "id") && job.kind !== "population")
    return;
  reportSeveralDates(pass, grid, rows);
  const twins = firstAlike([...grid.labels, ...grid.others], rows);
  const twin = rows.findIndex((row, i) => twins[i] !== row);
  if (twin >= 0) {
    const population = job.kind === "population";
    const fate = population
      ? "Remove one of them, or add the column that tells them apart."
      : "They are added up. If one is a copy, remove it.";
    const problem = problems.of("twice", population ? "error" : "warning", undefined, (seen) => {
      return `The labels of an earlier row come again in ${seen}; the first repeats line ${grid.lines[twins[twin]!]}. ${fate}`;
    });
    rows.forEach((row, i) => void (twins[i] !== row && problem.seen(grid.lines[row]!)));
  }
  if (plan.layout || grid.others.length === 0) return;
  const firsts = firstAlike(grid.labels, rows);
  const acknowledged = (job.source.ignore ?? []).map((name) => name.toLowerCase());
  const splitting = grid.others.filter(
    ({ codes, header }) =>
      !acknowledged.includes(header.toLowerCase()) && rows.some((row, i) => codes[row] !== codes[firsts[i]!]),
  );
  if (splitting.length === 0) return;
  const { header } = splitting[0]!;
  const remedy = `If that is right, add "ignore: ${header}" ${IN_SOURCES}. If not, choose rows with "where", or name the column with "columns".`;
  problems.warn(
    `Rows that differ only in ${listOf(
      splitting.map((column) => quoted(column.header)),
      5,
    )} are added up. ${remedy}`,
    { column: header },
  );
}
