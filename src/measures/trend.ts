import type { Methods } from "../config/config.js";
import { type Filter, oneYear, periodLabel } from "../model/filter.js";
import { type CountedEstimate, joinpoint } from "../stats/index.js";
import type { Calculator } from "./calculator.js";
import { ANNUAL_PERCENT_CHANGE, AVERAGE_CHANGE, SEGMENT_CHANGE } from "./catalog/trends.js";
import { type Cell, cellId, cellOf, firstAndLastYear, type Flag, type Key, type Line, type Term, type Working } from "./cell.js";
import { hasLimits, type Measure, subjectsOf } from "./measure.js";
import { fitTrend, isNonlinear, pointsOf, trendDirection, type YearlyRate } from "./trend-fit.js";
import { counted } from "./verdict.js";

const FEWEST_YEARS_IN_TREND = 3;

export function yearlyRates(yearly: readonly Cell[]): YearlyRate[] {
  return yearly.map((cell) => ({ year: Number(cell.key.period), rate: counted(cell) }));
}

function blankTrend(key: Key, working: Working, status: "not-available" | "not-applicable"): Cell {
  return cellOf({ id: cellId(key), key, decimals: ANNUAL_PERCENT_CHANGE.decimals, flags: [], working }, {}, status);
}

function fittedTrend(key: Key, working: Working, yearly: readonly Cell[], methods: Methods): Cell {
  const years = yearlyRates(yearly);
  const fit = fitTrend(key, years, methods);
  if (!fit) return blankTrend(key, working, "not-applicable");
  const [from, to] = firstAndLastYear(key);
  const own = yearly.filter((_, at) => years[at]!.year >= from && years[at]!.year <= to);
  const flags: Flag[] = (["provisional", "unreliable", "incomplete"] as const).filter((flag) =>
    own.some((cell) => cell.flags.includes(flag)),
  );
  if (isNonlinear(key, fit, years, yearly[0]!.working!.formula)) flags.push("nonlinear");
  return cellOf({ id: cellId(key), key, decimals: ANNUAL_PERCENT_CHANGE.decimals, flags, working }, fit);
}

/** The annual percent change of a measure over those of `years` that are whole and have a figure. */
export function trendCell(calculator: Calculator, measure: Measure, filter: Filter, years: readonly number[]): Cell | undefined {
  const yearly = years.flatMap((year) => {
    const cell = hasLimits(measure) && !measure.over ? calculator.cell(measure, { ...filter, period: oneYear(year) }) : undefined;
    return cell?.value === undefined || cell.flags.includes("partial") ? [] : { year, cell };
  });
  if (yearly.length < FEWEST_YEARS_IN_TREND) return undefined;
  const period = { from: yearly[0]!.year, to: yearly.at(-1)!.year };
  const key = { ...yearly[0]!.cell.key, measure: ANNUAL_PERCENT_CHANGE.id, period: periodLabel(period), of: measure.id };
  const lines = yearly.map(({ year, cell }): Line => {
    const all = (side: "numerator" | "denominator"): Term[] =>
      ([] as Term[]).concat(...cell.working!.lines.map((line) => line[side]));
    return { group: String(year), numerator: all("numerator"), denominator: all("denominator") };
  });
  const rests = yearly.map(({ cell }) => cell.id);
  const working: Working = { formula: "trend", per: 1, method: calculator.settingsOf(measure), lines, rests };
  if (!calculator.counts.comparable(subjectsOf(measure), { ...filter, period })) return blankTrend(key, working, "not-available");
  return fittedTrend(
    key,
    working,
    yearly.map(({ cell }) => cell),
    calculator.methods,
  );
}

/** The average or the segment that `key` names, from the same `yearly` figures as the single `line`. */
export function joinpointCell(key: Key, line: Cell, yearly: readonly Cell[], methods: Methods): Cell {
  const working = { ...line.working!, method: { ...line.working!.method, trend: "joinpoint" } };
  return line.status === "not-available" ? blankTrend(key, working, line.status) : fittedTrend(key, working, yearly, methods);
}

/** What a joinpoint trend has in place of the single `line`: its average, and then its segments if it has a joinpoint. */
export function joinpointCells(line: Cell, yearly: readonly Cell[], methods: Methods): Cell[] {
  const { segments = [] } = (line.value !== undefined && joinpoint(pointsOf(yearlyRates(yearly)))) || {};
  const keys = (segments.length > 1 ? segments : []).map((years) => ({ measure: SEGMENT_CHANGE.id, period: periodLabel(years) }));
  return [{ measure: AVERAGE_CHANGE.id }, ...keys].map((own) => joinpointCell({ ...line.key, ...own }, line, yearly, methods));
}

/** 1 if a trend's cell would be a significant rise, had its years these rates, -1 if a fall, and otherwise 0. */
export function directionOverYears({ key, working }: Cell, rates: readonly CountedEstimate[], methods: Methods): number {
  const years = working!.lines.map(({ group }, at) => ({ year: Number(group), rate: rates[at]! }));
  const trend = fitTrend(key, years, methods);
  return trend ? trendDirection(key, trend, years, methods.confidence) : 0;
}

/** How many of a trend's years come before the middle of the figure's own, which for a segment are only some of them. */
export function earlyYears({ key, working }: Cell): number {
  const [from, to] = firstAndLastYear(key);
  const upTo = (last: number): number => working!.lines.filter(({ group }) => Number(group) <= last).length;
  return (upTo(from - 1) + upTo(to)) / 2;
}
