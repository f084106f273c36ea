import { statSync } from "node:fs";

/** A file that changed more recently could change again within one tick of the file system's clock, and keep its stamp. */
const SETTLING_MS = 2500;
/** FAT, exFAT and many network mounts count in steps of this or more. They seldom keep a time of change, or lasting file numbers. */
const COARSE_NS = 10_000_000n;

export interface Stamp {
  readonly stamp: string;
  readonly size: number;
  /** Whether any later change is sure to give another stamp. */
  readonly reliable: boolean;
}

/** What shows that a file has not been touched. Unlike the time of modification, the time of change cannot be set back. */
export function stampOf(path: string): Stamp {
  const { size, mtimeNs, ctimeNs, mtimeMs, ctimeMs, ino } = statSync(path, { bigint: true });
  const settled = Date.now() - Math.max(Number(mtimeMs), Number(ctimeMs)) > SETTLING_MS;
  return { stamp: [size, mtimeNs, ctimeNs, ino].join(), size: Number(size), reliable: settled && ctimeNs % COARSE_NS !== 0n };
}
