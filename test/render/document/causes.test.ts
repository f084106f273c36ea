import { expect, test } from "vitest";
import { compiled } from "../../support/project.js";
import { figureOf, labelsOf, opening } from "../projects.js";

/** Deaths from only some causes, which therefore cannot be ranked, and a table that lists them. */
async function selected(measure, age, counts) {
  const causes = Object.keys(counts);
  const table = `{ id: selected, measures: [${measure}], rows: cause, categories: { cause: [${causes}] } }`;
  const { report } = await compiled({
    "population.csv": ["year,population", "2020,900000"],
    "births.csv": ["year,births", "2020,50000"],
    "deaths.csv": ["year,age,deaths", "2020,0,400", "2020,1+,9000"],
    "deaths-by-cause.csv": ["year,age,cause,deaths", ...causes.map((cause) => `2020,${age},${cause},${counts[cause]}`)],
    "report.yaml": `tables: [${table}]\nomit: [deaths-by-cause, special-causes, cause-deaths-by-year]\n`,
  });
  return report;
}

test("a group of infant causes is not named beside its own part", async () => {
  // Down syndrome is one of the birth defects.
  const report = await selected("infant-deaths", "0", { "GR130-118": 80, "GR130-129": 45, "GR130-135": 30 });
  expect(opening(report, "infant")).toContain("birth defects, with 80 deaths, followed by sudden infant death syndrome (30).");
  expect(labelsOf(figureOf(report, "causes-of-infant-death")).join()).not.toContain("Down");
});

test("nor is a cause named beside its part from another list", async () => {
  const report = await selected("deaths", "1+", { "GR113-124": 90, "firearm-suicide": 50, "GR113-046": 40 });
  expect(opening(report, "deaths")).toContain("suicide, with 90 deaths, followed by diabetes (40).");
});

test("a cause that is named for a person keeps its capital", async () => {
  const report = await selected("infant-deaths", "0", { "GR130-129": 45, "GR130-130": 35, "GR130-131": 30 });
  expect(opening(report, "infant")).toContain(
    "Down syndrome, with 45 deaths, followed by Edward syndrome (35) and Patau syndrome",
  );
});
