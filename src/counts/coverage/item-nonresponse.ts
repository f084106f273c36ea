import { remembered } from "../../base/memo.js";
import { contains, INFANT } from "../../model/band.js";
import { type Field, MULTIPLE_CAUSES, UNKNOWN } from "../../model/dimension.js";
import { isUncoded } from "../../model/mentions.js";
import { addUp, type Match, matchOf, type Sum, sumIn } from "../query/match.js";
import type { Question, Wanted } from "../query/stratum.js";
import type { View } from "../sources/view.js";
import { LEAST_UNKNOWN, TOLERANCE } from "./thresholds.js";

/** For how many events a field is known. With too little, a figure is incomplete; with none, it has no value. */
export type Completeness = "enough" | "too little" | "none";

function worse(a: Completeness, b: Completeness): Completeness {
  return a === "none" || b === "enough" ? a : b;
}

/** Judges the questions about one area of a view and year. `whole` is the sum of all its rows. */
export class AreaCompleteness {
  private fields: Map<Field, Completeness> | undefined;

  constructor(
    private readonly year: ItemNonresponse,
    private readonly area: string | undefined,
    private readonly whole: Sum,
    private readonly impliedUnknowns: number,
  ) {}

  /** How well the worst of a question's fields is filled in. */
  of(question: Question): Completeness {
    const { year, area } = this;
    const fields = (this.fields ??= new Map());
    const named = area !== undefined && area !== UNKNOWN && !year.view.isPopulation;
    let worst = named && year.hasManyUnknown("area") ? year.inClasses(question, "area") : "enough";
    for (let i = 0; i < question.length; i++) {
      const field = question[i]![0];
      let overall = fields.get(field);
      if (!overall) fields.set(field, (overall = year.overall(field, area, this.whole, this.impliedUnknowns)));
      if (field === MULTIPLE_CAUSES) worst = worse(worst, year.ofMentions(question, area));
      worst = worse(worst, year.hasManyUnknown(field) ? worse(overall, year.inClasses(question, field)) : overall);
    }
    return worst;
  }
}

/**
 * The unknowns of one view and year. A field is judged in each area, and also in each class of events, since it may be known
 * overall and yet unknown for infants, say. Classes are judged over the whole jurisdiction, and that holds in every area.
 */
export class ItemNonresponse {
  private readonly verdicts = new Map<Field, Map<Match, Completeness>>();
  private readonly manyUnknown = new Map<Field, boolean>();
  /** One object for every area, since a view remembers its matches by it. */
  private uncoded?: Question;

  constructor(
    readonly view: View,
    private readonly year: number,
  ) {}

  /** Registries often code the multiple causes of only some deaths, such as overdoses, so the cause is the class to judge by. */
  ofMentions(question: Question, area: string | undefined): Completeness {
    const pair = question.filter(([asked]) => asked === "cause" || asked === MULTIPLE_CAUSES);
    const cause = pair.find(([asked]) => asked === "cause");
    const inArea = cause && area !== undefined ? this.judge(pair, MULTIPLE_CAUSES, ...cause, area) : "enough";
    return worse(inArea, this.inClasses(pair, MULTIPLE_CAUSES));
  }

  /** Many people live in no city, and only an infant's death record has a birth weight. */
  private isAbsentForMany(field: Field): boolean {
    const { within, ofInfants } = this.view.dimension(field);
    return within !== undefined || ofInfants === true || field === MULTIPLE_CAUSES;
  }

  overall(field: Field, area: string | undefined, everyone: Sum, implied: number): Completeness {
    const { view, year } = this;
    const among: Question = view.dimension(field).ofInfants && view.fields.includes("age") ? [["age", INFANT]] : [];
    const unknownIn = (place: string | undefined): number => addUp(view, year, place, [...among, [field, UNKNOWN]]).count;
    const isBlank = (): boolean => unknownIn(undefined) > 0 && unknownIn(undefined) === addUp(view, year, undefined, among).count;
    if (view.dimension(field).within) {
      // A blank is somewhere else, but a file with no such column says nothing.
      const silent = view.without(field);
      const untold = silent ? addUp(silent, year, area, []).count : 0;
      if (isBlank() || (untold > 0 && untold === everyone.count)) return "none";
      return untold > TOLERANCE * everyone.count ? "too little" : "enough";
    }
    if (field === MULTIPLE_CAUSES) return this.isWithoutMentions(area, everyone) ? "none" : "enough";
    const whole = among.length > 0 ? addUp(view, year, area, among) : everyone;
    const unknown = unknownIn(area);
    if (unknown > 0 && unknown === whole.count && !whole.withheld) return "none";
    // A column that is blank throughout a year is as good as absent, even in an area with no events.
    if (whole.count === 0 && isBlank()) return "none";
    return unknown + implied > TOLERANCE * (whole.count + implied) ? "too little" : "enough";
  }

  /** Whether the year has no multiple causes, or an area has sent none where most deaths have them. */
  private isWithoutMentions(area: string | undefined, { count }: Sum): boolean {
    const { view, year } = this;
    const question = (this.uncoded ??= [
      [MULTIPLE_CAUSES, { name: UNKNOWN, categories: view.values(MULTIPLE_CAUSES).filter(isUncoded) }],
    ]);
    const [uncoded, all] = [addUp(view, year, undefined, question).count, sumIn(view, year)];
    if (uncoded >= all / 2) return uncoded > 0 && uncoded === all;
    return count >= LEAST_UNKNOWN && addUp(view, year, area, question).count === count;
  }

  /** Whether a field has enough unknowns to be judged class by class. */
  hasManyUnknown(field: Field): boolean {
    let many = this.manyUnknown.get(field);
    if (many !== undefined) return many;
    const { view, year } = this;
    if (field === "area") many = addUp(view, year, UNKNOWN, []).count >= LEAST_UNKNOWN;
    else many = !this.isAbsentForMany(field) && addUp(view, year, undefined, [[field, UNKNOWN]]).count >= LEAST_UNKNOWN;
    this.manyUnknown.set(field, many);
    return many;
  }

  /** The worst completeness of a field among the classes that the rest of the question names. */
  inClasses(question: Question, field: Field): Completeness {
    const verdicts = remembered(this.verdicts, field, () => new Map<Match, Completeness>());
    let worst: Completeness = "enough";
    for (const [other, wanted] of question) {
      if (other === field) continue;
      const verdict = remembered(verdicts, matchOf(this.view, other, wanted), () => {
        const own = this.judge(question, field, other, wanted);
        // Infant deaths often come from a file of their own, and those of one age in days are too few to judge alone.
        const infants = other === "age" && typeof wanted === "object" && "from" in wanted && contains(INFANT, wanted);
        return infants ? worse(own, this.judge(question, field, other, INFANT)) : own;
      });
      worst = worse(worst, verdict);
    }
    return worst;
  }

  private judge(question: Question, field: Field, other: Field, wanted: Wanted, area?: string): Completeness {
    const { view, year } = this;
    // The fields stay in the question's order, so that the view can reuse a marginal table.
    const pair = question.flatMap(([asked]): Question =>
      asked === other ? [[other, wanted]] : asked === field ? [[field, UNKNOWN]] : [],
    );
    const unknown = addUp(view, year, field === "area" ? UNKNOWN : area, pair).count;
    if (unknown < LEAST_UNKNOWN) return "enough";
    const all = addUp(view, year, area, [[other, wanted]]);
    if (unknown === all.count && !all.withheld) return "none";
    return unknown > TOLERANCE * all.count ? "too little" : "enough";
  }
}
