// A population of cities often does not say which county each is in.
import type { Finding } from "../../base/finding.js";
import { remembered } from "../../base/memo.js";
import { byName, listOf } from "../../base/words.js";
import { Dictionary } from "../../model/counter.js";
import { type Cube, regroup, valuesOf } from "../../model/cube.js";
import { type Field, NON_RESIDENT, UNKNOWN } from "../../model/dimension.js";
import { Schema } from "../../model/schema.js";
import type { Tally } from "../tally.js";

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
