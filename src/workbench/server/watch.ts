import { relative } from "node:path";
import { watch } from "chokidar";
import { isTypedInto } from "../../commands/editing/text.js";
import { AUDIT_FOLDER, PUBLISHED_FOLDER, STATE_FOLDER } from "../../config/config.js";
import { HIDDEN } from "../../config/find-files.js";
import { slashed } from "../../io/files.js";
import { BUILT_FOLDER } from "../../store/built.js";
import { NOTES_FOLDER } from "../../store/review-notes.js";

/** Builds replace these whole, which Windows refuses while they are watched. A build leaves word under BUILT_FOLDER. */
const OUTPUTS = new RegExp(`^((output|public)(-areas)?|${AUDIT_FOLDER}|${PUBLISHED_FOLDER})(/|$)`, "i");

/** A program saves a file in several steps, and a large one takes longer. */
const QUIET_MS = { text: 60, data: 120 };

export interface Watcher {
  /** Also watches these files, of which some may lie outside the project. */
  add(paths: readonly string[]): void;
  close(): Promise<void>;
}

/** Calls `onProject` after a change that may bear on the report, and `onNotes` after one to the notes or the editions. */
export async function watchProject(folder: string, onProject: () => void, onNotes: () => void): Promise<Watcher> {
  const nameOf = (path: string): string => slashed(relative(folder, path));
  const isOutside = (path: string): boolean => /^(\.\.(\/|$)|[a-z]:|\/)/i.test(nameOf(path));
  const ignored = (path: string): boolean => {
    const name = nameOf(path);
    if (isOutside(path) || name === STATE_FOLDER || name.startsWith(BUILT_FOLDER)) return false;
    return OUTPUTS.test(name) || name.split("/").some((part) => HIDDEN.test(part));
  };
  const watcher = watch(folder, { ignored, ignoreInitial: true, atomic: false, ignorePermissionErrors: true });
  const timers = new Map<() => void, NodeJS.Timeout>();
  watcher.on("all", (_, path) => {
    const name = nameOf(path);
    const call = name.startsWith(STATE_FOLDER) || name.startsWith(NOTES_FOLDER) ? onNotes : onProject;
    clearTimeout(timers.get(call));
    timers.set(call, setTimeout(call, call === onNotes || isTypedInto(name) ? QUIET_MS.text : QUIET_MS.data));
  });
  // Some network drives cannot be watched. The page asks for a reading whenever it comes to the front.
  watcher.on("error", () => undefined);
  await new Promise<void>((ready) => watcher.once("ready", ready));
  const added = new Set<string>();
  return {
    add(paths) {
      for (const path of paths.filter((one) => isOutside(one) && !added.has(one))) {
        added.add(path);
        watcher.add(path);
      }
    },
    async close() {
      for (const timer of timers.values()) clearTimeout(timer);
      await watcher.close();
    },
  };
}
