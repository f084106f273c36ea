// US states and counties, from the Census Bureau's boundaries in us-atlas. A wrong map is worse than none, so a guess needs strong evidence.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { feature } from "topojson-client";
import type { GeometryCollection, GeometryObject, Topology } from "topojson-specification";
import { VitalbookError } from "../../base/finding.js";
import { remembered } from "../../base/memo.js";
import { didYouMean } from "../../base/words.js";
import { areaKey } from "../../model/geography/area-name.js";
import { findState, isNation } from "../../model/geography/states.js";
import type { Report } from "../../report/model.js";
import { projected, ringsOf, type Shape } from "./geometry.js";

interface AtlasMap {
  /** "the counties of Florida". */
  readonly what: string;
  /** The shapes that match none of the report's areas. */
  readonly names: readonly string[];
  readonly shapes: readonly Shape[];
}

interface AtlasArea {
  readonly code: string;
  readonly name: string;
  readonly geometry: GeometryObject;
}

/** Counties that older files know by another name and code, by their present code. */
const RENAMED: Readonly<Record<string, { readonly name: string; readonly code: string }>> = {
  "12086": { name: "Dade", code: "12025" },
  "46102": { name: "Shannon", code: "46113" },
  "02158": { name: "Wade Hampton", code: "02270" },
};

type AtlasFile = "states-10m" | "states-albers-10m" | "counties-10m" | "counties-albers-10m";
const { resolve } = createRequire(import.meta.url);
const topologies = new Map<AtlasFile, Topology>();

function topology(file: AtlasFile): Topology {
  return remembered(topologies, file, () => JSON.parse(readFileSync(resolve(`us-atlas/${file}.json`), "utf8")) as Topology);
}

function areasIn(file: AtlasFile): AtlasArea[] {
  const { geometries } = topology(file).objects[file.split("-")[0]!] as GeometryCollection;
  return geometries.map((geometry) => ({
    code: String(geometry.id),
    name: (geometry.properties as { name: string }).name,
    geometry,
  }));
}

/** The atlas has "Juneau" for Alaska's "Juneau City and Borough". */
function looseKey(name: string): string {
  return areaKey(name.replace(/\s+(city and borough|municipality)$/i, ""));
}

/** By name, postal abbreviation or FIPS code. */
function stateOf(text: string): AtlasArea | undefined {
  const fips = findState(text.replace(/^the /i, ""))?.fips;
  return fips === undefined ? undefined : areasIn("states-10m").find((state) => state.code === fips);
}

/** The area's code, or its name where that is only digits. */
function codeOf(report: Report, area: string): string {
  const code = Object.hasOwn(report.areaCodes, area) ? report.areaCodes[area]! : area;
  return /^\d+$/.test(code) ? code : "";
}

/** FIPS code -> the report's area, for each area that `find` finds in the atlas. */
function matches(report: Report, find: (area: string) => AtlasArea | undefined): Map<string, string> {
  const found = new Map<string, string>();
  for (const area of report.areas) {
    const code = find(area)?.code;
    if (code !== undefined && !found.has(code)) found.set(code, area);
  }
  return found;
}

function byFullCode(report: Report, counties: readonly AtlasArea[]): (area: string) => AtlasArea | undefined {
  const codes = new Map(
    counties.flatMap((county) => [county.code, RENAMED[county.code]?.code].map((code) => [code, county] as const)),
  );
  return (area) => codes.get(codeOf(report, area).padStart(5, "0"));
}

function countyMatches(report: Report, state: AtlasArea, counties: readonly AtlasArea[]): Map<string, string> {
  const names = new Map<string, AtlasArea>();
  // Independent cities have the codes from 510 up. Where a county has the same name, as in Baltimore, the bare name is the county's.
  for (const county of counties.toSorted((a, b) => Number(b.code) - Number(a.code))) {
    const city = Number(county.code.slice(2)) >= 510;
    const asCity = city ? [`${county.name} city`, `City of ${county.name}`] : [];
    const spellings = [county.name, RENAMED[county.code]?.name, ...asCity];
    for (const spelling of spellings) if (spelling) names.set(looseKey(spelling), county);
  }
  const suffix = new RegExp(`,\\s*${state.name}$`, "i");
  const full = byFullCode(report, counties);
  const coded = (area: string): AtlasArea | undefined =>
    full(area) ?? counties.find((county) => county.code === state.code + codeOf(report, area).padStart(3, "0"));
  // Many states number their counties 1, 2, 3, and about half of such numbers are some other county's FIPS code.
  const numbered = report.areas.filter((area) => codeOf(report, area) !== "");
  const fips = numbered.filter((area) => coded(area)).length >= numbered.length * 0.9;
  return matches(report, (area) => {
    const [byName, byCode] = [names.get(looseKey(area.replace(suffix, ""))), fips ? coded(area) : undefined];
    // The name decides, unless it is one that a city and a county share.
    return byName && byName.name !== byCode?.name ? byName : byCode;
  });
}

function drawn(file: AtlasFile, what: string, places: readonly AtlasArea[], found: ReadonlyMap<string, string>): AtlasMap {
  const shapes = places.map(({ code, geometry }): Shape => {
    const outline = feature(topology(file), geometry);
    return {
      area: found.get(code),
      label: code.length === 2 ? findState(code)?.postal : undefined,
      rings: outline.type === "Feature" ? ringsOf(outline.geometry) : [],
    };
  });
  const names = places.filter((place) => !found.has(place.code)).map((place) => place.name);
  return { what, names, shapes: file.includes("albers") ? shapes : projected(shapes) };
}

function countiesOf(state: AtlasArea): AtlasArea[] {
  return areasIn("counties-10m").filter((county) => county.code.startsWith(state.code));
}

function countyMap(report: Report, state: AtlasArea): AtlasMap {
  const counties = countiesOf(state);
  return drawn("counties-10m", `the counties of ${state.name}`, counties, countyMatches(report, state, counties));
}

function stateMap(report: Report, nation: boolean): AtlasMap | undefined {
  const all = report.areas.length;
  // Areas numbered 1, 2, 3 need not be states. But FIPS codes skip some numbers, so 40 or more that are all valid codes must be.
  const byCode = report.areas.every((area) => stateOf(area)) && (nation || all >= 40);
  const found = matches(report, (area) => (byCode || !/^\d+$/.test(area) ? stateOf(area) : undefined));
  if (found.size < all * (nation ? 0.5 : 0.8)) return undefined;
  return drawn("states-albers-10m", "the 50 states and the District of Columbia", areasIn("states-albers-10m"), found);
}

/** Counties by five-digit code, in one state or several. */
function codedMap(report: Report): AtlasMap | undefined {
  const found = matches(report, byFullCode(report, areasIn("counties-10m")));
  if (found.size < report.areas.length * 0.9) return undefined;
  const states = areasIn("states-10m").filter((state) => [...found.keys()].some((code) => code.startsWith(state.code)));
  if (states.length === 1) return countyMap(report, states[0]!);
  const counties = areasIn("counties-albers-10m").filter((county) => states.some((state) => county.code.startsWith(state.code)));
  return drawn("counties-albers-10m", "the US counties", counties, found);
}

/** County names repeat from state to state, so names alone settle it only when they are nearly all of one state's. */
function namedMap(report: Report): AtlasMap | undefined {
  const [all, counties] = [report.areas.length, areasIn("counties-10m")];
  if (all < 5 || report.areas.some((area) => /^\d+$/.test(area))) return undefined;
  const fitting = areasIn("states-10m").filter((state) => {
    const own = counties.filter((county) => county.code.startsWith(state.code));
    return Math.abs(own.length - all) <= all * 0.1 && countyMatches(report, state, own).size >= Math.max(all, own.length) * 0.9;
  });
  return fitting.length === 1 ? countyMap(report, fitting[0]!) : undefined;
}

/** The part of the atlas that the report is about, if it is about one. `asked` is `map.state` in report.yaml. */
export function atlasMap(report: Report, asked: string | undefined): AtlasMap | undefined {
  const named = asked ?? report.jurisdiction;
  const state = named === undefined ? undefined : stateOf(named);
  if (state) return countyMap(report, state);
  if (asked !== undefined && !isNation(asked)) {
    const states = areasIn("states-10m").map((each) => each.name);
    const guess = didYouMean(asked, states);
    const remedy = "Give its name, its postal abbreviation or its FIPS code.";
    throw new VitalbookError(`"${asked}", under map: state, is not a US state.${guess} ${remedy}`, { file: "report.yaml" });
  }
  const coded = report.areas.some((area) => codeOf(report, area).length >= 4);
  const found = stateMap(report, isNation(named ?? "")) ?? (coded ? codedMap(report) : undefined);
  return found ?? (named === undefined ? namedMap(report) : undefined);
}
