import type { Command } from "commander";
import { VitalbookError } from "../base/finding.js";
import { note, print } from "./terminal.js";

const EXAMPLE = `
It prints one address, which works only on this computer, and runs until Ctrl-C.

Example:
  vitalbook open annual-report`;

export function register(program: Command): void {
  program
    .command("open")
    .description("do it all in a browser: add files, preview the report, review, approve and publish")
    .argument("[folder]", "the project folder, which is made if it is not there", ".")
    .option("--port <number>", "the port to listen on (default: 0, which takes any that is free)")
    .option("--no-browser", "only print the address")
    .addHelpText("after", EXAMPLE)
    .action(run);
}

async function run(named: string, { port = "0", browser }: { port?: string; browser: boolean }): Promise<void> {
  if (!/^\d+$/.test(port) || Number(port) > 65_535)
    throw new VitalbookError(`--port cannot be "${port}". Give a number up to 65535, such as 8080.`);
  const { openWorkbench } = await import("../workbench/server/index.js");
  const { address, folder, isNew } = await openWorkbench(named, Number(port));
  note(`The workbench for ${isNew ? "the new folder " : ""}${folder} is at this address:`);
  print(address);
  note("Leave this window open while you work. Ctrl-C stops it, and what you have saved stays in the folder.");
  if (!browser) return;
  const byHand = (): void => note("No browser could be started. Copy the address into yours.");
  await (await import("open")).default(address).then((child) => child.on("error", byHand), byHand);
}
