import { expect, test } from "vitest";
import { deaths, read } from "./support.js";

test("a slip in one record does not rename its category", async () => {
  const inputs = await read({ "deaths.csv": ["year,race", "2023,White", "2023,White.", "2023,Ｗｈｉｔｅ"] });
  expect(inputs.cells()).toEqual({ "2023|White": 3 });
});

test("races and ethnicities print as the population spells them", async () => {
  const result = await read({
    "population.csv": ["year,race,ethnicity,population", "2019,Black or African American,Not Hispanic or Latino,5"],
    "deaths.csv": deaths("race,ethnicity", "BLACK,non-hispanic", "Black,Non Hispanic"),
  });
  expect(result.cells("deaths")).toEqual({ "2019|Black or African American|Not Hispanic or Latino": 2 });
});
