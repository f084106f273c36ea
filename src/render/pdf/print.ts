import type { Page } from "puppeteer-core";
import type { Progress } from "../../base/progress.js";
import { sum } from "../../stats/numbers.js";
import { numberContents, type Sheet, showBatch } from "./build-pages.js";
import { PdfMerger, type PdfMetadata } from "./merge.js";
import { PdfReader } from "./reader.js";
import type { ReportWindow } from "./windows.js";

/** Sheets that a window prints at once. */
interface Batch {
  readonly page: Page;
  readonly sheets: Sheet[];
}

function batchesOf({ page, sheets }: ReportWindow, most: number): Batch[] {
  const batches: Batch[] = [{ page, sheets: [] }];
  let size = 0;
  for (const sheet of sheets) {
    if (size > 0 && size + sheet.size > most) {
      batches.push({ page, sheets: [] });
      size = 0;
    }
    batches.at(-1)!.sheets.push(sheet);
    size += sheet.size;
  }
  return batches;
}

async function printBatch(page: Page, ...shown: Parameters<typeof showBatch>): Promise<PdfReader> {
  const session = await page.createCDPSession();
  const restore = await page.evaluateHandle(showBatch, ...shown);
  const { data } = await session.send("Page.printToPDF", {
    generateTaggedPDF: true,
    preferCSSPageSize: true,
    printBackground: true,
  });
  await Promise.all([restore.evaluate((putBack) => putBack()), session.detach()]);
  return new PdfReader(Buffer.from(data, "base64"));
}

/** The windows print side by side, and each batch is merged while later ones are printed. `lengths` are in pages. */
async function printBatches(
  batches: readonly Batch[],
  lengths: readonly number[],
  about: PdfMetadata,
  progress?: Progress,
): Promise<{ merger: PdfMerger; lengths: number[] }> {
  const anchors = about.bookmarks.flatMap((entry) => [entry, ...(entry.entries ?? [])]).map(({ id }) => id);
  const [merger, printedLengths] = [new PdfMerger(about), [] as number[]];
  const lastIn = new Map<Page, Promise<void>>();
  let merging: Promise<unknown> = Promise.resolve();
  let done = 0;
  progress?.("Printing the PDF", done, batches.length);
  for (const [at, { page, sheets }] of batches.entries()) {
    const [from, until] = [at > 0 ? sheets[0] : undefined, batches[at + 1]?.sheets[0]];
    const firstPage = 1 + sum(lengths.slice(0, at));
    const printing = Promise.resolve(lastIn.get(page)).then(() => printBatch(page, from, until, firstPage, anchors));
    const counted = printing.then(() => progress?.("Printing the PDF", ++done, batches.length));
    lastIn.set(page, counted);
    merging = Promise.all([printing, counted, merging]).then(([pdf]) => {
      merger.add(pdf);
      printedLengths.push(pdf.pages.length);
    });
  }
  await merging;
  return { merger, lengths: printedLengths };
}

/** Numbers the contents and prints every sheet. */
export async function printWindows(
  windows: readonly ReportWindow[],
  batchSize: number,
  about: PdfMetadata,
  progress?: Progress,
): Promise<PdfMerger> {
  const number = async (pages: Record<string, number>): Promise<ReturnType<typeof numberContents>> =>
    (await Promise.all(windows.map(({ page }) => page.evaluate(numberContents, pages))))[0]!;
  const batches = windows.flatMap((window) => batchesOf(window, batchSize));
  // The cover is page 1.
  const planned = batches.map(({ sheets }, at) => sheets.length + (at === 0 ? 1 : 0));
  const sheets = windows.flatMap((window) => window.sheets);
  const listed = await number(Object.fromEntries(sheets.flatMap(({ ids }, at) => ids.map((id) => [id, at + 2]))));
  const { merger, lengths } = await printBatches(batches, planned, about, progress);
  const isAsPlanned =
    lengths.slice(0, -1).every((length, at) => length === planned[at]) &&
    listed.every(([id, page]) => merger.pageOf.get(id) === (page ?? undefined));
  if (isAsPlanned) return merger;
  // Something ran over its page, such as a project's own cover. Now the true numbers are known.
  await number(Object.fromEntries(merger.pageOf));
  return (await printBatches(batches, lengths, about, progress)).merger;
}
