// The public editions that a reader may already hold: those that the project remembers, and those that report.yaml lists.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { VitalbookError } from "../base/finding.js";
import { type Config, PUBLISHED_FOLDER } from "../config/config.js";
import { localPath } from "../config/load.js";
import { fileContains, isFile, isFolder, writeFailure, writeNewFolder } from "../io/files.js";
import { LEDGER } from "../io/folder/ledger.js";
import type { Cell } from "../measures/cell.js";
import { areaSlug } from "../model/geography/area-name.js";
import { findState } from "../model/geography/states.js";
import { LAYOUT, MANIFEST, RESULTS, textHash } from "./format.js";
import { readLayout } from "./read/layout.js";
import { type Manifest, readManifest } from "./manifest.js";
import { readSnapshot } from "./snapshot.js";
import { readText, type StoredBuild, storedIn } from "./stored-files.js";

export interface PublishedEdition {
  /** "published/001", or the folder as report.yaml has it. */
  readonly name: string;
  readonly remembered: boolean;
  /** Known only for a remembered edition. */
  readonly release?: number;
  readonly manifest: Manifest;
  readonly cells: ReadonlyMap<string, Cell>;
  /** The rows of the data-quality appendix whose events were hidden. An edition from before they were recorded lists none. */
  readonly hiddenShares: readonly (readonly [kind: string, what: string])[];
}

/** Each file of a remembered edition -> words that tell it from another program's file of the same name. */
const SIGNATURES: Readonly<Record<string, string>> = {
  [MANIFEST]: '"vitalbook"',
  [LAYOUT]: '"key_columns"',
  [RESULTS]: "measure,period,",
};

/** Any number from here up is a year, as in a user's own published/2023. */
const FIRST_YEAR = 1800;

/** Whether a folder under published/ has a name that a remembered edition could need: 001, 001-2, or 001-area-alder. */
export function isEditionName(name: string): boolean {
  return /^\d{3,}(-\d+)?(-area-.+)?$/.test(name) && parseInt(name, 10) < FIRST_YEAR;
}

/** The names under published/ of the remembered editions, oldest first. A department's own folders there are passed over. */
export function rememberedNames(project: string, home: string = PUBLISHED_FOLDER): string[] {
  const folder = join(project, home);
  // One file is enough, so that an edition which lost the others is reported. A folder with a ledger is some build's --out.
  const isOurs = (name: string): boolean =>
    isEditionName(name) &&
    !existsSync(join(folder, name, LEDGER)) &&
    Object.entries(SIGNATURES).some(([file, words]) => fileContains(join(folder, name, file), words));
  const copyOf = (name: string): number => Number(name.split("-")[1]) || 1;
  const names = isFolder(folder) ? readdirSync(folder).filter(isOurs).sort() : [];
  return names.sort((a, b) => parseInt(a, 10) - parseInt(b, 10) || copyOf(a) - copyOf(b));
}

/** `otherwise` is what to do when the edition cannot be restored. */
function storedEdition(folder: string, name: string, otherwise: string): StoredBuild {
  const remedy = `Restore ${name} from git, a backup or the copy that was published. If that cannot be done, ${otherwise}`;
  return storedIn(folder, name, true, `${remedy}: a new edition then takes no account of it.`);
}

function rememberedIn(project: string, name: string, home: string): StoredBuild {
  const otherwise = "move it out of the project folder";
  return storedEdition(join(project, home, name), `${home}/${name}`, otherwise);
}

function readEdition(stored: StoredBuild, { schema }: Config): Omit<PublishedEdition, "remembered"> {
  if (readManifest(stored).edition !== "public") {
    const remedy = 'Only what "vitalbook build --public" wrote belongs here: use that folder in its place.';
    throw new VitalbookError(`This is an internal build, which shows every count. ${remedy}`, {
      file: `${stored.name}/${MANIFEST}`,
    });
  }
  const { manifest, cells, hiddenShares } = readSnapshot(stored, stored.name, { other: schema });
  return { name: stored.name, manifest, cells, hiddenShares };
}

function readListed(config: Config, typed: string, at: number): PublishedEdition {
  const line = config.lineOf("disclosure", "published", at);
  const fail = (problem: string): never => {
    throw new VitalbookError(`"published" lists "${typed}". ${problem}`, { file: "report.yaml", line });
  };
  const folder = localPath(config.folder, typed);
  if (!isFolder(folder)) fail("There is no such folder. Give its path from the folder that holds report.yaml.");
  if (!Object.keys(SIGNATURES).some((file) => isFile(join(folder, file)))) {
    const guess = isFile(join(folder, "public", MANIFEST)) ? ` Did you mean "${typed.replace(/[\\/]+$/, "")}/public"?` : "";
    fail(`It has no ${MANIFEST}.${guess} Name a folder that "vitalbook build --public" wrote.`);
  }
  let edition: ReturnType<typeof readEdition>;
  try {
    edition = readEdition(storedEdition(folder, typed, "take it off the list"), config);
  } catch (error) {
    if (!(error instanceof VitalbookError)) throw error;
    const { file, line: own, message } = error.findings[0]!;
    return fail(`${file}${own ? `, line ${own}` : ""}: ${message}`);
  }
  // Any other place may have been renamed since, so only two states are surely different.
  const [theirs, ours] = [
    findState(edition.manifest.jurisdiction ?? edition.manifest.place),
    findState(config.jurisdiction ?? ""),
  ];
  if (theirs && ours && theirs !== ours)
    fail(`It is a report of ${theirs.name}, and this one is of ${ours.name}. List only earlier editions of this report.`);
  return { ...edition, name: typed, remembered: false };
}

/** The editions that are kept in one of the project's folders, oldest first. */
export function readRemembered(config: Config, home: string = PUBLISHED_FOLDER): PublishedEdition[] {
  return rememberedNames(config.folder, home).map((name) => ({
    ...readEdition(rememberedIn(config.folder, name, home), config),
    remembered: true,
    release: parseInt(name, 10),
  }));
}

/** An edition that is not on disk, as a later build would read it. */
export function readUnwritten(config: Config, name: string, files: ReadonlyMap<string, string>): PublishedEdition {
  return { ...readEdition({ name, strict: true, read: (file) => files.get(file) }, config), remembered: false };
}

/** The remembered editions, oldest first, and then those under `disclosure: published`. */
export function readPublished(config: Config): PublishedEdition[] {
  return [...readRemembered(config), ...config.published.map((typed, at) => readListed(config, typed, at))];
}

/** Equal for two editions that tell a reader the same, whatever their titles and colors. */
function fingerprint(stored: StoredBuild): string {
  const { files, area } = readManifest(stored);
  const { rounded, hidden_shares } = readLayout(stored, files);
  return JSON.stringify([area, textHash(readText(stored, RESULTS, files).text), rounded, hidden_shares]);
}

/** Keeps the stored files of a release's public edition, unless its figures are kept already. Returns the name that holds them. */
export function rememberEdition(
  project: string,
  release: number,
  files: ReadonlyMap<string, string>,
  home: string = PUBLISHED_FOLDER,
): string {
  const stored: StoredBuild = { name: "", strict: false, read: (file) => files.get(file) };
  const [own, { area }] = [fingerprint(stored), readManifest(stored)];
  const twin = rememberedNames(project, home).find((name) => fingerprint(rememberedIn(project, name, home)) === own);
  if (twin) return `${home}/${twin}`;
  if (isFile(join(project, home)))
    throw new VitalbookError("Public editions are remembered in a folder of this name. Rename the file.", { file: home });
  const ending = area === undefined ? "" : `-area-${areaSlug(area)}`;
  const kept = new Map(Object.keys(SIGNATURES).map((file) => [file, files.get(file)!]));
  for (let copy = 1; ; copy++) {
    const name = `${home}/${String(release).padStart(3, "0")}${copy > 1 ? `-${copy}` : ""}${ending}`;
    const target = join(project, name);
    if (existsSync(target)) continue;
    try {
      writeNewFolder(target, kept);
      return name;
    } catch (error) {
      // Another build may have taken the name a moment ago, perhaps for these very figures.
      if (existsSync(target)) return rememberEdition(project, release, files, home);
      throw writeFailure(error, target, "The edition must be remembered there before it is written.");
    }
  }
}
