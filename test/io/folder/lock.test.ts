import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, renameSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test } from "vitest";
import { writeFiles } from "../../cli/project.js";
import { start } from "../../cli/support.js";
import { contents } from "../support.js";
import { ageLock, build, earlier, edition, KINDS, leftovers, WRITER } from "./support.js";

/** Starts to write the edition "first", and returns when the writer is blocked at a step, or has finished before reaching it. */
async function blockedWriter(out, step) {
  const { child, done } = start([process.execPath, WRITER, out, "first", "block", `${step}`]);
  onTestFinished(() => void child.kill("SIGKILL"));
  const blocked = await Promise.race([once(child.stdout, "data").then(() => true), done.then(() => false)]);
  return { child, done, blocked };
}

/** By this step the writer holds the lock, and has not yet changed the folder. */
const STAGING = 4;

test("a second writer waits until the first has finished", async () => {
  const out = await earlier({});
  const { child, done } = await blockedWriter(out, STAGING);
  const second = build(out, edition("second"));
  await sleep(500);
  expect(contents(out)).toEqual(edition("old"));
  child.stdin.end();
  expect((await done).status).toBe(0);
  await second;
  expect(contents(out)).toEqual(edition("second"));
  expect(leftovers(out)).toEqual([]);
});

test("a killed writer holds up the next one for seconds only", async () => {
  const out = await earlier({});
  spawnSync(process.execPath, [WRITER, out, "first", "kill", `${STAGING}`]);
  expect(leftovers(out)).toHaveLength(2);
  // The first ten seconds of the wait pass at once.
  ageLock(out, 10);
  const started = performance.now() - 10_000;
  await build(out, edition("second"));
  expect(performance.now() - started).toBeLessThan(20_000);
  expect(contents(out)).toEqual(edition("second"));
  expect(leftovers(out)).toEqual([]);
});

test("a file where the lock has to go gets a plain error", async () => {
  const out = await earlier({});
  await expect(build(join(out, "results.csv", "inside"), edition("new"))).rejects.toThrow(
    "A file stands where a folder is needed",
  );
});

describe.each(KINDS)("a folder with %s", (_, own) => {
  test("holds one writer's files after several write at once", async () => {
    const out = await earlier(own);
    const names = ["a", "b", "c", "d"];
    const runs = await Promise.all(names.map((name) => start([process.execPath, WRITER, out, name, "slow"]).done));
    expect(runs.map(({ status, stderr }) => [status, stderr])).toEqual(names.map(() => [0, ""]));
    expect(names.map((name) => ({ ...edition(name), ...own }))).toContainEqual(contents(out));
  });

  // Windows has no signal that suspends a process, or that a process can catch.
  describe.skipIf(process.platform === "win32")("and a writer that gets a signal", () => {
    test("is whole, with no lock left, after Ctrl-C", async () => {
      const out = await earlier(own);
      const { child, done } = await blockedWriter(out, STAGING);
      child.kill("SIGINT");
      child.stdin.end();
      await done;
      expect(contents(out)).toEqual({ ...edition("first"), ...own });
      expect(leftovers(out)).toEqual([]);
    });

    test("is not harmed when the writer is suspended at any step, loses its lock, and wakes up", async () => {
      const errors = [];
      for (let step = 2; ; step++) {
        const out = await earlier(own);
        const { child, done, blocked } = await blockedWriter(out, step);
        if (!blocked) break;
        child.kill("SIGSTOP");
        ageLock(out);
        await build(out, edition("second"));
        child.kill("SIGCONT");
        child.stdin.end();
        errors.push((await done).stderr);
        expect(contents(out)).toEqual({ ...edition("second"), ...own });
        expect(leftovers(out)).toEqual([]);
      }
      expect(errors.filter((text) => text.includes("Another vitalbook is writing")).length).toBeGreaterThan(5);
    });
  });
});

describe("an exchange that version 0.1.0 left half done is undone", () => {
  // As that version named it: hashes of "output" and of the machine's name, the process id, and six random letters.
  const WORK = ".vitalbook-work-e0ee8bb5-49960de5-4242-Ab3dEf";
  const expected = { ...edition("old"), "review.html": "x" };

  test("when the whole folder had left", async () => {
    const out = await earlier({});
    const work = writeFiles(join(dirname(out), WORK), {
      "journal.json": '{"leaving":[""],"arriving":[""]}',
      "new/results.csv": "new",
    });
    renameSync(out, join(work, "old"));
    await build(out, { "review.html": "x" }, { owner: "review" });
    expect(contents(out)).toEqual(expected);
    expect(readdirSync(dirname(out))).toEqual(["output"]);
  });

  test("when some files had arrived, from a work folder inside it", async () => {
    const out = await earlier({});
    const [leaving, arriving] = [
      ["manifest.json", "results.csv"],
      ["results.csv", "manifest.json"],
    ];
    const work = writeFiles(join(out, WORK), {
      "journal.json": JSON.stringify({ leaving, arriving }),
      "new/manifest.json": "new",
    });
    mkdirSync(join(work, "old"));
    for (const name of leaving) renameSync(join(out, name), join(work, "old", name));
    writeFiles(out, { "results.csv": "new" });
    await build(out, { "review.html": "x" }, { owner: "review" });
    expect(contents(out)).toEqual(expected);
    expect(leftovers(out)).toEqual([]);
  });
});
