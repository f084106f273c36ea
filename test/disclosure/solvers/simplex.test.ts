import fc from "fast-check";
import { expect, test } from "vitest";
import { exactly, solveInteger } from "../../../src/disclosure/solvers/branch-and-bound.js";
import { LinearProgram } from "../../../src/disclosure/solvers/simplex.js";
import { minimize } from "../solver.js";

const SIZE = 9;
const variable = fc.record({ low: fc.integer({ min: -3, max: 0 }), high: fc.nat(3), cost: fc.integer({ min: 1, max: 20 }) });
const constraint = fc.record({
  terms: fc.uniqueArray(fc.tuple(fc.nat(SIZE - 1), fc.constantFrom(1, -1)), { selector: ([j]) => j, minLength: 2, maxLength: 6 }),
  low: fc.constantFrom(0, 0, 0, -1),
  high: fc.constantFrom(0, 0, 0, 2),
});
const problem = fc.tuple(
  fc.array(variable, { minLength: SIZE, maxLength: SIZE }),
  fc.array(constraint, { minLength: 2, maxLength: 7 }),
);

function programOf(variables, constraints) {
  const program = new LinearProgram(
    SIZE,
    constraints.map(({ terms, low, high }) => ({
      variables: terms.map(([j]) => j),
      coefficients: terms.map(([, c]) => c),
      low,
      high,
    })),
  );
  variables.forEach(({ low, high, cost }, j) => {
    program.bound(j, low, high);
    program.cost[j] = cost;
  });
  return program;
}

/** The same program for HiGHS, with each variable split into a rise and a fall. */
function cheapestByHighs(variables, constraints, target) {
  const split = (j, times) => [
    [`up${j}`, times],
    [`down${j}`, -times],
  ];
  const rows = [
    ...constraints.map(({ terms, low, high }) => ({
      terms: terms.flatMap(([j, times]) => split(j, times)),
      min: low,
      max: high,
    })),
    ...variables.map(({ low, high }, j) => ({ terms: split(j, 1), min: j === target ? 1 : low, max: j === target ? 1 : high })),
  ];
  return minimize(
    variables.flatMap(({ cost }, j) =>
      j === target
        ? []
        : [
            [`up${j}`, cost],
            [`down${j}`, cost],
          ],
    ),
    rows,
  )?.cost;
}

test("the simplex finds the same least cost as HiGHS, solve after solve on one program", () => {
  let solved = 0;
  fc.assert(
    fc.property(problem, ([variables, constraints]) => {
      const program = programOf(variables, constraints);
      for (let target = 0; target < SIZE; target++) {
        const ours = program.solve(exactly(target, 1));
        const theirs = cheapestByHighs(variables, constraints, target);
        expect(ours === undefined).toBe(theirs === undefined);
        if (!ours) continue;
        solved++;
        expect([...ours].reduce((sum, [j, x]) => sum + (j === target ? 0 : variables[j].cost * Math.abs(x)), 0)).toBeCloseTo(
          theirs,
          5,
        );
      }
    }),
    { seed: 7, numRuns: 100 },
  );
  expect(solved).toBeGreaterThan(200);
});

test("a move that only fractions could balance has no solution in whole numbers", () => {
  const variables = Array.from({ length: SIZE }, () => ({ low: -3, high: 3, cost: 1 }));
  // x0 = x1 + x2, and x1 = x2.
  const halves = [
    {
      terms: [
        [0, -1],
        [1, 1],
        [2, 1],
      ],
      low: 0,
      high: 0,
    },
    {
      terms: [
        [1, 1],
        [2, -1],
      ],
      low: 0,
      high: 0,
    },
  ];
  const program = programOf(variables, halves);
  expect(program.solve(exactly(0, 1)).get(1)).toBeCloseTo(0.5);
  expect(solveInteger(program, exactly(0, 1))).toBeUndefined();
  expect(solveInteger(program, exactly(0, 2)).get(1)).toBe(1);
});
