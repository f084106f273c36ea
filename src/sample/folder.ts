import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { VitalbookError } from "../base/finding.js";
import { READABLE } from "../config/find-files.js";
import { isRealFolder, writeAtomically } from "../io/files.js";

/** A packed file of any type may hold records too. */
const PACKED_OR_SETTINGS = /\.gz$|^report\.ya?ml$/i;
const PROSE = /^(readme|notes?|licen[cs]e)\b/i;

/** The data files and settings that a folder already holds, looking a few levels down. */
export function projectFilesIn(folder: string, depth: number = 3): string[] {
  if (!existsSync(folder)) return [];
  if (!statSync(folder).isDirectory()) throw new VitalbookError(`"${folder}" is a file. Name a folder.`);
  return readdirSync(folder).flatMap((entry) => {
    if (/^(\.|~\$|node_modules$)/.test(entry)) return [];
    if (!isRealFolder(join(folder, entry)))
      return (READABLE.test(entry) || PACKED_OR_SETTINGS.test(entry)) && !PROSE.test(entry) ? [entry] : [];
    return depth === 0 ? [] : projectFilesIn(join(folder, entry), depth - 1).map((name) => `${entry}/${name}`);
  });
}

/** Each file is written atomically, because half a file of records would be read as a year with few events. */
export function writeProjectFiles(folder: string, files: ReadonlyMap<string, string>): void {
  for (const [name, text] of files) writeAtomically(join(folder, name), text);
}
