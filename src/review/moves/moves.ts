// How the counts of a file, or of several together, moved in each year and area.
import { remembered } from "../../base/memo.js";
import { decodeBand, overlaps } from "../../model/band.js";
import type { Field } from "../../model/dimension.js";
import { type FileCounts, steadySum } from "../../store/input-counts.js";

/** One year and area. */
export interface Move {
  readonly year: number;
  readonly area: string;
  readonly old: number;
  readonly new: number;
  /** For each field that can be compared, how far each value's count moved. Those that stood are left out. */
  readonly fields: ReadonlyMap<Field, ReadonlyMap<string, number>>;
}

type Tallied = { year: number; area: string; old: number; new: number; fields: Map<Field, Map<string, number>> };

export function netOf(moves: readonly Move[]): number {
  return steadySum(moves.reduce((sum, move) => sum + move.new - move.old, 0));
}

/** The fields on which some of its events moved. */
export function fieldsMoved({ fields }: Move): Field[] {
  return [...fields].filter(([, values]) => values.size > 0).map(([field]) => field);
}

/** A band that went and one that came overlap, so the events were only grouped anew. */
function isRegrouped(old: readonly string[], next: readonly string[]): boolean {
  const only = (own: readonly string[], other: readonly string[]): string[] =>
    own.filter((value) => /^[\d.]+\.\.[\dI]/.test(value) && !other.includes(value));
  const come = only(next, old).map(decodeBand);
  return only(old, next).some((gone) => come.some((band) => overlaps(decodeBand(gone), band)));
}

/** The fields that every one of the files has, in the same groups. */
function commonFields(old: readonly FileCounts[], next: readonly FileCounts[], isComparable: (field: Field) => boolean): Field[] {
  const valuesIn = (files: readonly FileCounts[], field: Field): string[] =>
    files.flatMap(({ fields }) => fields.find(({ id }) => id === field)!.values);
  const files = [...old, ...next];
  return (files[0]?.fields ?? [])
    .map(({ id }) => id)
    .filter((field) => isComparable(field) && files.every(({ fields }) => fields.some(({ id }) => id === field)))
    .filter((field) => !isRegrouped(valuesIn(old, field), valuesIn(next, field)));
}

/** Every year and area in which anything moved. */
export function movesOf(
  old: readonly FileCounts[],
  next: readonly FileCounts[],
  isComparable: (field: Field) => boolean,
): Move[] {
  const common = commonFields(old, next, isComparable);
  const cells = new Map<string, Tallied>();
  const add = (file: FileCounts, side: "old" | "new"): void => {
    const fields = file.fields.filter(({ id }) => common.includes(id));
    file.cells.forEach(([year, area, total], at) => {
      const fresh = (): Tallied => ({ year, area, old: 0, new: 0, fields: new Map(common.map((field) => [field, new Map()])) });
      const cell = remembered(cells, `${year} ${area}`, fresh);
      cell[side] = steadySum(cell[side] + total);
      for (const { id, values, counts } of fields) {
        const moved = cell.fields.get(id)!;
        for (const entry of counts[at] ? counts[at].split(" ") : []) {
          const [place, count] = entry.split(":").map(Number);
          const value = values[place!]!;
          const sum = steadySum((moved.get(value) ?? 0) + (side === "old" ? -count! : count!));
          if (sum === 0) moved.delete(value);
          else moved.set(value, sum);
        }
      }
    });
  };
  for (const file of next) add(file, "new");
  for (const file of old) add(file, "old");
  return [...cells.values()].filter((cell) => cell.old !== cell.new || fieldsMoved(cell).length > 0);
}

/** Several areas as one, so that events which only went from one to another cancel out. */
export function pooled(moves: readonly Move[], area: string): Move {
  const fields = new Map<Field, Map<string, number>>();
  for (const [field, values] of moves.flatMap((move) => [...move.fields])) {
    const sums = remembered(fields, field, () => new Map<string, number>());
    for (const [value, by] of values) sums.set(value, (sums.get(value) ?? 0) + by);
  }
  const total = (side: "old" | "new"): number => moves.reduce((sum, move) => sum + move[side], 0);
  return { year: moves[0]!.year, area, old: total("old"), new: total("new"), fields };
}
