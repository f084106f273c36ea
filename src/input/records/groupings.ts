// Which cubes a file of records is counted into, and the order of their rows.
import { range } from "../../model/counter.js";
import { type Cube, regroup, valuesOf } from "../../model/cube.js";
import type { Field } from "../../model/dimension.js";
import type { FileTally, Job } from "../job.js";

/** A cube with more possible rows than this stays in the order of the file. */
const MOST_SORTED = 1 << 23;

/** The groupings on the fields that a file has, without those that are inside another. */
export function groupingsFor(wanted: Job["groupings"], fields: readonly Field[]): Field[][] {
  const own = [["year", "area"], ...wanted]
    .map((grouping) => fields.filter((field) => grouping.includes(field)))
    .toSorted((a, b) => b.length - a.length);
  return own.filter((grouping, i) => !own.slice(0, i).some((wider) => isInside(grouping, wider)));
}

function isInside(grouping: readonly Field[], wider: readonly Field[]): boolean {
  return grouping.every((field) => wider.includes(field));
}

/** The cubes that counting the file again would give for these groupings, if each is inside a cube that the tally has. */
export function regrouped({ cubes, dictionaries }: FileTally, wanted: Job["groupings"]): readonly Cube[] | undefined {
  if (!dictionaries) return cubes;
  const groupings = groupingsFor(wanted, [...dictionaries.keys()]);
  const bySize = cubes.toSorted((a, b) => a.counts.length - b.counts.length);
  const sources = groupings.map((grouping) => bySize.find(({ fields }) => isInside(grouping, fields)));
  if (!sources.every((cube) => cube !== undefined)) return undefined;
  return sources.map((cube, i) =>
    cube.fields.length === groupings[i]!.length ? cube : regroup(cube, groupings[i]!, range(cube.counts.length)),
  );
}

/**
 * Sorts the cube that crosses every field by the order of the file's values. A public edition tries events in the order of this
 * cube's rows, so any other order would hide other figures than earlier versions did.
 */
export function withSortedCross({ cubes, dictionaries }: FileTally): readonly Cube[] {
  const cube = cubes[0]!;
  if (cube.fields.length !== dictionaries?.size) return cubes;
  const lists = [...dictionaries.values()];
  // A long list counts with room to spare.
  const sizes = lists.map(({ length }) => (length > 16 ? Math.ceil(length * 1.15) : length));
  if (sizes.reduce((a, b) => a * b) > MOST_SORTED) return cubes;
  const places = new Float64Array(cube.counts.length);
  cube.fields.forEach((field, i) => {
    const codes = new Map(lists[i]!.map((value, code) => [value, code]));
    const ranks = valuesOf(cube, field).map((value) => codes.get(value)!);
    cube.codes[i]!.forEach((code: number, row: number) => (places[row] = places[row]! * sizes[i]! + ranks[code]!));
  });
  const rows = range(places.length).toSorted((a, b) => places[a]! - places[b]!);
  return [regroup(cube, cube.fields, rows)];
}
