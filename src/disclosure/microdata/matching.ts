// Statistical matching. Tables of counts each give a few variables, so their events are put together into whole records that fit
// them all. Record files need none of this, unless another file has a column that they lack.
import { remembered } from "../../base/memo.js";
import { pause } from "../../base/pause.js";
import type { Counts } from "../../counts/counts.js";
import { datasetOf } from "../../model/dataset.js";
import { AREA, EVERYTHING, PERIOD, splitDimensions, WITHHELD } from "../constraints/extent.js";
import type { Network, Node } from "../constraints/network.js";
import type { Condition } from "./count-index.js";
import { sharedColumns } from "./dependence.js";
import { eventsInFiles } from "./from-files.js";
import { Microdata, RESIDENCE } from "./microdata.js";
import { joinedStrata, packed, type Strata, type Stratum, type Values } from "./strata.js";

/** Every dataset's events, and by node how many of them it has. That is its value, unless the files disagree or withhold some. */
export async function microdataOf(network: Network, counts: Counts): Promise<{ datasets: Microdata[]; sums: Float64Array }> {
  const sums = new Float64Array(network.nodes.length);
  const datasets: Microdata[] = [];
  for (const dataset of counts.schema.events) {
    const nodes = network.nodes.filter(({ subject }) => datasetOf(subject.replace(" of non-residents", "")) === dataset);
    if (nodes.length === 0) continue;
    await pause();
    const microdata = new Microdata(dataset, nodes, network.extents, sharedColumns(counts, dataset));
    const matching = new Matching(microdata, network, sums);
    // The latest year has the most tables, so it gets the first call on the counts that pool several years.
    const byYear: Strata[] = [];
    for (const year of microdata.years.reverse())
      byYear.unshift(await matching.matched(year, await eventsInFiles(microdata, counts, year)));
    microdata.strata = joinedStrata(byYear, microdata.sizes);
    datasets.push(microdata);
  }
  return { datasets, sums };
}

class Matching {
  /** Those that the most counts ask about come first, since they link the tables. */
  private readonly order: readonly number[];
  private readonly exact = new Map<number, number[]>();

  constructor(
    private readonly microdata: Microdata,
    private readonly network: Network,
    private readonly sums: Float64Array,
  ) {
    const asked = microdata.variables.map(() => 0);
    for (const node of microdata.nodes) for (const { variable } of microdata.conditionsOf(node.id)) asked[variable]!++;
    const variables = [...asked.keys()].filter(
      (variable) => asked[variable]! > 0 && variable !== PERIOD && variable !== microdata.residence,
    );
    this.order = variables.sort((a, b) => asked[b]! - asked[a]!);
    // These values are made now, so that every count has one that meets it.
    for (const variable of this.order) {
      const { dimension, conditions } = microdata.variables[variable]!;
      const texts = network.extents.valuesAmong(dimension, [...conditions.keys()]);
      const values = new Set(texts.map((text) => microdata.valueOf(variable, text)));
      const lacksValue = (condition: Condition): boolean =>
        condition.values.size === 0 && condition.nodes.some((id) => network.nodes[id]!.value);
      if ([...conditions.values()].some(lacksValue)) values.add(microdata.valueOf(variable, WITHHELD));
      this.exact.set(variable, [...values]);
    }
    for (const year of microdata.years) microdata.valueOf(PERIOD, String(year));
  }

  async matched(year: number, fromFiles: readonly Stratum[]): Promise<Strata> {
    for (const stratum of fromFiles) {
      this.tally(this.microdata.nodesOf(stratum.values), stratum.count);
      await pause();
    }
    let strata = [...fromFiles, ...this.shortfalls(year)];
    for (const variable of this.order) strata = await this.madeExact(strata, year, variable);
    return packed(
      strata.sort((a, b) => a.values[AREA]! - b.values[AREA]!),
      this.microdata.sizes,
    );
  }

  private tally(nodes: readonly number[], count: number): void {
    for (const id of nodes) this.sums[id]! += count;
  }

  private room(id: number): number {
    return (this.network.nodes[id]!.value ?? Infinity) - this.sums[id]!;
  }

  /** The events that the year's widest counts have, and the most detailed view does not. */
  private shortfalls(year: number): Stratum[] {
    const { microdata, network } = this;
    const period = network.extents.ofValue(PERIOD, String(year));
    const isWidest = (node: Node): boolean =>
      splitDimensions(node.box).every((d) => network.totalOver(node, d)?.value === undefined);
    const widest = microdata.nodes.filter((node) => node.box[PERIOD] === period && node.value && isWidest(node));
    const unplaced = microdata.nodes.some(({ subject }) => subject.endsWith("non-residents"));
    const residents = ({ subject }: Node): number => Number(subject === microdata.dataset);
    return widest
      .sort((a, b) => residents(b) - residents(a) || b.value! - a.value!)
      .flatMap((node) => {
        const count = this.room(node.id);
        if (count <= 0) return [];
        const residence = !residents(node) ? RESIDENCE.recorded : unplaced ? RESIDENCE.both : RESIDENCE.resident;
        const given: (string | number)[] = [...node.box, EVERYTHING, residence];
        if (!residents(node)) [given[AREA], given[microdata.recordedIn]] = [EVERYTHING, node.box[AREA]!];
        const values = given.with(PERIOD, String(year)).map((value, variable) => microdata.valueOf(variable, value));
        this.tally(microdata.nodesOf(values), count);
        return [{ values, count }];
      });
  }

  /** Shares out the events whose value of a variable is vague, among the values for which the counts still have room. */
  private async madeExact(strata: readonly Stratum[], year: number, variable: number): Promise<Stratum[]> {
    const { microdata } = this;
    const choices = new Map<number, number[]>();
    const result: Stratum[] = [];
    for (const stratum of strata) {
      const vague = stratum.values[variable]!;
      if (!microdata.isVague(year, variable, vague)) result.push(stratum);
      else
        result.push(
          ...this.sharedOut(
            stratum,
            variable,
            remembered(choices, vague, () => this.choicesFor(year, variable, vague)),
          ),
        );
      await pause();
    }
    return result;
  }

  /** One value of each class that a vague value may stand for. */
  private choicesFor(year: number, variable: number, vague: number): number[] {
    const { microdata } = this;
    const { values } = microdata.variables[variable]!;
    const { meets, straddles } = values[vague]!;
    const fits = (value: number): boolean =>
      meets.every((condition) => condition.values.has(value)) &&
      values[value]!.meets.every((condition) => meets.includes(condition) || straddles.includes(condition));
    const inside = this.exact.get(variable)!.filter(fits);
    return [...new Map(inside.map((value) => [microdata.classOf(year, variable, value), value])).values()];
  }

  /** `choices` is put in a new order: one that has no room is unlikely to have any for the next events either. */
  private sharedOut(stratum: Stratum, variable: number, choices: number[]): Stratum[] {
    const shares: Stratum[] = [];
    let left = stratum.count;
    let fallback: { values: Values; nodes: number[]; room: number } | undefined;
    const take = (values: Values, nodes: readonly number[], count: number): void => {
      this.tally(nodes, count);
      shares.push({ values, count });
      left -= count;
    };
    for (let tries = choices.length; tries > 0 && left > 0; tries--) {
      const values = stratum.values.with(variable, choices[0]!);
      const nodes = this.microdata.nodesAlong(values, variable, stratum.values[variable]);
      const room = Math.min(...nodes.map((id) => this.room(id)));
      // A value that no known count asks about gets what the others leave.
      if (room > 0 && room < Infinity) take(values, nodes, Math.min(room, left));
      if (!fallback || room > fallback.room) fallback = { values, nodes, room };
      if (left > 0) choices.push(choices.shift()!);
    }
    if (left > 0) take(fallback?.values ?? stratum.values, fallback?.nodes ?? [], left);
    return shares;
  }
}
