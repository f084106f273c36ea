// The two sides of the PDF row. Each prints the seconds from starting the browser to having the PDF.
// Usage: print.mjs pages PROJECT FILE.html  |  print.mjs ours PROJECT  |  print.mjs bare FILE.html
import { readFileSync, writeFileSync } from "node:fs";
import "puppeteer-core";
import { compile } from "../dist/compile.js";
import { withBrowser } from "../dist/render/browser.js";
import { printHtml, renderPdf } from "../dist/render/pdf/index.js";

const [side, source, target] = process.argv.slice(2);

async function time(step) {
  const started = performance.now();
  await step();
  console.log((performance.now() - started) / 1000);
}

if (side === "bare") {
  const html = readFileSync(source, "utf8");
  await time(() =>
    withBrowser(async (browser) => {
      const page = await browser.newPage();
      await page.setContent(html, { timeout: 0 });
      await page.pdf({ tagged: true, preferCSSPageSize: true, printBackground: true, timeout: 0 });
    }),
  );
} else {
  const { report } = await compile(source, { cache: true });
  if (side === "pages") writeFileSync(target, await printHtml(report));
  else await time(() => renderPdf(report, {}));
}
