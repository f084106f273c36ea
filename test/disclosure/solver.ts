import loadHighs from "highs";

const highs = await loadHighs();

const sum = (terms) => terms.map(([name, times]) => `${times < 0 ? "-" : "+"} ${Math.abs(times)} x${name}`).join(" ");

/** Minimizes `cost` over variables of zero or more, with HiGHS. Terms are [variable, coefficient]. Undefined if nothing fits. */
export function minimize(cost, rows, whole = []) {
  const limits = rows.flatMap(({ terms, min, max }) => {
    if (min === max) return [`${sum(terms)} = ${min}`];
    return [min !== undefined && `${sum(terms)} >= ${min}`, max !== undefined && `${sum(terms)} <= ${max}`].filter(Boolean);
  });
  const text = ["Minimize", `cost: ${sum(cost)}`, "Subject To", ...limits, "Generals", ...whole.map((name) => `x${name}`), "End"];
  const { Status, ObjectiveValue, Columns } = highs.solve(text.join("\n"), { output_flag: false });
  if (Status === "Infeasible") return undefined;
  if (Status !== "Optimal") throw new Error(`HiGHS says: ${Status}`);
  return { cost: ObjectiveValue, valueOf: (name) => Columns[`x${name}`]?.Primal ?? 0 };
}
