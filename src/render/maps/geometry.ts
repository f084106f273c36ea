// The outlines of areas: projecting them, simplifying them, and finding room in them for a label.
import { geoAzimuthalEqualArea, geoEqualEarth } from "d3-geo";
import type { Geometry } from "geojson";
import type { Bounds } from "../charts/svg.js";

export type Point = readonly [number, number];
export type Ring = readonly Point[];

/** An outline. Its rings are filled by the even-odd rule, so it does not matter which way they wind. */
export interface Shape {
  /** The report's area that it stands for, if any. */
  readonly area?: string;
  /** What to print on it, where that is shorter than the area's name. */
  readonly label?: string;
  readonly rings: readonly Ring[];
}

/** The rings of every polygon in a geometry. Points and lines have none. */
export function ringsOf(geometry: Geometry | null | undefined): Ring[] {
  if (geometry?.type === "Polygon") return geometry.coordinates as unknown as Ring[];
  if (geometry?.type === "MultiPolygon") return geometry.coordinates.flat() as unknown as Ring[];
  return geometry?.type === "GeometryCollection" ? geometry.geometries.flatMap(ringsOf) : [];
}

export function boundsOf(rings: readonly Ring[]): Bounds {
  let [left, right, top, bottom] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const ring of rings) {
    for (const [x, y] of ring)
      [left, right, top, bottom] = [Math.min(left, x), Math.max(right, x), Math.min(top, y), Math.max(bottom, y)];
  }
  return { left, right, top, bottom };
}

export function moved(shapes: readonly Shape[], move: (point: Point) => Point): Shape[] {
  return shapes.map((shape) => ({ ...shape, rings: shape.rings.map((ring) => ring.map(move)) }));
}

/** From longitude and latitude to a flat page, north up, with areas in their true proportions. */
export function projected(shapes: readonly Shape[]): Shape[] {
  const box = boundsOf(shapes.flatMap((shape) => shape.rings));
  // Alaska straddles the 180th meridian, and is narrow only when longitudes run from 0 to 360.
  const around = boundsOf(moved(shapes, ([x, y]) => [(x + 360) % 360, y]).flatMap((shape) => shape.rings));
  const { left, right } = around.right - around.left < box.right - box.left ? around : box;
  const projection =
    right - left > 200 ? geoEqualEarth() : geoAzimuthalEqualArea().rotate([-(left + right) / 2, -(box.top + box.bottom) / 2]);
  return moved(shapes, ([x, y]) => projection([x, y])!);
}

/** Paths are written in whole quarters of a pixel, which is finer than print shows and keeps them short. */
export const STEPS_PER_PIXEL = 4;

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
    const points = ring.map(([x, y]) => [Math.round(x * STEPS_PER_PIXEL), Math.round(y * STEPS_PER_PIXEL)] as const);
    const steps = points.slice(1).map(([x, y], at) => `${x - points[at]![0]} ${y - points[at]![1]}`);
    return `M${points[0]!.join(" ")}l${steps.join(" ")}z`;
  });
  return paths.join("").replaceAll(" -", "-");
}

/** The intervals of the horizontal line at `y` that are inside the rings. */
function intervalsAt(rings: readonly Ring[], y: number): Point[] {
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

/** The intervals that both cover, of those that are at least `least` long. */
function intersection(ones: readonly Point[], others: readonly Point[], least: number): Point[] {
  // Plain loops, since placing a map's labels calls this for every line of pixels, many times over.
  const shared: Point[] = [];
  for (const one of ones) {
    for (const other of others) {
      const from = Math.max(one[0], other[0]);
      const to = Math.min(one[1], other[1]);
      if (to - from >= least) shared.push([from, to]);
    }
  }
  return shared;
}

export function centreOf({ left, right, top, bottom }: Bounds): Point {
  return [(left + right) / 2, (top + bottom) / 2];
}

/** Where a label of this size lies wholly inside the rings with most room around it, if it does anywhere. */
export function labelPosition(rings: readonly Ring[], width: number, height: number): Point | undefined {
  const { top, bottom } = boundsOf(rings);
  const levels = Array.from({ length: Math.max(0, Math.ceil(bottom - top)) }, (_, at) => intervalsAt(rings, top + at + 0.5));
  let best: Point | undefined;
  // The box is grown on every side for as long as it still fits somewhere.
  for (let margin = 0; ; margin += Math.max(1, Math.floor(margin / 3))) {
    const tall = Math.ceil(height) + 2 * margin;
    const spots = levels.slice(0, Math.max(0, levels.length - tall + 1)).flatMap((_, first) => {
      let free: Point[] = [[-Infinity, Infinity]];
      for (let at = first; at < first + tall && free.length > 0; at++) free = intersection(free, levels[at]!, width + 2 * margin);
      return free.map(([from, to]): Point => [(from + to) / 2, top + first + tall / 2]);
    });
    if (spots.length === 0) return best;
    best = spots[Math.floor(spots.length / 2)];
  }
}
