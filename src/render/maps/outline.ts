// Plane geometry, in the figure's own pixels.
import { type Box, boxOf, type Point, type Ring } from "./shape.js";

/** Paths are written in whole quarters of a pixel, which is finer than print shows and keeps them short. */
export const GRAIN = 4;

/** Douglas-Peucker: drops the points that lie within `tolerance` of the line through their neighbours. */
export function simplified(ring: Ring, tolerance: number): Ring {
  const keep = new Set([0, ring.length - 1]);
  const spans: [number, number][] = [[0, ring.length - 1]];
  for (let span = spans.pop(); span; span = spans.pop()) {
    const [first, last] = span;
    const [[ax, ay], [bx, by]] = [ring[first]!, ring[last]!];
    const length = Math.hypot(bx - ax, by - ay);
    let [farthest, distance] = [-1, tolerance];
    for (let at = first + 1; at < last; at++) {
      const [x, y] = ring[at]!;
      const away = length < 1e-9 ? Math.hypot(x - ax, y - ay) : Math.abs((bx - ax) * (y - ay) - (by - ay) * (x - ax)) / length;
      if (away > distance) [farthest, distance] = [at, away];
    }
    if (farthest < 0) continue;
    keep.add(farthest);
    spans.push([first, farthest], [farthest, last]);
  }
  return ring.filter((_, at) => keep.has(at));
}

export function pathOf(rings: readonly Ring[]): string {
  const paths = rings.map((ring) => {
    const points = ring.map(([x, y]) => [Math.round(x * GRAIN), Math.round(y * GRAIN)] as const);
    const steps = points.slice(1).map(([x, y], at) => `${x - points[at]![0]} ${y - points[at]![1]}`);
    return `M${points[0]!.join(" ")}l${steps.join(" ")}z`;
  });
  return paths.join("").replaceAll(" -", "-");
}

/** The stretches of the level line at `y` that are inside the rings. */
function stretches(rings: readonly Ring[], y: number): Point[] {
  const crossings: number[] = [];
  for (const ring of rings) {
    ring.forEach(([ax, ay], at) => {
      const [bx, by] = ring[(at + 1) % ring.length]!;
      if (ay > y !== by > y) crossings.push(ax + ((y - ay) / (by - ay)) * (bx - ax));
    });
  }
  crossings.sort((a, b) => a - b);
  return crossings.flatMap((x, at) => (at % 2 === 0 ? [[x, crossings[at + 1]!] as const] : []));
}

function shared(ones: readonly Point[], others: readonly Point[]): Point[] {
  return ones
    .flatMap(([a, b]) => others.map(([c, d]) => [Math.max(a, c), Math.min(b, d)] as const))
    .filter(([from, to]) => from < to);
}

export function centreOf({ left, right, top, bottom }: Box): Point {
  return [(left + right) / 2, (top + bottom) / 2];
}

/** Where a label of this size lies wholly inside the rings with most room around it, if it does anywhere. */
export function roomFor(rings: readonly Ring[], width: number, height: number): Point | undefined {
  const { top, bottom } = boxOf(rings);
  const levels = Array.from({ length: Math.max(0, Math.ceil(bottom - top)) }, (_, at) => stretches(rings, top + at + 0.5));
  let best: Point | undefined;
  // The box is grown on every side for as long as it still fits somewhere.
  for (let margin = 0; ; margin += Math.max(1, Math.floor(margin / 3))) {
    const tall = Math.ceil(height) + 2 * margin;
    const spots = levels.slice(0, Math.max(0, levels.length - tall + 1)).flatMap((_, first) => {
      const free = levels.slice(first, first + tall).reduce(shared);
      return free
        .filter(([from, to]) => to - from >= width + 2 * margin)
        .map(([from, to]): Point => [(from + to) / 2, top + first + tall / 2]);
    });
    if (spots.length === 0) return best;
    best = spots[Math.floor(spots.length / 2)];
  }
}
