import { remembered } from "../../base/memo.js";
import type { Constraint } from "../solvers/simplex.js";
import { splitsOf } from "./extent.js";
import type { Network, Node } from "./network.js";

/** A bound with more room than this does not stand in the way of moving an event or two. */
export const MOST_ROOM = 3;

/** A count inside another, and split on one more dimension. */
interface Part {
  readonly node: Node;
  readonly dimension: number;
}

/**
 * Fréchet's bound: two parts of a whole that add up to more than it must overlap. If all 45 perinatal deaths are infants',
 * and 3 of them are in Alder, then Alder has 3 infant deaths or more, though no table is by area, age and cause at once.
 * The constraints are on changes from the true counts.
 */
export function overlapBounds(network: Network): Constraint[] {
  const wholes = new Map<Node, Node[]>();
  const partsOf = new Map<Node, Part[]>();
  for (const node of network.nodes) {
    for (const dimension of node.value ? splitsOf(node.box) : []) {
      const margin = network.totalOver(node, dimension);
      if (!margin) continue;
      const around = remembered(wholes, margin, () => [
        margin,
        ...splitsOf(margin.box).flatMap((d) => network.widerThan(margin, d)),
      ]);
      for (const whole of around) if (whole.value) remembered(partsOf, whole, () => []).push({ node, dimension });
    }
  }
  const bounds: Constraint[] = [];
  for (const [whole, parts] of partsOf) {
    parts.sort((a, b) => b.node.value! - a.node.value!);
    parts.forEach((one, i) => {
      for (const other of parts.slice(i + 1)) {
        const least = one.node.value! + other.node.value! - whole.value!;
        if (least < -MOST_ROOM) break;
        if (one.dimension === other.dimension) continue;
        const both = one.node.box.with(other.dimension, other.node.box[other.dimension]!);
        for (const dimension of splitsOf(whole.box)) {
          const holder = network.totalOver({ subject: whole.subject, box: both }, dimension);
          const room = (holder?.value ?? Infinity) - least;
          // Below zero, the files disagree.
          if (room < 0 || room > MOST_ROOM) continue;
          const variables = [one.node.id, other.node.id, whole.id, holder!.id];
          bounds.push({ variables, coefficients: [1, 1, -1, -1], low: -Infinity, high: room });
        }
      }
    });
  }
  return bounds;
}
