import type { Command } from "commander";
import { commandFor, print } from "./terminal.js";

const EXAMPLE = `
Example:
  vitalbook sample demo                Write the records
  vitalbook build demo                 Make the report
  vitalbook approve demo --by "A. B."  Sign it off
  vitalbook sample demo --update       Receive an update
  vitalbook review demo                See what moved, and why`;

export function register(program: Command): void {
  program
    .command("sample")
    .description("write ten years of records for a fictional state, to try vitalbook on")
    .argument("<folder>", "a new folder, or one that holds the sample")
    .option("--update", "add late deaths, recode some causes and revise the population")
    .addHelpText("after", EXAMPLE)
    .action(async (folder: string, options: { update?: boolean }): Promise<void> => {
      const { writeSample } = await import("../sample/sample.js");
      const { listOf, plural } = await import("../base/words.js");
      const { late, recoded, revised } = writeSample(folder, options.update === true);
      if (options.update) {
        print(`Updated the sample in ${folder}: ${plural(late, "late death")}, ${plural(recoded, "cause")} recoded,`);
        print(`and a revised population for ${listOf(revised)}.`);
      } else print(`Wrote a fictional state's records to ${folder}.`);
      print(`Next: ${commandFor(options.update ? "review" : "build", folder)}`);
    });
}
