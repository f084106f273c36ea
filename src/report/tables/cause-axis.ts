import { type Count, isUsable } from "../../counts/count.js";
import type { Counts } from "../../counts/counts.js";
import { rankableCauses } from "../../measures/worksheet.js";
import { contains, INFANT } from "../../model/band.js";
import { type Filter, oneYear } from "../../model/filter.js";
import { EVERY_CODE } from "../../model/icd10.js";
import { type Cause, causeList } from "../../model/reference.js";
import type { Context } from "../context.js";
import { printedCodes } from "../label.js";
import { axesOf, CAUSE_SET, ownCauses, type TablePlan, yearShown } from "../plan/plan.js";
import type { Category } from "./category.js";

const USUAL_LEADERS = 10;
/** Longer lists of codes, such as the residual's, would swamp their rows. */
const MOST_RANGES_PRINTED = 10;

export function codesOfCause({ codes, mentions }: Cause): string {
  if (!mentions) return printedCodes(codes);
  return codes === EVERY_CODE
    ? `any mention of ${printedCodes(mentions)}`
    : `${printedCodes(codes)}, with ${printedCodes(mentions)}`;
}

function causeCategory(cause: Cause, rankedBy?: readonly Count[]): Category {
  const detail = cause.codes.length <= MOST_RANGES_PRINTED ? codesOfCause(cause) : undefined;
  return { label: cause.title, detail, role: "data", filter: { cause }, rankedBy };
}

/** The causes in the first `places` places, with all that tie for the last. Undefined if the data has only selected causes. */
export function leadingCauses(counts: Counts, within: Filter, places: number): Category[] | undefined {
  const infants = typeof within.age === "object" && contains(INFANT, within.age);
  const all = rankableCauses(infants).map((cause) => counts.count("deaths", { ...within, cause }));
  if (!all.every(isUsable)) return undefined;
  const inOrder = all.filter((count) => count.value).sort((a, b) => b.value! - a.value!);
  const least = inOrder[places - 1]?.value ?? 0;
  return inOrder
    .filter((count) => count.value! >= least)
    .map((count) => causeCategory(count.filter.cause as Cause, [count, ...all.filter((other) => other !== count)]));
}

/** The causes of a built-in set. Undefined where the table lists its own. */
export function causeCategories(
  plan: TablePlan,
  within: Filter,
  { config, scope, calculator: { counts } }: Context,
): Category[] | undefined {
  const listed = plan.categories?.cause ?? ["113"];
  const match = listed.length === 1 ? CAUSE_SET.exec(listed[0]!) : null;
  if (!match) return undefined;
  const [set, ranked, size] = match;
  if (!ranked)
    return (set === "own" ? ownCauses(config) : causeList(set === "130" ? "130-infant" : (set as "113" | "special"))).map(
      (cause) => causeCategory(cause),
    );
  const places = Number(size ?? USUAL_LEADERS);
  const filter = axesOf(plan).includes("year") ? { ...within, period: oneYear(yearShown(plan, scope)) } : within;
  const leading = leadingCauses(counts, filter, places);
  if (ranked === "leading") return leading ?? [];
  if (leading) return leading.slice(0, places);
  // Selected causes cannot be ranked, so they keep the list's order.
  return causeList("113")
    .filter((cause) => counts.count("deaths", { ...filter, cause }).value)
    .slice(0, Math.max(places, USUAL_LEADERS * 2))
    .map((cause) => causeCategory(cause));
}
