import fc from "fast-check";
import { expect, test } from "vitest";
import * as stats from "../../src/stats/index.js";
import { expectClose, rowsOf } from "./oracle.js";

test("the standardized birth rate's worked example, with limits from epitools", () => {
  const groups = rowsOf({ events: [120, 260, 80], population: [10_000, 9000, 8500], standard: [8000, 7000, 6000] });
  expectClose(
    stats.adjustedRate(groups, { per: 1000 }),
    { value: 16.89013383131, lower: 15.38049847198, upper: 18.5093295274 },
    1e-11,
  );
});

test("the total fertility rate has a normal interval, and can round its rates first as NCHS does", () => {
  const groups = rowsOf({ width: [5, 5, 5], births: [120, 260, 80], women: [10_000, 9000, 8500] });
  const [value, se] = [0.25150326797386, 0.01174429965898];
  expectClose(stats.totalFertilityRate(groups), { value, se, lower: value - 1.959963985 * se }, 1e-9);
  expectClose(stats.totalFertilityRate(groups, { roundRates: 1 }).value, (5 * (12 + 28.9 + 9.4)) / 1000, 1e-12);
  expect(stats.totalFertilityRate([{ width: 5, births: 0, women: 0 }])).toBeUndefined();
});

test("years of life lost have the limits that epitools gives the same weighted sum", () => {
  const groups = rowsOf({ deaths: [2, 0, 3, 10, 25], yearsLost: [74.5, 67.5, 55.5, 25.5, 5.5] });
  expectClose(
    stats.yearsOfLifeLost(groups, 20_000, { per: 100_000 }),
    { value: 3540, lower: 2103.57702229, upper: 5888.224653802 },
    1e-10,
  );
});

test("a life table is the same in any order of groups, and says why it is withheld", () => {
  const groups = rowsOf({ from: [50, 0], deaths: [500, 40], population: [10_000, 20_000] });
  // q = 0.1 / 1.09; the survivors then live 20 years on average.
  const q = 0.1 / 1.09;
  expectClose(
    stats.lifeTable(groups),
    [
      { q, expectancy: { value: 50 * (1 - 0.9 * q) + 20 * (1 - q) } },
      { q: 1, l: 1e5 * (1 - q), L: 2e6 * (1 - q) },
    ],
    1e-12,
  );
  expect(stats.lifeTableObstacle([{ from: 0, deaths: 50, population: 5000 }])).toBe("small-population");
  expect(stats.lifeTableObstacle([{ from: 0, deaths: 50, population: 5001 }])).toBeUndefined();
  expect(stats.lifeTableObstacle([...groups, { from: 90, deaths: 3, population: 2 }])).toBe("more-deaths-than-people");
  expect(stats.lifeTableObstacle([...groups, { from: 90, deaths: 0, population: 2 }])).toBe("no-deaths-in-open-group");
});

test("a level series has no trend", () => {
  expect(stats.annualPercentChange([2017, 2018, 2019].map((year) => ({ year, rate: 7.3 })))).toMatchObject({
    value: 0,
    pValue: 1,
  });
});

test("rates on 100 events are compared by a z test, and smaller ones by their intervals", () => {
  const rate = (events) => ({ ...stats.crudeRate(events, 10_000), events });
  // 30 / √230 = 1.98, though the intervals overlap; 29 / √229 = 1.92.
  expect(stats.ratesDiffer(rate(100), rate(130))).toBe(true);
  expect(stats.ratesDiffer(rate(100), rate(129))).toBe(false);
  expect(stats.ratesDiffer(rate(99), rate(130))).toBe(false);
  expect(stats.ratesDiffer(rate(40), rate(10))).toBe(true);
  expect(stats.ratesDiffer({ value: 0, events: 0 }, rate(40))).toBe(false);
});

test("reliability turns at 20 events, or at 10 and a relative width of 160%", () => {
  expect([19, 20].map((events) => stats.isReliable(events, { value: 1 }, "under-20"))).toEqual([false, true]);
  expect([9, 10].map((events) => stats.isReliable(events, stats.crudeRate(events, 1000), "nchs-2023"))).toEqual([false, true]);
  expect(stats.isReliable(30, { value: 10, lower: 4, upper: 20.1 }, "nchs-2023")).toBe(false);
});

test("ties share a rank and skip the next", () => {
  expect(stats.rankByCount([5, 90, 12, 12])).toEqual([4, 1, 2, 2]);
});

test("a confidence level given as a percentage is refused", () => {
  expect(() => stats.crudeRate(1, 10, { confidence: 95 })).toThrow(/0\.95/);
});

test("every result is undefined or finite, and lies within its limits", () => {
  const count = fc.oneof(fc.nat(3), fc.nat(200), fc.nat(10_000_000), fc.constantFrom(-1, NaN, 0.25));
  const property = fc.property(fc.array(fc.tuple(count, count, count), { maxLength: 4 }), (rows) => {
    const groups = rows.map(([events, population, weight], index) => {
      const named = { events, deaths: events, births: events, population, women: population };
      return {
        ...named,
        standard: weight,
        yearsLost: weight,
        referenceRate: weight / 1e6,
        width: 5,
        from: 5 * index,
        year: index,
        rate: weight,
      };
    });
    const results = [
      ...groups.flatMap(({ events, population }) => [stats.crudeRate(events, population), stats.proportion(events, population)]),
      ...["fay-feuer", "tiwari", "dobson"].map((interval) => stats.adjustedRate(groups, { interval })),
      stats.adjustedRate(groups, { per: 100_000, interval: "nchs", roundRates: 1 }),
      stats.totalFertilityRate(groups),
      stats.standardizedRatio(groups),
      stats.yearsOfLifeLost(groups, 1000),
      stats.annualPercentChange(groups),
      ...(stats.lifeTable(groups) ?? []).map((row) => row.expectancy),
    ];
    for (const result of results.filter(Boolean)) {
      expect(Object.values(result).every(Number.isFinite), JSON.stringify(result)).toBe(true);
      expect(result.lower ?? -Infinity).toBeLessThanOrEqual(result.value);
      expect(result.upper ?? Infinity).toBeGreaterThanOrEqual(result.value);
    }
  });
  fc.assert(property, { seed: 3, numRuns: 1500 });
});
