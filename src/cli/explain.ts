import { type Command, InvalidArgumentError, Option } from "commander";
import type { FigureRequest } from "../explain/question.js";
import { BUILT_IN_DIMENSIONS } from "../model/built-in-dimensions.js";
import type { Dimension } from "../model/dimension.js";
import { print, withProgress } from "./terminal.js";

/** The key columns of results.csv that split a measure, each as an option with a hint at its values. */
const SPLIT_OPTIONS = [
  ...BUILT_IN_DIMENSIONS,
  { id: "of", hint: "the measure that an annual percent change is about, or the axis of a percent distribution" },
].map(({ id, hint, categories }: Pick<Dimension, "id" | "hint" | "categories">) => ({
  column: id,
  option: new Option(`--${id.replaceAll("_", "-")} <value>`, hint ?? categories?.join(" or ") ?? "as the files spell it"),
}));

const EXAMPLE = `
Examples:
  vitalbook explain demo --measure age-adjusted-death-rate --area Alder
  vitalbook explain demo --measure infant-mortality-rate --year 2022-2024 --area Birch
  vitalbook explain demo --measure population --age 0
  vitalbook explain demo --measure births --where payer=Medicaid`;

export function register(program: Command): void {
  const command = program
    .command("explain")
    .description("trace one figure: its formula with the numbers put in, its files, and what was left out")
    .argument("[folder]", "the project folder", ".")
    .requiredOption("--measure <id>", "as in results.csv, such as crude-death-rate")
    .option("--year <year>", "a year, or pooled years such as 2017-2019 (default: the report year)")
    .option("--period <years>", "the same as --year");
  for (const { option } of SPLIT_OPTIONS) command.addOption(option);
  command.option("--where <dimension=value>", "any dimension, such as shift=Night; may be repeated", whereOption);
  command.addHelpText("after", EXAMPLE).action(run);
}

function whereOption(text: string, earlier: Readonly<Record<string, string>> = {}): Record<string, string> {
  const [, dimension, value] = /^\s*([^=]+?)\s*=\s*(.+?)\s*$/.exec(text) ?? [];
  if (!dimension) throw new InvalidArgumentError('Write it like shift=Night, or "payer=Private insurance".');
  return { ...earlier, [dimension]: value! };
}

async function run(folder: string, flags: FigureRequest, command: Command): Promise<void> {
  const splits = SPLIT_OPTIONS.map(({ column, option }) => [column, flags[option.attributeName()]]);
  const question = {
    measure: flags.measure,
    period: flags.period ?? flags.year,
    ...Object.fromEntries(splits),
    ...command.opts().where,
  };
  const { explain } = await import("../commands/explain.js");
  for (const line of await withProgress((progress) => explain(folder, question, progress))) print(line);
}
