import { expect } from "vitest";

export const valuesOf = (counts) => Object.fromEntries(counts.map(({ name, value }) => [name, value]));

/** Finding nothing means little unless the search came to an end for many counts, among them those that tables hide. */
export function expectNothingRecovered({ recovered, open, undecided }, atLeast) {
  expect.soft(valuesOf(recovered)).toEqual({});
  const inTables = (counts) => counts.filter(({ inTable }) => inTable).length;
  expect.soft(open.length).toBeGreaterThanOrEqual(2 * atLeast);
  expect.soft(inTables(open)).toBeGreaterThanOrEqual(Math.max(atLeast, inTables(undecided)));
}
