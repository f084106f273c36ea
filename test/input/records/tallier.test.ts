import { expect, test } from "vitest";
import { Tallier } from "../../../src/input/records/tallier.js";
import { Dictionary } from "../../../src/model/counter.js";
import { cellsOf } from "../support.js";

test("records of several batches add up, with values that are first met in the last", () => {
  const values = [new Dictionary(["2020"]), new Dictionary(["A", "B", "C"]), new Dictionary(["male", "female"])];
  const tallier = new Tallier([["year", "area", "sex"], ["year"]], ["year", "area", "sex"], values);
  const codes = new Int32Array(3);
  for (let i = 0; i < 900_000; i++) {
    [codes[1], codes[2]] = [i < 800_000 ? Math.floor(i / 400_000) : 2, i % 4 === 0 ? 0 : 1];
    tallier.add(codes);
  }
  expect(tallier.finish().map(cellsOf)).toEqual([
    {
      "2020|A|male": 100_000,
      "2020|A|female": 300_000,
      "2020|B|male": 100_000,
      "2020|B|female": 300_000,
      "2020|C|male": 25_000,
      "2020|C|female": 75_000,
    },
    { 2020: 900_000 },
  ]);
});
