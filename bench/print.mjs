// The two sides of the PDF row. Each prints, as JSON, the seconds that its step took and the pages that it made.
// Usage: print.mjs pages PROJECT FILE.html  |  print.mjs ours PROJECT  |  print.mjs bare FILE.html
import { readFileSync, writeFileSync } from "node:fs";
import { CdpPage } from "puppeteer-core/internal/cdp/Page.js";
import { getDocumentProxy } from "unpdf";
import { compile } from "../dist/commands/compile.js";
import { withBrowser } from "../dist/render/browser/launch.js";
import { renderPdf } from "../dist/render/pdf/index.js";

// Loaded before the clock starts, for both sides.
await import("puppeteer-core");
const [side, source, target] = process.argv.slice(2);

async function time(step) {
  const started = performance.now();
  const pdf = await step();
  const seconds = (performance.now() - started) / 1000;
  console.log(JSON.stringify({ seconds, pages: (await getDocumentProxy(new Uint8Array(pdf))).numPages }));
}

/** The pages are made up inside the browser. They are finished when the printing session opens, so they are copied out then. */
function savePagesTo(file) {
  const { createCDPSession } = CdpPage.prototype;
  CdpPage.prototype.createCDPSession = async function () {
    writeFileSync(file, await this.content());
    return createCDPSession.call(this);
  };
}

if (side === "bare") {
  const html = readFileSync(source, "utf8");
  await time(() =>
    withBrowser(async (browser) => {
      const [page] = await browser.pages();
      await page.setContent(html, { timeout: 0 });
      return page.pdf({ tagged: true, preferCSSPageSize: true, printBackground: true, timeout: 0 });
    }),
  );
} else {
  if (side === "pages") savePagesTo(target);
  const { report } = await compile(source, { cache: true });
  // In one batch, one window makes up all the pages.
  const options = side === "pages" ? { batchSize: Infinity } : {};
  await time(async () => (await renderPdf(report, options)).get("report.pdf"));
}
