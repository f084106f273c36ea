import type { Config } from "../../config/config.js";
import { isCheckedAmongInfants } from "../../counts/checks/unknowns.js";
import { FETAL_WEEKS } from "../../counts/coverage/thresholds.js";
import type { Needs } from "../../input/tally.js";
import { LIFE_TABLE_AGES, MOTHERS_AGES } from "../../measures/age-groups.js";
import { isByAge } from "../../measures/measure.js";
import { PLAUSIBLE_RANGES } from "../../measures/plausibility/ranges.js";
import { type Band, NEONATAL, parseBandLabel } from "../../model/band.js";
import { type Dataset, datasetOf } from "../../model/dataset.js";
import { type Field, MULTIPLE_CAUSES } from "../../model/dimension.js";
import type { Standard } from "../../model/reference.js";
import type { Schema } from "../../model/schema.js";
import { asksMentions, bandsOf, splitsOf, type TablePlan } from "./plan.js";

type Declared = Pick<Config, "schema" | "causes">;

/** About how many places of record a file has. */
const RECORDING_AREAS = 100;
/** Groupings are joined while an area and year stays under this many cells: each grouping costs time on every row. */
const MOST_CELLS = 800;

/** A public edition moves single events between counts, so it needs every field crossed, and the bands of its earlier editions. */
export function withEveryField({ groupings, edges }: Needs, schema: Schema, bands: ReadonlyMap<Field, readonly Band[]>): Needs {
  const crossed = { groupings: { ...groupings }, edges: { ...edges } };
  for (const kind of schema.events) {
    crossed.groupings[kind] = [schema.fields];
    const own = Object.entries(edges[kind]!).map(([field, cuts]) => [field, withEdgesOf(bands.get(field) ?? [], cuts)]);
    crossed.edges[kind] = Object.fromEntries(own);
  }
  return crossed;
}

function withEdgesOf(bands: readonly Band[], edges: readonly number[] = []): number[] {
  const all = [0, ...edges, ...bands.flatMap((band) => [band.from, band.to])];
  return [...new Set(all)].filter(Number.isFinite).sort((a, b) => a - b);
}

/** What the planned tables need tallied from record files. */
export function needsOf(plans: readonly TablePlan[], standard: Standard, config: Declared): Needs {
  const { groupings, edges } = askedBy(plans, standard, config);
  const joined = Object.entries(groupings).map(([kind, own]) => [kind, fewest(own, config.schema)]);
  return { groupings: Object.fromEntries(joined), edges };
}

/** Whether files that were tallied for some needs can feed a further table too. */
export function isTallied(plan: TablePlan, tallied: Needs, standard: Standard, config: Declared): boolean {
  const { groupings, edges } = askedBy([plan], standard, config);
  return config.schema.datasets.every((kind) => {
    const isHeld = (fields: readonly Field[]): boolean =>
      tallied.groupings[kind]!.some((other) => fields.every((field) => other.includes(field)));
    // A field with no edges is kept as it is.
    const isCut = ([field, cuts]: [Field, readonly number[] | undefined]): boolean =>
      edges[kind]![field]?.every((edge) => cuts!.includes(edge)) ?? false;
    return groupings[kind]!.every(isHeld) && Object.entries(tallied.edges[kind]!).every(isCut);
  });
}

/** Each grouping as it is asked for, before any are joined. */
function askedBy(plans: readonly TablePlan[], standard: Standard, config: Declared): Needs {
  const { schema } = config;
  const banded = schema.ofKind("bands");
  const groupings = Object.fromEntries(schema.datasets.map((kind): [Dataset, Field[][]] => [kind, []]));
  const edges = Object.fromEntries(schema.datasets.map((kind): [Dataset, Partial<Record<Field, number[]>>] => [kind, {}]));
  const cut = (kind: Dataset, field: Field, bands: readonly Band[]): void => {
    edges[kind]![field] = withEdgesOf(bands, edges[kind]![field]);
  };
  const seen = new Set<string>();
  const group = (kind: Dataset, fields: readonly string[]): void => {
    if (seen.size === seen.add(`${kind} ${fields}`).size) return;
    // Every grouping needs the area, to leave out non-residents. Fetal deaths need gestation, to leave out those under 20 weeks.
    const all = ["year", "area", ...fields, ...(kind === "fetal-deaths" ? ["gestation"] : [])];
    // A category is known by what it lies within, and an infant's items are judged among infants.
    all.push(...fields.flatMap((field) => schema.parentsOf(field)));
    if (schema.dimensionsOf(kind).some(({ id, ofInfants }) => ofInfants && fields.includes(id))) all.push("age");
    groupings[kind]!.push(schema.fields.filter((field) => all.includes(field)));
  };

  for (const kind of schema.datasets) {
    // The data-quality appendix counts the unknowns of every field.
    const own = schema.dimensionsOf(kind).map(({ id }) => id);
    const places = kind === "births" || kind === "deaths" ? ["area", "area_recorded"] : ["area"];
    for (const field of kind === "population" ? [] : [...places, ...own]) group(kind, [field]);
    for (const field of banded) if (own.includes(field)) cut(kind, field, []);
  }
  // The under-1 population is derived for whichever groups a table shows.
  const people = schema.dimensionsOf("population").flatMap(({ id, declared }) => (declared ? [] : id));
  const besidesAge = people.filter((id) => id !== "age");
  group("births", besidesAge);
  group("deaths", people);
  for (const { id } of schema.dimensionsOf("deaths").filter(isCheckedAmongInfants)) group("deaths", [id, "age"]);
  // Profiles rank each area's causes, and adjust them for age.
  group("deaths", ["cause", "age"]);
  cut("deaths", "age", [NEONATAL, ...LIFE_TABLE_AGES, ...standard.groups]);
  cut("births", "age", MOTHERS_AGES);
  cut("fetal-deaths", "gestation", [{ from: 0, to: FETAL_WEEKS }]);
  // Shares are judged for plausibility, whether or not a table prints them.
  for (const { subject, only = {} } of PLAUSIBLE_RANGES.flatMap(({ numerator }) => numerator))
    for (const field of banded) if (only[field]) cut(datasetOf(subject), field, [only[field] as Band]);

  for (const plan of plans) {
    for (const measure of plan.measures) {
      for (const quantity of [...measure.numerator, ...measure.denominator]) {
        const { subject, only = {}, ignores = [] } = quantity;
        const kind = datasetOf(subject);
        const splits = splitsOf(plan).filter((split) => !ignores.includes(split));
        if (kind === "population") {
          const own = [...splits, ...Object.keys(only)].filter((id) => schema.dimension(id, kind).declared);
          for (const events of own.length > 0 ? ["births", "deaths"] : [])
            group(events, [...splits, ...Object.keys(only), "age"]);
        }
        group(kind, [
          ...splits,
          ...Object.keys(only),
          ...(isByAge(measure) ? ["age"] : []),
          ...(measure.mean ? [measure.mean] : []),
          ...(asksMentions(plan, quantity, config) ? [MULTIPLE_CAUSES] : []),
          ...(kind === subject ? [] : ["area_recorded"]),
        ]);
        for (const field of banded) {
          const where = parseBandLabel(plan.where?.[field] ?? "");
          if (typeof only[field] === "object") cut(kind, field, [only[field] as Band]);
          if (splits.includes(field)) cut(kind, field, where ? [where] : bandsOf(plan, field, schema).bands);
        }
      }
    }
  }
  // A mean needs every value as it is, so its field has no edges.
  for (const { mean, numerator } of plans.flatMap(({ measures }) => measures))
    if (mean) delete edges[numerator[0]!.subject]![mean];
  return { groupings, edges };
}

/** About how many values a field has in one year and area. */
function sizeOf(field: Field, schema: Schema): number {
  if (field === "year" || field === "area") return 1;
  if (field === "area_recorded") return RECORDING_AREAS;
  const { size, categories, bands } = schema.dimension(field);
  // A list of categories leaves out the unknown, which a tally has too.
  return size ?? bands?.length ?? (categories?.length ?? 2) + 1;
}

/** Drops the groupings that another holds, and joins those that stay small together. */
function fewest(groupings: readonly (readonly Field[])[], schema: Schema): (readonly Field[])[] {
  const cells = (fields: readonly Field[]): number => fields.reduce((product, field) => product * sizeOf(field, schema), 1);
  const kept: (readonly Field[])[] = [];
  for (const fields of groupings.toSorted((a, b) => cells(b) - cells(a) || (a.join() < b.join() ? -1 : 1))) {
    if (kept.some((other) => fields.every((field) => other.includes(field)))) continue;
    const joined = (other: readonly Field[]): Field[] =>
      schema.fields.filter((field) => fields.includes(field) || other.includes(field));
    const host = kept.findIndex((other) => cells(joined(other)) <= MOST_CELLS);
    if (host < 0) kept.push(fields);
    else kept[host] = joined(kept[host]!);
  }
  return kept;
}
