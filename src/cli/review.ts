import { join } from "node:path";
import type { Command } from "commander";
import { VitalbookError } from "../base/finding.js";
import { printDiff } from "./diff.js";
import { print, printFindings, withProgress } from "./terminal.js";

interface Flags {
  readonly out?: string;
  readonly year?: string;
  readonly release?: string;
  readonly cache: boolean;
}

const EXAMPLE = `
Example:
  vitalbook review annual-report       After the data were updated; then open annual-report/review/review.html

Exit status: 0 no changes, or no release yet; 1 figures or your own words changed; 2 something is wrong.`;

export function register(program: Command): void {
  program
    .command("review")
    .description("work the figures out afresh, and compare them and your words with the latest approved release")
    .argument("[folder]", "the project folder", ".")
    .option("--out <dir>", 'where to write review.html and changes.csv (default: "review" in the project folder)')
    .option("--year <year>", "the report year (default: the latest whole year)")
    .option("--release <number>", "compare with this release")
    .option("--no-cache", "read every file afresh")
    .addHelpText("after", EXAMPLE)
    .action(run);
}

function wholeNumber(option: string, text: string | undefined, example: number): number | undefined {
  if (text !== undefined && !/^\d{1,4}$/.test(text))
    throw new VitalbookError(`${option} cannot be "${text}". Give a number, such as ${example}.`);
  return text === undefined ? undefined : Number(text);
}

async function run(folder: string, flags: Flags): Promise<void> {
  const out = flags.out || join(folder, "review");
  const options = {
    out,
    year: wholeNumber("--year", flags.year, 2019),
    release: wholeNumber("--release", flags.release, 1),
    cache: flags.cache,
  };
  const { review } = await import("../commands/review.js");
  const { findings, against } = await withProgress((progress) => review(folder, { ...options, progress }));
  printFindings(findings);
  if (!against)
    return print('There is no release yet to compare with. When the report is ready, run "vitalbook approve --by NAME".');
  const { number, year, by, when } = against.release;
  print(`Compared with release ${number} (${year}), which ${by} approved on ${when.slice(0, 10)}.`);
  printDiff(against.result, out);
}
