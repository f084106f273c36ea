import type { Dataset } from "../../model/dataset.js";
import { type Dimension, UNKNOWN } from "../../model/dimension.js";
import { oneYear } from "../../model/filter.js";
import { ILL_DEFINED } from "../../model/reference.js";
import type { Count } from "../count.js";
import type { Counts } from "../counts.js";

export interface Share {
  readonly what: string;
  readonly events: Count;
  readonly total: Count;
}

/** The area and the other dimensions that a dataset's files have, with codes last. */
export function dimensionsIn(counts: Counts, kind: Dataset): Dimension[] {
  return [counts.schema.dimension("area"), ...counts.schema.dimensionsOf(kind)]
    .filter(({ id }) => counts.has(kind, id))
    .sort((a, b) => Number(a.kind === "codes") - Number(b.kind === "codes"));
}

/** For each field that a kind of event has, how many events are unknown in it; and how many causes are ill-defined. */
export function sharesOf(counts: Counts, kind: Dataset, year: number): Share[] {
  const period = oneYear(year);
  const total = counts.count(kind, { period });
  if (!total.value) return [];
  const shares = dimensionsIn(counts, kind).map(({ id, title }) => ({
    what: `Unknown ${title}`,
    events: counts.count(kind, { period, [id]: UNKNOWN }),
    total,
  }));
  if (kind === "deaths")
    shares.push({ what: "Ill-defined cause", events: counts.count(kind, { period, cause: ILL_DEFINED }), total });
  return shares.filter(({ events }) => events.value !== undefined);
}
