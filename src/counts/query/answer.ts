import { remembered } from "../../base/memo.js";
import { contains } from "../../model/band.js";
import { type Field, UNKNOWN } from "../../model/dimension.js";
import type { Answer } from "../count.js";
import type { BlindSpots } from "../coverage/item-nonresponse.js";
import type { View } from "../sources/view.js";
import { addUp, matchOf, type Question, type Sum } from "./match.js";

export const CANNOT_SAY: Answer = { value: undefined, incomplete: false, files: [] };

/** Past this share of unknown or missing events, a figure is incomplete. */
export const TOLERANCE = 0.1;
/** Sources that hide small rows hide those of 9 events or fewer. */
export const LARGEST_HIDDEN = 9;

export function withheldBy(files: readonly string[]): Answer {
  return { value: undefined, incomplete: false, withheld: true, files };
}

/** How one view stands in one year and area. */
export interface Standing {
  readonly view: View;
  readonly year: number;
  readonly area: string | undefined;
  /** It counts people, and not events. */
  readonly people: boolean;
  readonly everyone: boolean;
  /** All its rows there. */
  readonly whole: Sum;
  /** How many events it does not account for. With no total to go by, that may be any number. */
  readonly short: number;
  /** How many of those are, or may be, in areas for which a count table has no row at all. */
  readonly elsewhere: number;
  /** The fields in which a count table that falls short has no row at all for some category. */
  readonly narrow: readonly Field[];
  /** No event can be missing from the total that `short` was measured against. */
  readonly certain: boolean;
  /** So many events are of unknown area that this area's own may be low. */
  readonly lacksAreas: boolean;
  readonly blindSpots: BlindSpots;
  /** It is one area's, and some class of events may be of unknown area. */
  readonly blindToAreas: boolean;
  /** What is known of each field here, and whether some class of events may be blind in it. */
  readonly fields: Map<Field, { readonly here: Knowledge; readonly blind: boolean }>;
}

/** How much is known of a field. */
export type Knowledge = "enough" | "too little" | "none";

export function worse(a: Knowledge, b: Knowledge): Knowledge {
  return a === "none" || b === "enough" ? a : b;
}

/** One view's answer to a question. */
export function answerFrom(standing: Standing, question: Question): Answer {
  const { view, year, area, people, everyone, short } = standing;
  if (!question.every(([field]) => view.fields.includes(field))) return CANNOT_SAY;
  if (!view.traits.selected.every((field) => asks(question, field) && (!view.traits.records || keeps(standing, question, field))))
    return CANNOT_SAY;
  const files = view.files(year);
  const sum = addUp(view, year, area, question);
  if (question.some(([, wanted]) => wanted === UNKNOWN)) {
    if (sum.withheld) return sum.empty ? withheldBy(files) : { value: sum.count, incomplete: true, files };
    if (standing.elsewhere > 0 || (short > 0 && unstated(standing) === 0)) return CANNOT_SAY;
    // What the view leaves out is unknown in all its fields at once.
    return { value: sum.count + (question.every(([, wanted]) => wanted === UNKNOWN) ? short : 0), incomplete: false, files };
  }

  const { blindSpots } = standing;
  let knowledge = standing.blindToAreas ? blindSpots.within(question, "area") : "enough";
  for (const [field] of question) {
    const { here, blind } = remembered(standing.fields, field, () => ({
      here: knowledgeOf(standing, field),
      blind: blindSpots.possibleIn(field),
    }));
    knowledge = worse(knowledge, blind ? worse(here, blindSpots.within(question, field)) : here);
  }
  if (knowledge === "none") return CANNOT_SAY;
  let incomplete = standing.lacksAreas || sum.withheld || knowledge === "too little";
  // Bands too wide for the question are no answer, even in a place that happens to have no events in them.
  if (sum.matches.some((match) => match.tooWide)) return CANNOT_SAY;
  if (sum.astride > 0) {
    if (sum.count === 0 || !sum.matches.every((match) => match.vague || !match.astride.includes(1))) return CANNOT_SAY;
    incomplete ||= sum.astride > TOLERANCE * (sum.count + sum.astride);
  }
  if (!view.traits.records) {
    const covered = sum.matches.every((match) => match.covers);
    // Whatever the view falls short by may belong to the categories or rows that it lacks.
    const hidden = view.traits.hidesRows && !standing.certain ? LARGEST_HIDDEN * Math.max(sum.absent, 1) : 0;
    // With no total to say otherwise, a table of infant deaths is taken to hold them all, and nothing else.
    const alone = view.traits.apparent !== undefined && short === Infinity && !people;
    if (alone && !withinSelection(view, question)) return CANNOT_SAY;
    const lacksRows = sum.absent > 0 || !covered || standing.narrow.some((field) => !asks(question, field));
    const missing = Math.max(alone ? 0 : lacksRows ? short : standing.elsewhere, lacksRows ? hidden : 0);
    const many = missing === Infinity || missing > TOLERANCE * (sum.count + missing);
    if (!covered && many && !(everyone && (view.traits.hidesRows || !sum.empty))) return CANNOT_SAY;
    if (sum.empty && (sum.withheld || missing > 0)) return people ? CANNOT_SAY : withheldBy(files);
    // A hidden row is withheld like any other, however small a share it is.
    incomplete ||= many || (missing > 0 && (people || view.traits.hidesRows));
  }
  // A population that may be low would make a rate high, so it is not used at all.
  return people && incomplete ? CANNOT_SAY : { value: sum.count, incomplete, files };
}

function asks(question: Question, field: Field): boolean {
  return question.some(([asked]) => asked === field);
}

/** Whether records that were filtered on a field still hold all that is asked of it. Each year's file may have its own filter. */
function keeps({ view, year }: Standing, question: Question, field: Field): boolean {
  const { empty, matches } = addUp(
    view,
    year,
    undefined,
    question.filter(([asked]) => asked === field),
  );
  return !empty && matches[0]!.covers;
}

function withinSelection(view: View, question: Question): boolean {
  const { selected, apparent } = view.traits;
  return question.every(([field, wanted]) => {
    if (!selected.includes(field)) return true;
    const band = field === selected[0] ? apparent?.band : undefined;
    return band ? typeof wanted === "object" && "from" in wanted && contains(band, wanted) : matchOf(view, field, wanted).covers;
  });
}

/** The events that a view with every category and every row still falls short by: its unknowns. */
function unstated({ everyone, whole, short }: Standing): number {
  return everyone && !whole.withheld && whole.absent === 0 && short < Infinity ? short : 0;
}

function knowledgeOf(standing: Standing, field: Field): Knowledge {
  const { view, year, area, whole } = standing;
  const unknownIn = (place: string | undefined): number => addUp(view, year, place, [[field, UNKNOWN]]).count;
  const unknown = unknownIn(area);
  if (unknown > 0 && unknown === whole.count && !whole.withheld) return "none";
  // A column that is blank throughout a year is as good as absent, even in an area with no events.
  if (whole.count === 0 && unknownIn(undefined) > 0 && unknownIn(undefined) === addUp(view, year, undefined, []).count)
    return "none";
  const rest = unstated(standing);
  return unknown + rest > TOLERANCE * (whole.count + rest) ? "too little" : "enough";
}
