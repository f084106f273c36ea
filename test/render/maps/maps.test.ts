import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { boundsOf } from "../../../src/render/maps/geometry.js";
import { quantileClasses } from "../../../src/render/maps/legend.js";
import { geographyOf, mapFindings } from "../../../src/render/maps/match.js";
import { luminance } from "../../../src/render/theme/colors.js";
import { compiled } from "../../support/project.js";
import { areasNamed, counts, dom, figureOf, hiding, labelsOf } from "../projects.js";

const mapOf = (report) => figureOf(report, "crude-death-rate-map");
const mapped = (report) =>
  geographyOf(report)
    .shapes.flatMap((shape) => shape.area ?? [])
    .sort();
const boxFor = (report, area) => boundsOf(geographyOf(report).shapes.find((shape) => shape.area === area).rings);
const pathFor = (figure, area) =>
  [...dom(figure.svg).querySelectorAll("path")].find((path) => path.textContent.startsWith(`${area}:`));
const reportOf = async (files) => (await compiled(files)).report;

describe("the US atlas", () => {
  const DELAWARE = ["Kent County", "New Castle County", "Sussex County"];

  test.each([
    ["county names in the jurisdiction", DELAWARE, "jurisdiction: State of Delaware"],
    ["a state named under map", ["ST. JOHNS", "Saint Lucie", "De Soto", "Dade"], "map: { state: FL }"],
    ["five-digit codes", ["01001", "01003", "13001"], ""],
    ["three-digit codes", ["001", "003", "005"], "jurisdiction: Delaware"],
    ["states", ["Alaska", "District of Columbia", "Hawaii", "TX"], ""],
    ["state codes", ["01", "02", "48"], "jurisdiction: United States"],
  ])("maps %s", async (_, names, settings) => {
    const report = await reportOf(areasNamed(names, settings));
    expect(mapped(report)).toEqual(names.toSorted());
    expect(mapFindings(report)).toEqual([]);
    expect(mapOf(report)).toBeDefined();
  });

  test.each([
    ["county names that many states share", ["Washington", "Jefferson", "Franklin"], ""],
    ["a fictional place", DELAWARE, "jurisdiction: Delaware\nfictional: true"],
    ["areas numbered in their own way", ["1", "2", "4"], ""],
    ["districts", ["North", "South"], "jurisdiction: Delaware"],
    ["a report with maps turned off", DELAWARE, "jurisdiction: Delaware\nmap: false"],
  ])("does not map %s", async (_, names, settings) => {
    const report = await reportOf(areasNamed(names, settings));
    expect(mapOf(report)).toBeUndefined();
    expect(mapFindings(report)).toEqual([]);
  });

  test("a state's own county numbers are not taken for FIPS codes", async () => {
    expect(mapped(await reportOf(areasNamed(["11", "12", "13"], "jurisdiction: Florida")))).toEqual([]);
  });

  test("all of a state's county names identify it", async () => {
    const { geometries } = JSON.parse(readFileSync("node_modules/us-atlas/counties-10m.json", "utf8")).objects.counties;
    const vermont = geometries.filter(({ id }) => id.startsWith("50")).map(({ properties }) => properties.name);
    expect(mapped(await reportOf(areasNamed(vermont)))).toHaveLength(14);
  });

  test("north is up", async () => {
    const report = await reportOf(areasNamed(DELAWARE, "jurisdiction: Delaware"));
    expect(boxFor(report, "New Castle County").top).toBeLessThan(boxFor(report, "Sussex County").top);
  });

  test("Baltimore city is the small shape, and the county the large one", async () => {
    const report = await reportOf(areasNamed(["Baltimore city", "Baltimore County"], "jurisdiction: Maryland"));
    const height = (area) => boxFor(report, area).bottom - boxFor(report, area).top;
    expect(height("Baltimore County")).toBeGreaterThan(2 * height("Baltimore city"));
  });

  test("an area with no shape is a warning, and a note", async () => {
    const report = await reportOf(areasNamed(["Kent", "New Castle", "Susex"], "jurisdiction: Delaware"));
    expect(mapFindings(report)).toEqual([
      { severity: "warning", message: expect.stringMatching(/"Susex" has no shape.*Did you mean "Sussex"/) },
    ]);
    expect(mapOf(report).notes).toContain("Not on the map: Susex.");
  });

  test("an unknown state is an error", async () => {
    const report = await reportOf(areasNamed(DELAWARE, "map: { state: Delawere }"));
    expect(mapFindings(report)).toMatchObject([
      { severity: "error", message: expect.stringContaining('Did you mean "Delaware"') },
    ]);
  });
});

describe("a project's own shapes", () => {
  const NAMES = ["Ash", "Box", "Cob", "Dot"];
  const square = (at) => [
    [0, at],
    [1, at],
    [1, at + 1],
    [0, at + 1],
    [0, at],
  ];
  const collection = (ring = square, properties = (name) => ({ NAME: name.toUpperCase() })) => ({
    type: "FeatureCollection",
    features: NAMES.map((name, at) => ({
      type: "Feature",
      properties: properties(name, at),
      geometry: { type: "Polygon", coordinates: [ring(at)] },
    })),
  });
  const withShapes = (shapes, settings = "map: shapes.json") =>
    reportOf({ ...areasNamed(NAMES, settings), "shapes.json": typeof shapes === "string" ? shapes : JSON.stringify(shapes) });

  test.each([
    ["counterclockwise rings", collection()],
    ["clockwise rings", collection((at) => square(at).reverse())],
    ["projected coordinates", collection((at) => square(at).map(([x, y]) => [500_000 + x * 9000, 4_000_000 + y * 9000]))],
    ["shapes across the 180th meridian", collection((at) => square(at).map(([x, y]) => [x === 0 ? 179.5 : -179.5, y]))],
    ["a byte-order mark", `\ufeff${JSON.stringify(collection())}`],
    [
      "TopoJSON",
      {
        type: "Topology",
        arcs: NAMES.map((_, at) => square(at)),
        objects: {
          all: { type: "GeometryCollection", geometries: NAMES.map((id, at) => ({ type: "Polygon", id, arcs: [[at]] })) },
        },
      },
    ],
  ])("%s give four squares, north up", async (_, shapes) => {
    const report = await withShapes(shapes);
    expect(mapFindings(report)).toEqual([]);
    const [south, north] = [boxFor(report, "Ash"), boxFor(report, "Dot")];
    expect((south.top - north.top) / (south.right - south.left)).toBeCloseTo(3, 1);
    expect(labelsOf(mapOf(report))).toEqual(expect.arrayContaining(NAMES));
  });

  test.each(["latin1", "utf16le", "utf8"])("names with accents match in a file saved as %s", async (encoding) => {
    const names = ["Doña Ana", "Îles", "Cob", "Dot"];
    const json = JSON.stringify(collection(square, (_, at) => ({ NAME: names[at] })));
    const shapes = Buffer.from(encoding === "latin1" ? json : `\ufeff${json}`, encoding);
    const { report } = await compiled({ ...areasNamed(names, "map: { file: shapes.json }"), "shapes.json": shapes });
    expect(geographyOf(report).shapes.map((shape) => shape.area)).toEqual(names);
  });

  test.each([
    ["a shapefile", "\0\0'\n\0\0", undefined, /is a shapefile.*GeoJSON/],
    ["a file cut short", '{"type": "FeatureCollection",\n"features": [', undefined, /not valid JSON/],
    ["other JSON", "{}", undefined, /not a FeatureCollection/],
    [
      "bad coordinates",
      collection(() => [
        [0, 0],
        ["a", 1],
        [1, 1],
      ]),
      undefined,
      /not numbers/,
    ],
    ["points", { type: "Feature", geometry: { type: "Point", coordinates: [0, 0] } }, undefined, /no polygons/],
    ["nameless shapes", collection(square, () => null), undefined, /no names/],
    ["a wrong property", collection(), "map: { file: shapes.json, property: NAEM }", /no property "NAEM".*Did you mean "NAME"/],
    ["two ways to match", collection(square, (name, at) => ({ a: name, b: NAMES[3 - at] })), undefined, /Both "a" and "b"/],
  ])("%s is an error that names the file", async (_, shapes, settings, message) => {
    expect(mapFindings(await withShapes(shapes, settings))).toMatchObject([
      { severity: "error", file: "shapes.json", message: expect.stringMatching(message) },
    ]);
  });

  test("higher rates are darker, and unreliable and hidden ones get a texture instead of a shade", async () => {
    const rows = [
      [2020, "Ash", 100_000, 900, 500],
      [2020, "Box", 100_000, 900, 900],
      [2020, "Cob", 1000, 9, 2],
      [2020, "Dot", 100_000, 900, 1770],
    ];
    const report = await reportOf({
      ...counts(rows, "map: shapes.json\ncolor: '#ffee00'"),
      "shapes.json": JSON.stringify(collection()),
    });
    const figure = mapOf(hiding(report, (key) => key.area === "Dot"));
    const lightness = (area) => luminance(pathFor(figure, area).getAttribute("fill"));
    expect(lightness("Box")).toBeLessThan(lightness("Ash") / 2);
    expect(lightness("Ash")).toBeLessThan(0.85);
    const texture = (area) => dom(figure.svg).querySelector(`use[href="#${pathFor(figure, area).id}"]`)?.parentNode.id;
    expect(NAMES.map(texture)).toEqual([undefined, undefined, "crude-death-rate-map-unreliable", "crude-death-rate-map-missing"]);
    expect(labelsOf(figure)).toEqual(expect.arrayContaining(["5.0", "9.0", "Unreliable", "No figure shown"]));
    expect(figure.svg).not.toContain("17.7");
  });
});

test("rates that print alike share a class", () => {
  const cells = [1.01, 1.02, 1.03, 1.04, 2, 3].map((value) => ({ value, display: value.toFixed(1) }));
  expect(quantileClasses(cells).map((members) => members.length)).toEqual([4, 2]);
});
