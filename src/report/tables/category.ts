import type { Restrictions } from "../../model/filter.js";
import type { Ranking } from "../model.js";

/** One step along an axis. A `summary` is the trend over the years. */
export interface Category {
  readonly label: string;
  readonly detail?: string;
  readonly role: "data" | "total" | "unknown" | "summary";
  readonly filter: Restrictions;
  readonly rankedBy?: Ranking;
  /** Ages 0 to 4 together, shown only where the under-1 population could not be derived. */
  readonly fallback?: boolean;
}
