import { type Band, contains, parseBandLabel } from "../../model/band.js";
import { countKey, type StoredCount } from "../../store/read/workings.js";
import {
  LINE_PARTS,
  type StoredLine,
  type StoredTerm,
  type StoredWorksheet,
  type Workings,
} from "../../store/read/worksheets.js";

/** What differs between two workings of one figure. */
export interface Movement {
  /** The subjects whose counts differ: `population`, `deaths` and so on. */
  readonly subjects: Set<string>;
  /** The counts that differ, each as it was and as it is. */
  readonly counts: (readonly [StoredCount, StoredCount])[];
  /** The settings that differ. */
  readonly settings: Set<string>;
  /** The events behind a derived population that only one of the workings has. */
  readonly unpaired: Set<StoredCount>;
  /** Populations that only one of the workings could derive, or that each derived in its own way. */
  readonly rederived: Set<StoredCount>;
  /** The subjects that forced one of the workings to merge age groups, or to do without them. */
  readonly coarsened: Set<string>;
}

/** A spreadsheet keeps about ten digits of a fraction, and sums of fractions depend on their order. */
export function sameNumber(a: number | undefined, b: number | undefined): boolean {
  if (a === b) return true;
  if (a === undefined || b === undefined || (Number.isInteger(a) && Number.isInteger(b))) return false;
  return Math.abs(a - b) <= 1e-9 * Math.abs(a);
}

/** The signed sum of some terms, taking each count at `valueOf`. Undefined if any of them has no value. */
export function signedSum(
  terms: readonly StoredTerm[],
  valueOf: (count: StoredCount, at: number) => number | undefined = (count) => count.value,
): number | undefined {
  const sum = terms.reduce((total, { count, sign }, at) => total + sign * (valueOf(count, at) ?? NaN), 0);
  return Number.isNaN(sum) ? undefined : sum;
}

/** Two counts that are derived in the same way, so that their parts can be compared. */
export function derivedAlike(old: StoredCount, next: StoredCount): boolean {
  return old.how !== undefined && old.how === next.how && old.from.length === next.from.length;
}

function noteUnpaired(counts: readonly StoredCount[], movement: Movement): void {
  for (const part of counts.flatMap((count) => count.from)) {
    if (part.subject === "population") noteUnpaired([part], movement);
    else movement.unpaired.add(part);
  }
}

function compareCounts(old: StoredCount, next: StoredCount, movement: Movement): void {
  if (sameNumber(old.value, next.value) && old.status === next.status) return;
  if (derivedAlike(old, next)) return old.from.forEach((part, at) => compareCounts(part, next.from[at]!, movement));
  const underived = (count: StoredCount): boolean => !count.how && count.value !== undefined;
  if ((!old.how && !next.how) || underived(old) || underived(next)) {
    movement.counts.push([old, next]);
    return void movement.subjects.add(next.subject);
  }
  // A derivation has started or stopped working, or has fallen back on a wider group.
  noteUnpaired([old, next], movement);
  movement.rederived.add(next);
}

function compareTerms(old: readonly StoredTerm[], next: readonly StoredTerm[], movement: Movement): void {
  if (old.length === next.length) return old.forEach(({ count }, at) => compareCounts(count, next[at]!.count, movement));
  const counts = [...old, ...next].map(({ count }) => count);
  noteUnpaired(counts, movement);
  if (old.length > 0 && next.length > 0 && !sameNumber(signedSum(old), signedSum(next))) {
    movement.subjects.add(counts[0]!.subject);
    movement.counts.push([old[0]!.count, { ...next[0]!.count, value: undefined }]);
  }
}

/** The lines that a figure depends on. A row of a life table depends on only some of the ages. */
function linesUsed({ formula, lines }: StoredWorksheet, age: string): readonly StoredLine[] {
  const own = lines.findIndex((line) => line.group === age);
  if (own < 0) return lines;
  if (formula === "life-expectancy") return lines.slice(own);
  if (formula === "probability-of-dying") return lines.slice(own, own + 1);
  if (formula === "survivors") return lines.slice(0, own);
  return formula === "person-years" ? lines.slice(0, own + 1) : lines;
}

type StoredLines = readonly StoredLine[];

/** Pairs the lines that are about the same group in both workings. Where age groups differ, they are pooled until they agree. */
function pairLines(old: StoredLines, next: StoredLines): [StoredLines, StoredLines][] {
  if (old.length === 0 || next.length === 0) return [[old, next]];
  if (old.length === next.length && old.every(({ group }, at) => group === next[at]!.group)) {
    return old.map((line, at) => [[line], [next[at]!]]);
  }
  const bands = new Map([...old, ...next].map((line) => [line, parseBandLabel(line.group)]));
  if ([...bands.values()].includes(undefined))
    return old.map((line) => [[line], next.filter(({ group }) => group === line.group)]);
  const edgesOf = (lines: StoredLines): Set<number> => new Set(lines.flatMap((line) => Object.values(bands.get(line)!)));
  const [oldEdges, nextEdges] = [edgesOf(old), edgesOf(next)];
  const edges = [...oldEdges].filter((edge) => nextEdges.has(edge)).sort((a, b) => a - b);
  const within = (lines: StoredLines, span: Band): StoredLines => lines.filter((line) => contains(span, bands.get(line)!));
  return edges.slice(1).map((to, at) => [within(old, { from: edges[at]!, to }), within(next, { from: edges[at]!, to })]);
}

/** The subject for lack of which a build could not form these age groups. Ages under 5 may be derived, and are traced apart. */
function subjectLacking(lines: StoredLines, build: Workings): string[] {
  const groups = lines.filter(({ group, denominator }) => denominator.length > 0 && group !== "0" && group !== "1 to 4");
  if (groups.length === 0) return [];
  const populated = groups.every(({ denominator }) => build.counts.couldGive(countKey(denominator[0]!.count)));
  return [populated ? groups[0]!.numerator[0]!.count.subject : "population"];
}

/** Compares a figure's two workings count by count, down to the births behind a derived population. */
export function movementOf(id: string, age: string, old: Workings, next: Workings, movement?: Movement): Movement {
  movement ??= {
    subjects: new Set(),
    counts: [],
    settings: new Set(),
    unpaired: new Set(),
    rederived: new Set(),
    coarsened: new Set(),
  };
  const [before, after] = [old.of(id), next.of(id)];
  if (!before || !after) return movement;
  for (const name of Object.keys({ ...before.method, ...after.method })) {
    if (before.method[name] !== after.method[name]) movement.settings.add(name);
  }
  if (before.formula !== after.formula || before.per !== after.per) movement.settings.add("formula");
  for (const part of new Set([...before.rests, ...after.rests])) movementOf(part, age, old, next, movement);
  for (const [oldLines, nextLines] of pairLines(linesUsed(before, age), linesUsed(after, age))) {
    if (oldLines.length !== nextLines.length) {
      const [finer, coarser] = oldLines.length > nextLines.length ? [oldLines, next] : [nextLines, old];
      for (const subject of subjectLacking(finer, coarser)) movement.coarsened.add(subject);
    }
    if (oldLines.length === 0 || nextLines.length === 0) continue;
    for (const part of LINE_PARTS) {
      const termsOf = (lines: StoredLines): readonly StoredTerm[] =>
        lines.length === 1 ? lines[0]![part] : lines.flatMap((line) => line[part]);
      compareTerms(termsOf(oldLines), termsOf(nextLines), movement);
    }
  }
  return movement;
}
