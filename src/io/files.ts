// File operations that behave alike on Linux, macOS and Windows. Nothing else in src/ moves or removes a path by itself.
import * as fs from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { VitalbookError } from "../base/finding.js";

export function isFile(path: string): boolean {
  return fs.existsSync(path) && fs.statSync(path).isFile();
}

export function fileContains(path: string, text: string): boolean {
  return isFile(path) && fs.readFileSync(path).includes(text);
}

export function isFolder(path: string): boolean {
  return fs.existsSync(path) && fs.statSync(path).isDirectory();
}

/** A folder, and not a link to one. Do not ask a directory listing: on Windows it calls OneDrive's folders links. */
export function isRealFolder(path: string): boolean {
  return fs.existsSync(path) && fs.lstatSync(path).isDirectory();
}

/** Every file under a folder, with forward slashes. Links are listed and not followed. */
export function* filesUnder(folder: string, prefix: string = ""): Generator<string> {
  for (const name of fs.existsSync(folder) ? fs.readdirSync(folder) : []) {
    if (isRealFolder(join(folder, name))) yield* filesUnder(join(folder, name), `${prefix}${name}/`);
    else yield `${prefix}${name}`;
  }
}

/** A path with forward slashes, as messages and report.yaml have it. */
export function slashed(path: string): string {
  return path.replaceAll(sep, "/");
}

/** An absolute path with links resolved, and with the letter case that the disk has. The path need not exist. */
export function canonicalPath(path: string): string {
  const full = resolve(path);
  try {
    return fs.realpathSync.native(full);
  } catch {
    return dirname(full) === full ? full : join(canonicalPath(dirname(full)), basename(full));
  }
}

/** Whether `path` is `folder`, or lies under it. macOS and Windows ignore letter case in names. */
export function isWithin(path: string, folder: string, ignoreCase: boolean = process.platform !== "linux"): boolean {
  const key = (one: string): string => (ignoreCase ? canonicalPath(one).normalize().toLowerCase() : canonicalPath(one));
  const route = relative(key(folder), key(path));
  return route.split(sep)[0] !== ".." && !isAbsolute(route);
}

/** Makes a folder and its parents, and says whether it had to. It looks first, because Windows refuses `mkdir` of a drive's root. */
export function makeFolder(path: string): boolean {
  return !isFolder(path) && fs.mkdirSync(path, { recursive: true }) !== undefined;
}

export function move(from: string, to: string): void {
  retryWhileHeld(() => fs.renameSync(from, to));
}

/** Removes a file or a whole folder, if it is there. On Windows, `rmSync` of Node 24.12 skips a path with a non-ASCII letter. */
export function remove(path: string): void {
  const stats = fs.lstatSync(path, { throwIfNoEntry: false });
  if (stats?.isDirectory()) for (const name of fs.readdirSync(path)) remove(join(path, name));
  if (stats) retryWhileHeld(() => (stats.isDirectory() ? fs.rmdirSync(path) : fs.unlinkSync(path)));
}

export function removeIfEmpty(folder: string): void {
  succeeds(() => fs.rmdirSync(folder));
}

/** Writes a file whole or not at all, by way of a hidden draft beside it. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  const draft = join(dirname(path), `.${basename(path)}.${process.pid}`);
  makeFolder(dirname(path));
  try {
    fs.writeFileSync(draft, content);
    move(draft, path);
  } finally {
    remove(draft);
  }
}

/** Makes a folder of files whole or not at all, by way of a hidden draft beside it. It fails if the folder already holds any. */
export function writeNewFolder(path: string, files: ReadonlyMap<string, string>): void {
  makeFolder(dirname(path));
  // A temporary folder is private to its maker, so the draft is an ordinary one inside it.
  const staging = fs.mkdtempSync(join(dirname(path), ".writing-"));
  try {
    makeFolder(join(staging, "draft"));
    for (const [name, text] of files) fs.writeFileSync(join(staging, "draft", name), text, { flush: true });
    move(join(staging, "draft"), path);
  } finally {
    remove(staging);
  }
}

/** On Windows, a virus scanner or the search indexer holds a new file for a moment. */
function retryWhileHeld(action: () => void): void {
  for (let tries = 1; ; tries++) {
    try {
      return action();
    } catch (error) {
      const held = ["EPERM", "EBUSY", "EACCES", "ENOTEMPTY"].includes(errorCode(error));
      if (process.platform !== "win32" || !held || tries === 20) throw error;
      sleepSync(100);
    }
  }
}

/** Runs an action whose failure does no harm, and says whether it worked. */
export function succeeds(action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

export function sleepSync(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** A refusal by the operating system, such as a full disk, and not a fault of ours. */
export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && "syscall" in error;
}

export function errorCode(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? "";
}

const FULL = "The disk is full, or your share of it is. Free some space, or write elsewhere with --out.";
const HELD = "It is open in another program, such as Excel or a PDF viewer, or it is read-only. Close it and try again.";
const IN_THE_WAY = "A file stands where a folder is needed. Move it, or write elsewhere with --out.";

const REMEDIES: Readonly<Record<string, string>> = {
  ENOSPC: FULL,
  EDQUOT: FULL,
  EFBIG: "It is larger than this disk or your account allows. Write elsewhere with --out.",
  EBUSY: HELD,
  ETXTBSY: HELD,
  EPERM: HELD,
  EACCES: "You lack permission, or it is open in another program. Close it, or write elsewhere with --out.",
  EROFS: "The disk is read-only. Write elsewhere with --out.",
  ENOTDIR: IN_THE_WAY,
  EEXIST: IN_THE_WAY,
};

/**
 * Turns a system error into a message with the file and the remedy. Any other error is returned as it is.
 * `fixedPlace` says why the path cannot be another, so that --out is not offered.
 */
export function writeFailure(error: unknown, path: string, fixedPlace?: string): unknown {
  if (!isSystemError(error)) return error;
  if (fixedPlace) {
    const remedy = "Check that the disk has room, and that you may write to the folder.";
    return new VitalbookError(`"${path}" could not be written (${error.code}). ${fixedPlace} ${remedy}`);
  }
  const remedy = REMEDIES[errorCode(error)] ?? `The system said ${error.code}. Try again, or write elsewhere with --out.`;
  return new VitalbookError(`"${path}" could not be written. ${remedy} The earlier files are as they were.`);
}
