import { remembered } from "../../base/memo.js";
import type { Constraint } from "../solvers/simplex.js";
import { splitDimensions } from "./extent.js";
import type { Network, Node } from "./network.js";

/** A bound with more slack than this cannot prevent a change of an event or two, and is left out. */
export const MAX_SLACK = 3;

/** A count inside another, and split on one more dimension. */
interface Subset {
  readonly node: Node;
  readonly dimension: number;
}

/**
 * Fréchet's bound: two parts of a whole that add up to more than it must overlap. If all 45 perinatal deaths are infants',
 * and 3 of them are in Alder, then Alder has 3 infant deaths or more, though no table is by area, age and cause at once.
 * The constraints are on changes from the true counts.
 */
export function frechetBounds(network: Network): Constraint[] {
  const wholes = new Map<Node, Node[]>();
  const partsOf = new Map<Node, Subset[]>();
  for (const node of network.nodes) {
    for (const dimension of node.value ? splitDimensions(node.box) : []) {
      const margin = network.totalOver(node, dimension);
      if (!margin) continue;
      const around = remembered(wholes, margin, () => [
        margin,
        ...splitDimensions(margin.box).flatMap((d) => network.widerThan(margin, d)),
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
        if (least < -MAX_SLACK) break;
        if (one.dimension === other.dimension) continue;
        const both = one.node.box.with(other.dimension, other.node.box[other.dimension]!);
        for (const dimension of splitDimensions(whole.box)) {
          const holder = network.totalOver({ subject: whole.subject, box: both }, dimension);
          const slack = (holder?.value ?? Infinity) - least;
          // Below zero, the files disagree.
          if (slack < 0 || slack > MAX_SLACK) continue;
          const variables = [one.node.id, other.node.id, whole.id, holder!.id];
          bounds.push({ variables, coefficients: [1, 1, -1, -1], low: -Infinity, high: slack });
        }
      }
    });
  }
  return bounds;
}
