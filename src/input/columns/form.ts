// Counting the rows of a table of counts would give a wrong figure with no other sign.
import { listOf } from "../../base/words.js";
import { IN_SOURCES } from "../../config/config.js";
import { DATASETS } from "../../model/dataset.js";
import { plainKey, plainWords, quoted } from "../../model/labels.js";
import { isNumber } from "../values/number.js";
import type { Labelled } from "./count-columns.js";
import { headerKey } from "./roles.js";

const NO_COUNT = /\b(id|zip|ssn|code|fips|day|month|year|time|age|education|order)\b/;
const MAYBE_ID = /\b(no|num|number)\b/;
/** Where records would have so many pairs of like rows, to have none is not chance. */
const TELLING_PAIRS = 8;

/** Stops at, or warns of, a table with no count column whose rows may not be single events. `ignored` are its unread columns. */
export function checkRecords(table: Labelled, ignored: readonly number[]): void {
  const { headers, sample, kind, layout, chosen, free, fail, warn } = table;
  const numbersIn = (column: number): string[] => sample.map(({ cells }) => cells[column] ?? "").filter(isNumber);
  const candidates = ignored.filter((column) => free.includes(column) && numbersIn(column).length > 0);
  const setting = (column?: number): string =>
    `"columns: { ${kind === "population" ? kind : "count"}: ${headers[column ?? -1] ?? "ITS HEADER"} }" ${IN_SOURCES}`;
  if (kind === "population")
    fail(`There is no population column. Call it "population", or name it with ${setting(candidates.at(-1))}.`);
  if (layout?.columns || chosen.has("birth_date") || chosen.has("id")) return;
  const refuse = (column: number, more: string = ""): never =>
    fail(
      `This looks like a table of figures, but no column counts ${kind}. If ${quoted(headers[column]!)} does, say ${setting(column)}. ` +
        `${more}If each row is one event, add "ignore: ${headers[column]}" there.`,
    );

  const ownKind = (column: number): boolean => headerKey(headers[column]!).endsWith(plainKey(kind));
  const counted = (header: string): boolean => table.roles.isCount(header, DATASETS) || /\b(count|rate|total)\b/i.test(header);
  const suspects = candidates.filter(
    (column) => (counted(headers[column]!) || ownKind(column)) && !/prev|prior|other/i.test(headers[column]!),
  );
  if (suspects.length > 0 && !chosen.has("date")) refuse(suspects.findLast(ownKind) ?? suspects[0]!);

  const spare = candidates.filter((column) => {
    const numbers = numbersIn(column);
    const serial = numbers.length > 4 && numbers.every((text, i) => Number(text) === Number(numbers[0]) + i);
    return numbers.length * 2 > sample.length && !serial && !NO_COUNT.test(plainWords(headers[column]!));
  });
  const last = spare.at(-1);
  if (last === undefined || sample.length < 2) return;
  const labels = [...chosen.values()];
  const worded = ignored.filter((column) => numbersIn(column).length === 0);
  if ([labels, [...labels, ...worded]].some((columns) => isCross(table, columns))) {
    const names = listOf(
      spare.map((column) => quoted(headers[column]!)),
      4,
    );
    refuse(last, spare.length > 1 ? `If ${names} are areas or other parts of the whole, give each rows of its own. ` : "");
  }
  const column = headers[last]!;
  if (chosen.has("date") || distinct(table, labels) < sample.length || MAYBE_ID.test(plainWords(column))) return;
  const remedy = `If it is a count, say ${setting(last)}; if not, "ignore: ${column}".`;
  warn(`Each row is counted as one event, and the numbers in ${quoted(column)} are not used. ${remedy}`, column);
}

function distinct({ sample }: Labelled, columns: readonly number[]): number {
  return new Set(sample.map(({ cells }) => columns.map((column) => cells[column]).join("\n"))).size;
}

/** Whether the rows run through the combinations of these columns once each, as records never would. */
function isCross(table: Labelled, columns: readonly number[]): boolean {
  const rows = table.sample.length;
  const listed = (["year", "area", "area_code", "state", "state_code"] as const).map((role) => table.chosen.get(role));
  // A column whose values seldom come twice has many more that the rows do not show.
  const combinations = columns.reduce((product, column) => {
    const values = distinct(table, [column]);
    return product * (values * 2 > rows && !listed.includes(column) ? Infinity : values);
  }, 1);
  return distinct(table, columns) === rows && rows ** 2 / (2 * combinations) >= TELLING_PAIRS;
}
