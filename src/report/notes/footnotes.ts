import { listOf } from "../../base/words.js";
import { restsOnUnder1 } from "../../counts/count.js";
import { womenIn } from "../../measures/age-groups.js";
import { someCount } from "../../measures/calculator.js";
import type { Cell } from "../../measures/cell.js";
import { subjectsOf } from "../../measures/measure.js";
import { hasMothersStandard } from "../../measures/worksheet-by-age.js";
import { parseBandLabel } from "../../model/band.js";
import { oneYear } from "../../model/filter.js";
import type { Context } from "../context.js";
import { printedBand } from "../label.js";
import { axesOf, splitsOf, yearShown, yearsOf } from "../plan/plan.js";
import { cellsIn, type Grid } from "../tables/grid.js";
import { measuresIn } from "../tables/heading.js";
import { whyUncountable } from "./uncountable-causes.js";

export const NO_LIFE_EXPECTANCY =
  "Life expectancy is not given for a population of 5,000 or less, without deaths in the oldest group, or where its interval would be over 20 years wide.";

/** The age groups that a figure was built from, in words. */
export function groupsOf(cell: Cell): string {
  return listOf(cell.working!.lines.map((line) => printedBand(parseBandLabel(line.group)!).toLowerCase()));
}

/** The same for many figures, of which most are alike. */
export function distinctGroupsOf(cells: readonly Cell[]): string[] {
  const alike = new Map(cells.map((cell) => [cell.working!.lines.map(({ group }) => group).join(), cell]));
  return [...alike.values()].map(groupsOf);
}

/** A table's notes on method. None holds a count: a public edition could not hide it. */
export function footnotesOf(grid: Grid, { config, scope, calculator }: Context): string[] {
  const { plan } = grid;
  const { counts, standard } = calculator;
  const measures = measuresIn(grid);
  const cells = cellsIn(grid);
  const has = (id: string): boolean => measures.some((measure) => measure.id === id);
  const notes = measures.flatMap(({ note, over }) => {
    const inner = over && splitsOf(plan).findLast((split) => counts.schema.parentsOf(split).includes(over));
    return inner && !splitsOf(plan).includes(over)
      ? `Percents are of those whose ${counts.schema.dimension(inner).title} is known.`
      : (note ?? []);
  });
  const add = (applies: unknown, note: string): void => void (applies && notes.push(note));

  const ofWomen = cells.filter(({ key }) => measures.some((measure) => measure.ofWomen && measure.id === key.measure));
  for (const band of [...new Set(ofWomen.map(({ key }) => key.age))].flatMap((age) => parseBandLabel(age) ?? [])) {
    const [asked, women] = [band, womenIn(band)].map((each) => printedBand(each).toLowerCase());
    add(asked !== women, `Events at ages ${asked} are related to women aged ${women}.`);
  }
  const recorded = (["births-recorded", "deaths-recorded"] as const).filter(has);
  add(
    recorded.length > 0,
    "Resident events are counted where the person lived, and recorded events where they happened. Rates are for residents.",
  );
  add(
    recorded.some((subject) => !counts.has(subject, "area")),
    "The files do not say where events happened, so every event in them is taken as recorded here.",
  );
  const adjusted = measures.filter((measure) => measure.formula === "adjusted" && !hasMothersStandard(measure));
  add(adjusted.length > 0, `Age-adjusted rates use the ${standard.name}.`);
  add(
    adjusted.some(({ numerator }) => splitsOf(plan).includes("age") || numerator[0]!.only?.age),
    "For a range of ages, the standard's weights for those ages are scaled to add up to 1.",
  );
  add(
    measures.some(({ ofWomen, declared }) => ofWomen && declared) && splitsOf(plan).includes("age"),
    "Events under age 15 are related to women aged 10 to 14, and those at 45 or over to women aged 45 to 49.",
  );
  for (const { title } of splitsOf(plan)
    .map((split) => counts.schema.dimension(split))
    .filter(({ within }) => within))
    notes.push(`Events with no ${title} on record are in the totals, and in no ${title}'s figures.`);
  const merged = distinctGroupsOf(cells.filter((cell) => cell.flags.includes("merged")));
  add(
    merged.length > 0,
    `Where the data could not form every age group, the groups were merged${merged.length === 1 ? ` to ${merged[0]}` : ""}.`,
  );
  const simple = cells.filter((cell) => cell.working!.lines.length === 1);
  add(
    simple.some((cell) => someCount(cell.working!.lines, restsOnUnder1)),
    "The population under 1 is the year's births less its infant deaths, and the rest of ages 0 to 4 are 1 to 4. Rounded parts may not add to their total.",
  );
  add(has("life-expectancy") && cells.some((cell) => cell.status === "not-available"), NO_LIFE_EXPECTANCY);
  add(has("cause-rank"), "Causes are ranked by number of deaths, among those that NCHS ranks. Tied causes share a rank.");
  add(
    has("cause-rank") &&
      plan.columns === "year" &&
      grid.sections.some(({ rows }) => rows.some(({ category }) => category.rankedBy)),
    `These are the leading causes of ${yearShown(plan, scope)}, so another year may lack one of its own.`,
  );
  add(has("cause-rank") && plan.rows.includes("age"), "Deaths under 1 are ranked on NCHS's list of 130 causes of infant death.");
  if (plan.categories?.cause?.[0] === "113") {
    const listed = grid.sections[0]!.rows.length > 113;
    add(
      true,
      listed
        ? "These are NCHS's 113 selected causes. Indented causes are part of the cause above. A death whose code fits no row counts only under all causes."
        : "The data holds only these causes, so they do not add up to all deaths and are not ranked.",
    );
  }
  add(plan.id.startsWith("special-causes"), "These groups cut across the 113 selected causes, and are not ranked with them.");
  const ownCauses = config.causes.filter(({ id }) => cells.some(({ key }) => key.cause === id));
  add(
    ownCauses.some(({ mentions }) => mentions),
    "A death counts under every cause that its certificate mentions, so these figures overlap and cannot be added up.",
  );
  notes.push(...ownCauses.flatMap((cause) => whyUncountable(cause) ?? []));

  for (const field of counts.schema.openEnded.filter((each) => splitsOf(plan).includes(each))) {
    const { title, ofMother = false } = counts.schema.dimension(field);
    const subjects = [...new Set(measures.flatMap(subjectsOf))];
    const mixed = measures.some((measure) => subjectsOf(measure).includes("deaths") && subjectsOf(measure).includes("births"));
    add(
      mixed && ofMother,
      `For births and fetal deaths, ${title} is the mother's; for deaths, it is that of the person who died.`,
    );
    const all = [...new Set(plan.measures.flatMap(subjectsOf))];
    const years = plan.period === "pooled" ? [scope.year] : yearsOf(plan, scope);
    const unlike = years.some((year) => !counts.agree(all, field, oneYear(year)));
    add(unlike, `Rates are not given where the events and their denominator have different categories of ${title}.`);
    add(
      !unlike && !counts.agree(subjects, field, { from: years[0]!, to: years.at(-1)! }),
      `The categories of ${title} changed during these years, so the years cannot all be compared.`,
    );
  }
  const isSpan = typeof plan.period === "object" && plan.period.from < plan.period.to && !axesOf(plan).includes("year");
  add(plan.period === "pooled" || isSpan, "The years' events are added up, and so are their denominators.");
  return [...new Set([...notes, ...(plan.notes ?? [])])];
}
