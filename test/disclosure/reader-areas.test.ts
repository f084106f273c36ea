// The reader of rates and limits, given the jurisdiction's public edition and the areas' public reports together.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { approved, edition } from "./area-editions.js";
import { populationIn } from "./reader/files.js";
import { randomProject } from "./reader/random-project.js";
import { score, trueCounts } from "./reader/score.js";
import { LONG, seeds, THOROUGH } from "./thorough.js";

test.for(seeds(1, 3))("the reader of rates and limits recovers nothing from random project %i", LONG, async (seed) => {
  const folder = await approved(randomProject(seed, { causes: THOROUGH }));
  const builds = [];
  for (const area of ["Damson", undefined, "Cherry"]) {
    const truth = trueCounts((await edition(folder, area, false)).out);
    builds.push({ truth, edition: await edition(folder, area) });
  }
  const { recovered, open } = score(populationIn(folder), ...builds);
  expect(recovered.map(({ name }) => name)).toEqual([]);
  expect(open.length).toBeGreaterThan(100);

  const [own, whole] = builds.map((each) => each.edition);
  const idOf = (row) => Object.values(row).slice(0, Object.keys(row).indexOf("numerator")).join();
  const hidden = new Set(whole.rows.filter(({ status }) => status === "suppressed").map(idOf));
  const inBoth = own.rows.filter((row) => hidden.has(idOf(row)));
  expect(inBoth.length).toBeGreaterThan(5);
  expect(inBoth.filter(({ status }) => status !== "suppressed")).toEqual([]);
  // Hiding everything would be safe too.
  expect(
    own.rows.filter((row) => row.measure === "crude-death-rate" && row.sex === "all" && row.value).length,
  ).toBeGreaterThanOrEqual(4);
  expect(readFileSync(join(folder, "disclosure-audit/areas/cherry/summary.txt"), "utf8")).toContain("published/001-area-damson");
});
