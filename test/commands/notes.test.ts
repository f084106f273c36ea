import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readNotes } from "../../src/store/review-notes.js";
import { vitalbook } from "../cli/in-process.js";
import { project } from "../support/project.js";
import { TOWN } from "../workbench/support.js";

const notes = (folder, ...words) => vitalbook(["notes", folder, ...words]);

test("a tick lapses when its table changes, and not when another does or it is renumbered", async () => {
  const folder = project(TOWN);
  for (const table of ["deaths-by-area", "P-1"]) await notes(folder, "--table", table, "--tick", "--by", "A");
  appendFileSync(join(folder, "deaths.csv"), "Doe,2024,Birch,male\n");
  appendFileSync(join(folder, "report.yaml"), "order: [population-by-area]\n");
  const { stdout } = await notes(folder);
  expect(stdout).toMatch(/P-2 \(population-by-year\).*\n {2}Checked by A on [\d-]+\.\n/);
  expect(stdout).toMatch(/\(deaths-by-area\).*\n {2}Checked by A on [\d-]+, and changed since\.\n1 of/);
});

test("approving tells of the comments that are open", async () => {
  const folder = project(TOWN);
  await notes(folder, "--comment", "Is Birch complete?", "--by", "A");
  await notes(folder, "--comment", "Settled.", "--by", "A");
  await notes(folder, "--resolve", "2", "--by", "B");
  await vitalbook(["build", folder, "--format", "csv"]);
  const { status, stdout } = await vitalbook(["approve", folder, "--by", "B"]);
  expect([status, stdout]).toEqual([0, expect.stringContaining("1 comment was still open")]);
});

test.each([
  [["--tick", "--by", "A"], "--tick needs --table"],
  [["--table", "deaths-by-aera", "--tick", "--by", "A"], 'Did you mean "deaths-by-area"?'],
  [["--comment", "Why?"], "Say whose note this is"],
  [["--resolve", "1", "--by", "A"], "has no comment 1"],
])("notes %j is refused", async (words, message) => {
  expect(await notes(project(TOWN), ...words)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test("notes of format 1 open, and a damaged file hides no other", () => {
  const stored = readFileSync(new URL("../store/review-notes-1/deaths-by-area.yaml", import.meta.url));
  const folder = project({
    "review-notes/deaths-by-area.yaml": stored,
    "review-notes/births.yaml": "comments: [\n",
    "review-notes/a.yaml": "format_version: 2\n",
  });
  const { notes: all, findings } = readNotes(folder);
  expect(all).toMatchObject({
    "deaths-by-area": {
      ticked: { by: "A. B.", table: "0123456789012345" },
      comments: [{ text: "Why did Birch move?\nIt was 30.", resolved: { by: "C. D." } }],
    },
  });
  expect(findings).toMatchObject([
    { severity: "warning", file: "review-notes/a.yaml", message: expect.stringContaining("newer vitalbook") },
    { severity: "warning", file: "review-notes/births.yaml" },
  ]);
});
