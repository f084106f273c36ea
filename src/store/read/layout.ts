import { z } from "zod";
import { type Bound, cellId } from "../../measures/cell.js";
import type { Row, Table } from "../../report/model.js";
import { LAYOUT } from "../format.js";
import { namesShape, readJson, type StoredBuild } from "../stored-files.js";

/** A table, with the chapter or the area profile that holds it. */
export type PlacedTable = Table & { readonly chapter?: string; readonly profile?: string };

type StoredTable = Omit<PlacedTable, "rows"> & {
  rows: (Partial<Omit<Row, "cells">> & { label: string; cells: (number | null)[] })[];
};

const layoutShape = z.object({
  color: z.string().regex(/^#[0-9a-f]{6}$/),
  area_noun: z.string(),
  areas: z.array(z.string()),
  causes: namesShape,
  measures: z.array(z.object({ id: z.string(), name: z.string(), unit: z.string(), decimals: z.number() })),
  chapters: z.array(z.object({ id: z.string(), letter: z.string(), title: z.string() })),
  key_columns: z.array(z.string()),
  rounded: z.array(z.tuple([z.number().int(), z.number().positive()])).optional(),
  bounds: z.array(z.tuple([z.number().int(), z.number(), z.number(), z.boolean()])).optional(),
  hidden_shares: z.array(z.tuple([z.string(), z.string()])).optional(),
  // The file's hash vouches for these long lists.
  tables: z.custom<StoredTable[]>(Array.isArray),
  figures: z.custom<string[][]>(Array.isArray),
});

export type StoredLayout = z.output<typeof layoutShape>;

/** The id of the figure with this number. */
function figureId({ figures, key_columns }: StoredLayout, figure: number): string {
  const key: Record<string, string | undefined> = {};
  figures[figure]!.forEach((value, at) => (key[key_columns[at]!] = value || undefined));
  return cellId(key);
}

/** The id of each figure, by its number. */
export function figureIds(layout: StoredLayout): string[] {
  return layout.figures.map((_, figure) => figureId(layout, figure));
}

/** The steps of the figures that a public edition rounded, by id. */
export function stepsIn(layout: StoredLayout): Map<string, number> {
  return new Map(layout.rounded?.map(([figure, step]) => [figureId(layout, figure), step]));
}

/** The bounds of the incomplete figures that have any, by id. */
export function boundsIn(layout: StoredLayout): Map<string, Bound> {
  return new Map(layout.bounds?.map(([figure, below, above, slight]) => [figureId(layout, figure), { below, above, slight }]));
}

export function readLayout(stored: StoredBuild, hashes: Readonly<Record<string, string>>): StoredLayout {
  return readJson(stored, LAYOUT, layoutShape, hashes);
}

/** The tables as the report had them. `ids` are those of `figureIds`. */
export function tablesIn({ tables }: StoredLayout, ids: readonly string[]): PlacedTable[] {
  const idOf = (figure: number | null): string | undefined => (figure === null ? undefined : ids[figure]);
  const rowOf = (row: StoredTable["rows"][number]): Row => ({ role: "data", indent: 0, ...row, cells: row.cells.map(idOf) });
  return tables.map((table) => ({ ...table, rows: table.rows.map(rowOf) }));
}
