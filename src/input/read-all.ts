import { existsSync } from "node:fs";
import type { Progress } from "../base/progress.js";
import type { Config } from "../config/config.js";
import type { InputFile } from "../config/find-files.js";
import { hashFile, inFile } from "../io/bytes.js";
import { Cache } from "./cache/cache.js";
import { performAll, type ReadOutcome, type ReadTask } from "./cache/pool.js";
import { type Stamp, stampOf } from "./cache/stamp.js";
import { jobFor } from "./job.js";
import { readTable } from "./plain-table.js";
import type { Needs } from "./tally.js";

export interface ReadOptions {
  readonly cache?: boolean;
  /** Look for repeated ids across files too. This reads every record file afresh, and holds 12 bytes for each record. */
  readonly checkIds?: boolean;
  readonly progress?: Progress;
}

/** Reads each file, or takes its tally from the cache. */
export async function readAll(
  inputs: readonly InputFile[],
  config: Config,
  needs: Needs,
  options: ReadOptions,
): Promise<ReadOutcome[]> {
  const cache = options.cache && inputs.length > 0 ? new Cache(config.folder) : undefined;
  const outcomes: ReadOutcome[] = [];
  const pending = new Map<ReadTask, { index: number; before: Stamp }>();
  for (const [index, input] of inputs.entries()) {
    const { path, file, source } = input;
    try {
      if (source.kind === "deliveries") {
        outcomes[index] = await describeDeliveries(input);
        continue;
      }
      const job = { ...jobFor(input, config, needs), checkIds: options.checkIds ?? false };
      const before = stampOf(path);
      const hash = cache && (cache.hashOf(path, before) ?? (cache.isEmpty ? undefined : await hashFile(path)));
      const reading = hash === undefined ? undefined : cache!.get(job, hash);
      if (reading && !(job.checkIds && reading.summary?.columns.id)) {
        outcomes[index] = { reading, hash };
        cache!.keepHash(path, before, hash!);
      } else pending.set({ job, size: before.size, hash }, { index, before });
    } catch (error) {
      outcomes[index] = { reading: { findings: inFile(error, file).findings } };
    }
  }
  const total = [...pending.keys()].reduce((sum, { size }) => sum + size, 0);
  let done = 0;
  if (total > 0) options.progress?.("Reading files", done, total);
  await performAll([...pending.keys()], (task, outcome) => {
    const { index, before } = pending.get(task)!;
    const { job } = task;
    outcomes[index] = outcome;
    if (total > 0) options.progress?.("Reading files", (done += task.size), total);
    if (!outcome.reading.tallied) return;
    if (!existsSync(job.path) || stampOf(job.path).stamp !== before.stamp) {
      const message = "This file changed while it was being read. Wait until it is saved, and try again.";
      outcomes[index] = { reading: { findings: [{ severity: "error", file: job.file, message }] } };
      return;
    }
    cache?.put(job, outcome.hash!, outcome.reading);
    cache?.keepHash(job.path, before, outcome.hash!);
  });
  cache?.close();
  return outcomes;
}

async function describeDeliveries({ path, file, source }: InputFile): Promise<ReadOutcome> {
  const { format, rows, skipped } = await readTable(path, { file, sheet: source.sheet, encoding: source.encoding });
  const leftOut = skipped > 0 ? [{ reason: "blank, or notes", rows: skipped }] : [];
  const ledger = { read: rows.length + skipped, counted: rows.length, leftOut };
  return {
    hash: await hashFile(path),
    reading: { summary: { file, kind: "deliveries", form: "counts", format, columns: {}, ignored: [], ledger }, findings: [] },
  };
}
