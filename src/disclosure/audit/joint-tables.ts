import { remembered } from "../../base/memo.js";
import { type Box, type Extents, splitDimensions } from "../constraints/extent.js";
import { MAX_SLACK } from "../constraints/frechet-bounds.js";
import { type Network, type Node, restrictions } from "../constraints/network.js";

/** The most cells in one joint table. Beyond it, the search for whole numbers grows slow. */
const MAX_CELLS = 300;

/** The full cross-tabulation of the people in one count, with a cell for each kind of person that the tables tell apart. */
export interface JointTable {
  readonly size: number;
  /** Each count is `exactly` the sum of its cells or, if it includes other people too, at least that. */
  readonly margins: readonly { readonly node: Node; readonly cells: readonly number[]; readonly exactly: boolean }[];
}

/**
 * Tables can each add up and still not be true of any one set of people. If 2 deaths are of unknown sex, those by area, by age
 * and by cause are the same 2, and each must fit in the table by age and cause as well. So a count that leaves few kinds of
 * person possible gets a joint table, unless it lies inside another that has one.
 */
export function jointTables(network: Network): JointTable[] {
  const { extents } = network;
  const settled = new Map<string, Node[]>();
  for (const node of network.nodes) if (node.value !== undefined) remembered(settled, node.subject, () => []).push(node);

  const covered = new Set<Node>();
  return crossedCounts(network).flatMap((whole) => {
    if (covered.has(whole)) return [];
    const near = settled.get(whole.subject)!.filter(({ box }) => extents.meets(box, whole.box));
    const inner = new Set(near.filter(({ box }) => extents.encloses(whole.box, box)));
    const kinds = kindsWithin(whole.box, inner, near, extents);
    if (!kinds?.length) return [];
    for (const node of inner) covered.add(node);
    const margins = near
      .filter((node) => node.value! > 0 && node.value! <= whole.value! + MAX_SLACK)
      .map((node) => ({
        node,
        cells: kinds.flatMap((kind, cell) => (extents.encloses(node.box, kind) ? [cell] : [])),
        exactly: inner.has(node),
      }));
    return [{ size: kinds.length, margins: margins.filter(({ cells, exactly }) => exactly || cells.length > 0) }];
  });
}

/** The counts that tables split in more than one way, widest first. */
function crossedCounts(network: Network): Node[] {
  const ways = new Map<Node, Set<number>>();
  for (const node of network.nodes) {
    for (const dimension of node.value ? splitDimensions(node.box) : []) {
      const total = network.totalOver(node, dimension);
      if (total?.value) remembered(ways, total, () => new Set()).add(dimension);
    }
  }
  return [...ways.keys()]
    .filter((node) => ways.get(node)!.size > 1)
    .sort((a, b) => b.value! - a.value! || restrictions(a) - restrictions(b) || a.id - b.id);
}

/** The kinds of person that the counts inside a box tell apart, less those that a zero rules out. Undefined if too many. */
function kindsWithin(whole: Box, inner: ReadonlySet<Node>, near: readonly Node[], extents: Extents): Box[] | undefined {
  let kinds = [{ box: whole, zeros: near.filter(({ value }) => value === 0).map(({ box }) => box) }];
  for (let d = 0; d < extents.dimensions.length; d++) {
    const cuts = new Set([...inner].map(({ box }) => box[d]!));
    if (cuts.size < 2) continue;
    const { pieces } = extents.breakdown(d, [...cuts]);
    const next: typeof kinds = [];
    for (const kind of kinds) {
      for (const piece of pieces) {
        const box = kind.box.with(d, piece);
        const zeros = kind.zeros.filter((zero) => extents.contains(zero[d]!, piece));
        if (!zeros.some((zero) => extents.encloses(zero, box)) && next.push({ box, zeros }) > MAX_CELLS) return undefined;
      }
    }
    kinds = next;
  }
  return kinds.map(({ box }) => box);
}
