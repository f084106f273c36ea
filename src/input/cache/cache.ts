import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { deserialize, serialize } from "node:v8";
import { crc32 } from "node:zlib";
import { packagePath, VERSION } from "../../base/package.js";
import { STATE_FOLDER } from "../../config/config.js";
import { makeFolder, remove, writeAtomically } from "../../io/files.js";
import type { FileReading, Job } from "../job.js";

/** File systems round times, by as much as two seconds. A file that changed more recently could change again with the same stamp. */
const SETTLING_MS = 2500;
const INDEX = "files";

/** What shows that a file has not been touched. Unlike the time of modification, the time of change cannot be set back. */
export function stampOf(path: string): { stamp: string; size: number; settled: boolean } {
  const { size, mtimeNs, ctimeNs, mtimeMs, ctimeMs, ino } = statSync(path, { bigint: true });
  const settled = Date.now() - Math.max(Number(mtimeMs), Number(ctimeMs)) > SETTLING_MS;
  return { stamp: [size, mtimeNs, ctimeNs, ino].join(), size: Number(size), settled };
}

/** A hash of the code and tables that reading depends on: an install from git can change without a new version number. */
function codeFingerprint(): string {
  const hash = createHash("sha256").update(`${VERSION} ${process.versions.v8}`);
  const folders = [
    ...["base", "model", "io", "input"].map((name) => fileURLToPath(new URL(`../../${name}`, import.meta.url))),
    packagePath("data/reference"),
  ];
  for (const folder of folders) {
    const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) =>
      /(?<!\.d)\.(js|ts|csv)$/.test(name),
    );
    for (const name of names.toSorted()) hash.update(readFileSync(join(folder, name)));
  }
  return hash.digest("hex");
}

/** Each file's tally from the last run. It only saves time: whatever cannot be read or written is done without. */
export class Cache {
  private readonly folder: string;
  private readonly fingerprint: string = codeFingerprint();
  /** A file's stamp -> the hash of its bytes. */
  private readonly hashes: Map<string, string>;
  private readonly kept: Map<string, string> = new Map();
  private readonly used: Set<string> = new Set([INDEX]);

  constructor(project: string) {
    this.folder = join(project, STATE_FOLDER, "cache");
    const index = this.load(INDEX);
    this.hashes = index instanceof Map ? index : new Map();
    this.isEmpty = !attempt(() => readdirSync(this.folder).length);
  }

  /** With nothing to look up, hashing can be left to the threads that read. */
  readonly isEmpty: boolean;

  hashOf(path: string, stamp: string): string | undefined {
    return this.hashes.get(`${path} ${stamp}`);
  }

  keepHash(path: string, stamp: string, hash: string): void {
    this.kept.set(`${path} ${stamp}`, hash);
  }

  get(job: Job, hash: string): FileReading | undefined {
    return this.load(this.nameOf(job, hash)) as FileReading | undefined;
  }

  put(job: Job, hash: string, { tallied, ...rest }: FileReading): void {
    this.store(this.nameOf(job, hash), { ...rest, tallied: tallied && { ...tallied, ids: undefined } });
  }

  /** Saves the hashes, and removes the tallies that this run had no use for. */
  close(): void {
    if (this.kept.size !== this.hashes.size || [...this.kept.keys()].some((key) => !this.hashes.has(key)))
      this.store(INDEX, this.kept);
    attempt(() => {
      for (const name of readdirSync(this.folder)) {
        if (/^\.?([0-9a-f]{32}|files)(\.\d+)?$/.test(name) && !this.used.has(name)) remove(join(this.folder, name));
      }
    });
  }

  private nameOf({ path: _path, checkIds: _checkIds, source, ...settings }: Job, hash: string): string {
    const key = JSON.stringify([this.fingerprint, hash, settings, { ...source, file: undefined }]);
    const name = createHash("sha256").update(key).digest("hex").slice(0, 32);
    this.used.add(name);
    return name;
  }

  /** An entry is a checksum of its name and content, and then the content. */
  private load(name: string): unknown {
    return attempt(() => {
      const bytes = readFileSync(join(this.folder, name));
      return bytes.readUInt32LE(0) === crc32(bytes.subarray(8), crc32(name)) ? deserialize(bytes.subarray(8)) : undefined;
    });
  }

  private store(name: string, value: unknown): void {
    attempt(() => {
      const content = serialize(value);
      const checksum = Buffer.alloc(8);
      checksum.writeUInt32LE(crc32(content, crc32(name)));
      // Tallies hold small counts, which must not be committed by accident.
      if (makeFolder(this.folder)) writeFileSync(join(this.folder, ".gitignore"), "*\n");
      writeAtomically(join(this.folder, name), Buffer.concat([checksum, content]));
    });
  }
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
