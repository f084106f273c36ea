import { remembered } from "../../base/memo.js";
import { codesOf } from "../../counts/sources/causes.js";
import { type Band, bandLabel, contains, decodeBand, encodeBand } from "../../model/band.js";
import { ALL, type Dimension, type Field, MULTIPLE_CAUSES, UNKNOWN } from "../../model/dimension.js";
import { type Filter, periodLabel, type Restriction, yearsIn } from "../../model/filter.js";
import { containsCodes, formatCodes, sharesCodes, unionOf, withoutCodes } from "../../model/icd10.js";
import { encodeMentions, listsWith, mentions } from "../../model/mentions.js";
import type { Schema } from "../../model/schema.js";

/** The indexes of these two dimensions in a box. */
export const [PERIOD, AREA] = [0, 1];

/** The extent of a dimension that is not restricted. */
export const EVERYTHING = 0;

/** A filter, as one extent for each dimension. An extent is the id of a set of values, such as ages 15 to 19. */
export type Box = readonly number[];

/** The dimensions besides the period that restrict a box. */
export function splitDimensions(box: Box): number[] {
  const dimensions: number[] = [];
  for (let d = PERIOD + 1; d < box.length; d++) if (box[d] !== EVERYTHING) dimensions.push(d);
  return dimensions;
}

/** How several extents on one dimension add up. */
export interface Breakdown {
  /** The smallest parts into which the extents divide one another, or for mentions, their differences. */
  readonly pieces: readonly number[];
  /** Each extent that is not a piece, with extents and pieces that make it up exactly. */
  readonly sums: readonly { readonly whole: number; readonly parts: readonly number[] }[];
}

/** The value of an event that a total has and none of its parts does, as when a source withholds a row. */
export const WITHHELD = "(withheld)";

const UNKNOWN_INTERVAL: Band = { from: -1, to: 0 };
const WITHHELD_INTERVAL: Band = { from: -2, to: -1 };

/** Unlike codes, extents go below zero. */
function without(whole: readonly Band[], part: readonly Band[]): Band[] {
  const gaps = [...part, { from: Infinity }].map(({ from }, i) => ({ from: part[i - 1]?.to ?? -Infinity, to: from }));
  return whole
    .flatMap(({ from, to }) => gaps.map((gap) => ({ from: Math.max(from, gap.from), to: Math.min(to, gap.to) })))
    .filter(({ from, to }) => from < to);
}

/** Keeps every kind of extent as intervals on a number line, so that one test of overlap serves all. Equal sets get one id. */
export class Extents {
  /** The dimensions of a box, in order. A region is a set of areas, so it has none of its own. */
  readonly dimensions: readonly string[];
  private readonly intervals: (readonly Band[])[] = [[{ from: -Infinity, to: Infinity }]];
  private readonly labels: string[] = [ALL];
  private readonly numbers = new Map<string, number>();
  private readonly byValue: Map<unknown, number>[];
  private readonly names = new Map<string, number>();
  private readonly breakdowns = new Map<string, Breakdown>();
  private readonly remainders = new Set<number>();

  /** `valuesIn` gives the known values that the files have of a field. */
  constructor(
    readonly schema: Schema,
    private readonly valuesIn: (field: Field) => readonly string[] = () => [],
  ) {
    this.dimensions = ["period", "area", ...schema.characteristics];
    this.byValue = this.dimensions.map(() => new Map());
  }

  boxOf(filter: Filter): Box {
    const mentioning = typeof filter.cause === "object" && filter.cause.mentions ? filter.cause : undefined;
    return this.dimensions.map((name, dimension) => {
      const value = name === "area" ? (filter.area ?? filter.region) : name === MULTIPLE_CAUSES ? mentioning : filter[name];
      if (value === undefined) return EVERYTHING;
      const known = this.byValue[dimension]!;
      const key = typeof value === "object" && "from" in value ? `${value.from}..${value.to}` : value;
      if (!known.has(key)) known.set(key, this.extentOf(dimension, value));
      return known.get(key)!;
    });
  }

  /** The extent of a value as a tally spells it. */
  ofValue(dimension: number, text: string): number {
    if (dimension === PERIOD) return this.extentOf(dimension, { from: Number(text), to: Number(text) });
    const kind = text === UNKNOWN || text === WITHHELD ? "categories" : this.kindOf(dimension);
    if (kind === "codes") return this.intern(dimension, codesOf(text), text);
    return this.extentOf(dimension, kind === "bands" ? decodeBand(text) : text);
  }

  /** A value in each piece into which some extents divide a dimension, as a tally would spell it. */
  valuesAmong(dimension: number, members: readonly number[]): string[] {
    const [names, kind] = [[...this.names.keys()], this.kindOf(dimension)];
    const sorted = [...new Set([EVERYTHING, ...members])].sort((a, b) => a - b);
    const inPieces = this.partition(dimension, sorted).pieces.flatMap((piece) => {
      const intervals = this.intervals[piece]!;
      if (intervals.some((interval) => contains(interval, UNKNOWN_INTERVAL))) return [UNKNOWN];
      const first = intervals.find(({ from }) => from >= 0);
      if (!first) return [];
      if (kind === "bands") return [encodeBand(first)];
      if (kind === "codes")
        return [formatCodes([{ from: first.from, to: first.from + 1 }])].filter((code) => codesOf(code).length > 0);
      return this.takesInUnknowns(piece) ? [] : [names[first.from]!];
    });
    return [...inPieces, ...(this.schema.dimension(this.dimensions[dimension]!).categories ?? [])];
  }

  /** The years of an extent of the period. */
  yearsOf(extent: number): number[] {
    return this.intervals[extent]!.flatMap(({ from, to }) => yearsIn({ from, to: to - 1 }));
  }

  /** Whether an extent includes the unknowns, and any other value that no table names. */
  takesInUnknowns(extent: number): boolean {
    return this.intervals[extent]![0]!.from < 0;
  }

  overlap(a: number, b: number): boolean {
    return a === b || a === EVERYTHING || b === EVERYTHING || sharesCodes(this.intervals[a]!, this.intervals[b]!);
  }

  contains(outer: number, inner: number): boolean {
    return outer === inner || outer === EVERYTHING || containsCodes(this.intervals[outer]!, this.intervals[inner]!);
  }

  /** Whether sums can link two extents. Any two drugs share deaths, but nothing follows from that unless one holds the other. */
  areLinked(dimension: number, a: number, b: number): boolean {
    return this.dimensions[dimension] === MULTIPLE_CAUSES ? this.contains(a, b) || this.contains(b, a) : this.overlap(a, b);
  }

  /** The same for two boxes. */
  meets(a: Box, b: Box): boolean {
    return a.every((extent, d) => this.areLinked(d, extent, b[d]!));
  }

  labelsOf(box: Box): string[] {
    return box.map((extent) => this.labels[extent]!);
  }

  /** A box in words: "period 2019, area Alder, sex rest of all". */
  describe(box: Box): string {
    return box.flatMap((extent, d) => (extent === EVERYTHING ? [] : [`${this.dimensions[d]} ${this.labels[extent]}`])).join(", ");
  }

  breakdown(dimension: number, members: readonly number[]): Breakdown {
    const sorted = members.toSorted((a, b) => a - b);
    const key = sorted.join();
    return remembered(this.breakdowns, key, () =>
      this.dimensions[dimension] === MULTIPLE_CAUSES ? this.differences(dimension, sorted) : this.partition(dimension, sorted),
    );
  }

  extentOf(dimension: number, value: Restriction): number {
    if (typeof value === "string") return this.intern(dimension, [this.intervalOfName(value)], value);
    const anyOf = (names: readonly string[], label: string): number =>
      this.intern(dimension, unionOf(names.map((name) => this.intervalOfName(name))), label);
    if (dimension === PERIOD && "from" in value) return this.intern(dimension, [{ from: value.from, to: value.to + 1 }], "");
    if ("areas" in value) return anyOf(value.areas, value.name);
    const { id, categories = this.valuesIn(id), bands, declared, mentioned } = this.schema.dimension(this.dimensions[dimension]!);
    if ("categories" in value) {
      const names = value.categories === "known" ? categories : value.categories;
      return anyOf(names.length > 0 ? names : [WITHHELD], value.name);
    }
    if ("from" in value) {
      // A value outside every declared band is unknown, so "known" is no more than their sum.
      const inside = declared ? withoutCodes([value], withoutCodes([value], unionOf(bands!))) : [];
      return this.intern(dimension, inside.length > 0 ? inside : [value], "");
    }
    if (!mentioned) return this.intern(dimension, value.codes, value.mentions ? formatCodes(value.codes) : value.id);
    // The deaths that mention a drug are those with any of several values, so two drugs overlap as two regions do.
    const alone = mentioned
      .flat()
      .map(({ from }) => encodeMentions(listsWith([{ from, to: from + 1 }], mentioned), mentioned, true));
    return anyOf(
      [...categories, ...alone].filter((text) => mentions(text, value.mentions!)),
      formatCodes(value.mentions!),
    );
  }

  allBut(dimension: number, extent: number): number {
    return this.intern(
      dimension,
      without(this.intervals[EVERYTHING]!, this.intervals[extent]!),
      `all but ${this.labels[extent]}`,
    );
  }

  /** Whether an extent is one name, such as one county. */
  isOneName(extent: number): boolean {
    const [first, ...others] = this.intervals[extent]!;
    return others.length === 0 && first!.from >= 0 && first!.to === first!.from + 1;
  }

  private kindOf(dimension: number): Dimension["kind"] {
    return this.schema.dimension(this.dimensions[dimension]!).kind;
  }

  private intervalOfName(name: string): Band {
    if (name === UNKNOWN) return UNKNOWN_INTERVAL;
    if (name === WITHHELD) return WITHHELD_INTERVAL;
    if (!this.names.has(name)) this.names.set(name, this.names.size);
    return { from: this.names.get(name)!, to: this.names.get(name)! + 1 };
  }

  private intern(dimension: number, intervals: readonly Band[], label: string): number {
    const key = `${dimension}:${intervals.map(({ from, to }) => `${from}..${to}`).join()}`;
    if (!this.numbers.has(key)) {
      this.numbers.set(key, this.intervals.push(intervals) - 1);
      this.labels.push(this.scaleLabel(dimension, intervals) ?? label);
    }
    return this.numbers.get(key)!;
  }

  /**
   * One death may mention any number of drugs, so drugs are never added up. A reader can only take one from another that holds it,
   * as heroin from any opioid. Such differences are the pieces, and are not taken from each other in turn.
   */
  private differences(dimension: number, members: readonly number[]): Breakdown {
    const sets = members.filter((member) => !this.remainders.has(member));
    const sums = sets.flatMap((whole) =>
      sets
        .filter((part) => part !== whole && this.contains(whole, part))
        .map((part) => {
          const made = this.intervals.length;
          const intervals = without(this.intervals[whole]!, this.intervals[part]!);
          const rest = this.intern(dimension, intervals, `${this.labels[whole]} without ${this.labels[part]}`);
          if (rest === made) this.remainders.add(rest);
          return { whole, parts: [part, rest] };
        }),
    );
    return { pieces: [...new Set(sums.map(({ parts }) => parts[1]!))], sums };
  }

  private partition(dimension: number, members: readonly number[]): Breakdown {
    const ends = members.flatMap((member) => this.intervals[member]!.flatMap(({ from, to }) => [from, to]));
    const edges = [...new Set(ends)].sort((a, b) => a - b);
    const indexOf = new Map(edges.map((edge, i) => [edge, i]));
    const holders: number[][] = edges.map(() => []);
    members.forEach((member, m) => {
      for (const { from, to } of this.intervals[member]!)
        for (let i = indexOf.get(from)!; edges[i]! < to; i++) holders[i]!.push(m);
    });
    // Intervals that lie in exactly the same members make one piece.
    const alike = new Map<string, { held: number[]; intervals: Band[] }>();
    holders.forEach((held, i) => {
      const key = held.join();
      if (held.length > 0 && !alike.has(key)) alike.set(key, { held, intervals: [] });
      alike.get(key)?.intervals.push({ from: edges[i]!, to: edges[i + 1]! });
    });
    const groups = [...alike.values()];
    const sets = members.map((extent) => ({ extent, pieces: [] as number[], mask: 0n }));
    groups.forEach(({ held }, g) => {
      for (const m of held) {
        sets[m]!.pieces.push(g);
        sets[m]!.mask |= 1n << BigInt(g);
      }
    });
    const pieces = groups.map(({ held, intervals }) => {
      const narrowest = held.map((m) => sets[m]!).reduce((a, b) => (b.pieces.length < a.pieces.length ? b : a));
      if (narrowest.pieces.length === 1) return narrowest.extent;
      return this.intern(dimension, unionOf(intervals), `rest of ${this.labels[narrowest.extent]}`);
    });
    const wholes = sets.filter((set) => set.pieces.length > 1).sort((a, b) => b.pieces.length - a.pieces.length);
    const sums = wholes.map((whole, w) => {
      // The widest parts first, so that a cause is the sum of its subgroups and not of all their leaves.
      const parts: number[] = [];
      let left = whole.mask;
      for (const { extent, mask } of wholes.slice(w + 1)) {
        if ((mask & left) !== mask) continue;
        parts.push(extent);
        left ^= mask;
      }
      return {
        whole: whole.extent,
        parts: [...parts, ...whole.pieces.filter((g) => (left >> BigInt(g)) & 1n).map((g) => pieces[g]!)],
      };
    });
    return { pieces, sums };
  }

  private scaleLabel(dimension: number, intervals: readonly Band[]): string | undefined {
    if (dimension === PERIOD) return intervals.map(({ from, to }) => periodLabel({ from, to: to - 1 })).join(" and ");
    if (!this.schema.isBanded(this.dimensions[dimension]!)) return undefined;
    const known = intervals.filter(({ to }) => to > 0).map(({ from, to }) => bandLabel({ from: Math.max(from, 0), to }));
    return [...known, ...(intervals[0]!.from < 0 ? [UNKNOWN] : [])].join(" or ");
  }
}
