import fc from "fast-check";
import { expect, test } from "vitest";
import { withExtent, groupRows } from "../../src/model/group-rows.js";

test("rows are grouped as their joined codes would group them, however many combinations are possible", () => {
  const column = fc.constantFrom(1, 2, 5, 40, 3000).map((size) => fc.integer({ min: -1, max: size - 2 }));
  const table = fc.array(column, { maxLength: 7 }).chain((columns) => fc.array(fc.tuple(...columns), { size: "large" }));
  fc.assert(
    fc.property(table, (distinct) => {
      const rows = [...distinct, ...distinct.filter((_, i) => i % 3 === 0).toReversed()];
      const texts = rows.map((row) => row.join());
      const met = [...new Set(texts)];
      const columns = (rows[0] ?? []).map((_, i) => withExtent(Int32Array.from(rows, (row) => row[i])));
      const { groups, firsts } = groupRows(columns, rows.length);
      expect([...groups]).toEqual(texts.map((text) => met.indexOf(text)));
      expect([...firsts]).toEqual(met.map((text) => texts.indexOf(text)));
    }),
    { seed: 1, numRuns: 150 },
  );
});
