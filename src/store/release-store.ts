import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { VitalbookError } from "../base/finding.js";
import { isFolder, writeFailure, writeNewFolder } from "../io/files.js";
import { ERRATA, MANIFEST, RELEASE, SENTENCES, textHash } from "./format.js";
import type { Manifest } from "./manifest.js";
import { damaged, namesShape, readJson, type StoredBuild, storedIn } from "./stored-files.js";

export const RELEASES = "releases";

const releaseShape = z.object({
  format_version: z.number(),
  number: z.number().int().positive(),
  year: z.number().int(),
  by: z.string(),
  /** The approver's own date and time, with its distance from UTC. */
  when: z.string().regex(/^\d{4}-\d\d-\d\dT/),
  note: z.string().optional(),
  /** The first release for the same year, when this one has errata. */
  errata_since: z.number().int().optional(),
  /** Name -> `textHash`, for manifest.json, errata.csv and sentences.json. The manifest vouches for the rest. */
  files: namesShape,
  seal: z.string(),
});

/** release.json: who approved the figures beside it, and when. */
type ReleaseFile = z.output<typeof releaseShape>;

export interface Release extends ReleaseFile {
  readonly stored: StoredBuild;
}

/** A hash that shows an accidental edit of release.json. It is no signature: anyone who can write there can work it out. */
function sealOf({ number, year, by, when, note, errata_since, files }: Omit<ReleaseFile, "seal">): string {
  return textHash(JSON.stringify([number, year, by, when, note, errata_since, Object.entries(files)]));
}

export function readRelease(stored: StoredBuild): Release {
  const approval = readJson(stored, RELEASE, releaseShape);
  if (approval.seal !== sealOf(approval)) throw damaged(stored, RELEASE, "the file is not as it was when it was approved");
  return { ...approval, stored };
}

/** Padded, so that folders sort in order. */
function releaseFolder(number: number): string {
  return `${RELEASES}/${String(number).padStart(3, "0")}`;
}

/** A project's releases, the latest first. */
export function listReleases(project: string): Release[] {
  const folder = join(project, RELEASES);
  if (!isFolder(folder)) return [];
  // A department may keep its own "releases/2019" of press notices there. Ours start with a zero, or have our files in them.
  const isOurs = (name: string): boolean =>
    /^0\d\d$/.test(name) || (/^\d+$/.test(name) && existsSync(join(folder, name, RELEASE)));
  const releases = readdirSync(folder)
    .filter(isOurs)
    .map((name) => {
      const release = readRelease(storedIn(join(folder, name), `${RELEASES}/${name}`, true));
      if (release.number !== Number(name))
        throw damaged(release.stored, RELEASE, `its folder should be ${releaseFolder(release.number)}`);
      return release;
    });
  return releases.sort((a, b) => b.number - a.number);
}

/** The release appears whole or not at all, and never in place of another. */
function writeRelease(project: string, folder: string, files: ReadonlyMap<string, string>): void {
  const target = join(project, folder);
  try {
    writeNewFolder(target, files);
  } catch (error) {
    if (!existsSync(target)) throw writeFailure(error, target);
    throw new VitalbookError(
      `${folder} is already there: someone may have approved a moment ago. Run "vitalbook review", and then approve again.`,
    );
  }
}

/** Adds a build's files to the project's releases, sealed with who approved them. Returns the release's folder in the project. */
export function storeRelease(
  project: string,
  build: ReadonlyMap<string, string>,
  approval: Omit<ReleaseFile, "format_version" | "files" | "seal">,
): string {
  const hashes = [MANIFEST, ERRATA, SENTENCES]
    .filter((name) => build.has(name))
    .map((name) => [name, textHash(build.get(name)!)]);
  const { format_version } = JSON.parse(build.get(MANIFEST)!) as Manifest;
  const unsealed = { format_version, ...approval, files: Object.fromEntries(hashes) };
  const text = `${JSON.stringify({ ...unsealed, seal: sealOf(unsealed) }, null, 2)}\n`;
  writeRelease(project, releaseFolder(approval.number), new Map(build).set(RELEASE, text));
  return releaseFolder(approval.number);
}
