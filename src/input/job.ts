import type { Finding } from "../base/finding.js";
import type { Source } from "../config/source.js";
import type { Dataset } from "../model/dataset.js";
import type { Dimension } from "../model/dimension.js";
import type { Plan } from "./columns/mapping.js";
import type { Ledger, Problems } from "./problems.js";
import type { FileSummary, Needs, Tally } from "./tally.js";

/** Everything that decides how one file is tallied, besides its bytes. Plain data, as it goes to workers and into cache keys. */
export interface Job {
  readonly path: string;
  readonly file: string;
  readonly kind: Dataset;
  readonly source: Source;
  /** Those of every dataset, since the header of another dataset's table has to be told from data. */
  readonly dimensions: readonly Dimension[];
  readonly groupings: Needs["groupings"][Dataset];
  readonly edges: Needs["edges"][Dataset];
  readonly jurisdiction?: string;
  readonly checkIds: boolean;
}

/** What tallying a table gives. Its areas are still `encodePlace`'s, and its races as the file spells them. */
export interface Tallied extends Omit<Tally, "file" | "kind" | "role" | "listed"> {
  /** In a record file, year -> its first and last dates, as month * 100 + day. */
  readonly spans?: Readonly<Record<string, readonly [number, number]>>;
  /** In a count file, area -> how many counted rows it has. */
  readonly areaRows?: ReadonlyMap<string, number>;
  /** A fingerprint of each record's year and id, and its line. */
  readonly ids?: { readonly prints: Float64Array; readonly lines: Uint32Array };
  /** The name on the rows that total the others. */
  readonly jurisdiction?: string;
}

/** One file, read. With an error it may have only findings. */
export interface Reading {
  readonly tallied?: Tallied;
  readonly summary?: Omit<FileSummary, "hash">;
  readonly findings: readonly Finding[];
}

/** One pass over a table. */
export interface Pass {
  readonly job: Job;
  readonly plan: Plan;
  readonly problems: Problems;
  readonly ledger: Ledger;
  /** Ours -> where it came from, for what is not in a column. */
  readonly given: Record<string, string>;
}
