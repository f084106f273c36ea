import { listOf } from "../../base/words.js";
import type { Tally } from "../../input/tally.js";
import { LARGEST_HIDDEN, TOLERANCE } from "../query/answer.js";

export const MONTHS = "January February March April May June July August September October November December".split(" ");

/** The dates, as month * 100 + day, that stand for "some time this year". */
const PLACEHOLDERS = new Set([101, 615, 630, 701, 702, 715, 1231]);
/** A month with under this share of the median month's events holds only strays, such as mistyped dates. */
const STRAY_SHARE = 0.05;

/** What a year's dates show of the months that it covers. */
export interface Dates {
  /** The months, from 1, with no events or next to none. None where the dates cannot tell. */
  readonly empty: readonly number[];
  /** Some of those months have an event or two. */
  readonly strays: boolean;
  /** The last month with an event, or 12 where the dates cannot tell. */
  readonly last: number;
  /** The one date that every event bears. */
  readonly only?: number;
}

const SILENT: Dates = { empty: [], strays: false, last: 12 };

/** The dates of files that add up to `events` in the year. */
export function datesOf(tallies: readonly Tally[], year: number, events: number): Dates {
  const calendars = tallies.flatMap((tally) => tally.calendars[year] ?? []);
  if (calendars.length === 0) return SILENT;
  const months = MONTHS.map((_, i) => calendars.reduce((sum, calendar) => sum + calendar.months[i]!, 0));
  const last = Math.max(...tallies.map((tally) => tally.lastMonth[year] ?? 12));
  const [only, ...others] = new Set(calendars.flatMap(({ span }) => span));
  if (others.length === 0) return { ...SILENT, only, last: PLACEHOLDERS.has(only!) ? 12 : last };
  if (byPeriods(months)) return SILENT;
  // The events without a date may be those of the empty months.
  if (months.reduce((sum, count) => sum + count) < (1 - TOLERANCE) * events) return { ...SILENT, last };
  const filled = months.filter(Boolean).sort((a, b) => a - b);
  const floor = STRAY_SHARE * filled[Math.floor(filled.length / 2)]!;
  const hidden = tallies.some((tally) => tally.hidesRows) ? LARGEST_HIDDEN : 0;
  const empty = months.flatMap((count, i) => (Math.max(count, hidden) < floor ? [i + 1] : []));
  return { empty, strays: empty.some((month) => months[month - 1]! > 0), last };
}

/** Every quarter or half-year is dated by one of its months. */
function byPeriods(months: readonly number[]): boolean {
  const first = months.findIndex(Boolean);
  return [3, 6].some((step) => months.every((count, i) => count > 0 === (i % step === first)));
}

/** The months that a partial year covers, as "1,2,3". Undefined where its dates do not show which are missing. */
export function monthsCovered({ empty, last }: Dates): string | undefined {
  const months = MONTHS.map((_, i) => i + 1).filter((month) => month <= last && !empty.includes(month));
  return months.length < MONTHS.length ? months.join() : undefined;
}

/** "they start in May", "there are none in July and August". */
export function describeGap({ empty, strays }: Dates): string {
  const names = listOf(empty.map((month) => MONTHS[month - 1]!));
  if (strays) return `there are next to none in ${names}`;
  if (empty.at(-1) === empty.length) return `they start in ${MONTHS[empty.length]}`;
  return empty[0] === 13 - empty.length ? `they stop in ${MONTHS[empty[0] - 2]}` : `there are none in ${names}`;
}
