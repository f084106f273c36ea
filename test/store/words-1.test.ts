import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { approve } from "../../src/commands/approve.js";
import { compile } from "../../src/commands/compile.js";
import { diff } from "../../src/commands/diff.js";
import { review } from "../../src/commands/review.js";
import { approvalOf } from "../../src/review/approval.js";
import { storedFilesOf } from "../../src/store/manifest.js";
import { storeRelease } from "../../src/store/release-store.js";
import { scratch } from "../support/testland.js";

// Releases with words, sentences and counts by file, kept as they were written. Mend the reader, never the files.
const project = join(import.meta.dirname, "words-1");
const FIRST = { number: 1, year: 2020, by: "State Registrar", when: "2021-06-30T12:00:00Z" };

function copy(): string {
  const folder = scratch();
  cpSync(project, folder, { recursive: true });
  return folder;
}

const reviewed = async (folder: string) => (await review(folder, { out: join(folder, "review") })).against!.result;

async function approval(folder: string) {
  const { config, report } = await compile(folder);
  return approvalOf(config, report);
}

test("they still tell what moved in the words, the sentences and the files", async () => {
  const out = scratch();
  const { wordsChanged, summary } = await diff(join(project, "releases/001"), join(project, "releases/002"), { out });
  expect(wordsChanged).toBe(true);
  // Alder went from 220 to 235 deaths, and four of Doña Ana's went to another age group.
  expect(summary).toContain("  deaths.csv: 2020 in Alder (15 late); 2020 in Doña Ana (recoded: age).");
  expect(readFileSync(join(out, "review.html"), "utf8")).toMatch(/<ins>rose\.<\/ins>[^]*In 2020, <ins>435<\/ins> residents/);
});

test("the same files still give the words that were approved", async () => {
  const folder = copy();
  expect((await reviewed(folder)).wordsChanged).toBe(false);
  writeFileSync(join(folder, "text/highlights.md"), "Deaths doubled.");
  expect((await reviewed(folder)).wordsChanged).toBe(true);
});

test("sentences that an earlier vitalbook worded otherwise are shown, and make no draft", async () => {
  const folder = copy();
  await reviewed(folder);
  rmSync(join(folder, "releases"), { recursive: true });
  await approve(folder, { by: FIRST.by });
  const names = [
    "manifest.json",
    "results.csv",
    "layout.json",
    "workings.csv",
    "worksheets.json",
    "input-counts.json",
    "sentences.json",
  ];
  const files = new Map(names.map((name) => [name, readFileSync(join(folder, "releases/001", name), "utf8")]));
  rmSync(join(folder, "releases"), { recursive: true });
  storeRelease(
    folder,
    files.set("sentences.json", files.get("sentences.json")!.replace("Testland died", "Testland expired")),
    FIRST,
  );

  expect((await approval(folder)).release).toMatchObject({ number: 1 });
  expect(await reviewed(folder)).toMatchObject({
    changed: false,
    summary: expect.arrayContaining(["1 generated sentence reads differently."]),
  });
});

test("a release without words goes by its figures, until a later one records them", async () => {
  const folder = copy();
  rmSync(join(folder, "releases"), { recursive: true });
  storeRelease(folder, storedFilesOf((await compile(folder)).report), FIRST);
  writeFileSync(join(folder, "text/highlights.md"), "Deaths doubled.");
  expect((await approval(folder)).release).toMatchObject({ number: 1 });
  expect(await reviewed(folder)).toMatchObject({
    changed: false,
    summary: expect.arrayContaining([expect.stringContaining("did not record your own words")]),
  });

  expect(await approve(folder, { by: FIRST.by })).toMatchObject({ number: 2, stored: true, errata: undefined });
  writeFileSync(join(folder, "text/highlights.md"), "Deaths tripled.");
  expect(await approval(folder)).toEqual({ sameFiguresAs: 2 });
});
