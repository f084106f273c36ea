import { geoAzimuthalEqualArea, geoEqualEarth } from "d3-geo";
import type { Geometry } from "geojson";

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

export interface Box {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

/** The rings of every polygon in a geometry. Points and lines have none. */
export function ringsOf(geometry: Geometry | null | undefined): Ring[] {
  if (geometry?.type === "Polygon") return geometry.coordinates as unknown as Ring[];
  if (geometry?.type === "MultiPolygon") return geometry.coordinates.flat() as unknown as Ring[];
  return geometry?.type === "GeometryCollection" ? geometry.geometries.flatMap(ringsOf) : [];
}

export function boxOf(rings: readonly Ring[]): Box {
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
  const box = boxOf(shapes.flatMap((shape) => shape.rings));
  // Alaska straddles the 180th meridian, and is narrow only when longitudes run from 0 to 360.
  const around = boxOf(moved(shapes, ([x, y]) => [(x + 360) % 360, y]).flatMap((shape) => shape.rings));
  const { left, right } = around.right - around.left < box.right - box.left ? around : box;
  const projection =
    right - left > 200 ? geoEqualEarth() : geoAzimuthalEqualArea().rotate([-(left + right) / 2, -(box.top + box.bottom) / 2]);
  return moved(shapes, ([x, y]) => projection([x, y])!);
}
