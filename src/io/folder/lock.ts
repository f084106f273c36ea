import { createHash } from "node:crypto";
import { accessSync, constants, existsSync, mkdtempSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { VitalbookError } from "../../base/finding.js";
import { errorCode, makeFolder, move, remove, succeeds } from "../files.js";
import { startJournal, undoExchange } from "./exchange.js";

/** How the name of every work folder and lock starts. */
export const WORK_PREFIX = ".vitalbook-work-";

/** A lock that nobody has touched for this long was left by a process that was killed, or is stuck. Its write is undone. */
const STALE_MS = 10_000;
const WAIT_MS = 60_000;

const ignore = (): void => undefined;
// Node ignores this signal, and reports a file over the size limit as an error. The library makes it fatal unless someone listens.
process.on("SIGXFSZ", ignore);

/**
 * Runs `write` when no other process is writing the folder, and hands it a new work folder on the same disk. `write` is synchronous,
 * so Ctrl-C cannot come between its steps. Returns the work folders that could not be removed, which may hold old files.
 */
export async function withLock(folder: string, write: (work: string) => void): Promise<string[]> {
  const { lockSync } = await import("proper-lockfile");
  const busy = new VitalbookError(`Another vitalbook is writing to "${folder}". Try again when it has finished.`);
  makeFolder(dirname(folder));
  const home = canWriteBeside(folder) ? dirname(folder) : folder;
  makeFolder(home);
  const lockfilePath = join(home, `${prefixFor(folder.toLowerCase())}.lock`);
  let release: (() => void) | undefined;
  for (const started = performance.now(); !release;) {
    try {
      release = lockSync(folder, { lockfilePath, realpath: false, stale: STALE_MS, onCompromised: ignore });
    } catch (error) {
      if (errorCode(error) !== "ELOCKED") throw error;
      if (performance.now() - started > WAIT_MS) throw busy;
      await sleep(20 + Math.random() * 200);
    }
  }
  try {
    const prefix = `${prefixFor(folder)}-`;
    const work = mkdtempSync(join(belongsToOthers(folder) ? folder : home, prefix));
    try {
      startJournal(work);
      for (const [at, other] of workFolders(folder, prefix).entries()) {
        if (other === work) continue;
        // Its writer may only be suspended or slow. Each of its moves starts or ends in this folder, so under a new name they all fail.
        const claimed = join(dirname(other), `${basename(work)}-${at}`);
        move(other, claimed);
        discard(folder, claimed);
      }
      write(work);
    } catch (error) {
      throw existsSync(work) ? error : busy;
    } finally {
      discard(folder, work);
    }
    return workFolders(folder, prefix);
  } finally {
    succeeds(release);
  }
}

function prefixFor(folder: string): string {
  return WORK_PREFIX + createHash("sha256").update(basename(folder)).digest("hex").slice(0, 8);
}

/** Never on Windows, where a file made beside the folder would take the parent's access rules and not the folder's own. */
function canWriteBeside(folder: string): boolean {
  const parent = dirname(folder);
  if (process.platform === "win32" || !succeeds(() => accessSync(parent, constants.R_OK | constants.W_OK))) return false;
  return !existsSync(folder) || statSync(folder).dev === statSync(parent).dev;
}

/** Swapping such a folder for a new one would change its owner or group. */
function belongsToOthers(folder: string): boolean {
  const stats = statSync(folder, { throwIfNoEntry: false });
  return stats !== undefined && (stats.uid !== process.getuid?.() || stats.gid !== process.getgid?.());
}

function workFolders(folder: string, prefix: string): string[] {
  const found: string[] = [];
  for (const parent of new Set([dirname(folder), folder]))
    succeeds(() => found.push(...readdirSync(parent).flatMap((name) => (name.startsWith(prefix) ? [join(parent, name)] : []))));
  return found;
}

/** If the old files cannot be put back, this throws, and they stay in the work folder for the next writer to restore. */
function discard(folder: string, work: string): void {
  undoExchange(folder, work);
  succeeds(() => remove(work));
}
