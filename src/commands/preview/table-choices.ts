// What a new table can be made of: the measures that the files can feed, and the dimensions that the report has figures by.
import { remembered } from "../../base/memo.js";
import { byName, capitalize } from "../../base/words.js";
import { measuresOf } from "../../measures/catalog/index.js";
import { type Measure, splitsFor, subjectsOf } from "../../measures/measure.js";
import { parseBandLabel } from "../../model/band.js";
import { datasetInWords, datasetOf } from "../../model/dataset.js";
import { ALL, UNKNOWN } from "../../model/dimension.js";
import type { Report } from "../../report/model.js";
import type { Compiled } from "../compile.js";

export interface Option {
  readonly id: string;
  readonly title: string;
}

export interface TableChoices {
  /** `splits` are the dimensions that a measure can be split by. */
  readonly measures: readonly (Option & { readonly group: string; readonly splits: readonly string[] })[];
  readonly dimensions: readonly (Option & { readonly categories: readonly Option[] })[];
  readonly years: readonly number[];
  /** The years that `period: pooled` adds up, such as "2022 to 2024". */
  readonly pooled?: string;
}

function categoriesIn({ cells, schema, causes }: Report): Map<string, Option[]> {
  const values = new Map<string, Set<string>>();
  for (const { key } of cells.values())
    for (const split of schema.splits)
      if (key[split] !== ALL && key[split] !== UNKNOWN) remembered(values, split, () => new Set()).add(key[split]!);
  const inOrder = (split: string, ids: Set<string>): Option[] => {
    const options = [...ids].map((id) => ({ id, title: capitalize(split === "cause" ? (causes[id] ?? id) : id) }));
    if (split === "cause") return options.sort((a, b) => byName(a.title, b.title));
    const edge = ({ id }: Option, end: "from" | "to"): number => parseBandLabel(id)?.[end] ?? 0;
    return schema.isBanded(split)
      ? options.sort((a, b) => edge(a, "from") - edge(b, "from") || edge(a, "to") - edge(b, "to"))
      : options;
  };
  return new Map([...values].map(([split, ids]) => [split, inOrder(split, ids)]));
}

export function tableChoicesOf({ report, inputs, context }: Compiled): TableChoices {
  const { schema } = report;
  const categories = categoriesIn(report);
  const isFed = (measure: Measure): boolean =>
    subjectsOf(measure).every((subject) => inputs.tallies.some(({ kind }) => kind === datasetOf(subject)));
  const measures = measuresOf(schema).filter((measure) => !["trend", "model"].includes(measure.formula) && isFed(measure));
  const { years, pooled } = context.scope;
  return {
    measures: measures.map((measure) => ({
      id: measure.id,
      title: capitalize(measure.name),
      group: capitalize(datasetInWords(datasetOf(measure.numerator[0]!.subject))),
      splits: splitsFor(measure.distributes ? { ...measure, over: ALL } : measure, schema),
    })),
    dimensions: schema.splits
      .filter((id) => categories.has(id))
      .map((id) => ({
        id,
        title: capitalize(id === "area" ? report.areaNoun : schema.dimension(id).title),
        categories: categories.get(id)!,
      })),
    years,
    pooled: pooled && `${pooled.from} to ${pooled.to}`,
  };
}
