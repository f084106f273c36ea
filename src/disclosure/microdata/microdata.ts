import { remembered } from "../../base/memo.js";
import type { Dataset } from "../../model/dataset.js";
import { AREA, EVERYTHING, type Extents, PERIOD } from "../constraints/extent.js";
import type { Node } from "../constraints/network.js";
import { type Condition, CountIndex } from "./count-index.js";
import { joinedStrata, type Strata, type Values } from "./strata.js";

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

const NONE: readonly Condition[] = [];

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
  conditionCount: number = 0;
  private readonly placesMet: number[][][];
  private readonly index: CountIndex;
  /** The variables that have a value which some condition takes in only part of. */
  private readonly straddled: number[] = [];
  private readonly conditionsByYear = new Map<number, Set<Condition>>();
  private readonly classes = new Map<number, Map<number | string, number>>();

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
    this.placesMet = this.variables.map(() => []);
    this.index = new CountIndex(this.conditionCount, (id) => this.conditionsOf(id), this.placesMet);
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
      this.placesMet[variable]!.push(meets.map(({ place }) => place));
      if (straddles.length > 0 && !this.straddled.includes(variable)) this.straddled.push(variable);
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
    return this.straddled.every((variable) => !this.isVague(year, variable, event[variable]!));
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
    const classes = remembered(this.classes, year * this.variables.length + variable, () => new Map<number | string, number>());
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
  nodesAlong(event: Values, variable: number, unless?: number): number[] {
    const { values } = this.variables[variable]!;
    return this.index.nodesOf(event, values[event[variable]!]!.meets, unless === undefined ? NONE : values[unless]!.meets);
  }

  /** The id of the count that asks for just these conditions, if there is one. */
  nodeWith(conditions: readonly Condition[]): number | undefined {
    return this.index.nodeWith(conditions);
  }

  /** What a count asks of one variable, if anything. */
  conditionOn(id: number, variable: number): Condition | undefined {
    for (const condition of this.conditions[id]!) if (condition.variable === variable) return condition;
    return undefined;
  }

  private addNode(node: Node, byVariable: readonly number[]): void {
    const own = byVariable.flatMap((extent, variable) => {
      if (extent === EVERYTHING) return [];
      const { conditions } = this.variables[variable]!;
      return remembered(conditions, extent, (): Condition => {
        const id = this.conditionCount++;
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
