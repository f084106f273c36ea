// Variables that are not free of each other: a city and its county, two dimensions of one column, a cause and its mention.
// A reader knows which of their values go together, so an alternative may use only combinations that are known to exist.
import { remembered } from "../../base/memo.js";
import type { Counts } from "../../counts/counts.js";
import { codesOf } from "../../counts/sources/causes.js";
import type { Dataset } from "../../model/dataset.js";
import { MULTIPLE_CAUSES, UNKNOWN } from "../../model/dimension.js";
import { type CodeSet, containsCodes } from "../../model/icd10.js";
import { mentions } from "../../model/mentions.js";
import { spellingKey } from "../../model/recode.js";
import type { Random } from "../../stats/random.js";
import type { Condition } from "./count-index.js";
import type { Microdata } from "./microdata.js";
import { combinationsIn, type Values } from "./strata.js";

/** Variables that depend on each other, and by their classes in one year, an example of each combination that exists. */
interface Group {
  readonly variables: readonly number[];
  readonly combinations: ReadonlyMap<string, readonly number[]>;
}

/** The pairs of fields that some file gives in one column, or that count the years since one date. */
export function sharedColumns(counts: Counts, dataset: Dataset): [string, string][] {
  const tallies = counts.register(dataset).views.flatMap(({ parts }) => parts.map(({ tally }) => tally));
  const dated = counts.schema.dimensionsOf(dataset).filter(({ since }) => since);
  const sameStart = dated.flatMap(({ id, since }, at) =>
    dated.slice(0, at).flatMap((other): [string, string][] => {
      const isShared = since!.some((header) => other.since!.some((own) => spellingKey(own) === spellingKey(header)));
      return isShared ? [[id, other.id]] : [];
    }),
  );
  return [...tallies.flatMap((tally) => Object.entries(tally?.derived ?? {})), ...sameStart];
}

/** The sets of names that some pairs link, directly or through others. */
export function joined(pairs: readonly (readonly string[])[]): string[][] {
  return pairs.reduce((all: string[][], pair) => {
    const touches = (set: readonly string[]): boolean => pair.some((name) => set.includes(name));
    return [...all.filter((set) => !touches(set)), [...new Set([...all.filter(touches).flat(), ...pair])]];
  }, []);
}

const known = new WeakMap<Microdata, Dependence>();

/** Ask for it only once the dataset has all its events. */
export function dependenceIn(microdata: Microdata): Dependence {
  return remembered(known, microdata, () => new Dependence(microdata));
}

export class Dependence {
  private readonly linked: readonly (readonly number[])[];
  private readonly groups = new Map<number, Group[]>();
  /** By list of variables. They are the same in every year, and only their classes differ. */
  private readonly existing = new Map<string, number[][]>();
  private readonly mentioned: readonly CodeSet[];
  private readonly byMentions: boolean[][] = [];
  private readonly byCause: boolean[][] = [];
  private readonly causes: readonly [underlying: number, multiple: number];

  constructor(private readonly microdata: Microdata) {
    const {
      variables,
      extents: { schema },
      dataset,
    } = microdata;
    const placeOf = (name: string): number => variables.findIndex((variable) => variable.name === name);
    const nested = schema.dimensionsOf(dataset).flatMap(({ id, within }) => (within ? [[id, within]] : []));
    this.linked = joined([...nested, ...microdata.sharedColumns]).map((set) => set.map(placeOf).filter((place) => place >= 0));
    this.causes = [placeOf("cause"), placeOf(MULTIPLE_CAUSES)];
    this.mentioned = dataset === "deaths" && schema.has(MULTIPLE_CAUSES) ? schema.dimension(MULTIPLE_CAUSES).mentioned! : [];
  }

  /** Whether a real event could have these values together. */
  allows(event: Values): boolean {
    if (this.linked.length + this.mentioned.length === 0) return true;
    const year = this.microdata.yearOf(event);
    return this.mentionsItsCause(event) && this.groupsOf(year).every((group) => this.exists(group, year, event));
  }

  /** The event, with whatever depends on its other values changed to fit them. It still meets the `required` conditions. */
  fitted(event: Values, required: readonly Condition[], random: Random): Values | undefined {
    if (this.allows(event)) return event;
    const year = this.microdata.yearOf(event);
    const fitted = [...event];
    for (const group of this.groupsOf(year).filter((each) => !this.exists(each, year, event))) {
      const own = required.filter(({ variable }) => group.variables.includes(variable));
      const choices = [...group.combinations.values()].filter((values) =>
        own.every((condition) => condition.values.has(values[group.variables.indexOf(condition.variable)]!)),
      );
      if (choices.length === 0) return undefined;
      random.pick(choices).forEach((value, at) => (fitted[group.variables[at]!] = value));
    }
    if (!this.mentionsItsCause(fitted)) {
      const [, variable] = this.causes;
      const asked = required.find((condition) => condition.variable === variable)?.values;
      const values = [...(asked ?? this.microdata.variables[variable]!.values.keys())];
      const fits = values.filter((value) => this.mentionsItsCause(fitted.with(variable, value)));
      fitted[variable] = this.nearestMentions(fitted[variable]!, fits, random) ?? fitted[variable]!;
    }
    return this.allows(fitted) ? fitted : undefined;
  }

  /** Among some values of the multiple causes, one that differs from another in the fewest lists. */
  private nearestMentions(to: number, among: readonly number[], random: Random): number | undefined {
    const own = this.listsMentioned(to);
    const exact = among.filter((value) => this.textOf(this.causes[1], value) !== undefined);
    const distances = exact.map((value) => this.listsMentioned(value).reduce((sum, has, at) => sum + Number(has !== own[at]), 0));
    const least = Math.min(...distances);
    return exact.length > 0 ? random.pick(exact.filter((_, at) => distances[at] === least)) : undefined;
  }

  /** A death from diabetes is a death that mentions it. */
  private mentionsItsCause(event: Values): boolean {
    if (this.mentioned.length === 0) return true;
    const [underlying, multiple] = this.causes;
    if (this.textOf(multiple, event[multiple]!) === undefined) return true;
    const mentioned = this.listsMentioned(event[multiple]!);
    return this.listsOfCause(event[underlying]!).every((has, at) => !has || mentioned[at]);
  }

  /** For each list, whether a value of the multiple causes mentions it. */
  private listsMentioned(value: number): boolean[] {
    return (this.byMentions[value] ??= this.mentioned.map((list) => mentions(this.textOf(this.causes[1], value) ?? "", list)));
  }

  /** For each list, whether it holds an underlying cause. */
  private listsOfCause(value: number): boolean[] {
    return (this.byCause[value] ??= this.mentioned.map((list) => {
      const codes = codesOf(this.textOf(this.causes[0], value) ?? UNKNOWN);
      return codes.length > 0 && containsCodes(list, codes);
    }));
  }

  private textOf(variable: number, value: number): string | undefined {
    return this.microdata.variables[variable]!.values[value]!.text;
  }

  private exists({ variables, combinations }: Group, year: number, event: Values): boolean {
    return combinations.has(
      this.keyOf(
        variables,
        year,
        variables.map((variable) => event[variable]!),
      ),
    );
  }

  private keyOf(variables: readonly number[], year: number, values: readonly number[]): string {
    return variables.map((variable, at) => this.microdata.classOf(year, variable, values[at]!)).join();
  }

  private groupsOf(year: number): Group[] {
    const { microdata } = this;
    return remembered(this.groups, year, () =>
      this.linked.flatMap((all) => {
        // A variable that none of the year's counts asks about can always follow the others.
        const variables = all.filter((variable) => microdata.asksAbout(year, variable));
        if (variables.length < 2) return [];
        const combinations = new Map<string, readonly number[]>();
        const add = (values: readonly number[]): void =>
          void remembered(combinations, this.keyOf(variables, year, values), () => values);
        const existing = remembered(this.existing, variables.join(), () => combinationsIn(microdata.strata, variables));
        for (const values of [...existing, ...this.listedPlaces(variables)]) add(values);
        return { variables, combinations };
      }),
    );
  }

  /** A city that a table lists exists, even if it has no events. */
  private listedPlaces(variables: readonly number[]): number[][] {
    const { microdata } = this;
    const { schema } = microdata.extents;
    const names = variables.map((variable) => microdata.variables[variable]!.name);
    if (!names.some((name) => names.every((other) => other === name || schema.parentsOf(name).includes(other)))) return [];
    return microdata.nodes.flatMap(({ id, value }) => {
      const own = variables.map((variable) => microdata.conditionsOf(id).find((condition) => condition.variable === variable));
      const isPlace = own.every(
        (condition) => condition && condition.values.size > 0 && microdata.extents.isOneName(condition.extent),
      );
      return value !== undefined && isPlace ? [own.map((condition) => [...condition!.values][0]!)] : [];
    });
  }
}
