import { UNKNOWN } from "../../model/dimension.js";
import { addUp } from "../query/match.js";
import type { View } from "../sources/view.js";

/**
 * The areas that have events in a year and a population only in other years, so that the sum of that year's areas is too low.
 * An area with no population in any year is more likely a misspelling, or a place outside.
 */
export function unpeopledAreas(estimates: readonly View[], events: readonly View[], year: number): string[] {
  const named = (areas: readonly string[]): Set<string> => new Set(areas.filter((area) => area !== UNKNOWN));
  const now = named(estimates.flatMap((view) => [...view.areas(year)]));
  if (now.size === 0) return [];
  const ever = named(estimates.flatMap((view) => view.values("area")));
  return [...ever].filter(
    (area) => !now.has(area) && events.some((view) => view.years.has(year) && addUp(view, year, area, []).count > 0),
  );
}
