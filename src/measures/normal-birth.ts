import { formatNumber, type NormalBirthModel } from "../stats/index.js";

export const BOUNDED =
  "The model gives a figure that this year's other figures rule out, so the estimate is the nearest that they allow.";

export function pValueText(pValue: number): string {
  return pValue < 0.001 ? "P < 0.001" : `P = ${formatNumber(pValue, 3)}`;
}

/** Why one p may not serve for every year, if the recorded years give a reason. */
export function doubtAbout({ drift, heterogeneity }: NormalBirthModel, confidence: number): string | undefined {
  if (drift && drift.pValue < 1 - confidence) {
    const change = `${drift.percentPerYear > 0 ? "rises" : "falls"} by ${formatNumber(Math.abs(drift.percentPerYear), 1)}% a year`;
    return `The model takes p to be constant, but in the recorded years it ${change} (${pValueText(drift.pValue)}). Treat the estimates with caution.`;
  }
  if (!heterogeneity || heterogeneity.pValue >= 1 - confidence) return undefined;
  return `The model takes p to be constant, but the recorded years differ by more than chance (${pValueText(heterogeneity.pValue)}).`;
}
