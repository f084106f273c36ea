import type { Subject } from "../model/dataset.js";
import type { Filter } from "../model/filter.js";

/** How a count was made from others. */
export interface Derivation {
  /**
   * - `sum`: the years of a pooled period, the areas of a region, or the pieces of an age band.
   * - `under-1`: `from` is [births, infant deaths], and the second is taken from the first.
   * - `shared-out`: `from` is [a wider group's under-1 population, this group's 0-4, the wider group's 0-4].
   * - `1-to-4`: `from` is [population 0-4, population under 1], and the second is taken from the first.
   * - `single-years`: `from` is [an age group], of which this is an even share.
   */
  readonly how: "sum" | "under-1" | "shared-out" | "1-to-4" | "single-years";
  readonly from: readonly Count[];
}

/** The answer to "how many, for this filter?". */
export interface Count {
  readonly subject: Subject;
  readonly filter: Filter;
  /** Undefined when the data cannot say. Whole, unless it is a population. */
  readonly value: number | undefined;
  /** Some of its events are withheld or unknown, so it may be low. */
  readonly incomplete: boolean;
  /** It has no value because its source withheld it, and not for want of a column or a file. */
  readonly withheld?: boolean;
  readonly files: readonly string[];
  readonly derivation?: Derivation;
}

export type Answer = Pick<Count, "value" | "incomplete" | "withheld" | "files">;

export function countOf(subject: Subject, filter: Filter, answer: Answer, derivation?: Derivation): Count {
  const { value, incomplete, withheld, files } = answer;
  return { subject, filter, value, incomplete, withheld, files, derivation };
}

/** The files behind some counts, each once. */
export function filesOf(counts: readonly Pick<Count, "files">[]): readonly string[] {
  const first = counts[0]?.files ?? [];
  return counts.every(({ files }) => files === first) ? first : [...new Set(counts.flatMap(({ files }) => files))];
}

/** Adds counts up. Withheld events leave the sum incomplete; anything else that is missing leaves it without a value. */
export function sumOf(subject: Subject, filter: Filter, from: readonly Count[]): Count {
  const known = from.filter((count) => count.value !== undefined);
  const usable = from.every((count) => count.value !== undefined || count.withheld);
  const value = usable && known.length > 0 ? known.reduce((sum, count) => sum + count.value!, 0) : undefined;
  const incomplete = value !== undefined && (known.length < from.length || known.some((count) => count.incomplete));
  return countOf(
    subject,
    filter,
    { value, incomplete, withheld: usable && value === undefined, files: filesOf(from) },
    { how: "sum", from },
  );
}

/** Whether a population was divided evenly among single years of age. */
export function restsOnEvenShares({ derivation }: Count): boolean {
  return derivation?.how === "single-years" || (derivation?.how === "sum" && derivation.from.some(restsOnEvenShares));
}

/** Whether a population rests on the under-1 derivation. */
export function restsOnUnder1({ derivation }: Count): boolean {
  return derivation !== undefined && (derivation.how === "under-1" || derivation.from.some(restsOnUnder1));
}
