// Two dimensions that depend on each other let a reader subtract across tables. Births with under 4 visits, less those with
// under 3, are those with just 3. Deaths that mention diabetes, less those from it, are those that it only contributed to.
// No sum along one dimension leads to such a difference, so the counts by both dimensions at once are added.
import { remembered } from "../../base/memo.js";
import type { Count } from "../../counts/count.js";
import type { Counts } from "../../counts/counts.js";
import { datasetOf } from "../../model/dataset.js";
import { type Filter, oneYear, periodLabel, type Restriction, restrictionLabel, yearsIn } from "../../model/filter.js";
import { containsCodes } from "../../model/icd10.js";
import type { Cause } from "../../model/reference.js";
import { joined, sharedColumns } from "../microdata/dependence.js";

/** The counts that cross the given ones, where their dimensions depend on each other. */
export function crossingsOf(given: readonly Count[], counts: Counts): Count[] {
  const crossings = [...new Set(given.map(({ subject }) => subject))].flatMap((subject) => {
    const filters = [...new Set(given.filter((count) => count.subject === subject))].map(({ filter }) => filter);
    const pairs = joined(sharedColumns(counts, datasetOf(subject))).flatMap((set) =>
      set.flatMap((first) => set.filter((second) => second !== first).map((second) => [first, second] as const)),
    );
    const crossed = [...pairs.flatMap(([first, second]) => ofOneColumn(filters, first, second)), ...ofMentions(filters)];
    return crossed.map((filter) => counts.count(subject, filter));
  });
  return [...new Set(crossings)].filter(({ value }) => value !== undefined);
}

/** A region is a set of areas. */
function dimensionOf(split: string): string {
  return split === "region" ? "area" : split;
}

function dimensionsIn(filter: Filter): string[] {
  return Object.keys(filter)
    .flatMap((split) => (split === "period" || filter[split] === undefined ? [] : dimensionOf(split)))
    .sort();
}

/** What some filters of one period, split alike, ask of one dimension. */
interface Axis {
  readonly period: Filter["period"];
  readonly dimensions: readonly string[];
  readonly restrictions: Map<string, readonly [split: string, value: Restriction]>;
}

function axesOf(filters: readonly Filter[], dimension: string): Axis[] {
  const axes = new Map<string, Axis>();
  for (const filter of filters) {
    const [{ period }, dimensions] = [filter, dimensionsIn(filter)];
    const split = dimension === "area" && filter.area === undefined ? "region" : dimension;
    const axis = remembered(axes, `${periodLabel(period)} ${dimensions}`, () => ({
      period,
      dimensions,
      restrictions: new Map(),
    }));
    axis.restrictions.set(`${split} ${restrictionLabel(filter[split]!)}`, [split, filter[split]!]);
  }
  return [...axes.values()];
}

/** For each axis of some of the same years, the filter with only `kept` and the dimensions that both have. That is where the two meet. */
function meetings(filter: Filter, kept: string, axes: readonly Axis[]): [Filter, Axis][] {
  const { from, to } = filter.period;
  return axes
    .filter(({ period }) => period.from <= to && from <= period.to)
    .map((axis) => {
      const stays = ([split]: [string, unknown]): boolean => ["period", kept, ...axis.dimensions].includes(dimensionOf(split));
      return [Object.fromEntries(Object.entries(filter).filter(stays)) as Filter, axis];
    });
}

function ofOneColumn(filters: readonly Filter[], first: string, second: string): Filter[] {
  const by = (one: string, other: string): Filter[] =>
    filters.filter((filter) => dimensionsIn(filter).includes(one) && !dimensionsIn(filter).includes(other));
  if (second === "year")
    return by(first, second).flatMap((filter) => yearsIn(filter.period).map((year) => ({ ...filter, period: oneYear(year) })));
  const axes = axesOf(by(second, first), second);
  return by(first, second).flatMap((filter) =>
    meetings(filter, first, axes).flatMap(([shared, { restrictions }]) =>
      [...restrictions.values()].map(([split, value]) => ({ ...shared, [split]: value })),
    ),
  );
}

/** A death mentions its own cause, so each cause inside a list of mentions is a part of the deaths that mention it. */
function ofMentions(filters: readonly Filter[]): Filter[] {
  const by = (mentioning: boolean): Filter[] =>
    filters.filter(({ cause }) => typeof cause === "object" && (cause.mentions !== undefined) === mentioning);
  const axes = axesOf(by(true), "cause");
  const causes = new Map<string, Cause>();
  return (axes.length > 0 ? by(false) : []).flatMap((filter) =>
    meetings(filter, "cause", axes).flatMap(([shared, { restrictions }]) => {
      const own = filter.cause as Cause;
      return [...restrictions.values()]
        .map(([, cause]) => cause as Cause)
        .filter(({ codes, mentions }) => containsCodes(codes, own.codes) && containsCodes(mentions!, own.codes))
        .map(({ id, mentions }) => ({ ...shared, cause: remembered(causes, `${own.id} ${id}`, () => ({ ...own, mentions })) }));
    }),
  );
}
