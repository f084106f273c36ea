import * as fs from "node:fs";
import { dirname, join, posix } from "node:path";
import { setImmediate as pause } from "node:timers/promises";
import { VitalbookError } from "../../base/finding.js";
import { listOf } from "../../base/words.js";
import { canonicalPath, errorCode, isFile, isRealFolder, isWithin, makeFolder, removeIfEmpty, writeFailure } from "../files.js";
import { exchange } from "./exchange.js";
import { areSafeNames, LEDGER, ledgerText, readLedger } from "./ledger.js";
import { withLock, WORK_PREFIX } from "./lock.js";

/** A path inside the folder, with forward slashes -> what the file holds, whole or in blocks. */
export type Files = ReadonlyMap<string, FileContent>;
export type FileContent = string | Uint8Array | readonly Uint8Array[];

interface WriteOptions {
  /** Who is writing: `build`, `public`, `audit` or `review`. Its earlier files in the folder are replaced or removed. */
  readonly owner: string;
  /** Remove what other commands wrote there too, because it would be out of date. */
  readonly alone?: boolean;
}

/** Writes a set of files, all or none, one process at a time, and never over a file that vitalbook did not write. */
export async function writeFolder(target: string, files: Files, options: WriteOptions): Promise<void> {
  if (!areSafeNames([...files.keys()])) throw new Error(`A file's name leads out of "${target}".`);
  const folder = canonicalPath(target);
  // Two turns of the event loop let a Ctrl-C from an earlier calculation take effect before anything is replaced.
  await pause();
  await pause();
  try {
    assertReplaceable(folder);
    const leftovers = await withLock(folder, (work) => replace(folder, work, files, options));
    const exposed = options.owner === "public" && leftovers.find((work) => dirname(work) === folder);
    if (exposed)
      throw new VitalbookError(`"${exposed}" may hold small counts, and could not be removed. Delete it before you publish.`);
  } catch (error) {
    const { path } = error as NodeJS.ErrnoException;
    throw writeFailure(error, path && !path.includes(WORK_PREFIX) ? path : folder);
  }
}

/** Fails on a file that is held open, as by Excel. It is quick, so a build also calls it before its slow steps. */
export function assertReplaceable(folder: string): void {
  if (isFile(folder)) throw new VitalbookError(`"${folder}" is a file. Give --out a folder.`);
  for (const name of Object.values(readLedger(folder)).flat()) {
    try {
      fs.closeSync(fs.openSync(join(folder, name), "r+"));
    } catch (error) {
      if (!["ENOENT", "EISDIR"].includes(errorCode(error))) throw writeFailure(error, join(folder, name));
    }
  }
}

function replace(folder: string, work: string, files: Files, { owner, alone }: WriteOptions): void {
  const before = readLedger(folder);
  const hasFile = (name: string): boolean => fs.lstatSync(join(folder, name), { throwIfNoEntry: false })?.isDirectory() === false;
  const kept = alone ? [] : Object.entries(before).filter(([other]) => other !== owner);
  const ledger = Object.fromEntries(kept.map(([other, names]) => [other, names.filter((name) => !files.has(name))]));
  const staying = new Set(Object.values(ledger).flat());
  const ours = new Set([LEDGER, ...Object.values(before).flat()].filter((name) => !staying.has(name) && hasFile(name)));

  const taken = [...files.keys()].filter(
    (name) => !ours.has(name) && fs.lstatSync(join(folder, name), { throwIfNoEntry: false }),
  );
  const foreign = taken.filter(
    (name) =>
      !hasFile(name) ||
      !fs.readFileSync(join(folder, name)).equals(Buffer.concat(asBlocks(files.get(name)!).map((block) => Buffer.from(block)))),
  );
  if (foreign.length > 0) {
    const remedy = `Move ${foreign.length > 1 ? "them" : "it"}, or write elsewhere with --out.`;
    throw new VitalbookError(
      `"${folder}" holds ${listOf(foreign, 3)}, which vitalbook did not write there and will not replace. ${remedy}`,
    );
  }

  // manifest.json arrives last and leaves first: a folder that has it is complete.
  const inOrder = (names: Iterable<string>): string[] =>
    [...names].sort((a, b) => Number(a === "manifest.json") - Number(b === "manifest.json"));
  const fresh = new Map([[LEDGER, ledgerText({ ...ledger, [owner]: [...files.keys()] })], ...files]);
  stage(folder, join(work, "new"), fresh);
  if (dirname(work) !== folder && !isWithin(process.cwd(), folder) && holdsOnly(folder, ours)) {
    // Swapping the whole folder takes two moves, where file by file takes hundreds.
    const exists = fs.existsSync(folder);
    if (exists) fs.chmodSync(join(work, "new"), fs.lstatSync(folder).mode);
    exchange(folder, work, { leaving: exists ? [""] : [], arriving: [""] });
  } else {
    exchange(folder, work, { leaving: inOrder([...ours, ...taken]).reverse(), arriving: inOrder(fresh.keys()) });
    for (const name of new Set([...ours].map(posix.dirname))) if (name !== ".") removeIfEmpty(join(folder, name));
  }
}

function stage(folder: string, staging: string, files: Files): void {
  for (const [name, content] of files) {
    try {
      makeFolder(dirname(join(staging, name)));
      writeBlocks(join(staging, name), asBlocks(content));
    } catch (error) {
      throw writeFailure(error, join(folder, name === LEDGER ? "" : name));
    }
  }
}

function asBlocks(content: FileContent): readonly (string | Uint8Array)[] {
  return typeof content === "string" || content instanceof Uint8Array ? [content] : content;
}

function writeBlocks(path: string, blocks: readonly (string | Uint8Array)[]): void {
  const file = fs.openSync(path, "w");
  try {
    for (const block of blocks) fs.writeFileSync(file, block);
  } finally {
    fs.closeSync(file);
  }
}

/** Whether a folder holds nothing but our files. An empty subfolder counts as the user's. */
function holdsOnly(folder: string, ours: ReadonlySet<string>, prefix: string = ""): boolean {
  if (!fs.existsSync(folder)) return true;
  return fs.readdirSync(folder).every((entry) => {
    const name = prefix + entry;
    if (!isRealFolder(join(folder, entry))) return ours.has(name);
    return [...ours].some((own) => own.startsWith(`${name}/`)) && holdsOnly(join(folder, entry), ours, `${name}/`);
  });
}
