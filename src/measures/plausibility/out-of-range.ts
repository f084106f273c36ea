import { type Finding, warning } from "../../base/finding.js";
import { remembered } from "../../base/memo.js";
import { listOf, uncapitalize, withCommas } from "../../base/words.js";
import type { Count } from "../../counts/count.js";
import type { Counts } from "../../counts/counts.js";
import { BEYOND_CHANCE, LARGE_POPULATION, LEAST_SHARE_IF_INCOMPLETE } from "../../counts/coverage/thresholds.js";
import { type Filter, oneYear } from "../../model/filter.js";
import type { Quantity } from "../../model/quantity.js";
import { crudeRate, proportion } from "../../stats/index.js";
import { type Bounds, PLAUSIBLE_RANGES, type PlausibleRange } from "./ranges.js";

interface Outlier {
  readonly range: PlausibleRange;
  readonly at: Filter;
  readonly side: "low" | "high";
  readonly bounds: Bounds;
  readonly events: number;
  readonly base: number;
  readonly file: string | undefined;
}

/**
 * Warns of rates and shares that no population has: the jurisdiction's in `years`, and its areas' in `areaYears`.
 * One fault puts many figures out of range, so only the first is told for each dataset and dimension.
 */
export function outOfRange(counts: Counts, years: readonly number[], areaYears: readonly number[]): Finding[] {
  const found = new Map<string, Outlier[]>();
  const ranges = PLAUSIBLE_RANGES.filter(({ numerator }) => counts.register(numerator[0]!.subject).views.length > 0).map(
    (range) => ({
      range,
      ask: [range.numerator, range.denominator].map((side) => side.map((quantity) => counts.anywhere(quantity))),
      topic: topicOf(range.numerator[0]!),
      rests: [...range.numerator, ...range.denominator].flatMap((quantity) => [quantity.subject, topicOf(quantity)]),
    }),
  );
  // Trying every single cause in every area would slow a build. The broad classes, which have lower bounds, are tried.
  const inAreas = ranges.filter(({ range }) => !range.numerator[0]!.only?.cause || range.any[0] > 0);
  const judge = (at: Filter, inherited: ReadonlySet<string>): Set<string> => {
    const doubted = new Set(inherited);
    const isLarge = (counts.count("population", at).value ?? 0) >= LARGE_POPULATION;
    for (const { range, ask, topic, rests } of at.area === undefined ? ranges : inAreas) {
      if (doubted.size > 0 && rests.some((name) => doubted.has(name))) continue;
      const outlier = outlierAt(
        at,
        isLarge,
        range,
        ask[0]!.map((of) => of(at)),
        ask[1]!.map((of) => of(at)),
        counts,
      );
      if (!outlier) continue;
      doubted.add(topic);
      const key = `${range.name} ${outlier.side} ${at.area === undefined}`;
      remembered(found, key, () => []).push(outlier);
    }
    return doubted;
  };
  for (const year of years.toReversed()) {
    const period = oneYear(year);
    const doubted = judge({ period }, new Set());
    if (areaYears.includes(year))
      for (const area of counts.areas(["population", "births", "deaths"], [year])) judge({ period, area }, doubted);
  }
  return [...found.values()].map(findingOf);
}

/** "deaths" for a total, and "deaths age" for a part. */
function topicOf({ subject, only = {} }: Quantity): string {
  return [subject, ...Object.keys(only)].join(" ");
}

function outlierAt(
  at: Filter,
  isLarge: boolean,
  range: PlausibleRange,
  above: readonly Count[],
  below: readonly Count[],
  counts: Counts,
): Outlier | undefined {
  const { subject } = range.numerator[0]!;
  const events = totalOf(above);
  const base = totalOf(below);
  if (Number.isNaN(events + base)) return undefined;
  const bounds = (isLarge && range.large) || range.any;
  const figure = (range.per * events) / base;
  if (base === 0 || (figure >= bounds[0] && figure <= bounds[1])) return undefined;
  // An area with no rows at all has a warning of its own.
  if (at.area !== undefined && events === 0 && !counts.register(subject).hasArea(at.period.from, at.area)) return undefined;

  const isShare = range.per === 100 && events <= base;
  const { lower, upper } = (isShare ? proportion : crudeRate)(events, base, { per: range.per, confidence: BEYOND_CHANCE })!;
  const subjects = [...new Set([...above, ...below].map((count) => count.subject))];
  const sameMonths = subjects.length === 1 || counts.sameMonths(subjects, at.period);
  const held = (side: readonly Count[]): number => Math.min(...side.map((count) => leastShareHeld(count, sameMonths, counts)));
  const side = upper! < bounds[0] * held(above) ? "low" : lower! * held(below) > bounds[1] ? "high" : undefined;
  return side && { range, at, side, bounds, events, base, file: above[0]!.files[0] };
}

/** NaN if one of them has no value. */
function totalOf(counts: readonly Count[]): number {
  return counts.reduce((total, { value }) => total + (value ?? NaN), 0);
}

/** How little of the true number a count may be, for reasons that the report already marks. */
function leastShareHeld({ subject, filter, incomplete }: Count, sameMonths: boolean, counts: Counts): number {
  const { period, ...restrictions } = filter;
  if (!sameMonths && counts.isPartial(subject, period)) return 0;
  if (!incomplete && (subject === "population" || !counts.isProvisional(subject, period))) return 1;
  // Unknowns or withheld rows can take nearly all of a part, but not of a total.
  return Object.values(restrictions).some(Boolean) ? 0 : LEAST_SHARE_IF_INCOMPLETE;
}

function placeOf({ period, area }: Filter): string {
  return area === undefined ? `${period.from}` : `${area} in ${period.from}`;
}

function findingOf([first, ...rest]: readonly Outlier[]): Finding {
  const { range, at, side, bounds, events, base, file } = first!;
  const figure = ((range.per * events) / base).toLocaleString("en-US", { maximumSignificantDigits: 3 });
  const seen =
    `The ${uncapitalize(range.name)} for ${placeOf(at)} is implausibly ${side}: ${figure} ${range.unit} ` +
    `(${withCommas(Math.round(events))} over ${withCommas(Math.round(base))}), where hardly any population ` +
    `${bounds === range.any ? "" : "of this size "}is ${side === "low" ? `below ${bounds[0]}` : `above ${withCommas(bounds[1])}`}.`;
  const others = rest.map((other) => placeOf(other.at));
  const also = rest.length > 0 ? ` So it is for ${listOf(others, 4)}.` : "";
  const names = at.area === undefined ? "" : ' If two places go by one name, or one by two, put that right with "area_names".';
  return warning(`${seen}${also} ${range.advice[side === "low" ? 0 : 1]}${names}`, { file });
}
