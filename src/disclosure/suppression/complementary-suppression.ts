import { AREA, EVERYTHING } from "../constraints/extent.js";
import { type Node, restrictions } from "../constraints/network.js";
import { constraintOf } from "../constraints/propagation.js";
import type { Protection, Publication } from "../constraints/publication.js";
import { orderConstraints, type RankOrder } from "../constraints/ranking.js";
import { exactly, solveInteger, tieBreaker } from "../solvers/branch-and-bound.js";
import { type Changes, type Constraint, holds, LinearProgram } from "../solvers/simplex.js";

/** A suppression pattern: what a public edition leaves out. */
export interface Suppression {
  readonly hidden: ReadonlySet<Node>;
  /** Rankings that are left out, because their order alone would reveal a small count. */
  readonly withdrawn: ReadonlySet<RankOrder>;
}

/** The cost of changing a count that is already hidden, against about 1 for hiding another. It keeps changes small. */
const HIDDEN_COST = 0.01;
/** How many constraints a search may activate when it can gain no more than one more published count. */
const SHORT_REACH = 300;

export function choosePattern(publication: Publication, tick: () => void): Suppression {
  const primary: Suppression = { hidden: new Set(publication.primary), withdrawn: new Set() };
  let pattern = primary;
  for (const protection of publication.protections) pattern = new Suppressor(publication, protection, pattern).choose(tick);
  return pattern;
}

/** After a failed audit, hides every count that is in a sum with a disclosed one, and withdraws their rankings. */
export function widenPattern(
  { relations, rankings }: Publication,
  { hidden, withdrawn }: Suppression,
  disclosed: ReadonlySet<Node>,
): Suppression {
  const touches = (nodes: readonly Node[]): boolean => nodes.some((node) => disclosed.has(node));
  const neighbors = relations
    .map(({ whole, parts }) => [whole, ...parts])
    .filter(touches)
    .flat();
  return {
    hidden: new Set([...hidden, ...neighbors.filter((node) => node.printed && node.value !== 0)]),
    withdrawn: new Set([...withdrawn, ...[...rankings.values()].filter((ranking) => touches(ranking.nodes))]),
  };
}

/**
 * Chooses the complementary suppressions. A small count is protected when some change in whole numbers gives it another value,
 * keeps every sum true, and touches no published count. For each small count that is not yet protected, a linear program finds
 * the cheapest such change, and the counts that it touches are hidden. Hiding more never undoes an earlier protection.
 */
class Suppressor {
  private readonly hidden: Set<Node>;
  private readonly withdrawn: Set<RankOrder>;
  private readonly nodes: readonly Node[];
  private readonly program: LinearProgram;
  /** Constraints that may be dropped as a last resort, each with any ranking that must then be withdrawn. */
  private readonly optional = new Map<number, { constraint: Constraint; ranking?: RankOrder }>();
  private readonly prices: Float64Array;
  /** For each node, the changes that move it. */
  private readonly changes: Set<Changes>[];

  /** It only ever adds to `start`. */
  constructor(
    private readonly publication: Publication,
    private readonly protection: Protection,
    private readonly start: Suppression,
  ) {
    const { network, relations, broken, rankings, minimumEventBounds, rule } = publication;
    this.hidden = new Set(start.hidden);
    this.withdrawn = new Set(start.withdrawn);
    this.nodes = network.nodes;
    const constraints = [...relations.map(constraintOf), ...publication.bounds];
    const allow = (constraint: Constraint, r: number, ranking?: RankOrder): void =>
      void this.optional.set(this.nodes.length + r, { constraint, ranking });
    // An intruder may well trust a sum that is nearly true, so such sums are respected where possible.
    relations.forEach((relation, r) => broken.has(relation) && allow(constraints[r]!, r));
    for (const bound of minimumEventBounds) allow(bound, constraints.push(bound) - 1);
    for (const ranking of new Set(rankings.values()))
      for (const constraint of this.withdrawn.has(ranking) ? [] : orderConstraints(ranking, rule.threshold))
        allow(constraint, constraints.push(constraint) - 1, ranking);
    this.program = new LinearProgram(this.nodes.length, constraints);
    this.prices = pricesOf(publication);
    this.changes = this.nodes.map(() => new Set());
    for (const node of this.nodes) this.allowChange(node);
  }

  /** `tick` is called for each target. */
  choose(tick: () => void): Suppression {
    // Totals first: a change to a total also moves its parts, and so protects many of them.
    const targets = this.protection.targets.toSorted((a, b) => restrictions(a) - restrictions(b) || a.id - b.id);
    for (const target of targets) {
      const change = this.changes[target.id]!.size > 0 ? undefined : (this.cheapest(target) ?? this.lastResort(target));
      if (change) this.hideAlong(change);
      tick();
    }
    this.unhideNeedless(new Set(targets));
    return { hidden: this.hidden, withdrawn: this.withdrawn };
  }

  private isShown(node: Node): boolean {
    return node.printed && !this.hidden.has(node);
  }

  /** Lets changes move a count, at the price of hiding it if it is shown. */
  private allowChange(node: Node): void {
    const [least, most] = this.protection.possible(node);
    const value = this.publication.values[node.id]!;
    this.program.bound(node.id, least - value, most - value);
    this.program.cost[node.id] = this.isShown(node) ? this.prices[node.id]! : HIDDEN_COST * tieBreaker(node.id);
  }

  private priceOf(change: Changes): number {
    return [...change.keys()].reduce((sum, j) => sum + (this.isShown(this.nodes[j]!) ? this.prices[j]! : 0), 0);
  }

  private cheapest(target: Node, reach?: number): Changes | undefined {
    const up = solveInteger(this.program, exactly(target.id, 1), reach);
    if ((up && this.priceOf(up) === 0) || this.program.low[target.id] === 0) return up;
    const down = solveInteger(this.program, exactly(target.id, -1), up ? SHORT_REACH : reach);
    return up && (!down || this.priceOf(up) <= this.priceOf(down)) ? up : down;
  }

  /** Searches again without preferring hidden counts, which needs fewer constraints, and then without the optional ones. */
  private lastResort(target: Node): Changes | undefined {
    const { program } = this;
    for (const { id } of this.nodes) program.cost[id] = Math.min(Math.max(program.cost[id]!, tieBreaker(id) / 2), 10);
    let change = this.cheapest(target);
    for (const node of this.nodes) this.allowChange(node);
    if (change) return change;
    for (const j of this.optional.keys()) program.bound(j, -Infinity, Infinity);
    change = this.cheapest(target);
    for (const { constraint, ranking } of this.optional.values())
      if (ranking && !holds(constraint, change ?? new Map())) this.withdrawn.add(ranking);
    for (const [j, { constraint, ranking }] of this.optional)
      if (!ranking || !this.withdrawn.has(ranking)) program.bound(j, constraint.low, constraint.high);
    return change;
  }

  private hideAlong(change: Changes): void {
    for (const j of change.keys()) {
      const node = this.nodes[j]!;
      this.changes[j]!.add(change);
      if (!this.isShown(node)) continue;
      this.hidden.add(node);
      this.allowChange(node);
    }
  }

  /** Later suppressions often make earlier ones needless. Each is undone, costliest first, if its changes can be replaced. */
  private unhideNeedless(small: ReadonlySet<Node>): void {
    for (const node of this.nodes) if (this.isShown(node)) this.program.bound(node.id, 0, 0);
    const spare = [...this.hidden].filter((node) => !this.start.hidden.has(node));
    for (const node of spare.sort((a, b) => this.prices[b.id]! - this.prices[a.id]! || a.id - b.id)) {
      const lost = new Set(this.changes[node.id]);
      const moved = new Set([...lost].flatMap((change) => [...change.keys()].map((j) => this.nodes[j]!)));
      this.program.bound(node.id, 0, 0);
      const replaced = [...moved].every((target) => {
        if (!small.has(target) || [...this.changes[target.id]!].some((change) => !lost.has(change))) return true;
        const change = this.cheapest(target, SHORT_REACH);
        if (change) this.hideAlong(change);
        return change !== undefined;
      });
      if (replaced) {
        this.hidden.delete(node);
        for (const change of lost) for (const j of change.keys()) this.changes[j]!.delete(change);
      } else this.allowChange(node);
    }
  }
}

/** The information loss from hiding each count: more if it is large, if many figures need it, and most if it is a total. */
export function pricesOf({ network, exposed, headlines }: Publication): Float64Array {
  const figures = new Float64Array(network.nodes.length);
  for (const nodes of exposed.values()) for (const { id } of nodes) figures[id]!++;
  return Float64Array.from(network.nodes, (node) => {
    const inArea = node.box[AREA] !== EVERYTHING;
    const weight = headlines.has(node) ? (restrictions(node) === 0 ? 200 : 40) : !inArea || restrictions(node) === 1 ? 2 : 1;
    return (
      weight * (1 + Math.log10(1 + (node.value ?? 0)) / 2 + Math.min(figures[node.id]!, 20) / 20) + tieBreaker(node.id) / 1000
    );
  });
}
