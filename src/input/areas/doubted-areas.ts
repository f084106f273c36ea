// One file's numbers may leave it open whether an area is the total of the others. Another file can settle it.
import type { Finding } from "../../base/finding.js";
import { sumsBy } from "../../model/cube.js";
import { areaKey } from "../../model/geography/area-name.js";
import { decodePlace } from "./place.js";
import type { FileReading } from "../job.js";
import type { FileFinding } from "../stage.js";

/** An area with under this share of the others' sum is not their total. */
const LEAST_SHARE = 0.99;
/** Nor is it with over this share, if it has the same areas beside it. */
const MOST_SHARE = 1.1;

function sizesIn({ tallied }: FileReading): Map<string, number> {
  const sizes = new Map<string, number>();
  for (const [value, size] of tallied ? sumsBy(tallied.cubes[0]!, "area") : []) {
    const place = decodePlace(value);
    if (place) sizes.set(areaKey(place.name || place.state), (sizes.get(areaKey(place.name || place.state)) ?? 0) + size);
  }
  return sizes;
}

/** A file's findings, less its doubts about an area that is plainly a part in one of `all`. */
export function unsettled(reading: FileReading, all: readonly FileReading[]): Finding[] {
  const isPartIn = (other: FileReading, key: string): boolean => {
    const sizes = sizesIn(other);
    const share = (sizes.get(key) ?? NaN) / [...sizes].reduce((sum, [name, size]) => sum + (name === key ? 0 : size), 0);
    return share < LEAST_SHARE || (share > MOST_SHARE && sizes.size === sizesIn(reading).size);
  };
  return reading.findings.flatMap(({ unlessPart, ...finding }: FileFinding) =>
    unlessPart !== undefined && all.some((other) => other !== reading && isPartIn(other, areaKey(unlessPart))) ? [] : [finding],
  );
}
