import type { Measure } from "../measure.js";
import { COUNTS } from "./counts.js";
import { count, named } from "./declare.js";
import { MORTALITY } from "./mortality.js";
import { NATALITY, NORMAL_BIRTH } from "./natality.js";
import { NUPTIALITY } from "./nuptiality.js";
import { PERINATAL } from "./perinatal.js";

export const ANNUAL_PERCENT_CHANGE: Measure = count(named("100 × (exp(b) − 1)"), {
  id: "annual-percent-change",
  name: "Annual percent change",
  formula: "trend",
  unit: "percent a year",
  decimals: 1,
  definition: "A rate's average yearly change, where b is the slope of its logarithm against the year, by least squares.",
  needs: "three or more whole years",
});

/** Every measure, in the order of the appendix. */
export const MEASURES: readonly Measure[] = [
  ...COUNTS,
  ...NATALITY,
  NORMAL_BIRTH,
  ...MORTALITY,
  ...PERINATAL,
  ...NUPTIALITY,
  ANNUAL_PERCENT_CHANGE,
];

const byId = new Map(MEASURES.map((measure) => [measure.id, measure]));

export function findMeasure(id: string): Measure | undefined {
  return byId.get(id);
}
