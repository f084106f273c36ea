// Fills one table that is not in report.yaml, just as a build would if it were.
import { type Finding, stopOnError, VitalbookError } from "../../base/finding.js";
import type { Progress } from "../../base/progress.js";
import { allCauses } from "../../config/causes.js";
import type { Config } from "../../config/config.js";
import { type TableDeclaration, tableShape } from "../../config/table.js";
import { readYaml } from "../../config/yaml.js";
import { Counts } from "../../counts/counts.js";
import { readProject } from "../../input/read-project.js";
import type { Inputs, Needs } from "../../input/tally.js";
import { Calculator } from "../../measures/calculator.js";
import { measuresOf } from "../../measures/catalog/index.js";
import { withSignificance } from "../../measures/significance.js";
import type { Context } from "../../report/context.js";
import type { Report } from "../../report/model.js";
import { unprintedParts } from "../../report/notes/unprinted-parts.js";
import { CHAPTERS } from "../../report/plan/chapters.js";
import { isTallied, needsOf } from "../../report/plan/needs.js";
import type { TablePlan } from "../../report/plan/plan.js";
import { planTables } from "../../report/plan/tables.js";
import { withJoinpoints } from "../../report/tables/joinpoints.js";
import { fittedGrid } from "../../report/tables/table.js";
import type { Compiled } from "../compile.js";

/** Files as they were tallied, and what answers questions from them. */
export interface Tallied {
  readonly needs: Needs;
  readonly inputs: Inputs;
  readonly context: Context;
}

export interface Trial {
  /** The project's report, with this table as the only one of its only chapter. It has no chapter if the data cannot feed it. */
  readonly report: Report;
  readonly tallied: Tallied;
  readonly findings: readonly Finding[];
}

/** The table is on no line of report.yaml. */
function unplaced(findings: readonly Finding[]): Finding[] {
  return findings.map((finding) =>
    finding.file === "report.yaml" ? { severity: finding.severity, message: finding.message } : finding,
  );
}

function withTable(config: Config, table: TableDeclaration): Config {
  return { ...config, tables: [...config.tables, table] };
}

/** Other kinds of file come from the cache, which then has what a build with this table will need. */
async function talliedAfresh(declared: Config, { context }: Compiled, progress?: Progress): Promise<Tallied> {
  const { standard, methods } = context.calculator;
  const needs = needsOf(planTables(declared), standard, declared);
  const inputs = await readProject(declared, needs, { cache: true, progress });
  stopOnError(inputs.findings);
  const calculator = new Calculator(new Counts(inputs, context.config), methods, standard);
  return { needs, inputs, context: { ...context, calculator } };
}

function reportWith(plan: TablePlan, whole: Report, context: Context): Report {
  const grid = fittedGrid(plan, context);
  if (!grid) return { ...whole, chapters: [], profiles: [] };
  const filled = withJoinpoints(grid, whole.cells, context);
  const cells = new Map([...whole.cells, ...filled.cells.map((cell) => [cell.id, cell] as const)]);
  const tested = filled.cells.map((cell) => withSignificance(cell, cells, context.calculator));
  for (const cell of tested) cells.set(cell.id, cell);
  const { letter, title } = CHAPTERS[plan.chapter];
  return {
    ...whole,
    cells,
    causes: Object.fromEntries(allCauses(context.config).map((cause) => [cause.id, cause.title])),
    measures: measuresOf(whole.schema),
    chapters: [{ id: plan.chapter, letter, title, tables: filled.tables.map((table) => ({ ...table, number: "" })) }],
    profiles: [],
  };
}

/** `written` is a table as report.yaml would have it. `declared` is the settings as they were loaded, and `earlier` the last trial's tallies. */
export async function tryTable(
  written: unknown,
  declared: Config,
  compiled: Compiled,
  earlier?: Tallied,
  progress?: Progress,
): Promise<Trial> {
  try {
    const { config, report, context } = compiled;
    const table = readYaml("report.yaml", Buffer.from(JSON.stringify(written)), tableShape(config.schema)).settings;
    // The topics' tables were planned for a wider schema than the report has kept.
    const alone = { ...config, topics: [], ownDeclarations: { dimensions: [], measures: [] }, tables: [table] };
    const plan = planTables(alone).find(({ own }) => own?.[0] === "tables")!;
    const tallied =
      [compiled, earlier].find((one) => one && isTallied(plan, one.needs, context.calculator.standard, config)) ??
      (await talliedAfresh(withTable(declared, table), compiled, progress));
    const findings = unplaced(unprintedParts(plan, tallied.context, tallied.inputs.files));
    return { report: reportWith(plan, report, tallied.context), tallied, findings };
  } catch (error) {
    throw error instanceof VitalbookError ? new VitalbookError(unplaced(error.findings)) : error;
  }
}
