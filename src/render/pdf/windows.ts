// A window lays out and prints on one core. So a long report is loaded into two, and each takes about half of its parts.
import type { Browser, Page } from "puppeteer-core";
import { sum } from "../../stats/numbers.js";
import { MOST_UNBROKEN } from "../layout/column-widths.js";
import { type Paper, SIZES, textArea } from "../layout/paper.js";
import { buildPages, partSizes, type Sheet } from "./build-pages.js";
import { breakLongWords, fitCover } from "./long-names.js";
import { measureParts } from "./measure-blocks.js";
import { planPages } from "./pagination.js";

/** A window with the whole report in it, and the sheets that it has made of its own parts. */
export interface ReportWindow {
  readonly page: Page;
  readonly sheets: readonly Sheet[];
}

/** Pixels left free at the foot of a page, since the browser rounds a little differently when it prints. */
const SLACK = 4;

/** Hides the report while it is being changed, so that the browser does not lay it out again after each change. */
const HIDDEN_UNTIL_NEEDED =
  "<style>html:not([data-ready]) { display: none } @media screen { html { display: none !important } }</style>";

async function load(page: Page, html: string): Promise<Page> {
  await page.setOfflineMode(true);
  await page.setContent(html + HIDDEN_UNTIL_NEEDED, { timeout: 0 });
  // Most of the body is taken away while a batch is printed, and a stylesheet must not go with it.
  await page.$$eval("body style:not(svg *)", (styles) => document.head.append(...styles));
  return page;
}

/** Measures the parts from `from` up to `to`, plans their pages, and puts each in a `.sheet` element. */
async function paginate(page: Page, paper: Paper, from: number, to: number): Promise<ReportWindow> {
  const [portrait, landscape] = [textArea(paper, "portrait"), textArea(paper, "landscape")];
  portrait.height -= SLACK;
  landscape.height -= SLACK;
  await Promise.all([page.setViewport(portrait), page.emulateMediaType("print")]);
  await page.evaluate(breakLongWords, MOST_UNBROKEN);
  const parts = await page.evaluate(measureParts, { portrait, landscape }, from, to);
  await page.evaluate(fitCover, SIZES[paper][0]);
  await page.emulateMediaType();
  const plans = parts.map((blocks) => planPages(blocks, { portrait: portrait.height, landscape: landscape.height }));
  return { page, sheets: await page.evaluate(buildPages, plans, from) };
}

/** How many parts to take for the first half. */
function halfway(sizes: readonly number[]): number {
  const gaps = sizes.map((_, at) => Math.abs(sum(sizes.slice(0, at + 1)) - sum(sizes.slice(at + 1))));
  return gaps.indexOf(Math.min(...gaps)) + 1;
}

/** The windows in the report's order. Their number never depends on the machine, so neither do the PDF's bytes. */
export async function layOutInWindows(browser: Browser, html: string, paper: Paper, batchSize: number): Promise<ReportWindow[]> {
  const first = await load((await browser.pages())[0] ?? (await browser.newPage()), html);
  const sizes = await first.evaluate(partSizes);
  const half = sum(sizes) > batchSize ? halfway(sizes) : sizes.length;
  // A second tab would put the first in the background, where it decodes no pictures.
  const second = async (): Promise<ReportWindow> =>
    paginate(await load(await browser.newPage({ type: "window" }), html), paper, half, sizes.length);
  return Promise.all([paginate(first, paper, 0, half), ...(half < sizes.length ? [second()] : [])]);
}
