import type { Command } from "commander";
import type { Question } from "../explain/question.js";
import { print, withProgress } from "./terminal.js";

/** The key columns of results.csv that split a measure, and a hint at each one's values. */
const SPLITS = {
  area: "a county or other area, by name or code (default: the whole jurisdiction)",
  sex: "male or female",
  race: "as the files spell it",
  ethnicity: "as the files spell it",
  age: "a group, such as 15-24 or 85+; for births, the mother's",
  cause: "an id such as GR113-054, or words from its title",
  region: "one of the regions in report.yaml",
  marital_status: "married or unmarried",
  birth_weight: "grams, such as 1500-2499",
  gestation: "weeks, such as 32-36",
  plurality: "such as 2",
  of: "the measure that an annual percent change is about",
};

const EXAMPLE = `
Examples:
  vitalbook explain demo --measure age-adjusted-death-rate --area Alder
  vitalbook explain demo --measure infant-mortality-rate --year 2022-2024 --area Birch
  vitalbook explain demo --measure population --age 0`;

export function register(program: Command): void {
  const command = program
    .command("explain")
    .description("trace one figure: its formula with the numbers put in, its files, and what was left out")
    .argument("[folder]", "the project folder", ".")
    .requiredOption("--measure <id>", "as in results.csv, such as crude-death-rate")
    .option("--year <year>", "a year, or pooled years such as 2017-2019 (default: the report year)")
    .option("--period <years>", "the same as --year");
  for (const [column, hint] of Object.entries(SPLITS)) command.option(`--${column.replace("_", "-")} <value>`, hint);
  command.addHelpText("after", EXAMPLE).action(run);
}

async function run(
  folder: string,
  { year, maritalStatus, birthWeight, ...flags }: Question & Record<string, string>,
): Promise<void> {
  const question = { period: year, ...flags, marital_status: maritalStatus, birth_weight: birthWeight };
  const { explain } = await import("../commands/explain.js");
  for (const line of await withProgress((progress) => explain(folder, question, progress))) print(line);
}
