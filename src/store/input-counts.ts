// input-counts.json: what each file counts in each year and area, and how that divides on each field, one field at a time.
import { z } from "zod";
import { remembered } from "../base/memo.js";
import { byName } from "../base/words.js";
import { allCauses } from "../config/causes.js";
import type { Config } from "../config/config.js";
import type { Tally } from "../input/tally.js";
import { type Cube, isWithheld, valuesOf } from "../model/cube.js";
import { ALL, type Field } from "../model/dimension.js";
import { containsCodes, OTHER_CAUSES, parseCodes, sharesCodes } from "../model/icd10.js";
import { INPUT_COUNTS, jsonLines, textHash } from "./format.js";
import { readJson, type StoredBuild } from "./stored-files.js";
import type { FileText } from "./text-bytes.js";

const fieldShape = z.object({
  id: z.string(),
  values: z.array(z.string()),
  /** For each of the file's cells, `VALUE:COUNT` for each value that it has, with spaces between. A value goes by its place. */
  counts: z.array(z.string()),
});

const fileShape = z.object({
  name: z.string(),
  kind: z.string(),
  /** The years whose rows do not add up to their events, because some are withheld or lie inside others. */
  inexact: z.array(z.number()),
  cells: z.array(z.tuple([z.number(), z.string(), z.number()])),
  fields: z.array(fieldShape),
});

const inputCountsShape = z.object({
  /** A hash of the lists of causes by which the codes were grouped. */
  causes: z.string(),
  files: z.array(fileShape),
});

export type FileCounts = z.output<typeof fileShape>;
export type InputCounts = z.output<typeof inputCountsShape>;

/** Between the ids of the causes that hold a code. */
export const CAUSES_APART = "|";

/** Sums of fractions depend on the order of the rows. */
export function steadySum(count: number): number {
  return Number.isInteger(count) ? count : Number(count.toFixed(4));
}

/** Each row's cell, as a place in `cells`, which gains any year and area that it lacks. */
function cellsOfRows(cube: Cube, cells: Map<string, number>): Int32Array {
  const [year, area] = [cube.fields.indexOf("year"), cube.fields.indexOf("area")];
  const areas = area < 0 ? [ALL] : cube.values[area]!;
  const [yearCodes, areaCodes] = [cube.codes[year]!, cube.codes[area]];
  const known = new Int32Array(cube.values[year]!.length * areas.length).fill(-1);
  const rows = new Int32Array(cube.counts.length);
  for (let row = 0; row < rows.length; row++) {
    const place = areaCodes ? areaCodes[row]! : 0;
    const at = yearCodes[row]! * areas.length + place;
    if (known[at]! < 0) known[at] = remembered(cells, `${cube.values[year]![yearCodes[row]!]} ${areas[place]}`, () => cells.size);
    rows[row] = known[at]!;
  }
  return rows;
}

/** The known counts, with `width` places for each cell. A row's place is its code, recoded. */
function sums(
  counts: Float64Array,
  cellOf: Int32Array,
  size: number,
  width: number,
  codes: ArrayLike<number>,
  recoded: Int32Array,
): Float64Array {
  const found = new Float64Array(size * width);
  for (let row = 0; row < counts.length; row++)
    if (counts[row]! > 0) found[cellOf[row]! * width + recoded[codes[row]!]!]! += counts[row]!;
  return found;
}

function inexactYears({ cubes, form, hidesRows }: Tally): number[] {
  if (form === "records") return [];
  const cube = cubes[0]!;
  const years = valuesOf(cube, "year").map(Number);
  const causes = valuesOf(cube, "cause").flatMap((text) => (text === OTHER_CAUSES ? [] : [parseCodes(text) ?? []]));
  const nested = causes.some((one, at) => causes.some((other, place) => place < at && sharesCodes(one, other)));
  if (nested || hidesRows) return years.sort();
  const codes = cube.codes[cube.fields.indexOf("year")]!;
  const withheld = new Set<number>();
  cube.counts.forEach((count, row) => isWithheld(count) && withheld.add(years[codes[row]!]!));
  return [...withheld].sort();
}

function fileCounts(tally: Tally, causesOf: (code: string) => string): FileCounts {
  const places = new Map<string, number>();
  const cubes = tally.cubes.toSorted((a, b) => a.counts.length - b.counts.length);
  const smallestWith = (field: Field): Cube => cubes.find(({ fields }) => fields.includes(field))!;
  const fields = new Set(cubes.flatMap((cube) => cube.fields).filter((field) => field !== "year" && field !== "area"));
  const needed = new Set([cubes[0]!, ...[...fields].map(smallestWith)]);
  const rows = new Map([...needed].map((cube) => [cube, cellsOfRows(cube, places)]));
  const order = [...places].sort(([a], [b]) => byName(a, b));
  const totals = sums(
    cubes[0]!.counts,
    rows.get(cubes[0]!)!,
    places.size,
    1,
    cubes[0]!.codes[0]!,
    new Int32Array(cubes[0]!.values[0]!.length),
  );
  const divided = (id: Field): FileCounts["fields"][number] => {
    const cube = smallestWith(id);
    const labels = id === "cause" ? valuesOf(cube, id).map(causesOf) : valuesOf(cube, id);
    const values = [...new Set(labels)].sort();
    const numbers = new Map(values.map((value, at) => [value, at]));
    const [recoded, codes] = [Int32Array.from(labels, (label) => numbers.get(label)!), cube.codes[cube.fields.indexOf(id)]!];
    const found = sums(cube.counts, rows.get(cube)!, places.size, values.length, codes, recoded);
    const counts = order.map(([, cell]) => {
      const entries: string[] = [];
      for (let at = 0; at < values.length; at++) {
        const count = found[cell * values.length + at]!;
        if (count > 0) entries.push(`${at}:${steadySum(count)}`);
      }
      return entries.join(" ");
    });
    return { id, values, counts };
  };
  return {
    name: tally.file,
    kind: tally.kind,
    inexact: inexactYears(tally),
    cells: order.map(([key, cell]) => [parseInt(key), key.slice(key.indexOf(" ") + 1), steadySum(totals[cell]!)]),
    fields: [...fields].sort().map(divided),
  };
}

/** A cause is kept as the report's causes that hold it. That is all that a review needs, and it keeps a certificate's own code out. */
export function inputCountsOf(config: Config, tallies: readonly Tally[]): InputCounts {
  const causes = allCauses(config);
  const known = new Map<string, string>();
  const causesOf = (text: string): string =>
    remembered(known, text, () => {
      const codes = parseCodes(text);
      const holding = codes && causes.filter((cause) => containsCodes(cause.codes, codes));
      return holding?.map(({ id }) => id).join(CAUSES_APART) ?? text;
    });
  return {
    causes: textHash(JSON.stringify(causes.map(({ id, codes }) => [id, codes]))).slice(0, 16),
    files: tallies.map((tally) => fileCounts(tally, causesOf)),
  };
}

export function inputCountsJson(counts: InputCounts, format: number): FileText {
  return jsonLines({ format_version: format, ...counts });
}

/** Undefined for a build that kept none, and for a copy of an output folder that left the file behind. */
export function readInputCounts(stored: StoredBuild, hashes: Readonly<Record<string, string>>): InputCounts | undefined {
  if (!(INPUT_COUNTS in hashes) || (!stored.strict && stored.read(INPUT_COUNTS) === undefined)) return undefined;
  return readJson(stored, INPUT_COUNTS, inputCountsShape, hashes);
}
