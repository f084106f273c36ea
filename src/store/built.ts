// What a project's files were like when each edition was last built, which tells whether it is out of date.
import { join } from "node:path";
import { z } from "zod";
import { VitalbookError } from "../base/finding.js";
import { STATE_FOLDER } from "../config/config.js";
import { isFile, succeeds, writeAtomically } from "../io/files.js";
import type { Manifest } from "./manifest.js";
import { readJson, storedIn } from "./stored-files.js";

export const BUILT_FOLDER = `${STATE_FOLDER}/built`;

const builtShape = z.object({
  /** Of the project's files. Absent if the build was not the usual one, as with --year. */
  stamp: z.string().optional(),
  release: z.number().optional(),
  warnings: z.array(z.object({ file: z.string().optional(), line: z.number().optional(), message: z.string() })),
});

export type Built = z.output<typeof builtShape>;

/** It only saves a needless build, so a project on a read-only drive does without it. */
export function noteBuilt(project: string, edition: Manifest["edition"], built: Built): void {
  succeeds(() =>
    writeAtomically(join(project, BUILT_FOLDER, `${edition}.json`), JSON.stringify({ format_version: 1, ...built })),
  );
}

export function lastBuilt(project: string, edition: Manifest["edition"]): Built | undefined {
  const folder = join(project, BUILT_FOLDER);
  try {
    return isFile(join(folder, `${edition}.json`))
      ? readJson(storedIn(folder, BUILT_FOLDER), `${edition}.json`, builtShape)
      : undefined;
  } catch (error) {
    if (error instanceof VitalbookError) return undefined;
    throw error;
  }
}
