import { expect, test } from "vitest";
import { start } from "./support.js";

const TERMINAL = new URL("../../dist/cli/terminal.js", import.meta.url).href;

function run(body, { tty = false } = {}) {
  const script = `process.stderr.isTTY = ${tty}; const terminal = await import("${TERMINAL}");
    const wait = (ms) => new Promise((resolve) => setTimeout(resolve, ms)); ${body}`;
  return start([process.execPath, "--input-type=module", "-e", script], { env: { TERM: "xterm" } }).done;
}

const SLOW = `await terminal.withProgress(async (progress) => {
  progress("Reading", 0, 4); await wait(700); progress("Reading", 2, 4); await wait(300); progress("Printing", 0, 1); await wait(300); });`;

test("a long step is a plain line in a log", async () => {
  expect(await run(SLOW)).toMatchObject({ stdout: "", stderr: "Reading...\nPrinting...\n" });
});

test("a long step is a bar on a terminal", async () => {
  expect((await run(SLOW, { tty: true })).stderr).toMatch(/█{12}░{12} 50% Reading/);
});

test("control characters in a user's text are shown, and not obeyed", async () => {
  expect((await run(String.raw`terminal.print("a\x1b[2Jb\tc")`)).stdout).toBe("a\\x1b[2Jb\tc\n");
});
