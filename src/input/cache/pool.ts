import { on } from "node:events";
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

/** One thread's view of the work. Each takes its next task itself, and so never waits for a thread that is busy. */
export interface Queue {
  readonly tasks: readonly ReadTask[];
  /** Shared by the threads: 1 for each task that one has taken. */
  readonly taken: Int32Array;
  /** Threads that work from opposite ends mostly read different datasets, so each has less code to compile. */
  readonly backwards: boolean;
}

export async function drain(
  { tasks, taken, backwards }: Queue,
  done: (task: number, outcome: ReadOutcome) => void,
): Promise<void> {
  const order = [...tasks.keys()];
  for (const task of backwards ? order.toReversed() : order)
    if (Atomics.exchange(taken, task, 1) === 0) done(task, await perform(tasks[task]!));
}

async function perform({ job, hash }: ReadTask): Promise<ReadOutcome> {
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
export async function performAll(all: readonly ReadTask[], done: (task: ReadTask, result: ReadOutcome) => void): Promise<void> {
  const tasks = all.toSorted((a, b) => b.size - a.size);
  const spareBytes = tasks.slice(1).reduce((sum, { size }) => sum + size, 0);
  const threads = Math.min(availableParallelism(), MOST_THREADS, tasks.length, 1 + Math.floor(spareBytes / BYTES_FOR_A_THREAD));
  const taken = new Int32Array(new SharedArrayBuffer(4 * tasks.length));
  const workers = Array.from({ length: Math.max(0, threads - 1) }, (_, i) => {
    const workerData: Queue = { tasks, taken, backwards: i % 2 === 0 };
    return new Worker(packagePath("dist/input/cache/worker.js"), { execArgv: [], workerData });
  });
  const finish = (task: number, outcome: ReadOutcome): void => done(tasks[task]!, outcome);
  const listen = async (worker: Worker): Promise<void> => {
    for await (const [message] of on(worker, "message")) {
      if (!message) return;
      finish(message.task, message.outcome);
    }
  };
  try {
    await Promise.all([drain({ tasks, taken, backwards: false }, finish), ...workers.map(listen)]);
  } finally {
    taken.fill(1);
    for (const worker of workers) void worker.terminate();
  }
}
