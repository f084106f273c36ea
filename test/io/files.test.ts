import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { filesUnder, isWithin, makeFolder, remove, writeAtomically } from "../../src/io/files.js";
import { writeFiles } from "../cli/project.js";
import { contents, scratch } from "./support.js";

test("no other source file uses the calls that go wrong on Windows", () => {
  const source = fileURLToPath(new URL("../../src", import.meta.url));
  const risky = /\b(rmSync|cpSync|mkdirSync|renameSync|unlinkSync|realpathSync|withFileTypes)\b/;
  expect([...filesUnder(source)].filter((name) => risky.test(readFileSync(join(source, name), "utf8")))).toEqual(["io/files.ts"]);
});

test("removing a folder removes a link in it, and not what the link leads to", () => {
  const base = writeFiles(scratch(), { "old/deep/a.csv": "a", "data/births.csv": "precious" });
  // Windows lets any user make a junction. Other systems ignore the word.
  symlinkSync(join(base, "data"), join(base, "old", "link"), "junction");
  expect([...filesUnder(join(base, "old"))].sort()).toEqual(["deep/a.csv", "link"]);
  remove(join(base, "old"));
  remove(join(base, "never there"));
  expect(existsSync(join(base, "old"))).toBe(false);
  expect(contents(base)).toEqual({ "data/births.csv": "precious" });
});

test("makeFolder says whether the folder is new", () => {
  const folder = join(scratch(), "a", "b");
  expect([makeFolder(folder), makeFolder(folder)]).toEqual([true, false]);
});

test("a file that cannot be put in place leaves no draft", () => {
  const base = writeFiles(scratch(), { "page.html/inside.txt": "" });
  expect(() => writeAtomically(join(base, "page.html"), "text")).toThrow(/rename/);
  expect(readdirSync(base)).toEqual(["page.html"]);
});

test("where letter case is ignored, so is the way an accent is encoded", () => {
  const base = scratch();
  expect(isWithin(join(base, "SANTE\u0301", "out"), join(base, "santé"), true)).toBe(true);
  expect(isWithin(join(base, "santé-2"), join(base, "santé"), true)).toBe(false);
});
