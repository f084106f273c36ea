import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { nchsLimits } from "../../src/stats/confidence-limits.js";
import * as stats from "../../src/stats/index.js";
import { expectClose, oracle, rowsOf } from "./oracle.js";

function eachCase(name, check) {
  const { cases, suggested_relative_tolerance: tolerance } = oracle(name);
  describe(name, () => {
    test.each(cases)("$id", ({ input, expected }) => check(input, expected, (a, b) => expectClose(a, b, tolerance)));
  });
}

eachCase("poisson-ci", (input, expected, close) => {
  close(stats.crudeRate(input.events, input.population, input), expected && expected.rate);
  if (expected) close(stats.poissonLimits(input.events, input.confidence), expected.count);
});

eachCase("binomial-ci", (input, expected, close) => {
  close(
    stats.proportion(input.events, input.total, input),
    expected && { value: expected.proportion, lower: expected.lower, upper: expected.upper },
  );
});

eachCase("direct-adjustment", (input, expected, close) => {
  const groups = rowsOf({ events: input.events, population: input.population, standard: input.standard_population });
  for (const [interval, key] of [
    ["fay-feuer", "fay_feuer"],
    ["tiwari", "tiwari"],
    ["dobson", "dobson_exact"],
  ]) {
    const limits = expected?.[key] ?? { lower: null, upper: null };
    close(stats.adjustedRate(groups, { ...input, interval }), expected && { value: expected.adjusted, ...limits });
  }
});

eachCase("smr", (input, expected, close) => {
  const referenceRate = input.reference_events.map((events, index) => events / input.reference_population[index]);
  const ratio = stats.standardizedRatio(rowsOf({ events: input.events, population: input.population, referenceRate }), input);
  close(
    ratio,
    expected && { value: expected.smr, observed: expected.observed, expected: expected.expected_events, ...expected.exact },
  );
});

eachCase("life-table", (input, expected, close) => {
  const groups = rowsOf({ from: input.age_from, deaths: input.deaths, population: input.population });
  close(
    stats.lifeTable(groups, input)?.map((row) => row.expectancy?.value),
    expected && expected.ex,
  );
  if (!expected) return;
  const unwithheld = stats.lifeTable(groups, { ...input, maxWidth: Infinity }).map((row) => row.expectancy);
  close(unwithheld, rowsOf({ se: expected.se, lower: expected.lower, upper: expected.upper }));
});

eachCase("apc", (input, expected, close) => {
  const rate = input.events.map((events, index) => events / input.population[index]);
  for (const fit of ["unweighted", "weighted"]) {
    const trend = stats.annualPercentChange(rowsOf({ year: input.year, rate, events: input.events }), {
      ...input,
      weighted: fit === "weighted",
    });
    const want = expected?.[fit];
    close(
      trend,
      expected && {
        value: want.apc,
        lower: want.lower,
        upper: want.upper,
        slope: want.slope,
        slopeSe: want.slope_se,
        pValue: want.p_value,
      },
    );
  }
});

describe("figures published by CDC WONDER", () => {
  const published = oracle("wonder-published");
  const standards = readFileSync(new URL("../../data/reference/standard-populations.csv", import.meta.url), "utf8");
  const census = standards
    .split("\n")
    .filter((line) => line.startsWith("us2000-census-11,"))
    .map((line) => line.split(","));
  const weights = new Map(census.map((fields) => [Number(fields[1]), Number(fields.at(-1))]));

  function expectPublished(actual, expected, decimals) {
    for (const [key, figure] of Object.entries(expected)) {
      if (decimals === 1) expect(stats.roundHalfAway(actual[key], 1), key).toBe(figure);
      else expect(Math.abs(actual[key] - figure), key).toBeLessThanOrEqual(1e-8);
    }
  }

  test.each(published.adjusted)("adjusted: $label", ({ input, expected, decimals }) => {
    const groups = rowsOf({
      events: input.events,
      population: input.population,
      standard: input.age_from.map((age) => weights.get(age)),
    });
    expectPublished(stats.adjustedRate(groups, { per: 100_000, interval: "nchs", roundRates: 1 }), expected, decimals);
  });

  test.each(published.crude)("crude: $label", ({ input, expected, decimals }) => {
    expectPublished(stats.crudeRate(input.events, input.population, { per: 100_000, method: "nchs" }), expected, decimals);
  });

  test.each(published.adjusted_limits_under_100)("limits under 100 deaths: $label", ({ input, expected, decimals }) => {
    expectPublished(nchsLimits(input.adjusted, input.se, input.total_events), expected, decimals);
  });
});
