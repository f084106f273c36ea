import { describe, expect, test } from "vitest";
import { readOne } from "../support.js";

describe("records", () => {
  test("with SAS's day numbers get a warning, and Excel's do not", async () => {
    expect((await readOne("births", ["date,sex", "23078,M"])).warnings).toMatch(/in 1963, but SAS would mean 2023/);
    expect((await readOne("births", ["date,sex", "44994,M"])).warnings).toBe("");
  });

  test("with an area written once are filled down when asked, and only in the area", async () => {
    const lines = ["year,area,sex", "2023,Alder,M", "2023,,M", "2023,,", "2023,Birch,F", "2023,,F", "2023,,F"];
    expect((await readOne("deaths", lines)).warnings).toContain("fill_down: true");
    expect((await readOne("deaths", lines, { fill_down: true })).cells()).toEqual({
      "2023|Alder|male": 2,
      "2023|Alder|unknown": 1,
      "2023|Birch|female": 3,
    });
  });

  test("with the year and month of death apart", async () => {
    expect((await readOne("deaths", ["DOD_YR,DOD_MO,Sex", "2023,05,M"])).cells()).toEqual({ "2023|male": 1 });
  });
});
