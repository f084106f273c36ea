import { remembered } from "../../base/memo.js";
import type { Subject } from "../../model/dataset.js";
import { type Field, UNKNOWN } from "../../model/dimension.js";
import { type Answer, cannotSay, filesOf, mostMissing, mostMissingFrom } from "../count.js";
import { type Coverage, narrowFieldsOf, type Universe } from "../coverage/coverage.js";
import { AreaCompleteness, ItemNonresponse } from "../coverage/item-nonresponse.js";
import type { ShortReach } from "../coverage/reach.js";
import { moreTelling } from "../coverage/reasons.js";
import { TOLERANCE } from "../coverage/thresholds.js";
import { type OwnTotals, splitsOf } from "../sources/own-totals.js";
import type { View } from "../sources/view.js";
import { answerFrom } from "./answer.js";
import { AreaTotals, countNamed } from "./area-totals.js";
import { addUp } from "./match.js";
import type { Question } from "./stratum.js";

/** One year and area: its total, and its views in order of preference. */
interface AreaYear {
  readonly total: Answer;
  readonly coverages: readonly Coverage[];
}

const [UNANSWERED, WITHHELD, INCOMPLETE, COMPLETE] = [0, 1, 2, 3];
const NO_FIELDS: readonly Field[] = [];
const NO_COLUMN = cannotSay("no-column");

function grade(answer: Answer): number {
  if (answer.value === undefined) return answer.withheld ? WITHHELD : UNANSWERED;
  return answer.incomplete ? INCOMPLETE : COMPLETE;
}

/** The one with the higher grade, or the more telling reason, or else the first. */
function better(a: Answer, b: Answer): Answer {
  if (a.reason && b.reason && !a.withheld && !b.withheld) return moreTelling(a, b);
  return grade(b) > grade(a) ? b : a;
}

/** All the views of one subject. It sends each question to a view that can answer it. */
export class Register {
  readonly years: readonly number[];
  readonly ownTotals: OwnTotals;
  private readonly isPopulation: boolean;
  private readonly totals: AreaTotals;
  private readonly areaYears = new Map<number, Map<string | undefined, AreaYear>>();
  private readonly nonresponse = new Map<View, Map<number, ItemNonresponse>>();

  constructor(
    readonly subject: Subject,
    readonly views: readonly View[],
    /** The areas that exist in a year, whether or not they have events. */
    private readonly knownAreas: (year: number) => readonly string[],
    /** The population's views, which show what categories there are. */
    private readonly estimates: readonly View[],
  ) {
    this.isPopulation = subject === "population";
    this.totals = new AreaTotals(this.isPopulation, views, knownAreas, estimates);
    this.years = this.totals.years;
    this.ownTotals = this.totals.ownTotals;
  }

  shortReach(year: number): ShortReach | undefined {
    return this.totals.shortReach(year);
  }

  areas(year: number): readonly string[] {
    return this.totals.areas(year);
  }

  hasArea(year: number, area: string): boolean {
    return this.totals.areaSet(year).has(area);
  }

  universe(view: View): Universe {
    return this.totals.universe(view);
  }

  /** The views that cover a year and area, best first. */
  viewsAt(year: number, area: string | undefined): readonly View[] {
    return this.areaYear(year, area).coverages.map(({ view }) => view);
  }

  /** With `only`, the answer comes from that view or not at all. */
  ask(year: number, area: string | undefined, question: Question, only?: View): Answer {
    const { total, coverages } = this.areaYear(year, area);
    if (question.length === 0) return total;
    if (coverages.length === 0 && total.withheld) return this.inDoubtfulArea(year, question, total);
    let best = coverages.length === 0 && total.reason ? total : (NO_COLUMN as Answer);
    let isShort = false;
    for (const coverage of coverages) {
      if (only && coverage.view !== only) continue;
      const answer = answerFrom(coverage, question);
      const short = this.ownTotals.ifShort(coverage, question, answer);
      if (!short && grade(answer) === COMPLETE) return answer;
      isShort ||= short !== undefined;
      best = better(best, short ?? answer);
    }
    if (only || isShort || area !== undefined || this.views.length < 2 || this.areas(year).length === 0) return best;
    if (!this.views.some((view) => question.every(([field]) => view.fields.includes(field)))) return best;
    if (this.totals.areasOverlap(year)) return best;
    // Perhaps no one view covers every area, or each has gaps in different areas.
    const summed = this.acrossAreas(year, question, total.value);
    if (best.withheld && summed.withheld) return { ...best, missing: Math.min(mostMissing(best), mostMissing(summed)) };
    return grade(summed) === grade(best) && summed.value! > best.value! ? summed : better(best, summed);
  }

  /** What no area can be told is not withheld from this one. */
  private inDoubtfulArea(year: number, question: Question, total: Answer): Answer {
    const fits = (view: View): boolean => view.areas(year).size > 0 && question.every(([field]) => view.fields.includes(field));
    const overall = this.views.some(fits) ? this.ask(year, undefined, question) : NO_COLUMN;
    return grade(overall) === UNANSWERED ? overall : total;
  }

  private areaYear(year: number, area: string | undefined): AreaYear {
    const byArea = this.areaYears.get(year) ?? this.areaYears.set(year, new Map()).get(year)!;
    return byArea.get(area) ?? byArea.set(area, this.assess(year, area)).get(area)!;
  }

  private assess(year: number, area: string | undefined): AreaYear {
    const { isPopulation } = this;
    const ofYear = this.views.filter((view) => view.years.has(year) && this.totals.covers(view, year, area));
    const doubts = this.totals.doubtsOfZero(year, area, ofYear);
    const covering = ofYear.filter((view) => !doubts.has(view));
    const sums = new Map(covering.map((view) => [view, addUp(view, year, area, [])]));
    const size = (view: View): number => sums.get(view)!.count;
    // The populations of a few areas are not the jurisdiction's.
    const least = isPopulation
      ? (1 - TOLERANCE) * Math.max(0, ...covering.filter((view) => !view.traits.areaField).map(size))
      : 0;
    // Each rounded figure adds its error to a sum, so the rows that need the least adding come first.
    const isRounded = (view: View): boolean => !isPopulation && this.ownTotals.slack(view, year, area) > 0;
    const views = covering
      .filter((view) => !view.traits.areaField || this.universe(view) === "selection" || size(view) >= least)
      .sort(
        (a, b) =>
          (a.traits.listed ?? 0) - (b.traits.listed ?? 0) ||
          (isPopulation || isRounded(a) || isRounded(b) ? 0 : size(b) - size(a)) ||
          Number(a.traits.totals && !isRounded(a)) - Number(b.traits.totals && !isRounded(b)) ||
          (isRounded(a) && isRounded(b) ? splitsOf(a) - splitsOf(b) : 0) ||
          size(b) - size(a),
      );

    let total = this.totals.totalOf(year, area, views, sums);
    for (const [view, reason] of doubts)
      if (this.universe(view) !== "selection" || views.length === 0) total = better(total, cannotSay(reason, view.files(year)));
    if (
      area === undefined &&
      this.views.length > 1 &&
      countNamed(this.totals.areaSet(year)) > 0 &&
      (!isPopulation || total.reason) &&
      !this.totals.areasOverlap(year)
    ) {
      const summed = this.acrossAreas(year, [], undefined);
      if (summed.value !== undefined && summed.value > (total.value ?? -1) + this.totals.slackIn(year)) total = summed;
      else if (grade(total) === UNANSWERED && grade(summed) === UNANSWERED) total = better(total, summed);
    }
    const manyOfUnknownArea = !isPopulation && area !== undefined && area !== UNKNOWN && this.totals.unplaced(year).many;
    const coverages = views.map((view): Coverage => {
      const [universe, whole] = [this.universe(view), sums.get(view)!];
      const everyone = universe === "everyone";
      // Two whole populations differ by vintage, and neither falls short of the other.
      const gap = isPopulation && everyone ? 0 : Math.max(0, (total.value ?? Infinity) - whole.count);
      const shortfall = gap > this.ownTotals.slack(view, year, area) ? gap : 0;
      const lacksRows = shortfall > 0 && !view.traits.records;
      const impliedUnknowns = everyone && !whole.withheld && whole.absent === 0 && shortfall < Infinity ? shortfall : 0;
      const byYear = remembered(this.nonresponse, view, () => new Map<number, ItemNonresponse>());
      const nonresponse = remembered(byYear, year, () => new ItemNonresponse(view, year));
      return {
        view,
        year,
        area,
        universe,
        shortfall,
        inAbsentAreas: lacksRows && area === undefined && !isPopulation ? Math.min(shortfall, this.outside(view, year)) : 0,
        absentAreas: this.totals.absentAreas(view, year, area),
        impliedUnknowns,
        narrowFields: lacksRows ? narrowFieldsOf(view, [...this.views, ...this.estimates]) : NO_FIELDS,
        totalIsCertain: grade(total) === COMPLETE,
        manyOfUnknownArea,
        areasOverlap: area === undefined && this.ownTotals.overlapIn(view, year) !== undefined,
        completeness: new AreaCompleteness(nonresponse, area, whole, impliedUnknowns),
      };
    });
    if (manyOfUnknownArea) total = { ...total, incomplete: total.value !== undefined, missing: undefined };
    return { total, coverages };
  }

  /** The events of the areas that a view has no row for. Infinity if nothing gives their totals. */
  private outside(view: View, year: number): number {
    if (!view.traits.areaField) return 0;
    if (this.totals.unplaced(year).inUnlistedAreas) return Infinity;
    return [...new Set([...this.areas(year), ...this.knownAreas(year)])]
      .filter((area) => area !== UNKNOWN && !view.areas(year).has(area))
      .reduce((sum, area) => sum + (this.areaYear(year, area).total.value ?? Infinity), 0);
  }

  private acrossAreas(year: number, question: Question, total: number | undefined): Answer {
    if (this.isPopulation && !this.totals.hasEveryArea(year)) return cannotSay("population-lacks-areas");
    const areas = this.areas(year);
    const answers: Answer[] = [];
    for (const area of areas) {
      const answer = this.ask(year, area, question);
      if (answer.value === undefined && (this.isPopulation || (!answer.withheld && area !== UNKNOWN)))
        return answer.withheld ? cannotSay("population-incomplete") : answer;
      answers.push(answer);
    }
    const placed = areas.reduce((sum, area) => sum + (this.areaYear(year, area).total.value ?? 0), 0);
    const short = placed < (1 - TOLERANCE) * (total ?? 0);
    if (short && this.isPopulation) return cannotSay("population-lacks-areas");
    const incomplete = short || answers.some((answer) => answer.incomplete || answer.value === undefined);
    const absent = incomplete && !short ? this.knownAreas(year).filter((area) => !this.hasArea(year, area)) : [];
    const missing = short ? undefined : mostMissingFrom([...answers, ...absent.map((area) => this.ask(year, area, question))]);
    if (answers.every((answer) => answer.value === undefined)) return { ...answers[0]!, missing };
    return { value: answers.reduce((sum, answer) => sum + (answer.value ?? 0), 0), incomplete, missing, files: filesOf(answers) };
  }
}
