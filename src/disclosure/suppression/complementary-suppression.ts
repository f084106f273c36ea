import { AREA, EVERYTHING } from "../constraints/extent.js";
import { type Node, restrictions } from "../constraints/network.js";
import { constraintOf } from "../constraints/propagation.js";
import type { Guard, Publication } from "../constraints/publication.js";
import { orderConstraints, type Ranking } from "../constraints/ranking.js";
import { exactly, solveWhole, unevenly } from "../solvers/branch-and-bound.js";
import { type Constraint, holds, Program, type Solution } from "../solvers/simplex.js";

/** What a public edition leaves out. */
export interface Pattern {
  readonly hidden: ReadonlySet<Node>;
  /** Rankings whose very order would give a small count away. */
  readonly withdrawn: ReadonlySet<Ranking>;
}

/** The cost of passing through a count that is not shown anyway, against about 1 for hiding another. It keeps detours short. */
const PASSAGE = 0.01;
/** How many constraints a search may draw in when all it could gain is one more count shown. */
const SHORT_REACH = 300;

export function choosePattern(publication: Publication, tick: () => void): Pattern {
  const primary: Pattern = { hidden: new Set(publication.primary), withdrawn: new Set() };
  return publication.guards.reduce((pattern, guard) => new Chooser(publication, guard, pattern).choose(tick), primary);
}

/** For counts that the audit could still work out: hides all that shares a sum with them, and drops their rankings. */
export function widenPattern(
  { relations, rankings }: Publication,
  { hidden, withdrawn }: Pattern,
  pinned: ReadonlySet<Node>,
): Pattern {
  const touches = (nodes: readonly Node[]): boolean => nodes.some((node) => pinned.has(node));
  const neighbours = relations
    .map(({ whole, parts }) => [whole, ...parts])
    .filter(touches)
    .flat();
  return {
    hidden: new Set([...hidden, ...neighbours.filter((node) => node.printed && node.value !== 0)]),
    withdrawn: new Set([...withdrawn, ...[...rankings.values()].filter((ranking) => touches(ranking.nodes))]),
  };
}

/**
 * Chooses the counts to hide. A small count is safe when some other set of whole numbers gives it another value, keeps every
 * sum true, and differs only in counts that are not shown: a detour. For each small count that has none yet, a linear
 * program finds the cheapest, and the counts along it are hidden. Hiding more never spoils an earlier detour.
 */
class Chooser {
  private readonly hidden: Set<Node>;
  private readonly withdrawn: Set<Ranking>;
  private readonly nodes: readonly Node[];
  private readonly program: Program;
  /** Constraints that may be given up, with the ranking that would have to go with each. */
  private readonly optional = new Map<number, { constraint: Constraint; ranking?: Ranking }>();
  private readonly prices: Float64Array;
  /** By node, the detours that move it. */
  private readonly detours: Set<Solution>[];

  /** It only ever adds to `start`. */
  constructor(
    private readonly publication: Publication,
    private readonly guard: Guard,
    private readonly start: Pattern,
  ) {
    const { network, relations, broken, rankings, hints, rule } = publication;
    this.hidden = new Set(start.hidden);
    this.withdrawn = new Set(start.withdrawn);
    this.nodes = network.nodes;
    const constraints = [...relations.map(constraintOf), ...publication.bounds];
    const allow = (constraint: Constraint, r: number, ranking?: Ranking): void =>
      void this.optional.set(this.nodes.length + r, { constraint, ranking });
    // A reader may well trust a sum that is nearly true, so those are kept to where possible.
    relations.forEach((relation, r) => broken.has(relation) && allow(constraints[r]!, r));
    for (const hint of hints) allow(hint, constraints.push(hint) - 1);
    for (const ranking of new Set(rankings.values()))
      for (const constraint of this.withdrawn.has(ranking) ? [] : orderConstraints(ranking, rule.threshold))
        allow(constraint, constraints.push(constraint) - 1, ranking);
    this.program = new Program(this.nodes.length, constraints);
    this.prices = pricesOf(publication);
    this.detours = this.nodes.map(() => new Set());
    for (const node of this.nodes) this.open(node);
  }

  /** `tick` is called for each target. */
  choose(tick: () => void): Pattern {
    // Totals first: their detours run through the details, and so serve many of them.
    const targets = this.guard.targets.toSorted((a, b) => restrictions(a) - restrictions(b) || a.id - b.id);
    for (const target of targets) {
      const detour = this.detours[target.id]!.size > 0 ? undefined : (this.cheapest(target) ?? this.lastResort(target));
      if (detour) this.take(detour);
      tick();
    }
    this.giveBack(new Set(targets));
    return { hidden: this.hidden, withdrawn: this.withdrawn };
  }

  private isShown(node: Node): boolean {
    return node.printed && !this.hidden.has(node);
  }

  /** Lets detours pass through a count, at its price if it is shown. */
  private open(node: Node): void {
    const [least, most] = this.guard.possible(node);
    const value = this.publication.values[node.id]!;
    this.program.bound(node.id, least - value, most - value);
    this.program.cost[node.id] = this.isShown(node) ? this.prices[node.id]! : PASSAGE * unevenly(node.id);
  }

  private priceOf(detour: Solution): number {
    return [...detour.keys()].reduce((sum, j) => sum + (this.isShown(this.nodes[j]!) ? this.prices[j]! : 0), 0);
  }

  private cheapest(target: Node, reach?: number): Solution | undefined {
    const up = solveWhole(this.program, exactly(target.id, 1), reach);
    if ((up && this.priceOf(up) === 0) || this.program.low[target.id] === 0) return up;
    const down = solveWhole(this.program, exactly(target.id, -1), up ? SHORT_REACH : reach);
    return up && (!down || this.priceOf(up) <= this.priceOf(down)) ? up : down;
  }

  /** Searches again with no regard for reuse, which needs less room, and then without the optional constraints. */
  private lastResort(target: Node): Solution | undefined {
    const { program } = this;
    for (const { id } of this.nodes) program.cost[id] = Math.min(Math.max(program.cost[id]!, unevenly(id) / 2), 10);
    let detour = this.cheapest(target);
    for (const node of this.nodes) this.open(node);
    if (detour) return detour;
    for (const j of this.optional.keys()) program.bound(j, -Infinity, Infinity);
    detour = this.cheapest(target);
    for (const { constraint, ranking } of this.optional.values())
      if (ranking && !holds(constraint, detour ?? new Map())) this.withdrawn.add(ranking);
    for (const [j, { constraint, ranking }] of this.optional)
      if (!ranking || !this.withdrawn.has(ranking)) program.bound(j, constraint.low, constraint.high);
    return detour;
  }

  private take(detour: Solution): void {
    for (const j of detour.keys()) {
      const node = this.nodes[j]!;
      this.detours[j]!.add(detour);
      if (!this.isShown(node)) continue;
      this.hidden.add(node);
      this.open(node);
    }
  }

  /** Later choices often make earlier ones needless. Each is shown again, dearest first, if its detours can be replaced. */
  private giveBack(small: ReadonlySet<Node>): void {
    for (const node of this.nodes) if (this.isShown(node)) this.program.bound(node.id, 0, 0);
    const spare = [...this.hidden].filter((node) => !this.start.hidden.has(node));
    for (const node of spare.sort((a, b) => this.prices[b.id]! - this.prices[a.id]! || a.id - b.id)) {
      const lost = new Set(this.detours[node.id]);
      const moved = new Set([...lost].flatMap((detour) => [...detour.keys()].map((j) => this.nodes[j]!)));
      this.program.bound(node.id, 0, 0);
      const replaced = [...moved].every((target) => {
        if (!small.has(target) || [...this.detours[target.id]!].some((detour) => !lost.has(detour))) return true;
        const detour = this.cheapest(target, SHORT_REACH);
        if (detour) this.take(detour);
        return detour !== undefined;
      });
      if (replaced) {
        this.hidden.delete(node);
        for (const detour of lost) for (const j of detour.keys()) this.detours[j]!.delete(detour);
      } else this.open(node);
    }
  }
}

/** What it costs the reader to lose each count: more if it is large, if many figures need it, and most if it is a total. */
export function pricesOf({ network, exposed, headlines }: Publication): Float64Array {
  const figures = new Float64Array(network.nodes.length);
  for (const nodes of exposed.values()) for (const { id } of nodes) figures[id]!++;
  return Float64Array.from(network.nodes, (node) => {
    const inArea = node.box[AREA] !== EVERYTHING;
    const standing = headlines.has(node) ? (restrictions(node) === 0 ? 200 : 40) : !inArea || restrictions(node) === 1 ? 2 : 1;
    return (
      standing * (1 + Math.log10(1 + (node.value ?? 0)) / 2 + Math.min(figures[node.id]!, 20) / 20) + unevenly(node.id) / 1000
    );
  });
}
