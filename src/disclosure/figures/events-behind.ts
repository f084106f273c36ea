import type { Count } from "../../counts/count.js";

const NONE: ReadonlyMap<Count, number> = new Map();

/** The counts of events that a count moves with, each with how much it moves for one event. A population may be derived from some. */
export function eventsBehind(count: Count): ReadonlyMap<Count, number> {
  if (count.subject !== "population") return new Map([[count, 1]]);
  if (!count.derivation || count.value === undefined) return NONE;
  const behind = new Map<Count, number>();
  const factors = factorsOf(count);
  count.derivation.from.forEach((part, at) => {
    for (const [events, factor] of eventsBehind(part))
      behind.set(events, (behind.get(events) ?? 0) + factor * (factors[at] ?? 0));
  });
  // Under 1 and 1 to 4 together are the estimate for 0 to 4 again.
  for (const [events, factor] of behind) if (factor === 0) behind.delete(events);
  return behind;
}

/** What each part of a derived population is multiplied by. */
function factorsOf({ derivation, value }: Count): number[] {
  const { how, from } = derivation!;
  if (how === "sum") return from.map(() => 1);
  if (how === "under-1" || how === "1-to-4") return [1, -1];
  return [from[0]!.value ? value! / from[0]!.value : 0];
}
