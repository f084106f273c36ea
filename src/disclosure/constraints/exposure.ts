import type { DisclosureRule } from "../../config/config.js";
import type { Count } from "../../counts/count.js";
import type { Cell, Formula, Line, Working } from "../../measures/cell.js";
import { sum } from "../../stats/numbers.js";

/** A figure built from age groups is printed only on this many events or more. */
export function fewestForAgeGroups({ threshold }: DisclosureRule): number {
  return Math.max(20, threshold);
}

const FROM_AGE_GROUPS: ReadonlySet<Formula> = new Set([
  "adjusted",
  "total-fertility",
  "indirect",
  "life-expectancy",
  "years-lost",
]);
const LIFE_TABLE: ReadonlySet<Formula> = new Set(["probability-of-dying", "survivors", "person-years"]);

/** An SMR printed to d decimals reveals its deaths exactly, unless the expected deaths are at least this times 10^d. */
const BLURRED_BY_ROUNDING = 10;

export function isFromAgeGroups(working: Working | undefined): boolean {
  return working !== undefined && FROM_AGE_GROUPS.has(working.formula);
}

/** Its numerator and denominator are sums over age groups, which no table prints, so a public edition leaves them out. */
export function sumsAgeGroups(working: Working | undefined): boolean {
  return working !== undefined && (FROM_AGE_GROUPS.has(working.formula) || LIFE_TABLE.has(working.formula));
}

/** The counts of events that a figure reveals. It may be printed only if all of them may. */
export function exposedCounts(cell: Cell): Count[] {
  const { working } = cell;
  // A trend reveals no more than the yearly figures that it is fitted to.
  if (!working || working.formula === "trend" || (cell.value ?? cell.numerator ?? cell.denominator) === undefined) return [];
  const { lines } = working;
  if (!sumsAgeGroups(working)) return (working.formula === "rank" ? lines.slice(0, 1) : lines).flatMap(lineEvents);
  if (cell.value === undefined) return [];
  const row = lines.findIndex((line) => line.group === cell.key.age);
  switch (working.formula) {
    case "indirect": {
      const observed = eventsInAgeGroups(cell);
      return observed && cell.denominator! < BLURRED_BY_ROUNDING * 10 ** cell.decimals ? [observed] : [];
    }
    case "life-expectancy":
      // Down a life table, each expectation differs from the next by that age's deaths.
      return row > 0 ? lines.slice(row).flatMap(lineEvents) : [];
    case "probability-of-dying":
      return (row < 0 ? lines : [lines[row]!]).flatMap(lineEvents);
    case "survivors":
      return (row < 0 ? lines : lines.slice(0, row)).flatMap(lineEvents);
    case "person-years":
      return (row < 0 ? lines : lines.slice(0, row + 1)).flatMap(lineEvents);
    default:
      return [];
  }
}

/** All the events behind a figure built from age groups, as one count. Undefined for any other figure. */
export function eventsInAgeGroups({ working, value }: Cell): Count | undefined {
  if (!isFromAgeGroups(working) || value === undefined) return undefined;
  const counts = working!.lines.flatMap((line) => line.numerator.map((term) => term.count));
  const bands = counts.flatMap(({ filter }) => (typeof filter.age === "object" ? [filter.age] : []));
  if (bands.length === 0) return undefined;
  const age = { from: Math.min(...bands.map((band) => band.from)), to: Math.max(...bands.map((band) => band.to)) };
  const { subject, filter, incomplete, files } = counts[0]!;
  return { subject, filter: { ...filter, age }, value: sum(counts, (count) => count.value ?? 0), incomplete, files };
}

function lineEvents(line: Line): Count[] {
  return [...line.numerator, ...line.denominator].flatMap((term) => eventsBehind(term.count));
}

/** A population estimate is not confidential, but one that was derived from births and infant deaths reveals those. */
function eventsBehind(count: Count): Count[] {
  if (count.value === undefined) return [];
  if (count.subject !== "population") return [count];
  const { age } = count.filter;
  // Under 1 and 1 to 4 together are the estimate for 0 to 4 again.
  const rejoined = count.derivation?.how === "sum" && (typeof age !== "object" || (age.from === 0 && age.to >= 5));
  return rejoined ? [] : (count.derivation?.from.flatMap(eventsBehind) ?? []);
}
