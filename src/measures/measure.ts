import { datasetOf, type Subject } from "../model/dataset.js";
import type { Quantity } from "../model/quantity.js";
import type { Schema } from "../model/schema.js";
import type { Formula } from "./cell.js";

/** A measure's one declaration. The calculation, the appendix, `explain` and the docs all come from it. */
export interface Measure {
  readonly id: string;
  /** "Crude birth rate". */
  readonly name: string;
  /** A column heading: "Birth rate". */
  readonly heading: string;
  readonly definition: string;
  readonly formula: Formula;
  readonly numerator: readonly Quantity[];
  readonly denominator: readonly Quantity[];
  /** The formula in words, for setting as `before` numerator/denominator × per. With no denominator it is one line. */
  readonly words: { readonly before?: string; readonly numerator: string; readonly denominator?: string };
  readonly per: number;
  /** "per 1,000 live births", "percent", "years". Empty for a count. */
  readonly unit: string;
  readonly decimals: number;
  /** Dimensions that its counts have, but that it makes no sense to split it by. See `splitsFor`. */
  readonly notBy?: readonly string[];
  /** A dimension without which it means nothing. */
  readonly requires?: string;
  /** It can be a percent distribution, along whichever axis a table chooses. See `distributionOver`. */
  readonly distributes?: boolean;
  /** The axis along which it is such a distribution. */
  readonly over?: string;
  /** The dimension whose mean it is. */
  readonly mean?: string;
  /** It relates pregnancies to women, so the youngest and oldest age groups have their own rule. See `childbearing`. */
  readonly ofWomen?: boolean;
  /** It comes from report.yaml or a topic. */
  readonly declared?: boolean;
  /** Printed under each table that has it. */
  readonly note?: string;
  /** The columns or files that it cannot do without, as the closing note words them. */
  readonly needs: string;
}

/** What a measure counts, each subject once. */
export function subjectsOf(measure: Measure): Subject[] {
  return [...new Set([...measure.numerator, ...measure.denominator].map((quantity) => quantity.subject))];
}

/** The dimensions that a measure can be split by: those that all its counts have or ignore, and that none is limited by. */
export function splitsFor({ numerator, denominator, notBy, over }: Measure, { dimensions }: Schema): string[] {
  const splits = dimensions.filter(({ id, datasets, keyless }) => {
    if (keyless) return false;
    if (over) return datasets.includes(numerator[0]!.subject);
    const ignores = (quantity: Quantity): boolean => quantity.ignores?.includes(id) ?? false;
    const has = ({ subject, only }: Quantity): boolean => !only?.[id] && datasets.includes(datasetOf(subject));
    const shared = [...numerator, ...denominator].every((quantity) => ignores(quantity) || has(quantity));
    return shared && !numerator.every(ignores) && !notBy?.includes(id);
  });
  return splits.map(({ id }) => id);
}

const NOT_BY_AGE: ReadonlySet<Formula> = new Set(["count", "rate", "percent", "ratio", "mean", "rank", "trend", "model"]);
const WITHOUT_LIMITS: ReadonlySet<Formula> = new Set(["count", "rank", "probability-of-dying", "survivors", "person-years"]);

/** Whether it is built up from age groups. */
export function isByAge({ formula }: Pick<Measure, "formula">): boolean {
  return !NOT_BY_AGE.has(formula);
}

/** Whether it is built up from groups, of ages or of the values in a mean, whose counts it does not print. */
export function isInGroups(measure: Pick<Measure, "formula">): boolean {
  return isByAge(measure) || measure.formula === "mean";
}

/** Whether it has confidence limits, and so can be compared and followed over time. */
export function hasLimits({ formula }: Pick<Measure, "formula">): boolean {
  return !WITHOUT_LIMITS.has(formula);
}
