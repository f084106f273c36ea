// Finds the counts that an event is in. The search asks this millions of times, so each tree is packed into one typed array.
import type { Values } from "./strata.js";

/** What a count asks of one variable. */
export interface Condition {
  /** Its number among all the conditions, and among those on its variable. */
  readonly id: number;
  readonly place: number;
  readonly variable: number;
  readonly extent: number;
  /** The values that meet it. */
  readonly values: Set<number>;
  /** The ids of the counts that ask it. */
  readonly nodes: number[];
}

/** The counts that ask for the same conditions so far, and by variable and condition, those that go on to ask for more. */
interface Branch {
  readonly nodes: number[];
  readonly further: Map<number, Branch[]>;
}

/**
 * A branch is packed as how many counts and variables it has, the counts' ids, and for each variable its number and the start and
 * the length of its table. A table has for each condition the start of a branch, or 0 for none, or `~id` for one count alone.
 * The root starts at 0.
 */
function pack({ nodes, further }: Branch, tree: number[]): number[] {
  tree.push(nodes.length, further.size, ...nodes);
  let at = tree.length;
  for (const [variable, branches] of further) tree.push(variable, 0, branches.length);
  for (const branches of further.values()) {
    const table = (tree[at + 1] = tree.length);
    for (let place = 0; place < branches.length; place++) tree.push(0);
    branches.forEach((branch, place) => {
      const isOneCount = branch.nodes.length === 1 && branch.further.size === 0;
      tree[table + place] = isOneCount ? ~branch.nodes[0]! : tree.length;
      if (!isOneCount) pack(branch, tree);
    });
    at += 3;
  }
  return tree;
}

/** For each condition, the counts that ask it, as a tree on their other conditions. */
export class CountIndex {
  private readonly trees: (Int32Array | undefined)[];
  private readonly found: number[] = [];

  /** `placesMet` has, by variable and value, the places of the conditions that the value meets. */
  constructor(
    conditions: number,
    private readonly conditionsOf: (id: number) => readonly Condition[],
    private readonly placesMet: readonly (readonly (readonly number[])[])[],
  ) {
    this.trees = Array.from({ length: conditions });
  }

  /** The ids of the counts that ask one of `asked`, but none of `except`, and whose other conditions an event meets. */
  nodesOf(event: Values, asked: readonly Condition[], except: readonly Condition[]): number[] {
    let length = 0;
    for (const condition of asked)
      if (!except.includes(condition)) length = this.gather(this.treeOf(condition), 0, event, length);
    return this.found.slice(0, length);
  }

  /** The id of the count that asks for just these conditions, if there is one. */
  nodeWith(conditions: readonly Condition[]): number | undefined {
    const tree = this.treeOf(conditions.at(-1)!);
    let start = 0;
    for (let nth = 0; nth < conditions.length - 1; nth++) {
      if (start < 0) return undefined;
      const { variable, place } = conditions[nth]!;
      let at = start + 2 + tree[start]!;
      const end = at + 3 * tree[start + 1]!;
      while (at < end && tree[at] !== variable) at += 3;
      start = at < end && place < tree[at + 2]! ? tree[tree[at + 1]! + place]! : 0;
      if (start === 0) return undefined;
    }
    return start < 0 ? ~start : tree[start]! > 0 ? tree[start + 2] : undefined;
  }

  /** Adds a branch's counts to the first `length` of those found, and returns the new length. */
  private gather(tree: Int32Array, start: number, event: Values, length: number): number {
    const { found, placesMet } = this;
    let at = start + 2;
    for (const end = at + tree[start]!; at < end; at++) found[length++] = tree[at]!;
    for (const end = at + 3 * tree[start + 1]!; at < end; at += 3) {
      const variable = tree[at]!;
      const places = placesMet[variable]![event[variable]!]!;
      for (let i = 0; i < places.length; i++) {
        const next = places[i]! < tree[at + 2]! ? tree[tree[at + 1]! + places[i]!]! : 0;
        if (next < 0) found[length++] = ~next;
        else if (next > 0) length = this.gather(tree, next, event, length);
      }
    }
    return length;
  }

  private treeOf(first: Condition): Int32Array {
    return (this.trees[first.id] ??= this.newTree(first));
  }

  private newTree(first: Condition): Int32Array {
    const root: Branch = { nodes: [], further: new Map() };
    for (const id of first.nodes) {
      const own = this.conditionsOf(id);
      let branch = root;
      // Every count asks about residence, which is its last condition, so that is looked at once, first.
      for (let nth = -1; nth < own.length - 1; nth++) {
        if (own.at(nth) === first) continue;
        const { variable, place } = own.at(nth)!;
        if (!branch.further.has(variable)) branch.further.set(variable, []);
        branch = branch.further.get(variable)![place] ??= { nodes: [], further: new Map() };
      }
      branch.nodes.push(id);
    }
    return Int32Array.from(pack(root, []));
  }
}
