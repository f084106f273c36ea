// A population of cities often names them as the Census Bureau does, and does not say which county each is in.
import type { Finding } from "../../base/finding.js";
import { remembered } from "../../base/memo.js";
import { byName, listOf } from "../../base/words.js";
import { Dictionary } from "../../model/counter.js";
import { type Cube, regroup, renameValues, valuesOf } from "../../model/cube.js";
import { type Field, NON_RESIDENT, UNKNOWN } from "../../model/dimension.js";
import { spellingKey } from "../../model/recode.js";
import type { Schema } from "../../model/schema.js";
import type { Tally } from "../tally.js";

const LEGAL_KIND = / (city|town|village|borough|CDP)$/;
const BALANCE = /^balance of /i;

/** "Salem city" is the records' Salem, unless there is a "Salem town" too. "Balance of Polk County" is no place. */
export function withPlainPlaceNames(tallies: readonly Tally[], schema: Schema): readonly Tally[] {
  let renamed = tallies;
  for (const field of schema.namedByFiles.filter((id) => schema.dimension(id).within)) {
    const namesIn = (ofPeople: boolean): string[] => [
      ...new Set(
        tallies.flatMap(({ kind, cubes }) =>
          (kind === "population") === ofPeople ? cubes.flatMap((cube) => valuesOf(cube, field)) : [],
        ),
      ),
    ];
    const inEvents = new Map(namesIn(false).map((name) => [spellingKey(name), name]));
    const bare = (name: string): string => spellingKey(name.replace(LEGAL_KIND, ""));
    const uses = new Map<string, number>();
    for (const name of namesIn(true)) uses.set(bare(name), (uses.get(bare(name)) ?? 0) + 1);
    const plain = (name: string): string | undefined => {
      if (inEvents.has(spellingKey(name))) return name;
      return BALANCE.test(name) ? undefined : ((uses.get(bare(name)) === 1 ? inEvents.get(bare(name)) : undefined) ?? name);
    };
    renamed = renamed.map((tally) =>
      tally.kind === "population" ? { ...tally, cubes: tally.cubes.map((cube) => renameValues(cube, field, plain)) } : tally,
    );
  }
  return renamed;
}

/** Gives such a table its areas, where the other files put each of its places in just one. */
export function withParentAreas(tallies: readonly Tally[], schema: Schema): { tallies: readonly Tally[]; findings: Finding[] } {
  const findings: Finding[] = [];
  const placed = tallies.map((tally) => {
    const [cube] = tally.cubes;
    const field = cube!.fields.find((id) => schema.parentsOf(id)[0] === "area");
    if (tally.kind !== "population" || !field || cube!.fields.includes("area")) return tally;
    const areasOf = areasByPlace(tallies, field);
    if (areasOf.size === 0) return tally;
    const shared = valuesOf(cube!, field).find((name) => (areasOf.get(name)?.size ?? 0) > 1);
    if (shared !== undefined) {
      const seen = `The other files have "${shared}" in ${listOf([...areasOf.get(shared)!].sort(byName), 4)}, and this one does not say which it means.`;
      const line = cube!.lines?.[cube!.codes[cube!.fields.indexOf(field)]!.indexOf(valuesOf(cube!, field).indexOf(shared))];
      findings.push({
        severity: "error",
        file: tally.file,
        line,
        message: `${seen} Add a column with the area of each ${field}.`,
      });
    }
    return { ...tally, cubes: [withArea(cube!, field, (name) => [...(areasOf.get(name) ?? [UNKNOWN])][0]!)], totals: [] };
  });
  return { tallies: placed, findings };
}

function areasByPlace(tallies: readonly Tally[], field: Field): Map<string, Set<string>> {
  const found = new Map<string, Set<string>>();
  for (const { cubes } of tallies) {
    const cube = cubes.find(({ fields }) => fields.includes(field) && fields.includes("area"));
    const pairs = cube && regroup(cube, [field, "area"], cube.counts.keys());
    pairs?.counts.forEach((_, row) => {
      const [name, area] = pairs.values.map((values, f) => values[pairs.codes[f]![row]!]!) as [string, string];
      if (name !== UNKNOWN && area !== UNKNOWN && area !== NON_RESIDENT) remembered(found, name, () => new Set()).add(area);
    });
  }
  return found;
}

function withArea(cube: Cube, field: Field, areaOf: (name: string) => string): Cube {
  const place = cube.fields.indexOf(field);
  const areas = new Dictionary();
  const codes = Uint32Array.from(cube.codes[place]!, (code) => areas.codeOf(areaOf(cube.values[place]![code]!)));
  return {
    ...cube,
    fields: cube.fields.toSpliced(1, 0, "area"),
    values: cube.values.toSpliced(1, 0, areas.texts),
    codes: cube.codes.toSpliced(1, 0, codes),
  };
}
