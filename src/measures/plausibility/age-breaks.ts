import { type Finding, warning } from "../../base/finding.js";
import { listOf, withCommas } from "../../base/words.js";
import type { Count } from "../../counts/count.js";
import type { Counts } from "../../counts/counts.js";
import { AGE_SHARE_FACTOR, BEYOND_CHANCE } from "../../counts/coverage/thresholds.js";
import { type Band, bandLabel, bandsFrom } from "../../model/band.js";
import type { Dataset } from "../../model/dataset.js";
import { oneYear } from "../../model/filter.js";
import { proportion } from "../../stats/index.js";
import { sum } from "../../stats/numbers.js";
import { FIVE_YEAR_AGES, mergeToFit, MOTHERS_AGES } from "../age-groups.js";

/** A population under 1 may be derived from births, so it is not asked for. */
const AGES: readonly (readonly [Dataset, readonly Band[]])[] = [
  ["population", bandsFrom([0, ...FIVE_YEAR_AGES.slice(2).map(({ from }) => from)])],
  ["births", MOTHERS_AGES],
  ["deaths", FIVE_YEAR_AGES],
];
/** Narrow groups show a shift best, and runs of them show it in fewer events. */
const MOST_GROUPS_IN_RUN = 6;

/** Ages whose share of a dataset differs between two years, with the counts of each. */
interface Break {
  readonly ages: Band;
  readonly now: number;
  readonly before: number;
  readonly file: string | undefined;
}

/** Warns where the share of some ages halves or doubles from one year to the next, by more than chance allows. */
export function ageBreaks(counts: Counts, years: readonly number[]): Finding[] {
  return AGES.flatMap(([kind, ages]) => {
    if (!counts.has(kind, "age")) return [];
    const between = (year: number, other: number): Break | undefined => breakBetween(counts, kind, ages, year, other);
    // The year after an odd one only returns to the usual pattern.
    const returns = (year: number): boolean => between(year - 1, year - 2) !== undefined && !between(year, year - 2);
    const [latest, ...earlier] = years.filter((year) => between(year, year - 1) && !returns(year)).reverse();
    if (latest === undefined) return [];
    const { ages: band, now, before, file } = between(latest, latest - 1)!;
    const among = (count: number, year: number): string =>
      `${withCommas(Math.round(count))} of ${withCommas(Math.round(counts.count(kind, { period: oneYear(year) }).value!))} in ${year}`;
    const who = kind === "births" ? "mothers of " : "ages ";
    const seen =
      `The age pattern of the ${kind} breaks in ${latest}: ` +
      `${who}${bandLabel(band)} have ${among(now, latest)}, against ${among(before, latest - 1)}.`;
    const also = earlier.length > 0 ? ` It also breaks in ${listOf(earlier, 4)}.` : "";
    const remedy =
      "Check that both years have all their rows, and give ages in the same codes and unit. " +
      'A file that differs can have its own "columns" and "values" under "sources" in report.yaml.';
    return [warning(`${seen}${also} ${remedy}`, { file, column: counts.schema.dimension("age", kind).column ?? "age" })];
  });
}

/** The run of age groups whose share changed most surely, if any changed by too much. */
function breakBetween(counts: Counts, kind: Dataset, ages: readonly Band[], year: number, other: number): Break | undefined {
  const [own, others] = [year, other].map((when) => counts.byAge(kind, { period: oneYear(when) }));
  const at = (when: number, age?: Band): Count => (when === year ? own! : others!)(age);
  const isWhole = (age?: Band): boolean =>
    [year, other].every((when) => at(when, age).value !== undefined && !at(when, age).incomplete);
  if (!isWhole()) return undefined;
  const groups = mergeToFit(ages, (bands) => bands.every(isWhole));
  const total = (when: number, run: readonly Band[]): number => sum(run, (age) => at(when, age).value!);
  const [all, allBefore] = [total(year, groups), total(other, groups)];
  if (all === 0 || allBefore === 0) return undefined;

  let [worst, most]: [Break | undefined, number] = [undefined, AGE_SHARE_FACTOR];
  for (let first = 0; first < groups.length; first++) {
    for (let last = first; last < Math.min(groups.length, first + MOST_GROUPS_IN_RUN); last++) {
      const run = groups.slice(first, last + 1);
      const [now, before] = [total(year, run), total(other, run)];
      const ratio = now / all / (before / allBefore);
      if (!(ratio > most || ratio < 1 / most)) continue;
      // Of the two years' events at these ages, the part that falls in one year is binomial.
      const { lower, upper } = proportion(now, now + before, { per: 1, confidence: BEYOND_CHANCE })!;
      const relative = (part: number): number => (part / (1 - part)) * (allBefore / all);
      const factor = Math.max(relative(lower!), 1 / relative(upper!));
      if (factor <= most) continue;
      [worst, most] = [
        { ages: { from: run[0]!.from, to: run.at(-1)!.to }, now, before, file: at(year, run[0]).files[0] },
        factor,
      ];
    }
  }
  return worst;
}
