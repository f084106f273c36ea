import { join } from "node:path";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import type { Page } from "puppeteer-core";
import { extractText } from "unpdf";
import { beforeAll, expect, test } from "vitest";
import { diff, type DiffResult } from "../../../src/commands/diff.js";
import { sharedBrowser } from "../../support/browser.js";
import { add, built, CANCER, county, edited, readCsv, scratch } from "../../support/testland.js";

const out = scratch();
let result: DiffResult;

beforeAll(async () => {
  const after = edited((data) => {
    add(data.deaths, { area: "Alder", age: "85+", cause: CANCER }, 60);
    add(data.population, { area: "Birch" }, 100);
    data.settings += "title: Revised\n";
  });
  result = await diff(await built(county()), await built(after), { out });
});

const newPage = sharedBrowser();

async function onPage(width: number, look: (page: Page) => Promise<void>): Promise<void> {
  const page = await newPage();
  await page.setViewport({ width, height: 800 });
  await page.goto(`${pathToFileURL(join(out, "review.html")).href}?kept=1`);
  await look(page);
}

const text = (page: Page, selector: string) => page.$eval(selector, (one) => one.textContent!);

async function birchAndPopulation(page: Page): Promise<void> {
  await page.select("[name=area]", await page.$eval("option[data-name=Birch]", (option) => option.value));
  await page.select("[name=reason]", "population");
}

test("a table's count follows the filters, and the result has it unfiltered", () =>
  onPage(1280, async (page) => {
    // Deaths and two rates for Alder and for Testland, and the two rates for Birch.
    expect(result.tables.find(({ id }) => id === "deaths-by-area")!.changes).toBe(8);
    expect(await page.$$eval("[data-table]", (all) => [...new Set(all.map((one) => one.dataset.table))].sort())).toEqual(
      result.tables.map(({ id }) => id).sort(),
    );
    expect(await text(page, "[data-table=deaths-by-area] .count")).toMatch(/^8 changes/);
    await birchAndPopulation(page);
    expect(await text(page, "[data-table=deaths-by-area] .count")).toBe("2 of 8 changes");
  }));

test("each reason's tile has the count that its filter gives", () =>
  onPage(1280, async (page) => {
    const rows = readCsv(join(out, "changes.csv"));
    expect(rows.some(({ reason }) => reason === "events+population")).toBe(true);
    for (const reason of ["events", "late", "population"]) {
      const count = String(rows.filter((row) => `${row.reason} ${row.late_or_recoded}`.includes(reason)).length);
      await page.select("[name=reason]", reason);
      expect([await text(page, `[data-reason=${reason}] b`), await text(page, "[role=status]")]).toEqual([
        count,
        `${count} changes`,
      ]);
    }
  }));

test("the filters outlast a reload and a jump to a section, until they are cleared", () =>
  onPage(1280, async (page) => {
    await birchAndPopulation(page);
    await page.click("[name=rows]");
    await page.click('nav [href="#tables"]');
    await page.reload();
    expect(page.url()).toMatch(/\?kept=1&area=Birch&reason=population&rows=yes#tables$/);
    expect(await text(page, "[data-table=deaths-by-area] .count")).toBe("2 of 8 changes");
    await page.click("[type=reset]");
    await page.waitForFunction(() => location.search === "?kept=1");
  }));

test("a printout names its filter on every page, and has no sticky header", () =>
  onPage(1280, async (page) => {
    const printed = async () => (await extractText(new Uint8Array(await page.pdf()))).text;
    expect((await printed()).join()).not.toContain("Filtered");
    await page.$eval("[data-table=deaths-by-area]", (table) => (table.scrollIntoView(), scrollBy(0, 150)));
    await page.emulateMediaType("print");
    const stuck = await page.$$eval(
      "thead, #filters",
      (all) => all.filter((one) => one.checkVisibility() && getComputedStyle(one).position === "sticky").length,
    );
    expect(stuck).toBe(0);
    await page.emulateMediaType();
    await birchAndPopulation(page);
    const pages = await printed();
    expect(pages.length).toBeGreaterThan(1);
    expect(pages.filter((one) => !one.includes("Filtered. Area: Birch; Reason: Population."))).toEqual([]);
  }));

test("on a phone every new value is in sight, under its heading, and axe-core finds no violation", () =>
  onPage(390, async (page) => {
    await page.addStyleTag({ content: ".table[open] { content-visibility: visible }" });
    const edges = await page.$$eval("td ins, .changes td b, .files td, .moves td", (all) =>
      all.filter((one) => one.checkVisibility()).map((one) => one.getBoundingClientRect().right),
    );
    expect(edges.length).toBeGreaterThan(100);
    expect(Math.max(...edges)).toBeLessThanOrEqual(390);
    const heading = await page.$eval(
      "[data-table=deaths-by-area] [data-change]",
      (cell) => getComputedStyle(cell, "::before").content,
    );
    expect(heading).toMatch(/deaths/i);
    await page.evaluate(axe.source);
    const { violations } = (await page.evaluate("axe.run({ resultTypes: ['violations'] })")) as axe.AxeResults;
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0]!.html}`)).toEqual([]);
    await page.click("[name=whole]");
    expect(await page.$eval("[data-table=deaths-by-area] thead", (head) => head.checkVisibility())).toBe(true);
  }));
