import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { isFolder } from "../io/files.js";
import { textHash } from "./format.js";
import { damaged, folderShelf, namesSchema, readJson, RELEASE, type Shelf } from "./stored-files.js";

export const RELEASES = "releases";

const releaseSchema = z.object({
  format_version: z.number(),
  number: z.number().int().positive(),
  year: z.number().int(),
  by: z.string(),
  /** The approver's own date and time, with its distance from UTC. */
  when: z.string().regex(/^\d{4}-\d\d-\d\dT/),
  note: z.string().optional(),
  /** The first release for the same year, when this one has errata. */
  errata_since: z.number().int().optional(),
  /** Name -> `textHash`, for manifest.json and errata.csv. The manifest vouches for the rest. */
  files: namesSchema,
  seal: z.string(),
});

/** release.json: who approved the figures beside it, and when. */
type Approval = z.output<typeof releaseSchema>;

export interface Release extends Approval {
  readonly shelf: Shelf;
}

/** Shows a slip of the hand in release.json. It is no signature: anyone who can write there can work it out. */
export function sealOf({ number, year, by, when, note, errata_since, files }: Omit<Approval, "seal">): string {
  return textHash(JSON.stringify([number, year, by, when, note, errata_since, Object.entries(files)]));
}

export function readRelease(shelf: Shelf): Release {
  const approval = readJson(shelf, RELEASE, releaseSchema);
  if (approval.seal !== sealOf(approval)) throw damaged(shelf, RELEASE, "the file is not as it was when it was approved");
  return { ...approval, shelf };
}

/** Padded, so that folders sort in order. */
export function releaseFolder(number: number): string {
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
      const release = readRelease(folderShelf(join(folder, name), `${RELEASES}/${name}`, true));
      if (release.number !== Number(name))
        throw damaged(release.shelf, RELEASE, `its folder should be ${releaseFolder(release.number)}`);
      return release;
    });
  return releases.sort((a, b) => b.number - a.number);
}
