import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { VitalbookError } from "../base/finding.js";

const PROJECT_FILE = /\.(csv|tsv|tab|txt|dat|xlsx?|gz)$|^report\.ya?ml$/i;
const PROSE = /^(readme|notes?|licen[cs]e)\b/i;

/** The data files and settings that a folder already holds, looking a few levels down. */
export function projectFilesIn(folder: string, depth: number = 3): string[] {
  if (!existsSync(folder)) return [];
  if (!statSync(folder).isDirectory()) throw new VitalbookError(`"${folder}" is a file. Name a folder.`);
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (/^(\.|~\$|node_modules$)/.test(entry.name)) return [];
    if (!entry.isDirectory()) return PROJECT_FILE.test(entry.name) && !PROSE.test(entry.name) ? [entry.name] : [];
    return depth === 0 ? [] : projectFilesIn(join(folder, entry.name), depth - 1).map((name) => `${entry.name}/${name}`);
  });
}

/** Each file appears whole or not at all: half a file of records would be read as a year with few events. */
export function writeProjectFiles(folder: string, files: ReadonlyMap<string, string>): void {
  for (const [name, text] of files) {
    const path = join(folder, name);
    const draft = join(dirname(path), `.${basename(path)}.part`);
    mkdirSync(dirname(path), { recursive: true });
    try {
      writeFileSync(draft, text);
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  }
}
