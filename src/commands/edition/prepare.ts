import { resolve } from "node:path";
import { type Finding, isError, VitalbookError } from "../../base/finding.js";
import type { Progress } from "../../base/progress.js";
import { type Config, DEFAULT_DISCLOSURE } from "../../config/config.js";
import { textFindings } from "../../render/document/agency/text.js";
import { assertReplaceable } from "../../io/folder/write.js";
import type { Approval, Report } from "../../report/model.js";
import { approvalOf } from "../../review/approval.js";
import { withReleasesBetween } from "../../review/corrections.js";
import { withPublicErrata } from "../../review/public-errata.js";
import { readPublished } from "../../store/published.js";
import { type Words, wordsOf } from "../../store/words.js";
import { areaAsked, areaReport } from "./compile-area.js";
import { compile, type Compiled } from "../compile.js";
import { assertDestination, assertFitForInternal, assertNothingInternal, assertSamePlace, usualFolder } from "./destination.js";
import { earlierEditions, type Publishable } from "./earlier-editions.js";
import { assertOutsideKept, outsideFilesFor, withOutside } from "./outside.js";

export interface ReportOptions {
  /** The report year. By default report.yaml's, or the latest whole year. */
  readonly year?: number;
  /** One area, by name or code, to make a report of its own for. */
  readonly area?: string;
  /** By default `output` or `public` in the project folder, or for an area its own folder in `output-areas` or `public-areas`. */
  readonly out?: string;
  /** Whether to hide small counts. By default, only if report.yaml has `disclosure`. */
  readonly public?: boolean;
  /** `false` reads every file afresh. */
  readonly cache?: boolean;
  readonly progress?: Progress;
}

/** A report that is ready to be written. The counts that no figure rests on are let go, which leaves room for the files. */
export interface Prepared {
  /** The jurisdiction's internal report, and what it was made from. */
  readonly compiled: Pick<Compiled, "config" | "inputs" | "report">;
  readonly words: Words;
  readonly approval: Approval;
  readonly area: string | undefined;
  /** The internal report of the area or the jurisdiction. */
  readonly internal: Report;
  /** Undefined unless it is public. */
  readonly edition: Publishable | undefined;
  /** What is to be printed. */
  readonly report: Report;
  readonly out: string;
  readonly warnings: readonly Finding[];
}

/** Works out the edition that the options ask for, and makes sure early on that its folder can take it. */
export async function prepare(config: Config, options: ReportOptions): Promise<Prepared> {
  const { year, cache, progress } = options;
  const rule = config.disclosure ?? DEFAULT_DISCLOSURE;
  const isPublic = options.public ?? config.disclosure !== undefined;
  // Only a public build loads what makes a public edition.
  const forPublic = isPublic ? await import("./compile-public.js") : undefined;
  const published = isPublic ? readPublished(config) : [];
  const earlier = earlierEditions(config, published);
  const compiled = await (forPublic?.compileInDetail(config, earlier, { year, cache, progress }) ??
    compile(config.folder, { year, cache, progress, config }));
  const { inputs, findings } = compiled;
  const area = options.area === undefined ? undefined : areaAsked(options.area, compiled);
  const out = resolve(options.out ?? usualFolder(config.folder, isPublic, area));
  assertDestination(out, config.folder, inputs.files);
  assertReplaceable(out);
  assertSamePlace(out, config.folder, area);
  if (isPublic) assertNothingInternal(out, config.folder);
  else assertFitForInternal(out, "build");

  const words = wordsOf(config, compiled.report);
  const approval = approvalOf(config, compiled.report, words);
  const internal = area === undefined ? { ...compiled.report, approval } : await areaReport(compiled, area, approval);
  // A slip in the text is told before the long work of a public edition.
  const slips = (await textFindings(config, internal)).filter(isError);
  if (slips.length > 0) throw new VitalbookError(slips);
  assertOutsideKept(out, config);
  const outside = await outsideFilesFor(compiled, area, isPublic ? rule : undefined);
  const edition =
    isPublic && area !== undefined
      ? await (await import("./publish-area.js")).publishArea(compiled, area, approval, published, progress)
      : await forPublic?.publish(compiled, approval, earlier, progress);
  const corrected = edition ? withPublicErrata(edition.report, approval, config, published) : internal;
  const { report, findings: ofOutside } = withOutside(withReleasesBetween(corrected, config, published), outside);

  const warnings = [...findings, ...(edition?.findings ?? []), ...ofOutside, ...(await textFindings(config, report))];
  return {
    compiled: { config: compiled.config, inputs, report: compiled.report },
    words,
    approval,
    area,
    internal,
    edition,
    report,
    out,
    warnings,
  };
}
