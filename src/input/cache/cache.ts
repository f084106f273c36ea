import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { deserialize, serialize } from "node:v8";
import { crc32 } from "node:zlib";
import { isError } from "../../base/finding.js";
import { packagePath, VERSION } from "../../base/package.js";
import { STATE_FOLDER } from "../../config/config.js";
import { makeFolder, remove, writeAtomically } from "../../io/files.js";
import type { FileReading, Job } from "../job.js";
import { regrouped } from "../records/groupings.js";
import type { Stamp } from "./stamp.js";

const INDEX = "files";
/** An entry's name is three hashes in hex, of these lengths. */
const [FILE_DIGITS, SETTINGS_DIGITS, GROUPINGS_DIGITS] = [8, 16, 8];
/** Enough for the report, its public edition, and a table or two that were tried in the workbench. */
const MOST_OF_A_FILE = 4;

let fingerprint: string | undefined;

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

/**
 * Each file's last few tallies, under the hash of its bytes. It only saves time: whatever cannot be read or written is done
 * without.
 */
export class Cache {
  private readonly folder: string;
  /** What the folder held at the start. */
  private readonly names: readonly string[];
  /** A file's stamp -> the hash of its bytes. */
  private readonly hashes: Map<string, string>;
  private readonly kept: Map<string, string> = new Map();
  /** The start of the entries' names, for each file that the project still has. */
  private readonly files: Set<string> = new Set();

  constructor(project: string) {
    this.folder = join(project, STATE_FOLDER, "cache");
    this.names = this.list();
    const index = this.load(INDEX);
    this.hashes = index instanceof Map ? index : new Map();
  }

  /** With nothing to look up, hashing can be left to the threads that read. */
  get isEmpty(): boolean {
    return this.names.length === 0;
  }

  hashOf(path: string, { stamp }: Stamp): string | undefined {
    return this.hashes.get(`${path} ${stamp}`);
  }

  keepHash(path: string, { stamp, reliable }: Stamp, hash: string): void {
    if (reliable) this.kept.set(`${path} ${stamp}`, hash);
  }

  /** What reading the file would give, from a tally by the same groupings or by wider ones. */
  get(job: Job, hash: string): FileReading | undefined {
    const own = this.nameOf(job, hash);
    const alike = this.names.filter((name) => name !== own && name.startsWith(own.slice(0, -GROUPINGS_DIGITS)));
    for (const name of [own, ...alike]) {
      const reading = this.load(name) as FileReading | undefined;
      // Whether the order of day and month matters, and so is an error, depends on the groupings.
      if (!reading?.tallied || (name !== own && reading.findings.some(isError))) continue;
      const cubes = regrouped(reading.tallied, job.groupings);
      if (!cubes) continue;
      attempt(() => utimesSync(join(this.folder, name), new Date(), new Date()));
      const answer = { ...reading, tallied: { ...reading.tallied, cubes } };
      if (cubes.some((cube) => !reading.tallied!.cubes.includes(cube))) this.put(job, hash, answer);
      return answer;
    }
    return undefined;
  }

  put(job: Job, hash: string, { tallied, ...rest }: FileReading): void {
    this.store(this.nameOf(job, hash), { ...rest, tallied: tallied && { ...tallied, ids: undefined } });
  }

  /** Saves the hashes. Removes the tallies of files that have changed or gone, and all but the last used of the others. */
  close(): void {
    if (this.kept.size !== this.hashes.size || [...this.kept.keys()].some((key) => !this.hashes.has(key)))
      this.store(INDEX, this.kept);
    attempt(() => {
      const names = this.list();
      const usedAt = (name: string): number => statSync(join(this.folder, name)).mtimeMs;
      const latest = [...this.files].flatMap((file) =>
        names
          .filter((name) => name.startsWith(file))
          .toSorted((a, b) => usedAt(b) - usedAt(a))
          .slice(0, MOST_OF_A_FILE),
      );
      const staying = new Set([INDEX, ...latest]);
      for (const name of names) if (!staying.has(name)) remove(join(this.folder, name));
    });
  }

  /** The entries, the index, and any drafts of those. */
  private list(): string[] {
    return (attempt(() => readdirSync(this.folder)) ?? []).filter((name) => /^\.?([0-9a-f]{32}|files)(\.\d+)?$/.test(name));
  }

  private nameOf({ path: _path, checkIds: _checkIds, source, groupings, ...settings }: Job, hash: string): string {
    const asRead = [(fingerprint ??= codeFingerprint()), hash, settings.file, settings.kind, { ...source, file: undefined }];
    const file = digest(asRead, FILE_DIGITS);
    this.files.add(file);
    return file + digest([asRead, settings], SETTINGS_DIGITS) + digest(groupings, GROUPINGS_DIGITS);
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

function digest(value: unknown, digits: number): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, digits);
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
