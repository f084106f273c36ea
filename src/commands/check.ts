import { type Finding, isError } from "../base/finding.js";
import type { Config } from "../config/config.js";
import { readProject } from "../input/read-project.js";
import { readStandard } from "../input/standard.js";
import type { FileSummary } from "../input/tally.js";
import { textFindings } from "../render/document/agency/text.js";
import { mapFindings } from "../render/maps/match.js";
import type { Report } from "../report/model.js";
import { needsOf } from "../report/plan/needs.js";
import { planTables } from "../report/plan/tables.js";
import { inPrintingOrder } from "../report/table-order.js";
import { type CompileOptions, examine } from "./compile.js";
import { type Offers, offersFor } from "./offers/index.js";
import { outsideFindings } from "./edition/outside.js";

export type CheckOptions = Omit<CompileOptions, "checkIds">;

export interface CheckResult {
  /** The version of this object's form, which `check --json` prints. */
  readonly format: 1;
  /** There is no error, so a build can go ahead. */
  readonly ok: boolean;
  readonly errors: number;
  readonly warnings: number;
  readonly findings: readonly Finding[];
  readonly files: readonly FileSummary[];
  /** The year that a build would report on. */
  readonly year?: number;
  /** The tables that a build would print, in order. */
  readonly tables: readonly { readonly id: string; readonly number: string; readonly title: string }[];
  /** What the data cannot give, and what would bring it back. */
  readonly omitted: Report["omitted"];
  /** What more the files could give. These are not findings. */
  readonly offers: Offers;
}

/** Reads a project and says how each file was understood and what is wrong. It writes no report, and bad input does not throw. */
export async function check(folder: string, options: CheckOptions = {}): Promise<CheckResult> {
  const examined = await examine(folder, { ...options, checkIds: true });
  const { config, inputs, report } = examined;
  const found = [...examined.findings, ...(await outsideFindings(examined))];
  const findings = [...found, ...(report ? [...mapFindings(report), ...(await textFindings(config!, report))] : [])];
  const errors = findings.filter(isError).length;
  return {
    format: 1,
    ok: errors === 0,
    errors,
    warnings: findings.length - errors,
    findings,
    files: inputs?.files ?? [],
    year: report?.year,
    tables: report?.chapters.flatMap(inPrintingOrder).map(({ id, number, title }) => ({ id, number, title })) ?? [],
    omitted: report?.omitted ?? [],
    offers: await offersFor(config, inputs?.files ?? []),
  };
}

/** What reading the files finds when it also looks for repeated ids, which a build does not. */
export async function idFindings(config: Config): Promise<readonly Finding[]> {
  const needs = needsOf(planTables(config), await readStandard(config), config);
  return (await readProject(config, needs, { cache: true, checkIds: true })).findings;
}
