import { censusCharacteristics } from "./census-characteristics.js";
import { censusSingleYears } from "./census-single-years.js";
import { censusTable } from "./census-table.js";
import { censusTotals } from "./census-totals.js";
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
