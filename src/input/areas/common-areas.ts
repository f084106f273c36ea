import type { Finding } from "../../base/finding.js";
import { remembered } from "../../base/memo.js";
import type { Config } from "../../config/config.js";
import { type Cube, renameValues, valuesOf, withoutField } from "../../model/cube.js";
import { NON_RESIDENT, UNKNOWN } from "../../model/dimension.js";
import { areaKey, saysCounty } from "../../model/geography/area-name.js";
import { findState, isNation, OWN_NAMESAKES } from "../../model/geography/states.js";
import type { Tally } from "../tally.js";
import { Gazetteer, WHOLE } from "./gazetteer.js";
import { decodePlace } from "./place.js";

interface CommonAreas {
  readonly tallies: Tally[];
  /** For each tally, the places whose rows were taken out because they are outside the jurisdiction. */
  readonly removed: readonly (readonly string[])[];
  readonly areaCodes: Record<string, string>;
  readonly eventsOfName: ReadonlyMap<string, number>;
  readonly jurisdiction?: string;
  readonly findings: readonly Finding[];
}

function areasOf({ cubes }: Tally): readonly string[] {
  return valuesOf(cubes[0]!, "area");
}

/** The name of a file's only area, if that is the jurisdiction itself, as it is when other files have smaller areas or none. */
function soleArea(tally: Tally, all: readonly Tally[], { jurisdiction }: Config): string | undefined {
  const [value, another] = areasOf(tally);
  const name = value && !another ? decodePlace(value)?.name : undefined;
  if (!name || saysCounty(name)) return undefined;
  const state = /\D{3}/.test(name) ? findState(name) : undefined;
  const isOwn =
    isNation(name) || (jurisdiction ? areaKey(name) === areaKey(jurisdiction) : state && !OWN_NAMESAKES.has(state.postal));
  const sameName = (other: string): boolean =>
    [decodePlace(other)?.name || decodePlace(other)?.state].some((text) => text && areaKey(text) === areaKey(name));
  const oneOfSeveral = all.some((other) => areasOf(other).length > 1 && areasOf(other).some(sameName));
  const othersDiffer = all.some((other) => !areasOf(other).some(sameName));
  const certain = jurisdiction || isNation(name) || all.some((other) => areasOf(other).length !== 1);
  return isOwn && !oneOfSeveral && othersDiffer && certain ? name : undefined;
}

/** Gives each area one name in every file, and tells residents from non-residents. */
export function withCommonAreas(read: readonly Tally[], config: Config): CommonAreas {
  const sole = read.map((tally) => soleArea(tally, read, config));
  const tallies = read.map((tally, i) => (sole[i] ? changed(tally, (cube) => withoutField(cube, "area")) : tally));
  const gazetteer = new Gazetteer(config, tallies);
  const known = new Map<string, string>();
  const resolve = (value: string): string => remembered(known, value, () => gazetteer.resolve(value));
  const removed: string[][] = [];
  const settled = tallies.map((tally) => {
    const names = areasOf(tally).map(resolve);
    const statewide = names.includes(WHOLE) && names.every((name) => name === WHOLE || name === NON_RESIDENT || name === UNKNOWN);
    // Non-residents are kept only where they can count as recorded events.
    const drops =
      tally.kind === "population" || (statewide && tally.form === "counts" && !tally.cubes[0]!.fields.includes("area_recorded"));
    const outsiders = names.includes(NON_RESIDENT);
    removed.push(drops ? areasOf(tally).filter((value) => resolve(value) === NON_RESIDENT) : []);
    const plain = (value: string): string => (resolve(value) === WHOLE ? UNKNOWN : resolve(value));
    // A total over all areas takes in the non-residents, so it is not the total of the residents.
    const totals = tally.totals.filter(({ fields }) => !outsiders || fields.includes("area"));
    return changed({ ...tally, totals }, (cube) => {
      const homes = renameValues(cube, "area", (value) => (drops && resolve(value) === NON_RESIDENT ? undefined : plain(value)));
      return renameValues(statewide && (drops || !outsiders) ? withoutField(homes, "area") : homes, "area_recorded", plain);
    });
  });
  const populated = settled.filter(({ kind }) => kind === "population").flatMap(areasOf);
  const states = new Set(populated.filter((name) => /\D{3}/.test(name) && findState(name)));
  const jurisdiction = gazetteer.state ?? sole.find(Boolean) ?? (states.size >= 51 ? "United States" : undefined);
  return {
    tallies: settled,
    removed,
    areaCodes: gazetteer.codes,
    eventsOfName: gazetteer.eventsOfName,
    jurisdiction,
    findings: gazetteer.findings,
  };
}

function changed(tally: Tally, change: (cube: Cube) => Cube): Tally {
  return { ...tally, cubes: tally.cubes.map(change), totals: tally.totals.map(change) };
}
