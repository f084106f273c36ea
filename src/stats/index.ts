// The package's public mathematics. It imports nothing else, and runs in a browser as well as in Node.
export { adjustedRate, type AdjustedRateOptions, type StandardGroup } from "./adjusted-rate.js";
export { type CountedEstimate, ratesDiffer } from "./comparison.js";
export { crudeRate, type CrudeRateOptions } from "./crude-rate.js";
export type { ConfidenceOptions, Estimate, Interval, RateOptions } from "./estimate.js";
export { type FertilityGroup, type FertilityOptions, totalFertilityRate } from "./fertility.js";
export { type LifeLostGroup, yearsOfLifeLost } from "./life-lost.js";
export {
  lifeTable,
  type LifeTableGroup,
  type LifeTableObstacle,
  lifeTableObstacle,
  type LifeTableOptions,
  type LifeTableRow,
} from "./life-table.js";
export { type Limits, poissonLimits } from "./poisson.js";
export { proportion } from "./proportion.js";
export { rankByCount } from "./rank.js";
export { isReliable, type ReliabilityRule } from "./reliability.js";
export { formatNumber, roundHalfAway } from "./rounding.js";
export { type ReferenceGroup, type StandardizedRatio, standardizedRatio } from "./standardized-ratio.js";
export { annualPercentChange, type Trend, type TrendOptions, type TrendPoint } from "./trend.js";
export { type NormalBirthModel, normalBirthModel, type NormalBirthOptions, type NormalBirthYear } from "./normal-birth.js";
export type { Drift, Heterogeneity, OnsetYear } from "./onset-fit.js";
