import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { resultsCsv } from "../../src/store/results.js";
import { compiled } from "../support/project.js";
import { rounds } from "../support/rounds.js";

describe("properties", () => {
  const pick = (...values) => fc.constantFrom(...values);
  const shared = [pick(2018, 2019), pick("A", "B", "", "out of state"), pick("male", "female", ""), pick("White", "Black")];
  const death = fc.tuple(
    ...shared,
    pick("3 days", "40 days", 2, 17, 44, 45, 84, 85, 101, ""),
    pick("I21.9", "I25", "C34.9", "O72.1", "X42", "P07.2", ""),
  );
  const birth = fc.tuple(...shared, pick(14, 17, 19, 30, 47, ""), pick(900, 2499, 2500, ""));
  const lines = (row) =>
    fc.array(
      row.map((fields) => fields.join()),
      { minLength: 30, maxLength: 90 },
    );
  const population = [2018, 2019].flatMap((year) =>
    ["A", "B"].flatMap((area) =>
      ["male", "female"].flatMap((sex) =>
        ["White", "Black"].flatMap((race) =>
          Array.from(
            { length: 18 },
            (_, i) => `${year},${area},${sex},${race},${i < 17 ? `${5 * i} to ${5 * i + 4}` : "85+"},${200 + i}`,
          ),
        ),
      ),
    ),
  );
  const results = async (deaths, births, people, count = "") => {
    const { report } = await compiled({
      "population.csv": ["year,area,sex,race,age,population", people],
      "deaths.csv": [`year,area,sex,race,age,cause${count}`, deaths],
      "births.csv": [`year,area,sex,race,mother_age,birth_weight${count}`, births],
    });
    return resultsCsv(report).split("\n");
  };

  test("the order of the rows does not matter", async () => {
    const shuffled = (rows) => fc.shuffledSubarray(rows, { minLength: rows.length });
    const cases = fc
      .tuple(lines(death), lines(birth))
      .chain(([deaths, births]) =>
        fc.tuple(fc.constant([deaths, births, population]), fc.tuple(shuffled(deaths), shuffled(births), shuffled(population))),
      );
    await fc.assert(
      fc.asyncProperty(cases, async ([a, b]) => void expect(await results(...b)).toEqual(await results(...a))),
      { seed: 24, numRuns: rounds(2, 6), endOnFailure: true },
    );
  });

  test("records and their counts give the same results", async () => {
    const counted = (rows) => [...new Set(rows)].map((row) => `${row},${rows.filter((other) => other === row).length}`);
    await fc.assert(
      fc.asyncProperty(lines(death), lines(birth), async (deaths, births) => {
        expect(await results(counted(deaths), counted(births), population, ",count")).toEqual(
          await results(deaths, births, population),
        );
      }),
      { seed: 25, numRuns: rounds(3, 10), endOnFailure: true },
    );
  });
});
