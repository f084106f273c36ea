import { existsSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { type Finding, VitalbookError, warning } from "../base/finding.js";
import { plural, withCommas } from "../base/words.js";
import { type Cell, cellId, keyOf, partsOfId } from "../measures/cell.js";
import type { Schema } from "../model/schema.js";
import type { Report } from "../report/model.js";
import { LAYOUT, MANIFEST, RELEASE, RESULTS, WORKINGS, WORKSHEETS } from "./format.js";
import { type InputCounts, readInputCounts } from "./input-counts.js";
import { figureIds, type PlacedTable, readLayout, stepsIn, type StoredLayout, tablesIn } from "./read/layout.js";
import { type Manifest, readManifest, storedFilesOf } from "./manifest.js";
import { readRelease, type Release, RELEASES } from "./release-store.js";
import { openResults, readResults } from "./read/results.js";
import { type Passage, readSentences } from "./sentences.js";
import { readText, type StoredBuild, storedIn } from "./stored-files.js";
import { schemaIn } from "./stored-schema.js";
import { readWorkings, type Workings } from "./read/worksheets.js";

/** A build as it was stored: all that a comparison knows of it. */
export interface Snapshot
  extends Edition, Pick<Report, "schema" | "place" | "areaNoun" | "areas" | "causes" | "methods" | "disclosure"> {
  /** "Release 2", or a folder's own name without its path. */
  readonly name: string;
  readonly manifest: Manifest;
  readonly release?: Release;
  readonly color: string;
  readonly chapters: StoredLayout["chapters"];
  readonly tables: readonly PlacedTable[];
  readonly hiddenShares: NonNullable<StoredLayout["hidden_shares"]>;
  /** Undefined for a public edition. They are read when first asked for, with any areas under new spellings. */
  readonly workings: (spellings?: ReadonlyMap<string, string>) => Workings | undefined;
  /** Undefined where the build kept none. They are read when asked for. */
  readonly inputCounts: () => InputCounts | undefined;
  /** The running text. Only a release and a project under review have it. */
  readonly sentences?: readonly Passage[];
  readonly findings: readonly Finding[];
}

function resavedWarning(stored: StoredBuild, found: number, built: number): Finding {
  const seen = "The file was edited or saved by another program after it was built, and is compared as it now stands.";
  const lost = found === built ? "" : ` It has ${plural(found, "figure")}, and was built with ${withCommas(built)}.`;
  return warning(`${seen}${lost} To be sure of it, build the report again.`, { file: `${stored.name}/${RESULTS}` });
}

function respelledId(id: string, spellings: ReadonlyMap<string, string>): string {
  const key = partsOfId(id);
  return spellings.has(key.area!) ? cellId({ ...key, area: spellings.get(key.area!) }) : id;
}

interface ReadOptions {
  /** The schema of what it is to be compared with. Its keys get the columns of both. */
  readonly other?: Schema;
  /** A build that is in memory already, with which it shares the cells that are the same. */
  readonly like?: Snapshot;
  readonly release?: Release;
}

export function readSnapshot(stored: StoredBuild, name: string, { other, like, release }: ReadOptions): Snapshot {
  const manifest = readManifest(stored, release?.files);
  const schema = other?.joinedWith(schemaIn(manifest)) ?? schemaIn(manifest);
  const layout = readLayout(stored, manifest.files);
  const { text, intact } = readText(stored, RESULTS, manifest.files);
  const cells = readResults(openResults(stored, text), schema, {
    repairs: intact ? undefined : layout,
    steps: stepsIn(layout),
    like,
  });
  // As it was written, results.csv has the figures in the order of their numbers.
  const ids = intact ? [...cells.keys()] : figureIds(layout);
  const findings = intact ? [] : [resavedWarning(stored, cells.size, manifest.figures)];
  // A damaged release is reported even when the comparison has no need of its workings.
  if (release) for (const file of Object.keys(manifest.files)) readText(stored, file, manifest.files);
  const read = (spellings?: ReadonlyMap<string, string>): Workings =>
    readWorkings(stored, manifest.files, spellings ? ids.map((id) => respelledId(id, spellings)) : ids, schema, spellings);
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
    tables: tablesIn(layout, ids),
    cells,
    hiddenShares: layout.hidden_shares ?? [],
    workings: (spellings) => (manifest.edition === "internal" ? (workings ??= read(spellings)) : undefined),
    inputCounts: () => readInputCounts(stored, manifest.files),
    sentences: release && readSentences(release),
    findings,
  };
}

export function snapshotOfRelease(release: Release, schema?: Schema, like?: Snapshot): Snapshot {
  return readSnapshot(release.stored, `Release ${release.number}`, { other: schema, like, release });
}

/** A report that is in memory goes the same way as one on disk, so that `review` and `diff` cannot disagree. */
export function snapshotOfReport(
  report: Report,
  name: string,
  files: ReadonlyMap<string, string> = storedFilesOf(report),
  like?: Snapshot,
): Snapshot {
  return readSnapshot({ name, strict: false, read: (file) => files.get(file) }, name, { other: report.schema, like });
}

/** An output folder or a release, as the user named it. */
export function openSnapshot(path: string, schema?: Schema, like?: Snapshot): Snapshot {
  if (!existsSync(path))
    throw new VitalbookError(`There is no folder "${path}". Name an output folder of "vitalbook build", or a release.`);
  const folder = statSync(path).isFile() && [RESULTS, MANIFEST, RELEASE].includes(basename(path)) ? dirname(path) : path;
  const has = (file: string): boolean => existsSync(join(folder, file));
  const numbered = basename(dirname(resolve(folder))) === RELEASES && /^0\d\d$/.test(basename(resolve(folder)));
  if (has(RELEASE) || numbered) return snapshotOfRelease(readRelease(storedIn(folder, folder, true)), schema, like);
  if (![MANIFEST, LAYOUT, WORKINGS, WORKSHEETS].some(has)) {
    const inside = ["output", "public", `${RELEASES}/001`].find((name) => has(`${name}/${MANIFEST}`));
    const remedy = inside
      ? `Did you mean "${join(folder, inside)}"?`
      : `Name an output folder of "vitalbook build", or a release.`;
    throw new VitalbookError(`"${path}" holds no build to compare: it has no ${MANIFEST}. ${remedy}`);
  }
  return readSnapshot(storedIn(folder, folder), basename(resolve(folder)), { other: schema, like });
}

/** The snapshot with the key columns of a wider schema. */
export function withSchema(snapshot: Snapshot, schema: Schema): Snapshot {
  if (schema.keyColumns.every((column) => snapshot.schema.keyColumns.includes(column))) return { ...snapshot, schema };
  const cells = new Map([...snapshot.cells].map(([id, cell]) => [id, { ...cell, key: keyOf(cell.key, schema) }]));
  return { ...snapshot, schema, cells };
}

/** A report's figures, and the years that it covers. */
export interface Edition {
  readonly year: number;
  readonly years: readonly number[];
  readonly cells: ReadonlyMap<string, Cell>;
}
