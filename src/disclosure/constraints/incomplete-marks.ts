import type { Count } from "../../counts/count.js";
import { TOLERANCE } from "../../counts/coverage/thresholds.js";
import type { Cell } from "../../measures/cell.js";
import { isSmall } from "../small-counts.js";
import { AREA, type Box, EVERYTHING, PERIOD, splitsOf } from "./extent.js";
import type { Node } from "./network.js";
import type { Publication } from "./publication.js";

/**
 * A figure is marked incomplete when over a tenth of its place's events are unknown in a field that it is split by. So among
 * 15 deaths, a hidden count of unknowns with no such mark can only be 1. Returns a test for figures whose mark would tell so.
 * With `fewEvents`, only for places in which a tenth of the events is no more than the threshold.
 */
export function marksThatTell(
  { network, rule, values }: Publication,
  hidden: ReadonlySet<Node>,
  fewEvents: boolean = false,
): (cell: Cell | undefined) => boolean {
  const keyOf = (subject: string, box: Box, dimension: number): string =>
    [subject, box[PERIOD], dimension === AREA ? EVERYTHING : box[AREA], dimension].join();
  const secret = new Set<string>();
  for (const node of network.nodes) {
    if (!hidden.has(node) && !isSmall(node.value, rule.threshold)) continue;
    const splits = splitsOf(node.box);
    const field = splits.at(-1);
    const ofPlace = splits.length === 1 || (splits.length === 2 && splits[0] === AREA);
    if (!ofPlace || !network.extents.takesInUnknowns(node.box[field!]!)) continue;
    const total = values[network.totalOver(node, field!)?.id ?? -1] ?? 0;
    if (!fewEvents || TOLERANCE * total <= rule.threshold) secret.add(keyOf(node.subject, node.box, field!));
  }
  const tells = ({ subject, filter, derivation }: Count): boolean => {
    const box = network.extents.boxOf(filter);
    return splitsOf(box).some((field) => secret.has(keyOf(subject, box, field))) || (derivation?.from.some(tells) ?? false);
  };
  return (cell) =>
    (cell?.working?.lines ?? []).some((line) => [...line.numerator, ...line.denominator].some(({ count }) => tells(count)));
}
