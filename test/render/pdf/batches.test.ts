import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { madeUp, names } from "../made-up.js";
import { print, read } from "./support.js";

/** Red, and one pixel across. */
const DOT = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAIAAACQd1PeAAAADElEQVR4nGP4z8AAAAMBAQDJ/pLvAAAAAElFTkSuQmCC";

/** The table and the profiles are about equally long, so each is printed by a window of its own, in several batches. */
async function printWith(files) {
  const templates = mkdtempSync(join(tmpdir(), "vitalbook-page-"));
  onTestFinished(() => rmSync(templates, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(templates, name), content);
  const { grid, report } = madeUp();
  const profiles = names(3, "Place").map((area) => ({ area, tables: [grid(area, "", names(25), 1)] }));
  return Buffer.from(await print(report([grid("long", "B-1", names(70), 3)], { profiles }, { templates }), { batchSize: 200 }));
}

test("a project's cover of two pages leaves every page its own number, and a style in it holds on them all", async () => {
  const style = "<style>tbody th { text-transform: uppercase }</style>";
  const { pages } = await read(
    await printWith({ "cover.hbs": `<div>${style}<h1>A</h1><p style="break-before:page">B</p></div>` }),
  );
  const numbers = pages.map(({ items }) => items.find(({ transform, str }) => transform[5] < 45 && /^\d+$/.test(str)).str);
  expect(numbers).toEqual(pages.map((_, at) => String(at + 1)));
  expect(pages[2].text).toContain(`Place003 ${pages.findLastIndex(({ text }) => text.includes("Place003")) + 1}`);
  expect(pages.flatMap(({ text }) => text.match(/area(?=\d{3})/gi) ?? [])).toEqual(Array(70 + 3 * 25).fill("AREA"));
});

test("a picture that only a page's margin has is printed on each page that asks for it", async () => {
  const css = "@page part_profiles { @bottom-center { content: url(dot.png) } }";
  const bytes = await printWith({ "dot.png": Buffer.from(DOT, "base64"), "own.css": css });
  const streams = bytes.toString("latin1").matchAll(/FlateDecode.*\nstream\n([^]*?)\nendstream/g);
  const texts = Array.from(streams, ([, stream]) => inflateSync(Buffer.from(stream, "latin1")).toString("latin1"));
  expect(texts.filter((text) => /^\/X\d+ Do$/m.test(text))).toHaveLength(3);
});
