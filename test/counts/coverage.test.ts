import { describe, expect, test } from "vitest";
import { compiled, ELEVEN_AGES, times } from "../support/project.js";

const [HEART, CANCER] = ["GR113-054", "GR113-019"];
const SEXES = ["male", "female"];
/** Every combination of the lists, as lines. */
const cross = (...lists) =>
  lists.reduce((lines, list) => lines.flatMap((line) => [list].flat().map((one) => `${line},${one}`)), ["2022"]);
const figure = (cell) => (cell?.value === undefined ? "none" : `${cell.value} ${cell.status}`);

const PEOPLE = { "population.csv": ["year,area,sex,age,population", cross(["A", "B"], SEXES, ELEVEN_AGES, 5000)] };
const TOTALS = { "deaths.csv": ["year,area,count", cross(["A", "B"], 1000)] };

describe("a table of selected causes", () => {
  const SELECTED = { "deaths-by-cause.csv": ["year,sex,age,cause,count", cross(SEXES, ELEVEN_AGES, [HEART, CANCER], 10)] };

  test.each([
    ["beside totals", TOTALS],
    ["alone", {}],
  ])("%s gives its causes, and nothing of all causes", async (_, totals) => {
    const { cell } = await compiled({ ...PEOPLE, ...totals, ...SELECTED });
    expect(figure(cell("deaths", { cause: HEART }))).toBe("220 ok");
    const all = [
      cell("deaths", { sex: "male" }),
      cell("infant-deaths"),
      cell("age-adjusted-death-rate"),
      cell("life-expectancy"),
    ];
    expect(all.map(figure)).toEqual(times(4, "none"));
  });

  test("that adds up to another file's total holds every death", async () => {
    const { cell } = await compiled({ ...PEOPLE, ...SELECTED, "deaths.csv": ["year,count", "2022,440"] });
    expect(figure(cell("deaths", { sex: "male" }))).toBe("220 ok");
  });

  test("of infants does not give all infant deaths", async () => {
    const { cell } = await compiled({
      ...PEOPLE,
      "deaths.csv": ["year,age,cause,count", cross("<1", ["P00-P96", "Q00-Q99"], 30)],
    });
    expect(figure(cell("infant-deaths"))).toBe("none");
  });
});
