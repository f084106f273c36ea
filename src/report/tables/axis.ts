import { byName, capitalize, didYouMean, listOf } from "../../base/words.js";
import { findCause } from "../../config/causes.js";
import type { Axis } from "../../config/table.js";
import { isUsable } from "../../counts/count.js";
import { childbearing, mergeToFit } from "../../measures/age-groups.js";
import { lifeTableAges } from "../../measures/worksheet-by-age.js";
import { type Band, bandsFrom, contains, INFANT, parseBandLabel } from "../../model/band.js";
import type { Subject } from "../../model/dataset.js";
import { type Dimension, UNKNOWN } from "../../model/dimension.js";
import { type Filter, oneYear } from "../../model/filter.js";
import type { Context } from "../context.js";
import { printedBand } from "../label.js";
import { axesOf, bandsOf, ofMothers, subjectsIn, tableError, type TablePlan, yearShown, yearsOf } from "../plan/plan.js";
import { findArea } from "../scope.js";
import type { Category } from "./category.js";
import { causeCategories, codesOfCause } from "./cause-axis.js";
import { ELSEWHERE, nestedCategories, nestedNamed } from "./nested-axis.js";

/** An axis's categories within a filter, with its total first and its unknowns last. */
export function axisCategories(axis: Axis, plan: TablePlan, within: Filter, context: Context): Category[] {
  const { scope } = context;
  if (axis === "year") {
    const years = yearsOf(plan, scope).map((year): Category => ({
      label: String(year),
      role: "data",
      filter: { period: oneYear(year) },
    }));
    return [...years, { label: "Annual percent change", role: "summary", filter: {} }];
  }
  if (axis === "area" && scope.area !== undefined) return [{ label: scope.area, role: "data", filter: {} }];
  const dimension = context.config.schema.dimension(axis);
  const banded = dimension.kind === "bands";
  const listed = plan.categories?.[axis];
  const set =
    axis === "cause"
      ? causeCategories(plan, within, context)
      : banded
        ? bandCategories(dimension, plan, within, context)
        : undefined;
  const named = (name: string): Category => categoryNamed(axis, name, plan, within, context, "categories");
  const data =
    set ??
    (dimension.within ? nestedCategories(axis, plan, within, context) : (listed ?? namesOf(axis, plan, context)).map(named));
  const place = dimension.kind === "places";
  // The jurisdiction may share its name with an area, as when it has only one.
  const isWhole = place || (context.config.schema.places.includes(axis) && within.area === undefined);
  const label = isWhole && !scope.areas.includes(scope.place) ? scope.place : (dimension.totalLabel ?? "Total");
  const total: Category = { label, role: "total", filter: {} };
  // Areas are always shown beside the jurisdiction, which they are tested against.
  const totalled = plan.totals !== false || (place && plan.own === undefined);
  const dividesAll =
    axis !== "region" &&
    (axis === "cause"
      ? (listed?.[0] ?? "113") === "113"
      : !listed || (banded && bandsOf(plan, axis, context.config.schema).set !== undefined));
  const ranked = axis !== "cause" && plan.measures.some((measure) => measure.formula === "rank");
  return [...(totalled ? [total] : []), ...data, ...(dividesAll && !ranked ? [named(UNKNOWN)] : [])];
}

function namesOf(split: string, plan: TablePlan, { scope, calculator: { counts } }: Context): readonly string[] {
  if (split === "area") return scope.areas;
  if (split === "region") return Object.keys(scope.regions);
  const { categories } = counts.schema.dimension(split);
  if (categories) return categories;
  const years = yearsOf(plan, scope);
  const subjects = subjectsIn(plan);
  const counted = [...new Set(plan.measures.flatMap((measure) => measure.numerator.map((quantity) => quantity.subject)))];
  // A category with no events is a true zero only where events and population share one scheme.
  const names = years.flatMap((year) =>
    (counts.agree(subjects, split, oneYear(year)) ? subjects : counted).flatMap((subject) => [
      ...counts.categories(subject, split, year).sizes.keys(),
    ]),
  );
  const residual = (name: string): number => Number(/^(all )?others?\b/i.test(name));
  return [...new Set(names)].sort((a, b) => residual(a) - residual(b) || byName(a, b));
}

/** The category that a label in a declaration stands for. */
export function categoryNamed(
  split: string,
  typed: string,
  plan: TablePlan,
  within: Filter,
  context: Context,
  key: "categories" | "where",
): Category {
  const { config, scope } = context;
  const dimension = config.schema.dimension(split);
  if (typed === UNKNOWN && split !== "region") {
    const label = split === "cause" ? "Unknown cause" : dimension.within ? ELSEWHERE : "Unknown";
    return { label, role: "unknown", filter: { [split]: UNKNOWN } };
  }
  if (dimension.within) return nestedNamed(split, typed, plan, within, context);
  if (dimension.kind === "bands") return bandCategory(dimension, parseBandLabel(typed)!, plan);
  if (split === "cause") {
    const cause = findCause(typed, config)!;
    return { label: cause.title, detail: codesOfCause(cause), role: "data", filter: { cause } };
  }
  const names = plan.own === undefined ? [typed] : namesOf(split, plan, context);
  const name =
    split === "area"
      ? findArea(typed, names)
      : (names.find((other) => other === typed) ?? names.find((other) => other.toLowerCase() === typed.toLowerCase()));
  const problem = `The data has no ${dimension.title} called "${typed}".`;
  const others = didYouMean(typed, names) || (dimension.categories ? ` It has ${listOf(names, 12)}.` : "");
  if (name === undefined) throw tableError(config, plan.own, key, `${problem}${others} Correct it, or remove it.`);
  const value = split === "region" ? { name, areas: scope.regions[name]! } : name;
  return { label: dimension.categories ? capitalize(name) : name, role: "data", filter: { [split]: value } };
}

function bandCategory(dimension: Dimension, band: Band, plan: TablePlan): Category {
  const field = dimension.id;
  const shown = field === "age" && plan.measures[0]!.ofWomen ? childbearing(band).mothers : band;
  return { label: printedBand(shown, dimension), role: "data", filter: { [field]: band } };
}

/** A built-in set of bands, merged where the data has wider ones. Undefined where the table lists its own. */
function bandCategories(
  dimension: Dimension,
  plan: TablePlan,
  within: Filter,
  { scope, calculator: { counts } }: Context,
): Category[] | undefined {
  const field = dimension.id;
  const { bands, set } = bandsOf(plan, field, counts.schema);
  if (!set) return undefined;
  const whole: Filter = {
    period: axesOf(plan).includes("year") ? oneYear(yearShown(plan, scope)) : within.period,
    area: scope.area,
  };
  const categories = (groups: readonly Band[]): Category[] => groups.map((band) => bandCategory(dimension, band, plan));
  if (set === "life-table") return categories(lifeTableAges({ ...within, period: whole.period }, counts));

  const counted = plan.measures[0]!.numerator[0]!.subject;
  const fit = (subject: Subject, groups: readonly Band[]): boolean =>
    groups.every((band) => isUsable(counts.count(subject, { ...whole, [field]: band })));
  const eventsFit = (groups: readonly Band[]): boolean => fit(counted, groups);
  // Infant deaths by single weeks go over births in whichever groups those have.
  const allFit = (groups: readonly Band[]): boolean => subjectsIn(plan).every((subject) => fit(subject, groups));
  const isDeclared = subjectsIn(plan).some((subject) => counts.schema.dimension(field, subject).declared);
  const peopleFit = (groups: readonly Band[]): boolean => counts.populations.canGive(whole, set === "single-years")(groups);
  const withPeople =
    field === "age" &&
    !ofMothers(plan) &&
    !plan.measures.some(({ ofWomen }) => ofWomen) &&
    subjectsIn(plan).includes("population");
  const bothFit = (groups: readonly Band[]): boolean => eventsFit(groups) && peopleFit(groups);
  const tests = isDeclared
    ? [allFit, eventsFit]
    : counted === "population"
      ? [peopleFit]
      : withPeople
        ? [bothFit, eventsFit]
        : [eventsFit];
  for (const canForm of tests) {
    const merged = mergeToFit(bands, canForm);
    // A merged group may be wider than it need be, so it is cut again at the edges of the data's own bands.
    const edges = merged.flatMap((group) => {
      const own = bands.some((band) => band.from === group.from && band.to === group.to)
        ? []
        : counts.bands(counted, field).filter((band) => contains(group, band));
      return [group.from, ...own.map((band) => band.from).filter(Number.isInteger)];
    });
    const groups =
      merged === bands || merged.length === 0
        ? merged
        : mergeToFit(bandsFrom([...new Set(edges)].sort((a, b) => a - b)), canForm);
    if (groups.length < 2 || (set === "single-years" && groups.filter((band) => band.to - band.from === 1).length < 20)) continue;
    const fallback: Category[] =
      withPeople && plan.columns === "age" && contains(INFANT, groups[0]!) && groups[1]!.to === 5
        ? [{ ...bandCategory(dimension, { from: 0, to: 5 }, plan), fallback: true }]
        : [];
    return [...fallback, ...categories(groups)];
  }
  // No file covers the whole scale, but a file with some of the bands can still fill their rows.
  return set === "single-years" ? [] : categories(bands);
}
