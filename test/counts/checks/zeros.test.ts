import { describe, expect, test } from "vitest";
import { compiled } from "../../support/project.js";

describe("an area with no rows of events", () => {
  const build = (size, ...rows) =>
    compiled({
      "population.csv": ["year,area,population", [2022, 2023].map((year) => [`${year},Alder,30000`, `${year},Birch,${size}`])],
      "deaths.csv": ["year,area,count", "2022,Alder,3000", "2023,Alder,3000", rows],
    });

  test("is zero, with a warning where that is implausible", async () => {
    const { cell, warnings } = await build(3000, "2022,Birch,300");
    expect([cell("deaths", { area: "Birch" }).value, warnings]).toEqual([
      0,
      expect.stringMatching(/Birch in 2023 \(it has 300 in 2022\)/),
    ]);
    expect((await build(3000)).warnings).toMatch(/Birch in 2023 \(it has 3,000 people\)/);
  });

  test("has no warning where it is tiny, or its row says 0", async () => {
    for (const [size, ...rows] of [[60], [3000, "2022,Birch,3"], [3000, "2022,Birch,300", "2023,Birch,0"]])
      expect((await build(size, ...rows)).warnings).toBe("");
  });
});
