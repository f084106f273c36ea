import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { afterEach, expect, test, vi } from "vitest";
import { stampOf } from "../../../src/input/cache/stamp.js";

afterEach(() => {
  vi.restoreAllMocks();
  syncBuiltinESMExports();
});

/** The stamp of a file that last changed so long ago, at so many nanoseconds past a millisecond. */
function stampAt(millisecondsAgo, nanoseconds) {
  const ms = BigInt(Math.floor((Date.now() - millisecondsAgo) / 10) * 10);
  const ns = ms * 1_000_000n + nanoseconds;
  vi.spyOn(fs, "statSync").mockReturnValue({ size: 9n, ino: 7n, mtimeMs: ms, ctimeMs: ms, mtimeNs: ns, ctimeNs: ns });
  syncBuiltinESMExports();
  return stampOf("deaths.csv");
}

test("a stamp stands for a file's bytes only once it is old, and only where the file system keeps exact times", () => {
  expect(stampAt(60_000, 100n).reliable).toBe(true);
  expect(stampAt(100, 100n).reliable).toBe(false);
  expect(stampAt(-60_000, 100n).reliable).toBe(false);
  expect(stampAt(60_000, 0n).reliable).toBe(false);
});
