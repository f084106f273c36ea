import { censusCharacteristics, censusSingleYears, censusTable, censusTotals } from "./census.js";
import type { Layout } from "./layout.js";
import { nchsMortality } from "./nchs-mortality.js";
import { nchsNatality } from "./nchs-natality.js";
import { wonder } from "./wonder.js";

/** The first that matches a file's header is used. */
export const LAYOUTS: readonly Layout[] = [
  censusCharacteristics,
  censusSingleYears,
  censusTable,
  censusTotals,
  nchsNatality,
  nchsMortality,
  wonder,
];
