import { setImmediate } from "node:timers/promises";

const LONGEST_MS = 50;
let last = 0;

/** Node hears Ctrl-C only between tasks, so a long calculation awaits this in its loops. It costs next to nothing when none is due. */
export async function pause(): Promise<void> {
  if (performance.now() - last < LONGEST_MS) return;
  await setImmediate();
  last = performance.now();
}
