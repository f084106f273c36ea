import { IN_SOURCES } from "../../config/config.js";
import type { Dictionary } from "../../model/counter.js";
import { UNKNOWN } from "../../model/dimension.js";
import { codeOf, SKIP, UNKNOWN_CODE } from "../../model/labels.js";
import type { Calendar, Tally } from "../tally.js";
import {
  dayOf,
  fromSerial,
  monthOf,
  packDate,
  type PackedDate,
  parseDate,
  parseMonth,
  parseYear,
  yearOf,
} from "../values/date.js";
import { type ColumnReader, columnReader, type Decoding, type FieldReader } from "./column-reader.js";

/** Excel's serial number for 1 January 1960, from which SAS counts days. */
const SAS_EPOCH = 21_916;
/** The start of 2035 to SAS, and of 1975 to Excel. */
const LAST_SAS_DAY = 27_400;

export function dateReader(decoding: Decoding, role: "date" | "birth_date"): ColumnReader<PackedDate> | undefined {
  const { mapping, order, log } = decoding;
  return columnReader(decoding, role, ({ header, index }) => {
    // Among Excel's serial numbers, four digits are a birth before 1927, and not a year.
    const serials = role === "birth_date" && mapping.sample.some(({ cells }) => /^\d{5}(\.\d+)?$/.test(cells[index!] ?? ""));
    const sas = log.problem("sas", "warning", header, (rows, first) => {
      const [excel, other] = [0, SAS_EPOCH].map((start) => fromSerial(Number.parseInt(first) + start).year);
      const remedy = "Export them as dates, in SAS with a format such as YYMMDD10.";
      return `The date is a number in ${rows}. The first is read as Excel counts days, in ${excel}, but SAS would mean ${other}. ${remedy}`;
    });
    return (text, flag) => {
      const date = parseDate(text, order, serials);
      if (role === "date" && /^\d{5}(\.0+)?$/.test(text) && Number(text) < LAST_SAS_DAY) flag(sas);
      if (!date) return /^[09]+([-/.][09]+)*$/.test(text) ? UNKNOWN : undefined;
      return packDate(date);
    };
  });
}

/** Reads each row's year, from its year or its date, and keeps the calendar of the events. */
export class EventDates {
  readonly readYear: FieldReader;
  readonly provisionalYears: Set<number> = new Set();
  /** The last row's date. */
  date: PackedDate | undefined;
  /** The last row's month and day, or 0. */
  private month: number = 0;
  private day: number = 0;
  /** By a year's code, of which there are at most about 400: its events in each month, and its first and last days. */
  private readonly byMonth: Float64Array = new Float64Array(512 * 12);
  private readonly firstDays: Int32Array = new Int32Array(512).fill(9999);
  private readonly lastDays: Int32Array = new Int32Array(512);

  constructor(
    decoding: Decoding,
    private readonly values: Dictionary,
  ) {
    const years = columnReader(decoding, "year", () => (text) => {
      const read = parseYear(text) ?? (/^\d\d$/.test(text) ? parseYear(`${text < "50" ? 20 : 19}${text}`) : undefined);
      if (typeof read !== "object") return read && SKIP;
      if (read.provisional) this.provisionalYears.add(read.year);
      return read.year;
    });
    const dates = dateReader(decoding, "date");
    const months = columnReader(decoding, "month", () => (text) => (text === "99" ? UNKNOWN : parseMonth(text)));
    const differs = decoding.log.problem("other-year", "warning", dates?.column.header, (rows) => {
      return `The date is not in the row's year in ${rows}. The year is used. To go by the date, add "ignore: ${years?.column.header}" ${IN_SOURCES}.`;
    });
    // A year from the file's name only stands in for a date that is missing.
    const standIn = years?.column.index === undefined;
    const codes = new Int32Array(2300);
    this.readYear = (row, line) => {
      const stated = years ? years.read(row, line) : UNKNOWN;
      const read = dates ? dates.read(row, line) : UNKNOWN;
      const month = months?.read(row, line);
      const date = (this.date = typeof read === "number" ? read : undefined);
      const year = date && (standIn || stated === UNKNOWN) ? yearOf(date) : stated;
      const within = date !== undefined && yearOf(date) === year;
      if (date && !within) differs.seen(line);
      this.month = within && monthOf(date) > 0 ? monthOf(date) : typeof month === "number" ? month : 0;
      this.day = within ? dayOf(date) : 0;
      if (typeof year !== "number") return codeOf(year === UNKNOWN && typeof read === "string" ? read : year);
      return (codes[year] ||= values.codeOf(String(year)));
    };
  }

  /** Enters the last row in the calendar of the year with this code, if it has a month. */
  enter(year: number, events: number): void {
    const { month, day, firstDays, lastDays } = this;
    if (month === 0) return;
    this.byMonth[year * 12 + month - 1]! += events;
    firstDays[year] = Math.min(firstDays[year]!, month * 100 + (day || 1));
    lastDays[year] = Math.max(lastDays[year]!, month * 100 + (day || 31));
  }

  result(): Pick<Tally, "calendars" | "lastMonth" | "provisionalYears"> {
    const [calendars, lastMonth]: [Record<string, Calendar>, Record<string, number>] = [{}, {}];
    this.values.texts.forEach((year, code) => {
      if (code <= UNKNOWN_CODE || this.lastDays[code] === 0) return;
      const months = [...this.byMonth.subarray(code * 12, code * 12 + 12)];
      calendars[year] = { months, span: [this.firstDays[code]!, this.lastDays[code]!] };
      lastMonth[year] = Math.floor(this.lastDays[code]! / 100);
    });
    return { calendars, lastMonth, provisionalYears: [...this.provisionalYears] };
  }
}
