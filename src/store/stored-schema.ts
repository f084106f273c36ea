// What a manifest of format 2 holds of the schema: enough to read the figures beside it without report.yaml.
import { z } from "zod";
import { bandLabel, parseBandLabel } from "../model/band.js";
import { BUILT_IN_DIMENSIONS } from "../model/built-in-dimensions.js";
import type { Dimension } from "../model/dimension.js";
import type { DeclaredMeasure } from "../model/quantity.js";
import { Schema } from "../model/schema.js";

/** JSON has no Infinity, so a band with no end has `to: null`. */
function withOpenBands(value: unknown): unknown {
  return JSON.parse(JSON.stringify(value), (key, inner: unknown) => (key === "to" && inner === null ? Infinity : inner));
}

const names = z.array(z.string());
const quantities = z.array(z.looseObject({ subject: z.string() }));

export const storedSchemaShape = z.object({
  dimensions: z.array(
    z.object({
      id: z.string(),
      kind: z.enum(["categories", "bands"]),
      datasets: names,
      title: z.string(),
      unit: z.string().optional(),
      categories: names.optional(),
      bands: names.optional(),
      within: z.string().optional(),
    }),
  ),
  datasets: z.array(z.object({ id: z.string(), title: z.string(), ofWomen: z.boolean() })),
  measures: z.array(
    z.looseObject({ id: z.string(), title: z.string(), numerator: quantities, denominator: quantities, per: z.number() }),
  ),
});

type StoredSchema = z.output<typeof storedSchemaShape>;

export function storedSchema({ dimensions, declared }: Schema): StoredSchema {
  const own = dimensions.filter((dimension) => dimension.declared && !dimension.keyless);
  const plain = own.map(({ bands, ...rest }) => ({ ...rest, bands: bands?.map(bandLabel) }));
  return storedSchemaShape.parse({ dimensions: plain, ...declared });
}

/** The schema that a stored build was made with. */
export function schemaIn({ schema }: { readonly schema?: StoredSchema }): Schema {
  if (!schema) return new Schema(BUILT_IN_DIMENSIONS);
  const own = schema.dimensions.map((each): Dimension => ({
    ...each,
    declared: true,
    bands: each.bands?.flatMap((label) => parseBandLabel(label) ?? []),
  }));
  const measures = withOpenBands(schema.measures) as DeclaredMeasure[];
  return new Schema([...BUILT_IN_DIMENSIONS, ...own], { datasets: schema.datasets, measures });
}
