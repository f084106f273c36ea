import { remembered } from "../../base/memo.js";
import type { Subject } from "../../model/dataset.js";
import { UNKNOWN } from "../../model/dimension.js";
import { type Answer, filesOf } from "../count.js";
import { type Coverage, coverageOf, narrowFields } from "../coverage/coverage.js";
import { BlindSpots } from "../coverage/item-nonresponse.js";
import type { View } from "../sources/view.js";
import { answerFrom, CANNOT_SAY, type Standing, TOLERANCE, withheldBy } from "./answer.js";
import { addUp, type Question, type Sum } from "./match.js";

/** One year and area: its total, and its views in order of preference. */
interface Place {
  readonly total: Answer;
  readonly views: readonly View[];
  readonly standings: readonly Standing[];
}

/** Events that the jurisdiction has and no named area does. */
interface Unplaced {
  /** The jurisdiction's total less all its areas' rows. */
  readonly short: number;
  /** They may belong to areas whose rows are absent or withheld. Otherwise they are of unknown area. */
  readonly byAbsence: boolean;
  /** Too many are of unknown area for any area's count to be trusted. */
  readonly many: boolean;
}

const IN_FULL = 3;

function grade(answer: Answer): number {
  if (answer.value === undefined) return answer.withheld ? 1 : 0;
  return answer.incomplete ? 2 : IN_FULL;
}

/** All the views of one subject. It sends each question to a view that can answer it. */
export class Register {
  readonly years: readonly number[];
  private readonly people: boolean;
  private readonly places = new Map<number, Map<string | undefined, Place>>();
  private readonly areaLists = new Map<number, string[]>();
  private readonly coverages = new Map<View, Coverage>();
  private readonly blindSpots = new Map<View, Map<number, BlindSpots>>();
  private readonly unplacedByYear = new Map<number, Unplaced>();

  constructor(
    readonly subject: Subject,
    readonly views: readonly View[],
    /** The areas that exist in a year, whether or not they have events. */
    private readonly knownAreas: (year: number) => readonly string[],
    /** The population's views, which show what categories there are. */
    private readonly estimates: readonly View[],
  ) {
    this.years = [...new Set(views.flatMap((view) => [...view.years]))].sort((a, b) => a - b);
    this.people = subject === "population";
  }

  /** The areas with a row in a year, UNKNOWN among them. */
  areas(year: number): readonly string[] {
    return remembered(this.areaLists, year, () => [...new Set(this.views.flatMap((view) => [...view.areas(year)]))].sort());
  }

  coverage(view: View): Coverage {
    return remembered(this.coverages, view, () => coverageOf(view));
  }

  /** The views that speak for a year and area, best first. */
  viewsAt(year: number, area: string | undefined): readonly View[] {
    return this.place(year, area).views;
  }

  /** With `only`, the answer comes from that view or not at all. */
  ask(year: number, area: string | undefined, question: Question, only?: View): Answer {
    const place = this.place(year, area);
    if (question.length === 0) return place.total;
    let best = CANNOT_SAY;
    for (const standing of place.standings) {
      const answer = only && standing.view !== only ? CANNOT_SAY : answerFrom(standing, question);
      if (grade(answer) === IN_FULL) return answer;
      if (grade(answer) > grade(best)) best = answer;
    }
    if (only || area !== undefined || this.views.length < 2 || this.areas(year).length === 0) return best;
    // No one view may cover every area, or each may have gaps in different areas.
    const summed = this.acrossAreas(year, question, place.total.value);
    return grade(summed) > grade(best) || (grade(summed) === grade(best) && summed.value! > best.value!) ? summed : best;
  }

  private place(year: number, area: string | undefined): Place {
    return remembered(
      remembered(this.places, year, () => new Map()),
      area,
      () => this.survey(year, area),
    );
  }

  private survey(year: number, area: string | undefined): Place {
    const { people } = this;
    const named = (areas: Iterable<string>): number => [...areas].filter((name) => name !== UNKNOWN).length;
    const speaks = (view: View): boolean => {
      if (area === undefined)
        return (
          !people || !view.traits.areaField || (named(view.areas(year)) === named(this.areas(year)) && this.hasEveryArea(year))
        );
      // An area with no events has no rows. One with no population rows has no population that we know of.
      return view.areas(year).has(area) || (!people && named(view.areas(year)) > 0);
    };
    const sums = new Map(
      this.views.filter((view) => view.years.has(year) && speaks(view)).map((view) => [view, addUp(view, year, area, [])]),
    );
    const size = (view: View): number => sums.get(view)!.count;
    // The populations of a few areas are not the jurisdiction's.
    const least = people
      ? (1 - TOLERANCE) * Math.max(0, ...[...sums.keys()].filter((view) => !view.traits.areaField).map(size))
      : 0;
    const views = [...sums.keys()]
      .filter((view) => !view.traits.areaField || this.coverage(view) === "selection" || size(view) >= least)
      .sort(
        (a, b) =>
          (a.traits.listed ?? 0) - (b.traits.listed ?? 0) ||
          Number(a.traits.totals) - Number(b.traits.totals) ||
          size(b) - size(a),
      );

    let { total, certain } = this.totalOf(year, area, views, sums);
    if (area === undefined && this.views.length > 1 && named(this.areas(year)) > 0 && !(people && total.value !== undefined)) {
      const summed = this.acrossAreas(year, [], undefined);
      if (summed.value !== undefined && summed.value > (total.value ?? -1)) [total, certain] = [summed, !summed.incomplete];
    }
    const inArea = !people && area !== undefined && area !== UNKNOWN;
    const lacksAreas = inArea && this.unplaced(year).many;
    const standings = views.map((view): Standing => {
      const everyone = this.coverage(view) === "everyone";
      // Two whole populations differ by vintage, and neither falls short of the other.
      const short = people && everyone ? 0 : total.value === undefined ? Infinity : Math.max(0, total.value - size(view));
      const lacking = short > 0 && !view.traits.records;
      const elsewhere = lacking && area === undefined && !people ? Math.min(short, this.outside(view, year)) : 0;
      const narrow = lacking ? narrowFields(view, [...this.views, ...this.estimates]) : [];
      const blindSpots = remembered(
        remembered(this.blindSpots, view, () => new Map()),
        year,
        () => new BlindSpots(view, year),
      );
      const blindToAreas = inArea && blindSpots.possibleIn("area");
      const gaps = { short, elsewhere, narrow, certain, lacksAreas, blindSpots, blindToAreas };
      return { view, year, area, people, everyone, whole: sums.get(view)!, ...gaps, fields: new Map() };
    });
    return { total: lacksAreas && total.value !== undefined ? { ...total, incomplete: true } : total, views, standings };
  }

  /** Whether the population has every area that exists in a year, or adds up to a total without them, as after a merger. */
  private hasEveryArea(year: number): boolean {
    if (this.knownAreas(year).every((area) => this.areas(year).includes(area))) return true;
    const sums = (byArea: boolean): number[] =>
      this.views
        .filter((view) => view.years.has(year) && (view.traits.areaField !== undefined) === byArea)
        .map((view) => addUp(view, year, undefined, []).count);
    return sums(false).some((total) => sums(true).some((sum) => Math.abs(total - sum) < 1));
  }

  /** The events of the areas that a view has no row for. Infinity if nothing gives their totals. */
  private outside(view: View, year: number): number {
    if (!view.traits.areaField) return 0;
    return [...new Set([...this.areas(year), ...this.knownAreas(year)])]
      .filter((area) => area !== UNKNOWN && !view.areas(year).has(area))
      .reduce((sum, area) => sum + (this.place(year, area).total.value ?? Infinity), 0);
  }

  private totalOf(
    year: number,
    area: string | undefined,
    views: readonly View[],
    sums: ReadonlyMap<View, Sum>,
  ): { total: Answer; certain: boolean } {
    const { people } = this;
    const gaps = (view: View): boolean => sums.get(view)!.withheld || (view.traits.hidesRows && sums.get(view)!.absent > 0);
    const able = views.filter((view) => this.coverage(view) !== "selection" && !(people && gaps(view)));
    const largest = able.toSorted((a, b) => sums.get(b)!.count - sums.get(a)!.count || Number(gaps(a)) - Number(gaps(b)))[0];
    // Populations are estimates, so the preferred one stands. Events are facts: the fullest count stands.
    const view = (people && able.find((candidate) => this.coverage(candidate) === "everyone")) || largest;
    if (!view) return { total: CANNOT_SAY, certain: false };
    const { count, empty } = sums.get(view)!;
    const files = view.files(year);
    const rest = area !== undefined && !people ? this.unplaced(year) : undefined;
    if (rest && area === UNKNOWN)
      return { total: { value: count + (rest.byAbsence ? 0 : rest.short), incomplete: false, files }, certain: true };
    if (empty && (gaps(view) || rest?.short)) return { total: withheldBy(files), certain: false };
    return { total: { value: count, incomplete: gaps(view), files }, certain: !gaps(view) };
  }

  private unplaced(year: number): Unplaced {
    return remembered(this.unplacedByYear, year, () => {
      const views = this.views.filter((view) => view.years.has(year) && this.coverage(view) !== "selection");
      const byArea = views.filter((view) => view.traits.areaField);
      const most = (area: string | undefined, among: readonly View[]): number =>
        Math.max(0, ...among.map((view) => addUp(view, year, area, []).count));
      const areas = this.areas(year).filter((area) => area !== UNKNOWN);
      const placed = areas.reduce((sum, area) => sum + most(area, byArea), 0);
      const unknown = most(UNKNOWN, byArea);
      const short = Math.max(0, most(undefined, views) - placed - unknown);
      const withheld = (area: string): boolean => byArea.every((view) => addUp(view, year, area, []).withheld);
      const byAbsence = short > 0 && (this.knownAreas(year).some((area) => !areas.includes(area)) || areas.some(withheld));
      const lost = unknown + (byAbsence ? 0 : short);
      return { short, byAbsence, many: lost > TOLERANCE * (placed + lost) };
    });
  }

  private acrossAreas(year: number, question: Question, total: number | undefined): Answer {
    if (this.people && !this.hasEveryArea(year)) return CANNOT_SAY;
    const areas = this.areas(year);
    const answers: Answer[] = [];
    for (const area of areas) {
      const answer = this.ask(year, area, question);
      if (answer.value === undefined && (this.people || (!answer.withheld && area !== UNKNOWN))) return CANNOT_SAY;
      answers.push(answer);
    }
    if (answers.every((answer) => answer.value === undefined)) return answers[0]!;
    const placed = areas.reduce((sum, area) => sum + (this.place(year, area).total.value ?? 0), 0);
    const short = placed < (1 - TOLERANCE) * (total ?? 0);
    if (short && this.people) return CANNOT_SAY;
    return {
      value: answers.reduce((sum, answer) => sum + (answer.value ?? 0), 0),
      incomplete: short || answers.some((answer) => answer.incomplete || answer.value === undefined),
      files: filesOf(answers),
    };
  }
}
