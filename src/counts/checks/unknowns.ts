import type { Dataset } from "../../model/dataset.js";
import { UNKNOWN } from "../../model/dimension.js";
import { oneYear } from "../../model/filter.js";
import { ILL_DEFINED } from "../../model/reference.js";
import type { Count } from "../count.js";
import type { Counts } from "../counts.js";

export interface Share {
  readonly what: string;
  readonly events: Count;
  readonly total: Count;
}

const DESCRIBED = [
  "area",
  "sex",
  "race",
  "ethnicity",
  "age",
  "marital_status",
  "birth_weight",
  "gestation",
  "plurality",
  "cause",
] as const;

/** For each field that a kind of event has, how many events are unknown in it; and how many causes are ill-defined. */
export function sharesOf(counts: Counts, kind: Dataset, year: number): Share[] {
  const period = oneYear(year);
  const total = counts.count(kind, { period });
  if (!total.value) return [];
  const shares = DESCRIBED.filter((field) => counts.has(kind, field)).map((field) => {
    const name = field === "age" && (kind === "births" || kind === "fetal-deaths") ? "mother's age" : field.replace("_", " ");
    return { what: `Unknown ${name}`, events: counts.count(kind, { period, [field]: UNKNOWN }), total };
  });
  if (kind === "deaths")
    shares.push({ what: "Ill-defined cause", events: counts.count(kind, { period, cause: ILL_DEFINED }), total });
  return shares.filter(({ events }) => events.value !== undefined);
}
