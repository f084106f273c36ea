// A project's own GeoJSON or TopoJSON.
import { readFileSync } from "node:fs";
import type { Feature, Geometry } from "geojson";
import { feature } from "topojson-client";
import type { Topology } from "topojson-specification";
import { VitalbookError } from "../../base/finding.js";
import { type Ring, ringsOf } from "./shape.js";

export interface Boundary {
  /** Its properties as text, and its `id`. */
  readonly properties: ReadonlyMap<string, string>;
  readonly rings: readonly Ring[];
}

interface BoundaryFile {
  /** A TopoJSON file may hold several, such as counties and their state. */
  readonly layers: readonly (readonly Boundary[])[];
}

const CONVERT = "Save the boundaries as GeoJSON or TopoJSON, for example with QGIS or mapshaper.";

function parse(bytes: Buffer, file: string): unknown {
  const utf16 = bytes[0] === 0xff && bytes[1] === 0xfe;
  let text = bytes.toString(utf16 ? "utf16le" : "utf8").replace(/^\ufeff/, "");
  // Older GIS programs write the Windows code page.
  if (text.includes("\ufffd")) text = bytes.toString("latin1");
  if (!text.trimStart().startsWith("{")) {
    const kinds = { "\0\0'\n": "a shapefile", PK: "a zip file", "<": "XML, such as KML", SQLite: "a GeoPackage" };
    const kind = Object.entries(kinds).find(([start]) => text.startsWith(start))?.[1];
    throw new VitalbookError(`The map file is ${kind ?? (text.trim() ? "not GeoJSON or TopoJSON" : "empty")}. ${CONVERT}`, {
      file,
    });
  }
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

/** `file` is the name for messages. */
export function readBoundaries(path: string, file: string): BoundaryFile {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch {
    throw new VitalbookError(
      "The map file cannot be opened. Check that you may read it, and that no other program has it locked.",
      { file },
    );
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
  return { layers: layers.filter((layer) => layer.length > 0) };
}
