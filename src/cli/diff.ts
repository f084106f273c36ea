import { join } from "node:path";
import type { Command } from "commander";
import type { DiffResult } from "../commands/diff.js";
import { print, printFindings } from "./terminal.js";

const EXAMPLE = `
Example:
  vitalbook build demo --out march
  vitalbook build demo --out june      After the data were updated
  vitalbook diff march june            Writes review/review.html and review/changes.csv

Exit status: 0 no changes; 1 some; 2 something is wrong.`;

/** Prints what a comparison found, and sets the exit status by it. */
export function printDiff(result: DiffResult, out: string): void {
  printFindings(result.findings);
  for (const line of result.summary) print(line);
  if (!result.changed) return;
  if (result.changes.length === 0 && result.wordsChanged)
    print(`Open ${join(out, "review.html")} to read the old and new words.`);
  else print(`Open ${join(out, "review.html")} to review them. The full list is ${join(out, "changes.csv")}.`);
  process.exitCode = 1;
}

export function register(program: Command): void {
  program
    .command("diff")
    .description("compare two builds figure by figure, and say why each change happened")
    .argument("<old>", "the earlier output folder, or a release such as releases/001")
    .argument("<new>", "the later one")
    .option("--out <dir>", "where to write review.html and changes.csv", "review")
    .addHelpText("after", EXAMPLE)
    .action(async (old: string, next: string, { out }: { out: string }) => {
      const { diff } = await import("../commands/diff.js");
      printDiff(await diff(old, next, { out }), out);
    });
}
