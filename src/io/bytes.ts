import { createHash } from "node:crypto";
import { closeSync, createReadStream, openSync, readSync, statSync } from "node:fs";
import { pipeline } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { createGunzip } from "node:zlib";
import { VitalbookError } from "../base/finding.js";
import { LIMITS } from "./tabular/limits.js";

const BLOCK = 256 * 1024;

/** A file's bytes as stored. Each block is overwritten by the next. */
async function* storedBlocks(path: string): AsyncGenerator<Buffer> {
  const handle = openSync(path, "r");
  const block = Buffer.allocUnsafe(BLOCK);
  try {
    for (let size = readSync(handle, block); size > 0; size = readSync(handle, block)) {
      yield block.subarray(0, size);
      // Lets Ctrl-C and messages from other threads through.
      await nextTurn();
    }
  } finally {
    closeSync(handle);
  }
}

export async function hashFile(path: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const block of storedBlocks(path)) hash.update(block);
  return hash.digest("hex");
}

export async function isGzip(path: string): Promise<boolean> {
  for await (const block of storedBlocks(path)) return block[0] === 0x1f && block[1] === 0x8b;
  return false;
}

/** A file's bytes, unpacked if need be. A block is valid only until the next is asked for. */
export async function* blocksOf(path: string): AsyncGenerator<Buffer> {
  if (!(await isGzip(path))) return yield* storedBlocks(path);
  const most = Math.max(LIMITS.gzipBytes, statSync(path).size * LIMITS.gzipRatio);
  let size = 0;
  // The pipeline hands its errors to the last stream, which the loop then throws.
  const unpacked: AsyncIterable<Buffer> = pipeline(createReadStream(path), createGunzip({ chunkSize: BLOCK }), () => {});
  for await (const block of unpacked) {
    size += block.length;
    if (size > most) {
      throw new VitalbookError(
        `This file unpacks to over ${LIMITS.gzipRatio} times its size, which is the limit. If it is sound, unpack it first.`,
      );
    }
    yield block;
  }
}

/** The first `size` bytes or a little more, and whether that is all there is. */
export async function firstBytes(blocks: AsyncIterable<Buffer>, size: number): Promise<{ bytes: Buffer; whole: boolean }> {
  const parts: Buffer[] = [];
  let total = 0;
  for await (const block of blocks) {
    parts.push(Buffer.from(block));
    total += block.length;
    if (total >= size) return { bytes: Buffer.concat(parts), whole: false };
  }
  return { bytes: Buffer.concat(parts), whole: true };
}

const REASONS: Record<string, string> = {
  ENOENT: "There is no such file. Check its name and folder.",
  EISDIR: "This is a folder. Name a file in it.",
  EACCES: "You do not have permission to read this file. Ask for access, or use a copy.",
  EPERM: "You do not have permission to read this file. Ask for access, or use a copy.",
  EBUSY: "Another program has locked this file. Close it there, and try again.",
  Z_BUF_ERROR: "This .gz file is cut short. Download or copy it again.",
  Z_DATA_ERROR: "This .gz file is damaged. Download or copy it again.",
};

/** Adds a file's name to an error from reading it. Any other kind of error is a bug of ours, and is rethrown. */
export function inFile(error: unknown, file: string): VitalbookError {
  if (error instanceof VitalbookError) return new VitalbookError(error.findings.map((finding) => ({ file, ...finding })));
  const { code, errno } = error as NodeJS.ErrnoException;
  if (code === undefined || errno === undefined) throw error;
  return new VitalbookError(REASONS[code] ?? `This file could not be read (${code}). Copy it to a local disk, and try again.`, {
    file,
  });
}
