import { once } from "node:events";
import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { packagePath } from "../../base/package.js";
import { hashFile, inFile } from "../../io/bytes.js";
import type { FileReading, Job } from "../job.js";

/** A file to read, with its hash if that is already known. */
export interface ReadTask {
  readonly job: Job;
  readonly size: number;
  readonly hash?: string;
}

export interface ReadOutcome {
  readonly reading: FileReading;
  readonly hash?: string;
}

export async function perform({ job, hash }: ReadTask): Promise<ReadOutcome> {
  // A run that finds everything in the cache never loads the parsers.
  const { readFile } = await import("../read-file.js");
  try {
    return { hash: hash ?? (await hashFile(job.path)), reading: await readFile(job) };
  } catch (error) {
    return { reading: { findings: inFile(error, job.file).findings } };
  }
}

/** Starting a thread costs about as much as reading this many bytes. */
const BYTES_FOR_A_THREAD = 8_000_000;
const MOST_THREADS = 8;

/** Reads files side by side, a whole file to a thread: quoted line breaks make it unsafe to cut one in two. */
export async function performAll(tasks: readonly ReadTask[], done: (task: ReadTask, result: ReadOutcome) => void): Promise<void> {
  const queue = tasks.toSorted((a, b) => b.size - a.size);
  const spareBytes = queue.slice(1).reduce((sum, { size }) => sum + size, 0);
  const script = packagePath("dist/input/cache/worker.js");
  const threads = Math.min(availableParallelism(), MOST_THREADS, queue.length);
  const wanted = Math.min(threads - 1, Math.floor(spareBytes / BYTES_FOR_A_THREAD));
  const workers = Array.from({ length: existsSync(script) ? wanted : 0 }, () => new Worker(script, { execArgv: [] }));
  const drain = async (run: (task: ReadTask) => Promise<ReadOutcome>): Promise<void> => {
    for (let task = queue.shift(); task; task = queue.shift()) done(task, await run(task));
  };
  const ask = async (worker: Worker, task: ReadTask): Promise<ReadOutcome> => {
    worker.postMessage(task, []);
    return (await once(worker, "message"))[0] as ReadOutcome;
  };
  try {
    await Promise.all([drain(perform), ...workers.map((worker) => drain((task) => ask(worker, task)))]);
  } finally {
    queue.length = 0;
    for (const worker of workers) void worker.terminate();
  }
}
