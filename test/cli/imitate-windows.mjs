// Makes this process meet one of the ways in which Windows differs. Load it with --import, and name the quirk in QUIRK.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { resolve } from "node:path";

Object.defineProperty(process, "platform", { value: "win32" });

function wrap(call, replacement) {
  const real = fs[call];
  fs[call] = (...words) => replacement(() => real(...words), ...words);
}

function refuse(syscall, path) {
  throw Object.assign(new Error(`EPERM: operation not permitted, ${syscall} '${path}'`), { code: "EPERM", syscall, path });
}

const QUIRKS = {
  /** Node 24.12 and 24.13: https://github.com/nodejs/node/issues/61067 */
  "rmSync skips non-ASCII paths"() {
    wrap("rmSync", (real, path) => (/^[ -~]*$/.test(resolve(path)) ? real() : undefined));
  },
  "listings call folders links"() {
    const asLink = (entry) =>
      entry.isDirectory?.() ? Object.assign(entry, { isDirectory: () => false, isSymbolicLink: () => true }) : entry;
    wrap("readdirSync", (real) => real().map(asLink));
  },
  "the working folder is a drive's root"() {
    wrap("mkdirSync", (real, path) => (resolve(path) === process.cwd() ? refuse("mkdir", path) : real()));
  },
  "a scanner holds each file once"() {
    const held = new Set();
    for (const call of ["renameSync", "unlinkSync"])
      wrap(call, (real, path) => (held.has(path) ? real() : (held.add(path), refuse(call, path))));
  },
  "the old workings cannot be removed"() {
    wrap("unlinkSync", (real, path) => (path.endsWith("workings.csv") ? refuse("unlink", path) : real()));
    wrap("rmSync", (real, path) => (fs.existsSync(resolve(path, "old", "workings.csv")) ? refuse("rm", path) : real()));
  },
};

QUIRKS[process.env.QUIRK]();
syncBuiltinESMExports();
