import { remembered } from "../../base/memo.js";
import type { Condition } from "../microdata/count-index.js";
import type { Microdata } from "../microdata/microdata.js";

/** The counts that differ only in their condition on one variable, such as one year's deaths of men in each area. */
interface Line {
  readonly ids: readonly number[];
  readonly conditions: readonly Condition[];
}

/** The counts that differ from one in a single condition, and have none of its events. */
export class Siblings {
  readonly length: number;

  /** `skipped` are the places in the line of those that share events with it, in order. */
  constructor(
    private readonly line: Line,
    private readonly skipped: readonly number[],
  ) {
    this.length = line.ids.length - skipped.length;
  }

  at(nth: number): number {
    for (const place of this.skipped) if (place <= nth) nth++;
    return this.line.ids[nth]!;
  }

  /** Those that a step would bring nearer to their true counts. */
  mendedBy(step: number, shift: Int8Array): number[] {
    const { ids } = this.line;
    const mended: number[] = [];
    for (let at = 0; at < ids.length; at++) if (shift[ids[at]!]! * step < 0 && !this.skipped.includes(at)) mended.push(ids[at]!);
    return mended;
  }
}

/** Each count's siblings. All the areas share one line, so that the work does not grow as the square of their number. */
export class SiblingIndex {
  private readonly siblings = new Map<number, Siblings>();
  private readonly lines = new Map<string, Line>();

  constructor(private readonly microdata: Microdata) {}

  /** `own` is the count's condition that they differ in. */
  of(id: number, own: Condition): Siblings {
    const key = id * this.microdata.variables.length + own.variable;
    let siblings = this.siblings.get(key);
    if (!siblings) this.siblings.set(key, (siblings = this.find(id, own)));
    return siblings;
  }

  private find(id: number, own: Condition): Siblings {
    const { microdata } = this;
    const asked = microdata.conditionsOf(id);
    const key = asked.map((each) => (each === own ? `v${own.variable}` : each.id)).join();
    const line = remembered(this.lines, key, () => this.lineOf([...asked], asked.indexOf(own)));
    const skipped: number[] = [];
    line.conditions.forEach(({ extent }, at) => microdata.extents.overlap(own.extent, extent) && skipped.push(at));
    return new Siblings(line, skipped);
  }

  private lineOf(asked: Condition[], nth: number): Line {
    const line = { ids: [] as number[], conditions: [] as Condition[] };
    for (const condition of this.microdata.variables[asked[nth]!.variable]!.conditions.values()) {
      asked[nth] = condition;
      const id = this.microdata.nodeWith(asked);
      if (id === undefined) continue;
      line.ids.push(id);
      line.conditions.push(condition);
    }
    return line;
  }
}
