import { expect, test } from "vitest";
import { normalBirthModel } from "../../src/stats/index.js";
import { expectClose, oracle, rowsOf } from "./oracle.js";

function asShares(years) {
  return years.map(({ year, deliveries, ...parts }) => ({
    year,
    ...Object.fromEntries(Object.entries(parts).map(([name, part]) => [name, part / deliveries])),
  }));
}

function counted(afterInduction) {
  const normal = [5900, 5800, 5650, 5600];
  return rowsOf({
    year: [1995, 1996, 1997, 1998],
    deliveries: [10_000, 10_000, 10_000, 10_000],
    spontaneousOnset: [7400, 7300, 7200, 7100],
    induced: [1800, 1900, 2000, 2100],
    spontaneousDelivery: normal.map((count, index) => count + afterInduction[index]),
    spontaneousOnsetAndDelivery: normal,
  });
}

const onset = oracle("onset-model");
test.each(onset.cases)("$id agrees with R's glm and nls", ({ input, expected }) => {
  const years = rowsOf({
    deliveries: input.deliveries,
    year: input.deliveries.map((_, index) => 1995 + index),
    spontaneousOnset: input.spontaneous_onset,
    induced: input.induced,
    spontaneousDelivery: input.spontaneous_delivery,
    spontaneousOnsetAndDelivery: input.spontaneous_onset_and_delivery,
  });
  for (const [given, { p, se }] of [
    [years, expected.binomial],
    [asShares(years), expected.least_squares],
  ]) {
    expectClose(normalBirthModel(given), { value: p, se }, onset.suggested_relative_tolerance);
  }
});

const england = { year: 1989, spontaneousOnset: 0.74, induced: 0.18, spontaneousDelivery: 0.789 };

test("England in 1989-90 comes to 0.652503 at p = 0.86, with limits only if p has a standard error", () => {
  expect(normalBirthModel([england], { p: 0.86 }).years).toEqual([
    { year: 1989, estimated: true, value: expect.closeTo(0.652503, 6) },
  ]);
  expectClose(normalBirthModel([england], { p: 0.86, se: 0.01 }).years[0].se, (0.01 * 0.74 * 0.789 * 0.18) / 0.8948 ** 2, 1e-12);
});

test("each year's own p, its drift and its heterogeneity agree with R's lm", () => {
  const years = counted([1290, 1320, 1330, 1370]);
  const model = normalBirthModel(years);
  expectClose(
    model.years.map((year) => year.p.value),
    [0.8988700564972, 0.8744101633394, 0.8474336283186, 0.8271258503401],
    1e-11,
  );
  expectClose(model.drift, { percentPerYear: -2.771579393451, pValue: 0.000142132452824 }, 1e-9);
  expectClose(model.heterogeneity, { statistic: 14.503651674106, pValue: 0.0022939133981 }, 1e-9);
  expectClose(normalBirthModel(asShares(years)).drift.pValue, 0.001093531987677, 1e-8);
});

test("years that scatter widely are not taken for a drift", () => {
  expectClose(normalBirthModel(counted([1290, 1200, 1430, 1270])).drift.pValue, 0.5366292442786, 1e-8);
});

test("one counted year gives its own risk ratio, even where every labour of one kind ended spontaneously", () => {
  const year = { year: 2000, deliveries: 100, spontaneousOnset: 50, induced: 20 };
  expectClose(normalBirthModel([{ ...year, spontaneousDelivery: 60, spontaneousOnsetAndDelivery: 50 }]).value, 0.5, 1e-6);
  expectClose(normalBirthModel([{ ...year, spontaneousDelivery: 45, spontaneousOnsetAndDelivery: 25 }]).value, 2, 1e-6);
});

test("an estimate never exceeds the spontaneous onsets", () => {
  expect(normalBirthModel([{ ...england, spontaneousDelivery: 0.92 }], { p: 0.5 }).years[0]).toMatchObject({
    value: 0.74,
    bounded: true,
  });
});

test("there is no model without a recorded year, an induction, or figures that agree", () => {
  expect(normalBirthModel([england])).toBeUndefined();
  expect(
    normalBirthModel([{ ...england, induced: 0, spontaneousDelivery: 0.6, spontaneousOnsetAndDelivery: 0.6 }]),
  ).toBeUndefined();
  expect(normalBirthModel([{ ...england, spontaneousOnsetAndDelivery: 0.75 }])).toBeUndefined();
});
