import { exactly, solveInteger, tieBreaker, toward } from "../solvers/branch-and-bound.js";
import { type Constraint, LinearProgram } from "../solvers/simplex.js";
import type { Node, Relation } from "./network.js";

export function constraintOf({ whole, parts }: Relation): Constraint {
  return { variables: [whole, ...parts].map((node) => node.id), coefficients: [-1, ...parts.map(() => 1)], low: 0, high: 0 };
}

/**
 * Narrows whole-number bounds, in place, by each relation in turn until none narrows further.
 * Returns the relations that the bounds contradict, which are left unused.
 */
export function tightenBounds(relations: readonly Relation[], low: Float64Array, high: Float64Array): Set<Relation> {
  const contradicted = new Set<Relation>();
  const around: Relation[][] = Array.from(low, () => []);
  for (const relation of relations) for (const node of [relation.whole, ...relation.parts]) around[node.id]!.push(relation);
  const queue = new Set(relations);
  const tighten = ({ id }: Node, least: number, most: number): void => {
    if (least <= low[id]! && most >= high[id]!) return;
    low[id] = Math.max(low[id]!, least);
    high[id] = Math.min(high[id]!, most);
    for (const relation of around[id]!) queue.add(relation);
  };
  // Bounds can creep up one event at a time, so the work is capped. They are valid wherever it stops.
  let budget = 50 * relations.length;
  for (const relation of queue) {
    if (budget-- === 0) break;
    const { whole, parts } = relation;
    let [least, most, open] = [0, 0, 0];
    for (const { id } of parts) {
      least += low[id]!;
      if (high[id] === Infinity) open++;
      else most += high[id]!;
    }
    if (least > high[whole.id]! || (open === 0 && most < low[whole.id]!)) contradicted.add(relation);
    else {
      tighten(whole, least, open > 0 ? Infinity : most);
      for (const part of parts) {
        const unbounded = high[part.id] === Infinity;
        const othersAtMost = open > Number(unbounded) ? Infinity : unbounded ? most : most - high[part.id]!;
        tighten(part, low[whole.id]! - othersAtMost, high[whole.id]! - (least - low[part.id]!));
      }
    }
    queue.delete(relation);
  }
  return contradicted;
}

/**
 * Gives each remainder its value, where the report's counts determine it. The others get any values that fit, since an intruder
 * cannot tell those from the true ones. Relations that the counts break, as when two files disagree, come back as `broken`.
 * Only a remainder whose value `matters` is searched for through several sums at once.
 */
export function solveRemainders(
  nodes: readonly Node[],
  relations: readonly Relation[],
  matters: (value: number) => boolean,
): { values: Float64Array; broken: Set<Relation> } {
  const values = Float64Array.from(nodes, (node) => node.value ?? 0);
  const high = Float64Array.from(nodes, (node) => node.value ?? Infinity);
  const broken = tightenBounds(relations, values, high);
  for (const node of nodes) if (values[node.id] === high[node.id]) node.value = values[node.id];

  // Each relation that does not add up yet gets a variable for its gap, and the gaps are closed one by one.
  const gaps: number[] = [];
  const constraints = relations.flatMap((relation) => {
    if (broken.has(relation) || [relation.whole, ...relation.parts].every((node) => node.value !== undefined)) return [];
    const sum = constraintOf(relation);
    const gap = relation.parts.reduce((left, part) => left - values[part.id]!, values[relation.whole.id]!);
    if (gap === 0) return [sum];
    const variable = nodes.length + gaps.push(gap) - 1;
    return [{ ...sum, variables: [...sum.variables, variable], coefficients: [...sum.coefficients, 1] }];
  });
  const state = Float64Array.from([...values, ...gaps]);
  const program = new LinearProgram(state.length, constraints);
  const free = (j: number): void => {
    if (j >= nodes.length) program.bound(j, Math.min(0, -state[j]!), Math.max(0, -state[j]!));
    else program.bound(j, values[j]! - state[j]!, high[j]! - state[j]!);
    program.cost[j] = tieBreaker(j) / (j >= nodes.length ? 10 : 1);
  };
  state.forEach((_, j) => free(j));
  for (let j = nodes.length; j < state.length; j++) {
    if (state[j] === 0) continue;
    for (const [moved, step] of solveInteger(program, toward(j, -state[j]!)) ?? []) {
      state[moved]! += step;
      free(moved);
    }
  }
  for (let j = nodes.length; j < state.length; j++) program.bound(j, 0, 0);
  const open = nodes.filter((node) => node.value === undefined && matters(state[node.id]!));
  for (const node of determinedJointly(open, program)) node.value = state[node.id];
  return { values: state.slice(0, nodes.length), broken };
}

/** Counts that no one sum determines but several do together, as when three regions overlap in pairs. */
function determinedJointly(nodes: readonly Node[], program: LinearProgram): Node[] {
  const moved = new Set<number>();
  for (const { id } of nodes) {
    for (const step of [1, -1]) {
      if (moved.has(id) || step < program.low[id]! || step > program.high[id]!) continue;
      for (const j of solveInteger(program, exactly(id, step))?.keys() ?? []) moved.add(j);
    }
  }
  return nodes.filter(({ id }) => !moved.has(id));
}
