import fc from "fast-check";
import { expect, test } from "vitest";
import { formatNumber, roundHalfAway } from "../../src/stats/index.js";

test("exact halves round away from zero, and nothing prints as minus zero", () => {
  expect(formatNumber((29 / 20_000) * 1000, 1)).toBe("1.5");
  expect(formatNumber((23 / 80) * 100, 1)).toBe("28.8");
  expect(formatNumber(-0.04, 1)).toBe("0.0");
  expect(roundHalfAway(-0.04, 1)).toBe(0);
  expect(roundHalfAway(-2.5)).toBe(-3);
  expect(roundHalfAway(1.005, 2)).toBe(1.01);
  expect(roundHalfAway(1000.05 - 1000, 1)).toBe(0.1);
  expect(roundHalfAway(1.4499999, 1)).toBe(1.4);
});

test.each([
  [0, 0, "0"],
  [999.95, 1, "1,000.0"],
  [-1234567.891, 2, "-1,234,567.89"],
  [0.0004, 3, "0.000"],
  [123456, 0, "123,456"],
  [1e21, 0, "1,000,000,000,000,000,000,000"],
])("%d to %d decimals prints as %s", (value, decimals, text) => {
  expect(formatNumber(value, decimals)).toBe(text);
});

test("any rate rounds as it does in whole-number arithmetic", () => {
  const population = fc.oneof(fc.integer({ min: 1, max: 400_000_000 }), fc.constantFrom(80, 400, 2000, 20_000, 2_000_000));
  const property = fc.property(fc.nat(100_000), population, fc.constantFrom(100, 1000, 100_000), (events, people, per) => {
    const count = events % (people + 1);
    const tenths = (BigInt(count) * BigInt(per) * 20n + BigInt(people)) / (2n * BigInt(people));
    expect(roundHalfAway((count / people) * per, 1)).toBe(Number(tenths) / 10);
  });
  fc.assert(property, { seed: 17, numRuns: 5000 });
});

test("what is not a number is never printed", () => {
  expect(() => formatNumber(NaN, 1)).toThrow(RangeError);
});
