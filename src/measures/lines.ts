// What every kind of worksheet is made of.
import type { Count } from "../counts/count.js";
import type { Counts } from "../counts/counts.js";
import { type Filter, narrowed } from "../model/filter.js";
import type { Quantity } from "../model/quantity.js";
import type { Line, Term } from "./cell.js";

/** The counts that a figure is made from. With no lines, the data cannot form its age groups. */
export interface Worksheet {
  readonly lines: readonly Line[];
  /** It has fewer age groups than its method asks for. */
  readonly merged?: boolean;
}

export function filterFor({ only, ignores }: Quantity, filter: Filter): Filter {
  let kept = only ? narrowed(filter, only) : filter;
  if (ignores) for (const split of ignores) if (kept[split] !== undefined) kept = narrowed(kept, { [split]: undefined });
  return kept;
}

export const NO_TERMS: readonly Term[] = [];

/** The line of one age group or cause. These are most of a report's lines, so they keep their counts without the lists. */
export class GroupLine implements Line {
  constructor(
    readonly group: string,
    private readonly events: Count,
    private readonly people?: Count,
    readonly weight?: number,
  ) {}

  get numerator(): readonly Term[] {
    return [this.events];
  }

  get denominator(): readonly Term[] {
    return this.people ? [this.people] : NO_TERMS;
  }
}

export function termsOf(quantities: readonly Quantity[], within: Filter, counts: Counts): readonly Term[] {
  if (quantities.length === 0) return NO_TERMS;
  return quantities.map((quantity) => {
    const count = counts.count(quantity.subject, filterFor(quantity, within));
    return quantity.sign ? { count, sign: quantity.sign } : count;
  });
}
