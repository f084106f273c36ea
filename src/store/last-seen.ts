import { existsSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { VitalbookError } from "../base/finding.js";
import { type Config, STATE_FOLDER } from "../config/config.js";
import { isSystemError, writeAtomically } from "../io/files.js";
import type { Report } from "../report/model.js";
import { MANIFEST, RESULTS, textHash } from "./format.js";
import { manifestInputs, readManifest } from "./manifest.js";
import { resultsText } from "./results.js";
import { readJson, storedIn } from "./stored-files.js";
import { type Words, wordsShape } from "./words.js";

const SEEN = "seen.json";

const seenShape = z.object({
  year: z.number().int(),
  /** The `year` of report.yaml, which --year may have overridden. */
  configured: z.number().optional(),
  settings: z.record(z.string(), z.unknown()),
  inputs: z.array(z.object({ name: z.string(), kind: z.string(), hash: z.string().optional() })),
  /** The hash of results.csv. */
  results: z.string(),
  /** Absent if an earlier version made the build. */
  words: wordsShape.readonly().optional(),
});

/** The inputs, figures and words of the last build or review. Only those can be approved. */
export type Seen = z.output<typeof seenShape>;

export function seenIn(config: Config, report: Report, words: Words): Seen {
  const inputs = manifestInputs(report).map(({ name, kind, hash }) => ({ name, kind, hash }));
  const { year, settings } = report;
  return { year, configured: config.year, settings, inputs, results: textHash(resultsText(report)), words };
}

/** Remembers a build or a review of the internal figures. */
export function noteSeen(config: Config, report: Report, words: Words): void {
  const path = join(config.folder, STATE_FOLDER, SEEN);
  try {
    writeAtomically(path, JSON.stringify({ format_version: 1, ...seenIn(config, report, words) }));
  } catch (error) {
    // A project on a read-only drive can still be built elsewhere. Nothing can be approved there anyway.
    if (!isSystemError(error)) throw error;
  }
}

/** The last build or review. Where the project's private folder has been cleared, the usual output folder stands in. */
export function lastSeen(project: string): Seen | undefined {
  try {
    if (existsSync(join(project, STATE_FOLDER, SEEN)))
      return readJson(storedIn(join(project, STATE_FOLDER), STATE_FOLDER), SEEN, seenShape);
    if (!existsSync(join(project, "output", MANIFEST))) return undefined;
    const { edition, area, year, settings, inputs, files, words } = readManifest(storedIn(join(project, "output"), "output"));
    return edition === "internal" && area === undefined
      ? { year, settings, inputs: [...inputs], results: files[RESULTS] ?? "", words }
      : undefined;
  } catch (error) {
    if (error instanceof VitalbookError) return undefined;
    throw error;
  }
}
