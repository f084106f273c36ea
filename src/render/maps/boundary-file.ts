// A project's own GeoJSON or TopoJSON.
import { readFileSync } from "node:fs";
import type { Feature, Geometry } from "geojson";
import { feature } from "topojson-client";
import type { Topology } from "topojson-specification";
import { VitalbookError } from "../../base/finding.js";
import { decodeText, detectEncoding } from "../../io/text.js";
import { type Ring, ringsOf } from "./geometry.js";

export interface Boundary {
  /** Its properties as text, and its `id`. */
  readonly properties: ReadonlyMap<string, string>;
  readonly rings: readonly Ring[];
}

const CONVERT = "Save the boundaries as GeoJSON or TopoJSON, for example with QGIS or mapshaper.";

/** The first bytes of the other formats that GIS programs save. */
const OTHER_FORMATS = { "\0\0'\n": "a shapefile", PK: "a zip file", "<": "XML, such as KML", SQLite: "a GeoPackage" };

function parse(bytes: Buffer, file: string): unknown {
  const wrongFormat = (what: string): VitalbookError => new VitalbookError(`The map file is ${what}. ${CONVERT}`, { file });
  const other = Object.entries(OTHER_FORMATS).find(([start]) => bytes.toString("latin1", 0, 8).startsWith(start))?.[1];
  if (other || !detectEncoding(bytes)) throw wrongFormat(other ?? "not GeoJSON or TopoJSON");
  const text = decodeText(bytes);
  if (!text.trimStart().startsWith("{")) throw wrongFormat(text.trim() ? "not GeoJSON or TopoJSON" : "empty");
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = Number(/position (\d+)/.exec(String(error))?.[1] ?? text.trimEnd().length);
    const near = text.slice(Math.max(0, position - 20), position + 20).replace(/\s+/g, " ");
    const located = /position|end of JSON/.test(String(error));
    const message = `The map file is not valid JSON${located ? ` near "${near.trim()}"` : ""}. It may be cut short: export it again.`;
    throw new VitalbookError(message, { file, line: located ? text.slice(0, position).split("\n").length : undefined });
  }
}

function featuresOf(json: { type?: unknown; features?: unknown }): Feature<Geometry | null>[][] {
  if (json.type === "Topology") {
    const topology = json as Topology;
    return Object.values(topology.objects).flatMap((object) => featuresOf(feature(topology, object)));
  }
  if (json.type === "Feature") return [[json as Feature]];
  return json.type === "FeatureCollection" ? [json.features as Feature[]] : [];
}

function boundaryOf({ id, properties, geometry }: Feature<Geometry | null>): Boundary {
  const entries = Object.entries({ id, ...properties }).filter(([, value]) => ["string", "number"].includes(typeof value));
  const rings = ringsOf(geometry).filter((ring) => ring.length > 2);
  for (const ring of rings) for (const [x, y] of ring) if (!Number.isFinite(x) || !Number.isFinite(y)) throw new TypeError();
  return { properties: new Map(entries.map(([key, value]) => [key, String(value)])), rings };
}

/** The file's layers: TopoJSON may hold several, such as counties and their state. `file` is its name in messages. */
export function readBoundaries(path: string, file: string): Boundary[][] {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch {
    const remedy = "Check that you may read it, and that no other program has it locked.";
    throw new VitalbookError(`The map file cannot be opened. ${remedy}`, { file });
  }
  const json = parse(bytes, file) as object;
  let layers: Boundary[][];
  try {
    layers = featuresOf(json).map((features) => features.map(boundaryOf).filter((boundary) => boundary.rings.length > 0));
  } catch {
    throw new VitalbookError(`The map file has a shape whose coordinates are missing or are not numbers. ${CONVERT}`, { file });
  }
  if (layers.length === 0)
    throw new VitalbookError(`The map file is JSON, but not a FeatureCollection or a Topology. ${CONVERT}`, { file });
  if (layers.every((layer) => layer.length === 0)) {
    throw new VitalbookError("The map file has no polygons. Export the areas' outlines, not their centres or border lines.", {
      file,
    });
  }
  return layers.filter((layer) => layer.length > 0);
}
