// One rule for every test: a result stands only if it is the same wherever the withheld and the unknown events belong.
import type { Methods } from "../config/config.js";
import { mostMissing } from "../counts/count.js";
import type { CountedEstimate } from "../stats/index.js";
import { type ByCount, countedValue, endsOf } from "./bounds.js";
import { eventsIn } from "./calculator.js";
import type { Cell } from "./cell.js";
import { hiddenByUnknowns, sharesDiffer, type Unknowns } from "./unknowns.js";

/** A test of some figures of one measure. */
export interface SignificanceTest {
  /** Years in order, or the jurisdiction and then an area. */
  readonly series: readonly Cell[];
  readonly overYears: boolean;
  /** How many of them count as early, if not half. */
  readonly early?: number;
  /** 1 if the later figures are significantly higher, -1 if lower, and otherwise 0. */
  readonly direction: (estimates: readonly CountedEstimate[]) => number;
  readonly unknowns: () => readonly Unknowns[];
  readonly methods: Methods;
}

/** Without a `direction` the test is inconclusive: for the unknowns of the field `unknown`, or else for withheld events. */
export interface Verdict {
  readonly direction?: number;
  readonly unknown?: string;
  /** The last of the figures has an excess of those unknowns. */
  readonly own?: boolean;
}

export function counted({ value, lower, upper, se, working }: Cell): CountedEstimate {
  return { value: value!, lower, upper, se, events: eventsIn(working!.lines) };
}

/** `valueOf` stands in for the true counts, when the audit asks what another set of events would give. `endsOfCell` may remember. */
export function verdictOf(test: SignificanceTest, valueOf?: ByCount, endsOfCell: typeof endsOf = endsOf): Verdict {
  const { series, overYears, early = series.length / 2, direction, unknowns, methods } = test;
  const events = valueOf ?? countedValue;
  const throughout = (added: ByCount): number | undefined => {
    const ends = series.map((cell) => endsOfCell(cell, added, events, methods));
    if (!ends.every((own) => own !== undefined)) return undefined;
    // The steepest rise has the early figures at their lowest and the late at their highest. The steepest fall is the reverse.
    const [rise, fall] = [0, 1].map((end) => direction(ends.map((own, at) => own[at < early ? end : 1 - end]!)));
    return rise === fall ? rise : undefined;
  };
  const plain = valueOf ? throughout(() => 0) : direction(series.map(counted));
  if (series.some(({ bound }) => bound) && throughout(mostMissing) !== plain) return {};
  if (!plain) return { direction: plain };
  for (const each of unknowns()) {
    const hidden = hiddenByUnknowns(each, overYears, events);
    if (hidden.size === 0 || throughout((count) => mostMissing(count) + (hidden.get(count) ?? 0)) === plain) continue;
    if (!sharesDiffer(each, events)) return {};
    return { unknown: each.field, own: each.picked.at(-1)!.counts.some((count) => hidden.has(count)) };
  }
  return { direction: plain };
}
