// The commands, under each quirk of Windows that imitate-windows.mjs can give them on any system.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { build } from "../../src/index.js";
import { contents, scratch } from "../io/support.js";
import { ONE_AREA, writeFiles } from "./project.js";
import { CLI, start } from "./support.js";

const IMITATION = new URL("imitate-windows.mjs", import.meta.url).href;
const withQuirk = (quirk) => (words, cwd) =>
  start([process.execPath, "--import", IMITATION, CLI, ...words], { cwd, env: { QUIRK: quirk } }).done;
const project = () => writeFiles(join(scratch(), "Santé"), ONE_AREA);
const PUBLIC_OVER_INTERNAL = ["build", "--format", "csv", "--public", "--out", "output"];

test("a public build replaces an internal one in a folder with an accented name", async () => {
  const folder = project();
  const { out } = await build(folder, { formats: ["csv"] });
  expect((await withQuirk("rmSync skips non-ASCII paths")(PUBLIC_OVER_INTERNAL, folder)).status).toBe(0);
  const fresh = await build(folder, { formats: ["csv"], public: true });
  expect(readdirSync(out, { recursive: true }).sort()).toEqual(readdirSync(fresh.out, { recursive: true }).sort());
  expect(contents(out)).toEqual(contents(fresh.out));
});

test("a public build fails if internal files stay behind in its hidden work folder, and the next one removes them", async () => {
  const folder = project();
  const { out } = await build(folder, { formats: ["csv"] });
  const { status, stderr } = await withQuirk("the old workings cannot be removed")(PUBLIC_OVER_INTERNAL, folder);
  expect(stderr).toMatch(/\.vitalbook-work-.*may hold small counts, and could not be removed/);
  expect(status).toBe(2);
  await build(folder, { formats: ["csv"], public: true, out });
  expect(readdirSync(out, { recursive: true }).filter((name) => /workings|-work-/.test(name))).toEqual([]);
});

describe("in OneDrive", () => {
  const vitalbook = withQuirk("listings call folders links");

  test("a public build finds internal files in a subfolder", async () => {
    const folder = writeFiles(project(), { "public/last year/workings.csv": "3" });
    const { status, stderr } = await vitalbook(["build", "--format", "csv", "--public"], folder);
    expect(stderr).toContain("last year/, which may show small counts");
    expect(status).toBe(2);
  });

  test("init finds the user's data in a subfolder, and adds none", async () => {
    const folder = writeFiles(scratch(), { "data/births.csv": ONE_AREA["births.csv"] });
    expect((await vitalbook(["init"], folder)).status).toBe(0);
    expect(Object.keys(contents(folder)).sort()).toEqual(["data/births.csv", "report.yaml"]);
  });
});

test("commands write in a drive's root", async () => {
  const [vitalbook, root] = [withQuirk("the working folder is a drive's root"), scratch()];
  for (const [words, file] of [
    [["init"], "report.yaml"],
    [["build", project(), "--format", "csv", "--out", "report"], "report/results.csv"],
    [["calc", "page", "--out", "calculators.html"], "calculators.html"],
  ]) {
    expect(await vitalbook(words, root)).toMatchObject({ status: 0 });
    expect(existsSync(join(root, file))).toBe(true);
  }
});

test("commands wait for a virus scanner", async () => {
  const [vitalbook, folder] = [withQuirk("a scanner holds each file once"), scratch()];
  for (const [words, file] of [
    [["init"], "report.yaml"],
    [["review"], ".vitalbook/seen.json"],
    [["approve", "--by", "Registrar"], "releases/001/release.json"],
    [["calc", "page", "--out", "calculators.html"], "calculators.html"],
  ]) {
    expect(await vitalbook(words, folder)).toMatchObject({ status: 0 });
    expect(existsSync(join(folder, file))).toBe(true);
  }
  expect(readdirSync(join(folder, "releases"))).toEqual(["001"]);
  expect(readdirSync(join(folder, ".vitalbook", "cache")).filter((name) => /^[0-9a-f]{32}$/.test(name))).not.toEqual([]);
});
