import { setImmediate } from "node:timers/promises";
import type { Finding } from "../../base/finding.js";
import type { Progress } from "../../base/progress.js";
import type { Report } from "../../report/model.js";
import { withBrowser } from "../browser/launch.js";
import { CONTENTS } from "../document/index.js";
import { renderDocument } from "../html/index.js";
import { missingLettersWarning } from "./missing-letters.js";
import { printWindows } from "./print.js";
import { layOutInWindows } from "./windows.js";

interface PdfOptions {
  readonly progress?: Progress;
  /** Told of a fault that only the printed pages show. */
  readonly warn?: (finding: Finding) => void;
  /** The most elements to print at once. The browser needs about 20 kB of memory for each that it tags. */
  readonly batchSize?: number;
}

/**
 * report.pdf, tagged to PDF/UA-1. The pages are planned before they are printed, so the contents can be numbered and one print is
 * enough. It is printed in batches, so that memory stays bounded however long the report is.
 */
export async function renderPdf(
  report: Report,
  { progress, warn, batchSize = 15_000 }: PdfOptions = {},
): Promise<Map<string, Uint8Array>> {
  // The charts are drawn while the browser starts. A fault in a template is thrown where this is awaited.
  const rendering = import("puppeteer-core").then(() => setImmediate()).then(() => renderDocument(report, true));
  rendering.catch(() => undefined);
  const pdf = await withBrowser(async (browser) => {
    const { html, variables } = await rendering;
    const about = { title: variables.fullTitle, author: report.appearance.agency, bookmarks: [CONTENTS, ...variables.contents] };
    const windows = await layOutInWindows(browser, html, report.appearance.paper, batchSize);
    const printed = await printWindows(windows, batchSize, about, progress);
    if (warn && printed.boxed.length > 0) {
      const boxed = printed.boxed.toSorted((a, b) => a - b);
      const inMargins = [variables.fullTitle, variables.footer, ...variables.parts.map(({ header }) => header)];
      warn(await missingLettersWarning(windows[0]!.page, boxed, inMargins));
    }
    return printed;
  });
  return new Map([["report.pdf", pdf.finish()]]);
}
