import { describe, expect, test } from "vitest";
import { compiled } from "../../support/project.js";
import { settings } from "../fixtures.js";

describe("overlapping categories", () => {
  const files = (rows) => ({
    "population.csv": ["year,population", "2023,10000"],
    "deaths.csv": ["year,race,count", Object.entries(rows).map(([race, count]) => `2023,${race},${count}`)],
  });

  test.each([
    [{ White: 80, Black: 15, Other: 5, "Black & Other": 20 }],
    [{ White: 80, Black: 15, Other: 5, Nonwhite: 20 }],
    [{ White: 80, Black: 20, Hispanic: 30, "Non-Hispanic": 70 }],
  ])("%j is an error whose remedy gives 100 deaths", async (rows) => {
    const { message } = await compiled(files(rows)).catch((error) => error);
    const [, values] = /counts some people twice.*'(values: .*)'/.exec(message);
    const sources = `sources:\n- {kind: population, file: population.csv}\n- {kind: deaths, file: deaths.csv, ${values}}`;
    expect((await compiled({ ...files(rows), ...settings(sources) })).cell("deaths").value).toBe(100);
  });

  test("without equal sums it is a warning", async () => {
    expect((await compiled(files({ White: 80, "Non-Hispanic White": 60, Black: 20 }))).warnings).toMatch(
      /seem to overlap.*"White": skip/,
    );
  });

  test.each([
    [{ White: 80, Black: 15, "Black and White": 5 }],
    [{ White: 80, "Black & Other": 20 }],
    [{ "Non-Hispanic White": 60, "Non-Hispanic Black": 10, Hispanic: 30 }],
  ])("%j do not overlap", async (rows) => {
    expect((await compiled(files(rows))).warnings).toBe("");
  });
});
