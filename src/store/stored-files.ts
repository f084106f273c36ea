import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { VitalbookError } from "../base/finding.js";
import { VERSION } from "../base/package.js";
import { decodeText } from "../io/text.js";
import { FORMAT_VERSION, RELEASE, textHash } from "./format.js";

/** A stored file's text. `intact` is false when it is no longer what was written, as after a spreadsheet has saved it. */
interface StoredText {
  readonly text: string;
  readonly intact: boolean;
}

/** A place where a build's files are kept: an output folder, a release, or memory. Its errors name the file and the remedy. */
export interface StoredBuild {
  /** How the user would name it. */
  readonly name: string;
  /** A release must be as it was approved. An output folder is read even after a spreadsheet has saved over its files. */
  readonly strict: boolean;
  /** For a published edition, which is strict and yet no release: what to do if it is damaged. */
  readonly remedy?: string;
  readonly read: (file: string) => string | undefined;
}

/** We write UTF-8. Only a file that another program saved needs its encoding guessed, which is slow. */
function textOf(path: string): string {
  const text = readFileSync(path, "utf8");
  return text.includes("\ufffd") || text.includes("\0") ? decodeText(readFileSync(path)) : text.replace(/^\ufeff/, "");
}

export function storedIn(
  folder: string,
  name: string,
  strict: boolean = existsSync(join(folder, RELEASE)),
  remedy?: string,
): StoredBuild {
  const read = (file: string): string | undefined => {
    const path = join(folder, file);
    try {
      return existsSync(path) ? textOf(path) : undefined;
    } catch (error) {
      throw error instanceof VitalbookError ? damaged(stored, file, "it is not text") : error;
    }
  };
  const stored: StoredBuild = { name: name.replaceAll("\\", "/").replace(/(?<=.)\/+$/, ""), strict, remedy, read };
  return stored;
}

export function damaged(stored: StoredBuild, file: string, problem: string, line?: number): VitalbookError {
  const location = { file: `${stored.name}/${file}`, line };
  if (stored.remedy) return new VitalbookError(`This edition is damaged: ${problem}. ${stored.remedy}`, location);
  const remedy = stored.strict
    ? `Restore ${stored.name} from git or a backup. If that cannot be done, move it out of the project folder.`
    : "Build the report into that folder again.";
  const what = stored.strict ? "This release is damaged" : "This file is damaged";
  return new VitalbookError(`${what}: ${problem}. ${remedy}`, location);
}

/** A file, checked against the hash that was stored for it. */
export function readText(stored: StoredBuild, file: string, hashes?: Readonly<Record<string, string>>): StoredText {
  const text = stored.read(file);
  if (text === undefined) throw damaged(stored, file, "the file is missing");
  const intact = hashes === undefined || textHash(text) === hashes[file];
  if (!intact && stored.strict)
    throw damaged(stored, file, `the file is not as it was when it was ${stored.remedy ? "published" : "approved"}`);
  return { text, intact };
}

/** A JSON file of ours. Its version is looked at first, since a newer format may differ in any way. */
export function readJson<T>(
  stored: StoredBuild,
  file: string,
  shape: z.ZodType<T>,
  hashes?: Readonly<Record<string, string>>,
): T {
  const { text } = readText(stored, file);
  let data: { format_version?: unknown } | null;
  try {
    data = JSON.parse(text) as typeof data;
  } catch {
    throw damaged(stored, file, /^<{7} /m.test(text) ? "it holds a git merge conflict" : "it is cut short, or is not JSON");
  }
  const version = data?.format_version;
  if (typeof version === "number" && version > FORMAT_VERSION) {
    const seen = `It is in format ${version}, written by a newer vitalbook; version ${VERSION} reads formats up to ${FORMAT_VERSION}.`;
    throw new VitalbookError(`${seen} Upgrade vitalbook to open it.`, { file: `${stored.name}/${file}` });
  }
  if (!Number.isInteger(version) || (version as number) < 1) throw damaged(stored, file, "it has no valid format_version");
  const parsed = shape.safeParse(data);
  if (!parsed.success) throw damaged(stored, file, `"${parsed.error.issues[0]!.path.join(".")}" is missing or is not valid`);
  if (hashes && textHash(text) !== hashes[file]) throw damaged(stored, file, "the file is not as it was written");
  return parsed.data;
}

export const namesShape = z.record(z.string(), z.string());
