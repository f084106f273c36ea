import { z } from "zod";
import { VERSION } from "../base/package.js";
import type { Config } from "../config/config.js";
import type { Inputs } from "../input/tally.js";
import type { Report } from "../report/model.js";
import { formatOf, INPUT_COUNTS, LAYOUT, MANIFEST, RESULTS, textHash, WORKINGS, WORKSHEETS } from "./format.js";
import { inputCountsJson, inputCountsOf } from "./input-counts.js";
import { figureNumbers, layoutJson } from "./layout.js";
import { resultsText } from "./results.js";
import { namesShape, readJson, type StoredBuild } from "./stored-files.js";
import { storedSchema, storedSchemaShape } from "./stored-schema.js";
import { asString, type FileText } from "./text-bytes.js";
import { type Words, wordsShape } from "./words.js";
import { workingFiles } from "./worksheets.js";

/** One file, read as one kind. */
const inputShape = z.object({
  name: z.string(),
  kind: z.string(),
  /** SHA-256 of the bytes. A public edition has none: it would let a guess at a count file's hidden cells be confirmed. */
  hash: z.string().optional(),
  rows: z.number().optional(),
  counted: z.number().optional(),
  columns: namesShape,
});
export type ManifestInput = z.output<typeof inputShape>;

const manifestShape = z.object({
  format_version: z.number(),
  tool: z.literal("vitalbook"),
  tool_version: z.string(),
  edition: z.enum(["internal", "public"]),
  title: z.string(),
  place: z.string(),
  /** In one area's own report: the area that `all` stands for, and what it is part of. */
  area: z.string().optional(),
  jurisdiction: z.string().optional(),
  year: z.number().int(),
  years: z.array(z.number().int()).readonly(),
  methods: z.looseObject({ method: z.string(), standard: z.string(), confidence: z.number() }),
  disclosure: z
    .object({ threshold: z.number(), zeros: z.enum(["show", "hide"]), unknowns: z.literal("show").optional() })
    .optional(),
  settings: z.record(z.string(), z.unknown()),
  schema: storedSchemaShape.optional(),
  inputs: z.array(inputShape),
  /** The agency's own words. A public edition has none, since they include what only other reports print. */
  words: wordsShape.readonly().optional(),
  figures: z.number(),
  /** Name -> `textHash`, for the files that were written with it. */
  files: namesShape,
});

/** manifest.json: what the figures beside it were made from. */
export type Manifest = Omit<z.output<typeof manifestShape>, "methods"> & Pick<Report, "methods">;

export function manifestInputs({ quality, disclosure }: Report): ManifestInput[] {
  return quality.files.map(({ file, kind, hash, ledger, columns }) => ({
    name: file,
    kind,
    ...(!disclosure && { hash, rows: ledger?.read, counted: ledger?.counted }),
    columns,
  }));
}

/** What the jurisdiction's internal report keeps of its project, besides the figures. */
interface Provenance {
  readonly words: Words;
  readonly config: Config;
  readonly inputs: Inputs;
}

/** The files by which a build is later compared with another. A public edition has no workings, and keeps nothing of `provenance`. */
export function storedFilesOf(report: Report, provenance?: Provenance): Map<string, string> {
  return asStrings(filesToStore(report, provenance));
}

export function asStrings(files: ReadonlyMap<string, FileText>): Map<string, string> {
  return new Map(Array.from(files, ([name, text]) => [name, asString(text)]));
}

/** The same, with the long ones as bytes, for a caller that only writes them. */
export function filesToStore(report: Report, provenance?: Provenance): Map<string, FileText> {
  const kept = report.disclosure || report.area !== undefined ? undefined : provenance;
  const format = formatOf(report);
  const numbers = figureNumbers(report);
  const files = new Map<string, FileText>([
    [RESULTS, resultsText(report)],
    [LAYOUT, layoutJson(report, numbers, format)],
  ]);
  if (!report.disclosure) {
    const { counts, worksheets } = workingFiles(report, numbers, format);
    files.set(WORKINGS, counts).set(WORKSHEETS, worksheets);
  }
  if (kept) files.set(INPUT_COUNTS, inputCountsJson(inputCountsOf(kept.config, kept.inputs.tallies), format));
  const manifest: Manifest = {
    format_version: format,
    tool: "vitalbook",
    tool_version: VERSION,
    edition: report.disclosure ? "public" : "internal",
    title: report.title,
    place: report.place,
    ...(report.area !== undefined && { area: report.area, jurisdiction: report.jurisdiction }),
    year: report.year,
    years: report.years,
    methods: report.methods,
    disclosure: report.disclosure,
    settings: report.settings,
    schema: format > 1 ? storedSchema(report.schema) : undefined,
    inputs: manifestInputs(report),
    words: kept?.words,
    figures: report.cells.size,
    files: Object.fromEntries([...files].map(([name, text]) => [name, textHash(text)])),
  };
  return files.set(MANIFEST, `${JSON.stringify(manifest, null, 2)}\n`);
}

export function readManifest(stored: StoredBuild, hashes?: Readonly<Record<string, string>>): Manifest {
  return readJson(stored, MANIFEST, manifestShape, hashes) as unknown as Manifest;
}
