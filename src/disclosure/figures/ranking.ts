import { remembered } from "../../base/memo.js";
import { pause } from "../../base/pause.js";
import type { DisclosureRule } from "../../config/config.js";
import type { Count } from "../../counts/count.js";
import type { Network, Node } from "../constraints/network.js";
import { mustHide } from "../small-counts.js";
import type { Figure, Shift, Statement } from "./figure.js";

/** A cause's place among others, as an edition gives it: by a rank, by the order of a list, or both. */
export interface Placing {
  /** Its own count, then those of the other rankable causes. */
  readonly counts: readonly Count[];
  readonly rank?: Figure;
  /** Whether a table lists the leading causes, so that the rest are known to be lower. */
  readonly listed: boolean;
  readonly price: number;
}

/** For each placing, the order of causes that it is part of. The order tells something even of the hidden counts. */
export async function rankingsOf(
  placings: readonly Placing[],
  network: Network,
  rule: DisclosureRule,
  edition?: string,
): Promise<Map<Placing, Statement>> {
  const groups = new Map<string, { nodes: Node[]; placings: Placing[] }>();
  for (const placing of placings.filter(({ counts }) => counts[0]?.value !== undefined)) {
    const nodes = placing.counts.filter((count) => count.value !== undefined).map((count) => network.nodeOf(count));
    const key = [...new Set(nodes.map((node) => node.id))].sort((a, b) => a - b).join();
    remembered(groups, key, () => ({ nodes: [...new Set(nodes)], placings: [] })).placings.push(placing);
    await pause();
  }
  return new Map(
    [...groups.values()].flatMap(({ nodes, placings: own }) => {
      const placed = new Set(own.map(({ counts }) => network.nodeOf(counts[0]!)).filter((node) => !mustHide(node.value, rule)));
      const statement: Statement = {
        nodes,
        holds: sameOrder(nodes, [...placed], own.some(({ listed }) => listed) ? rule.threshold : undefined),
        figures: own.flatMap(({ rank }) => rank ?? []),
        price: own.reduce((sum, { price }) => sum + price, 0),
        edition,
      };
      return own.map((placing) => [placing, statement] as const);
    }),
  );
}

/** With a `threshold`, the causes are listed. A list stops where the counts become small, and a reader can see that it did. */
function sameOrder(nodes: readonly Node[], placed: readonly Node[], threshold: number | undefined): (shift: Shift) => boolean {
  const cutShort = threshold !== undefined && nodes.every((node) => placed.includes(node) || node.value! < threshold);
  return (shift) => {
    const shifted = (node: Node): number => node.value! + shift[node.id]!;
    return nodes.every((node) => {
      if (shift[node.id] === 0) return true;
      const isPlaced = placed.includes(node);
      if (threshold !== undefined && (isPlaced || cutShort) && node.value! < threshold !== shifted(node) < threshold)
        return false;
      return (isPlaced ? nodes : placed).every(
        (other) => Math.sign(shifted(node) - shifted(other)) === Math.sign(node.value! - other.value!),
      );
    });
  };
}
