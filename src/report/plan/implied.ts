// Whatever report.yaml declares and no table shows gets a plain table, so that declaring a column is enough to see it.
import type { Config } from "../../config/config.js";
import type { TableDeclaration } from "../../config/table.js";
import type { Dataset } from "../../model/dataset.js";
import { dimensionsOfMeasure } from "../../model/quantity.js";
import { splitsOf, type TablePlan } from "./plan.js";

interface Implied {
  readonly table: TableDeclaration;
  /** The declaration in report.yaml. */
  readonly at: readonly string[];
}

const CRUDE_RATES: Readonly<Record<Dataset, string>> = { births: "crude-birth-rate", deaths: "crude-death-rate" };

export function impliedTables(
  { schema, ownDeclarations }: Config,
  plans: readonly TablePlan[],
  taken: ReadonlySet<string>,
): Implied[] {
  const ids = new Set(taken);
  const table = (at: string[], name: string, measures: string[], axis: string): Implied => {
    const stem = `${name}-by-${axis}`.toLowerCase().replaceAll("_", "-").slice(0, 56);
    let id = stem;
    for (let copy = 2; ids.has(id); copy++) id = `${stem}-${copy}`;
    ids.add(id);
    return { at, table: { id, measures, rows: [axis], intervals: axis === "year" } };
  };
  const shown = plans.flatMap(({ measures }) => measures.map(({ id }) => id));
  const byYear = (section: string, names: readonly string[]): Implied[] =>
    names.filter((id) => !shown.includes(id)).map((id) => table([section, id], id, [id], "year"));
  const used = [...plans.flatMap(splitsOf), ...schema.declared.measures.flatMap(dimensionsOfMeasure)];
  const unused = ownDeclarations.dimensions
    .map((id) => schema.dimension(id))
    .filter(({ id, declared }) => declared && !used.includes(id));
  const byDimension = unused.flatMap(({ id, datasets, within, in: inDataset }) => {
    const events = datasets.filter((dataset) => dataset !== "population");
    return (events.length > 0 ? events : datasets).map((dataset) => {
      const rate = datasets.includes("population") ? CRUDE_RATES[dataset] : undefined;
      const share = within || dataset === "population" ? undefined : `percent-of-${dataset}`;
      const measures = inDataset?.[dataset]?.ofInfants
        ? ["infant-deaths"]
        : [dataset, share, rate].filter((each) => each !== undefined);
      return table(["dimensions", id], dataset, measures, id);
    });
  });
  return [
    ...byYear(
      "datasets",
      schema.declared.datasets.map(({ id }) => id),
    ),
    ...byDimension,
    ...byYear("measures", ownDeclarations.measures),
  ];
}
