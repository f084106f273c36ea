import { remembered } from "../../base/memo.js";
import type { Node } from "../constraints/network.js";
import type { Guard, Publication } from "../constraints/publication.js";
import { orderConstraints, type Ranking } from "../constraints/ranking.js";
import { type IntegerProgram, type IntegerSolver, partOf, type Variable } from "../solvers/integer-program.js";
import { holds, type Solution } from "../solvers/simplex.js";
import { type Pattern, pricesOf } from "../suppression/complementary-suppression.js";
import { type Reader, readerOf } from "./audit.js";
import { type JointTable, jointTables } from "./joint-tables.js";

/** A change of a few events is enough to show that a count can move, and the search for one is short. */
const MOST_STEP = 2;

/**
 * Plays an outsider who also knows that one set of people gave every table. The variables are the changes from the true
 * counts, by node. Most joint tables never stand in the way, so one joins the program only after it has refused a change.
 */
export class JointAudit {
  /** The small counts alone. A joint table has no cell where a count is zero, so it can say nothing of hidden zeros. */
  readonly guard: Guard;
  private readonly waiting: Set<JointTable>;
  private readonly joined: IntegerProgram[] = [];
  private readonly verdicts = new Map<JointTable, Map<string, boolean>>();
  /** The number of the next variable. */
  private next: number;

  constructor(
    private readonly publication: Publication,
    private readonly solve: IntegerSolver,
  ) {
    this.guard = publication.guards[0]!;
    this.waiting = new Set(jointTables(publication.network));
    this.next = publication.network.nodes.length;
  }

  /** The small counts that this reader can work out. `tick` is called for each that it tries. */
  pinned(known: ReadonlySet<Node>, withdrawn: ReadonlySet<Ranking>, tick: () => void): Node[] {
    const { variables, constraints } = this.programOf(readerOf(this.publication, this.guard, known, withdrawn));
    const unmoved = new Set(this.guard.targets.map(({ id }) => id));
    for (const { id } of this.guard.targets) {
      tick();
      if (!unmoved.has(id)) continue;
      // One answer serves every count that it moves, so it is asked to move many.
      const eager = [...variables].map(([j, variable]) => [j, { ...variable, cost: unmoved.has(j) ? -1 : 0 }] as const);
      for (const j of this.moving(id, { variables: new Map(eager), constraints })?.keys() ?? []) unmoved.delete(j);
    }
    return this.guard.targets.filter(({ id }) => unmoved.has(id));
  }

  /** The pattern with enough more hidden that each pinned count could have another value. */
  remedied(start: Pattern, pinned: readonly Node[]): Pattern {
    const { network, rule } = this.publication;
    const prices = pricesOf(this.publication);
    const rankings = new Set(this.publication.rankings.values());
    return pinned.reduce(({ hidden, withdrawn }, target) => {
      const shown = network.nodes.filter((node) => node.printed && !hidden.has(node));
      // Ties in a ranking can pin a count though no figure is shown. Those that stand in the way are given up last.
      const change =
        this.cheapest(target, shown, prices, withdrawn) ?? this.cheapest(target, shown, prices, rankings) ?? new Map();
      const upset = [...rankings].filter(
        (ranking) => !orderConstraints(ranking, rule.threshold).every((order) => holds(order, change)),
      );
      return {
        hidden: new Set([...hidden, ...shown.filter(({ id }) => change.has(id))]),
        withdrawn: new Set([...withdrawn, ...upset]),
      };
    }, start);
  }

  /** The change that moves a count at the least cost in counts that are now shown. */
  private cheapest(
    target: Node,
    shown: readonly Node[],
    prices: Float64Array,
    withdrawn: ReadonlySet<Ranking>,
  ): Solution | undefined {
    const open = this.programOf(readerOf(this.publication, this.guard, new Set(), withdrawn));
    const [variables, constraints] = [new Map(open.variables), [...open.constraints]];
    for (const { id } of shown.filter((node) => variables.has(node.id))) {
      const distance = this.next++;
      variables.set(distance, { low: 0, high: Infinity, cost: prices[id]! });
      for (const way of [1, -1]) constraints.push({ variables: [distance, id], coefficients: [1, way], low: 0, high: Infinity });
    }
    return this.moving(target.id, { variables, constraints });
  }

  private programOf({ low, high, constraints }: Reader): IntegerProgram {
    const variables = new Map<number, Variable>();
    for (const { id } of this.publication.network.nodes)
      if (low[id]! < high[id]!)
        variables.set(id, { low: Math.max(low[id]!, -MOST_STEP), high: Math.min(high[id]!, MOST_STEP), cost: 0 });
    return { variables, constraints };
  }

  /** A change that moves one count, up or else down, and that every joint table allows. */
  private moving(id: number, program: IntegerProgram): Solution | undefined {
    const own = program.variables.get(id);
    if (!own) return undefined;
    for (const moved of [
      { ...own, low: 1 },
      { ...own, high: -1 },
    ]) {
      while (moved.low <= moved.high) {
        const all = [program, ...this.joined];
        const variables = new Map(all.flatMap((part) => [...part.variables])).set(id, moved);
        const change = this.solve(partOf({ variables, constraints: all.flatMap((part) => part.constraints) }, id));
        if (!change) break;
        if (!this.joinRefusers(change)) return change;
      }
    }
    return undefined;
  }

  /** Whether any table refused the change. */
  private joinRefusers(change: Solution): boolean {
    const before = this.joined.length;
    for (const table of this.waiting) {
      if (!table.margins.some(({ node }) => change.has(node.id)) || this.allows(table, change)) continue;
      this.waiting.delete(table);
      // Where files disagree, no people give even the true counts.
      if (!this.allows(table, new Map())) continue;
      this.joined.push(asProgram(table, this.next, new Map()));
      this.next += table.size;
    }
    return this.joined.length > before;
  }

  private allows(table: JointTable, change: Solution): boolean {
    const steps = table.margins.map(({ node }) => change.get(node.id) ?? 0).join();
    const verdicts = remembered(this.verdicts, table, () => new Map<string, boolean>());
    return remembered(verdicts, steps, () => this.solve(asProgram(table, this.next, change)) !== undefined);
  }
}

/** A table's cells as variables, numbered from `first`, and its margins as they are after a change. */
function asProgram({ size, margins }: JointTable, first: number, change: Solution): IntegerProgram {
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
