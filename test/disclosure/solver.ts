// Whole-number fillings, by HiGHS. A count has a `least` and a `most`. So has a row, which sums its `terms`: [coefficient, count].
import loadHighs from "highs";

const highs = await loadHighs();
const [OPTIMAL, INFEASIBLE] = [7, 8];

/** Sets of rows that share no count. */
export function* partsOf(rows) {
  const rowsOf = new Map();
  for (const row of rows) for (const [, count] of row.terms) (rowsOf.get(count) ?? rowsOf.set(count, []).get(count)).push(row);
  const done = new Set();
  for (const first of rows) {
    if (done.has(first)) continue;
    const part = new Set([first]);
    for (const row of part) {
      done.add(row);
      for (const [, count] of row.terms) for (const other of rowsOf.get(count).splice(0)) part.add(other);
    }
    yield [...part];
  }
}

/** Dispose of it afterwards. */
export function modelOf(columns, rows, options) {
  const places = new Map(columns.map((count, i) => [count, i]));
  const starts = [0];
  for (const { terms } of rows) starts.push(starts.at(-1) + terms.length);
  const terms = rows.flatMap((row) => row.terms);
  const size = { numCols: columns.length, numRows: rows.length };
  const model = highs.createModel({
    ...size,
    colCost: columns.map(() => 0),
    colLower: columns.map(({ least }) => least),
    colUpper: columns.map(({ most }) => most),
    rowLower: rows.map(({ least }) => least),
    rowUpper: rows.map(({ most }) => most),
    matrix: {
      ...size,
      format: "csr",
      starts,
      indices: terms.map(([, count]) => places.get(count)),
      values: terms.map(([value]) => value),
    },
    integrality: columns.map(() => 1),
  });
  // Any filling will do, so the gaps are wide.
  model.options.set({ output_flag: false, mip_abs_gap: 1e9, ...options });
  return model;
}

/** A `filling` of the model's columns, or else whether one is `impossible`. With neither, the solver gave up. */
export function fillingOf(model) {
  const run = (fractions, presolve = "choose") => {
    model.options.set({ solve_relaxation: fractions, presolve });
    model.run();
    const status = model.getModelStatus();
    return { status, values: status === OPTIMAL ? model.getSolution().colValue : undefined };
  };
  let { status, values } = run(true);
  // Fractions are far quicker to solve for, and the answer is often whole or that there is none.
  if (values?.some((value) => Math.abs(value - Math.round(value)) > 1e-6)) ({ status, values } = run(false));
  // HiGHS's presolve now and then finds no filling where the true counts are one.
  if (status === INFEASIBLE) ({ status, values } = run(false, "off"));
  return { filling: values?.map(Math.round), impossible: status === INFEASIBLE };
}
