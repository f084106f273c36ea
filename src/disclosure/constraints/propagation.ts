import type { Node, Relation } from "./network.js";

/**
 * Narrows whole-number bounds, in place, by each relation in turn until none narrows further.
 * Returns the relations that the bounds contradict, which are left unused.
 */
export function tightenBounds(relations: readonly Relation[], low: Float64Array, high: Float64Array): Set<Relation> {
  const contradicted = new Set<Relation>();
  const around: Relation[][] = Array.from(low, () => []);
  for (const relation of relations) for (const node of [relation.whole, ...relation.parts]) around[node.id]!.push(relation);
  const queue = new Set(relations);
  const tighten = ({ id }: Node, least: number, most: number): void => {
    if (least <= low[id]! && most >= high[id]!) return;
    low[id] = Math.max(low[id]!, least);
    high[id] = Math.min(high[id]!, most);
    for (const relation of around[id]!) queue.add(relation);
  };
  // Bounds can creep up one event at a time, so the work is capped. They are valid wherever it stops.
  let budget = 50 * relations.length;
  for (const relation of queue) {
    if (budget-- === 0) break;
    const { whole, parts } = relation;
    let [least, most, open] = [0, 0, 0];
    for (const { id } of parts) {
      least += low[id]!;
      if (high[id] === Infinity) open++;
      else most += high[id]!;
    }
    if (least > high[whole.id]! || (open === 0 && most < low[whole.id]!)) contradicted.add(relation);
    else {
      tighten(whole, least, open > 0 ? Infinity : most);
      for (const part of parts) {
        const unbounded = high[part.id] === Infinity;
        const othersAtMost = open > Number(unbounded) ? Infinity : unbounded ? most : most - high[part.id]!;
        tighten(part, low[whole.id]! - othersAtMost, high[whole.id]! - (least - low[part.id]!));
      }
    }
    queue.delete(relation);
  }
  return contradicted;
}

/** Gives each remainder its value, where the counts determine it. Returns the sums that the counts break, as when files disagree. */
export function solveRemainders(nodes: readonly Node[], relations: readonly Relation[]): Set<Relation> {
  const low = Float64Array.from(nodes, (node) => node.value ?? 0);
  const high = Float64Array.from(nodes, (node) => node.value ?? Infinity);
  const broken = tightenBounds(relations, low, high);
  for (const node of nodes) if (low[node.id] === high[node.id]) node.value = low[node.id];
  return broken;
}
