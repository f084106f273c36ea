import { dependenceIn } from "./dependence.js";
import type { Microdata } from "./microdata.js";
import type { Values } from "./strata.js";
import { samplerOf } from "./sampler.js";

/** Another set of events that the files might have held: the true ones, less a few, and with a few others in their place. */
export interface Alternative {
  readonly microdata: Microdata;
  readonly removed: readonly Values[];
  readonly added: readonly Values[];
}

/** Whether the events that it removes are in the files, and those that it adds could have been. */
export function isPossible(alternative: Alternative): boolean {
  return alternative.added.every((event) => dependenceIn(alternative.microdata).allows(event)) && removesRealEvents(alternative);
}

/** Others that no count tells from them will do. */
function removesRealEvents({ microdata, removed }: Alternative): boolean {
  const sampler = samplerOf(microdata);
  const keyOf = (event: Values): string => event.map((value, at) => microdata.classOf(microdata.yearOf(event), at, value)).join();
  const keys = removed.map(keyOf);
  return removed.every((event, at) => {
    const conditions = event.flatMap((value, variable) => microdata.askedOf(microdata.yearOf(event), variable, value));
    const alike = sampler.select(conditions) ? sampler.selected().filter(({ values }) => keyOf(values) === keys[at]) : [];
    return alike.reduce((sum, { count }) => sum + count, 0) >= keys.filter((key) => key === keys[at]).length;
  });
}

/** The counts that differ in an alternative, by node, and by how much. */
export function changesIn({ microdata, removed, added }: Alternative): Map<number, number> {
  const changes = new Map<number, number>();
  const tally = (events: readonly Values[], step: number): void => {
    for (const event of events) for (const id of microdata.nodesOf(event)) changes.set(id, (changes.get(id) ?? 0) + step);
  };
  tally(removed, -1);
  tally(added, 1);
  for (const [id, change] of changes) if (change === 0) changes.delete(id);
  return changes;
}

/** Runs `work` with the changes written into `shift`, which is all zeros before and after. */
export function withShift<T>(shift: Int8Array, changes: ReadonlyMap<number, number>, work: () => T): T {
  for (const [id, change] of changes) shift[id] = change;
  const result = work();
  for (const id of changes.keys()) shift[id] = 0;
  return result;
}
