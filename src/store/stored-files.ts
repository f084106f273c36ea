import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { VitalbookError } from "../base/finding.js";
import { VERSION } from "../base/package.js";
import { decodeText } from "../io/text.js";
import { FORMAT_VERSION, MANIFEST, textHash } from "./format.js";
import type { Manifest } from "./manifest.js";

export const RELEASE = "release.json";

/** A stored file's text. `intact` is false when it is no longer what was written, as after a spreadsheet has saved it. */
interface StoredText {
  readonly text: string;
  readonly intact: boolean;
}

/** A place where a build's files are kept: an output folder, a release, or memory. Its errors name the file and the remedy. */
export interface Shelf {
  /** How the user would name it. */
  readonly name: string;
  /** A release must be as it was approved. An output folder is read even after a spreadsheet has saved over its files. */
  readonly strict: boolean;
  readonly read: (file: string) => string | undefined;
}

export function folderShelf(folder: string, name: string, strict: boolean = existsSync(join(folder, RELEASE))): Shelf {
  const read = (file: string): string | undefined => {
    const path = join(folder, file);
    try {
      return existsSync(path) ? decodeText(readFileSync(path)) : undefined;
    } catch (error) {
      throw error instanceof VitalbookError ? damaged(shelf, file, "it is not text") : error;
    }
  };
  const shelf: Shelf = { name: name.replaceAll("\\", "/").replace(/(?<=.)\/+$/, ""), strict, read };
  return shelf;
}

export function damaged(shelf: Shelf, file: string, problem: string, line?: number): VitalbookError {
  const remedy = shelf.strict
    ? `Restore ${shelf.name} from git or a backup. If that cannot be done, move it out of the project folder.`
    : "Build the report into that folder again.";
  const what = shelf.strict ? "This release is damaged" : "This file is damaged";
  return new VitalbookError(`${what}: ${problem}. ${remedy}`, { file: `${shelf.name}/${file}`, line });
}

/** A file, checked against the hash that was stored for it. */
export function readText(shelf: Shelf, file: string, hashes?: Readonly<Record<string, string>>): StoredText {
  const text = shelf.read(file);
  if (text === undefined) throw damaged(shelf, file, "the file is missing");
  const intact = hashes === undefined || textHash(text) === hashes[file];
  if (!intact && shelf.strict) throw damaged(shelf, file, "the file is not as it was when it was approved");
  return { text, intact };
}

/** A JSON file of ours. Its version is looked at first, since a newer format may differ in any way. */
export function readJson<T>(shelf: Shelf, file: string, schema: z.ZodType<T>, hashes?: Readonly<Record<string, string>>): T {
  const { text } = readText(shelf, file);
  let data: { format_version?: unknown } | null;
  try {
    data = JSON.parse(text) as typeof data;
  } catch {
    throw damaged(shelf, file, /^<{7} /m.test(text) ? "it holds a git merge conflict" : "it is cut short, or is not JSON");
  }
  const version = data?.format_version;
  if (typeof version === "number" && version > FORMAT_VERSION) {
    const seen = `It is in format ${version}, written by a newer vitalbook; version ${VERSION} reads formats up to ${FORMAT_VERSION}.`;
    throw new VitalbookError(`${seen} Upgrade vitalbook to open it.`, { file: `${shelf.name}/${file}` });
  }
  if (version !== FORMAT_VERSION) throw damaged(shelf, file, "it has no valid format_version");
  const parsed = schema.safeParse(data);
  if (!parsed.success) throw damaged(shelf, file, `"${parsed.error.issues[0]!.path.join(".")}" is missing or is not valid`);
  if (hashes && textHash(text) !== hashes[file]) throw damaged(shelf, file, "the file is not as it was written");
  return parsed.data;
}

export const namesSchema = z.record(z.string(), z.string());

const manifestSchema = z.object({
  format_version: z.number(),
  tool: z.literal("vitalbook"),
  tool_version: z.string(),
  edition: z.enum(["internal", "public"]),
  title: z.string(),
  place: z.string(),
  year: z.number().int(),
  years: z.array(z.number().int()),
  methods: z.looseObject({ method: z.string(), standard: z.string(), confidence: z.number() }),
  disclosure: z.object({ threshold: z.number(), zeros: z.enum(["show", "hide"]) }).optional(),
  settings: z.record(z.string(), z.unknown()),
  inputs: z.array(
    z.object({
      name: z.string(),
      kind: z.string(),
      hash: z.string().optional(),
      rows: z.number().optional(),
      counted: z.number().optional(),
      columns: namesSchema,
    }),
  ),
  figures: z.number(),
  files: namesSchema,
});

export function readManifest(shelf: Shelf, hashes?: Readonly<Record<string, string>>): Manifest {
  return readJson(shelf, MANIFEST, manifestSchema, hashes) as unknown as Manifest;
}
