import { renameValues, valuesOf } from "../model/cube.js";
import { UNKNOWN } from "../model/dimension.js";
import { categoryKey } from "../model/labels.js";
import type { Schema } from "../model/schema.js";
import type { Tally } from "./tally.js";

/** Of the spellings of one name, the one to print, whatever order they were met in: mixed case, then accents, then the fullest. */
export function bestSpelling(spellings: Iterable<string>): string {
  const merit = (name: string): number =>
    (/\p{Lu}/u.test(name) && /\p{Ll}/u.test(name) ? 2000 : 0) +
    (name !== name.normalize("NFKC") ? -1000 : /[^ -~]/.test(name) ? 1000 : 0) +
    (/\.0+$/.test(name) ? 0 : name.replace(/[.,;:]+$/, "").length);
  return [...spellings].toSorted((a, b) => merit(b) - merit(a) || (a < b ? -1 : 1))[0]!;
}

/** Gives each open-ended category, such as a race, one spelling in every file: the population's, where it has one. */
export function withCommonCategories(tallies: readonly Tally[], schema: Schema): readonly Tally[] {
  return schema.openEnded.reduce((current, field) => {
    const namesIn = (some: readonly Tally[]): string[] => [
      ...new Set(some.flatMap(({ cubes, totals }) => [...cubes, ...totals].flatMap((cube) => valuesOf(cube, field)))),
    ];
    const [preferred, all] = [namesIn(current.filter(({ kind }) => kind === "population")), namesIn(current)];
    const keys = new Map(all.map((name) => [name, categoryKey(name)]));
    const spell = (name: string): string => {
      const alike = [preferred, all].map((names) => names.filter((other) => keys.get(other) === keys.get(name)));
      return name === UNKNOWN ? name : bestSpelling(alike.find((names) => names.length > 0)!);
    };
    return current.map((tally) => ({
      ...tally,
      cubes: tally.cubes.map((cube) => renameValues(cube, field, spell)),
      totals: tally.totals.map((cube) => renameValues(cube, field, spell)),
    }));
  }, tallies);
}
