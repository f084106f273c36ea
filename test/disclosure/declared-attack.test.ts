import { describe, expect, test } from "vitest";
import { resultsCsv } from "../../src/store/results.js";
import { attack } from "./attacker.js";
import { declaredTown } from "./declared-towns.js";
import { primaryOnly, published } from "./editions.js";
import { LONG, seeds } from "./thorough.js";

/** Three seeds try each of the rules once. */
const SEEDS = seeds(3, 40);
const RULES = [
  { threshold: 10, zeros: "show" },
  { threshold: 5, zeros: "show" },
  { threshold: 10, zeros: "hide" },
];

async function attacked(name, seed, inCounts) {
  const { people, files, declared } = declaredTown(name, seed, inCounts);
  const rule = RULES[seed % RULES.length];
  const { report } = await published(files, rule);
  const steps = [...report.cells.values()].map(({ step }) => step);
  return attack(resultsCsv(report), people, { ...rule, declared, steps });
}

test("a hidden mean, which the other areas' means give back, does not give away the ages behind it", async () => {
  expect((await attacked("a mean", 22)).recovered).toEqual([]);
});

describe.for([
  ["cities", "records"],
  ["cities", "counts"],
  ["drugs", "records"],
  ["one column", "records"],
  ["one column", "counts"],
  ["a mean", "records"],
  ["a mean", "counts"],
])("%s, from %s", ([name, form]) => {
  test("an outsider who knows what goes together recovers no small count", LONG, async () => {
    let tried = 0;
    const recovered = [];
    for (const seed of SEEDS) {
      const outcome = await attacked(name, seed, form === "counts");
      tried += outcome.tried;
      recovered.push(...outcome.recovered.map((what) => `Seed ${seed}: ${what}`));
    }
    expect(recovered, `of ${tried} small counts`).toEqual([]);
    expect(tried).toBeGreaterThan(SEEDS.length);
  });

  test("the same outsider does recover some when only the small counts themselves are hidden", async () => {
    let recovered = [];
    for (let seed = 1; seed <= 6 && recovered.length === 0; seed++) {
      const { people, files, declared } = declaredTown(name, seed, form === "counts");
      recovered = attack(resultsCsv((await primaryOnly(files)).edition), people, { declared, enough: 1 }).recovered;
    }
    expect(recovered).toHaveLength(1);
  });
});
