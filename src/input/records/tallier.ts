import { Counter, type Dictionary } from "../../model/counter.js";
import { UNKNOWN_CODE } from "../../model/labels.js";

const BATCH = 4096;
/** The most cells that a grouping may take as a plain array, at four bytes each. */
const MOST_CELLS = 1 << 23;

/** One grouping. While every combination of its values fits in an array it counts there, which is several times as fast as hashing. */
class GroupingCounter {
  readonly counter: Counter;
  private sizes: number[];
  private cells: Uint32Array | undefined = new Uint32Array(0);
  private readonly key: Int32Array;

  constructor(private readonly places: readonly number[]) {
    this.counter = new Counter(places.length);
    this.sizes = places.map(() => 0);
    this.key = new Int32Array(places.length);
  }

  /** `columns` hold `length` records' codes, counted from UNKNOWN_CODE. `sizes` are how many values each field has so far. */
  add(columns: readonly Int32Array[], sizes: readonly number[], length: number, indexes: Int32Array): void {
    const { places, key } = this;
    if (this.cells && places.some((place, i) => sizes[place]! > this.sizes[i]!)) {
      this.flush();
      // Long lists, such as causes, go on growing, so they get room to spare.
      this.sizes = places.map((place) => (sizes[place]! > 16 ? Math.ceil(sizes[place]! * 1.15) : sizes[place]!));
      const total = this.sizes.reduce((a, b) => a * b);
      this.cells = total <= MOST_CELLS ? new Uint32Array(total) : undefined;
    }
    if (this.cells) {
      indexes.fill(0);
      places.forEach((place, i) => extendIndexes(indexes, columns[place]!, this.sizes[i]!, length));
      return count(this.cells, indexes, length);
    }
    for (let row = 0; row < length; row++) {
      for (let i = 0; i < places.length; i++) key[i] = columns[places[i]!]![row]! + UNKNOWN_CODE;
      this.counter.add(key, 1, 0);
    }
  }

  flush(): void {
    const { cells, sizes, key } = this;
    for (let cell = nextFilled(cells, 0); cell >= 0; cell = nextFilled(cells, cell + 1)) {
      for (let i = sizes.length - 1, rest = cell; i >= 0; rest = (rest / sizes[i--]!) | 0)
        key[i] = (rest % sizes[i]!) + UNKNOWN_CODE;
      this.counter.add(key, cells![cell]!, 0);
    }
  }
}

/** Takes one more field into each row's index in the array. */
function extendIndexes(indexes: Int32Array, codes: Int32Array, size: number, length: number): void {
  for (let row = 0; row < length; row++) indexes[row] = Math.imul(indexes[row]!, size) + codes[row]!;
}

function count(cells: Uint32Array, indexes: Int32Array, length: number): void {
  for (let row = 0; row < length; row++) cells[indexes[row]!]!++;
}

function nextFilled(cells: Uint32Array | undefined, from: number): number {
  if (cells) for (let cell = from; cell < cells.length; cell++) if (cells[cell] !== 0) return cell;
  return -1;
}

/** Counts records by several groupings, a batch at a time. */
export class Tallier {
  private readonly groupings: readonly GroupingCounter[];
  private readonly batch: Int32Array;
  private readonly columns: readonly Int32Array[];
  private readonly indexes: Int32Array = new Int32Array(BATCH);
  private length: number = 0;

  /** Each grouping is a list of places in `values`. */
  constructor(
    groupings: readonly (readonly number[])[],
    private readonly values: readonly Dictionary[],
  ) {
    this.groupings = groupings.map((places) => new GroupingCounter(places));
    this.batch = new Int32Array(BATCH * values.length);
    this.columns = values.map((_, field) => this.batch.subarray(field * BATCH, (field + 1) * BATCH));
  }

  add(codes: Int32Array): void {
    const { batch } = this;
    for (let field = 0, at = this.length; at < batch.length; field++, at += BATCH) batch[at] = codes[field]! - UNKNOWN_CODE;
    if (++this.length === BATCH) this.countBatch();
  }

  /** A counter for each grouping. Call it once. */
  finish(): Counter[] {
    this.countBatch();
    for (const grouping of this.groupings) grouping.flush();
    return this.groupings.map(({ counter }) => counter);
  }

  private countBatch(): void {
    const sizes = this.values.map(({ texts }) => texts.length - UNKNOWN_CODE);
    for (const grouping of this.groupings) grouping.add(this.columns, sizes, this.length, this.indexes);
    this.length = 0;
  }
}
