// What a project's files were like when each edition was last built, which tells whether it is out of date.
import { join } from "node:path";
import { z } from "zod";
import { VitalbookError } from "../base/finding.js";
import { STATE_FOLDER } from "../config/config.js";
import { stampOf } from "../input/cache/stamp.js";
import { isFile, succeeds, writeAtomically } from "../io/files.js";
import { MANIFEST } from "./format.js";
import type { Manifest } from "./manifest.js";
import { readJson, storedIn } from "./stored-files.js";

export const BUILT_FOLDER = `${STATE_FOLDER}/built`;

const builtShape = z.object({
  /** The stamp of the build's manifest.json. */
  manifest: z.string(),
  /** Of the project's files. Absent if the build was not the usual one, as with --year. */
  stamp: z.string().optional(),
  release: z.number().optional(),
  warnings: z.array(z.object({ file: z.string().optional(), line: z.number().optional(), message: z.string() })),
});

export type Built = Omit<z.output<typeof builtShape>, "manifest">;

/** `out` is the edition's folder. The note only saves a needless build, so a project on a read-only drive does without it. */
export function noteBuilt(project: string, edition: Manifest["edition"], out: string, built: Built): void {
  succeeds(() => {
    const note = { format_version: 1, manifest: stampOf(join(out, MANIFEST)).stamp, ...built };
    writeAtomically(join(project, BUILT_FOLDER, `${edition}.json`), JSON.stringify(note));
  });
}

/** Undefined unless the note is of the very build that is in `out`: a draft must never pass for a release. */
export function lastBuilt(project: string, edition: Manifest["edition"], out: string): Built | undefined {
  const [folder, name] = [join(project, BUILT_FOLDER), `${edition}.json`];
  try {
    const note = isFile(join(folder, name)) ? readJson(storedIn(folder, BUILT_FOLDER), name, builtShape) : undefined;
    return note?.manifest === stampOf(join(out, MANIFEST)).stamp ? note : undefined;
  } catch (error) {
    if (error instanceof VitalbookError) return undefined;
    throw error;
  }
}
