import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { assertDestination, assertFitForInternal } from "../../src/commands/edition/destination.js";
import { writeFiles } from "../cli/project.js";
import { scratch } from "../io/support.js";

function imitate(platform) {
  const real = process.platform;
  Object.defineProperty(process, "platform", { value: platform });
  onTestFinished(() => void Object.defineProperty(process, "platform", { value: real }));
}

test.each(["Releases", "RELEASES/new", "Templates", ".Vitalbook", "Disclosure-Audit"])("--out %s is refused", (name) => {
  const project = scratch();
  expect(() => assertDestination(join(project, name), project)).toThrow("is kept for");
});

test.each(["darwin", "win32"])("on %s, another letter case does not hide the project or its input", (platform) => {
  const base = scratch();
  const project = join(base, "florida");
  imitate(platform);
  expect(() => assertDestination(join(base, "Florida"), project)).toThrow("holds the project itself");
  expect(() => assertDestination(join(project, "DATA"), project, [{ file: "data/births.csv" }])).toThrow("holds the input file");
});

test.runIf(process.platform === "linux")("on Linux, Florida is another folder than florida", () => {
  const base = scratch();
  expect(() => assertDestination(join(base, "Florida"), join(base, "florida"))).not.toThrow();
});

describe.each([
  ["manifest", { "manifest.json": '{\n  "edition": "public"\n}' }],
  ["list of files", { ".vitalbook-files.json": '{ "format": 1, "files": { "public": [] } }' }],
])("a public edition that is known only by its %s", (_, files) => {
  test.each(["build", "review"])("takes no %s inside it", (command) => {
    const out = join(writeFiles(scratch(), files), "drafts", "full");
    expect(() => assertFitForInternal(out, command)).toThrow("inside a public edition");
  });

  test("may be replaced by an internal build, but not joined by a review", () => {
    const out = writeFiles(scratch(), files);
    expect(() => assertFitForInternal(out, "build")).not.toThrow();
    expect(() => assertFitForInternal(out, "review")).toThrow("inside a public edition");
  });
});

test.each([
  ["has lost its manifest", { "release.json": '{ "seal": "abc" }' }],
  ["has lost its seal", { "release.json": "", "manifest.json": "" }],
])("a release that %s takes neither a build nor a review", (_, files) => {
  const out = join(writeFiles(scratch(), files), "inside");
  for (const command of ["build", "review"]) expect(() => assertFitForInternal(out, command)).toThrow("never changed");
});

test("another program's release.json or manifest.json is no obstacle", () => {
  for (const name of ["release.json", "manifest.json"]) {
    const out = join(writeFiles(scratch(), { [name]: '{ "name": "a web site" }' }), "review");
    expect(() => assertFitForInternal(out, "review")).not.toThrow();
  }
});
