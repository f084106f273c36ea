import type { Command } from "commander";
import { commandFor, print } from "./terminal.js";

const EXAMPLE = `
Beside data files, it turns on the topics that they can feed.
In a folder with no data, it also writes a little fictional data, so that there is a report to look at.
It never overwrites a file.

Example:
  vitalbook init annual-report
  vitalbook build annual-report`;

export function register(program: Command): void {
  program
    .command("init")
    .description("start a project, with a report.yaml that explains each setting")
    .argument("[folder]", "the project folder", ".")
    .addHelpText("after", EXAMPLE)
    .action(async (folder: string): Promise<void> => {
      const [{ init }, { join }] = await Promise.all([import("../commands/init.js"), import("node:path")]);
      const { files, topics } = await init(folder);
      for (const file of files) print(`Wrote ${join(folder, file)}`);
      if (topics.length > 0) print(`It turns on the topics that your files can feed: ${topics.join(", ")}.`);
      if (files.length > 1) print("The starter data is fictional. report.yaml says how to put your own in its place.");
      print(`Next: ${commandFor(files.length > 1 ? "build" : "check", folder)}`);
    });
}
