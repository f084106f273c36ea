import { basename } from "node:path";
import { type Finding, VitalbookError, warning } from "../../base/finding.js";
import { didYouMean } from "../../base/words.js";
import { areaKey } from "../../model/geography/area-name.js";
import { quotedList } from "../../model/labels.js";
import type { Report } from "../../report/model.js";
import { atlasMap } from "./atlas.js";
import { type Boundary, readBoundaries } from "./boundary-file.js";
import { boundsOf, moved, projected, type Shape } from "./geometry.js";

/** The report's areas matched to outlines on a flat page. With no shapes, there is no map. */
interface Geography {
  readonly shapes: readonly Shape[];
  readonly findings: readonly Finding[];
}

const NONE: Geography = { shapes: [], findings: [] };

function areasWithout(report: Report, shapes: readonly Shape[]): string[] {
  const matched = new Set(shapes.map((shape) => shape.area));
  return report.areas.filter((area) => !matched.has(area));
}

/** `unmatched` is the names of the shapes that no area took. */
function noShape(areas: readonly string[], among: string, unmatched: readonly string[]): string {
  const guess = areas.length === 1 ? didYouMean(areas[0]!, unmatched) : "";
  const [has, it] = areas.length === 1 ? ["has", "it"] : ["have", "them"];
  return `${quotedList(areas, 5)} ${has} no shape ${among}, so the maps leave ${it} out.${guess}`;
}

/** Drops the other shapes if under a third are the report's, whose areas would otherwise be too small to see. */
function cropped(shapes: readonly Shape[]): readonly Shape[] {
  const matched = shapes.filter((shape) => shape.area !== undefined);
  return matched.length * 3 < shapes.length ? matched : shapes;
}

function fromAtlas(report: Report, state: string | undefined): Geography {
  if (report.fictional) {
    const message =
      "A fictional report is not drawn on real counties, so map: state is ignored. Give it shapes of its own with map: file.";
    return state === undefined ? NONE : { shapes: [], findings: [warning(message, { file: "report.yaml" })] };
  }
  const map = atlasMap(report, state);
  if (!map) return NONE;
  const missing = areasWithout(report, map.shapes);
  // The areas are something else, such as health districts. No map was asked for, so there is no warning.
  if (missing.length === report.areas.length && state === undefined) return NONE;
  const remedy = 'In report.yaml, give a GeoJSON or TopoJSON file under "map:", or write "map: false".';
  if (missing.length * 2 > report.areas.length) {
    const message = `There are no maps: most areas, such as ${quotedList(missing.slice(0, 3), 5)}, are not among ${map.what}. ${remedy}`;
    return { shapes: [], findings: [warning(message)] };
  }
  const findings = missing.length === 0 ? [] : [warning(`${noShape(missing, `among ${map.what}`, map.names)} ${remedy}`)];
  return { shapes: cropped(map.shapes), findings };
}

interface PropertyMatch {
  readonly layer: readonly Boundary[];
  readonly property: string;
  /** The area of each of the layer's boundaries. */
  readonly areas: readonly (string | undefined)[];
  readonly matched: number;
}

function propertyMatches(report: Report, layers: readonly (readonly Boundary[])[]): PropertyMatch[] {
  const codes = Object.entries(report.areaCodes).filter(([area]) => report.areas.includes(area));
  const known = new Map([...codes, ...report.areas.map((area) => [area, area])].map(([area, name]) => [areaKey(name!), area]));
  return layers.flatMap((layer) =>
    [...new Set(layer.flatMap((boundary) => [...boundary.properties.keys()]))].map((property) => {
      const areas = layer.map((boundary) => known.get(areaKey(boundary.properties.get(property) ?? "")));
      return { layer, property, areas, matched: new Set(areas.filter((area) => area !== undefined)).size };
    }),
  );
}

/** The property that names the most areas. */
function bestMatch(options: readonly PropertyMatch[], asked: string | undefined, file: string): PropertyMatch {
  const properties = [...new Set(options.map((option) => option.property))];
  if (properties.length === 0)
    throw new VitalbookError("The shapes have no names. Give each a property that holds its area's name or code.", { file });
  // A GIS program's row numbers would match areas that are coded 1, 2, 3.
  const allowed = options.filter(({ property }) =>
    asked ? property.toLowerCase() === asked.toLowerCase() : !/^(objectid|o?fid)/i.test(property),
  );
  const [best, ...rest] = allowed.toSorted(
    (a, b) => b.matched - a.matched || Number(/name/i.test(b.property)) - Number(/name/i.test(a.property)),
  );
  const remedy = `Under "map:" in report.yaml, set "property:" to the one that names the areas. The shapes have ${quotedList(properties, 12)}.`;
  const failure = (seen: string): VitalbookError => new VitalbookError(`${seen} ${remedy}`, { file });
  if (!best) throw failure(`The shapes have no property "${asked ?? "name"}".${didYouMean(asked ?? "name", properties)}`);
  const ambiguous = rest.find(
    (other) =>
      other.layer === best.layer && other.matched === best.matched && other.areas.some((area, at) => area !== best.areas[at]),
  );
  if (ambiguous) throw failure(`Both ${quotedList([best.property, ambiguous.property], 5)} match the areas, in different ways.`);
  return best;
}

function fromFile(report: Report, path: string, asked: string | undefined): Geography {
  const file = basename(path);
  const { layer, property, areas, matched } = bestMatch(propertyMatches(report, readBoundaries(path, file)), asked, file);
  const unmatched = layer.flatMap((boundary, at) => (areas[at] === undefined && boundary.properties.get(property)) || []);
  const remedy = 'Spell the names alike in the map file and the data, or set "property:" under "map:" in report.yaml.';
  if (matched === 0) {
    const [ours, theirs] = [report.areas, unmatched].map((names) => quotedList(names.slice(0, 2), 5));
    const seen = `The areas are named like ${ours}, and the shapes' "${property}" like ${theirs}.`;
    return { shapes: [], findings: [warning(`There are no maps: no area has a shape. ${seen} ${remedy}`, { file })] };
  }
  const parts = new Map<string | Boundary, Boundary[]>();
  layer.forEach((boundary, at) => parts.set(areas[at] ?? boundary, [...(parts.get(areas[at] ?? boundary) ?? []), boundary]));
  const shapes = cropped(
    [...parts].map(([area, own]) => ({
      area: typeof area === "string" ? area : undefined,
      rings: own.flatMap((part) => part.rings),
    })),
  );
  const missing = areasWithout(report, shapes);
  // One area may have several shapes, such as islands. If their codes differ, they are probably in different states.
  const identity = (part: Boundary): string => String([...part.properties].filter(([key]) => /state|geoid|fips|code/i.test(key)));
  const shared = report.areas.filter((area) => new Set(parts.get(area)?.map(identity)).size > 1);
  const findings = [
    missing.length > 0 && `${noShape(missing, "in the map file", unmatched)} ${remedy}`,
    shared.length > 0 &&
      `Several different shapes are named ${quotedList(shared, 5)}, and all are coloured. Remove those of other places, or match by code.`,
  ].flatMap((message) => (message ? warning(message, { file }) : []));
  const box = boundsOf(shapes.flatMap((shape) => shape.rings));
  if (box.left === box.right || box.top === box.bottom)
    throw new VitalbookError("The shapes have no extent. Export the areas' outlines again.", { file });
  const degrees = box.left >= -361 && box.right <= 361 && box.top >= -90.01 && box.bottom <= 90.01;
  // Projected coordinates, in feet or metres, count northward; a page counts downward.
  return { shapes: degrees ? projected(shapes) : moved(shapes, ([x, y]) => [x, -y]), findings };
}

const geographies = new WeakMap<Report, Geography>();

/** Throws VitalbookError if the map file or its settings are at fault. */
export function geographyOf(report: Report): Geography {
  const { map } = report.appearance;
  if (!map || report.areas.length < 2) return NONE;
  if (!geographies.has(report))
    geographies.set(report, map.file ? fromFile(report, map.file, map.property) : fromAtlas(report, map.state));
  return geographies.get(report)!;
}

/** What the user should know about the maps: areas with no shape, or a map file that cannot be used. */
export function mapFindings(report: Report): Finding[] {
  try {
    return [...geographyOf(report).findings];
  } catch (error) {
    if (error instanceof VitalbookError) return [...error.findings];
    throw error;
  }
}
