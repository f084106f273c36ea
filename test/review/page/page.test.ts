import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import type { Page } from "puppeteer-core";
import { beforeAll, expect, test } from "vitest";
import { diff } from "../../../src/commands/diff.js";
import { sharedBrowser } from "../../support/browser.js";
import { add, built, CANCER, county, edited, readCsv, scratch } from "../../support/testland.js";

const ODD = '<b>Birch</b> & {{Elm}} "</script>';
const start = edited((data) => {
  for (const row of [...data.deaths, ...data.births, ...data.population]) if (row.area === "Birch") row.area = ODD;
});
const [out, quiet] = [scratch(), scratch()];
let before: string;
let after: string;

beforeAll(async () => {
  before = await built(start);
  after = await built(
    edited((data) => {
      add(data.deaths, { area: "Alder", age: "85+", cause: CANCER }, 60);
      add(data.population, { area: ODD }, 30);
      data.settings += "title: Revised\n";
    }, start),
  );
  await diff(before, after, { out });
  await diff(before, before, { out: quiet });
});

const newPage = sharedBrowser();

async function inBrowser(look: (page: Page, open: (folder: string) => Promise<unknown>) => Promise<void>): Promise<void> {
  const page = await newPage();
  const trouble: string[] = [];
  page.on("pageerror", (error) => trouble.push(String(error)));
  page.on("request", (request) => /^(file|data):/.test(request.url()) || trouble.push(request.url()));
  await page.setViewport({ width: 1280, height: 900 });
  await look(page, (folder) => page.goto(pathToFileURL(join(folder, "review.html")).href));
  expect(trouble).toEqual([]);
}

/** The text of whatever matches and is neither hidden nor folded away. */
const visible = (page: Page, selector: string) =>
  page.$$eval(selector, (all) =>
    all
      .filter((one) => !one.closest("[hidden], details:not([open]) > :not(summary)"))
      .map((one) => one.textContent!.replace(/\s+/g, " ").trim()),
  );

test("the page leads from inputs to what matters to the tables, and its filters work", () =>
  inBrowser(async (page, open) => {
    await open(out);
    const changes = readCsv(join(out, "changes.csv"));
    const status = async () => Number((await visible(page, "[role=status]"))[0]!.split(" ")[0]!.replace(",", ""));
    expect(await visible(page, "h2")).toEqual([
      "1. Inputs and settings",
      "2. The words",
      "3. What matters most",
      "4. The tables",
    ]);
    expect(await visible(page, "main > :first-child tbody th")).toEqual(
      expect.arrayContaining(["deaths.csv", "population.csv", "title"]),
    );
    expect(await visible(page, "main > :first-child tbody th")).not.toContain("births.csv");
    expect((await visible(page, "#list-headline tbody tr:first-child td")).slice(0, 4)).toEqual(["300", "360", "+60", "+20.0%"]);
    for (const list of ["interval", "rank", "significance"])
      expect(await visible(page, `#list-${list} tbody tr`)).not.toEqual([]);
    expect(await visible(page, "td[data-change]")).toContain("100 160 E, late");
    expect(await visible(page, ".unchanged table")).toEqual([]);
    expect(await visible(page, ".unchanged > summary")).not.toEqual([]);
    expect(await status()).toBe(changes.length);

    await page.select("[name=reason]", "population");
    expect(await status()).toBe(changes.filter(({ reason }) => reason!.includes("population")).length);
    await page.select(
      "[name=area]",
      await page.$$eval("[name=area] option", (all, name) => all.find((one) => one.textContent === name)!.value, ODD),
    );
    expect(await status()).toBe(changes.filter(({ reason, area }) => reason!.includes("population") && area === ODD).length);
    expect(new Set(await visible(page, ".chapter:not([data-chapter=profiles]) tr.data > th"))).toEqual(new Set([ODD]));

    await page.click("[type=reset]");
    await page.waitForFunction(() => !document.querySelector(".chapter[hidden]"));
    await page.select("[name=size]", "25");
    const large = changes.filter(
      (row) => !row.change || Math.abs(Number(row.change)) >= 0.25 * Math.abs(Number(row.old!.replaceAll(",", ""))),
    );
    expect(await status()).toBe(large.filter((row) => row.old !== row.new).length);
    await page.select("[name=size]", "");
    await page.select("[name=chapter]", "births");
    expect(await visible(page, ".chapter h3")).toEqual(["B. Births"]);
  }));

test("axe-core finds no violation, with changes or without, and a phone needs no sideways scrolling", () =>
  inBrowser(async (page, open) => {
    for (const folder of [out, quiet]) {
      await open(folder);
      await page.evaluate(axe.source);
      const { violations } = (await page.evaluate("axe.run({ resultTypes: ['violations'] })")) as axe.AxeResults;
      expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0]!.html}`)).toEqual([]);
    }
    await page.setViewport({ width: 375, height: 700 });
    await open(out);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
  }));

test("every change is on the page, even without its script", async () => {
  const html = readFileSync(join(out, "review.html"), "utf8");
  const shown = new Set([...html.matchAll(/data-change="(\d+) \d+ (?!marks)/g)].map((match) => match[1]));
  expect(shown.size).toBe(readCsv(join(out, "changes.csv")).length);
});

test("the same two builds give the same bytes", async () => {
  const again = scratch();
  await diff(before, after, { out: again });
  for (const file of ["review.html", "changes.csv"])
    expect(readFileSync(join(again, file)).equals(readFileSync(join(out, file)))).toBe(true);
});

test("a cause that joins the leading ones, and the one that leaves them, say so", async () => {
  const causes = ["E11", "G30", "J18", "K74", "N18", "A41", "X70", "G20"];
  const many = edited(
    (data) => data.deaths.push(...causes.map((cause, at) => ({ year: 2020, area: "Alder", age: "85+", cause, count: 12 - at }))),
    county(),
  );
  const folder = scratch();
  await diff(await built(many), await built(edited((data) => add(data.deaths, { cause: "G20" }, 20), many)), { out: folder });
  const ranks = readCsv(join(folder, "changes.csv")).filter(
    (row) => row.measure === "cause-rank" && row.period === "2020" && row.area === "all" && row.age === "all" && row.note,
  );
  expect(ranks.map(({ reason, note }) => `${reason}: ${note}`)).toEqual([
    "added: now among the leading causes",
    "removed: no longer among the leading causes",
  ]);
});
