import { type Command, Option } from "commander";
import { VitalbookError } from "../base/finding.js";
import type { Note } from "../commands/notes.js";
import { print, printFindings, withProgress } from "./terminal.js";

interface Flags {
  readonly table?: string;
  readonly by?: string;
  readonly tick?: boolean;
  readonly untick?: boolean;
  readonly comment?: string;
  readonly resolve?: string;
  readonly reopen?: string;
}

const EXAMPLE = `
Examples:
  vitalbook notes annual-report
  vitalbook notes annual-report --table deaths-by-area --tick --by "A. B."
  vitalbook notes annual-report --table D-2 --comment "Why did Birch County move?" --by "A. B."
  vitalbook notes annual-report --table D-2 --resolve 1 --by "C. D."`;

const ACTIONS = {
  tick: new Option("--tick", "say that the table, as it is now, has been checked"),
  untick: new Option("--untick", "take the tick away"),
  comment: new Option("--comment <text>", "add a comment"),
  resolve: new Option("--resolve <number>", "mark a comment as dealt with"),
  reopen: new Option("--reopen <number>", "open a comment again"),
};

export function register(program: Command): void {
  const command = program
    .command("notes")
    .description("list the reviewers' ticks and comments, or add one")
    .argument("[folder]", "the project folder", ".")
    .option("--table <id>", "a table's id or number (default: the whole report)")
    .option("--by <name>", "whose note it is");
  for (const [name, option] of Object.entries(ACTIONS))
    command.addOption(option.conflicts(Object.keys(ACTIONS).filter((other) => other !== name)));
  command.addHelpText("after", EXAMPLE).action(run);
}

function noteOf(flags: Flags, table: string, hash: string | undefined): Note | undefined {
  const { by = "", tick, untick, comment: text, resolve, reopen } = flags;
  if (tick && hash === undefined) throw new VitalbookError("--tick needs --table, with one of the report's tables.");
  if (tick) return { action: "tick", table, by, hash: hash! };
  if (untick) return { action: "untick", table, by };
  if (text !== undefined) return { action: "comment", table, by, text };
  if ((resolve ?? reopen) === undefined) return undefined;
  return { action: resolve === undefined ? "reopen" : "resolve", table, by, number: Number(resolve ?? reopen) };
}

async function run(folder: string, flags: Flags): Promise<void> {
  const { addNote, notesInWords, tableAsked, tablesOfProject } = await import("../commands/notes.js");
  if (!flags.by?.trim() && Object.keys(ACTIONS).some((name) => name in flags))
    throw new VitalbookError('Say whose note this is, as in --by "Your name".');
  const tables = await withProgress((progress) => tablesOfProject(folder, progress));
  const id = tableAsked(folder, flags.table, tables);
  const note = noteOf(flags, id, tables.find((table) => table.id === id)?.hash);
  if (note) addNote(folder, note);
  const { lines, findings } = notesInWords(folder, tables, flags.table === undefined ? undefined : id);
  printFindings(findings);
  for (const line of lines) print(line);
}
