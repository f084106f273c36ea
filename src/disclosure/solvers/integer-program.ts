import { type Changes, type Constraint, holds } from "./simplex.js";

export interface Variable {
  readonly low: number;
  readonly high: number;
  readonly cost: number;
}

/** A variable that a constraint names, but that is not listed, stays at zero. */
export interface IntegerProgram {
  readonly variables: ReadonlyMap<number, Variable>;
  readonly constraints: readonly Constraint[];
}

/** Whole numbers that fit, at a cost near the least. */
export type IntegerSolver = (program: IntegerProgram) => Changes | undefined;

/** HiGHS's code for having found a solution. */
const FEASIBLE = 2;
/** The limit is on branches and not on time, so that the same files always give the same edition. */
const OPTIONS = { output_flag: false, mip_max_nodes: 2000, mip_rel_gap: 0.5, mip_heuristic_run_feasibility_jump: false };

/** Joint tables make programs too dense for simplex.ts, so these go to HiGHS. */
export async function integerSolver(): Promise<IntegerSolver> {
  const { default: load } = (await import("highs")) as unknown as { default: typeof import("highs").default };
  const highs = await load();
  return ({ variables, constraints }) => {
    const columns = new Map([...variables.keys()].map((j, column) => [j, column]));
    const [starts, indices, values]: [number[], number[], number[]] = [[0], [], []];
    for (const constraint of constraints) {
      const row = new Map<number, number>();
      constraint.variables.forEach((j, i) => {
        const column = columns.get(j);
        if (column !== undefined) row.set(column, (row.get(column) ?? 0) + constraint.coefficients[i]!);
      });
      for (const [column, coefficient] of row) {
        if (coefficient === 0) continue;
        indices.push(column);
        values.push(coefficient);
      }
      starts.push(indices.length);
    }
    const listed = [...variables.values()];
    const shape = { numCols: listed.length, numRows: constraints.length };
    const model = highs.createModel({
      ...shape,
      colCost: listed.map(({ cost }) => cost),
      colLower: listed.map(({ low }) => low),
      colUpper: listed.map(({ high }) => high),
      rowLower: constraints.map(({ low }) => low),
      rowUpper: constraints.map(({ high }) => high),
      matrix: { format: "csr", ...shape, starts, indices, values },
      integrality: listed.map(() => highs.constants.variableType.integer),
    });
    try {
      model.options.set(OPTIONS);
      model.run();
      if (model.info.get("primal_solution_status") !== FEASIBLE) return undefined;
      const { colValue } = model.getSolution();
      const solution = new Map([...columns].map(([j, column]) => [j, Math.round(colValue[column]!)]));
      return constraints.every((constraint) => holds(constraint, solution))
        ? new Map([...solution].filter(([, value]) => value !== 0))
        : undefined;
    } finally {
      model.dispose();
    }
  };
}

/** The part of a program that one of its variables can affect. */
export function connectedPart({ variables, constraints }: IntegerProgram, start: number): IntegerProgram {
  const uses = new Map([...variables.keys()].map((j): [number, Constraint[]] => [j, []]));
  for (const constraint of constraints) for (const j of constraint.variables) uses.get(j)?.push(constraint);
  const reached = new Set([start]);
  const met = new Set<Constraint>();
  for (const j of reached) {
    for (const constraint of uses.get(j)!) {
      if (met.has(constraint)) continue;
      met.add(constraint);
      for (const other of constraint.variables) if (uses.has(other)) reached.add(other);
    }
  }
  return { variables: new Map([...reached].map((j) => [j, variables.get(j)!])), constraints: [...met] };
}
