import type { Band } from "../base/band.js";
import { type Field, UNKNOWN } from "../base/fields.js";
import { holdsEveryCause } from "./causes.js";
import type { Answer, Subject } from "./count.js";
import { addUp, matchOf, type Question, type Sum } from "./match.js";
import type { View } from "./view.js";

export const CANNOT_SAY: Answer = { value: undefined, incomplete: false, files: [] };

/** Past this share of unknown or missing events, a figure is incomplete. */
const TOLERANCE = 0.1;
/** Sources that hide small rows hide those of 9 events or fewer. */
const LARGEST_HIDDEN = 9;

/** The stretch of each scale that a table must span to be about everyone. */
const USUAL_SPAN: Partial<Record<Field, Band>> = {
  age: { from: 0, to: 85 },
  birth_weight: { from: 1000, to: 4000 },
  gestation: { from: 28, to: 41 },
  plurality: { from: 1, to: 3 },
};
const MOTHERS_SPAN: Band = { from: 15, to: 45 };

/** One year and area: its views in order of preference, and its total. */
interface Place {
  readonly views: readonly View[];
  readonly sums: ReadonlyMap<View, Sum>;
  readonly total: Answer;
  /** No event can be missing from the total. */
  readonly certain: boolean;
  readonly unknown: Map<View, Map<Field, number>>;
}

/** All the views of one subject. It sends each question to a view that can answer it. */
export class Register {
  readonly years: readonly number[];
  private readonly places = new Map<number, Map<string | undefined, Place>>();
  private readonly areaLists = new Map<number, string[]>();
  private readonly spans = new Map<View, boolean>();
  private readonly selections = new Map<View, boolean>();

  constructor(
    readonly subject: Subject,
    readonly views: readonly View[],
    /** The areas that exist in a year, whether or not they have events. */
    private readonly knownAreas: (year: number) => readonly string[] = () => [],
  ) {
    this.years = [...new Set(views.flatMap((view) => [...view.years]))].sort((a, b) => a - b);
  }

  /** The areas with a row in a year, UNKNOWN among them. */
  areas(year: number): readonly string[] {
    if (!this.areaLists.has(year))
      this.areaLists.set(year, [...new Set(this.views.flatMap((view) => [...view.areas(year)]))].sort());
    return this.areaLists.get(year)!;
  }

  /** The views with rows for a year and area, best first. */
  viewsAt(year: number, area: string | undefined): readonly View[] {
    return this.place(year, area).views;
  }

  /** With `only`, the answer comes from that view or not at all. */
  ask(year: number, area: string | undefined, question: Question, only?: View): Answer {
    const place = this.place(year, area);
    if (question.length === 0 && !only) return place.total;
    let best = CANNOT_SAY;
    for (const view of only ? [only] : place.views) {
      const answer = this.askView(view, place, year, area, question);
      if (grade(answer) > grade(best)) best = answer;
      if (grade(best) === IN_FULL) return best;
    }
    if (only) return best;
    // No one view may cover every area, or each may have gaps in different areas.
    if (area === undefined && this.views.length > 1 && this.areas(year).length > 0) {
      const summed = this.acrossAreas(year, question, place);
      if (grade(summed) > grade(best) || (grade(summed) === grade(best) && summed.value! > best.value!)) best = summed;
    }
    return best;
  }

  /** It holds only some causes, some ages or one sex, so its sum is nobody's total. */
  isSelection(view: View): boolean {
    if (!this.selections.has(view))
      this.selections.set(view, view.traits.selected.length > 0 || (view.causeGroups && !holdsEveryCause(view.values("cause"))));
    return this.selections.get(view)!;
  }

  /** Whether a view has every category, so that what it falls short by must be its unknowns. */
  spansEveryone(view: View): boolean {
    const spans = (field: Field): boolean => {
      const span = field === "age" && /births|fetal/.test(this.subject) ? MOTHERS_SPAN : USUAL_SPAN[field];
      if (field === "cause") return view.causeGroups;
      if (!span) return view.values(field).length > 2;
      const match = matchOf(view, field, span);
      return (
        match.covers ||
        [span.from, span.to - 1].every((edge) => matchOf(view, field, { from: edge, to: edge + 1 }).codes.length > 0)
      );
    };
    if (!this.spans.has(view)) this.spans.set(view, !this.isSelection(view) && (view.traits.records || view.fields.every(spans)));
    return this.spans.get(view)!;
  }

  private place(year: number, area: string | undefined): Place {
    const ofYear = this.places.get(year) ?? this.places.set(year, new Map()).get(year)!;
    let place = ofYear.get(area);
    if (!place) ofYear.set(area, (place = this.survey(year, area)));
    return place;
  }

  private survey(year: number, area: string | undefined): Place {
    const people = this.subject === "population";
    const named = this.areas(year).length - Number(this.areas(year).includes(UNKNOWN));
    let views = this.views.filter((view) => {
      if (!view.years.has(year)) return false;
      if (area === undefined) return !people || !view.traits.areaField || view.areas(year).size >= named;
      // An area with no events has no rows. One with no population rows has no population that we know of.
      return people ? view.areas(year).has(area) : view.areas(year).size > Number(view.areas(year).has(UNKNOWN));
    });
    const sums = new Map(views.map((view) => [view, addUp(view, year, area, [])]));
    const size = (view: View): number => sums.get(view)!.count;
    if (people && area === undefined) {
      const whole = Math.max(0, ...views.filter((view) => !view.traits.areaField).map(size));
      views = views.filter((view) => !view.traits.areaField || this.isSelection(view) || size(view) >= (1 - TOLERANCE) * whole);
    }
    views.sort(
      (a, b) =>
        (a.traits.listed ?? 0) - (b.traits.listed ?? 0) || Number(a.traits.totals) - Number(b.traits.totals) || size(b) - size(a),
    );
    const place = { views, sums, unknown: new Map(), ...this.totalOf(year, area, views, sums) };
    if (area !== undefined || named === 0 || this.views.length < 2 || (people && place.total.value !== undefined)) return place;
    const summed = this.acrossAreas(year, [], undefined);
    const larger = summed.value !== undefined && summed.value > (place.total.value ?? -1);
    return larger ? { ...place, total: summed, certain: !summed.incomplete } : place;
  }

  private totalOf(
    year: number,
    area: string | undefined,
    views: readonly View[],
    sums: ReadonlyMap<View, Sum>,
  ): Pick<Place, "total" | "certain"> {
    const people = this.subject === "population";
    const gaps = (view: View): boolean => sums.get(view)!.withheld || (view.traits.hidesRows && sums.get(view)!.absent > 0);
    const able = views.filter((view) => !this.isSelection(view) && !(people && gaps(view)));
    const largest = able.toSorted((a, b) => sums.get(b)!.count - sums.get(a)!.count || Number(gaps(a)) - Number(gaps(b)))[0];
    // Estimates of a population differ by vintage, so the preferred one stands. Events are facts: the fullest count stands.
    const view = (people && able.find((candidate) => this.spansEveryone(candidate))) || largest;
    if (!view) return { total: CANNOT_SAY, certain: false };
    const { count, withheld, absent, empty } = sums.get(view)!;
    const files = view.files(year);
    if (area !== undefined && !people) {
      const rest = this.unplaced(year);
      if (area === UNKNOWN)
        return { total: { value: count + (rest.byAbsence ? 0 : rest.short), incomplete: false, files }, certain: true };
      if (empty && (gaps(view) || rest.short > 0)) return { total: { ...CANNOT_SAY, withheld: true, files }, certain: false };
    } else if (empty && gaps(view)) return { total: { ...CANNOT_SAY, withheld: true, files }, certain: false };
    const hidden = view.traits.hidesRows ? LARGEST_HIDDEN * absent : 0;
    const incomplete = withheld || hidden > TOLERANCE * (count + hidden) || this.lacksAreas(year, area);
    return { total: { value: count, incomplete, files }, certain: !gaps(view) };
  }

  private readonly unplacedByYear = new Map<number, { short: number; unknown: number; placed: number; byAbsence: boolean }>();

  /** Events that the jurisdiction has and no area does. `byAbsence`: they may belong to areas that have no rows. */
  private unplaced(year: number): { short: number; unknown: number; placed: number; byAbsence: boolean } {
    if (this.unplacedByYear.has(year)) return this.unplacedByYear.get(year)!;
    const views = this.views.filter((view) => view.years.has(year) && !this.isSelection(view));
    const most = (area: string | undefined, among: readonly View[]): number =>
      Math.max(0, ...among.map((view) => addUp(view, year, area, []).count));
    const byArea = views.filter((view) => view.traits.areaField);
    const areas = this.areas(year).filter((area) => area !== UNKNOWN);
    const placed = areas.reduce((sum, area) => sum + most(area, byArea), 0);
    const unknown = most(UNKNOWN, byArea);
    const byAbsence =
      this.knownAreas(year).some((area) => !areas.includes(area)) ||
      areas.some((area) => byArea.every((view) => addUp(view, year, area, []).withheld));
    const result = { short: Math.max(0, most(undefined, views) - placed - unknown), unknown, placed, byAbsence };
    this.unplacedByYear.set(year, result);
    return result;
  }

  /** Whether so many events are of unknown area that an area's own count may be low. */
  private lacksAreas(year: number, area: string | undefined): boolean {
    if (area === undefined || area === UNKNOWN || this.subject === "population") return false;
    const { short, unknown, placed, byAbsence } = this.unplaced(year);
    const lost = unknown + (byAbsence ? 0 : short);
    return lost > TOLERANCE * (placed + lost);
  }

  private acrossAreas(year: number, question: Question, place: Place | undefined): Answer {
    const areas = this.areas(year);
    const answers = areas.map((area) => this.ask(year, area, question));
    const strict = this.subject === "population";
    if (answers.some((answer, i) => answer.value === undefined && (strict || (!answer.withheld && areas[i] !== UNKNOWN))))
      return CANNOT_SAY;
    if (answers.every((answer) => answer.value === undefined)) return answers[0]!;
    const placed = areas.reduce((sum, area) => sum + (this.place(year, area).total.value ?? 0), 0);
    const short = place !== undefined && placed < (1 - TOLERANCE) * (place.total.value ?? 0);
    return {
      value: answers.reduce((sum, answer) => sum + (answer.value ?? 0), 0),
      incomplete: short || answers.some((answer) => answer.incomplete || answer.value === undefined),
      files: [...new Set(answers.flatMap((answer) => answer.files))].sort(),
    };
  }

  private askView(view: View, place: Place, year: number, area: string | undefined, question: Question): Answer {
    const whole = place.sums.get(view);
    const asked = (field: Field): boolean => question.some(([name]) => name === field);
    if (!whole || !question.every(([field]) => view.fields.includes(field)) || !view.traits.selected.every(asked))
      return CANNOT_SAY;
    const people = this.subject === "population";
    const everyone = this.spansEveryone(view);
    const files = view.files(year);
    const { total } = place;
    // How many events the view does not account for. With no total to go by, a selection may lack any number.
    const short = people && everyone ? 0 : total.value === undefined ? Infinity : Math.max(0, total.value - whole.count);
    const shortIsUnknown = everyone && !whole.withheld && whole.absent === 0 && short < Infinity;
    const sum = addUp(view, year, area, question);
    const unknownOn = question.filter(([, wanted]) => wanted === UNKNOWN);
    if (unknownOn.length > 0) {
      if (sum.withheld)
        return sum.empty ? { ...CANNOT_SAY, withheld: true, files } : { value: sum.count, incomplete: true, files };
      if (short > 0 && !shortIsUnknown) return CANNOT_SAY;
      return { value: sum.count + (unknownOn.length === question.length ? short : 0), incomplete: false, files };
    }

    let incomplete = this.lacksAreas(year, area);
    for (const [field] of question) {
      const unknown = this.unknownIn(view, place, year, area, field);
      if (this.neverKnown(view, year, field) || (unknown > 0 && unknown === whole.count && !whole.withheld)) return CANNOT_SAY;
      const rest = shortIsUnknown ? short : 0;
      incomplete ||= unknown + rest > TOLERANCE * (whole.count + rest);
    }
    if (sum.astride > 0) {
      if (!sum.matches.every((match) => match.vague || !match.astride.includes(1))) return CANNOT_SAY;
      if (sum.count === 0) return CANNOT_SAY;
      incomplete ||= sum.astride > TOLERANCE * (sum.count + sum.astride);
    }
    if (!view.traits.records) {
      const covered = sum.matches.every((match) => match.covers);
      // Whatever the view falls short by may belong to the categories or rows that it lacks.
      const hidden = view.traits.hidesRows && !place.certain ? LARGEST_HIDDEN * Math.max(sum.absent, covered ? 0 : 1) : 0;
      const missing = sum.absent > 0 || !covered ? Math.max(short, hidden) : 0;
      const many = missing === Infinity || missing > TOLERANCE * (sum.count + missing);
      if (!covered && many && (!everyone || sum.empty) && !(everyone && view.traits.hidesRows)) return CANNOT_SAY;
      if (sum.empty && (sum.withheld || missing > 0)) return people ? CANNOT_SAY : { ...CANNOT_SAY, withheld: true, files };
      incomplete ||= many || (people && missing > 0);
    }
    incomplete ||= sum.withheld;
    // A population that may be low would make a rate high, so it is not used at all.
    return people && incomplete ? CANNOT_SAY : { value: sum.count, incomplete, files };
  }

  private unknownIn(view: View, place: Place, year: number, area: string | undefined, field: Field): number {
    const known = place.unknown.get(view) ?? place.unknown.set(view, new Map()).get(view)!;
    if (!known.has(field)) known.set(field, addUp(view, year, area, [[field, UNKNOWN]]).count);
    return known.get(field)!;
  }

  /** A column that is blank throughout a year is as good as absent, even in an area with no events. */
  private neverKnown(view: View, year: number, field: Field): boolean {
    if (this.subject === "population") return false;
    const place = this.place(year, undefined);
    const unknown = this.unknownIn(view, place, year, undefined, field);
    return unknown > 0 && unknown === place.sums.get(view)!.count;
  }
}

const IN_FULL = 3;

function grade(answer: Answer): number {
  if (answer.value === undefined) return answer.withheld ? 1 : 0;
  return answer.incomplete ? 2 : IN_FULL;
}
