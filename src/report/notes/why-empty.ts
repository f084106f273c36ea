import { capitalize, listOf } from "../../base/words.js";
import { type Count, isUsable } from "../../counts/count.js";
import { REASONS } from "../../counts/coverage/reasons.js";
import type { FileSummary } from "../../input/tally.js";
import { countsIn } from "../../measures/calculator.js";
import type { Cell } from "../../measures/cell.js";
import { isByAge, type Measure, subjectsOf } from "../../measures/measure.js";
import { groupsWithin } from "../../measures/worksheet-by-age.js";
import { bandLabel } from "../../model/band.js";
import { datasetInWords, datasetOf } from "../../model/dataset.js";
import { ALL, UNKNOWN } from "../../model/dimension.js";
import { type Filter, narrowed } from "../../model/filter.js";
import type { Context } from "../context.js";
import { splitsOf } from "../plan/plan.js";
import { type Grid, informs } from "../tables/grid.js";
import { NO_LIFE_EXPECTANCY } from "./footnotes.js";
import { lookalike, type MissingColumn, missingColumns } from "./missing-columns.js";

/** A place in a table for one figure. */
export interface Slot {
  readonly measure: Measure;
  readonly filter: Filter;
  readonly cell: Cell | undefined;
}

const MOST_REASONS = 2;
const LIFE_TABLE_FORMULAS = ["life-expectancy", "probability-of-dying", "survivors", "person-years"];

/** Why some of a table's figures have no value, with the remedy. With no slots, it is an axis that has no categories. */
export function whyEmpty(slots: readonly Slot[], { plan }: Grid, context: Context, files: readonly FileSummary[]): string {
  const { counts } = context.calculator;
  const measures = slots.length > 0 ? [...new Set(slots.map(({ measure }) => measure))] : plan.measures;
  const splits = splitsOf(plan);
  if (splits.includes("region") && Object.keys(context.scope.regions).length === 0)
    return 'There are no regions. List them under "regions" in report.yaml.';
  const reasons = measures.flatMap((measure) => {
    const absent = subjectsOf(measure).filter((subject) => counts.register(datasetOf(subject)).views.length === 0);
    if (absent.length > 0) return absent.map((subject) => `There is no ${datasetOf(subject)} file. Add one.`);
    const columns = missingColumns(measure, splits, counts);
    if (columns.length > 0) return columns.map((column) => noColumn(column, files));
    const own = slots.filter((slot) => slot.measure === measure);
    return own.length > 0 ? own.flatMap((slot) => whyNoValue(slot, context) ?? []) : [noCategories(plan)];
  });
  return [...new Set(reasons)].slice(0, MOST_REASONS).join(" ") || "Its only figures are in a row or a column that is left out.";
}

function noColumn(column: MissingColumn, files: readonly FileSummary[]): string {
  const { dataset, name } = column;
  const seen = `No column is read as ${name} in the ${datasetInWords(dataset)}`;
  const alike = lookalike(column, files);
  if (!alike) return `${seen}: see "vitalbook check".`;
  const setting = `'columns: { ${name}: "${alike.header}" }'`;
  return `${seen}. If "${alike.header}" in ${alike.file} is that, say so with ${setting} under "sources" in report.yaml.`;
}

/** Only a set that depends on the data can come out empty. */
function noCategories({ categories = {} }: Grid["plan"]): string {
  const sets = Object.entries(categories).flatMap(([axis, listed]) => (listed?.length === 1 ? [`${axis}: ${listed[0]}`] : []));
  if (sets.includes("cause: own")) return 'There are no groups under "causes" in report.yaml.';
  if (sets.some((set) => /^cause: (leading|main)/.test(set)))
    return "No cause can be ranked there: that needs the ICD-10 cause of every death, and a death from a cause that NCHS ranks.";
  const ages = sets.find((set) => /^age: (life-table|single-years)$/.test(set));
  if (ages) return `The files' age groups are too wide for "${ages}". Add narrower groups, or records.`;
  return "Its rows or columns have no categories: none is listed, or every value in the files is unknown.";
}

/** Undefined if it has one. */
function whyNoValue({ measure, filter, cell }: Slot, { calculator: { counts, standard } }: Context): string | undefined {
  if (Object.values(filter).includes(UNKNOWN)) {
    if (!cell) return "What is unknown has only counts, and no rates.";
    if (cell.value === 0) return "There are none.";
  }
  if (!cell) return `"${measure.id}" has no meaning there.`;
  if (informs(cell)) return undefined;
  const { lines } = cell.working!;
  const subjects = subjectsOf(measure);
  const ages = measure.numerator[0]!.only?.age ?? filter.age;
  if (measure.formula === "adjusted" && typeof ages === "object" && groupsWithin(standard, ages).length === 0) {
    const starts = listOf(standard.groups.map(({ from }) => from));
    const cut = `The ages ${bandLabel(ages)} cut through a group of the ${standard.name}, whose groups start at ${starts}.`;
    return `${cut} Choose whole groups, or another "standard".`;
  }
  // Where age groups cannot be formed there are no lines, and the totals may tell why.
  const totals = (): Count[] =>
    [...measure.numerator, ...measure.denominator].map(({ subject, ignores = [] }) =>
      counts.count(subject, narrowed(filter, Object.fromEntries(["age", ...ignores].map((split) => [split, undefined])))),
    );
  const used = lines.length === 0 && isByAge(measure) ? totals() : countsIn(lines);
  const lacking = used.find((count) => !isUsable(count)) ?? used.find(({ reason }) => reason);
  if (lacking) return `${capitalize(datasetInWords(datasetOf(lacking.subject)))}: ${REASONS[lacking.reason!]}`;
  if (cell.flags.includes("partial") && !counts.sameMonths(subjects, filter.period))
    return "The year is partial, so it has counts but not this rate.";
  if (!counts.comparable(subjects, filter)) return REASONS["other-categories"];
  if (lines.length === 0 && measure.formula === "rank") return "NCHS ranks only some causes, and it is not one of them.";
  if (lines.length === 0 || !LIFE_TABLE_FORMULAS.includes(measure.formula)) return `It needs ${measure.needs}.`;
  const groups = lines.map(({ group }) => group);
  if (cell.key.age === ALL || groups.includes(cell.key.age)) return NO_LIFE_EXPECTANCY;
  return `A life table has figures only for its own age groups, each from the age at which it starts. Use ${listOf(groups, Infinity, "or")}.`;
}
