import { tCritical } from "./beta.js";
import { type ConfidenceOptions, type Estimate, tailOf } from "./estimate.js";

/** The mean of values that each occur `count` times, with Student's limits. One event has none, and no events have no mean. */
export function meanOf(
  groups: readonly { value: number; count: number }[],
  options: ConfidenceOptions = {},
): Estimate | undefined {
  const total = groups.reduce((sum, { count }) => sum + count, 0);
  if (total <= 0) return undefined;
  const mean = groups.reduce((sum, { value, count }) => sum + value * count, 0) / total;
  if (total < 2) return { value: mean };
  const squares = groups.reduce((sum, { value, count }) => sum + count * (value - mean) ** 2, 0);
  const se = Math.sqrt(squares / (total - 1) / total);
  const margin = tCritical(tailOf(options.confidence), total - 1) * se;
  return { value: mean, lower: mean - margin, upper: mean + margin, se };
}
