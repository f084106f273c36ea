import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { approve } from "../../src/commands/approve.js";
import { build } from "../../src/commands/build.js";
import { review } from "../../src/commands/review.js";
import { ELEVEN_AGES, project, times } from "../support/project.js";
import { recordsOf } from "./editions.js";

/** Approves and publishes a project, changes some of its files, and approves it again. */
async function corrected(files, changes) {
  const folder = project(files);
  const out = join(folder, "review");
  await review(folder, { out });
  await approve(folder, { by: "Registrar" });
  await build(folder, { formats: ["csv"], public: true });
  for (const [name, lines] of Object.entries(changes)) writeFileSync(join(folder, name), lines.flat().join("\n"));
  const { against } = await review(folder, { out });
  await approve(folder, { by: "Registrar" });
  const internal = await build(folder, { formats: ["csv"] });
  const edition = await build(folder, { formats: ["csv"], public: true });
  const oldIn = ({ out, files }, key) => {
    const rows = files.includes("errata.csv") ? recordsOf(readFileSync(join(out, "errata.csv"), "utf8")) : [];
    return rows.find((row) => Object.entries(key).every(([column, value]) => row[column] === value))?.old;
  };
  return {
    warnings: against.result.findings.map(({ message }) => message).join(),
    /** The old figure in the internal errata, and in the public ones. */
    was: (key) => [internal, edition].map((one) => oldIn(one, key)),
  };
}

const THREE_AREAS = {
  "population.csv": ["year,area,population", "2019,A,10000", "2019,B,10000", "2019,C,10000"],
  "deaths.csv": ["year,area,count", "2019,A,200", "2019,B,24", "2019,C,3"],
};

test("public errata keep an old rate when only the population was revised", async () => {
  const { was } = await corrected(THREE_AREAS, { "population.csv": THREE_AREAS["population.csv"].with(1, "2019,A,8000") });
  expect(was({ measure: "crude-death-rate", area: "A" })).toEqual(["20.0", "20.0"]);
});

test("public errata withhold the small old count of a region that gained areas, though no event changed", async () => {
  const { was } = await corrected(
    { ...THREE_AREAS, "report.yaml": ["regions: { North: [C] }"] },
    { "report.yaml": ["regions: { North: [A, B, C] }"] },
  );
  expect(was({ measure: "deaths", region: "North" })).toEqual(["3", undefined]);
});

test("public errata withhold an old population under 1 that was births less a few infant deaths", async () => {
  const older = ELEVEN_AGES.slice(2).map((age) => `2019,${age},9000`);
  const { was } = await corrected(
    {
      "population.csv": ["year,age,population", "2019,0 to 4,5000", older],
      "births.csv": ["year,count", "2019,1000"],
      "deaths.csv": ["year,age", times(3, "2019,0"), times(15, "2019,20"), times(400, "2019,80")],
    },
    { "population.csv": ["year,age,population", "2019,0,1010", "2019,1 to 4,3990", older] },
  );
  expect(was({ measure: "population", age: "0" })).toEqual(["997", undefined]);
});

test("review warns when a denominator that counts events moved by a small number", async () => {
  const births = (known) => ["year,gestation", times(30, "2019,33"), times(known, "2019,39"), times(220 - known, "2019,")];
  const { warnings } = await corrected(
    { "population.csv": ["year,population", "2019,20000"], "births.csv": births(200) },
    { "births.csv": births(202) },
  );
  expect(warnings).toContain("(230 to 232)");
});
