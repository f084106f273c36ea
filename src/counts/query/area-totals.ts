import { remembered } from "../../base/memo.js";
import { UNKNOWN } from "../../model/dimension.js";
import { type Answer, cannotSay } from "../count.js";
import { type Universe, universeOf } from "../coverage/coverage.js";
import { People, type ShortReach, shortReach } from "../coverage/reach.js";
import type { ReasonId } from "../coverage/reasons.js";
import { StrayAreas } from "../coverage/stray-areas.js";
import { type Unplaced, unplacedEvents } from "../coverage/unplaced.js";
import { OwnTotals } from "../sources/own-totals.js";
import type { View } from "../sources/view.js";
import { sameSum, type Sum, sumIn } from "./match.js";
import { mostInRows } from "./withheld.js";

/** Which years and areas the views of one subject cover, and the total of each. */
export class AreaTotals {
  readonly years: readonly number[];
  readonly ownTotals: OwnTotals;
  private readonly peopleByYear = new Map<number, People>();
  private readonly reaches = new Map<number, ShortReach | undefined>();
  private readonly areaLists = new Map<number, string[]>();
  private readonly areaSets = new Map<number, Set<string>>();
  private readonly universes = new Map<View, Universe>();
  private readonly strays = new Map<View, Map<number, StrayAreas>>();
  private readonly unplacedByYear = new Map<number, Unplaced>();

  constructor(
    private readonly isPopulation: boolean,
    private readonly views: readonly View[],
    private readonly knownAreas: (year: number) => readonly string[],
    private readonly estimates: readonly View[],
  ) {
    this.years = [...new Set(views.flatMap((view) => [...view.years]))].sort((a, b) => a - b);
    this.ownTotals = new OwnTotals(views, (year) => this.people(year).byArea);
  }

  /** Undefined unless the year's events are of only some of the jurisdiction's areas, so that their sum is not its total. */
  shortReach(year: number): ShortReach | undefined {
    if (!this.reaches.has(year)) this.reaches.set(year, shortReach(this.views, this.people(year), year));
    return this.reaches.get(year);
  }

  /** The areas with a row in a year, UNKNOWN among them. */
  areas(year: number): readonly string[] {
    return remembered(this.areaLists, year, () => [...this.areaSet(year)].sort());
  }

  areaSet(year: number): ReadonlySet<string> {
    return remembered(this.areaSets, year, () => new Set(this.views.flatMap((view) => [...view.areas(year)])));
  }

  universe(view: View): Universe {
    return remembered(this.universes, view, () => universeOf(view));
  }

  covers(view: View, year: number, area: string | undefined): boolean {
    // An area with no events has no rows. One with no population rows has no population that we know of.
    if (area !== undefined) return view.areas(year).has(area) || (!this.isPopulation && countNamed(view.areas(year)) > 0);
    if (!this.isPopulation || !view.traits.areaField) return true;
    return countNamed(view.areas(year)) === countNamed(this.areaSet(year)) && this.hasEveryArea(year);
  }

  /** The views whose lack of rows for an area does not show that it had no events, and why. */
  doubtsOfZero(year: number, area: string | undefined, views: readonly View[]): Map<View, ReasonId> {
    const doubts = new Map<View, ReasonId>();
    if (this.isPopulation || area === undefined || area === UNKNOWN) return doubts;
    // With a total for the area, each view's shortfall tells what it lacks.
    if (views.some((view) => view.areas(year).has(area) && this.universe(view) !== "selection")) return doubts;
    for (const view of views.filter((own) => !own.areas(year).has(area))) {
      const byYear = remembered(this.strays, view, () => new Map<number, StrayAreas>());
      const reason = remembered(byYear, year, () => new StrayAreas(view, year, this.people(year).byArea)).whyNotZero(area);
      if (reason) doubts.set(view, reason);
      else if (this.shortReach(year)?.absent.includes(area)) doubts.set(view, "rows-left-out");
    }
    return doubts;
  }

  totalOf(year: number, area: string | undefined, views: readonly View[], sums: ReadonlyMap<View, Sum>): Answer {
    const { isPopulation } = this;
    const gaps = (view: View): boolean =>
      sums.get(view)!.withheld ||
      (view.traits.hidesRows && (sums.get(view)!.absent > 0 || this.absentAreas(view, year, area) > 0));
    const isOutranked = (view: View): boolean =>
      (area === undefined && this.ownTotals.overlapIn(view, year) !== undefined) ||
      (!isPopulation && this.ownTotals.isRoundedSum(view, year, area));
    const able = views.filter(
      (view) => this.universe(view) !== "selection" && !(isPopulation && gaps(view)) && !isOutranked(view),
    );
    const largest = able.toSorted((a, b) => sums.get(b)!.count - sums.get(a)!.count || Number(gaps(a)) - Number(gaps(b)))[0];
    // Populations are estimates, so the preferred one is used. Events are facts, so the fullest count is used.
    const view = (isPopulation && able.find((candidate) => this.universe(candidate) === "everyone")) || largest;
    if (!view) return cannotSay(this.whyNoTotal(year, area, views));
    const { count, empty, withheld } = sums.get(view)!;
    const files = view.files(year);
    const rest = area !== undefined && !isPopulation ? this.unplaced(year) : undefined;
    if (rest && area === UNKNOWN) return { value: count + (rest.inAbsentAreas ? 0 : rest.shortfall), incomplete: false, files };
    const at = { view, area, absentAreas: this.absentAreas(view, year, area) };
    const missing = gaps(view) ? mostInRows(at, [], sums.get(view)!) : undefined;
    if (empty && (gaps(view) || rest?.shortfall)) return cannotSay(withheld ? "withheld" : "rows-left-out", files, missing);
    return { value: count, incomplete: gaps(view), missing, files };
  }

  areasOverlap(year: number): boolean {
    return this.views.some((view) => view.years.has(year) && this.ownTotals.overlapIn(view, year));
  }

  /** How far the sum of the areas may be from the total by rounding. */
  slackIn(year: number): number {
    return Math.max(
      0,
      ...this.views.filter((view) => view.years.has(year)).map((view) => this.ownTotals.slack(view, year, undefined)),
    );
  }

  /** Whether the population has every area that exists in a year, or adds up to a total without them, as after a merger. */
  hasEveryArea(year: number): boolean {
    if (this.knownAreas(year).every((area) => this.areaSet(year).has(area))) return true;
    const sums = (byArea: boolean): number[] =>
      this.views
        .filter((view) => view.years.has(year) && (view.traits.areaField !== undefined) === byArea)
        .map((view) => sumIn(view, year));
    return sums(false).some((total) => sums(true).some((sum) => sameSum(total, sum)));
  }

  /** How many areas a sum over them all is without, that have a population and no row. */
  absentAreas(view: View, year: number, area: string | undefined): number {
    if (this.isPopulation || area !== undefined || !view.traits.areaField) return 0;
    return this.knownAreas(year).filter((known) => !view.areas(year).has(known)).length;
  }

  unplaced(year: number): Unplaced {
    return remembered(this.unplacedByYear, year, () => {
      const views = this.views.filter((view) => view.years.has(year) && this.universe(view) !== "selection");
      const areas = { listed: this.areas(year), known: this.knownAreas(year), people: this.people(year) };
      return unplacedEvents(views, year, areas, this.slackIn(year));
    });
  }

  /** Why no view gives a total. If no rule applies, it is the whole population that is wanted, and no view has every area. */
  private whyNoTotal(year: number, area: string | undefined, views: readonly View[]): ReasonId {
    const rules: [ReasonId, applies: boolean][] = [
      ["no-file", this.views.length === 0],
      ["no-year", !this.years.includes(year)],
      ["population-incomplete", views.some((view) => this.universe(view) !== "selection")],
      ["selection", views.length > 0],
      ["no-areas", countNamed(this.areaSet(year)) === 0],
      ["no-area-population", area !== undefined],
    ];
    return rules.find(([, applies]) => applies)?.[0] ?? "population-lacks-areas";
  }

  private people(year: number): People {
    return remembered(this.peopleByYear, year, () => new People(this.estimates, year));
  }
}

export function countNamed(areas: ReadonlySet<string>): number {
  return areas.size - Number(areas.has(UNKNOWN));
}
