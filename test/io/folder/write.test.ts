import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { contents, scratch } from "../support.js";
import { ageLock, build, earlier, edition, KINDS, leftovers, WRITER } from "./support.js";

describe.each(KINDS)("a folder with %s", (_, own) => {
  test("loses the files that are no longer written, and keeps its permissions", async () => {
    const out = await earlier(own);
    chmodSync(out, 0o750);
    const { mode } = statSync(out);
    await build(out, { "results.csv": "new" });
    expect(contents(out)).toEqual({ "results.csv": "new", ...own });
    expect(existsSync(join(out, "tables"))).toBe(false);
    expect(statSync(out).mode).toBe(mode);
    expect(readdirSync(join(out, ".."))).toEqual(["output"]);
  });

  test("survives a kill before each step of the writing", async () => {
    const [old, next] = [
      { ...edition("old"), ...own },
      { ...edition("new"), ...own },
    ];
    let unfinished = 0;
    for (let step = 1; ; step++) {
      const out = await earlier(own);
      const { status } = spawnSync(process.execPath, [WRITER, out, "new", "kill", `${step}`]);
      const left = contents(out);
      if (status === 0) {
        expect(left).toEqual(next);
        expect(step).toBeGreaterThan(10);
        break;
      }
      expect(Object.values(left).includes("old") && Object.values(left).includes("new")).toBe(false);
      if (left["manifest.json"]) expect([old, next]).toContainEqual(left);
      else unfinished++;

      ageLock(out);
      // The next writer first puts back what was there, even if it then adds only a file of its own.
      await build(out, { "review.html": "x" }, { owner: "review" });
      expect(contents(out)).toEqual({
        ...(left["manifest.json"] === "new" && contents(out)["manifest.json"] === "new" ? next : old),
        "review.html": "x",
      });
      expect(leftovers(out)).toEqual([]);
    }
    if (process.platform !== "win32" && Object.keys(own).length === 0) expect(unfinished).toBe(1);
  });

  test("is put back at once when a move fails", async () => {
    for (let step = 1; ; step++) {
      const out = await earlier(own);
      const { status, stderr } = spawnSync(process.execPath, [WRITER, out, "new", "fail", `${step}`], { encoding: "utf8" });
      if (status === 0) return expect(step).toBeGreaterThan(3);
      expect(stderr).toContain("could not be written");
      expect(contents(out)).toEqual({ ...edition("old"), ...own });
    }
  });
});

test("a file that vitalbook did not write is never replaced", async () => {
  const out = await earlier({ "report.html": "my own page" });
  await expect(build(out, { "report.html": "new" })).rejects.toThrow(/report\.html, which vitalbook did not write/);
  expect(contents(out)).toEqual({ ...edition("old"), "report.html": "my own page" });
});

test("a user's file among the tables stays, and so does an empty folder", async () => {
  const out = await earlier({ "tables/mine.csv": "mine" });
  await build(out, { "results.csv": "new" });
  expect(contents(out)).toEqual({ "results.csv": "new", "tables/mine.csv": "mine" });
  rmSync(join(out, "tables", "mine.csv"));
  await build(out, { "results.csv": "newer" });
  expect(existsSync(join(out, "tables"))).toBe(true);
});

test("another command's files stay, unless they would be out of date", async () => {
  const out = await earlier({});
  await build(out, { "review.html": "x" }, { owner: "review" });
  expect(contents(out)).toEqual({ ...edition("old"), "review.html": "x" });
  await build(out, edition("new"), { alone: true });
  expect(contents(out)).toEqual(edition("new"));
});

test("a damaged list of files removes nothing", async () => {
  const out = await earlier({});
  writeFileSync(join(out, "..", "births.csv"), "precious");
  for (const text of ["{", JSON.stringify({ format: 1, files: { build: ["../births.csv"] } })]) {
    writeFileSync(join(out, ".vitalbook-files.json"), text);
    await expect(build(out, edition("new"))).rejects.toThrow(/damaged/);
  }
  expect(contents(join(out, ".."))["births.csv"]).toBe("precious");
});

test("a link to a folder stays a link", async () => {
  const base = scratch();
  mkdirSync(join(base, "site"));
  symlinkSync(join(base, "site"), join(base, "output"), "junction");
  await build(join(base, "output"), edition("new"));
  expect(contents(join(base, "site"))).toEqual(edition("new"));
});

// Linux has one lock that every program must obey, as they all must obey Excel's on Windows: that on a running program's file.
test.runIf(process.platform === "linux")("a locked file is named, and nothing changes", async () => {
  const out = await earlier({});
  const locked = join(out, "results.csv");
  copyFileSync("/bin/sleep", locked);
  chmodSync(locked, 0o755);
  const holder = spawn(locked, ["60"], { argv0: "sleep" });
  await once(holder, "spawn");
  const before = contents(out);
  await expect(build(out, edition("new")).finally(() => holder.kill())).rejects.toThrow(
    /results\.csv" could not be written.*Excel/,
  );
  expect(contents(out)).toEqual(before);
  await once(holder, "exit");
  await build(out, edition("new"));
  expect(contents(out)).toEqual(edition("new"));
});
