// What the declarations come to, once it is known which columns the files have.
import { type Finding, VitalbookError, warning } from "../../base/finding.js";
import { remembered } from "../../base/memo.js";
import { didYouMean, listOf } from "../../base/words.js";
import { type Config, IN_SOURCES } from "../../config/config.js";
import { categorySet } from "../../config/measures.js";
import type { Inputs } from "../../input/tally.js";
import { distributionOver } from "../../measures/catalog/distribution.js";
import { findMeasure } from "../../measures/catalog/index.js";
import type { Measure } from "../../measures/measure.js";
import { decodeBand } from "../../model/band.js";
import { type Cube, valuesOf } from "../../model/cube.js";
import { type Dataset, datasetOf } from "../../model/dataset.js";
import { type Field, MULTIPLE_CAUSES, UNKNOWN } from "../../model/dimension.js";
import { categoriesNamed } from "../../model/filter.js";
import { categoryKey } from "../../model/labels.js";
import { dimensionsOfMeasure, type Quantity } from "../../model/quantity.js";
import { spellingKey } from "../../model/recode.js";
import { Schema } from "../../model/schema.js";
import { asksMentions, splitsOf, type TablePlan } from "./plan.js";
import { planTables } from "./tables.js";

type Read = Pick<Inputs, "tallies" | "files">;

/** A column that a topic would use, and that no file of the dataset has. */
export interface UnfedColumn {
  readonly dataset: Dataset;
  readonly field: Field;
  /** The mean that is taken of it, which groups of values cannot give. */
  readonly mean?: Measure;
}

interface Fed {
  readonly config: Config;
  readonly plans: readonly TablePlan[];
  /** Of the topics that were asked for by name, or that the files feed in part. */
  readonly unfed: readonly UnfedColumn[];
  readonly findings: readonly Finding[];
}

function hasColumn({ tallies }: Read, { dataset, field, mean }: UnfedColumn): boolean {
  const has = (cube: Cube): boolean => cube.fields.includes(field) && !(mean && isGrouped(valuesOf(cube, field)));
  return tallies.some(({ kind, cubes }) => kind === dataset && cubes.some(has));
}

/** A file of single years may still group its youngest and oldest. */
function isGrouped(values: readonly string[]): boolean {
  const bands = values.flatMap((value) => (value === UNKNOWN ? [] : decodeBand(value)));
  return bands.filter(({ from, to }) => to - from > 1).length > bands.length / 2;
}

/** Leaves out the topics' tables that the files cannot feed, and the key columns that only those would have needed. */
export function fedBy(inputs: Read, declared: Config): Fed {
  const config = withFileSpellings(declared, inputs);
  const { schema } = config;
  const unfed = new Map<string, UnfedColumn[]>();
  const plans = planTables(config).flatMap((plan) => {
    if (!plan.topic) return plan;
    const lacking = plan.measures.map((measure) =>
      declaredColumns(plan, measure, config).filter((column) => !hasColumn(inputs, column)),
    );
    remembered(unfed, plan.topic, () => []).push(...lacking.flat());
    const measures = plan.measures.filter((_, i) => lacking[i]!.length === 0);
    // Births by weight alone make no table of infant mortality.
    const isNew = (measure: Measure): boolean => declaredColumns(plan, measure, config).length > 0;
    return measures.some(isNew) ? { ...plan, measures } : [];
  });
  const hasFiles = ({ dataset }: UnfedColumn): boolean => inputs.tallies.some(({ kind }) => kind === dataset);
  const isFed = (topic: string): boolean => plans.some((plan) => plan.topic === topic);
  const findings = config.topics.flatMap(({ id, listed }) => {
    if (listed === undefined || isFed(id) || !unfed.has(id)) return [];
    const names = new Map<Dataset, Set<string>>();
    for (const { dataset, field, mean } of unfed.get(id)!)
      remembered(names, dataset, () => new Set()).add(mean ? `ungrouped ${field}` : field);
    const columns = [...names].map(([dataset, fields]) => `${listOf([...fields], 6, "or")} in the ${dataset}`).join(", or as ");
    const remedy = `If the files have one under another header, name it with "columns" ${IN_SOURCES}.`;
    const location = { file: "report.yaml", line: config.lineOf("topics", listed) };
    return warning(`The topic "${id}" has no table, because no column is read as ${columns}. ${remedy}`, location);
  });
  const isShown = (id: string): boolean => plans.some(({ measures }) => measures.some((measure) => measure.id === id));
  const measures = schema.declared.measures.filter(({ id }) => isShown(id) || config.ownDeclarations.measures.includes(id));
  const asked = [...plans.flatMap(splitsOf), ...measures.flatMap(dimensionsOfMeasure), ...config.ownDeclarations.dimensions];
  const used = new Set(asked.flatMap((id) => [id, ...schema.parentsOf(id)]));
  const dimensions = schema.dimensions.map((each) => (each.declared && !used.has(each.id) ? { ...each, keyless: true } : each));
  const narrower = config.topics.length === 0 ? schema : new Schema(dimensions, { ...schema.declared, measures });
  // A plan's measures must be the very ones that its schema gives.
  const again = (measure: Measure): Measure => {
    const found = findMeasure(measure.id, narrower)!;
    return measure.over ? distributionOver(found, measure.over, narrower) : found;
  };
  return {
    config: { ...config, schema: narrower },
    plans: plans.map((plan) => ({ ...plan, measures: plan.measures.map(again) })),
    unfed: config.topics.flatMap(({ id, listed }) =>
      listed !== undefined || isFed(id) ? (unfed.get(id) ?? []).filter(hasFiles) : [],
    ),
    findings: [...findings, ...unreadDeclarations(config, inputs), ...overEveryone(config)],
  };
}

/** The declared columns that a measure needs in a table. A built-in column is left for the table to do without. */
function declaredColumns(plan: TablePlan, measure: Measure, config: Config): UnfedColumn[] {
  const { schema } = config;
  return [...measure.numerator, ...measure.denominator].flatMap((quantity) => {
    const dataset = datasetOf(quantity.subject);
    const splits = splitsOf(plan).filter((split) => !quantity.ignores?.includes(split));
    const fields = [...splits, ...Object.keys(quantity.only ?? {}), ...(measure.mean ? [measure.mean] : [])];
    const needed = fields.filter((field) => schema.dimension(field, dataset).declared || field === measure.mean);
    if (asksMentions(plan, quantity, config)) needed.push(MULTIPLE_CAUSES);
    return needed.map((field) => ({ dataset, field, mean: field === measure.mean ? measure : undefined }));
  });
}

/** Warns of each column that report.yaml declares and the files lack, since a mistyped header is the likely cause. */
function unreadDeclarations(config: Config, inputs: Read): Finding[] {
  const { schema, lineOf } = config;
  const warn = (field: Field, dataset: Dataset, ...path: string[]): Finding[] => {
    const files = inputs.files.filter(({ kind }) => kind === dataset);
    if (files.length === 0 || hasColumn(inputs, { dataset, field })) return [];
    const { writtenHeaders: [header = field] = [] } = schema.dimension(field, dataset);
    const guess = didYouMean(
      header,
      files.flatMap(({ ignored }) => ignored),
    );
    const seen = field === MULTIPLE_CAUSES ? "multiple causes, such as record_1 to record_20" : `the column "${header}"`;
    const remedy =
      field === MULTIPLE_CAUSES
        ? `Name the first of them with "columns: { ${field}: ITS HEADER }" ${IN_SOURCES}.`
        : `Give its header with "column", or for one file with "columns: { ${field}: ITS HEADER }" ${IN_SOURCES}.`;
    const message = `No ${dataset} file has ${seen}, so the figures that need it are not available.${guess} ${remedy}`;
    return [warning(message, { file: "report.yaml", line: lineOf(...path) })];
  };
  const mentioning = config.causes.find(({ mentions, topic }) => mentions && !topic);
  return [
    ...config.ownDeclarations.dimensions.flatMap((id) =>
      schema
        .dimension(id)
        .datasets.filter((dataset) => schema.dimension(id, dataset).declared)
        .flatMap((dataset) => warn(id, dataset, "dimensions", id, "column")),
    ),
    ...(mentioning ? warn(MULTIPLE_CAUSES, "deaths", "causes", mentioning.id, "mentions") : []),
  ];
}

/** A rate of one group's events over the whole population is seldom what is meant. */
function overEveryone({ schema, ownDeclarations, lineOf }: Config): Finding[] {
  const own = schema.declared.measures.filter(({ id, adjusted }) => ownDeclarations.measures.includes(id) && !adjusted);
  return own.flatMap(({ id, numerator, denominator: [people] }) => {
    if (people?.subject !== "population") return [];
    // The sex of a birth is not the mother's.
    const fields = numerator[0]!.subject === "deaths" ? ["age", "sex"] : ["age"];
    const field = fields.find((each) => numerator[0]!.only?.[each] && !people.only?.[each] && !people.ignores?.includes(each));
    if (!field) return [];
    const remedy = `Give the denominator the same "where", or if that is meant, "ignore: ${field}".`;
    const message = `The measure "${id}" counts events of one ${field} group, and divides them by people of every ${field}. ${remedy}`;
    return warning(message, { file: "report.yaml", line: lineOf("measures", id, "denominator") });
  });
}

/** Where the files name the categories, a measure's own must be among them. A mistyped one would count nothing. */
function withFileSpellings(config: Config, { tallies }: Read): Config {
  const { schema } = config;
  if (schema.declared.measures.length === 0) return config;
  const respelled = (measure: string, side: string, quantity: Quantity): Quantity => {
    const only = Object.entries(quantity.only ?? {}).map(([id, value]) => {
      const typed = schema.namedByFiles.includes(id) ? categoriesNamed(value) : [];
      const names = [...new Set(tallies.flatMap(({ cubes }) => cubes.flatMap((cube) => valuesOf(cube, id))))];
      if (typed.length === 0 || names.length === 0) return [id, value];
      const keyOf = schema.dimension(id).declared ? spellingKey : categoryKey;
      const spell = (name: string): string => {
        const found = name === UNKNOWN ? name : names.find((other) => keyOf(other) === keyOf(name));
        if (found !== undefined) return found;
        const line = config.lineOf("measures", measure, side, "where", id) ?? config.lineOf("topics");
        const message = `The data has no ${schema.dimension(id).title} called "${name}".${didYouMean(name, names)} Correct it, or remove it.`;
        throw new VitalbookError(message, { file: "report.yaml", line });
      };
      return [id, categorySet(typed.map(spell))];
    });
    return only.length > 0 ? { ...quantity, only: Object.fromEntries(only) } : quantity;
  };
  const measures = schema.declared.measures.map((measure) => ({
    ...measure,
    numerator: measure.numerator.map((quantity) => respelled(measure.id, "numerator", quantity)),
    denominator: measure.denominator.map((quantity) => respelled(measure.id, "denominator", quantity)),
  }));
  return { ...config, schema: new Schema(schema.dimensions, { ...schema.declared, measures }) };
}
