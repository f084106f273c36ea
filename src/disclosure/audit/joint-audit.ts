import { remembered } from "../../base/memo.js";
import type { Node } from "../constraints/network.js";
import type { Protection, Publication } from "../constraints/publication.js";
import { orderConstraints, type RankOrder } from "../constraints/ranking.js";
import { connectedPart, type IntegerProgram, type IntegerSolver, type Variable } from "../solvers/integer-program.js";
import { type Changes, holds } from "../solvers/simplex.js";
import { pricesOf, type Suppression } from "../suppression/complementary-suppression.js";
import { type Intruder, intruderOf } from "./audit.js";
import { type JointTable, jointTables } from "./joint-tables.js";

/** A change of a few events is enough to show that a count can move, and the search for one is short. */
const MAX_STEP = 2;

/**
 * Audits against an intruder who also knows that every table counts the same people. The variables are the changes from the
 * true counts, by node. Most joint tables never matter, so one is added to the program only after a change has violated it.
 */
export class JointAudit {
  /** The small counts alone. A joint table has no cell where a count is zero, so it can say nothing of hidden zeros. */
  readonly protection: Protection;
  private readonly inactive: Set<JointTable>;
  private readonly active: IntegerProgram[] = [];
  private readonly verdicts = new Map<JointTable, Map<string, boolean>>();
  /** The number of the next variable. */
  private next: number;

  constructor(
    private readonly publication: Publication,
    private readonly solve: IntegerSolver,
  ) {
    this.protection = publication.protections[0]!;
    this.inactive = new Set(jointTables(publication.network));
    this.next = publication.network.nodes.length;
  }

  /** The small counts that this intruder can work out. `tick` is called for each that it tries. */
  disclosed(known: ReadonlySet<Node>, withdrawn: ReadonlySet<RankOrder>, tick: () => void): Node[] {
    const { variables, constraints } = this.programOf(intruderOf(this.publication, this.protection, known, withdrawn));
    const unmoved = new Set(this.protection.targets.map(({ id }) => id));
    for (const { id } of this.protection.targets) {
      tick();
      if (!unmoved.has(id)) continue;
      // One solution clears every count that it moves, so the costs reward moving many.
      const rewarded = [...variables].map(([j, variable]) => [j, { ...variable, cost: unmoved.has(j) ? -1 : 0 }] as const);
      for (const j of this.changeMoving(id, { variables: new Map(rewarded), constraints })?.keys() ?? []) unmoved.delete(j);
    }
    return this.protection.targets.filter(({ id }) => unmoved.has(id));
  }

  /** The pattern with enough more hidden that each disclosed count could have another value. */
  protect(start: Suppression, disclosed: readonly Node[]): Suppression {
    const { network, rule } = this.publication;
    const prices = pricesOf(this.publication);
    const rankings = new Set(this.publication.rankings.values());
    return disclosed.reduce(({ hidden, withdrawn }, target) => {
      const shown = network.nodes.filter((node) => node.printed && !hidden.has(node));
      // Ties in a ranking can disclose a count even if no figure is shown. Such rankings are withdrawn as a last resort.
      const change =
        this.cheapest(target, shown, prices, withdrawn) ?? this.cheapest(target, shown, prices, rankings) ?? new Map();
      const violated = [...rankings].filter(
        (ranking) => !orderConstraints(ranking, rule.threshold).every((order) => holds(order, change)),
      );
      return {
        hidden: new Set([...hidden, ...shown.filter(({ id }) => change.has(id))]),
        withdrawn: new Set([...withdrawn, ...violated]),
      };
    }, start);
  }

  /** The change that moves a count at the least cost in counts that are now shown. */
  private cheapest(
    target: Node,
    shown: readonly Node[],
    prices: Float64Array,
    withdrawn: ReadonlySet<RankOrder>,
  ): Changes | undefined {
    const open = this.programOf(intruderOf(this.publication, this.protection, new Set(), withdrawn));
    const [variables, constraints] = [new Map(open.variables), [...open.constraints]];
    for (const { id } of shown.filter((node) => variables.has(node.id))) {
      const distance = this.next++;
      variables.set(distance, { low: 0, high: Infinity, cost: prices[id]! });
      for (const way of [1, -1]) constraints.push({ variables: [distance, id], coefficients: [1, way], low: 0, high: Infinity });
    }
    return this.changeMoving(target.id, { variables, constraints });
  }

  private programOf({ low, high, constraints }: Intruder): IntegerProgram {
    const variables = new Map<number, Variable>();
    for (const { id } of this.publication.network.nodes)
      if (low[id]! < high[id]!)
        variables.set(id, { low: Math.max(low[id]!, -MAX_STEP), high: Math.min(high[id]!, MAX_STEP), cost: 0 });
    return { variables, constraints };
  }

  /** A change that moves one count, up or else down, and that every joint table allows. */
  private changeMoving(id: number, program: IntegerProgram): Changes | undefined {
    const own = program.variables.get(id);
    if (!own) return undefined;
    const up = { ...own, low: 1 };
    for (const moved of [up, { ...own, high: -1 }]) {
      while (moved.low <= moved.high) {
        const all = [program, ...this.active];
        const variables = new Map(all.flatMap((part) => [...part.variables])).set(id, moved);
        const change = this.solve(connectedPart({ variables, constraints: all.flatMap((part) => part.constraints) }, id));
        if (!change) break;
        if (!this.activateViolated(change)) return change;
      }
    }
    return undefined;
  }

  /** Adds the joint tables that a change violates to the program, and says whether there were any. */
  private activateViolated(change: Changes): boolean {
    const before = this.active.length;
    for (const table of this.inactive) {
      if (!table.margins.some(({ node }) => change.has(node.id)) || this.allows(table, change)) continue;
      this.inactive.delete(table);
      // Where files disagree, no set of people fits even the true counts.
      if (!this.allows(table, new Map())) continue;
      this.active.push(asProgram(table, this.next, new Map()));
      this.next += table.size;
    }
    return this.active.length > before;
  }

  private allows(table: JointTable, change: Changes): boolean {
    const steps = table.margins.map(({ node }) => change.get(node.id) ?? 0).join();
    const verdicts = remembered(this.verdicts, table, () => new Map<string, boolean>());
    return remembered(verdicts, steps, () => this.solve(asProgram(table, this.next, change)) !== undefined);
  }
}

/** A table's cells as variables, numbered from `first`, and its margins as they are after a change. */
function asProgram({ size, margins }: JointTable, first: number, change: Changes): IntegerProgram {
  return {
    variables: new Map(Array.from({ length: size }, (_, cell) => [first + cell, { low: 0, high: Infinity, cost: 0 }])),
    constraints: margins.map(({ node, cells, exactly }) => {
      const count = node.value! + (change.get(node.id) ?? 0);
      return {
        variables: [node.id, ...cells.map((cell) => first + cell)],
        coefficients: [-1, ...cells.map(() => 1)],
        low: exactly ? count : -Infinity,
        high: count,
      };
    }),
  };
}
