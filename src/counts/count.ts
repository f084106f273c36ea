import type { Subject } from "../model/dataset.js";
import { type Filter, narrowed, type Restrictions } from "../model/filter.js";
import { moreTelling, type ReasonId } from "./coverage/reasons.js";

/** How a count was made from others. */
export interface Derivation {
  /**
   * - `sum`: the years of a pooled period, the areas of a region, or the pieces of an age band.
   * - `under-1`: `from` is [births, infant deaths], and the second is taken from the first.
   * - `shared-out`: `from` is [a wider group's under-1 population, this group's 0-4, the wider group's 0-4].
   * - `1-to-4`: `from` is [population 0-4, population under 1], and the second is taken from the first.
   * - `single-years`: `from` is [an age group], of which this is an even share.
   */
  readonly how: "sum" | "under-1" | "shared-out" | "1-to-4" | "single-years";
  readonly from: readonly Count[];
}

interface AnswerBase {
  /** Some of its events are withheld or unknown, so it may be low. */
  readonly incomplete: boolean;
  /** It has no value because its source withheld it or left its row out, and not for want of a column or a file. */
  readonly withheld?: boolean;
  /** The most events that it may lack, if it is incomplete or withheld and something limits them. See `mostMissing`. */
  readonly missing?: number;
  readonly files: readonly string[];
}

/** The value is whole, unless it is a population. */
export type KnownAnswer = AnswerBase & { readonly value: number; readonly reason?: undefined };
/** The files cannot say. `REASONS[reason]` tells the user why. */
export type NoAnswer = AnswerBase & { readonly value: undefined; readonly reason: ReasonId };
export type Answer = KnownAnswer | NoAnswer;

/** Whom a count is of. Many counts share one. */
export interface Whom {
  readonly subject: Subject;
  readonly restrictions: Restrictions;
}

/** The answer to "how many, for this filter?". In a sum it is its own term, added once. */
export type Count<A extends Answer = Answer> = A &
  Pick<Counted, "subject" | "filter" | "derivation" | "whom" | "where" | "sign"> & { readonly count: Count<A> };

/** A report of many areas holds millions of these, so each has only its value, and shares the rest with others. */
class Counted {
  constructor(
    readonly whom: Whom,
    /** Its period, area and region. */
    readonly where: Filter,
    readonly value: number | undefined,
    /** An answer that is the same in all but its value. */
    private readonly like: Answer,
    readonly derivation: Derivation | undefined,
  ) {}

  get subject(): Subject {
    return this.whom.subject;
  }
  get filter(): Filter {
    return narrowed(this.where, this.whom.restrictions);
  }
  get reason(): ReasonId | undefined {
    return this.like.reason;
  }
  get incomplete(): boolean {
    return this.like.incomplete;
  }
  get withheld(): boolean | undefined {
    return this.like.withheld;
  }
  get missing(): number | undefined {
    return this.like.missing;
  }
  get files(): readonly string[] {
    return this.like.files;
  }
  get count(): this {
    return this;
  }
  get sign(): 1 {
    return 1;
  }
}

const NO_FILES: readonly string[] = [];
/** The reasons that leave a sum incomplete, and not without a value: the source has the events, and does not show them here. */
const WITHHOLDING = new Set<ReasonId>([
  "withheld",
  "rows-left-out",
  "cause-not-listed",
  "cause-delayed",
  "areas-unmatched",
  "areas-pooled",
  "areas-unknown",
]);

/** The files are kept only where it was they that withheld the count. */
export function cannotSay(reason: ReasonId, files: readonly string[] = NO_FILES, missing?: number): NoAnswer {
  const withheld = WITHHOLDING.has(reason);
  return { value: undefined, reason, incomplete: false, withheld, missing, files: withheld ? files : NO_FILES };
}

/** Whether a figure in groups can be made with it. One that is withheld only leaves the figure incomplete. */
export function isUsable(count: Count): boolean {
  return count.value !== undefined || count.withheld === true;
}

/** The most events that an answer may lack: 0 if it is complete, and Infinity if nothing limits them. */
export function mostMissing({ value, incomplete, missing }: Answer): number {
  return incomplete || value === undefined ? (missing ?? Infinity) : 0;
}

/** The same for a sum of answers. */
export function mostMissingFrom(answers: readonly Answer[]): number {
  return answers.reduce((sum, answer) => sum + mostMissing(answer), 0);
}

/** The answers that counts were lately made like. Years and kinds of count come by turns, so one would not do. */
const recent: Answer[] = [];
const MOST_RECENT = 8;

function likeOf(answer: Answer): Answer {
  const { reason, incomplete, withheld, missing, files } = answer;
  for (let at = recent.length - 1; at >= 0; at--) {
    const other = recent[at]!;
    const isAlike =
      other.reason === reason && other.incomplete === incomplete && other.withheld === withheld && other.missing === missing;
    if (
      isAlike &&
      (other.files === files || (other.files.length === files.length && files.every((file, i) => file === other.files[i])))
    )
      return other;
  }
  // Naming each property gives them all the same shape.
  if (recent.push({ value: answer.value, reason, incomplete, withheld, missing, files } as Answer) > MOST_RECENT) recent.shift();
  return recent.at(-1)!;
}

export function countOf<A extends Answer>(whom: Whom, where: Filter, answer: A, derivation?: Derivation): Count<A> {
  return new Counted(whom, where, answer.value, likeOf(answer), derivation) as unknown as Count<A>;
}

/** The files behind some counts, each once. */
export function filesOf(counts: readonly Answer[]): readonly string[] {
  const first = counts[0]?.files ?? [];
  if (counts.every(({ files }) => files === first)) return first;
  const all = new Set<string>();
  for (const { files } of counts) for (const file of files) all.add(file);
  return [...all];
}

/** Adds counts up. Withheld events leave the sum incomplete; anything else that is missing leaves it without a value. */
export function sumOf(whom: Whom, where: Filter, from: readonly Count[]): Count {
  const files = filesOf(from);
  const missing = mostMissingFrom(from);
  const lacking = from.filter((count) => count.value === undefined);
  const fatal = lacking.filter((count) => !count.withheld);
  if (fatal.length > 0 || lacking.length === from.length) {
    const { reason } = (fatal.length > 0 ? fatal : lacking).reduce<NoAnswer>(moreTelling, cannotSay("no-file"));
    return countOf(whom, where, { ...cannotSay(reason), missing, files }, { how: "sum", from });
  }
  const value = from.reduce((sum, count) => sum + (count.value ?? 0), 0);
  const incomplete = lacking.length > 0 || from.some((count) => count.incomplete);
  return countOf(whom, where, { value, incomplete, missing, files }, { how: "sum", from });
}

/** Whether a population was divided evenly among single years of age. */
export function restsOnEvenShares({ derivation }: Count): boolean {
  return derivation?.how === "single-years" || (derivation?.how === "sum" && derivation.from.some(restsOnEvenShares));
}

/** Whether a population rests on the under-1 derivation. */
export function restsOnUnder1({ derivation }: Count): boolean {
  return derivation !== undefined && (derivation.how === "under-1" || derivation.from.some(restsOnUnder1));
}
