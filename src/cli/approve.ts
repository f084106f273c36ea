import { join } from "node:path";
import type { Command } from "commander";
import { print, printFindings, withProgress } from "./terminal.js";

const EXAMPLE = `
Example:
  vitalbook review annual-report
  vitalbook approve annual-report --by "State Registrar" --note "Late certificates to 30 June"`;

export function register(program: Command): void {
  program
    .command("approve")
    .description("sign off the figures and words of the last build or review, and store them as a numbered release")
    .argument("[folder]", "the project folder", ".")
    .requiredOption("--by <name>", "who approves")
    .option("--note <text>", "what is new in this release")
    .addHelpText("after", EXAMPLE)
    .action(run);
}

async function run(project: string, flags: { by: string; note?: string }): Promise<void> {
  const [{ approve }, { plural }] = await Promise.all([import("../commands/approve.js"), import("../base/words.js")]);
  const { number, folder, year, figures, stored, errata, sameFiguresAs, small, findings, openComments } = await withProgress(
    (progress) => approve(project, { ...flags, progress }),
  );
  printFindings(findings);
  if (!stored) return print(`Release ${number} is already this approval of these figures. Nothing more was stored.`);
  print(`Approved release ${number}: ${plural(figures, "figure")} of the ${year} report, stored in ${join(project, folder)}.`);
  if (findings.length > 0)
    print(
      `It was approved over ${plural(findings.length, "warning")}, shown above. If a figure is wrong, correct it, review and approve again.`,
    );
  if (openComments > 0) print(`${plural(openComments, "comment was", "comments were")} still open: see "vitalbook notes".`);
  if (sameFiguresAs) print(`Its figures are those of release ${sameFiguresAs}. Only the words are new.`);
  else if (errata)
    print(`The report gains an errata page, with ${plural(errata.figures, "figure")} changed since release ${errata.since}.`);
  const resting =
    small.figures > 0 ? ` (${plural(small.figures, "figure rests", "figures rest")} on counts under ${small.threshold})` : "";
  print(`A release holds no records, but it does hold small counts${resting}. Keep it, and any repository it is in, private.`);
  print('Run "vitalbook build" to print the report with the release on its cover in place of "Draft".');
}
