import { type Finding, warning } from "../base/finding.js";
import { withCommas } from "../base/words.js";
import type { Tally } from "../read/tally.js";
import type { Register } from "./register.js";

const ENOUGH_TO_JUDGE = 100;
const LEAST_SHARE = 0.7;
const MONTHS = ["January", "February", "March", "April", "May", "June", "July", "August", "September", "October", "November"];

/** The years of a kind of event that stop early or fall far short of the last whole year. */
export function partialYears(
  register: Register,
  tallies: readonly Tally[],
  complete: readonly number[],
  findings: Finding[],
): Set<number> {
  const partial = new Set<number>();
  const noun = register.subject.replace("-", " ");
  let before: { year: number; events: number } | undefined;
  for (const year of register.years) {
    const { value: events, incomplete, files } = register.ask(year, undefined, []);
    if (events === undefined) continue;
    const months = tallies
      .filter((tally) => tally.kind === register.subject && files.includes(tally.file))
      .map((tally) => tally.lastMonth[year] ?? 12);
    const lastMonth = months.length > 0 ? Math.max(...months) : 12;
    let sign: string | undefined;
    if (before && before.events >= ENOUGH_TO_JUDGE && !complete.includes(year)) {
      if (lastMonth < 12) sign = `they stop in ${MONTHS[lastMonth - 1]}`;
      else if (!incomplete && events < LEAST_SHARE * before.events)
        sign = `there are ${withCommas(events)}, against ${withCommas(before.events)} in ${before.year}`;
    }
    if (!sign) {
      before = { year, events };
      continue;
    }
    partial.add(year);
    const effect = "Their counts are marked, and the year gets no population rates and no part in trends or pooled periods.";
    const remedy = `If the year is whole, add "complete_years: [${year}]" to report.yaml.`;
    findings.push(warning(`The ${noun} of ${year} look like a partial year: ${sign}. ${effect} ${remedy}`, { file: files[0] }));
  }
  return partial;
}
