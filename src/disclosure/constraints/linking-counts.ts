import { remembered } from "../../base/memo.js";
import { type Box, EVERYTHING, type Extents } from "./extent.js";

/**
 * Sums are found among counts that differ on one dimension. Two that share events but differ on several need others between
 * them: pooled years by narrow weights and single years by broad weights are tied by the pooled years' broad weights.
 * Gives those boxes, for the boxes of one subject. Their margins must be among them.
 */
export function bridgesAmong(boxes: readonly Box[], extents: Extents): Box[] {
  // Boxes that restrict other dimensions meet at their margins.
  const alike = new Map<string, Box[]>();
  for (const box of boxes) remembered(alike, box.map((extent) => extent === EVERYTHING).join(), () => []).push(box);
  return [...alike.values()].flatMap((group) => widenings(group, extents));
}

/** Widens each box, a dimension at a time, toward every box that it shares events with. */
function widenings(boxes: readonly Box[], extents: Extents): Box[] {
  const byExtent = boxes[0]!.map(() => new Map<number, Box[]>());
  for (const box of boxes) box.forEach((extent, d) => remembered(byExtent[d]!, extent, () => []).push(box));
  const wider = byExtent.map((own) => {
    const all = [...own.keys()];
    return new Map(all.map((a) => [a, all.filter((b) => extents.overlap(a, b) && !extents.contains(a, b))]));
  });
  const found = new Map(boxes.map((box) => [box.join(), box]));
  // The loop also visits what it adds.
  for (const box of found.values()) {
    const meets = (other: Box): boolean => extents.meets(other, box);
    box.forEach((extent, d) => {
      for (const to of wider[d]!.get(extent)!) {
        const widened = box.with(d, to);
        if (!found.has(widened.join()) && byExtent[d]!.get(to)!.some(meets)) found.set(widened.join(), widened);
      }
    });
  }
  return [...found.values()].slice(boxes.length);
}
