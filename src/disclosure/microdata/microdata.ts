import { remembered } from "../../base/memo.js";
import type { Dataset } from "../../model/dataset.js";
import { AREA, EVERYTHING, type Extents, PERIOD } from "../constraints/extent.js";
import type { Node } from "../constraints/network.js";
import { joinedStrata, type Strata, type Values } from "./strata.js";

/** What a count asks of one variable. */
export interface Condition {
  /** Its number among all the conditions, and among those on its variable. */
  readonly id: number;
  readonly place: number;
  readonly variable: number;
  readonly extent: number;
  /** The values that meet it. */
  readonly values: Set<number>;
  /** The ids of the counts that ask it. */
  readonly nodes: number[];
}

/** What events are classified by: a dimension, the place of record, or `residence`. */
interface Variable {
  readonly name: string;
  /** The dimension of `Extents` that its values are on. */
  readonly dimension: number;
  readonly conditions: Map<number, Condition>;
  /** By value. A value has no text if it stands for a wide extent, of which no file says more. */
  readonly values: { readonly text?: string; readonly meets: Condition[]; readonly straddles: Condition[] }[];
  readonly numbers: Map<string | number, number>;
}

/** Whether an event counts among the residents', among those recorded in the jurisdiction, or both. */
export const RESIDENCE = {
  both: "resident, recorded here",
  resident: "resident",
  recorded: "non-resident, recorded here",
} as const;

/** The counts that ask for the same conditions so far, and by variable and condition, those that go on to ask for more. */
interface Branch {
  readonly nodes: number[];
  readonly further: { readonly variable: number; readonly branches: Branch[] }[];
}

/** One dataset's events, one by one, and the counts that each is in. Any set of events keeps every sum among the counts true. */
export class Microdata {
  /** In order of year and area, so that each fills few words of a bitmap. */
  strata: Strata;
  readonly variables: readonly Variable[];
  /** The places of two variables, which follow the dimensions. */
  readonly recordedIn: number;
  readonly residence: number;
  /** By node id. */
  private readonly conditions: Condition[][];
  /** By condition id: the counts that ask it, as a tree on their other conditions. */
  private readonly trees: (Branch | undefined)[] = [];
  private readonly conditionsByYear = new Map<number, Set<Condition>>();
  private readonly classes = new Map<string, Map<number | string, number>>();

  constructor(
    readonly dataset: Dataset,
    readonly nodes: readonly Node[],
    readonly extents: Extents,
    /** The pairs of variables that are read from one column. */
    readonly sharedColumns: readonly (readonly [string, string])[] = [],
  ) {
    const { dimensions } = extents;
    this.conditions = Array.from({ length: nodes.at(-1)!.id + 1 });
    [this.recordedIn, this.residence] = [dimensions.length, dimensions.length + 1];
    this.variables = [...dimensions, "area_recorded", "residence"].map((name, at) => ({
      name,
      dimension: at < dimensions.length ? at : AREA,
      conditions: new Map(),
      values: [],
      numbers: new Map(),
    }));
    const among = (...areas: string[]): number => extents.extentOf(AREA, { name: areas.join(" or "), areas });
    const residences = new Map([
      [dataset as string, among(RESIDENCE.both, RESIDENCE.resident)],
      [`${dataset}-recorded`, among(RESIDENCE.both, RESIDENCE.recorded)],
      [`${dataset} of non-residents`, among(RESIDENCE.recorded)],
    ]);
    for (const node of nodes) {
      const byVariable = [...node.box, EVERYTHING, residences.get(node.subject)!];
      if (node.subject !== dataset) [byVariable[AREA], byVariable[this.recordedIn]] = [EVERYTHING, node.box[AREA]!];
      this.addNode(node, byVariable);
    }
    this.strata = joinedStrata([], this.sizes);
  }

  /** How many values each variable has so far. */
  get sizes(): number[] {
    return this.variables.map(({ values }) => values.length);
  }

  /** The years that some count is about. */
  get years(): number[] {
    return [...this.conditionsByYear.keys()].sort((a, b) => a - b);
  }

  has({ id }: Node): boolean {
    return this.conditions[id] !== undefined;
  }

  /** The period comes first, and residence last. */
  conditionsOf(id: number): readonly Condition[] {
    return this.conditions[id]!;
  }

  /** The number of a value, given as an extent or as a tally spells it. No text stands for any value at all. */
  valueOf(variable: number, given: string | number): number {
    if (given === "") return this.valueOf(variable, EVERYTHING);
    const { dimension, conditions, values, numbers } = this.variables[variable]!;
    return remembered(numbers, given, () => {
      const { extents } = this;
      const extent = typeof given === "string" ? extents.ofValue(dimension, given) : given;
      const near = [...conditions.values()].filter((condition) => extents.overlap(condition.extent, extent));
      const meets = near.filter((condition) => extents.contains(condition.extent, extent));
      const straddles = near.filter((condition) => !meets.includes(condition));
      for (const condition of meets) condition.values.add(values.length);
      return values.push({ text: typeof given === "string" ? given : undefined, meets, straddles }) - 1;
    });
  }

  /** An event's values as a tally spells them. One that no file gives is empty. */
  textsOf(event: Values): string[] {
    return event.map((value, variable) => this.variables[variable]!.values[value]!.text ?? "");
  }

  eventOf(texts: readonly string[]): Values {
    return texts.map((text, variable) => this.valueOf(variable, text));
  }

  yearOf(event: Values): number {
    return Number(this.variables[PERIOD]!.values[event[PERIOD]!]!.text);
  }

  /** Whether some count of the year takes in only part of a value. */
  isVague(year: number, variable: number, value: number): boolean {
    const { straddles } = this.variables[variable]!.values[value]!;
    return straddles.some((condition) => this.conditionsByYear.get(year)?.has(condition));
  }

  /** Only such an event is sure to be in one of the parts of every whole that it is in. */
  isExact(event: Values): boolean {
    const year = this.yearOf(event);
    return event.every((value, variable) => !this.isVague(year, variable, value));
  }

  /** Whether some count of the year is split by a variable. */
  asksAbout(year: number, variable: number): boolean {
    return [...this.variables[variable]!.conditions.values()].some((condition) =>
      this.conditionsByYear.get(year)?.has(condition),
    );
  }

  /** The conditions of a year's counts that a value meets. */
  askedOf(year: number, variable: number, value: number): Condition[] {
    return this.variables[variable]!.values[value]!.meets.filter((condition) => this.conditionsByYear.get(year)?.has(condition));
  }

  /** A number that is the same for the values that no count of the year tells apart. */
  classOf(year: number, variable: number, value: number): number {
    const classes = remembered(this.classes, `${year} ${variable}`, () => new Map<number | string, number>());
    return remembered(classes, value, () => {
      if (variable === PERIOD || this.isVague(year, variable, value)) return value;
      const met = this.askedOf(year, variable, value);
      return remembered(classes, met.map(({ extent }) => extent).join(), () => value);
    });
  }

  /** The ids of the counts that an event is in. */
  nodesOf(event: Values): number[] {
    return this.nodesAlong(event, this.residence);
  }

  /** Those of them that ask about one variable. With `unless`, only those that the event would leave if it had that value instead. */
  nodesAlong(event: Values, variable: number, unless: number = -1): number[] {
    const found: number[] = [];
    for (const condition of this.variables[variable]!.values[event[variable]!]!.meets)
      if (!condition.values.has(unless)) this.gather(this.treeOf(condition), event, found);
    return found;
  }

  /** The id of the count that asks for just these conditions, if there is one. */
  nodeWith(conditions: readonly Condition[]): number | undefined {
    let branch: Branch | undefined = this.treeOf(conditions.at(-1)!);
    for (const { variable, place } of conditions.slice(0, -1))
      branch = branch?.further.find((each) => each.variable === variable)?.branches[place];
    return branch?.nodes[0];
  }

  private gather({ nodes, further }: Branch, event: Values, found: number[]): void {
    for (let i = 0; i < nodes.length; i++) found.push(nodes[i]!);
    for (let i = 0; i < further.length; i++) {
      const { variable, branches } = further[i]!;
      const { meets } = this.variables[variable]!.values[event[variable]!]!;
      for (let j = 0; j < meets.length; j++) {
        const { place } = meets[j]!;
        if (place < branches.length && branches[place] !== undefined) this.gather(branches[place], event, found);
      }
    }
  }

  private treeOf(first: Condition): Branch {
    const known = this.trees[first.id];
    if (known) return known;
    const root: Branch = { nodes: [], further: [] };
    for (const id of first.nodes) {
      const own = this.conditionsOf(id);
      let branch = root;
      // Every count asks about residence, so that is looked at once, first.
      for (const { variable, place } of [own.at(-1)!, ...own.slice(0, -1)].filter((condition) => condition !== first)) {
        if (!branch.further.some((each) => each.variable === variable)) branch.further.push({ variable, branches: [] });
        const { branches } = branch.further.find((each) => each.variable === variable)!;
        branch = branches[place] ??= { nodes: [], further: [] };
      }
      branch.nodes.push(id);
    }
    return (this.trees[first.id] = root);
  }

  private addNode(node: Node, byVariable: readonly number[]): void {
    const own = byVariable.flatMap((extent, variable) => {
      if (extent === EVERYTHING) return [];
      const { conditions } = this.variables[variable]!;
      return remembered(conditions, extent, (): Condition => {
        const id = this.trees.push(undefined) - 1;
        return { id, place: conditions.size, variable, extent, values: new Set(), nodes: [] };
      });
    });
    this.conditions[node.id] = own;
    for (const condition of own) condition.nodes.push(node.id);
    for (const year of this.extents.yearsOf(node.box[PERIOD]!)) {
      const asked = remembered(this.conditionsByYear, year, () => new Set());
      for (const condition of own) asked.add(condition);
    }
  }
}
