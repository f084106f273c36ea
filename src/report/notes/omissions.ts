import { remembered } from "../../base/memo.js";
import { capitalize, listOf, uncapitalize } from "../../base/words.js";
import type { Measure } from "../../measures/measure.js";
import { datasetOf } from "../../model/dataset.js";
import type { Context } from "../context.js";
import type { Report } from "../model.js";
import { axesOf, type TablePlan } from "../plan/plan.js";

/** The closing note: the measures and the splits that the data could not feed, each with what would bring it back. */
export function omissionsOf(
  plans: readonly TablePlan[],
  printed: ReadonlySet<string>,
  shown: readonly Measure[],
  { scope, calculator: { counts } }: Context,
): Report["omitted"] {
  const byNeed = new Map<string, Set<string>>();
  const note = (what: string, needs: string): void => void byNeed.set(needs, (byNeed.get(needs) ?? new Set<string>()).add(what));
  for (const measure of new Set(plans.flatMap((plan) => plan.measures)))
    if (!shown.includes(measure)) note(uncapitalize(measure.name), measure.needs);

  const lacking = new Map<string, { title: string; datasets: Set<string> }>();
  for (const plan of plans.filter(({ id, measures }) => !printed.has(id) && shown.includes(measures[0]!))) {
    const { subject } = plan.measures[0]!.numerator[0]!;
    const absent = axesOf(plan).filter((axis) => axis !== "year" && axis !== "region" && !counts.has(subject, axis));
    for (const axis of absent) {
      const { title, column = axis } = counts.schema.dimension(axis, datasetOf(subject));
      remembered(lacking, column, () => ({ title, datasets: new Set() })).datasets.add(datasetOf(subject).replace("-", " "));
    }
    if (absent.length > 0) continue;
    if (plan.period === "pooled" && !scope.pooled && plan.rows[0] === "area")
      note("pooled years", "two or more whole years in a row, and a pool above 1");
    if (plan.id.startsWith("special-causes"))
      note("deaths from drugs, firearms and alcohol", "deaths with the ICD-10 cause of every death");
    if (plan.id === "teen-births-by-year")
      note("births at ages 15 to 17 and 18 to 19", "the mother's age in single years, or in those groups");
    if (plan.id === "population-by-single-year")
      note("population by single year of age", "the population in age groups of five years or less");
  }
  for (const [column, { title, datasets }] of lacking) {
    const what = column === "area" ? `figures by ${scope.areaNoun}, with maps and profiles` : `figures by ${title}`;
    note(what, `${/^[aeiou]/.test(column) ? "an" : "a"} ${column} column in the ${listOf([...datasets])}`);
  }
  return [...byNeed].map(([needs, whats]) => ({ what: capitalize(listOf([...whats])), needs }));
}
