import { isDeepStrictEqual } from "node:util";
import type { Methods } from "../../config/config.js";
import type { Cell } from "../../measures/cell.js";
import { type PlainLine, solve } from "../../measures/formulas.js";
import { sum } from "../../stats/numbers.js";
import type { StoredCount } from "../../store/read/workings.js";
import type { LinePart, Workings } from "../../store/read/worksheets.js";
import { derivedAlike, sameNumber, signedSum } from "./movement.js";
import type { Factor } from "./reason.js";

/** How much of a change each reason accounts for. They add up to the change in the unrounded figure. */
export type Shares = Readonly<Partial<Record<Factor, number>>>;

/** Which counts to take from the newer build. The rest come from the older. */
interface Mix {
  readonly events: boolean;
  readonly population: boolean;
}

/** A count as it would have been with that mix. A derived population is derived again. */
function mixedCount(old: StoredCount, next: StoredCount, mix: Mix): number {
  if (!derivedAlike(old, next)) return ((next.subject === "population" ? mix.population : mix.events) ? next : old).value ?? 0;
  const parts = old.from.map((part, at) => mixedCount(part, next.from[at]!, mix));
  const [first, second, third] = parts as [number, number, number];
  if (next.how === "sum") return sum(parts);
  if (next.how === "shared-out") return (first * second) / third;
  if (next.how === "single-years") return first * (next.value! / next.from[0]!.value! || old.value! / old.from[0]!.value! || 0);
  return first - second;
}

/** A figure as it would have been with that mix, by the newer method. NaN where the two workings do not line up. */
function mixedFigure(id: string, age: string, old: Workings, next: Workings, mix: Mix): number {
  const [before, after] = [old.of(id), next.of(id)];
  if (!before || !after || before.lines.map(({ group }) => group).join() !== after.lines.map(({ group }) => group).join())
    return NaN;
  const lines = after.lines.map((line, row): PlainLine => {
    if (after.rests.length > 0) return { group: line.group, numerator: mixedFigure(after.rests[row]!, age, old, next, mix) };
    const total = (part: LinePart): number => {
      const older = before.lines[row]![part];
      return older.length === line[part].length
        ? (signedSum(line[part], (count, at) => mixedCount(older[at]!.count, count, mix)) ?? NaN)
        : NaN;
    };
    const reference = { deaths: total("referenceDeaths"), population: total("referencePopulation") };
    return { ...line, numerator: total("numerator"), denominator: total("denominator"), reference };
  });
  if (lines.some((line) => !(line.numerator + (line.denominator ?? 0) + (line.reference?.population ?? 0) >= 0))) return NaN;
  // Only the value is wanted, so the limits are those that cost least.
  const methods: Pick<Methods, "method" | "confidence" | "interval"> = {
    method: after.method.method === "nchs" && after.formula !== "rate" ? "nchs" : "florida",
    confidence: 0.95,
    interval: "nchs",
  };
  return solve(after.formula, lines, { per: after.per, methods, age })?.value ?? NaN;
}

/**
 * Splits a change among its reasons. Events account for what they alone would have done, averaged over the old population
 * and the new, and the population likewise (Kitagawa's rule), so that neither depends on which came first. Method takes the rest.
 */
export function decompose(
  old: Cell,
  next: Cell,
  factors: readonly Factor[],
  before: Workings,
  after: Workings,
): Shares | undefined {
  if (old.value === undefined || next.value === undefined) return undefined;
  // With only some of the counts changed, a joinpoint trend could have other segments.
  if (after.of(next.id)?.method.trend === "joinpoint") return undefined;
  const figure = (events: boolean, population: boolean): number =>
    mixedFigure(next.id, next.key.age, before, after, { events, population });
  const withMethod = factors.includes("method");
  const start = withMethod ? figure(false, false) : old.value;
  const fromCounts = next.value - start;
  const both = factors.includes("events") && factors.includes("population");
  const events = both
    ? (fromCounts + figure(true, false) - figure(false, true)) / 2
    : factors.includes("events")
      ? fromCounts
      : 0;
  if (Number.isNaN(events + fromCounts)) return undefined;
  // A region with other members, say: the method moved the counts themselves, and cannot be told apart from them.
  const sameMethod = isDeepStrictEqual(before.of(next.id)?.method, after.of(next.id)?.method);
  if (withMethod && sameMethod && sameNumber(start, old.value)) return undefined;
  const all = { events, population: fromCounts - events, method: start - old.value };
  return Object.fromEntries(factors.map((factor) => [factor, all[factor]]));
}
