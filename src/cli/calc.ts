import type { Command } from "commander";
import { type Finding, VitalbookError } from "../base/finding.js";
import type { Calculation } from "../calculators/calculation.js";
import type { CalculatorOptions } from "../calculators/options.js";
import type { FILE_CALCULATORS } from "../commands/calc.js";
import { print, printFindings } from "./terminal.js";

function onFile(name: keyof typeof FILE_CALCULATORS): (file: string, flags: CalculatorOptions) => Promise<void> {
  return (file, flags) => show(flags, async () => (await import("../commands/calc.js")).FILE_CALCULATORS[name](file, flags));
}

/** An option is not a column, so it is named at the start of its message. */
function named({ column, ...finding }: Finding): Finding {
  return column?.startsWith("--") && !finding.file
    ? { ...finding, message: `${column}: ${finding.message}` }
    : { ...finding, column };
}

async function show(flags: CalculatorOptions, calculate: () => Promise<Calculation>): Promise<void> {
  const { calculationText } = await import("../calculators/calculation.js");
  const answer = await calculate().catch((error: unknown) => {
    if (!(error instanceof VitalbookError)) throw error;
    throw new VitalbookError(error.findings.map(named));
  });
  printFindings(answer.warnings.map(named));
  const warnings = answer.warnings.map(({ message }) => message);
  print(flags.json ? JSON.stringify({ ...answer.data, warnings }, undefined, 2) : calculationText(answer));
}

function calculator(calc: Command, usage: string, description: string, help: string): Command {
  const command = calc
    .command(usage)
    .description(description)
    .option("--confidence <percent>", "the confidence level of intervals (default: 95)")
    .option("--json", "print the unrounded figures as JSON")
    .addHelpText("after", help);
  return usage.endsWith("<file>")
    ? command.option("--decimal <sign>", "point or comma, where the file's figures do not show which")
    : command;
}

const INFANT_HELP = `
Example:
  vitalbook calc infant-mortality --deaths 75 --births 12500`;

const TFR_HELP = `
The file has the columns age and rate (per 1,000 women), or age, births and women. Age groups may be of any width.

Example:
  vitalbook calc tfr rates.csv`;

const STANDARDIZE_HELP = `
The file has the columns age, births (or deaths, or events), women (or population) and standard (counts or proportions).
An area column compares areas. --indirect needs a reference_rate column, in the same unit as the result.

Examples:
  vitalbook calc standardize births.csv
  vitalbook calc standardize deaths.csv --standard us2000 --per 100000`;

const NORMAL_BIRTH_HELP = `
The file has the columns year, spontaneous_onset, induced, spontaneous_delivery and spontaneous_onset_and_delivery,
the last blank in the years to be estimated. They are counts beside a deliveries column, and otherwise shares or percentages.

Examples:
  vitalbook calc normal-birth deliveries.csv
  vitalbook calc normal-birth deliveries.csv --p 0.86 --se 0.01`;

export function register(program: Command): void {
  const calc = program
    .command("calc")
    .description("work out one figure from numbers in hand, or write the calculators as a web page")
    .addHelpText("after", INFANT_HELP);

  calculator(calc, "infant-mortality", "infant deaths per 1,000 live births", INFANT_HELP)
    .requiredOption("--deaths <count>", "deaths under 1 year of age")
    .requiredOption("--births <count>", "live births in the same period")
    .action((flags: CalculatorOptions) =>
      show(flags, async () => (await import("../calculators/infant-mortality.js")).infantMortality(flags)),
    );

  calculator(calc, "tfr <file>", "the total fertility rate, from rates or counts by age", TFR_HELP).action(onFile("tfr"));

  calculator(calc, "standardize <file>", "an age-standardized birth or death rate, direct or indirect", STANDARDIZE_HELP)
    .option("--standard <name>", "us2000, us1940, who, european2013, segi, or a file, instead of a standard column")
    .option("--per <number>", "what the rates are per (default: 1000)")
    .option("--interval <kind>", "fay-feuer (the default), tiwari or dobson")
    .option("--indirect", "compare the events with those expected at the reference rates")
    .option("--reference-crude-rate <rate>", "with --indirect, the reference population's rate at all ages")
    .action(onFile("standardize"));

  const about = "fit the normal-birth model, and estimate the years that lack a figure";
  calculator(calc, "normal-birth <file>", about, NORMAL_BIRTH_HELP)
    .option("--p <ratio>", "use this p instead of fitting one")
    .option("--se <number>", "the standard error of that p")
    .action(onFile("normal-birth"));

  calc
    .command("page")
    .description("write the four calculators as one web page that works offline")
    .option("--out <file>", "where to write it", "calculators.html")
    .addHelpText("after", "\nExample:\n  vitalbook calc page --out calculators.html")
    .action(async ({ out }: { out: string }) => {
      (await import("../calculators/page.js")).writePage(out);
      print(`Wrote ${out}. Open it in any browser: it needs no connection.`);
    });
}
