import { FETAL_WEEKS } from "../../counts/sources/view.js";
import type { Needs } from "../../input/tally.js";
import { LIFE_TABLE_AGES, MOTHERS_AGES } from "../../measures/age-groups.js";
import { isByAge } from "../../measures/measure.js";
import { type Band, NEONATAL, parseBandLabel } from "../../model/band.js";
import { type Dataset, datasetOf, DATASETS } from "../../model/dataset.js";
import type { Field } from "../../model/dimension.js";
import { BAND_FIELDS, type BandField, FIELDS } from "../../model/fields.js";
import type { Standard } from "../../model/reference.js";
import { bandsOf, splitsOf, type TablePlan } from "./plan.js";

/** About how many values a field has once it is banded. */
const SIZES: Partial<Record<Field, number>> = {
  area_recorded: 100,
  cause: 300,
  age: 20,
  birth_weight: 10,
  gestation: 8,
  race: 4,
};
/** Groupings are joined while an area and year stays under this many cells: each grouping costs time on every row. */
const MOST_CELLS = 800;

/** What the planned tables need tallied from record files. */
export function needsOf(plans: readonly TablePlan[], standard: Standard): Needs {
  const groupings = Object.fromEntries(DATASETS.map((kind) => [kind, []])) as unknown as Record<Dataset, Field[][]>;
  const edges = Object.fromEntries(DATASETS.map((kind) => [kind, {}])) as Record<Dataset, Partial<Record<BandField, number[]>>>;
  const cut = (kind: Dataset, field: BandField, bands: readonly Band[]): void => {
    const all = [0, ...(edges[kind][field] ?? []), ...bands.flatMap((band) => [band.from, band.to])];
    edges[kind][field] = [...new Set(all)].filter(Number.isFinite).sort((a, b) => a - b);
  };
  const group = (kind: Dataset, fields: readonly string[]): void => {
    // The area tells residents from visitors, and gestation tells fetal deaths from earlier losses.
    const all = ["year", "area", ...fields, ...(kind === "fetal-deaths" ? ["gestation"] : [])];
    groupings[kind].push(FIELDS.filter((field) => all.includes(field)));
  };

  for (const kind of DATASETS) {
    // The data-quality appendix counts the unknowns of every field.
    for (const field of FIELDS) if (kind !== "population" && appliesTo(kind, field)) group(kind, [field]);
    for (const field of BAND_FIELDS) if (appliesTo(kind, field)) cut(kind, field, []);
  }
  // The under-1 population is derived for whichever groups a table shows.
  group("births", ["sex", "race", "ethnicity"]);
  group("deaths", ["sex", "race", "ethnicity", "age"]);
  // Profiles rank each area's causes, and adjust them for age.
  group("deaths", ["cause", "age"]);
  cut("deaths", "age", [NEONATAL, ...LIFE_TABLE_AGES, ...standard.groups]);
  cut("births", "age", MOTHERS_AGES);
  cut("fetal-deaths", "gestation", [{ from: 0, to: FETAL_WEEKS }]);

  for (const plan of plans) {
    for (const measure of plan.measures) {
      for (const { subject, only = {}, ignores = [] } of [...measure.numerator, ...measure.denominator]) {
        const kind = datasetOf(subject);
        const splits = splitsOf(plan).filter((split) => !ignores.includes(split));
        group(kind, [
          ...splits,
          ...Object.keys(only),
          ...(isByAge(measure) ? ["age"] : []),
          ...(kind === subject ? [] : ["area_recorded"]),
        ]);
        for (const field of BAND_FIELDS) {
          const where = parseBandLabel(plan.where?.[field] ?? "");
          if (typeof only[field] === "object") cut(kind, field, [only[field] as Band]);
          if (splits.includes(field)) cut(kind, field, where ? [where] : bandsOf(plan, field).bands);
        }
      }
    }
  }
  for (const kind of DATASETS) groupings[kind] = fewest(groupings[kind]);
  return { groupings, edges };
}

function appliesTo(kind: Dataset, field: Field): boolean {
  if (field === "cause") return kind === "deaths";
  if (field === "area_recorded") return kind === "births" || kind === "deaths";
  return (
    !["marital_status", "birth_weight", "gestation", "plurality"].includes(field) || kind === "births" || kind === "fetal-deaths"
  );
}

function fewest(groupings: readonly Field[][]): Field[][] {
  const cells = (fields: readonly Field[]): number =>
    fields.reduce((product, field) => product * (field === "year" || field === "area" ? 1 : (SIZES[field] ?? 3)), 1);
  const kept: Field[][] = [];
  for (const fields of groupings.toSorted((a, b) => cells(b) - cells(a) || (a.join() < b.join() ? -1 : 1))) {
    if (kept.some((other) => fields.every((field) => other.includes(field)))) continue;
    const joined = (other: readonly Field[]): Field[] =>
      FIELDS.filter((field) => fields.includes(field) || other.includes(field));
    const host = kept.findIndex((other) => cells(joined(other)) <= MOST_CELLS);
    if (host < 0) kept.push(fields);
    else kept[host] = joined(kept[host]!);
  }
  return kept;
}
