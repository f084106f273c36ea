import { type Cube, WITHHELD } from "../model/cube.js";
import type { Field } from "../model/dimension.js";

/** Numbers distinct texts as they are met. */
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

/** Adds up amounts by some of the codes in an array. A hash table over typed arrays, so that a row costs no object. */
export class Counter {
  size: number = 0;
  counts: Float64Array = new Float64Array(64);
  /** The line on which each group was first met. */
  lines: Uint32Array = new Uint32Array(64);
  private keys: Int32Array;
  private slots: Int32Array = new Int32Array(128);
  private shift: number = 32 - 7;
  private readonly places: Int32Array;

  constructor(places: readonly number[]) {
    this.places = Int32Array.from(places);
    this.keys = new Int32Array(64 * places.length);
  }

  /** Gives the group's number. Groups are numbered as they are met. */
  add(codes: Int32Array, amount: number, line: number): number {
    const { places, keys, slots } = this;
    const width = places.length;
    let hash = 0;
    for (let i = 0; i < width; i++) hash = mix(hash, codes[places[i]!]!);
    for (let slot = hash >>> this.shift; ; slot = (slot + 1) & (slots.length - 1)) {
      const group = slots[slot]! - 1;
      if (group < 0) return this.open(slot, codes, amount, line);
      let i = 0;
      while (i < width && keys[group * width + i] === codes[places[i]!]) i++;
      if (i < width) continue;
      this.counts[group]! += amount;
      return group;
    }
  }

  /** A group's code at the `nth` of its places. */
  code(group: number, nth: number): number {
    return this.keys[group * this.places.length + nth]!;
  }

  private open(slot: number, codes: Int32Array, amount: number, line: number): number {
    const { places } = this;
    const group = this.size++;
    for (let i = 0; i < places.length; i++) this.keys[group * places.length + i] = codes[places[i]!]!;
    this.counts[group] = amount;
    this.lines[group] = line;
    this.slots[slot] = group + 1;
    if (this.size === this.counts.length) this.grow();
    return group;
  }

  private grow(): void {
    const width = this.places.length;
    [this.counts, this.lines, this.keys] = [doubled(this.counts), doubled(this.lines), doubled(this.keys)];
    const slots = (this.slots = new Int32Array(this.slots.length * 2));
    const { keys } = this;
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
  return Array.from({ length }, (_, i) => i);
}

/** A counter's groups as a cube, with only the values that occur. A place after the fields' marks a group as withheld. */
export function toCube(
  counter: Counter,
  fields: readonly Field[],
  texts: readonly (readonly string[])[],
  form: { withheld?: boolean; lines?: boolean } = {},
): Cube {
  const { size } = counter;
  const values = fields.map((): string[] => []);
  const codes = fields.map((_, field) => {
    const renumbered = new Int32Array(texts[field]!.length).fill(-1);
    const column = renumbered.length > 0xffff ? new Uint32Array(size) : new Uint16Array(size);
    for (let group = 0; group < size; group++) {
      const code = counter.code(group, field);
      if (renumbered[code]! < 0) renumbered[code] = values[field]!.push(texts[field]![code]!) - 1;
      column[group] = renumbered[code]!;
    }
    return column;
  });
  const counts = counter.counts.slice(0, size);
  if (form.withheld) for (let group = 0; group < size; group++) if (counter.code(group, fields.length)) counts[group] = WITHHELD;
  return { fields, values, codes, counts, ...(form.lines && { lines: counter.lines.slice(0, size) }) };
}

/** Some of a cube's rows on some of its fields, with the rows that then fall together added up. */
export function regroup(cube: Cube, fields: readonly Field[], rows: Iterable<number>): Cube {
  const places = fields.map((field) => cube.fields.indexOf(field));
  const dictionaries = fields.map(() => new Dictionary());
  const recoded = places.map((place, i) => Int32Array.from(cube.values[place]!, (value) => dictionaries[i]!.codeOf(value)));
  const columns = places.map((place) => cube.codes[place]!);
  const counter = new Counter(range(fields.length + 1));
  const key = new Int32Array(fields.length + 1);
  for (const row of rows) {
    for (let i = 0; i < columns.length; i++) key[i] = recoded[i]![columns[i]![row]!]!;
    key[fields.length] = cube.counts[row] === WITHHELD ? 1 : 0;
    counter.add(key, cube.counts[row]!, cube.lines?.[row] ?? 0);
  }
  return toCube(
    counter,
    fields,
    dictionaries.map(({ texts }) => texts),
    { withheld: true, lines: cube.lines !== undefined },
  );
}

/** The cube with a field's values renamed. Rows whose value becomes undefined are dropped. */
export function renamed(cube: Cube, field: Field, rename: (value: string) => string | undefined): Cube {
  const place = cube.fields.indexOf(field);
  if (place < 0) return cube;
  const names = cube.values[place]!.map(rename);
  const result = {
    ...cube,
    values: cube.values.with(
      place,
      names.map((name) => name ?? ""),
    ),
  };
  if (!names.includes(undefined) && new Set(names).size === names.length) return result;
  const codes = cube.codes[place]!;
  return regroup(
    result,
    cube.fields,
    range(codes.length).filter((row) => names[codes[row]!] !== undefined),
  );
}

export function without(cube: Cube, field: Field): Cube {
  return cube.fields.includes(field)
    ? regroup(
        cube,
        cube.fields.filter((other) => other !== field),
        cube.counts.keys(),
      )
    : cube;
}

export function valuesOf(cube: Cube, field: Field): readonly string[] {
  return cube.values[cube.fields.indexOf(field)] ?? [];
}

/** The known counts, by one field's values. */
export function sumsBy(cube: Cube, field: Field): Map<string, number> {
  const place = cube.fields.indexOf(field);
  const sums = new Float64Array(valuesOf(cube, field).length);
  cube.codes[place]?.forEach((code: number, row: number) => (sums[code]! += Math.max(0, cube.counts[row]!)));
  return new Map(valuesOf(cube, field).map((value, code) => [value, sums[code]!]));
}
