import { type Finding, warning } from "../../base/finding.js";
import { remembered } from "../../base/memo.js";
import { listOf } from "../../base/words.js";
import type { FileSummary } from "../../input/tally.js";
import { hasLimits } from "../../measures/measure.js";
import { narrowed } from "../../model/filter.js";
import type { Context } from "../context.js";
import { CAUSE_SET, type TablePlan } from "../plan/plan.js";
import type { Category } from "../tables/category.js";
import { askedGrid, type Grid, pruned } from "../tables/grid.js";
import { axisName, measuresIn } from "../tables/heading.js";
import { type Slot, whyEmpty } from "./why-empty.js";

/** Something that a table asks for, in words, with the figures that it would have had. */
interface Part {
  readonly name: string;
  readonly slots: readonly Placed[];
}

type Placed = Slot & Readonly<Record<"heading" | "row" | "column", Category | undefined>>;

const MOST_NAMED = 8;

/** Whatever a user's table asks for is either printed or named here, with the reason. */
export function unprintedParts(plan: TablePlan, context: Context, files: readonly FileSummary[]): Finding[] {
  const table = `the table "${plan.title ?? plan.id}"`;
  const warn = (key: string, message: string): Finding =>
    warning(message, { file: "report.yaml", line: context.config.lineOf(...plan.own!, key) });
  const unfed = (why: string): Finding[] => [warn("measures", `The data cannot feed ${table}, so it is left out. ${why}`)];
  const asked = askedGrid(plan, context);
  if (!asked) return unfed('Pooling needs two or more whole years in a row, up to the report year, and a "pool" above 1.');
  const [printed, slots] = [pruned(asked), slotsOf(asked)];
  const why = (some: readonly Placed[]): string => whyEmpty(some, asked, context, files);
  if (!printed) return unfed(why(inBody(slots)));

  const byReason = new Map<string, string[]>();
  for (const { name, slots: own } of missingParts(asked, printed, slots, context))
    remembered(byReason, why(own), () => []).push(name);
  const noLimits = plan.measures.filter(
    (measure) => Array.isArray(plan.intervals) && plan.intervals.includes(measure.id) && !hasLimits(measure),
  );
  return [
    ...[...byReason].map(([reason, names]) =>
      warn("rows", `In ${table}, nothing is printed for ${listOf(names, MOST_NAMED, "or")}. ${reason}`),
    ),
    ...noLimits.map(({ id }) =>
      warn("intervals", `In ${table}, "${id}" gets no interval, because that measure has none. Take it out of "intervals".`),
    ),
  ];
}

function slotsOf({ filter, columns, sections }: Grid): Placed[] {
  return sections.flatMap(({ heading, rows }) =>
    rows.flatMap(({ category: row, cells }) =>
      columns.map(({ category: column, measure }, c) => {
        const within = narrowed(filter, { ...heading?.filter, ...row.filter, ...column?.filter });
        return { heading, row, column, measure, filter: within, cell: cells[c] };
      }),
    ),
  );
}

/** The figures that decide whether something is printed: totals, unknowns and trends do not. */
function inBody(slots: readonly Placed[], parts: readonly (Category | undefined)[] = []): Placed[] {
  const isBody = (category: Category | undefined): boolean => !category || parts.includes(category) || category.role === "data";
  return slots.filter(({ heading, row, column }) => isBody(heading) && isBody(row) && isBody(column));
}

function missingParts(asked: Grid, printed: Grid, slots: readonly Placed[], context: Context): Part[] {
  const { plan } = asked;
  const shown = measuresIn(printed);
  const isAsked = (axis: string, { role }: Category): boolean => {
    const listed = plan.categories?.[axis];
    if (role === "unknown") return listed?.includes("unknown") ?? false;
    if (role !== "data") return role === "total" && plan.totals === true;
    // Of one of NCHS's lists, a table asks for whichever causes the data has.
    return axis !== "cause" || (listed !== undefined && (listed[0] === "own" || !CAUSE_SET.test(listed[0]!)));
  };
  const absent = (axis: string, all: readonly (Category | undefined)[], kept: readonly (Category | undefined)[]): Category[] =>
    [...new Set(all)].filter(
      (each): each is Category => each !== undefined && !each.fallback && isAsked(axis, each) && !kept.includes(each),
    );
  const partOf = (axis: string, category: Category, section?: Category, under: string = ""): Part => {
    const own = slots.filter(
      ({ heading, row, column, measure }) => [heading, row, column].includes(category) && shown.includes(measure),
    );
    return { name: `${axisName(axis, plan, context)} "${category.label}"${under}`, slots: inBody(own, [category, section]) };
  };

  const measures = plan.measures.filter((measure) => !shown.includes(measure));
  const parts = measures.map((lost): Part => ({
    name: `"${lost.id}"`,
    slots: inBody(slots.filter(({ measure }) => measure === lost)),
  }));
  if (plan.columns) {
    const [all, kept] = [asked, printed].map(({ columns }) => columns.map(({ category }) => category));
    const lost = absent(plan.columns, all!, kept!);
    // Where only the total is left, and the table lists no categories, it is the split itself that is missing.
    if (!kept!.some((category) => category?.role === "data") && !(plan.categories?.[plan.columns] && lost.length > 0))
      parts.push({ name: `any ${axisName(plan.columns, plan, context)}`, slots: inBody(slots) });
    else parts.push(...lost.map((category) => partOf(plan.columns!, category)));
  }
  const [outer, inner] = [plan.rows[0]!, plan.rows.at(-1)!];
  const [headings, keptHeadings] = [asked, printed].map(({ sections }) => sections.map(({ heading }) => heading));
  parts.push(...absent(outer, headings!, keptHeadings!).map((category) => partOf(outer, category)));

  const anywhere = new Set(printed.sections.flatMap(({ rows }) => rows.map(({ category }) => category.label)));
  for (const section of printed.sections) {
    const [all, kept] = [asked.sections.find(({ heading }) => heading === section.heading)!, section].map(({ rows }) =>
      rows.map(({ category }) => category),
    );
    for (const category of absent(inner, all!, kept!))
      parts.push(
        partOf(inner, category, section.heading, anywhere.has(category.label) ? ` under "${section.heading?.label}"` : ""),
      );
  }
  // A row that is missing under every heading is named once.
  return parts.filter(({ name }, i) => parts.findIndex((other) => other.name === name) === i);
}
