import { join } from "node:path";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from "vitest";
import { withBrowser } from "../../../src/render/browser/launch.js";
import { AREAS, BIRTHS, calc, DELIVERIES, RATES } from "../inputs.js";

let page, address, release, closed;
const trouble = [];

beforeAll(async () => {
  address = pathToFileURL(join((await calc("page --out web/calculators.html")).folder, "web/calculators.html")).href;
  page = await new Promise((opened, failed) => {
    const hold = async (browser) => {
      opened(await browser.newPage());
      await new Promise((done) => (release = done));
    };
    closed = withBrowser(hold).catch(failed);
  });
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("console", (message) => trouble.push(message.text()));
  page.on("request", (request) => request.url() === address || request.url().startsWith("data:") || trouble.push(request.url()));
});
beforeEach(() => page.goto(address));
afterEach(() => expect(trouble.splice(0), "errors and requests").toEqual([]));
afterAll(async () => {
  release?.();
  await closed;
});

const box = (id, row, column) => `#${id} [data-row="${row - 1}"] [data-column="${column}"]`;
const text = (selector) => page.$eval(selector, (node) => node.textContent);
const press = (id, action) => page.click(`#${id} [data-action="${action}"]`);

function paste(selector, copied) {
  const send = (input, content) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", content);
    input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  };
  return page.$eval(selector, send, copied);
}

/** Every word and figure of the working, the results and the meaning is what the command prints. */
async function expectSameAs(id, args, file) {
  const words = (all) =>
    all
      .split(/\s+/)
      .filter((word) => word && !/^-+$/.test(word))
      .map((word) => word.replace(/:$/, ""));
  const shown = await page.$eval(`#${id}`, (section) =>
    [".details :is(caption, th, td)", ".summary :is(dt, dd, p:not(.note))"].flatMap((parts) =>
      [...section.querySelectorAll(parts)].map((part) => part.textContent),
    ),
  );
  const { stdout, status } = await calc(`${id} ${args}`, { "in.csv": file ?? "" });
  expect(status).toBe(0);
  expect(words(shown.join(" "))).toEqual(words(stdout));
}

test("typed and pasted figures give what the commands give", async () => {
  await page.type('[name="deaths"]', "75");
  expect(await page.$("[aria-invalid]"), "a box not yet reached is no mistake").toBeNull();
  await page.type('[name="births"]', "12,500");
  await expectSameAs("infant-mortality", "--deaths 75 --births 12500");
  await paste(box("tfr", 1, "age"), RATES.replaceAll(",", "\t").replaceAll("\n", "\r\n"));
  await expectSameAs("tfr", "in.csv", RATES);
  await paste(box("standardize", 1, "age"), BIRTHS.replaceAll(",", "\t").replace(/.*\n/, "").replace("10000", "10,000"));
  await expectSameAs("standardize", "in.csv", BIRTHS);
  await paste(box("standardize", 2, "events"), AREAS);
  await page.select('[name="standard"]', "us2000");
  await expectSameAs("standardize", "in.csv --standard us2000", AREAS);
  await paste(box("normal-birth", 1, "year"), DELIVERIES);
  await expectSameAs("normal-birth", "in.csv", DELIVERIES);
  await page.type('[name="p"]', "0,9");
  await expectSameAs("normal-birth", "in.csv --p 0.9", DELIVERIES);
});

test("an error stands beside its box and takes the result away until it is mended", async () => {
  await press("tfr", "example");
  expect(await text("#tfr .lead dd")).toBe("1.785 children per woman");
  expect(await page.$$("#tfr .bars rect")).toHaveLength(7);
  await page.type(box("tfr", 2, "births"), "-");
  const message = await page.$eval(
    box("tfr", 2, "births"),
    (input) => document.getElementById(input.getAttribute("aria-describedby")).textContent,
  );
  expect(message).toMatch(/"-550" is negative/);
  expect(await page.$("#tfr :is(.lead, .bars)")).toBeNull();
  await page.keyboard.press("Backspace");
  expect(await text("#tfr .lead dd")).toBe("1.785 children per woman");
  expect(await page.$("#tfr [aria-invalid]")).toBeNull();
});

test("rows are added and removed, results are copied, and reset clears everything", async () => {
  await press("tfr", "example");
  await press("tfr", "add");
  for (const cell of ["10-14", "2", "1000"]) {
    await page.keyboard.type(cell);
    await page.keyboard.press("Tab");
  }
  expect(await text("#tfr .lead dd")).toBe("1.795 children per woman");
  await page.click('#tfr [aria-label="Remove row 1"]');
  await page.evaluate(() => (navigator.clipboard.writeText = async (copied) => void (window.copied = copied)));
  await press("tfr", "copy");
  expect(await page.evaluate(() => window.copied)).toMatch(/^Total fertility rate\t1\.770 children per woman\n/);
  expect(await text("#tfr .copied")).toBe("Copied.");
  await press("tfr", "reset");
  expect(await page.$$eval("#tfr .grid input", (inputs) => inputs.map((input) => input.value).join(""))).toBe("");
  expect(await text("#tfr .summary")).toMatch(/^Enter your figures/);
});

const messageAt = (selector) =>
  page.$eval(selector, (input) => document.getElementById(input.getAttribute("aria-describedby")).textContent);

test("a standard of 7.000 gets a message beside it, and choosing the decimal sign settles it", async () => {
  await paste(box("standardize", 1, "age"), BIRTHS.replace("7000", "7.000"));
  expect(await messageAt(box("standardize", 2, "standard"))).toMatch(/"7.000" could be 7 or 7000/);
  expect(await page.$("#standardize .lead")).toBeNull();
  await page.select('#standardize [name="decimal"]', "comma");
  expect(await text("#standardize .lead dd")).toBe("16.89 per 1,000 women");
});

test("ages with rates, a row and a comma list go where they belong", async () => {
  await press("tfr", "example");
  await paste(box("tfr", 1, "age"), RATES.replace(/.*\n/, "").replaceAll(",", "\t"));
  expect(await text("#tfr .lead dd")).toBe("3.025 children per woman");
  await paste(box("tfr", 1, "rate"), "5, 50, 100, 110, 70, 20, 2");
  expect(await text("#tfr .lead dd")).toBe("1.785 children per woman");
  await paste(box("tfr", 1, "rate"), "50\t150\t160\t130\t80\t30\t5\r\n");
  expect(await text("#tfr .lead dd")).toBe("3.025 children per woman");
  await paste('[name="deaths"]', "75\t12,500");
  expect(await text("#infant-mortality .lead dd")).toBe("6.0 per 1,000 live births");
});

test("a paste that cannot be placed changes no box, and says why beside its own", async () => {
  await press("tfr", "example");
  await paste(box("tfr", 1, "women"), "10,000,9,000,8,500");
  expect(await messageAt(box("tfr", 1, "women"))).toMatch(/could part two figures or group thousands/);
  expect(await page.$eval(box("tfr", 1, "women"), (input) => input.value)).toBe("10000");
  expect(await page.$("#tfr .lead")).toBeNull();
});

test("an area's name stays text", async () => {
  await paste(box("standardize", 1, "age"), AREAS.replaceAll("Alder", "<i>Alder</i>"));
  await page.select('[name="standard"]', "who");
  expect(await text("#standardize .summary")).toContain("<i>Alder</i> has the highest");
  expect(await page.$("#standardize i")).toBeNull();
});

test.each([1280, 360])("at %i pixels it passes axe-core and does not spill, empty, filled or in error", async (width) => {
  await page.setViewport({ width, height: 800 });
  await page.evaluate(axe.source);
  const audit = async () => {
    const violations = await page.evaluate(async () =>
      (await window.axe.run()).violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    );
    expect(violations).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth)).toBe(true);
  };
  await audit();
  await page.select('[name="method"]', "indirect");
  for (const button of await page.$$('[data-action="example"]')) await button.click();
  expect(await page.$$(".lead")).toHaveLength(4);
  await audit();
  await page.type('[name="births"]', "x");
  await page.type(box("normal-birth", 2, "induced"), "x");
  expect(await page.$$("[aria-invalid]")).toHaveLength(2);
  await audit();
});
