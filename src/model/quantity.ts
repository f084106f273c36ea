import type { Subject } from "./dataset.js";
import type { Restrictions } from "./filter.js";

/** Events or people that a measure counts, within whatever the cell is about. */
export interface Quantity {
  readonly subject: Subject;
  readonly only?: Restrictions;
  /** Dimensions of the cell that do not apply here: deaths from a cause go over the whole population. */
  readonly ignores?: readonly string[];
  readonly sign?: -1;
}

/** A measure of report.yaml or of a topic, checked. It is plain data, so that a manifest can hold it. */
export interface DeclaredMeasure {
  readonly id: string;
  readonly title: string;
  readonly heading?: string;
  readonly definition?: string;
  readonly note?: string;
  readonly unit?: string;
  readonly decimals?: number;
  readonly numerator: readonly Quantity[];
  /** Empty for a count and for a mean. */
  readonly denominator: readonly Quantity[];
  readonly per: number;
  /** The dimension whose mean it is. */
  readonly mean?: string;
  /** It is adjusted for age. */
  readonly adjusted?: boolean;
  /** Whatever the numerator counts, the denominator counts too. */
  readonly isShare?: boolean;
}

/** The dimensions that a measure's own definition names. */
export function dimensionsOfMeasure({
  numerator,
  denominator,
  mean,
}: Pick<DeclaredMeasure, "numerator" | "denominator" | "mean">): string[] {
  return [...[...numerator, ...denominator].flatMap(({ only = {} }) => Object.keys(only)), ...(mean ? [mean] : [])];
}
