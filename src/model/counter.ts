// Counting by integer codes, without an object or a string for each row.

/** Gives each distinct text a code: 0, 1, 2 and so on, in the order in which they are met. */
export class Dictionary {
  readonly texts: string[] = [];
  private readonly codes: Map<string, number> = new Map();

  constructor(first: readonly string[] = []) {
    for (const text of first) this.codeOf(text);
  }

  codeOf(text: string): number {
    let code = this.codes.get(text);
    if (code === undefined) this.codes.set(text, (code = this.texts.push(text) - 1));
    return code;
  }
}

/** Adds up amounts by a key of `width` codes, in a hash table over typed arrays. */
export class Counter {
  size: number = 0;
  counts: Float64Array = new Float64Array(64);
  /** The line on which each group was first met. */
  lines: Uint32Array = new Uint32Array(64);
  private keys: Int32Array;
  private slots: Int32Array = new Int32Array(128);
  private shift: number = 32 - 7;

  constructor(private readonly width: number) {
    this.keys = new Int32Array(64 * width);
  }

  /** Gives the group's number. Groups are numbered as they are met. */
  add(codes: Int32Array, amount: number, line: number): number {
    const { width, keys, slots } = this;
    let hash = 0;
    for (let i = 0; i < width; i++) hash = mix(hash, codes[i]!);
    for (let slot = hash >>> this.shift; ; slot = (slot + 1) & (slots.length - 1)) {
      const group = slots[slot]! - 1;
      if (group < 0) return this.open(slot, codes, amount, line);
      let i = 0;
      while (i < width && keys[group * width + i] === codes[i]) i++;
      if (i < width) continue;
      this.counts[group]! += amount;
      return group;
    }
  }

  /** A group's code at the `nth` place of its key. */
  code(group: number, nth: number): number {
    return this.keys[group * this.width + nth]!;
  }

  private open(slot: number, codes: Int32Array, amount: number, line: number): number {
    const { width } = this;
    const group = this.size++;
    for (let i = 0; i < width; i++) this.keys[group * width + i] = codes[i]!;
    this.counts[group] = amount;
    this.lines[group] = line;
    this.slots[slot] = group + 1;
    if (this.size === this.counts.length) this.grow();
    return group;
  }

  private grow(): void {
    [this.counts, this.lines, this.keys] = [doubled(this.counts), doubled(this.lines), doubled(this.keys)];
    const slots = (this.slots = new Int32Array(this.slots.length * 2));
    const { keys, width } = this;
    this.shift--;
    for (let group = 0; group < this.size; group++) {
      let hash = 0;
      for (let i = 0; i < width; i++) hash = mix(hash, keys[group * width + i]!);
      let slot = hash >>> this.shift;
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = group + 1;
    }
  }
}

function mix(hash: number, code: number): number {
  return Math.imul((hash ^ (hash >>> 15)) + code, 0x9e3779b1);
}

export function doubled<T extends Float64Array | Uint32Array | Int32Array>(array: T): T {
  const larger = new (array.constructor as new (length: number) => T)(array.length * 2);
  larger.set(array);
  return larger;
}

export function range(length: number): number[] {
  // Array.from takes ten times as long.
  const numbers = Array<number>(length);
  for (let i = 0; i < length; i++) numbers[i] = i;
  return numbers;
}
