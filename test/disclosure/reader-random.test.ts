// A reader written apart from the audit tries to work out hidden counts from what is published.
import { test } from "vitest";
import { project } from "../support/project.js";
import { expectNothingRecovered } from "./reader/expect.js";
import { populationIn } from "./reader/files.js";
import { publish } from "./reader/publish.js";
import { randomProject } from "./reader/random-project.js";
import { score } from "./reader/score.js";
import { LONG, seeds, THOROUGH } from "./thorough.js";

// Whatever one of the editions gives away alone, the two give away together.
test.for(seeds(1, 12))("two consecutive editions of random project %i give nothing away", LONG, async (seed) => {
  const folder = project(randomProject(seed, { causes: THOROUGH }));
  const [first, second] = [await publish(folder, 2023), await publish(folder, 2024)];
  expectNothingRecovered(score(populationIn(folder), first, second), 50);
});
