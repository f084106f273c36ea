import type { Estimate } from "./estimate.js";

export type ReliabilityRule = "under-20" | "nchs-2023";

/** Whether a rate is steady enough to use: 20 events, or by NCHS's 2023 standard 10 events and a 95% interval at most 160% of the rate. */
export function isReliable(events: number, estimate: Estimate, rule: ReliabilityRule = "under-20"): boolean {
  if (rule === "under-20") return events >= 20;
  const { value, lower, upper } = estimate;
  return events >= 10 && lower !== undefined && upper !== undefined && (upper - lower) / value <= 1.6;
}
