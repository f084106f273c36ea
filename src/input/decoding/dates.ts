import { isExists } from "date-fns/isExists";
import { IN_SOURCES, inYaml } from "../../config/config.js";
import type { Dictionary } from "../../model/counter.js";
import { UNKNOWN } from "../../model/dimension.js";
import { codeOf, quoted, SKIP, TOTAL, UNKNOWN_CODE } from "../../model/labels.js";
import type { Calendar, Tally } from "../tally.js";
import {
  dateOfYear,
  dayOf,
  fromSerial,
  monthOf,
  packDate,
  type PackedDate,
  parseDate,
  parseMonth,
  UNKNOWN_PART,
  withMonthAndDay,
  yearOf,
} from "../values/date.js";
import { type ColumnReader, columnReader, type Decoding, type FieldReader } from "./column-reader.js";
import type { RowReader } from "./measurements.js";
import { YearLabels } from "./years.js";

/** Excel's serial number for 1 January 1960, from which SAS counts days. */
const SAS_EPOCH = 21_916;
/** The start of 2035 to SAS, and of 1975 to Excel. */
const LAST_SAS_DAY = 27_400;

function dateReader(decoding: Decoding, role: "date" | "birth_date"): ColumnReader<PackedDate> | undefined {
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

function monthReader(decoding: Decoding, role: "month" | "birth_month"): ColumnReader<number> | undefined {
  return columnReader(decoding, role, () => (text) => (UNKNOWN_PART.test(text) ? UNKNOWN : parseMonth(text)));
}

function dayReader(decoding: Decoding, role: "day" | "birth_day"): ColumnReader<number> | undefined {
  return columnReader(decoding, role, () => (text) => {
    return UNKNOWN_PART.test(text) ? UNKNOWN : /^\d\d?(\.0+)?$/.test(text) && Number(text) <= 31 ? Number(text) : undefined;
  });
}

/** Puts a month and a day, either of which may be unknown, into the date of a year. */
function dateJoiner(
  { log }: Decoding,
  days: ColumnReader<number> | undefined,
): (year: PackedDate, month: unknown, day: unknown, line: number) => PackedDate {
  const noSuchDay = log.problem("no-such-day", "warning", days?.column.header, (rows) => {
    return `The month has no such day in ${rows}, so the day is taken as unknown. Correct the file.`;
  });
  return (year, month, day, line) => {
    if (typeof month !== "number") return year;
    if (typeof day !== "number") return withMonthAndDay(year, month, 0);
    if (day <= 28 || isExists(yearOf(year), month - 1, day)) return withMonthAndDay(year, month, day);
    return (noSuchDay.seen(line), withMonthAndDay(year, month, 0));
  };
}

/** Reads the date of birth from its column, or from those of its year, month and day. */
export function birthDateReader(decoding: Decoding): { headers: string[]; read: RowReader<PackedDate> } | undefined {
  const whole = dateReader(decoding, "birth_date");
  if (whole) return { headers: [whole.column.header], read: (row, line) => whole.read(row, line) };
  const years = columnReader(decoding, "birth_year", () => (text) => {
    const digits = /^(\d\d|\d{4})(\.0+)?$/.exec(text)?.[1];
    const date = digits && parseDate(`1/1/${digits}`, "mdy");
    return date ? packDate({ ...date, month: 0, day: 0 }) : UNKNOWN_PART.test(text) ? UNKNOWN : undefined;
  });
  if (!years) return undefined;
  const [months, days] = [monthReader(decoding, "birth_month"), dayReader(decoding, "birth_day")];
  const join = dateJoiner(decoding, days);
  const read: RowReader<PackedDate> = (row, line) => {
    const year = years.read(row, line);
    return typeof year === "number" ? join(year, months?.read(row, line), days?.read(row, line), line) : year;
  };
  return { headers: [years, months, days].flatMap((part) => part?.column.header ?? []), read };
}

/** Reads each row's year, from its year or its date, and keeps the calendar of the events. */
export class EventDates {
  readonly readYear: FieldReader;
  private readonly labels: YearLabels;
  /** The last row's date. */
  date: PackedDate | undefined;
  /** The last row's year, or NaN. */
  year: number = NaN;
  /** The last row's month and day, or 0. */
  month: number = 0;
  private day: number = 0;
  /** By a year's code, of which there are at most about 400: its events in each month, and its first and last days. */
  private readonly byMonth: Float64Array = new Float64Array(512 * 12);
  private readonly firstDays: Int32Array = new Int32Array(512).fill(9999);
  private readonly lastDays: Int32Array = new Int32Array(512);

  constructor(
    decoding: Decoding,
    private readonly values: Dictionary,
  ) {
    const labels = (this.labels = new YearLabels(decoding));
    const years = labels.reader;
    const dates = dateReader(decoding, "date");
    const [months, days] = [monthReader(decoding, "month"), dayReader(decoding, "day")];
    const join = dateJoiner(decoding, days);
    const [otherMonth, otherDay] = [months, days].map((part) =>
      decoding.log.problem("other-part", "warning", part?.column.header, (rows) => {
        const { header, role } = part!.column;
        const seen = `The ${role} in ${quoted(header)} is not that of ${quoted(dates!.column.header)} in ${rows}. The date is used.`;
        return `${seen} Correct the file or, if the ${role} is that of something else, add "ignore: ${inYaml(header)}" ${IN_SOURCES}.`;
      }),
    );
    const differs = decoding.log.problem("other-year", "warning", dates?.column.header, (rows) => {
      return `The date is not in the row's year in ${rows}. The year is used. To go by the date, add "ignore: ${inYaml(years!.column.header)}" ${IN_SOURCES}.`;
    });
    // A year from the file's name only stands in for a date that is missing.
    const standIn = years?.column.index === undefined;
    const codes = new Int32Array(2300);
    this.readYear = (row, line) => {
      const label = years ? years.read(row, line) : UNKNOWN;
      if (typeof label === "object" && !label.isMet) labels.meet(label, line);
      const stated = typeof label === "object" ? label.year : label;
      const read = dates ? dates.read(row, line) : UNKNOWN;
      const month = months?.read(row, line);
      const day = days?.read(row, line);
      if (day === TOTAL || day === SKIP) return codeOf(day);
      let date = typeof read === "number" ? read : undefined;
      const year = date && (standIn || stated === UNKNOWN) ? yearOf(date) : stated;
      if (date === undefined) {
        if (days && typeof year === "number") date = join(dateOfYear(year), month, day, line);
      } else if (yearOf(date) !== year) differs.seen(line);
      else if (typeof month === "number" && (monthOf(date) || month) !== month) otherMonth!.seen(line);
      else if (typeof day === "number" && (dayOf(date) || day) !== day) otherDay!.seen(line);
      this.date = date;
      this.year = typeof year === "number" ? year : NaN;
      const within = date !== undefined && yearOf(date) === year ? date : 0;
      this.month = monthOf(within) || (typeof month === "number" ? month : 0);
      this.day = dayOf(within);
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

  result(): Pick<Tally, "calendars" | "lastMonth" | "provisionalYears" | "partsOfYears"> {
    const [calendars, lastMonth]: [Record<string, Calendar>, Record<string, number>] = [{}, {}];
    this.values.texts.forEach((year, code) => {
      if (code <= UNKNOWN_CODE || this.lastDays[code] === 0) return;
      const months = [...this.byMonth.subarray(code * 12, code * 12 + 12)];
      calendars[year] = { months, span: [this.firstDays[code]!, this.lastDays[code]!] };
      lastMonth[year] = Math.floor(this.lastDays[code]! / 100);
    });
    return { calendars, lastMonth, ...this.labels.result() };
  }
}
