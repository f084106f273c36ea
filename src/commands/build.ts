import { resolve } from "node:path";
import { type Finding, VitalbookError, warning } from "../base/finding.js";
import type { Progress } from "../base/progress.js";
import { capitalize, didYouMean, listOf } from "../base/words.js";
import { DEFAULT_DISCLOSURE } from "../config/config.js";
import { smallCountFigures } from "../disclosure/small-counts.js";
import { isWithin } from "../io/files.js";
import { readLedger } from "../io/folder/ledger.js";
import { type FileContent, type Files, writeFolder } from "../io/folder/write.js";
import type { Report } from "../report/model.js";
import { withOutsideFigures } from "../report/outside/tables.js";
import { changesSince } from "../review/compare/count-changes.js";
import { errataList } from "../store/errata.js";
import { ERRATA } from "../store/format.js";
import { noteBuilt } from "../store/built.js";
import { noteSeen } from "../store/last-seen.js";
import { asStrings, filesToStore } from "../store/manifest.js";
import { assertWordsStand } from "../store/words.js";
import { assertDestination, usualFolder } from "./edition/destination.js";
import { prepare, type ReportOptions } from "./edition/prepare.js";
import { loadStamped } from "./stamps.js";

export type Format = "html" | "pdf" | "csv" | "xlsx" | "docx";

export interface BuildOptions extends ReportOptions {
  /** By default all but `docx`. results.csv, manifest.json and any errata.csv are always written. */
  readonly formats?: readonly Format[];
}

export interface BuildResult {
  /** The output folder, absolute. */
  readonly out: string;
  /** What was written there, with forward slashes. */
  readonly files: readonly string[];
  readonly title: string;
  /** The area that the report is about, as the project spells it. Undefined for the jurisdiction's. */
  readonly area?: string;
  readonly year: number;
  readonly fictional: boolean;
  readonly figures: number;
  /** The approved release that has these figures. Undefined for a draft. */
  readonly release?: number;
  /** For a draft that differs from a release only in the agency's words: that release. */
  readonly sameFiguresAs?: number;
  /** How many figures differ from the build that was in the folder. Undefined if it held none. */
  readonly changed?: number;
  /** Counts from 1 to just under this are small. */
  readonly threshold: number;
  /** How many figures of the internal edition rest on small counts. */
  readonly smallCountFigures: number;
  /** For a public edition: how many figures are hidden or rounded, and the folders that hold the audit and, unless it is a draft, its remembered copy. */
  readonly disclosure?: {
    readonly hiddenFigures: number;
    readonly roundedFigures: number;
    readonly audit: string;
    readonly remembered?: string;
  };
  /** Warnings. An error is thrown. */
  readonly findings: readonly Finding[];
}

/** There was no browser. Everything but the PDF and the Word copy was written, as `result` tells. */
export class MissingBrowser extends VitalbookError {
  readonly result: BuildResult;

  constructor(findings: readonly Finding[], result: BuildResult) {
    super(findings);
    this.result = result;
  }
}

type Renderer = (report: Report, progress: Progress | undefined, warn: (finding: Finding) => void) => Promise<Files>;

/** Each renderer is loaded only when its format is asked for. */
const RENDERERS: Readonly<Record<Format, Renderer>> = {
  async html(report, progress) {
    progress?.("Laying out the report", 0, 1);
    return new Map([["report.html", await (await import("../render/html/index.js")).renderHtml(report)]]);
  },
  async pdf(report, progress, warn) {
    return (await import("../render/pdf/index.js")).renderPdf(report, { progress, warn });
  },
  async csv(report) {
    const { tableCsv } = await import("../render/spreadsheet/flat-table.js");
    const tables = report.chapters.flatMap((chapter) => chapter.tables);
    return new Map(tables.map((table) => [`tables/${table.id}.csv`, Buffer.from(tableCsv(report, table))]));
  },
  async xlsx(report, progress) {
    progress?.("Making the workbook", 0, 1);
    return new Map([["tables.xlsx", await (await import("../render/spreadsheet/workbook.js")).workbookBytes(report)]]);
  },
  async docx(report, progress) {
    return new Map([["report.docx", await (await import("../render/word/index.js")).wordBytes(report, progress)]]);
  },
};

/** The formats that need a browser -> what a message calls them. */
const BY_BROWSER: ReadonlyMap<Format, string> = new Map([
  ["pdf", "a PDF"],
  ["docx", "a Word copy"],
]);

function formatsOf(asked: readonly string[] | undefined): Set<Format> {
  const known = Object.keys(RENDERERS) as Format[];
  const wrong = asked?.length === 0 ? "" : asked?.find((format) => !Object.hasOwn(RENDERERS, format));
  if (wrong !== undefined) {
    throw new VitalbookError(
      `"${wrong}" is not a format.${wrong && didYouMean(wrong, known)} Use ${listOf(known, Infinity, "or")}, with commas between.`,
    );
  }
  return new Set(known.filter((format) => asked?.includes(format) ?? format !== "docx"));
}

/** Turns a project folder into a report. Nothing in the output folder changes until every file is ready. */
export async function build(folder: string, options: BuildOptions = {}): Promise<BuildResult> {
  const { year, progress } = options;
  const formats = formatsOf(options.formats);
  if (options.out !== undefined) assertDestination(resolve(options.out), folder);
  const { config, stamps } = loadStamped(folder);
  const stamp = year === undefined ? stamps.report : undefined;
  const { compiled, words, approval, area, internal, edition, report, out, ...prepared } = await prepare(config, options);
  const { threshold } = config.disclosure ?? DEFAULT_DISCLOSURE;
  const isPublic = edition !== undefined;

  const warnings = [...prepared.warnings];
  if (formats.has("html") || formats.has("pdf") || formats.has("docx"))
    warnings.push(...(await import("../render/maps/match.js")).mapFindings(report));
  if (!isPublic && readLedger(out).public) {
    warnings.push(
      warning(`"${out}" held a public edition, and now holds every count. Do not publish it, or build again with --public.`),
    );
  }
  const noBrowser = await lackOfBrowser(formats);
  if (noBrowser) for (const format of BY_BROWSER.keys()) formats.delete(format);

  const stored = filesToStore(report, { words, config: compiled.config, inputs: compiled.inputs });
  const files = new Map<string, FileContent>(stored);
  if (report.approval.errata?.entries.length) files.set(ERRATA, errataList(report.approval.errata.entries, report.schema));
  const printed = withOutsideFigures(report);
  const warn = (finding: Finding): void => void warnings.push(finding);
  for (const format of formats) for (const file of await RENDERERS[format](printed, progress, warn)) files.set(...file);
  if (report.approval.release) assertWordsStand(words, config, compiled.report);
  const changed = changesSince(out, report);
  const kept = await edition?.keep(asStrings(stored));
  await writeFolder(out, files, { owner: edition ? "public" : "build", alone: true });
  // Whoever has seen one area's report has not seen the figures that "approve" signs.
  if (area === undefined) noteSeen(config, internal, words);

  const result: BuildResult = {
    out,
    files: [...files.keys()].sort(),
    title: report.title,
    area,
    year: report.year,
    fictional: report.fictional,
    figures: report.cells.size,
    release: report.approval.release?.number,
    sameFiguresAs: approval.sameFiguresAs,
    changed,
    threshold,
    smallCountFigures: smallCountFigures(internal, threshold),
    disclosure: edition && { hiddenFigures: edition.summary.figures, roundedFigures: edition.summary.rounded, ...kept! },
    findings: warnings,
  };
  const usual = usualFolder(config.folder, isPublic, undefined);
  if (isWithin(out, usual) && isWithin(usual, out))
    noteBuilt(config.folder, isPublic ? "public" : "internal", out, { stamp, release: result.release, warnings });
  if (noBrowser) throw new MissingBrowser(noBrowser.findings, result);
  return result;
}

async function lackOfBrowser(formats: ReadonlySet<Format>): Promise<VitalbookError | undefined> {
  const needing = [...formats].flatMap((format) => BY_BROWSER.get(format) ?? []);
  if (needing.length === 0) return undefined;
  const { findBrowser, missingBrowser } = await import("../render/browser/launch.js");
  return findBrowser() ? undefined : missingBrowser(capitalize(needing.join(" or ")));
}
