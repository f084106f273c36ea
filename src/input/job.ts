import type { Finding } from "../base/finding.js";
import type { Config } from "../config/config.js";
import type { InputFile } from "../config/find-files.js";
import type { Source } from "../config/source.js";
import type { Dataset } from "../model/dataset.js";
import type { Dimension, Field } from "../model/dimension.js";
import type { Schema } from "../model/schema.js";
import { isOfCouples } from "./columns/roles.js";
import type { RowLedger } from "./ledger.js";
import type { Inference } from "./stage.js";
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

/** A tally before it is made to agree with other files: its areas are still `encodePlace`'s, and its races spelled as in the file. */
export interface FileTally extends Omit<Tally, "file" | "kind" | "role" | "listed"> {
  /** In a count file, area -> how many counted rows it has. */
  readonly areaRows?: ReadonlyMap<string, number>;
  /** In a file of records, each of its fields with its values, in the order of their codes. */
  readonly dictionaries?: ReadonlyMap<Field, readonly string[]>;
  /** A fingerprint of each record's year and id, another of its place and day, and its line. */
  readonly ids?: { readonly prints: Float64Array; readonly settings: Uint32Array; readonly lines: Uint32Array };
  /** The name on the rows that total the others. */
  readonly jurisdiction?: string;
}

/** What the last stage of reading gives. */
export interface CountedFile {
  readonly tallied: FileTally;
  readonly ledger: RowLedger;
  /** The distinct dates, which show whether they were read in the right order. */
  readonly dates: readonly string[];
}

/** One file, read. After an error it may have no tally or summary. */
export interface FileReading {
  readonly tallied?: FileTally;
  readonly summary?: Omit<FileSummary, "hash">;
  readonly findings: readonly Finding[];
  readonly inferences?: readonly Inference[];
}

export function jobFor({ path, file, source }: InputFile, { schema, jurisdiction }: Config, needs: Needs): Job {
  const kind = source.kind as Dataset;
  const [groupings, edges] = [needs.groupings[kind]!, needs.edges[kind]!];
  return {
    path,
    file,
    kind,
    source,
    dimensions: dimensionsFor(source, schema, edges),
    groupings,
    edges,
    jurisdiction,
    checkIds: false,
  };
}

/** A marriage has two ages, and few reports want either. So they are read only where a table or `columns` asks for them. */
function dimensionsFor({ columns }: Source, { dimensions }: Schema, edges: Job["edges"]): Job["dimensions"] {
  if (columns?.age !== undefined || edges.age?.length !== 1) return dimensions;
  return dimensions.map((one) =>
    one.id === "age" ? { ...one, datasets: one.datasets.filter((kind) => !isOfCouples(kind)) } : one,
  );
}
