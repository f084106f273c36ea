import fc from "fast-check";
import { expect, test } from "vitest";
import { CellCoder } from "../../../src/io/tabular/cell-codes.js";
import { CsvSplitter } from "../../../src/io/tabular/delimited.js";

test("a cell that is looked up ahead has the code of its own text, or none", () => {
  // A tab and a form feed are near the line ends, and "-" is one above the comma.
  const cell = fc.string({ unit: fc.constantFrom("a", "-", "\t", "\f", "é"), maxLength: 20 }).map((text) => text && `<${text}>`);
  const table = fc.array(fc.array(cell, { minLength: 1, maxLength: 30 }), { minLength: 1, maxLength: 9 });
  fc.assert(
    fc.property(table, fc.constantFrom("\n", "\r\n"), fc.constantFrom(1000, 100_000), (distinct, newline, size) => {
      const rows = Array.from({ length: 700 }, (_, i) => distinct[(i >> 3) % distinct.length]);
      const [texts, ahead, seen] = [[], new Map(), []];
      const coder = new CellCoder(1, (text) => texts.push(text) - 1);
      const lookAhead = (run) => {
        const codes = new Int32Array(run.size);
        coder.lookUp(run, codes, 0, 1);
        codes.forEach((code, i) => code >= 0 && ahead.set(run.line + i, texts[code]));
      };
      const splitter = new CsvSplitter(",", (row) => (coder.of(row), seen.push(row.cells().join())), "utf-8", false, lookAhead);
      const bytes = Buffer.from(rows.map((row) => row.join() + newline).join(""));
      for (let at = 0; at < bytes.length; at += size) splitter.push(bytes.subarray(at, at + size));
      splitter.end();
      expect(seen).toEqual(rows.map((row) => row.join()));
      expect([...ahead].filter(([line, text]) => text !== (rows[line - 1][1] ?? ""))).toEqual([]);
      expect(ahead.get(700)).toBe(rows[699][1] ?? "");
    }),
    { seed: 2, numRuns: 25 },
  );
});
