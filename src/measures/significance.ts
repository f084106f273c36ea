import { ALL } from "../model/dimension.js";
import { type CountedEstimate, ratesDiffer } from "../stats/index.js";
import type { Calculator } from "./calculator.js";
import { findMeasure } from "./catalog/index.js";
import { type Cell, type Flag, type Formula, idWith, isLimited, sharedFlags } from "./cell.js";
import { subjectsOf } from "./measure.js";
import { directionOverYears, earlyYears } from "./trend.js";
import { type Unknowns, unknownsBehind } from "./unknowns.js";
import { type SignificanceTest, verdictOf } from "./verdict.js";

/** For each comparison, the flag for above and the flag for below. */
export const DIFFERENCE_FLAGS = { jurisdiction: ["higher", "lower"], yearBefore: ["rose", "fell"] } as const;
export type Comparison = keyof typeof DIFFERENCE_FLAGS;

/** A figure proves no difference if it covers part of a year, or if nothing limits the events that it lacks. */
export function testable(cell: Cell | undefined): cell is Cell & { value: number; lower: number; upper: number } {
  if (cell?.lower === undefined || cell.upper === undefined || cell.flags.includes("partial")) return false;
  return !cell.bound || isLimited(cell.bound);
}

/** 1 if a figure is significantly above the one that it is compared with, -1 if below, and otherwise 0. */
export function differenceFrom(
  comparison: Comparison,
  formula: Formula,
  [own, other]: readonly [CountedEstimate, CountedEstimate],
  confidence: number,
): number {
  // A ratio is already a comparison with the jurisdiction.
  const isRatio = formula === "indirect" && comparison === "jurisdiction";
  const differs = isRatio ? own.lower! > 1 || own.upper! < 1 : ratesDiffer(own, other, confidence);
  return !differs ? 0 : own.value > other.value ? 1 : -1;
}

/** The flag for a difference, if it has one. */
export function flagsFor(comparison: Comparison, direction: number): Flag[] {
  return direction === 0 ? [] : [DIFFERENCE_FLAGS[comparison][direction > 0 ? 0 : 1]];
}

/** The tests that a figure gets where `cells` has the others: against the jurisdiction and the year before, or over a trend's years. */
export function testsOf(
  cell: Cell,
  cells: ReadonlyMap<string, Cell>,
  { counts, methods }: Pick<Calculator, "counts" | "methods">,
): [Comparison, SignificanceTest][] {
  const measure = findMeasure(cell.key.measure, counts.schema);
  if (!measure || measure.formula === "model" || !testable(cell)) return [];
  const { key } = cell;
  const test = (
    comparison: Comparison,
    series: Cell[],
    direction: SignificanceTest["direction"],
    early?: number,
  ): [Comparison, SignificanceTest] => {
    let found: Unknowns[] | undefined;
    const unknowns = (): Unknowns[] => (found ??= unknownsBehind(series, counts));
    return [comparison, { series, overYears: comparison === "yearBefore", early, direction, unknowns, methods }];
  };
  if (measure.formula === "trend") {
    const years = cell.working!.rests!.map((id) => cells.get(id));
    return years.every(testable)
      ? [test("yearBefore", years, (rates) => directionOverYears(cell, rates, methods), earlyYears(cell))]
      : [];
  }
  const against = (comparison: Comparison, other: Cell | undefined): [Comparison, SignificanceTest][] =>
    testable(other)
      ? [
          test(comparison, [other, cell], ([theirs, ours]) =>
            differenceFrom(comparison, measure.formula, [ours!, theirs!], methods.confidence),
          ),
        ]
      : [];

  const { places } = counts.schema;
  const isOfPlace = places.some((place) => key[place] !== ALL);
  const whole = isOfPlace ? cells.get(idWith(key, places, ALL)) : undefined;
  const year = Number(key.period);
  const before = year ? cells.get(idWith(key, ["period"], String(year - 1))) : undefined;
  const sameCategories = (field: string): boolean =>
    (key[field] === ALL && !measure.numerator.some(({ only }) => only?.[field])) ||
    counts.agree(subjectsOf(measure), field, { from: year - 1, to: year });
  return [
    ...against("jurisdiction", whole),
    ...against("yearBefore", before && counts.schema.openEnded.every(sameCategories) ? before : undefined),
  ];
}

/** Marks each figure that differs significantly from the jurisdiction's, or from the year before, where the report has those. */
export function withSignificance(cell: Cell, cells: ReadonlyMap<string, Cell>, calculator: Calculator): Cell {
  const tests = testsOf(cell, cells, calculator);
  if (tests.length === 0) return cell;
  let { flags, comparedWith, inconclusive } = cell;
  for (const [comparison, test] of tests) {
    const verdict = verdictOf(test);
    const { direction } = verdict;
    const other = cell.working!.rests ? undefined : test.series[0]!.id;
    if (direction === undefined) {
      inconclusive = { ...inconclusive, [comparison]: { with: other ?? cell.id, ...verdict } };
      continue;
    }
    if (direction !== 0 && !flags.includes("nonlinear")) flags = sharedFlags([...flags, ...flagsFor(comparison, direction)]);
    if (other) comparedWith = comparison === "jurisdiction" ? { jurisdiction: other } : { ...comparedWith, yearBefore: other };
  }
  const { id, key, numerator, denominator, value, lower, upper, se, decimals, display, status, bound, working } = cell;
  // A spread would give each of these many cells a second block of memory.
  return {
    id,
    key,
    numerator,
    denominator,
    value,
    lower,
    upper,
    se,
    decimals,
    display,
    status,
    flags,
    comparedWith,
    inconclusive,
    bound,
    working,
  };
}
