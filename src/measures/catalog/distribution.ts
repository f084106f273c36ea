// Percent distributions: each category's share of the events whose category is known.
import { remembered } from "../../base/memo.js";
import type { Dataset } from "../../model/dataset.js";
import { knownValues } from "../../model/filter.js";
import type { Schema } from "../../model/schema.js";
import type { Measure } from "../measure.js";
import { named, rate } from "./declare.js";

/** `words` are what the dataset counts, as in "live births". */
export function percentOf(dataset: Dataset, words: string): Measure {
  const events = { subject: dataset };
  return rate(named(`${words} in the category`, events), named(`${words} whose category is known`, events), 100, {
    id: `percent-of-${dataset}`,
    name: `Percent of ${words}`,
    heading: "Percent",
    unit: `percent of ${words}`,
    definition: `A category's share of the ${words} in the same group, leaving out those whose category is unknown.`,
    distributes: true,
    needs: `a ${dataset} file`,
  });
}

const known = new WeakMap<Schema, Map<string, Measure>>();

/** The measure as a distribution along one axis. A cause's share of all deaths is the one that keeps the unknowns in its base. */
export function distributionOver(measure: Measure, over: string, schema: Schema): Measure {
  if (measure.requires === over) return measure;
  const made = known.get(schema) ?? known.set(schema, new Map()).get(schema)!;
  return remembered(made, `${measure.id} ${over}`, () => {
    const { subject } = measure.numerator[0]!;
    const dimension = schema.dimension(over);
    // The known areas are whichever the files have, so the worksheet names them.
    const denominator = [dimension.kind === "places" ? { subject } : { subject, only: { [over]: knownValues(dimension) } }];
    const base = dimension.within ? `, in the same ${schema.dimension(dimension.within).title}` : "";
    const note = `Percents are of those whose ${dimension.kind === "places" ? "area" : dimension.title} is known${base}.`;
    const general = measure.requires ? percentOf(subject, subject) : measure;
    return { ...general, name: measure.name, denominator, over, requires: over, note };
  });
}
