import { type Finding, warning } from "../../base/finding.js";
import { remembered } from "../../base/memo.js";
import { listOf } from "../../base/words.js";
import { bandLabel, decodeBand } from "../../model/band.js";
import { UNKNOWN } from "../../model/dimension.js";
import { unionOf } from "../../model/icd10.js";
import type { Hole } from "./missing-population.js";

/** One warning for each file's sure holes in the report's years, and one for its doubtful ones. */
export function holeWarnings(holes: readonly Hole[], years: readonly number[]): Finding[] {
  const byFile = new Map<string, Hole[]>();
  for (const hole of holes.filter(({ year }) => years.includes(year)).sort((a, b) => b.year - a.year))
    remembered(byFile, `${hole.file} ${hole.group === undefined}`, () => []).push(hole);
  return [...byFile.values()].map((own) => {
    const places = new Map<string, string[]>();
    for (const { year, area, group, sex, age } of own)
      remembered(places, [area, year, group, sex].filter((part) => part && part !== UNKNOWN).join(", "), () => []).push(age);
    const names = [...places].map(([place, ages]) => {
      const bands = unionOf(ages.filter((age) => age !== UNKNOWN).map(decodeBand));
      const some = bands.length > 0 && !(bands[0]!.from === 0 && bands[0]!.to === Infinity);
      return `(${place}${some ? `, aged ${listOf(bands.map(bandLabel), 3)}` : ""})`;
    });
    const effect =
      own[0]!.group === undefined
        ? "No population or rate that needs them is taken from it."
        : "They count as nobody, which makes rates too high if they were left out.";
    const remedy = "Add the rows, with a population of 0 if there really is nobody.";
    return warning(`It has no rows for ${listOf(names, 3)}, where its other rows show that people live. ${effect} ${remedy}`, {
      file: own[0]!.file,
    });
  });
}
