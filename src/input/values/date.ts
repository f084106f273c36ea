import { isExists } from "date-fns/isExists";
import { MONTHS } from "../../base/words.js";
import { ALL_MONTHS, isOnlyOfMonths, monthsIn } from "./part-of-year.js";

/** A day on the calendar, in no time zone. An unknown month or day is 0. */
interface Day {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  /** The year was written with two digits, so its century is a guess. */
  readonly short: boolean;
}

export type DateOrder = "mdy" | "dmy" | "ymd";

const MS_A_DAY = 86_400_000;
/** Excel's serial number for 1 January 1970. */
const EXCEL_EPOCH = 25_569;

/** 1 to 12 for a month's name or its start, otherwise 0. */
export function monthNamed(word: string): number {
  return word.length < 3 ? 0 : MONTHS.findIndex((month) => month.toLowerCase().startsWith(word.toLowerCase())) + 1;
}

export function orderOfFormat(format: string): DateOrder {
  const first = /[dmy]/i.exec(format)![0].toLowerCase();
  return first === "d" ? "dmy" : first === "m" ? "mdy" : "ymd";
}

/** The date stays as written, whatever time and zone follow it. */
export function withoutTime(text: string): string {
  if (text.length <= 10) return text;
  return text.replace(/(,?\s+(at )?|(?<=\d)[T:])\d{1,2}:\d\d.*$|(?<=^\d{8})T?\d{6}Z?$|(?<=^\d{5})[.,]\d+$/, "");
}

export function fromSerial(serial: number): Day {
  const date = new Date((Math.floor(serial) - EXCEL_EPOCH) * MS_A_DAY);
  return { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate(), short: false };
}

function validDay(yearText: string, monthNumber: number, dayOfMonth: number): Day | undefined {
  const short = yearText.length === 2;
  const year = Number(yearText) + (!short ? 0 : Number(yearText) < 50 ? 2000 : 1900);
  // Registries write 99 for a part that is not known.
  const month = monthNumber === 99 ? 0 : monthNumber;
  const day = dayOfMonth === 99 || month === 0 ? 0 : dayOfMonth;
  if (!(year >= 1800 && year <= 2200) || month > 12 || (day > 28 && !isExists(year, month - 1, day))) return undefined;
  return { year, month, day, short };
}

function twoDigits(text: string, at: number): number {
  return (text.charCodeAt(at) - 48) * 10 + text.charCodeAt(at + 1) - 48;
}

function inOrder(a: string, b: string, c: string, order: DateOrder): Day | undefined {
  if (a.length === 4 || (order === "ymd" && c.length < 4)) return validDay(a, Number(b), Number(c));
  return order === "dmy" ? validDay(c, Number(b), Number(a)) : validDay(c, Number(a), Number(b));
}

/** `order` decides only what the text leaves open. Four digits are a year, unless the column holds Excel's `serials`. */
export function parseDate(written: string, order: DateOrder, serials: boolean = false): Day | undefined {
  const text = withoutTime(written);
  if (/^\d{4}-\d\d-\d\d$/.test(text)) return validDay(text.slice(0, 4), twoDigits(text, 5), twoDigits(text, 8));
  const three = /^(\d{1,4})[-/. ]+(\d\d?)[-/. ]+(\d{1,4})\.?$/.exec(text);
  if (three) return inOrder(three[1]!, three[2]!, three[3]!, order);
  const digits = /^'?(\d+)(?:[.,]\d+)?$/.exec(text)?.[1];
  if (digits) return fromDigits(digits, order, serials);
  const two = /^(\d{4})[-/.M](\d\d?)$|^(\d\d?)[-/.](\d{4})$/.exec(text);
  if (two) return validDay(two[1] ?? two[4]!, Number(two[2] ?? two[3]), 0);
  const words =
    text.replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th)\b|\bof\b/gi, "").match(/[a-z]+|\d+/gi) ?? [];
  const names = words.filter((word) => !/\d/.test(word));
  const [first, second, third] = words.filter((word) => /\d/.test(word));
  const month = names.length === 1 ? monthNamed(names[0]!) : 0;
  if (month === 0 || !first || third) return undefined;
  if (!second) return first.length === 4 || words[0] === names[0] ? validDay(first, month, 0) : undefined;
  return first.length === 4 ? validDay(first, month, Number(second)) : validDay(second, month, Number(first));
}

function fromDigits(digits: string, order: DateOrder, serials: boolean): Day | undefined {
  if (digits.length === 5 || (serials && digits.length < 5))
    return Number(digits) > 0 && Number(digits) < 80_000 ? fromSerial(Number(digits)) : undefined;
  if (digits.length === 4) return validDay(digits, 0, 0);
  if (digits.length === 6) {
    if (order === "mdy" && /^(19|20)/.test(digits)) return validDay(digits.slice(0, 4), Number(digits.slice(4)), 0);
    return inOrder(digits.slice(0, 2), digits.slice(2, 4), digits.slice(4), order);
  }
  if (digits.length !== 7 && digits.length !== 8) return undefined;
  const full = digits.padStart(8, "0");
  return (
    inOrder(full.slice(0, 4), full.slice(4, 6), full.slice(6), order) ??
    inOrder(full.slice(0, 2), full.slice(2, 4), full.slice(4), order)
  );
}

/** The order that reads the most of these dates. Where nothing decides, `ambiguous` is a date that could be read two ways. */
export function decideOrder(texts: Iterable<string>): { order: DateOrder; ambiguous?: string } {
  let lead = 0;
  let ambiguous: string | undefined;
  for (const text of texts) {
    if (text[4] === "-" && text[2] !== "-" && text[1] !== "-") continue;
    const [monthFirst, dayFirst] = [parseDate(text, "mdy"), parseDate(text, "dmy")];
    lead += Number(Boolean(monthFirst)) - Number(Boolean(dayFirst));
    if (monthFirst && dayFirst && monthFirst.month !== dayFirst.month) ambiguous ??= text;
  }
  if (lead !== 0) return { order: lead > 0 ? "mdy" : "dmy" };
  // Nobody puts the month first between dots.
  return ambiguous && /^\d+\.\d+\./.test(ambiguous) ? { order: "dmy" } : { order: "mdy", ambiguous };
}

const YEAR_LABEL =
  /^(?:'|year\s*|cy\s*)?(\d[,. \u00a0\u202f]?\d{3})(?:[.,]0+)?\s*(?:\/\d|[*†‡¹²³]+|[pr]|[([].*[)\]]|[-, ]*(?:prov|prelim|final)[a-z. ]*)?$/i;

export interface YearLabel {
  readonly year: number;
  readonly provisional: boolean;
  /** The months that it covers: see part-of-year.ts. */
  readonly months: number;
}

/** A year as tables label it: `2019`, `2024 (provisional)`, `2025 YTD`, `2014/1` with its footnote. `pooled` for `2014-2016`. */
export function parseYear(text: string): YearLabel | "pooled" | undefined {
  if (/^\d{4}\s*(-|–|—|to|through|\/)\s*(\d{4}|\d\d(?! ?[a-z]{3}))\b(?![-/.]\d)/i.test(text)) return "pooled";
  const provisional = /provisional|prelim|partial|\bprov\b|\d\s*\(?p\)?$/i.test(text);
  const labelled = YEAR_LABEL.exec(text)?.[1];
  const digits = labelled ?? (text.length <= 60 ? /(?<!\d)(19|20)\d\d(?!\d)/.exec(text)?.[0] : undefined);
  const year = Number(digits?.replace(/\D/g, ""));
  if (!(year >= 1800 && year <= 2200)) return undefined;
  const words = text.replaceAll(digits!, " ");
  const months = /[a-z]/i.test(words) ? monthsIn(words) : undefined;
  // Outside brackets, the words must say nothing else.
  if (labelled === undefined && (months === undefined || !isOnlyOfMonths(words))) return undefined;
  return { year, provisional, months: months ?? ALL_MONTHS };
}

/** Registries write nines or zeros for a part of a date that is not known. */
export const UNKNOWN_PART = /^(0+|99|9999|88|8888)(\.0+)?$/;

/** `3`, `March`, `Mar., 2021` or `2021/03`. */
export function parseMonth(text: string): number | undefined {
  const bare = text.replace(/\s*\(.*\)$|\.$/, "");
  const month = /^\d\d?(\.0+)?$/.test(bare) ? Number(bare) : monthNamed(bare) || parseDate(bare, "mdy")?.month;
  return month && month <= 12 ? month : undefined;
}

/** A Day in one small integer. A file has tens of thousands of birth dates, and as objects they outgrow the processor's cache. */
export type PackedDate = number;

export function packDate({ year, month, day, short }: Day): PackedDate {
  return (year << 10) | (month << 6) | (day << 1) | Number(short);
}

export const dateOfYear = (year: number): PackedDate => year << 10;
/** `year` has no month or day yet. */
export const withMonthAndDay = (year: PackedDate, month: number, day: number): PackedDate => year | (month << 6) | (day << 1);

export const yearOf = (date: PackedDate): number => date >> 10;
export const monthOf = (date: PackedDate): number => (date >> 6) & 15;
export const dayOf = (date: PackedDate): number => (date >> 1) & 31;
export const hasShortYear = (date: PackedDate): boolean => (date & 1) === 1;

/** Completed years. The subtraction borrows from the year's bits exactly when the anniversary has not yet come. */
export function yearsBetween(from: PackedDate, to: PackedDate): number {
  return ((to >> 1) - (from >> 1)) >> 9;
}

/** `shift` is a number of years by which to move `from`. */
export function daysBetween(from: PackedDate, to: PackedDate, shift: number): number {
  const time = (date: PackedDate, years: number): number => Date.UTC(yearOf(date) + years, monthOf(date) - 1, dayOf(date));
  return (time(to, 0) - time(from, shift)) / MS_A_DAY;
}
