import { remembered } from "../../base/memo.js";
import type { Random } from "../../stats/random.js";
import type { Condition } from "./count-index.js";
import type { Microdata } from "./microdata.js";
import { type Stratum, stratumAt } from "./strata.js";

/** Some strata, 32 to a word. Only the words that are not zero are kept, each with its place. */
interface Selection {
  readonly places: Int32Array;
  readonly words: Int32Array;
  length: number;
}

/** The strata that meet one condition. */
interface Bitmap {
  readonly words: Int32Array;
  /** The places of those that are not zero. */
  readonly places: Int32Array;
}

/** The search asks about the same few counts over and over, so their selections are kept, up to this many words in all. */
const WORDS_KEPT = 2 ** 22;

/** Writes the strata of `from` that a bitmap has to `to`, which may be the same, and returns how many words they fill. */
function intersect({ places, words, length }: Selection, bitmap: Int32Array, to: Selection): number {
  const { places: keptPlaces, words: keptWords } = to;
  let kept = 0;
  for (let i = 0; i < length; i++) {
    const place = places[i]!;
    const both = words[i]! & bitmap[place]!;
    // Writing every word, and stepping past those that are not zero, spares a branch that the processor cannot predict.
    keptPlaces[kept] = place;
    keptWords[kept] = both;
    kept += (both | -both) >>> 31;
  }
  return (to.length = kept);
}

const samplers = new WeakMap<Microdata, Sampler>();

/** A dataset's one sampler, whose bitmaps are worth keeping. */
export function samplerOf(microdata: Microdata): Sampler {
  return remembered(samplers, microdata, () => new Sampler(microdata));
}

/** Draws real events that meet conditions. It narrows one selection at a time, since the search does this millions of times. */
export class Sampler {
  private readonly bitmaps: (Bitmap | undefined)[];
  private readonly ofCounts = new Map<number, Selection>();
  private readonly used = new Map<number, Set<number>>();
  private wordsKept: number = 0;
  private selection: Selection;
  /** Narrowing writes to whichever of these is not the selection. */
  private readonly spares: readonly [Selection, Selection];
  /** By condition id: the number of the last selection that is known to meet it. */
  private readonly metIn: Int32Array;
  private number: number = 0;

  constructor(private readonly microdata: Microdata) {
    const size = Math.ceil(microdata.strata.counts.length / 32);
    const empty = (): Selection => ({ places: new Int32Array(size), words: new Int32Array(size), length: 0 });
    this.spares = [empty(), empty()];
    this.selection = this.spares[0];
    this.bitmaps = Array.from({ length: microdata.conditionCount });
    this.metIn = new Int32Array(microdata.conditionCount);
  }

  /** Selects the events that meet all the conditions, and says whether there are any. */
  select(conditions: readonly Condition[]): boolean {
    const sparsestFirst = conditions.toSorted((a, b) => this.bitmapOf(a).places.length - this.bitmapOf(b).places.length);
    const { places } = this.bitmapOf(sparsestFirst[0]!);
    const [selection] = this.spares;
    selection.places.set(places);
    selection.words.fill(-1, 0, places.length);
    selection.length = places.length;
    this.selection = selection;
    this.number++;
    return this.narrow(sparsestFirst);
  }

  /** The same for the events of a count. */
  selectIn(id: number): boolean {
    const conditions = this.microdata.conditionsOf(id);
    let selection = this.ofCounts.get(id);
    if (!selection) {
      const length = this.select(conditions) ? this.selection.length : 0;
      if ((this.wordsKept += length) > WORDS_KEPT) {
        this.ofCounts.clear();
        this.wordsKept = length;
      }
      selection = { places: this.selection.places.slice(0, length), words: this.selection.words.slice(0, length), length };
      this.ofCounts.set(id, selection);
    }
    this.selection = selection;
    this.number++;
    for (const condition of conditions) this.metIn[condition.id] = this.number;
    return selection.length > 0;
  }

  /** Keeps only those that meet more conditions too, unless none does. Conditions on the variable `except` are passed over. */
  narrow(conditions: readonly Condition[], except: number = -1): boolean {
    const { metIn, number, spares } = this;
    let from = this.selection;
    const to = spares[from === spares[0] ? 1 : 0];
    for (const condition of conditions) {
      if (condition.variable === except || metIn[condition.id] === number) continue;
      if (intersect(from, this.bitmapOf(condition).words, to) === 0) return false;
      from = to;
    }
    for (const condition of conditions) if (condition.variable !== except) metIn[condition.id] = number;
    this.selection = from;
    return true;
  }

  /** The values of a variable that real events have. */
  usedValues(variable: number): ReadonlySet<number> {
    return remembered(this.used, variable, () => {
      const isUsed = new Uint8Array(this.microdata.variables[variable]!.values.length);
      const column = this.microdata.strata.columns[variable]!;
      for (let at = 0; at < column.length; at++) isUsed[column[at]!] = 1;
      return new Set([...isUsed.keys()].filter((value) => isUsed[value]));
    });
  }

  selected(): Stratum[] {
    const { places, words, length } = this.selection;
    const strata: Stratum[] = [];
    for (let at = 0; at < length; at++)
      for (let bit = 0; bit < 32; bit++)
        if (words[at]! & (1 << bit)) strata.push(stratumAt(this.microdata.strata, 32 * places[at]! + bit));
    return strata;
  }

  /** The id of one of the selected strata. */
  draw(random: Random): number {
    const { places, words, length } = this.selection;
    const at = random.between(0, length);
    // The first stratum at or after a random place in the word, going round.
    const turn = random.between(0, 32);
    const turned = (words[at]! >>> turn) | (words[at]! << (32 - turn));
    return 32 * places[at]! + ((turn + 31 - Math.clz32(turned & -turned)) % 32);
  }

  private bitmapOf(condition: Condition): Bitmap {
    return (this.bitmaps[condition.id] ??= this.newBitmap(condition));
  }

  private newBitmap({ variable, values }: Condition): Bitmap {
    const column = this.microdata.strata.columns[variable]!;
    const meets = new Uint8Array(this.microdata.variables[variable]!.values.length);
    for (const value of values) meets[value] = 1;
    const words = new Int32Array(this.spares[0].words.length);
    for (let at = 0; at < column.length; at++) words[at >> 5]! |= meets[column[at]!]! << (at & 31);
    const places: number[] = [];
    for (let place = 0; place < words.length; place++) if (words[place] !== 0) places.push(place);
    return { words, places: Int32Array.from(places) };
  }
}
