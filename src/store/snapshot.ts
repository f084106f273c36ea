import { existsSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { z } from "zod";
import { type Finding, VitalbookError, warning } from "../base/finding.js";
import { plural, withCommas } from "../base/words.js";
import { type Cell, cellId } from "../measures/cell.js";
import type { Schema } from "../model/schema.js";
import type { Report, Row, Table } from "../report/model.js";
import { LAYOUT, MANIFEST, RESULTS, WORKINGS, WORKSHEETS } from "./format.js";
import { type Manifest, recordFiles } from "./manifest.js";
import { readFigures } from "./read-results.js";
import { readWorkings, type Workings } from "./read-workings.js";
import { readRelease, type Release, RELEASES } from "./release-store.js";
import { folderShelf, namesSchema, readJson, readManifest, readText, RELEASE, type Shelf } from "./stored-files.js";

/** A table, with the chapter or the area profile that holds it. */
export type PlacedTable = Table & { readonly chapter?: string; readonly profile?: string };

type StoredTable = Omit<PlacedTable, "rows"> & {
  rows: (Partial<Omit<Row, "cells">> & { label: string; cells: (number | null)[] })[];
};

const layoutSchema = z.object({
  color: z.string().regex(/^#[0-9a-f]{6}$/),
  area_noun: z.string(),
  areas: z.array(z.string()),
  causes: namesSchema,
  measures: z.array(z.object({ id: z.string(), name: z.string(), unit: z.string(), decimals: z.number() })),
  chapters: z.array(z.object({ id: z.string(), letter: z.string(), title: z.string() })),
  key_columns: z.array(z.string()),
  // The file's hash vouches for these long lists.
  tables: z.custom<StoredTable[]>(Array.isArray),
  figures: z.custom<string[][]>(Array.isArray),
});

type Layout = z.output<typeof layoutSchema>;

/** A build as it was stored: all that a comparison knows of it. */
export interface Snapshot
  extends Edition, Pick<Report, "schema" | "place" | "areaNoun" | "areas" | "causes" | "methods" | "disclosure"> {
  /** "Release 2", or a folder's own name without its path. */
  readonly name: string;
  readonly manifest: Manifest;
  readonly release?: Release;
  readonly color: string;
  readonly chapters: Layout["chapters"];
  readonly tables: readonly PlacedTable[];
  /** Undefined for a public edition. They are read when first asked for, with any areas under new spellings. */
  readonly workings: (spellings?: ReadonlyMap<string, string>) => Workings | undefined;
  readonly findings: readonly Finding[];
}

function figureIds({ figures, key_columns }: Layout, spellings?: ReadonlyMap<string, string>): string[] {
  return figures.map((values) => {
    const key: Record<string, string | undefined> = {};
    values.forEach((value, at) => (key[key_columns[at]!] = value || undefined));
    key.area = spellings?.get(key.area ?? "") ?? key.area;
    return cellId(key);
  });
}

function resavedWarning(shelf: Shelf, found: number, built: number): Finding {
  const seen = "The file was edited or saved by another program after it was built, and is compared as it now stands.";
  const lost = found === built ? "" : ` It has ${plural(found, "figure")}, and was built with ${withCommas(built)}.`;
  return warning(`${seen}${lost} To be sure of it, build the report again.`, { file: `${shelf.name}/${RESULTS}` });
}

function snapshotOn(shelf: Shelf, name: string, schema: Schema, release?: Release): Snapshot {
  const manifest = readManifest(shelf, release?.files);
  const layout = readJson(shelf, LAYOUT, layoutSchema, manifest.files);
  const ids = figureIds(layout);
  const { text, intact } = readText(shelf, RESULTS, manifest.files);
  const repairs = { decimals: new Map(layout.measures.map(({ id, decimals }) => [id, decimals])), areas: layout.areas };
  const cells = readFigures(shelf, text, schema, intact ? undefined : repairs);
  const findings = intact ? [] : [resavedWarning(shelf, cells.size, manifest.figures)];
  // A damaged release is reported even when the comparison has no need of its workings.
  if (release) for (const file of Object.keys(manifest.files)) readText(shelf, file, manifest.files);
  const internal = manifest.edition === "internal";
  let workings: Workings | undefined;
  return {
    name,
    schema,
    manifest,
    release,
    year: manifest.year,
    years: manifest.years,
    place: manifest.place,
    methods: manifest.methods,
    disclosure: manifest.disclosure,
    color: layout.color,
    areaNoun: layout.area_noun,
    areas: layout.areas,
    causes: layout.causes,
    chapters: layout.chapters,
    tables: layout.tables.map((table) => ({
      ...table,
      rows: table.rows.map((row) => ({
        role: "data",
        indent: 0,
        ...row,
        cells: row.cells.map((at) => (at === null ? undefined : ids[at])),
      })),
    })),
    cells,
    workings: (spellings) =>
      internal
        ? (workings ??= readWorkings(shelf, manifest.files, spellings ? figureIds(layout, spellings) : ids, schema, spellings))
        : undefined,
    findings,
  };
}

export function snapshotOfRelease(release: Release, schema: Schema): Snapshot {
  return snapshotOn(release.shelf, `Release ${release.number}`, schema, release);
}

/** A report that is in memory goes the same way as one on disk, so that `review` and `diff` cannot disagree. */
export function snapshotOfReport(
  report: Report,
  name: string,
  files: ReadonlyMap<string, string> = recordFiles(report),
): Snapshot {
  return snapshotOn({ name, strict: false, read: (file) => files.get(file) }, name, report.schema);
}

/** An output folder or a release, as the user named it. */
export function openSnapshot(path: string, schema: Schema): Snapshot {
  if (!existsSync(path))
    throw new VitalbookError(`There is no folder "${path}". Name an output folder of "vitalbook build", or a release.`);
  const folder = statSync(path).isFile() && [RESULTS, MANIFEST, RELEASE].includes(basename(path)) ? dirname(path) : path;
  const has = (file: string): boolean => existsSync(join(folder, file));
  const shelved = basename(dirname(resolve(folder))) === RELEASES && /^0\d\d$/.test(basename(resolve(folder)));
  if (has(RELEASE) || shelved) return snapshotOfRelease(readRelease(folderShelf(folder, folder, true)), schema);
  if (![MANIFEST, LAYOUT, WORKINGS, WORKSHEETS].some(has)) {
    const inside = ["output", "public", `${RELEASES}/001`].find((name) => has(`${name}/${MANIFEST}`));
    const remedy = inside
      ? `Did you mean "${join(folder, inside)}"?`
      : `Name an output folder of "vitalbook build", or a release.`;
    throw new VitalbookError(`"${path}" holds no build to compare: it has no ${MANIFEST}. ${remedy}`);
  }
  return snapshotOn(folderShelf(folder, folder), basename(resolve(folder)), schema);
}

/** A report's figures, and the years that it covers. */
export interface Edition {
  readonly year: number;
  readonly years: readonly number[];
  readonly cells: ReadonlyMap<string, Cell>;
}
