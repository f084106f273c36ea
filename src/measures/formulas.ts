import { memoized } from "../base/memo.js";
import type { Methods } from "../config/config.js";
import { parseBandLabel } from "../model/band.js";
import {
  adjustedRate,
  annualPercentChange,
  crudeRate,
  type Estimate,
  isReliable,
  lifeTable,
  proportion,
  standardizedRatio,
  totalFertilityRate,
  yearsOfLifeLost,
} from "../stats/index.js";
import { meanOf } from "../stats/mean.js";
import { countRatio } from "../stats/rates.js";
import type { Formula, Line, Term } from "./cell.js";
import { hasLimits } from "./measure.js";

/** A line of a working, as plain numbers. For a trend, `group` is the year and `numerator` its rate. */
export interface PlainLine {
  readonly group: string;
  readonly numerator: number;
  readonly denominator?: number;
  readonly weight?: number;
  readonly reference?: { readonly deaths: number; readonly population: number };
}

export interface SolveOptions {
  readonly per: number;
  readonly methods: Pick<Methods, "method" | "confidence" | "interval">;
  /** The cell's `age`, which picks the row of a life table. `all` is the first. */
  readonly age?: string;
}

export interface Solution extends Estimate {
  readonly numerator?: number;
  readonly denominator?: number;
}

/** A withheld count adds nothing: the figure is then marked incomplete. */
export function totalOf(terms: readonly Term[]): number {
  let total = 0;
  for (let i = 0; i < terms.length; i++) total += terms[i]!.sign * (terms[i]!.count.value ?? 0);
  return total;
}

export function plainLine({ group, numerator, denominator, weight, reference }: Line): PlainLine {
  return {
    group,
    numerator: totalOf(numerator),
    denominator: denominator.length > 0 ? totalOf(denominator) : undefined,
    weight,
    reference: reference && { deaths: reference.deaths.value ?? 0, population: reference.population.value ?? 0 },
  };
}

const firstAgeOf = memoized((group: string): number => parseBandLabel(group)!.from);

/** The arithmetic of a working. Undefined where the figure does not exist, as over a population of zero. */
export function solve(formula: Formula, lines: readonly PlainLine[], options: SolveOptions): Solution | undefined {
  const { per, methods } = options;
  const { confidence } = methods;
  const nchs = methods.method === "nchs";
  const roundRates = nchs ? 1 : undefined;
  const numerator = lines.reduce((sum, line) => sum + line.numerator, 0);
  const denominator = lines.reduce((sum, line) => sum + (line.denominator ?? 0), 0);
  // No rate is below zero, though Dobson's and the normal approximation's lower limits can be.
  const solved = (estimate: Estimate | undefined, over: number = denominator): Solution | undefined =>
    estimate && {
      value: estimate.value,
      lower: estimate.lower && Math.max(0, estimate.lower),
      upper: estimate.upper,
      se: estimate.se,
      numerator,
      denominator: over,
    };
  switch (formula) {
    case "count":
      return { value: numerator, numerator };
    case "rate":
      return solved(crudeRate(numerator, denominator, { per, confidence, method: nchs ? "nchs" : "exact" }));
    case "percent":
      return solved(proportion(numerator, denominator, { per, confidence }));
    case "ratio":
      return solved(countRatio(numerator, denominator, { per, confidence }));
    case "mean": {
      const groups = lines.map((line) => ({ value: line.weight!, count: line.numerator }));
      const mean = solved(meanOf(groups, { confidence }), numerator);
      return mean && { ...mean, numerator: groups.reduce((sum, { value, count }) => sum + value * count, 0) };
    }
    case "adjusted": {
      const groups = lines.map((line) => ({ events: line.numerator, population: line.denominator!, standard: line.weight! }));
      // Dobson's method has no limits at zero events, and every rate needs some.
      const interval = methods.interval === "dobson" && numerator === 0 ? "fay-feuer" : methods.interval;
      return solved(adjustedRate(groups, { per, confidence, interval, roundRates }));
    }
    case "total-fertility": {
      const groups = lines.map((line) => ({ width: line.weight!, births: line.numerator, women: line.denominator! }));
      return solved(totalFertilityRate(groups, { confidence, roundRates }));
    }
    case "indirect": {
      // Where the jurisdiction has nobody of an age, neither has the area.
      const rateOf = ({ reference }: PlainLine): number =>
        reference!.population > 0 ? reference!.deaths / reference!.population : 0;
      const ratio = standardizedRatio(
        lines.map((line) => ({ events: line.numerator, population: line.denominator!, referenceRate: rateOf(line) })),
        { confidence },
      );
      return solved(ratio, ratio?.expected);
    }
    case "years-lost": {
      const groups = lines
        .filter((line) => line.weight !== undefined)
        .map((line) => ({ deaths: line.numerator, yearsLost: line.weight! }));
      const estimate = solved(yearsOfLifeLost(groups, denominator, { per, confidence }));
      return estimate && { ...estimate, numerator: groups.reduce((sum, group) => sum + group.deaths * group.yearsLost, 0) };
    }
    case "rank":
      if (lines[0]!.numerator === 0) return undefined;
      return { value: 1 + lines.filter((line) => line.numerator > lines[0]!.numerator).length, numerator: lines[0]!.numerator };
    case "trend": {
      const points = lines.map((line) => ({ year: Number(line.group), rate: line.numerator }));
      const trend = annualPercentChange(points, { confidence });
      return trend && { value: trend.value, lower: trend.lower, upper: trend.upper, se: trend.se };
    }
    case "model":
      return undefined;
    default: {
      const groups = lines.map((line) => ({
        from: firstAgeOf(line.group),
        deaths: line.numerator,
        population: line.denominator!,
      }));
      const row = lifeTable(groups, { confidence })?.[
        (options.age ?? "all") === "all" ? 0 : lines.findIndex((line) => line.group === options.age)
      ];
      if (formula === "life-expectancy") return solved(row?.expectancy);
      return row && { value: formula === "survivors" ? row.l : formula === "person-years" ? row.L : row.q };
    }
  }
}

/** Whether a solution gets the mark for an unreliable figure. */
export function isUnreliable(
  formula: Formula,
  lines: readonly PlainLine[],
  solution: Solution,
  options: SolveOptions & { readonly methods: Methods },
): boolean {
  if (!hasLimits({ formula })) return false;
  const { methods } = options;
  // NCHS's rule is about the 95% interval, whatever level is printed.
  const at95 = methods.reliability === "nchs-2023" && methods.confidence !== 0.95;
  const estimate = at95 ? solve(formula, lines, { ...options, methods: { ...methods, confidence: 0.95 } }) : solution;
  const events = lines.reduce((sum, line) => sum + line.numerator, 0);
  // A ratio is no steadier than the smaller of its counts.
  if (formula === "ratio") return !isReliable(Math.min(events, solution.denominator!), estimate ?? solution, methods.reliability);
  return !isReliable(events, estimate ?? solution, methods.reliability);
}
