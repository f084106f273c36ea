import type { Page } from "puppeteer-core";
import type { Progress } from "../../base/progress.js";
import type { Report } from "../../report/model.js";
import { withBrowser } from "../browser/launch.js";
import { CONTENTS } from "../document/index.js";
import { renderDocument } from "../html/index.js";
import { type Paper, textArea } from "../html/paper.js";
import { type About, Book } from "./book.js";
import { flow } from "./flow.js";
import { measureParts } from "./measuring.js";
import { PdfReader } from "./reader.js";
import { type MadeSheet, makeSheets, numberContents, showPiece } from "./sheets.js";

interface PdfOptions {
  readonly progress?: Progress;
  /** The most elements to print at once. The browser needs about 20 kB of memory for each that it tags. */
  readonly pieceSize?: number;
}

/** Pixels left free at the foot of a page, since the browser rounds a little differently when it prints. */
const SLACK = 4;

/** Spares the browser a new layout of the whole report after each change to it. */
const HIDDEN_UNTIL_NEEDED =
  "<style>html:not([data-ready]) { display: none } @media screen { html { display: none !important } }</style>";

/** Measures the report in the browser, plans its pages, and puts each on a sheet of its own. */
async function paginate(page: Page, paper: Paper): Promise<MadeSheet[]> {
  const [portrait, landscape] = [textArea(paper, "portrait"), textArea(paper, "landscape")];
  portrait.height -= SLACK;
  landscape.height -= SLACK;
  await Promise.all([page.setViewport(portrait), page.emulateMediaType("print")]);
  const parts = await page.evaluate(measureParts, { portrait, landscape });
  await page.emulateMediaType();
  const plans = parts.map((blocks) => flow(blocks, { portrait: portrait.height, landscape: landscape.height }));
  return page.evaluate(makeSheets, plans);
}

function piecesOf(sheets: readonly MadeSheet[], most: number): MadeSheet[][] {
  const pieces: MadeSheet[][] = [[]];
  let size = 0;
  for (const sheet of sheets) {
    if (size > 0 && size + sheet.size > most) {
      pieces.push([]);
      size = 0;
    }
    pieces.at(-1)!.push(sheet);
    size += sheet.size;
  }
  return pieces;
}

/** Each piece is bound while the browser prints the next. */
async function print(page: Page, pieces: readonly (readonly MadeSheet[])[], about: About, progress?: Progress): Promise<Book> {
  const session = await page.createCDPSession();
  const book = new Book(about);
  const anchors = about.bookmarks.flatMap((entry) => [entry, ...(entry.entries ?? [])]).map(({ id }) => id);
  let printed: PdfReader | undefined;
  let firstPage = 1;
  for (const [at, piece] of pieces.entries()) {
    progress?.("Printing the PDF", at, pieces.length);
    const restore = await page.evaluateHandle(
      showPiece,
      at > 0 ? piece[0]!.id : undefined,
      pieces[at + 1]?.[0]!.id,
      firstPage,
      anchors,
    );
    const [{ data }] = await Promise.all([
      session.send("Page.printToPDF", { generateTaggedPDF: true, preferCSSPageSize: true, printBackground: true }),
      Promise.resolve(printed).then((before) => before && book.add(before)),
    ]);
    printed = new PdfReader(Buffer.from(data, "base64"));
    firstPage += printed.pages.length;
    await restore.evaluate((putBack) => putBack());
  }
  book.add(printed!);
  progress?.("Printing the PDF", pieces.length, pieces.length);
  return book;
}

/**
 * report.pdf, tagged to PDF/UA-1. The pages are planned before they are printed, so the contents can be numbered and one print is
 * enough. It is printed in pieces, so that memory stays bounded however long the report is.
 */
export async function renderPdf(
  report: Report,
  { progress, pieceSize = 15_000 }: PdfOptions = {},
): Promise<Map<string, Uint8Array>> {
  const { html, variables } = await renderDocument(report, true);
  const about = {
    title: variables.fullTitle,
    author: report.appearance.agency,
    bookmarks: [CONTENTS, ...variables.contents],
  };
  const book = await withBrowser(async (browser) => {
    const page = (await browser.pages())[0] ?? (await browser.newPage());
    await page.setOfflineMode(true);
    await page.setContent(html + HIDDEN_UNTIL_NEEDED, { timeout: 0 });
    const sheets = await paginate(page, report.appearance.paper);
    const pieces = piecesOf(sheets, pieceSize);
    // The cover is page 1.
    const planned = Object.fromEntries(sheets.flatMap(({ ids }, at) => ids.map((id) => [id, at + 2])));
    const listed = await page.evaluate(numberContents, planned);
    const first = await print(page, pieces, about, progress);
    if (listed.every(([id, number]) => first.pageOf.get(id) === (number ?? undefined))) return first;
    // Something ran over its page, such as a project's own cover. Now the true numbers are known.
    await page.evaluate(numberContents, Object.fromEntries(first.pageOf));
    return print(page, pieces, about, progress);
  });
  return new Map([["report.pdf", book.finish()]]);
}
