// An area with no rows had no events, unless they may be in the rows of a place that is none of the report's areas.
import { nearest } from "../../base/words.js";
import { UNKNOWN } from "../../model/dimension.js";
import { isPooledArea } from "../../model/geography/area-name.js";
import { addUp, sumIn } from "../query/match.js";
import type { View } from "../sources/view.js";
import { LEAST_EXPECTED_TO_DOUBT, LEAST_RELATIVE_RATE, LEAST_UNKNOWN } from "./thresholds.js";

/** The places in one view and year whose events may be those of an area that has no rows. */
export class StrayAreas {
  private readonly pooled: boolean;
  private readonly unmatched: readonly string[];
  private readonly unmatchedEvents: number;
  private readonly everyone: number;

  constructor(
    private readonly view: View,
    private readonly year: number,
    /** The year's population of each area. Empty if it is not given by area. */
    private readonly people: ReadonlyMap<string, number>,
  ) {
    const places = [...view.areas(year)]
      .filter((name) => name !== UNKNOWN)
      .map((name) => ({ name, ...addUp(view, year, name, []) }));
    const strays = places.filter(({ name, count, withheld }) => !people.has(name) && (count > 0 || withheld));
    this.pooled = strays.some(({ name }) => isPooledArea(name)) || places.some(({ empty, withheld }) => empty && withheld);
    const unmatched = people.size > 0 ? strays.filter(({ name }) => !isPooledArea(name)) : [];
    this.everyone = [...people.values()].reduce((sum, size) => sum + size, 0);
    this.unmatched = unmatched.map(({ name }) => name);
    this.unmatchedEvents = unmatched.reduce((sum, { count }) => sum + count, 0);
  }

  /** Why an area's lack of rows is no evidence that it had no events. */
  whyNotZero(area: string): "areas-unmatched" | "areas-pooled" | "areas-unknown" | undefined {
    if (this.mayBeUnmatched(area)) return "areas-unmatched";
    return this.pooled ? "areas-pooled" : this.mayBeUnknown(area) ? "areas-unknown" : undefined;
  }

  /** Whether the area should have had events, and those of unknown area are enough to be them. */
  private mayBeUnknown(area: string): boolean {
    const unknown = addUp(this.view, this.year, UNKNOWN, []).count;
    if (unknown < LEAST_UNKNOWN) return false;
    const expected = this.shareOf(area) * sumIn(this.view, this.year);
    return expected >= LEAST_EXPECTED_TO_DOUBT && unknown >= LEAST_RELATIVE_RATE * expected;
  }

  private shareOf(area: string): number {
    return (this.people.get(area) ?? 0) / this.everyone;
  }

  /**
   * A slip in a few records does not take the zeros of all small areas, but only of those that it may be a misspelling of, or
   * that should have had events. The verdict is the same for any number of them from 1 to 9, and so reveals none.
   */
  private mayBeUnmatched(area: string): boolean {
    const { view, people, unmatched } = this;
    if (unmatched.length === 0) return false;
    if (!view.traits.records || this.unmatchedEvents >= LEAST_UNKNOWN) return true;
    const expected = this.shareOf(area) * (sumIn(view, this.year) - this.unmatchedEvents);
    const noneMatch = ![...view.areas(this.year)].some((name) => people.has(name));
    return noneMatch || expected >= LEAST_EXPECTED_TO_DOUBT || unmatched.some((name) => nearest(name, people.keys()) === area);
  }
}
