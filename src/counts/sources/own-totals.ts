// A file's own total outranks its other rows where they are shown to be rounded, to overlap, or to leave some events out.
import { remembered } from "../../base/memo.js";
import { UNKNOWN } from "../../model/dimension.js";
import { isInsideAnother } from "../../model/geography/area-name.js";
import { type Answer, cannotSay } from "../count.js";
import type { Coverage } from "../coverage/coverage.js";
import {
  LEAST_DIFFERENCE,
  LEAST_TO_PROVE_ROUNDING,
  LEAST_TO_PROVE_SUBTOTAL,
  ROUNDING_BASES,
  TOLERANCE,
} from "../coverage/thresholds.js";
import { addUp, sameSum, sumIn } from "../query/match.js";
import type { Question } from "../query/stratum.js";
import { rowsByYear } from "./marginal.js";
import { isOwnTotal, spans } from "./stated-totals.js";
import type { View } from "./view.js";

/** Areas whose events are in other areas' rows too. */
export interface AreaOverlap {
  readonly total: View;
  readonly inner: readonly string[];
}

export class OwnTotals {
  private readonly bases = new Map<View, number>();
  private readonly overlaps = new Map<View, Map<number, AreaOverlap | undefined>>();
  private readonly selections = new Map<View, Map<number, View[]>>();

  constructor(
    private readonly views: readonly View[],
    private readonly populated: (year: number) => ReadonlyMap<string, number>,
  ) {}

  /** How far a view's sum may be from another of its files' sums by rounding alone. 0 unless they have totals, and are rounded. */
  slack(view: View, year: number, area: string | undefined): number {
    const base = remembered(this.bases, view, () => roundingBase(this.fromSameFiles(view)));
    if (base === 0) return 0;
    const rowsOf = (own: View): number =>
      own.parts.reduce((rows, { cubes }) => rows + (rowsByYear(cubes[0]!).get(year)?.length ?? 0), 0) /
      (area === undefined ? 1 : Math.max(1, own.areas(year).size));
    // A figure's error has a standard deviation of under half the base. This allows three of the sum's.
    return 1.5 * base * Math.sqrt(Math.max(...this.fromSameFiles(view).map(rowsOf)));
  }

  /** Whether a wider total of the same rounded files gives the same sum, but for rounding. That one is the published figure. */
  isRoundedSum(view: View, year: number, area: string | undefined): boolean {
    const slack = this.slack(view, year, area);
    const agrees = (total: View): boolean =>
      Math.abs(addUp(total, year, area, []).count - addUp(view, year, area, []).count) <= slack &&
      (area === undefined || total.areas(year).has(area));
    return slack > 0 && this.totalsOf(view, year).some(agrees);
  }

  /** A total that is less than the rows may be a subtotal, so some areas must account for the whole of the difference. */
  overlapIn(view: View, year: number): AreaOverlap | undefined {
    const byYear = remembered(this.overlaps, view, () => new Map<number, AreaOverlap | undefined>());
    if (!byYear.has(year)) byYear.set(year, view.traits.areaField ? this.findOverlap(view, year) : undefined);
    return byYear.get(year);
  }

  /** By year, the file's totals of just what a view selects, such as the state's infant deaths beside the counties'. Widest first. */
  ofSelection(view: View): ReadonlyMap<number, readonly View[]> {
    return remembered(this.selections, view, () => {
      const isAlike = (total: View): boolean => view.traits.selected.every((field) => total.fields.includes(field));
      const years = view.isPopulation || view.traits.selected.length === 0 ? [] : [...view.years];
      const totalsIn = (year: number): View[] =>
        this.totalsOf(view, year)
          .filter(isAlike)
          .toSorted((a, b) => splitsOf(a) - splitsOf(b));
      return new Map(years.map((year) => [year, totalsIn(year)] as const).filter(([, totals]) => totals.length > 0));
    });
  }

  /** What is left of a selection's answer if the file's own total shows that its rows lack some events. */
  ifShort({ view, year, area }: Coverage, question: Question, answer: Answer): Answer | undefined {
    if (answer.value === undefined || view.traits.selected.length === 0 || this.ofSelection(view).size === 0) return undefined;
    const hasRows = area === undefined || view.areas(year).has(area);
    const share = this.shareLeftOut(view, year, hasRows ? area : undefined, question);
    if (share === 0) return undefined;
    if (!hasRows) return cannotSay("rows-left-out", answer.files);
    return share > TOLERANCE ? { ...answer, incomplete: true, missing: undefined } : answer;
  }

  /** A year with no total is judged by the nearest that has one. */
  private shareLeftOut(view: View, asked: number, area: string | undefined, question: Question): number {
    const totals = this.ofSelection(view);
    const year = [...totals.keys()].reduce((a, b) => (Math.abs(b - asked) < Math.abs(a - asked) ? b : a));
    const total = totals.get(year)!.find((one) => area === undefined || one.areas(year).has(area));
    if (!total || (year !== asked && [...view.areas(asked)].some((own) => !view.areas(year).has(own)))) return 0;
    const shared = question.filter(([field]) => total.fields.includes(field));
    const [stated, sum] = [total, view].map((one) => addUp(one, year, area, shared).count) as [number, number];
    return stated - sum > this.slack(view, year, area) ? 1 - sum / stated : 0;
  }

  private findOverlap(view: View, year: number): AreaOverlap | undefined {
    const total = this.totalsOf(view, year).find(({ traits }) => !traits.areaField);
    const excess = total ? sumIn(view, year) - sumIn(total, year) : 0;
    if (!total || excess < LEAST_DIFFERENCE) return undefined;
    const areas = [...view.areas(year)].filter((area) => area !== UNKNOWN);
    const size = (area: string): number => addUp(view, year, area, []).count;
    const people = this.populated(year);
    const suspects = [
      areas.filter(isInsideAnother),
      people.size > 0 ? areas.filter((area) => !people.has(area)) : [],
      // What is inside another area is no larger than it.
      ...areas
        .filter((area) => size(area) >= LEAST_TO_PROVE_SUBTOTAL && areas.some((other) => size(other) > size(area)))
        .map((area) => [area]),
    ];
    const inner = suspects.find((some) =>
      sameSum(
        some.map(size).reduce((a, b) => a + b, 0),
        excess,
      ),
    );
    return inner && { total, inner };
  }

  private totalsOf(view: View, year: number): View[] {
    const isTotal = (total: View): boolean =>
      total.years.has(year) &&
      isOwnTotal(view, total, year) &&
      splitsOf(total) < splitsOf(view) &&
      total.traits.selected.every((field) => view.traits.selected.includes(field)) &&
      spans(total, view, year);
    return this.views.filter(isTotal);
  }

  private fromSameFiles(view: View): View[] {
    return this.views.filter(({ parts }) => parts.some(({ file }) => view.parts.some((part) => part.file === file)));
  }
}

/** How many fields a view is split by, the area among them. */
export function splitsOf({ fields, traits }: View): number {
  return fields.length + Number(traits.areaField !== undefined);
}

/** Some agencies round every figure to a multiple of 3 or 5, totals too, so that no small count is exact. */
function roundingBase(views: readonly View[]): number {
  if (!views.some(({ traits }) => traits.totals) || views.some(({ traits }) => traits.records)) return 0;
  const figures = views.flatMap(({ parts }) => parts.map(({ cubes }) => cubes[0]!.counts));
  const base = ROUNDING_BASES.find((one) => figures.every((counts) => counts.every((count) => count < 0 || count % one === 0)));
  return base && new Set(figures.flatMap((counts) => [...counts])).size >= LEAST_TO_PROVE_ROUNDING ? base : 0;
}
