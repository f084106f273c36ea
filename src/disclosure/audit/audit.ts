import type { Report } from "../../report/model.js";
import type { Node } from "../constraints/network.js";
import { constraintOf, tightenBounds } from "../constraints/propagation.js";
import type { Protection, Publication } from "../constraints/publication.js";
import { orderConstraints, type RankOrder } from "../constraints/ranking.js";
import { exactly, solveInteger, tieBreaker, toward } from "../solvers/branch-and-bound.js";
import { type Changes, type Constraint, LinearProgram } from "../solvers/simplex.js";

/** Values of a small count that an intruder cannot rule out. At each end, whole numbers fit all that is printed. */
export interface FeasibleRange {
  readonly node: Node;
  readonly least: number;
  readonly most: number;
  /** The count could be higher still: the search stopped at its ceiling. */
  readonly orMore: boolean;
}

/** A range is searched up to this many times the threshold. Some have no end, as when a total is hidden. */
const CEILING = 100;
const REACH = 400;

/** The counts that can be read off the edition itself. The suppression pattern is not used, so a slip in applying it shows. */
export function visibleCounts({ exposed, network }: Publication, edition: Report, original: Report): Set<Node> {
  const known = new Set<Node>();
  for (const { id, value, numerator, denominator } of edition.cells.values())
    if ((value ?? numerator ?? denominator) !== undefined) for (const node of exposed.get(id) ?? []) known.add(node);
  edition.quality.shares.forEach(({ events, total }, i) => {
    const { counts } = original.quality.shares[i]!;
    if (counts && events !== undefined) known.add(network.nodeOf(counts.events));
    if (counts && total !== undefined) known.add(network.nodeOf(counts.total));
  });
  return known;
}

/** What an intruder knows: how far each count could be from its true value, by node, and what must stay true of those changes. */
export interface Intruder {
  readonly low: Float64Array;
  readonly high: Float64Array;
  readonly constraints: readonly Constraint[];
}

/** The intruder who is shown the `known` counts, and every ranking but the `withdrawn`. */
export function intruderOf(
  publication: Publication,
  { possible }: Protection,
  known: ReadonlySet<Node>,
  withdrawn: ReadonlySet<RankOrder>,
): Intruder {
  const { network, rule, values } = publication;
  const limits = network.nodes.map((node) => (known.has(node) ? [node.value!, node.value!] : possible(node)));
  const [low, high] = [0, 1].map((end) => Float64Array.from(limits, (limit) => limit[end]!)) as [Float64Array, Float64Array];
  const relations = publication.relations.filter((relation) => !publication.broken.has(relation));
  tightenBounds(relations, low, high);
  const rankings = [...new Set(publication.rankings.values())].filter((ranking) => !withdrawn.has(ranking));
  return {
    low: low.map((least, j) => Math.min(0, least - values[j]!)),
    high: high.map((most, j) => Math.max(0, most - values[j]!)),
    constraints: [
      ...relations.map(constraintOf),
      ...publication.bounds,
      ...rankings.flatMap((ranking) => orderConstraints(ranking, rule.threshold)),
    ],
  };
}

/** The disclosure audit: the feasible range of each small count, given the edition, every sum, and that counts are whole. */
export function audit(
  publication: Publication,
  known: ReadonlySet<Node>,
  withdrawn: ReadonlySet<RankOrder>,
  tick: () => void,
): FeasibleRange[] {
  return publication.protections.flatMap((protection) =>
    rangesOf(publication, protection.targets, intruderOf(publication, protection, known, withdrawn), tick),
  );
}

function rangesOf(
  { rule, values }: Publication,
  targets: readonly Node[],
  { low, high, constraints }: Intruder,
  tick: () => void,
): FeasibleRange[] {
  const program = new LinearProgram(values.length, constraints);
  values.forEach((_, j) => {
    program.bound(j, low[j]!, high[j]!);
    program.cost[j] = tieBreaker(j);
  });

  const fits = exactCheck(constraints, program);
  const [least, most] = [values.slice(), values.slice()];
  const record = (change: Changes | undefined): boolean => {
    if (!change || !fits(change)) return false;
    for (const [j, step] of change) {
      least[j] = Math.min(least[j]!, values[j]! + step);
      most[j] = Math.max(most[j]!, values[j]! + step);
    }
    return true;
  };
  const ceiling = CEILING * rule.threshold;
  for (const { id } of targets) {
    for (const end of [Math.min(values[id]! + high[id]!, ceiling), values[id]! + low[id]!]) {
      if (end >= least[id]! && end <= most[id]!) continue;
      // If the search for the full step fails, a smaller step still shows that the count can move.
      let step = end - values[id]!;
      while (step !== 0 && !record(solveInteger(program, toward(id, step), REACH))) step = Math.trunc(step / 2);
    }
    for (const step of [1, -1]) {
      const allowed = step >= program.low[id]! && step <= program.high[id]!;
      if (allowed && least[id] === most[id]) record(solveInteger(program, exactly(id, step)));
    }
    tick();
  }
  return targets.map((node) => ({
    node,
    least: least[node.id]!,
    most: Math.min(most[node.id]!, ceiling),
    orMore: most[node.id]! >= ceiling,
  }));
}

/** The solver works in floating point, so each of its solutions is checked again in whole numbers. */
function exactCheck(constraints: readonly Constraint[], { size, low, high }: LinearProgram): (change: Changes) => boolean {
  const uses: [constraint: Constraint, coefficient: number][][] = Array.from({ length: size }, () => []);
  for (const constraint of constraints)
    constraint.variables.forEach((j, i) => uses[j]!.push([constraint, constraint.coefficients[i]!]));
  return (change) => {
    const sums = new Map<Constraint, number>();
    for (const [j, step] of change) {
      if (!Number.isInteger(step) || step < low[j]! || step > high[j]!) return false;
      for (const [constraint, coefficient] of uses[j]!) sums.set(constraint, (sums.get(constraint) ?? 0) + coefficient * step);
    }
    return [...sums].every(([constraint, sum]) => sum >= constraint.low && sum <= constraint.high);
  };
}
