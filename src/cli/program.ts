import { Command, CommanderError } from "commander";
import { VERSION } from "../base/package.js";
import { findingsOf } from "../commands/failure.js";
import * as approve from "./approve.js";
import * as build from "./build.js";
import * as calc from "./calc.js";
import * as check from "./check.js";
import * as diff from "./diff.js";
import * as explain from "./explain.js";
import * as init from "./init.js";
import * as notes from "./notes.js";
import * as open from "./open.js";
import * as review from "./review.js";
import * as sample from "./sample.js";
import * as setup from "./setup.js";
import { printFindings } from "./terminal.js";

/** In the order that a user meets them. */
const COMMANDS = [open, init, sample, check, build, review, diff, notes, approve, explain, calc, setup];

const EXAMPLE = `
Example:
  vitalbook open demo       Work in a browser, with your files or the sample
  vitalbook sample demo     Write a fictional state's records
  vitalbook build demo      Make its report, in demo/output

Exit status: 0 done; 1 changes or warnings found (diff, review, check --strict); 2 something is wrong.`;

/** The one place where an error becomes words and an exit status. */
export function explainFailure(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  printFindings(findingsOf(error));
  return 2;
}

/** Runs one command line, and sets the exit status. */
export async function run(words: readonly string[]): Promise<void> {
  const program = new Command("vitalbook")
    .description(
      "Turns birth, death and population files into a vital-statistics report, and shows what moved after a data update.",
    )
    .version(VERSION)
    .showHelpAfterError("Add --help to see the options and an example.")
    .addHelpText("after", EXAMPLE)
    .exitOverride();
  for (const command of COMMANDS) command.register(program);

  try {
    await program.parseAsync(words, { from: "user" });
  } catch (error) {
    process.exitCode = explainFailure(error);
  }
}
