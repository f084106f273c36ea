// What a project has built and approved so far.
import { readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { zipSync } from "fflate";
import { type Finding, VitalbookError, warning } from "../base/finding.js";
import { AUDIT_FOLDER, AUDIT_SUMMARY } from "../config/config.js";
import { filesUnder, isFile, writeAtomically } from "../io/files.js";
import { readLedger } from "../io/folder/ledger.js";
import { lastBuilt } from "../store/built.js";
import { ERRATA, FOR_READERS, MANIFEST, RESULTS } from "../store/format.js";
import { type Manifest, readManifest } from "../store/manifest.js";
import { rememberedNames } from "../store/published.js";
import { listReleases, type Release } from "../store/release-store.js";
import { storedIn } from "../store/stored-files.js";
import { usualFolder } from "./edition/destination.js";
import { insideProject, SET_ASIDE } from "./editing/own-files.js";

export type EditionName = Manifest["edition"];

/** The tables' CSV files are handed over as one. */
const TABLES_ZIP = "tables-csv.zip";

/** An edition as it stands in its usual folder. */
export interface BuiltEdition {
  readonly folder: string;
  readonly year: number;
  readonly when: string;
  /** It was built from the project's files as they are now. */
  readonly isCurrent: boolean;
  /** False if nothing is known of that build but its files. */
  readonly isKnown: boolean;
  /** Undefined for a draft. */
  readonly release?: number;
  readonly findings: readonly Finding[];
  readonly files: readonly { readonly name: string; readonly bytes: number }[];
  /** For the public edition, its audit's summary. It holds hidden counts. */
  readonly audit?: string;
}

/** Where the files that were built for a release are kept, since they cannot be made again once the data has moved on. */
function keptFolder(project: string, release: number, edition: EditionName): string {
  return join(project, SET_ASIDE, `release-${release}`, edition);
}

/** Only what vitalbook wrote there, and only if the folder holds that edition: --out can put either anywhere. */
function filesOf(project: string, edition: EditionName): { folder: string; manifest: Manifest; names: string[] } | undefined {
  const folder = usualFolder(project, edition === "public", undefined);
  const written = readLedger(folder)[edition === "public" ? "public" : "build"] ?? [];
  if (!written.includes(MANIFEST) || !isFile(join(folder, MANIFEST))) return undefined;
  const manifest = readManifest(storedIn(folder, basename(folder)));
  return manifest.edition === edition
    ? { folder, manifest, names: written.filter((name) => isFile(join(folder, name))) }
    : undefined;
}

function tablesAmong(names: readonly string[]): string[] {
  return names.filter((name) => name.startsWith("tables/"));
}

/** `stamp` is that of the project's files now. */
export function builtEdition(project: string, edition: EditionName, stamp: string | undefined): BuiltEdition | undefined {
  const found = filesOf(project, edition);
  if (!found) return undefined;
  const { folder, manifest, names } = found;
  const built = lastBuilt(project, edition, found.folder);
  const size = (name: string): number => statSync(join(folder, name)).size;
  const files = names.filter((name) => FOR_READERS.test(name)).map((name) => ({ name, bytes: size(name) }));
  const tables = tablesAmong(names).map(size);
  const summary = join(project, AUDIT_FOLDER, AUDIT_SUMMARY);
  const { mtime } = statSync(join(folder, MANIFEST));
  // A later audit is that of a build to another folder.
  const isAudited = edition === "public" && isFile(summary) && statSync(summary).mtime <= mtime;
  return {
    folder: basename(folder),
    year: manifest.year,
    when: mtime.toISOString(),
    isCurrent: stamp !== undefined && built?.stamp === stamp,
    isKnown: built !== undefined,
    release: built?.release,
    findings: built?.warnings.map(({ message, ...location }) => warning(message, location)) ?? [],
    files: tables.length > 0 ? [...files, { name: TABLES_ZIP, bytes: tables.reduce((sum, bytes) => sum + bytes) }] : files,
    audit: isAudited ? readFileSync(summary, "utf8") : undefined,
  };
}

/** Copies the edition in its usual folder, if it is of a release. A format that an earlier build of that release had stays. */
export function keepReleasedFiles(project: string, edition: EditionName): void {
  const found = filesOf(project, edition);
  const release = found && lastBuilt(project, edition, found.folder)?.release;
  if (!found || !release) return;
  const kept = insideProject(project, keptFolder(project, release, edition));
  for (const name of found.names.filter((one) => FOR_READERS.test(one)))
    writeAtomically(join(kept, name), readFileSync(join(found.folder, name)));
}

function keptFiles(project: string, release: number, edition: EditionName): string[] {
  return [...filesUnder(keptFolder(project, release, edition))].filter((name) => FOR_READERS.test(name));
}

/** A file to hand over. Its name says what it is, since it will be seen far from its folder. */
export interface Download {
  readonly name: string;
  readonly content: Uint8Array | string;
}

export const INTERNAL = "INTERNAL";

function prefixOf(edition: EditionName): string {
  return edition === "public" ? edition : INTERNAL;
}

export function editionFile(project: string, edition: EditionName, name: string): Download {
  const found = filesOf(project, edition);
  if (!found || (name !== TABLES_ZIP && !(FOR_READERS.test(name) && found.names.includes(name))))
    throw new VitalbookError(`The ${edition} edition has no "${name}". Build it first.`);
  const read = (one: string): Buffer => readFileSync(join(found.folder, one));
  const built = lastBuilt(project, edition, found.folder);
  const status = !built ? [] : built.release ? [`release-${built.release}`] : ["draft"];
  return {
    name: [prefixOf(edition), found.manifest.year, ...status, name].join("-"),
    content:
      name === TABLES_ZIP ? zipSync(Object.fromEntries(tablesAmong(found.names).map((one) => [one, read(one)]))) : read(name),
  };
}

export interface PastRelease extends Pick<Release, "number" | "year" | "by" | "when" | "note"> {
  readonly folder: string;
  /** What can be downloaded of each edition. */
  readonly files: Readonly<Record<EditionName, readonly string[]>>;
  /** A public edition of it is remembered. */
  readonly isPublished: boolean;
}

export function pastReleases(project: string): PastRelease[] {
  const published = rememberedNames(project).map((name) => Number.parseInt(name, 10));
  return listReleases(project).map(({ number, year, by, when, note, errata_since, stored }) => {
    const own = errata_since === undefined ? [RESULTS] : [RESULTS, ERRATA];
    const files = {
      public: keptFiles(project, number, "public"),
      internal: [...new Set([...keptFiles(project, number, "internal"), ...own])],
    };
    return { number, year, by, when, note, folder: stored.name, files, isPublished: published.includes(number) };
  });
}

export function releaseFile(project: string, number: number, edition: EditionName, name: string): Download {
  const release = pastReleases(project).find((one) => one.number === number && one.files[edition].includes(name));
  if (!release) throw new VitalbookError(`The ${edition} edition of release ${number} has no "${name}".`);
  const folder = keptFiles(project, number, edition).includes(name)
    ? keptFolder(project, number, edition)
    : join(project, release.folder);
  return { name: `${prefixOf(edition)}-${release.year}-release-${number}-${name}`, content: readFileSync(join(folder, name)) };
}
