import type { TableReader } from "../input/table-reader.js";
import { ageFromDate, parseAge } from "../input/values/scale.js";
import type { TextRow } from "../io/tabular/row.js";
import { type Band, bandLabel, contains, overlaps } from "../model/band.js";
import { isTotal, isUnknown, quoted } from "../model/labels.js";
import { sum } from "../stats/numbers.js";
import { shortNumber } from "../stats/rounding.js";
import type { FigureReader } from "./reading/figure-reader.js";
import { OLDEST } from "./reading/table-form.js";

export const AGE_HEADERS = [
  "age group",
  "ages",
  "age band",
  "age range",
  "age (years)",
  "mother age",
  "mother's age",
  "age of mother",
  "maternal age",
  "age groups",
  "age group (years)",
  "age of mother (years)",
];

export interface AgeRow {
  readonly row: TextRow;
  readonly band: Band;
}

interface AgeRows {
  /** Youngest first, and none overlapping. */
  readonly groups: readonly AgeRow[];
  readonly unknown: readonly TextRow[];
  readonly total?: TextRow;
}

function bandOf(reader: TableReader, row: TextRow): Band | undefined {
  const text = reader.text(row, "age");
  const restored = ageFromDate(text);
  if (restored)
    reader.warn(`${quoted(text)} is what a spreadsheet makes of ages ${bandLabel(restored)}, and was read so.`, row, "age");
  // "15-19,50" is an age and its figure in one cell, though it would pass for ages with decimals.
  const band = restored ?? (/^\d+-\d+,\d/.test(text) ? undefined : parseAge(text));
  if (band && band.from <= OLDEST) return band;
  const message = `${text ? `${quoted(text)} is not an age group` : "This is blank"}. Write the ages like 15-19, 20 to 24, or 85+, or remove the row.`;
  reader.error(message, row, "age");
  return undefined;
}

/** Reads ages 15, 20, 25 as the starts of groups. As single years, they would give a fifth of the true fertility rate. */
function startsToGroups(reader: TableReader, groups: readonly AgeRow[]): readonly AgeRow[] {
  const isStart = ({ band }: AgeRow): boolean =>
    (band.to === band.from + 1 || band.to === Infinity) && (band.from % 5 === 0 || band.from === 1);
  if (!groups.every(isStart) || new Set(groups.map(({ band }) => band.from)).size < groups.length) return groups;
  if (!groups.some(({ band }, at) => at > 0 && band.from > groups[at - 1]!.band.to)) return groups;
  const [before, last] = groups.slice(-2).map(({ band }) => band) as [Band, Band];
  const end = groups[0]!.band.from === 0 || last.to === Infinity ? Infinity : 2 * last.from - before.from;
  const widened = groups.map(({ row, band }, at) => ({ row, band: { from: band.from, to: groups[at + 1]?.band.from ?? end } }));
  const [youngest, oldest] = [widened[0]!, widened.at(-1)!].map(({ band }) => bandLabel(band));
  const message = `Each age was read as the start of a group, from ${youngest} up to ${oldest}. Write the groups out to be sure.`;
  reader.warn(message, groups[0]!.row, "age");
  return widened;
}

/** Whether smaller groups make up this one exactly, as 15-17 and 18-19 make up 15-19. */
function isSubtotal(whole: Band, groups: readonly AgeRow[]): boolean {
  let reached = whole.from;
  for (const { band } of groups) {
    if (band.from === reached && contains(whole, band) && !contains(band, whole)) reached = band.to;
  }
  return reached === whole.to;
}

/** The age groups of one table, with totals, subtotals and unknown ages set aside. */
export function readAges(reader: FigureReader, rows: readonly TextRow[]): AgeRows {
  const is = (test: (text: string) => boolean): TextRow[] =>
    rows.filter((row) => reader.text(row, "age") !== "" && test(reader.text(row, "age")));
  const [totals, unknown] = [is(isTotal), is(isUnknown)];
  const last = rows.at(-1);
  if (last && totals.length === 0 && reader.text(last, "age") === "" && reader.isSum(last, rows.slice(0, -1))) {
    reader.warn("This row has no age and is the sum of the others, so it was taken as their total.", last, "age");
    totals.push(last);
  }
  const aged = rows.filter((row) => !totals.includes(row) && !unknown.includes(row));
  if (aged.length === 0) reader.error("No row has an age group. Give a row for each, such as 15-19.", rows[0], "age");
  const read = aged.flatMap((row) => {
    const band = bandOf(reader, row);
    return band ? [{ row, band }] : [];
  });
  read.sort((a, b) => a.band.from - b.band.from || Math.sign(a.band.to - b.band.to) || 0);
  const sorted = startsToGroups(reader, read);
  const groups: AgeRow[] = [];
  for (const { row, band } of sorted) {
    const clash = groups.find((other) => overlaps(other.band, band));
    if (isSubtotal(band, sorted))
      reader.warn(`Ages ${bandLabel(band)} are a subtotal of other rows, and were left out.`, row, "age");
    else if (!clash) groups.push({ row, band });
    else
      reader.error(
        `Ages ${bandLabel(band)} overlap ages ${bandLabel(clash.band)} (${reader.place(clash.row)}). Give each age once.`,
        row,
        "age",
      );
  }
  return { groups, unknown, total: totals[0] };
}

/** By convention, mothers "under 15" are taken as 10 to 14, and mothers "45+" as 45 to 49. */
export function closeOpenGroups(reader: TableReader, groups: readonly AgeRow[]): AgeRow[] {
  return groups.map(({ row, band }) => {
    if (band.to < Infinity && (band.from > 0 || band.to <= 10)) return { row, band };
    const closed = band.to === Infinity ? { from: band.from, to: band.from + 5 } : { from: band.to - 5, to: band.to };
    const message = `${quoted(reader.text(row, "age"))} was taken as ages ${bandLabel(closed)}. If the women are of other ages, give both ends.`;
    reader.warn(message, row, "age");
    return { row, band: closed };
  });
}

/** `effect` says what a gap does to the result. */
export function warnOfGaps(reader: TableReader, groups: readonly AgeRow[], effect: string): void {
  for (const [at, { row, band }] of groups.entries()) {
    const from = groups[at - 1]?.band.to ?? band.from;
    if (from < band.from) reader.warn(`No row has ages ${bandLabel({ from, to: band.from })}, so ${effect}.`, row, "age");
  }
}

/** Warns if the rows do not add up to the total, which usually means that one is missing or mistyped. */
export function checkTotal(reader: TableReader, { groups, unknown, total }: AgeRows, names: readonly string[]): void {
  if (!total) return;
  const rows = [...groups.map(({ row }) => row), ...unknown];
  for (const name of names) {
    const [stated, added] = [reader.peek(total, name), sum(rows, (row) => reader.peek(row, name) ?? 0)];
    // Each population estimate is rounded separately, so the errors can add up.
    const slack = name === "births" || name === "events" ? 0.5 : 0.5 * rows.length;
    if (stated === undefined || Math.abs(stated - added) <= slack) continue;
    const message = `This total is ${shortNumber(stated)}, but the rows, which were used, add up to ${shortNumber(added)}. Check them.`;
    reader.warn(message, total, name);
  }
}
