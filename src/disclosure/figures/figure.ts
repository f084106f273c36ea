import type { Methods } from "../../config/config.js";
import type { Count } from "../../counts/count.js";
import { countsIn } from "../../measures/calculator.js";
import type { Cell, Line, Term } from "../../measures/cell.js";
import { isUnreliable, type PlainLine, type Solution, solve } from "../../measures/formulas.js";
import { isInGroups } from "../../measures/measure.js";
import { type Comparison, differenceFrom, testable } from "../../measures/significance.js";
import { fitTrend, isNonlinear, trendDirection } from "../../measures/trend-fit.js";
import type { Network, Node } from "../constraints/network.js";
import { eventsBehind } from "./events-behind.js";

/** By node: how far its count in an alternative is from the true one. */
export type Shift = Int8Array;

/** No alternative moves a count by more than this. */
export const LARGEST_SHIFT = 4;

/** A figure worked out again, before rounding. */
export interface Outcome extends Solution {
  readonly events: number;
  readonly unreliable: boolean;
  /** For a trend, 1 if it is a significant rise and -1 if a significant fall. */
  readonly direction?: number;
  /** For a trend, what it tells besides its numbers: its joinpoints, and whether its slope fits. */
  readonly shape?: string;
}

/** An earlier edition's figure, which can no longer be hidden. */
export interface Published {
  readonly edition: string;
  readonly cell: Cell;
}

/** A count as a function of the counts of events: its true value, and how far it moves with each. */
interface Amount {
  readonly base: number;
  readonly nodes: readonly Node[];
  readonly factors: readonly number[];
}

interface SignedAmount {
  readonly amount: Amount;
  readonly sign: number;
}

/** A line of a working, with its counts looked up. */
interface AmountLine extends Pick<PlainLine, "group" | "weight"> {
  readonly numerator: readonly SignedAmount[];
  readonly denominator: readonly SignedAmount[];
  readonly reference?: { readonly deaths: Amount; readonly population: Amount };
}

function valueOf({ base, nodes, factors }: Amount, shift: Shift | undefined): number {
  let value = base;
  if (shift) for (let i = 0; i < nodes.length; i++) value += factors[i]! * shift[nodes[i]!.id]!;
  return value;
}

function totalOf(terms: readonly SignedAmount[], shift: Shift | undefined): number {
  let total = 0;
  for (const { amount, sign } of terms) total += sign * valueOf(amount, shift);
  return total;
}

/** The counts that one edition's figures were made from, as they would be in an alternative. */
export class EditionCounts {
  private readonly amounts = new Map<Count, Amount>();

  constructor(
    readonly network: Network,
    readonly methods: Methods,
    /** The value that a count had in the edition, where that is known and may differ from today's. */
    private readonly then?: (count: Count) => number | undefined,
  ) {}

  nodesOf(counts: readonly Count[]): Node[] {
    const nodes = new Set<Node>();
    for (const count of counts) for (const node of this.amountOf(count).nodes) nodes.add(node);
    return [...nodes];
  }

  valueOf(count: Count, shift: Shift | undefined): number {
    return valueOf(this.amountOf(count), shift);
  }

  lineOf({ group, numerator, denominator, weight, reference }: Line): AmountLine {
    const signed = ({ count, sign }: Term): SignedAmount => ({ amount: this.amountOf(count), sign });
    return {
      group,
      numerator: numerator.map(signed),
      denominator: denominator.map(signed),
      weight,
      reference: reference && { deaths: this.amountOf(reference.deaths), population: this.amountOf(reference.population) },
    };
  }

  private amountOf(count: Count): Amount {
    let amount = this.amounts.get(count);
    if (amount) return amount;
    const behind = eventsBehind(count);
    const nodes = [...behind.keys()].map((events) => this.network.nodeOf(events));
    amount = { base: this.then?.(count) ?? count.value ?? 0, nodes, factors: [...behind.values()] };
    this.amounts.set(count, amount);
    return amount;
  }
}

export function printsNumbers({ value, numerator, denominator }: Cell): boolean {
  return (value ?? numerator ?? denominator) !== undefined;
}

/** The counts of events that a cell prints in full, as its numerator or its denominator, or that a population in it is derived from. */
export function printedCounts({ working }: Cell): Count[] {
  if (!working || working.rests || isInGroups(working)) return [];
  return countsIn(working.lines.slice(0, 1)).flatMap((count) => [...eventsBehind(count).keys()]);
}

/** A cell as a function of the counts of events. */
export class Figure {
  /** The counts that it prints as they are, so that any change in one shows. */
  readonly exact: readonly Node[];
  /** The others that it is made from. A change in these may be lost in its rounding. */
  readonly inexact: readonly Node[];
  /** Those of the latter that its printed denominator is made from. */
  readonly denominators: readonly Node[];
  /** Its tests against other figures, and theirs against it. */
  readonly tests: Test[] = [];
  /** The trends that are fitted to it. */
  readonly trends: Figure[] = [];
  private own: Outcome | undefined;
  private lines: readonly AmountLine[] | undefined;

  constructor(
    readonly id: number,
    readonly cell: Cell,
    readonly counts: EditionCounts,
    readonly published: Published | undefined,
    /** For a trend, its yearly figures. */
    readonly years: readonly Figure[] = [],
  ) {
    const working = cell.working!;
    const [line] = working.lines;
    const simple = line !== undefined && !working.rests && !isInGroups(working);
    const numerators = simple ? line.numerator.map(({ count }) => count) : [];
    this.exact = counts.nodesOf(numerators.filter(({ subject }) => subject !== "population"));
    this.denominators = simple ? counts.nodesOf(line.denominator.map(({ count }) => count)) : [];
    const used = working.rests
      ? years.flatMap((year) => year.inexact)
      : counts.nodesOf(countsIn(simple ? [line] : working.lines));
    this.inexact = [...new Set(used)].filter((node) => !this.exact.includes(node));
    for (const year of years) year.trends.push(this);
  }

  /** With the true counts. */
  get truth(): Outcome | undefined {
    return (this.own ??= this.outcome(undefined, (year) => year.truth));
  }

  /** Undefined where the figure would not exist. A trend asks `yearly` for its years' outcomes. */
  outcome(shift: Shift | undefined, yearly: (figure: Figure) => Outcome | undefined): Outcome | undefined {
    const { counts } = this;
    const { formula, per, lines } = this.cell.working!;
    const options = { per, methods: counts.methods, age: this.cell.key.age };
    if (formula === "trend") {
      const years = this.years.map((figure, at) => ({ year: Number(lines[at]!.group), rate: yearly(figure)! }));
      if (years.some(({ rate }) => !rate)) return undefined;
      const { key } = this.cell;
      const trend = fitTrend(key, years, counts.methods);
      if (!trend) return undefined;
      const isTested = testable(this.cell) && this.years.every(({ cell }) => testable(cell)) && !this.cell.inconclusive;
      const direction = isTested ? trendDirection(key, trend, years, counts.methods.confidence) : 0;
      const shape = `${trend.joinpoints} ${isNonlinear(key, trend, years, this.years[0]!.cell.working!.formula)}`;
      return { ...trend, events: 0, unreliable: false, direction, shape };
    }
    let events = 0;
    this.lines ??= lines.map((line) => counts.lineOf(line));
    const plain = this.lines.map(({ group, numerator, denominator, weight, reference }): PlainLine => {
      const own = totalOf(numerator, shift);
      events += own;
      return {
        group,
        numerator: own,
        denominator: denominator.length > 0 ? totalOf(denominator, shift) : undefined,
        weight,
        reference: reference && {
          deaths: valueOf(reference.deaths, shift),
          population: valueOf(reference.population, shift),
        },
      };
    });
    const solution = solve(formula, plain, options);
    if (!solution) return undefined;
    const { value, lower, upper, se, numerator, denominator } = solution;
    return {
      value,
      lower,
      upper,
      se,
      numerator,
      denominator,
      events,
      unreliable: isUnreliable(formula, plain, solution, options),
    };
  }
}

/** A test of significance, whose mark is printed on `figure`. The lack of a mark tells something too. */
export interface Test {
  readonly comparison: Comparison;
  readonly figure: Figure;
  readonly other: Figure;
  /** Its direction with the true counts, once that is asked for. */
  truth?: number;
}

/** 1 for the mark of a higher figure, -1 for that of a lower one, and 0 for none. */
export function directionOf(
  { comparison, figure, other }: Test,
  outcomeOf: (figure: Figure) => Outcome | undefined,
): number | undefined {
  const own = outcomeOf(figure);
  const others = outcomeOf(other);
  return (
    own && others && differenceFrom(comparison, figure.cell.working!.formula, [own, others], figure.counts.methods.confidence)
  );
}

export function trueDirectionOf(test: Test): number | undefined {
  return (test.truth ??= directionOf(test, (figure) => figure.truth));
}

/** Something besides a cell's numbers that an edition tells: the order of a list, a count in the appendix, or that a figure is complete. */
export interface Statement {
  readonly nodes: readonly Node[];
  readonly holds: (shift: Shift) => boolean;
  /** The figures that cannot be shown without it. */
  readonly figures: Figure[];
  /** What it is worth apart from them. */
  readonly price: number;
  /** The name of the earlier edition that made it. */
  readonly edition?: string;
}
