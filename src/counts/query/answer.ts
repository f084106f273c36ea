import { contains } from "../../model/band.js";
import { LARGEST_HIDDEN } from "../../model/cube.js";
import { type Field, UNKNOWN } from "../../model/dimension.js";
import { type Answer, cannotSay } from "../count.js";
import type { Coverage } from "../coverage/coverage.js";
import type { Completeness } from "../coverage/item-nonresponse.js";
import type { ReasonId } from "../coverage/reasons.js";
import { TOLERANCE } from "../coverage/thresholds.js";
import type { View } from "../sources/view.js";
import { addUp, matchOf, prepare, type Sum, sumFor } from "./match.js";
import type { Question } from "./stratum.js";
import { whyUnassigned } from "./unassigned.js";
import { mostLacking } from "./withheld.js";

/** What a view's rows show about a question. */
interface Evidence {
  readonly sum: Sum;
  readonly completeness: Completeness;
  /** How many events may belong in the sum and are in no row. */
  readonly missing: number;
  /** Why deaths that are counted under another cause, or under none, may belong in the sum. */
  readonly unassigned: ReasonId | undefined;
  readonly incomplete: boolean;
  /** It is incomplete only for rows that the source withheld or left out, so there may be a limit to what it lacks. */
  readonly onlyWithheld: boolean;
}

/** One reason why a view may be unable to answer. In a list, the first that applies is given. */
interface CoverageRule<Found> {
  readonly reason: ReasonId;
  readonly applies: (coverage: Coverage, question: Question, found: Found) => boolean;
}

/** Tried before any rows are added up. */
const RULES_FOR_COLUMNS: readonly CoverageRule<undefined>[] = [
  { reason: "no-column", applies: ({ view }, question) => !question.every((asked) => view.fields.includes(asked[0])) },
  { reason: "selection", applies: (at, question) => at.view.traits.selected.some((field) => !holdsAll(at, question, field)) },
  { reason: "areas-overlap", applies: ({ areasOverlap }) => areasOverlap },
];

/** For a question about events that are unknown in some field. */
const RULES_FOR_UNKNOWNS: readonly CoverageRule<Sum>[] = [
  { reason: "withheld", applies: (_at, _question, sum) => sum.withheld && sum.empty },
  {
    reason: "unknowns-not-listed",
    applies: (at, _, sum) => !sum.withheld && (at.inAbsentAreas > 0 || at.shortfall > at.impliedUnknowns),
  },
];

/** For any other question. */
const RULES_FOR_ROWS: readonly CoverageRule<Evidence>[] = [
  { reason: "all-unknown", applies: (_at, _question, { completeness }) => completeness === "none" },
  { reason: "groups-too-wide", applies: (_at, _question, { sum }) => isTooCoarse(sum) },
  { reason: "selection", applies: (at, question) => isOnlySource(at) && !withinSelection(at.view, question) },
  { reason: "no-row", applies: (at, _, { sum, missing }) => isMany(missing, sum) && lacksCategory(at, sum) },
  {
    reason: "no-row",
    applies: ({ view }, question, { sum }) => view.isPopulation && sum.empty && !sum.withheld && asksNested(view, question),
  },
  // A population that may be low would make a rate high, so it is not used at all.
  { reason: "population-incomplete", applies: ({ view }, _, { incomplete }) => view.isPopulation && incomplete },
  { reason: "withheld", applies: ({ view }, _, { sum }) => sum.empty && sum.withheld && !view.traits.records },
  {
    reason: "cause-not-listed",
    applies: (_at, _question, { sum, unassigned }) => sum.empty && unassigned === "cause-not-listed",
  },
  {
    reason: "cause-delayed",
    applies: (_at, _question, { sum, unassigned }) => sum.count === 0 && unassigned === "cause-delayed",
  },
  { reason: "rows-left-out", applies: (_at, _question, { sum, missing }) => sum.empty && missing > 0 },
];

function reasonBy<T>(rules: readonly CoverageRule<T>[], at: Coverage, question: Question, found: T): ReasonId | undefined {
  for (let i = 0; i < rules.length; i++) if (rules[i]!.applies(at, question, found)) return rules[i]!.reason;
  return undefined;
}

/** One view's answer to a question. */
export function answerFrom(at: Coverage, question: Question): Answer {
  const unfit = reasonBy(RULES_FOR_COLUMNS, at, question, undefined);
  if (unfit) return cannotSay(unfit);
  const prepared = prepare(at.view, question);
  const files = at.view.files(at.year);
  const sum = sumFor(at.view, at.year, at.area, prepared);
  if (prepared.asksUnknown) {
    const reason = reasonBy(RULES_FOR_UNKNOWNS, at, question, sum);
    // What the view leaves out is unknown in all its fields at once.
    const implied = !sum.withheld && question.every(([, wanted]) => wanted === UNKNOWN) ? at.impliedUnknowns : 0;
    const unassigned = whyUnassigned(at.view, at.year, at.area, question) !== undefined;
    const missing = unassigned || at.view.traits.hidesRows || !sum.withheld ? undefined : sum.mostWithheld;
    return reason
      ? cannotSay(reason, files, missing)
      : { value: sum.count + implied, incomplete: sum.withheld || unassigned, missing, files };
  }
  const evidence = evidenceFor(at, question, sum);
  const reason = reasonBy(RULES_FOR_ROWS, at, question, evidence);
  const { incomplete, onlyWithheld } = evidence;
  const missing = onlyWithheld ? mostLacking(at, question, sum) : undefined;
  return reason ? cannotSay(reason, files, missing) : { value: sum.count, incomplete, missing, files };
}

function evidenceFor(at: Coverage, question: Question, sum: Sum): Evidence {
  const { isPopulation, traits } = at.view;
  const completeness = at.completeness.of(question);
  const missing = traits.records ? 0 : missingFrom(at, question, sum);
  const manyUnknown = at.manyOfUnknownArea || completeness === "too little" || isMany(sum.ambiguous, sum);
  // A hidden row is withheld like any other, however small a share it is.
  const withheld = sum.withheld || (missing > 0 && (isPopulation || traits.hidesRows));
  const unassigned = whyUnassigned(at.view, at.year, at.area, question);
  const incomplete = manyUnknown || withheld || unassigned !== undefined || isMany(missing, sum);
  return { sum, completeness, missing, unassigned, incomplete, onlyWithheld: withheld && !manyUnknown && !unassigned };
}

/** Whatever a count table falls short by may belong to the categories or rows that it lacks. */
function missingFrom(at: Coverage, question: Question, sum: Sum): number {
  const lacksRows = sum.absent > 0 || !isCovered(sum) || at.narrowFields.some((field) => !asks(question, field));
  const hidden = lacksRows && at.view.traits.hidesRows && !at.totalIsCertain ? LARGEST_HIDDEN * Math.max(sum.absent, 1) : 0;
  return Math.max(hidden, isOnlySource(at) ? 0 : lacksRows ? at.shortfall : at.inAbsentAreas);
}

function isMany(uncounted: number, sum: Sum): boolean {
  return uncounted === Infinity || uncounted > TOLERANCE * (sum.count + uncounted);
}

function isCovered(sum: Sum): boolean {
  return sum.matches.every((match) => match.covers);
}

/** A table about everyone lacks no category: its absent rows are hidden or empty. */
function lacksCategory({ view, universe }: Coverage, sum: Sum): boolean {
  return !isCovered(sum) && !(universe === "everyone" && (view.traits.hidesRows || !sum.empty));
}

function isTooCoarse({ matches, ambiguous, count }: Sum): boolean {
  // Bands too wide for the question are no answer, even in a place that happens to have no events in them.
  if (matches.some((match) => match.tooWide)) return true;
  return ambiguous > 0 && (count === 0 || !matches.every((match) => match.vague || !match.ambiguous.includes(1)));
}

/** With no total to say otherwise, a table of infant deaths is taken to hold them all, and nothing else. */
function isOnlySource({ view, shortfall }: Coverage): boolean {
  return shortfall === Infinity && view.traits.apparent !== undefined && !view.isPopulation;
}

/** A population lists only some of an area's cities, so one with no row is not empty. */
function asksNested(view: View, question: Question): boolean {
  return question.some(([field]) => view.dimension(field).within !== undefined);
}

function asks(question: Question, field: Field): boolean {
  return question.some(([asked]) => asked === field);
}

/** Whether a view that was filtered on a field still holds all that is asked. Each year's records may have their own filter. */
function holdsAll({ view, year }: Coverage, question: Question, field: Field): boolean {
  const own = question.filter(([asked]) => asked === field);
  if (own.length === 0 || !view.traits.records) return own.length > 0;
  const sum = addUp(view, year, undefined, own);
  return !sum.empty && isCovered(sum);
}

function withinSelection(view: View, question: Question): boolean {
  const { selected, apparent } = view.traits;
  return question.every(([field, wanted]) => {
    if (!selected.includes(field)) return true;
    const band = field === selected[0] ? apparent?.band : undefined;
    return band ? typeof wanted === "object" && "from" in wanted && contains(band, wanted) : matchOf(view, field, wanted).covers;
  });
}
