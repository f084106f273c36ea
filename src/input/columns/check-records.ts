// Whether a table with no count column really has one event in each row.
import { IN_SOURCES, inYaml } from "../../config/config.js";
import { DATASETS } from "../../model/dataset.js";
import { plainKey, plainWords, quoted, quotedList } from "../../model/labels.js";
import { daysBetween, packDate, parseDate } from "../values/date.js";
import { isNumber } from "../values/number.js";
import { namesOtherKind, NOT_A_COUNT } from "./across.js";
import { holdsFigures, isSerial, numbersIn } from "./count-columns.js";
import { nameOrIgnore, type PartialMapping } from "./mapping.js";
import { countedWords, headerKey } from "./roles.js";

const NO_COUNT = /\b(id|zip|ssn|code|fips|day|month|year|time|age|education|order)\b/;
const MAYBE_ID = /\b(no|num|number)\b/;
/** Where records would have this many pairs of equal rows by chance, a table with none is not records. */
const PAIRS_TO_SHOW_COUNTS = 8;
/** Fewer dates are too often evenly spaced by chance. */
const LEAST_PERIODS = 6;
const ORDERS = ["mdy", "dmy"] as const;

/** Refuses, or warns of, a table with no count column whose rows may not be events: counting its rows would be wrong in silence. */
export function checkRecords(table: PartialMapping, ignored: readonly number[]): void {
  const { headers, sample, layout, chosen, free, fail, warn } = table;
  const { kind } = table.job;
  const numeralsIn = (column: number): string[] => sample.map(({ cells }) => cells[column] ?? "").filter(isNumber);
  const candidates = ignored.filter((column) => free.includes(column) && numeralsIn(column).length > 0);
  const setting = (column?: number): string =>
    `"columns: { ${kind === "population" ? kind : "count"}: ${inYaml(headers[column ?? -1] ?? "ITS HEADER")} }" ${IN_SOURCES}`;
  if (kind === "population")
    fail(`There is no population column. Call it "population", or name it with ${setting(likeliestCount(table, candidates))}.`);
  if (chosen.has("birth_date") || chosen.has("birth_day") || chosen.has("id")) return;
  const refuse = (column: number, among: readonly number[]): never => {
    const names = quotedList(
      among.map((one) => headers[one]!),
      4,
    );
    const parts = among.length > 1 ? `If ${names} are areas or other parts of the whole, give each rows of its own. ` : "";
    return fail(
      `This looks like a table of figures, but no column counts ${kind}. If ${quoted(headers[column]!)} does, say ${setting(column)}. ` +
        `${parts}If each row is one event, add "ignore: ${inYaml(headers[column]!)}" there.`,
    );
  };

  const ownKind = (column: number): boolean => headerKey(headers[column]!).endsWith(plainKey(kind));
  const counted = (header: string): boolean =>
    table.roles.isCount(header, DATASETS) || /\b(count|rate|total)\b/.test(plainWords(header));
  const isParity = (column: number): boolean => /prev|prior|other/i.test(headers[column]!);
  const suspects = candidates.filter((column) => (counted(headers[column]!) || ownKind(column)) && !isParity(column));
  if (suspects.length > 0 && !chosen.has("date") && !layout?.columns) {
    const counts = candidates.filter((column) => !NOT_A_COUNT.test(headers[column]!) && !namesOtherKind(headers[column]!, kind));
    const likely = suspects.filter((column) => counts.includes(column));
    const others = counts.filter((one) => !NO_COUNT.test(plainWords(headers[one]!)));
    const column = likeliestCount(table, likely.length > 0 ? likely : others);
    if (column !== undefined) refuse(column, likely);
    const names = suspects.map((one) => headers[one]!);
    fail(
      `This table holds ${quotedList(names, 4)}, but no column counts ${kind}. A report is worked out from counts: export it again with them. ` +
        `If each row is one event, add "ignore: [${names.map(inYaml).join(", ")}]" ${IN_SOURCES}.`,
    );
  }

  const spare = candidates.filter((column) => {
    const isFilled = sample.filter(({ cells }) => cells[column]).length * 2 > sample.length;
    const serial = isSerial(numeralsIn(column).map(Number), column);
    return isFilled && holdsFigures(table, column) && !serial && !NO_COUNT.test(plainWords(headers[column]!));
  });
  const likely = likeliestCount(table, spare);
  if (likely === undefined) return;
  const names = spare.map((column) => headers[column]!);
  const labels = [...chosen.values()];
  const worded = ignored.filter((column) => numeralsIn(column).length === 0);
  if ([labels, [...labels, ...worded]].some((columns) => isCrossTabulation(table, columns))) refuse(likely, spare);
  const column = headers[likely]!;
  const isDated = (hasDays(table) || chosen.has("day")) && !(suspects.includes(likely) && ownKind(likely));
  // An unread column or two may be what tells a table's rows apart. Enough of them would tell any records apart.
  const isRepeating =
    sample.length < 2 || distinctRows(table, worded.length > 2 ? labels : [...labels, ...worded]) < sample.length;
  if (isDated || isRepeating || layout?.columns || MAYBE_ID.test(plainWords(column))) return;
  const remedy = `If it is a count, ${nameOrIgnore("count", column)}`;
  warn(`Each row is counted as one event, and the numbers in ${quotedList(names, 4)} are not used. ${remedy}`, column);
}

/** Of the columns whose headers name what is counted, the one with the largest sum, as the others are its parts. Failing that, the last of whole numbers. */
function likeliestCount(table: PartialMapping, columns: readonly number[]): number | undefined {
  const { headers, job } = table;
  const counted = new RegExp(`${countedWords(job.kind)}|${job.kind.replace(/-|s$/g, "")}`);
  const isWhole = (column: number): boolean => job.kind === "population" || numbersIn(table, column).every(Number.isInteger);
  const sumOf = (column: number): number => numbersIn(table, column).reduce((a, b) => a + b, 0);
  const named = columns.filter((column) => counted.test(plainKey(headers[column]!)) && !NOT_A_COUNT.test(headers[column]!));
  return named.toSorted((a, b) => sumOf(a) - sumOf(b)).at(-1) ?? columns.findLast(isWhole) ?? columns.at(-1);
}

/** Whether it has dates, and not only the first days of months, which stand for those months. */
function hasDays({ sample, chosen }: PartialMapping): boolean {
  const texts = sample.flatMap(({ cells }) => cells[chosen.get("date") ?? -1] || []);
  return chosen.has("date") && !ORDERS.some((order) => texts.every((text) => (parseDate(text, order)?.day ?? 2) <= 1));
}

function distinctRows({ sample }: PartialMapping, columns: readonly number[]): number {
  return new Set(sample.map(({ cells }) => columns.map((column) => cells[column]).join("\n"))).size;
}

/** Whether the rows run through the combinations of these columns once each, as records never would. */
function isCrossTabulation(table: PartialMapping, columns: readonly number[]): boolean {
  const rows = table.sample.length;
  const listed = (["year", "area", "area_code", "state", "state_code"] as const).map((role) => table.chosen.get(role));
  // A column whose values seldom come twice has many more that the rows do not show.
  const combinations = columns.reduce((product, column) => {
    const values = distinctRows(table, [column]);
    if (column === table.chosen.get("date") && values >= LEAST_PERIODS) return product * periodsIn(table, column);
    return product * (values * 2 > rows && !listed.includes(column) ? Infinity : values);
  }, 1);
  return (
    distinctRows(table, columns) === rows && (rows === combinations || rows ** 2 / (2 * combinations) >= PAIRS_TO_SHOW_COUNTS)
  );
}

/** How many days, weeks or months a column's dates run over, going by the shortest step between them. */
function periodsIn({ sample }: PartialMapping, column: number): number {
  const texts = [...new Set(sample.map(({ cells }) => cells[column] ?? ""))];
  const spans = ORDERS.map((order) => {
    const read = texts.flatMap((text) => parseDate(text, order) ?? []).map(packDate);
    const dates = [...new Set(read)].toSorted((a, b) => a - b);
    if (dates.length * 2 < texts.length || dates.length < LEAST_PERIODS) return Infinity;
    const steps = dates.slice(1).map((date, i) => daysBetween(dates[i]!, date, 0));
    const least = Math.max(1, Math.min(...steps));
    // Rounding makes months of 28 and of 31 days one step each.
    return steps.reduce((sum, step) => sum + Math.round(step / least), 1 + texts.length - dates.length);
  });
  return Math.min(...spans);
}
