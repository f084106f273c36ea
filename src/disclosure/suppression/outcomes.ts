import type { Figure, Outcome, Shift } from "../figures/figure.js";

/** 44 bits for a node, so that sums of a few dozen are exact. */
function hashOf(id: number): number {
  const high = Math.imul(id + 1, 0x9e3779b1);
  const low = Math.imul(high ^ (high >>> 15), 0x85ebca6b);
  return (Math.imul(low ^ (low >>> 13), 0xc2b2ae35) >>> 0) * 4096 + (low >>> 20);
}

/** The ids of a figure's counts, and its outcomes under a hash of the changes in them. */
interface Known {
  readonly ids: readonly number[];
  readonly byHash: Map<number, Outcome | undefined>;
}

/** What figures come to in alternatives. The search tries the same few changes again and again. The audit does not use this. */
export class Outcomes {
  private readonly known: (Known | undefined)[];

  constructor(figures: number) {
    this.known = Array.from({ length: figures });
  }

  of(figure: Figure, shift: Shift): Outcome | undefined {
    const { ids, byHash } = (this.known[figure.id] ??= { ids: idsBehind(figure), byHash: new Map() });
    let hash = 0;
    for (const id of ids) if (shift[id] !== 0) hash += hashOf(id) * shift[id]!;
    let outcome = byHash.get(hash);
    if (outcome === undefined && !byHash.has(hash))
      byHash.set(hash, (outcome = figure.outcome(shift, (year) => this.of(year, shift))));
    return outcome;
  }
}

function idsBehind(figure: Figure): number[] {
  return [...new Set([figure, ...figure.years].flatMap(({ exact, inexact }) => [...exact, ...inexact]))].map(({ id }) => id);
}
