import { remembered } from "../../base/memo.js";
import { contains, INFANT } from "../../model/band.js";
import { type Field, UNKNOWN } from "../../model/dimension.js";
import { type Knowledge, TOLERANCE, worse } from "../query/answer.js";
import { addUp, type Match, matchOf, type Question, type Wanted } from "../query/match.js";
import type { View } from "../sources/view.js";

/** Fewer unknowns are passed over. So a mark is the same for any count from 1 to 9, and cannot tell a hidden one. */
export const LEAST_UNKNOWN = 10;

/**
 * The classes of events in which a field is mostly or wholly unknown, though it is known for the rest: the race of infants, say.
 * One view and year is judged over the whole jurisdiction, and the verdict holds in every area.
 */
export class BlindSpots {
  private readonly verdicts = new Map<Field, Map<Match, Knowledge>>();

  constructor(
    private readonly view: View,
    private readonly year: number,
  ) {}

  /** Whether the field has enough unknowns for any class to be blind in it. */
  possibleIn(field: Field): boolean {
    const { view, year } = this;
    const unknown = field === "area" ? addUp(view, year, UNKNOWN, []) : addUp(view, year, undefined, [[field, UNKNOWN]]);
    return unknown.count >= LEAST_UNKNOWN;
  }

  /** What is known of a field in each class that the rest of the question names, at worst. */
  within(question: Question, field: Field): Knowledge {
    const verdicts = remembered(this.verdicts, field, () => new Map<Match, Knowledge>());
    let worst: Knowledge = "enough";
    for (const [other, wanted] of question) {
      if (other === field) continue;
      const verdict = remembered(verdicts, matchOf(this.view, other, wanted), () => {
        const own = this.judge(question, field, other, wanted);
        // Infant deaths often come from a file of their own, and their parts are too few to judge alone.
        const infants = other === "age" && typeof wanted === "object" && "from" in wanted && contains(INFANT, wanted);
        return infants ? worse(own, this.judge(question, field, other, INFANT)) : own;
      });
      worst = worse(worst, verdict);
    }
    return worst;
  }

  private judge(question: Question, field: Field, other: Field, wanted: Wanted): Knowledge {
    const { view, year } = this;
    // A view keeps one sheet for each set of fields, so they stay in the question's order.
    const pair = question.flatMap(([asked]): Question =>
      asked === other ? [[other, wanted]] : asked === field ? [[field, UNKNOWN]] : [],
    );
    const unknown = addUp(view, year, field === "area" ? UNKNOWN : undefined, pair).count;
    if (unknown < LEAST_UNKNOWN) return "enough";
    const all = addUp(view, year, undefined, [[other, wanted]]);
    if (unknown === all.count && !all.withheld) return "none";
    return unknown > TOLERANCE * all.count ? "too little" : "enough";
  }
}
