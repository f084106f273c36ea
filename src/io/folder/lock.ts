import { createHash } from "node:crypto";
import { accessSync, constants, existsSync, mkdtempSync, readdirSync, statSync } from "node:fs";
import { hostname } from "node:os";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { VitalbookError } from "../../base/finding.js";
import { makeFolder, remove } from "../files.js";
import { undoExchange } from "./exchange.js";
import { isRunning } from "./process.js";

/** How the name of every work folder starts. */
export const WORK_PREFIX = ".vitalbook-work-";

/** Writing takes seconds. A work folder that has lain this long is abandoned, whichever process or machine made it. */
const ABANDONED_MS = 10 * 60_000;
const PATIENCE_MS = 60_000;

function tag(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 8);
}

function allows(folder: string, mode: number): boolean {
  try {
    accessSync(folder, mode);
    return true;
  } catch {
    return false;
  }
}

/** A file made beside the folder would, on Windows, take its parent's access rules and not the folder's own. */
function canWorkBeside(folder: string): boolean {
  const parent = dirname(folder);
  if (process.platform === "win32" || parent === folder || !allows(parent, constants.R_OK | constants.W_OK)) return false;
  const own = statSync(folder, { throwIfNoEntry: false });
  return !own || (own.dev === statSync(parent).dev && own.uid === process.getuid?.() && own.gid === process.getgid?.());
}

/**
 * Runs `write` when no other process is writing the folder, and hands it an empty work folder on the same disk.
 * The work folder is also the lock: each writer makes one, and goes ahead only if it then sees no other live one.
 * `write` is synchronous, so neither Ctrl-C nor another build in this process can come between its steps.
 */
export async function inTurn(folder: string, write: (work: string) => void): Promise<void> {
  const prefix = `${WORK_PREFIX}${tag(basename(folder))}-`;
  const started = performance.now();
  makeFolder(dirname(folder));
  for (;;) {
    const place = canWorkBeside(folder) ? dirname(folder) : folder;
    makeFolder(place);
    const work = join(place, basename(mkdtempSync(join(place, `${prefix}${tag(hostname())}-${process.pid}-`))));
    let rival: string | undefined;
    try {
      const others = workFolders(folder, prefix).filter((other) => other !== work);
      rival = others.find(isLive);
      if (!rival) {
        for (const abandoned of others) clear(folder, abandoned);
        return write(work);
      }
    } finally {
      clear(folder, work);
    }
    if (performance.now() - started > PATIENCE_MS) {
      throw new VitalbookError(
        `Another vitalbook is writing to "${folder}". Try again when it has finished, or in ten minutes if it was stopped.`,
      );
    }
    await sleep(20 + Math.random() * 200);
  }
}

function workFolders(folder: string, prefix: string): string[] {
  return [dirname(folder), folder].flatMap((place) => {
    try {
      return readdirSync(place).flatMap((name) => (name.startsWith(prefix) ? [join(place, name)] : []));
    } catch {
      return [];
    }
  });
}

function isLive(work: string): boolean {
  const [host, pid] = basename(work).split("-").slice(-3);
  const stat = statSync(work, { throwIfNoEntry: false });
  if (!stat || Date.now() - stat.mtimeMs > ABANDONED_MS) return false;
  return host !== tag(hostname()) || (Number(pid) !== process.pid && isRunning(Number(pid)));
}

/** If the old files cannot be put back, this throws, and they stay in the work folder for the next writer to restore. */
function clear(folder: string, work: string): void {
  if (!existsSync(work)) return;
  undoExchange(folder, work);
  try {
    remove(work);
  } catch {
    // The folder itself is in order. The next writer tries again.
  }
}
