import { expect, test } from "vitest";
import { vitalbook as inProcess } from "./in-process.js";
import { vitalbook } from "./support.js";

test.each(["init", "sample", "check", "build", "review", "diff", "approve", "explain", "calc", "setup"])(
  "%s --help shows an example",
  async (command) => {
    const { status, stdout } = await inProcess([command, "--help"]);
    expect(status).toBe(0);
    expect(stdout).toMatch(new RegExp(`Examples?:[^]*vitalbook ${command}`));
  },
);

test.each([
  [["biuld"], /Did you mean build/],
  [["build", "--pubic"], /Did you mean --public/],
  [["build", "--format", "html,pfd"], /"pfd" is not a format.*"pdf"/],
  [["build", "--format", ","], /not a format/],
  [["build", "--year", "last"], /--year cannot be "last"/],
  [["build", "--public", "--internal"], /either/],
  [["build", "no such folder"], /no folder "no such folder"/],
  [["sample"], /missing required argument/],
])("%j exits 2 with a remedy, and no stack trace", async (words, message) => {
  const { status, stdout, stderr } = await vitalbook(words);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});
