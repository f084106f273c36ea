// From the declarations of tables to their plans: the built-in ones, the topics', and those of report.yaml, which are checked.
import { VitalbookError } from "../../base/finding.js";
import { didYouMean, listOf } from "../../base/words.js";
import { allCauses, findCause } from "../../config/causes.js";
import type { Config } from "../../config/config.js";
import type { ChapterId, TableDeclaration } from "../../config/table.js";
import { distributionOver } from "../../measures/catalog/distribution.js";
import { findMeasure, measuresOf } from "../../measures/catalog/index.js";
import { type Measure, splitsFor, subjectsOf } from "../../measures/measure.js";
import { parseBandLabel } from "../../model/band.js";
import { type Dataset, datasetOf } from "../../model/dataset.js";
import { UNKNOWN } from "../../model/dimension.js";
import type { Schema } from "../../model/schema.js";
import { CHAPTERS } from "./chapters.js";
import { impliedTables } from "./implied.js";
import { AGE_SETS, axesOf, CAUSE_SET, splitsOf, tableError, type TablePlan } from "./plan.js";

type Fail = (key: string, message: string) => never;

/** Every table of the report, in order: each chapter's own, then the topics', then the user's. */
export function planTables(config: Config): TablePlan[] {
  checkMeasureIds(config);
  const builtIn = Object.entries(CHAPTERS).flatMap(([chapter, { tables }]) =>
    tables.map((table) => ({
      ...table,
      id: table.id!,
      chapter: chapter as ChapterId,
      measures: table.measures.map((id) => findMeasure(id)!),
    })),
  );
  const taken = new Set([...builtIn.map((plan) => plan.id), "normal-births"]);
  const own = config.tables.map((table, i) =>
    planOwnTable({ id: `own-table-${i + 1}`, ...table }, ["tables", i], config, builtIn, taken),
  );
  // A table of report.yaml replaces a topic's table with the same id.
  const ofTopics = config.topics.flatMap(({ id: topic, tables }) =>
    tables.filter(({ id }) => !taken.has(id!)).map((table) => planTopicTable(table, topic, config)),
  );
  for (const { id } of ofTopics) taken.add(id);
  const implied = config.chapters.length === 0 ? [] : impliedTables(config, [...ofTopics, ...own], taken);
  const all = [
    ...builtIn,
    ...ofTopics,
    ...own,
    ...implied.map(({ table, at }) => planOwnTable(table, at, config, builtIn, taken)),
  ];
  return config.chapters.flatMap((chapter) => all.filter((plan) => plan.chapter === chapter));
}

function checkMeasureIds({ schema, lineOf }: Config): void {
  const ids = measuresOf(schema).map(({ id }) => id);
  const twice = ids.find((id, i) => ids.indexOf(id) < i);
  if (twice === undefined) return;
  const section = schema.declared.measures.some(({ id }) => id === twice) ? "measures" : "datasets";
  const location = { file: "report.yaml", line: lineOf(section, twice) };
  throw new VitalbookError(`There is a measure called "${twice}" already. Use that one, or choose another name.`, location);
}

/** A topic's table can fail only on something that report.yaml has declared otherwise. */
function planTopicTable(table: TableDeclaration, topic: string, config: Config): TablePlan {
  const fail: Fail = (_, message) => {
    const remedy = "Give what report.yaml declares a name that the topic does not use.";
    const location = { file: "report.yaml", line: config.lineOf("topics") };
    throw new VitalbookError(
      `The topic "${topic}" cannot make its table "${table.id}". ${message.split(/(?<=\.) /)[0]} ${remedy}`,
      location,
    );
  };
  return { ...table, id: table.id!, chapter: table.chapter!, measures: checkedMeasures(table, config, fail), topic };
}

/** What is wrong with a band or a cause that a table names. Other categories can be checked only against the data. */
function labelProblem(split: string, label: string, config: Config): string | undefined {
  if (config.schema.isBanded(split) && !parseBandLabel(label))
    return `"${label}" is not a band of ${split}. Write it like "15 to 19", "85+" or "under 15".`;
  if (split !== "cause" || findCause(label, config)) return undefined;
  const ids = allCauses(config).map((cause) => cause.id);
  return `"${label}" is not a cause.${didYouMean(label, ids)} Use an id from the lists in data/reference, or declare it under "causes".`;
}

/** A table's measures, once all that it asks of them is known to make sense. */
function checkedMeasures(table: TableDeclaration, config: Config, fail: Fail): Measure[] {
  const { schema } = config;
  const ids = measuresOf(schema)
    .filter(({ formula }) => formula !== "trend" && formula !== "model")
    .map(({ id }) => id);
  const named = [...new Set(table.measures)].map((id) => {
    const remedy = `${didYouMean(id, ids)} The measures are listed in docs/measures.md.`;
    return ids.includes(id)
      ? findMeasure(id, schema)!
      : fail("measures", `"${id}" is not a measure that a table can show.${remedy}`);
  });
  checkAxes(table, schema, fail);
  if (table.percent_over && !named.some(({ distributes }) => distributes))
    fail("percent_over", '"percent_over" needs a measure such as percent-of-births. Add one, or remove it.');
  const measures = named.map((measure) =>
    measure.distributes ? distributionOver(measure, axisOfPercents(table, measure, schema, fail), schema) : measure,
  );
  const splits = splitsOf(table);
  for (const measure of measures) {
    const infantsOnly = (split: string): boolean =>
      split === "age" && table.where?.age === "0" && measure.numerator[0]!.only?.age !== undefined;
    const allowed = splitsFor(measure, schema);
    const odd = splits.find((split) => !allowed.includes(split) && !infantsOnly(split));
    if (odd)
      fail(
        "measures",
        `"${measure.id}" cannot be split by ${odd}.${whyNotSplit(measure, odd, schema)} It can be split by ${listOf(allowed, Infinity, "or")}.`,
      );
    if (measure.requires && !measure.over && !splits.includes(measure.requires))
      fail("measures", `"${measure.id}" needs ${measure.requires} in rows, columns or where.`);
  }
  checkLabels(table, config, fail);
  const limited = Array.isArray(table.intervals) ? table.intervals.find((id) => !table.measures.includes(id)) : undefined;
  if (limited) fail("intervals", `"${limited}" is not among the table's measures.`);
  return measures;
}

function whyNotSplit(measure: Measure, split: string, schema: Schema): string {
  const { datasets, declared, title } = schema.dimension(split);
  const lacking = subjectsOf(measure)
    .map(datasetOf)
    .find((dataset) => !datasets.includes(dataset));
  return declared && lacking
    ? ` That needs the ${title} in the ${lacking}: if its files have it, add ${lacking} to "of" under "dimensions".`
    : "";
}

function checkAxes(table: TableDeclaration, schema: Schema, fail: Fail): void {
  const [axes, splits] = [axesOf(table), splitsOf(table)];
  const twice = axes.find((axis, i) => axes.indexOf(axis) !== i || table.where?.[axis] !== undefined);
  if (twice) fail("rows", `The table uses "${twice}" twice. Keep it in just one of rows, columns and where.`);
  const place = splits.find((split) => split !== "region" && schema.places.includes(split));
  if (place && splits.includes("region")) fail("rows", `A table can be by ${place} or by region, but not both. Make two tables.`);
  if (table.period === "pooled" && axes.includes("year"))
    fail("period", 'A table by year cannot also be pooled. Remove "period".');
  for (const split of splits) {
    const parent = schema.parentsOf(split).find((each) => axes.includes(each));
    if (parent && (parent !== table.rows[0] || split !== table.rows[1]))
      fail(
        "rows",
        `"${split}" lies within "${parent}", so they cannot be crossed. Write "rows: [${parent}, ${split}]", or leave "${parent}" out.`,
      );
  }
}

/** Wherever a table names a cause, percent-of-deaths is that cause's share, unless the table says otherwise. */
function axisOfPercents(table: TableDeclaration, { id, requires }: Measure, schema: Schema, fail: Fail): string {
  const axes = axesOf(table).filter((axis) => axis !== "year");
  const { percent_over: over = requires && splitsOf(table).includes(requires) ? requires : axes.at(-1) } = table;
  if (over === undefined)
    fail("measures", `"${id}" needs an axis other than the year to add up along. Add one in rows or columns.`);
  if (over === "year" || !splitsOf(table).includes(over))
    fail("percent_over", `"percent_over" cannot be ${over}. Name one of the table's own axes, other than the year.`);
  // Cities add up within their county only where the table shows the county.
  const parents = schema.parentsOf(over);
  const shown = parents.findIndex((parent) => splitsOf(table).includes(parent));
  return (shown < 0 ? parents : parents.slice(0, shown)).at(-1) ?? over;
}

function checkLabels(table: TableDeclaration, config: Config, fail: Fail): void {
  for (const split of config.schema.splits) {
    const listed = table.categories?.[split];
    if (listed && !axesOf(table).includes(split))
      fail("categories", `There are categories for ${split}, which is not in the table's rows or columns.`);
    const check = (key: string, label: string | undefined): void => {
      const problem = label === undefined || label === UNKNOWN ? undefined : labelProblem(split, label, config);
      if (problem) fail(key, problem);
    };
    const isSet = (name: string): boolean =>
      split === "age" ? Object.hasOwn(AGE_SETS, name) : split === "cause" && CAUSE_SET.test(name);
    if (listed?.length !== 1 || !isSet(listed[0]!)) listed?.forEach((label) => check("categories", label));
    check("where", table.where?.[split]);
  }
}

/** By what a measure counts, where no built-in table has it. */
const CHAPTER_OF: Readonly<Record<Dataset, ChapterId>> = {
  population: "population",
  deaths: "deaths",
  "fetal-deaths": "infant",
  marriages: "marriages",
  divorces: "marriages",
};

function planOwnTable(
  table: TableDeclaration,
  own: TablePlan["own"],
  config: Config,
  builtIn: readonly TablePlan[],
  taken: Set<string>,
): TablePlan {
  const fail: Fail = (key, message) => {
    throw tableError(config, own, key, message);
  };
  const measures = checkedMeasures(table, config, fail);
  const id = table.id!;
  if (taken.has(id) || /^profile-\d/.test(id)) fail("id", `Another table is already called "${id}". Choose another id.`);
  taken.add(id);
  if (config.chapters.length === 0)
    fail("chapter", 'A table goes in a chapter, and "chapters" is empty. List at least one there, such as "chapters: [deaths]".');
  const { subject } = measures[0]!.numerator[0]!;
  const usual =
    builtIn.find((plan) => !plan.essential && plan.measures.includes(measures[0]!))?.chapter ??
    (config.schema.declared.datasets.find((dataset) => dataset.id === subject)?.chapter as ChapterId | undefined) ??
    CHAPTER_OF[subject] ??
    "births";
  const chapter = table.chapter ?? (config.chapters.includes(usual) ? usual : config.chapters[0]!);
  if (!config.chapters.includes(chapter))
    fail("chapter", `The chapter "${chapter}" is not among "chapters". Add it there, or choose another.`);
  const isDeclared =
    table.rows[0] === "year" ? measures.some(({ declared }) => declared) : config.schema.dimension(table.rows[0]!).declared;
  const isSimple = table.rows.length === 1 && !table.columns;
  if (table.chart && !isSimple)
    fail("chart", "Only a table with one axis, in its rows, has a chart. Make such a table, or remove this.");
  return { ...table, id, chapter, measures, own, chart: table.chart ?? (isSimple && isDeclared) };
}
