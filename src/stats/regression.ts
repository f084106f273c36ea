import { sum } from "./estimate.js";

export interface WeightedPoint {
  x: number;
  y: number;
  weight: number;
}

interface Line {
  slope: number;
  /** The weighted sum of squares of x about its mean. */
  spread: number;
  /** The weighted sum of squared residuals. */
  residual: number;
}

/** The weighted least-squares line. Undefined without two different x. */
export function fitLine(points: readonly WeightedPoint[]): Line | undefined {
  const first = points[0];
  if (!first || points.every((point) => point.x === first.x)) return undefined;
  // Measuring from the first point makes a level series come out exactly level.
  const total = sum(points, (point) => point.weight);
  const meanX = first.x + sum(points, ({ x, weight }) => weight * (x - first.x)) / total;
  const meanY = first.y + sum(points, ({ y, weight }) => weight * (y - first.y)) / total;
  const spread = sum(points, ({ x, weight }) => weight * (x - meanX) ** 2);
  const slope = sum(points, ({ x, y, weight }) => weight * (x - meanX) * (y - meanY)) / spread;
  return { slope, spread, residual: sum(points, ({ x, y, weight }) => weight * (y - meanY - slope * (x - meanX)) ** 2) };
}
