import { describe, expect, test } from "vitest";
import { compiled, times } from "../../support/project.js";
import { cross, figure } from "../fixtures.js";

describe("unknowns that gather among infants", () => {
  /** 1,000 adults and 20 infants die. Six of the infants are postneonatal. */
  const build = (blank, unknown) => {
    const infant = (i) => {
      const row = { area: "A", race: "White", ...(i < unknown && { [blank]: "" }) };
      return `2022,${row.area},${row.race},${i < 14 ? "3 days" : "90 days"}`;
    };
    return compiled({
      "population.csv": ["year,area,race,population", cross(["A", "B"], ["White", "Black"], 25_000)],
      "births.csv": ["year,area,race,count", cross(["A", "B"], ["White", "Black"], 500)],
      "deaths.csv": [
        "year,area,race,age",
        times(250, cross(["A", "B"], ["White", "Black"], 80)),
        times(20, 0).map((_, i) => infant(i)),
      ],
    });
  };

  test.each([
    [20, "none", "none"],
    [10, "10 incomplete", "6 incomplete"],
    [9, "11 unreliable", "6 unreliable"],
    [1, "19 unreliable", "6 unreliable"],
  ])("with %i of unknown race or area, infant mortality there is %s", async (unknown, ...expected) => {
    for (const [blank, key] of [
      ["race", { race: "White" }],
      ["area", { area: "A" }],
    ]) {
      const { cell, warnings } = await build(blank, unknown);
      expect(warnings.includes(`Unknown ${blank}: ${unknown} of the 20 infant deaths`)).toBe(unknown >= 10);
      expect(["infant", "postneonatal"].map((age) => figure(cell(`${age}-mortality-rate`, key)))).toEqual(expected);
      expect([figure(cell("infant-mortality-rate")), cell("deaths", key).status]).toEqual(["10 ok", "ok"]);
    }
  });
});
