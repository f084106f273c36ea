import type { Random } from "../../stats/random.js";
import type { Condition, Microdata } from "./microdata.js";
import { type NumberedStratum, type Stratum, stratumAt } from "./strata.js";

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
  /** The number of the last selection that was narrowed by it. */
  usedIn: number;
}

/** The search asks about the same few counts over and over. */
const SELECTIONS_KEPT = 5000;

const samplers = new WeakMap<Microdata, Sampler>();

/** A dataset's one sampler, whose bitmaps are worth keeping. */
export function samplerOf(microdata: Microdata): Sampler {
  return samplers.get(microdata) ?? samplers.set(microdata, new Sampler(microdata)).get(microdata)!;
}

/** Draws real events that meet conditions. It narrows one selection at a time, since the search does this millions of times. */
export class Sampler {
  private readonly bitmaps: Bitmap[] = [];
  private readonly selections = new Map<string, Selection>();
  private selection: Selection;
  private spare: Selection;
  private number: number = 0;

  constructor(private readonly microdata: Microdata) {
    const size = Math.ceil(microdata.strata.counts.length / 32);
    const empty = (): Selection => ({ places: new Int32Array(size), words: new Int32Array(size), length: 0 });
    [this.selection, this.spare] = [empty(), empty()];
  }

  /** Selects the events that meet all the conditions, and says whether there are any. */
  select(conditions: readonly Condition[]): boolean {
    const { selection } = this;
    const key = conditions.map(({ id }) => id).join();
    const known = this.selections.get(key);
    this.number++;
    if (known) {
      for (const condition of conditions) this.bitmapOf(condition).usedIn = this.number;
      selection.places.set(known.places);
      selection.words.set(known.words);
      selection.length = known.length;
      return known.length > 0;
    }
    const sparsestFirst = conditions.toSorted((a, b) => this.bitmapOf(a).places.length - this.bitmapOf(b).places.length);
    const { places } = this.bitmapOf(sparsestFirst[0]!);
    selection.places.set(places);
    selection.words.fill(-1, 0, places.length);
    selection.length = places.length;
    const length = this.narrow(sparsestFirst) ? this.selection.length : 0;
    if (this.selections.size === SELECTIONS_KEPT) this.selections.clear();
    this.selections.set(key, {
      places: this.selection.places.slice(0, length),
      words: this.selection.words.slice(0, length),
      length,
    });
    return length > 0;
  }

  /** Keeps only those that meet more conditions too, unless none does. Conditions on the variable `except` are passed over. */
  narrow(conditions: readonly Condition[], except: number = -1): boolean {
    const { spare } = this;
    let from = this.selection;
    for (const condition of conditions) {
      const { words, usedIn } = this.bitmapOf(condition);
      if (condition.variable === except || usedIn === this.number) continue;
      let kept = 0;
      for (let i = 0; i < from.length; i++) {
        const both = from.words[i]! & words[from.places[i]!]!;
        if (both === 0) continue;
        spare.places[kept] = from.places[i]!;
        spare.words[kept++] = both;
      }
      if (kept === 0) return false;
      spare.length = kept;
      from = spare;
    }
    for (const condition of conditions) if (condition.variable !== except) this.bitmapOf(condition).usedIn = this.number;
    if (from === spare) {
      this.spare = this.selection;
      this.selection = spare;
    }
    return true;
  }

  /** The values of a variable that real events have. */
  usedValues(variable: number): Set<number> {
    const isUsed = new Uint8Array(this.microdata.variables[variable]!.values.length);
    for (const value of this.microdata.strata.columns[variable]!) isUsed[value] = 1;
    return new Set([...isUsed.keys()].filter((value) => isUsed[value]));
  }

  selected(): Stratum[] {
    const { places, words, length } = this.selection;
    const strata: Stratum[] = [];
    for (let at = 0; at < length; at++)
      for (let bit = 0; bit < 32; bit++)
        if (words[at]! & (1 << bit)) strata.push(stratumAt(this.microdata.strata, 32 * places[at]! + bit));
    return strata;
  }

  /** One of the selected strata. */
  draw(random: Random): NumberedStratum {
    const { places, words, length } = this.selection;
    const at = random.between(0, length);
    // The first stratum at or after a random place in the word, going round.
    const turn = random.between(0, 32);
    const turned = (words[at]! >>> turn) | (words[at]! << (32 - turn));
    return stratumAt(this.microdata.strata, 32 * places[at]! + ((turn + 31 - Math.clz32(turned & -turned)) % 32));
  }

  private bitmapOf(condition: Condition): Bitmap {
    return (this.bitmaps[condition.id] ??= this.newBitmap(condition));
  }

  private newBitmap({ variable, values }: Condition): Bitmap {
    const column = this.microdata.strata.columns[variable]!;
    const meets = new Uint8Array(this.microdata.variables[variable]!.values.length);
    for (const value of values) meets[value] = 1;
    const words = new Int32Array(this.selection.words.length);
    for (let at = 0; at < column.length; at++) words[at >> 5]! |= meets[column[at]!]! << (at & 31);
    const places: number[] = [];
    for (let place = 0; place < words.length; place++) if (words[place] !== 0) places.push(place);
    return { words, places: Int32Array.from(places), usedIn: 0 };
  }
}
