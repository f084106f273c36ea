import { type Finding, isError, VitalbookError } from "../base/finding.js";
import type { Progress } from "../base/progress.js";
import type { Config } from "../config/config.js";
import { loadConfig } from "../config/load.js";
import { strayAreaFolders } from "../config/text-files.js";
import { checkCounts } from "../counts/checks/checks.js";
import { impossibleCauses } from "../counts/checks/underlying-causes.js";
import { Counts } from "../counts/counts.js";
import { readProject } from "../input/read-project.js";
import { readStandard } from "../input/standard.js";
import type { Inputs, Needs } from "../input/tally.js";
import { Calculator } from "../measures/calculator.js";
import { ageBreaks } from "../measures/plausibility/age-breaks.js";
import { outOfRange } from "../measures/plausibility/out-of-range.js";
import { oneYear, yearsIn } from "../model/filter.js";
import { assembleReport } from "../report/assemble.js";
import type { Context } from "../report/context.js";
import type { Report } from "../report/model.js";
import { fedBy } from "../report/plan/fed.js";
import { needsOf } from "../report/plan/needs.js";
import type { TablePlan } from "../report/plan/plan.js";
import { checkTableIds } from "../report/plan/table-ids.js";
import { planTables } from "../report/plan/tables.js";
import { type Scope, scopeOf } from "../report/scope.js";

export interface CompileOptions {
  readonly year?: number;
  /** Keep and reuse each file's tally. Default true. */
  readonly cache?: boolean;
  /** Look for repeated ids, which costs memory. */
  readonly checkIds?: boolean;
  /** The folder's settings, if the caller has already loaded them. */
  readonly config?: Config;
  /** More to tally than the tables need. */
  readonly widen?: (needs: Needs) => Needs;
  readonly progress?: Progress;
}

export interface Compiled {
  readonly config: Config;
  readonly inputs: Inputs;
  /** What the files were tallied for. */
  readonly needs: Needs;
  readonly plans: readonly TablePlan[];
  /** What the report was built from. */
  readonly context: Context;
  readonly report: Report;
  readonly findings: readonly Finding[];
}

/** As much as could be made of a project before the first stage with an error, and everything found on the way. */
export type Examined = Partial<Compiled> & Pick<Compiled, "findings">;

export async function examine(folder: string, options: CompileOptions = {}): Promise<Examined> {
  const findings: Finding[] = [];
  let config: Config | undefined;
  let inputs: Inputs | undefined;
  try {
    config = options.config ?? loadConfig(folder);
    checkTableIds(config);
    const standard = await readStandard(config);
    const planned = needsOf(planTables(config), standard, config);
    const needs = options.widen?.(planned) ?? planned;
    inputs = await readProject(config, needs, { ...options, cache: options.cache ?? true });
    findings.push(...inputs.findings);
    if (findings.some(isError)) return { config, inputs, findings };

    const { plans, unfed, ...fed } = fedBy(inputs, config);
    config = fed.config;
    findings.push(...fed.findings);
    const counts = new Counts(inputs, config);
    findings.push(...counts.findings);
    if (findings.some(isError)) return { config, inputs, findings };
    const scope = scopeOf(config, inputs, counts, options.year);
    findings.push(...checkCounts(counts, scope.years, scope.year));
    findings.push(...strayAreaFolders(config.appearance, scope.areas));
    findings.push(...implausibilities(counts, scope));
    const context = { config, scope, unfed, calculator: new Calculator(counts, config.methods, standard) };
    const assembled = await assembleReport(plans, inputs, context);
    const { report } = assembled;
    return { config, inputs, needs, plans, context, report, findings: [...findings, ...assembled.findings] };
  } catch (error) {
    if (!(error instanceof VitalbookError)) throw error;
    return { config, inputs, findings: [...findings, ...error.findings] };
  }
}

/** What no real population has. Areas are judged in the years that their tables show. */
function implausibilities(counts: Counts, { years, year, pooled }: Scope): Finding[] {
  const areaYears = yearsIn(pooled ?? oneYear(year));
  return [...outOfRange(counts, years, areaYears), ...ageBreaks(counts, years), ...impossibleCauses(counts, years)];
}

/** From a project folder to the report model. It throws a VitalbookError with every finding if any is an error. */
export async function compile(folder: string, options: CompileOptions = {}): Promise<Compiled> {
  const examined = await examine(folder, options);
  if (examined.findings.some(isError)) throw new VitalbookError(examined.findings);
  return examined as Compiled;
}
