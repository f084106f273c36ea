// Whether the areas that have events hold all the jurisdiction's people. The deaths of five states are not the nation's.
import { UNKNOWN } from "../../model/dimension.js";
import { addUp, sumIn } from "../query/match.js";
import type { View } from "../sources/view.js";
import { LEAST_EXPECTED_IN_AREA, LEAST_RELATIVE_RATE, TOLERANCE, VINTAGE_SHARE } from "./thresholds.js";

/** A year's events that are of only some of the jurisdiction's areas. */
export interface ShortReach {
  /** The areas that have events and a population. */
  readonly areas: readonly string[];
  /** Their share of the jurisdiction's people. */
  readonly share: number;
  /** The population's areas that should have had many events, and have no row. */
  readonly absent: readonly string[];
  readonly file: string | undefined;
}

/** A year's people, by area and in all. */
export class People {
  readonly byArea: Map<string, number> = new Map();
  /** The jurisdiction's people who are in none of the areas that the population lists. */
  readonly unlisted: number;
  readonly all: number;

  constructor(estimates: readonly View[], year: number) {
    for (const view of estimates)
      for (const area of view.areas(year))
        if (area !== UNKNOWN) this.byArea.set(area, Math.max(this.byArea.get(area) ?? 0, addUp(view, year, area, []).count));
    const listed = [...this.byArea.values()].reduce((a, b) => a + b, 0);
    const totals = estimates.filter((view) => view.years.has(year) && !view.traits.areaField);
    this.all = Math.max(listed, ...totals.map((view) => sumIn(view, year)));
    // Areas whose rows are of some ages only, or are withheld, have more people than they show.
    const showsAll = (view: View): boolean => view.traits.selected.length === 0 && !addUp(view, year, undefined, []).withheld;
    const isTelling = estimates.some((view) => view.areas(year).size > 0 && showsAll(view));
    this.unlisted = isTelling && this.all - listed > VINTAGE_SHARE * this.all ? this.all - listed : 0;
  }
}

/** Undefined if the areas with rows hold nearly everyone, or if the others' events may be in a total or among the unknowns. */
export function shortReach(views: readonly View[], people: People, year: number): ShortReach | undefined {
  const own = views.filter((view) => view.years.has(year));
  const byArea = own.filter((view) => view.traits.areaField);
  const areas = [...people.byArea.keys()].filter((area) => byArea.some((view) => view.areas(year).has(area)));
  const peopleIn = (some: readonly string[]): number => some.reduce((sum, area) => sum + people.byArea.get(area)!, 0);
  const eventsIn = (area: string): number => Math.max(...byArea.map((view) => addUp(view, year, area, []).count));
  const [covered, placed] = [peopleIn(areas), areas.reduce((sum, area) => sum + eventsIn(area), 0)];
  if (covered === 0) return undefined;
  const isMany = (size: number): boolean => (placed * size) / covered >= LEAST_EXPECTED_IN_AREA;
  // Each area is judged alone, since many small ones have no events by chance.
  const present = new Set(areas);
  const absent = [...people.byArea].filter(([area, size]) => isMany(size) && !present.has(area)).map(([area]) => area);
  const unlisted = isMany(people.unlisted) ? people.unlisted : 0;
  const lacking = unlisted + peopleIn(absent);
  if (unlisted === 0 && lacking <= TOLERANCE * people.all) return undefined;
  const elsewhere = Math.max(...own.map((view) => sumIn(view, year))) - placed;
  // The listed areas may have far more than their share, as where a hospital stands.
  if (elsewhere > placed || elsewhere >= (LEAST_RELATIVE_RATE * placed * lacking) / covered) return undefined;
  return { areas, absent, share: covered / people.all, file: byArea[0]!.files(year)[0] };
}
