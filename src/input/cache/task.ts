import { hashFile, inFile } from "../../io/bytes.js";
import type { Job, Reading } from "../job.js";

/** A file to read, with its hash if that is already known. */
export interface Task {
  readonly job: Job;
  readonly size: number;
  readonly hash?: string;
}

export interface Outcome {
  readonly reading: Reading;
  readonly hash?: string;
}

export async function perform({ job, hash }: Task): Promise<Outcome> {
  // A run that finds everything in the cache never loads the parsers.
  const { readFile } = await import("../read-file.js");
  try {
    return { hash: hash ?? (await hashFile(job.path)), reading: await readFile(job) };
  } catch (error) {
    return { reading: { findings: inFile(error, job.file).findings } };
  }
}
