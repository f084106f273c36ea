import fc from "fast-check";
import { expect, test } from "vitest";
import { resultsCsv } from "../../src/store/results.js";
import { attack } from "./attacker.js";
import { primaryOnly, published } from "./editions.js";
import { LONG, THOROUGH } from "./thorough.js";
import { town } from "./town.js";

const RUNS = THOROUGH ? 6 : 2;
const rule = fc.constantFrom(
  { threshold: 10, zeros: "show" },
  { threshold: 10, zeros: "show" },
  { threshold: 5, zeros: "show" },
  { threshold: 10, zeros: "hide" },
);

test("an outsider with only the public results.csv recovers no small count", LONG, async () => {
  let tried = 0;
  // Every project is tried, so that a long run lists all that it finds.
  const recovered = [];
  const cases = fc.sample(fc.tuple(town, rule), { seed: 20, numRuns: RUNS });
  for (const [run, [{ people, files, regions }, rule]] of cases.entries()) {
    const { report } = await published(files, rule);
    const outcome = attack(resultsCsv(report), people, { ...rule, regions });
    tried += outcome.tried;
    recovered.push(...outcome.recovered.map((what) => `Project ${run}, threshold ${rule.threshold}: ${what}`));
  }
  expect(recovered, `of ${tried} small counts`).toEqual([]);
  expect(tried).toBeGreaterThan(10 * RUNS);
});

// In each of these towns, hiding only what the sums and overlaps call for leaves a small count with one possible value.
const unbiased = (seed) => [fc.sample(town, { seed, numRuns: 1, unbiased: true })[0], { threshold: 5, zeros: "show" }];
test.for([
  ["an area's infant deaths", () => fc.sample(fc.tuple(town, rule), { seed: 20, numRuns: 262 })[261]],
  ["the cause of a death of unknown sex", () => unbiased(1049)],
  ["the area of a death of unknown sex", () => unbiased(5077)],
  ["a count that tied ranks hold in place", () => unbiased(1075)],
])("nor does knowing that one set of people gave every table recover %s", async ([, make]) => {
  const [{ people, files, regions }, rule] = make();
  const { report } = await published(files, rule);
  const { recovered, tried } = attack(resultsCsv(report), people, { ...rule, regions });
  expect(recovered).toEqual([]);
  expect(tried).toBeGreaterThan(20);
});

test("the same outsider does recover them when only the small counts themselves are hidden", async () => {
  for (const { people, files, regions } of fc.sample(town, { seed: 21, numRuns: 3 })) {
    const { edition } = await primaryOnly(files);
    expect(attack(resultsCsv(edition), people, { regions, enough: 1 }).recovered).toHaveLength(1);
  }
});
