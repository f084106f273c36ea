import type { Changes, LinearProgram, Override } from "./simplex.js";

/** How many linear programs one search for whole numbers may solve. */
const TRIES = 60;

/** A solution in whole numbers, by branching on a fraction until none is left. It need not be the cheapest. */
export function solveInteger(
  program: LinearProgram,
  overrides: ReadonlyMap<number, Override>,
  reach?: number,
): Changes | undefined {
  const branches = [overrides];
  for (let tries = 0; tries < TRIES && branches.length > 0; tries++) {
    const branch = branches.pop()!;
    const solution = program.solve(branch, reach);
    if (!solution) continue;
    const fraction = [...solution].find(([, value]) => Math.abs(value - Math.round(value)) > 1e-6);
    if (!fraction)
      return new Map([...solution].map(([j, value]) => [j, Math.round(value)] as const).filter(([, value]) => value !== 0));
    const [j, value] = fraction;
    const was = branch.get(j) ?? { low: program.low[j]!, high: program.high[j]!, rest: 0, cost: program.cost[j]! };
    const below = { ...was, high: Math.floor(value), rest: Math.min(was.rest, Math.floor(value)) };
    const above = { ...was, low: Math.ceil(value), rest: Math.max(was.rest, Math.ceil(value)) };
    // A half usually means that two alternatives share a change. The branch that takes one in full is tried first.
    for (const override of value > 0 ? [below, above] : [above, below]) branches.push(new Map(branch).set(j, override));
  }
  return undefined;
}

/** The variable must move by exactly this much. */
export function exactly(variable: number, step: number): Map<number, Override> {
  return new Map([[variable, { low: step, high: step, rest: step, cost: 0 }]]);
}

/** The variable moves as far toward `step` as it can, provided that the other variables cost about 1 a unit. */
export function toward(variable: number, step: number): Map<number, Override> {
  return new Map([[variable, { low: Math.min(step, 0), high: Math.max(step, 0), rest: step, cost: 1e4 }]]);
}

/** A fixed number from 1 to 2 for each variable. Costs that differ keep the simplex from stalling on ties. */
export function tieBreaker(variable: number): number {
  return 1 + (Math.imul(variable + 1, 2654435761) >>> 0) / 2 ** 32;
}
