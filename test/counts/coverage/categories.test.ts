import { describe, expect, test } from "vitest";
import { compiled } from "../../support/project.js";
import { figure } from "../fixtures.js";

describe("events that lack one of the population's races", () => {
  const build = (asians, more = {}) =>
    compiled({
      "population.csv": ["year,race,population", "2022,White,80000", "2022,Black,15000", `2022,Asian,${asians}`],
      "deaths.csv": ["year,race,count", "2022,White,800", "2022,Black,200"],
      ...more,
    });
  const figures = ({ cell }) => [cell("deaths", { race: "Asian" }), cell("crude-death-rate", { race: "White" })].map(figure);

  test("give counts only where it should have had 50", async () => {
    const result = await build(5000, {
      "fetal-deaths.csv": ["year,race,count", "2022,White,300", "2022,Black,99", "2022,Asian,1"],
    });
    expect([...figures(result), figure(result.cell("deaths", { race: "White" }))]).toEqual(["none", "none", "800 ok"]);
    expect(result.warnings).toMatch(/deaths have other categories of race.*values/);
  });

  test("give a zero where it should have had 5, or where a row says so", async () => {
    expect(figures(await build(500))).toEqual(["0 ok", "10 ok"]);
    const zero = { "deaths.csv": ["year,race,count", "2022,White,800", "2022,Black,200", "2022,Asian,0"] };
    expect(figures(await build(5000, zero))).toEqual(["0 ok", "10 ok"]);
  });

  test("keep their rates where a total shows that it was only left out", async () => {
    expect(figures(await build(5000, { "deaths-total.csv": ["year,count", "2022,1050"] }))).toEqual(["none", "10 ok"]);
  });
});
