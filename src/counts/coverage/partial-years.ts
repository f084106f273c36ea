import { type Finding, warning } from "../../base/finding.js";
import { withCommas } from "../../base/words.js";
import type { Tally } from "../../input/tally.js";
import type { Answer } from "../count.js";
import { addUp } from "../query/match.js";
import type { Register } from "../query/register.js";
import { type Dates, datesOf, describeGap, MONTHS, monthsCovered } from "./months.js";

const ENOUGH_TO_JUDGE = 100;
const LEAST_SHARE = 0.7;
/** Events can rise by half from one year to the next, as in an epidemic. So an early year needs more to be called strays. */
const STRAY_SHARE = 0.1;
/** Empty months are no chance where they should hold this many events, even of a kind as seasonal as marriages. */
const BEYOND_CHANCE = 20;

interface Year {
  readonly year: number;
  readonly events: number;
  readonly incomplete: boolean;
  readonly files: readonly string[];
  readonly dates: Dates;
}

/** The years of a kind of event that lack some months, or fall far short of their neighbors, each with the months that it covers. */
export function partialYears(
  register: Register,
  tallies: readonly Tally[],
  complete: readonly number[],
  findings: Finding[],
): Map<number, string | undefined> {
  const years = register.years.flatMap((year): Year[] => {
    const { value: events, incomplete, files } = eventsOf(register, year);
    if (events === undefined) return [];
    const own = tallies.filter((tally) => tally.kind === register.subject && files.includes(tally.file));
    return [{ year, events, incomplete, files, dates: datesOf(own, year, events) }];
  });
  const firstLarge = years.find(({ events }) => events >= ENOUGH_TO_JUDGE);
  const partial = new Map<number, string | undefined>();
  const noun = register.subject.replace("-", " ");
  let before: Year | undefined;
  for (const one of years) {
    const { year, files } = one;
    const sign = complete.includes(year) ? undefined : (byItself(one) ?? afterYear(one, before) ?? beforeYear(one, firstLarge));
    // Until there is a whole year, part of one is still a floor for the next.
    if (!sign || !before) before = one;
    if (!sign) continue;
    partial.set(year, monthsCovered(one.dates));
    const effect = "Their counts are marked, and the year gets no population rates and no part in trends or pooled periods.";
    const remedy = `If the year is whole, add "complete_years: [${year}]" to report.yaml.`;
    findings.push(warning(`The ${noun} of ${year} look like a partial year: ${sign}. ${effect} ${remedy}`, { file: files[0] }));
  }
  return partial;
}

/** A table of, say, births to teenagers gives no total, but it can still stop in June. */
function eventsOf(register: Register, year: number): Answer {
  const total = register.ask(year, undefined, []);
  const view = total.value === undefined ? register.viewsAt(year, undefined).find(({ traits }) => traits.apparent) : undefined;
  if (!view) return total;
  const { count, withheld } = addUp(view, year, undefined, []);
  return { value: count, incomplete: withheld, files: view.files(year) };
}

function byItself({ events, dates }: Year): string | undefined {
  const { length } = dates.empty;
  return events >= ENOUGH_TO_JUDGE && (events * length) / (12 - length) >= BEYOND_CHANCE ? describeGap(dates) : undefined;
}

function afterYear(one: Year, before: Year | undefined): string | undefined {
  if (!before || before.events < ENOUGH_TO_JUDGE) return undefined;
  const { last, only } = one.dates;
  // The same one date in both years is a placeholder, whichever it is.
  if (last < 12 && (only === undefined || only !== before.dates.only)) return `they stop in ${MONTHS[last - 1]}`;
  return fewer(one, before, LEAST_SHARE);
}

/** Late registrations, or the start of a register, ahead of the first year that is large enough to go by. */
function beforeYear(one: Year, after: Year | undefined): string | undefined {
  if (!after || after.year <= one.year) return undefined;
  const lacksMonths = (after.events * one.dates.empty.length) / 12 >= BEYOND_CHANCE;
  const few = fewer(one, after, lacksMonths ? LEAST_SHARE : STRAY_SHARE);
  return few && lacksMonths ? `${describeGap(one.dates)}, and ${few}` : few;
}

function fewer({ events, incomplete }: Year, other: Year, share: number): string | undefined {
  if (incomplete || events >= share * other.events) return undefined;
  return `there ${events === 1 ? "is" : "are"} ${withCommas(events)}, against ${withCommas(other.events)} in ${other.year}`;
}
