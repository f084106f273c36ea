import { remembered } from "../base/memo.js";
import { renameValues, valuesOf } from "../model/cube.js";
import { UNKNOWN } from "../model/dimension.js";
import { categoryKey } from "../model/labels.js";
import { spellingKey } from "../model/recode.js";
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
  return schema.namedByFiles.reduce((current, field) => {
    const { declared, within } = schema.dimension(field);
    // Signs tell a declared dimension's categories apart, as they do blood groups. In the name of a place they do not.
    const keyOf = declared && !within ? spellingKey : categoryKey;
    const namesIn = (some: readonly Tally[]): string[] => [
      ...new Set(some.flatMap(({ cubes, totals }) => [...cubes, ...totals].flatMap((cube) => valuesOf(cube, field)))),
    ];
    const [preferred, all] = [namesIn(current.filter(({ kind }) => kind === "population")), namesIn(current)];
    const [ofPeople, ofAll] = [preferred, all].map((names) => {
      const alike = new Map<string, string[]>();
      for (const name of names) remembered(alike, keyOf(name), () => []).push(name);
      return alike;
    });
    const spell = (name: string): string =>
      name === UNKNOWN ? name : bestSpelling(ofPeople!.get(keyOf(name)) ?? ofAll!.get(keyOf(name))!);
    return current.map((tally) => ({
      ...tally,
      cubes: tally.cubes.map((cube) => renameValues(cube, field, spell)),
      totals: tally.totals.map((cube) => renameValues(cube, field, spell)),
    }));
  }, tallies);
}
