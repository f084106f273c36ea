import { isDeepStrictEqual } from "node:util";
import { type Finding, isError, VitalbookError } from "../base/finding.js";
import { didYouMean, listOf, plural } from "../base/words.js";
import { IN_SOURCES } from "../config/config.js";
import { inFile } from "../io/bytes.js";
import { openSheets } from "../io/tabular/sheet.js";
import { quoted } from "../model/labels.js";
import { Schema } from "../model/schema.js";
import { findHeader, headerTest } from "./columns/header.js";
import { columnNamed, makePlan, type Plan } from "./columns/mapping.js";
import { Roles } from "./columns/roles.js";
import { dateOrder } from "./columns/year.js";
import type { Job, Pass, Reading, Tallied } from "./job.js";
import { Ledger, Problems } from "./problems.js";
import { tallyRecords } from "./records/tally-records.js";
import { tallyCounts } from "./tables/tally-counts.js";
import type { FileSummary } from "./tally.js";
import type { DateOrder } from "./values/date.js";

/** Reads one file as one kind. Whatever is wrong with the file comes back as findings. */
export async function readFile(job: Job): Promise<Reading> {
  try {
    const roles = new Roles(new Schema(job.dimensions), job.kind);
    const sheets = await openSheets(job.path, { ...job.source, isHeader: headerTest(roles, job.source) });
    const plan = makePlan(findHeader(sheets, roles, job.source), roles, job.source);
    const { pass, tallied } = await tallyTable(job, plan);
    checkPlan(pass);
    const findings = [...pass.problems.findings(pass.ledger.counted), ...plan.warnings];
    if (pass.ledger.counted === 0 && !findings.some(isError)) findings.push(nothingCounted(pass));
    return { tallied, summary: summarize(pass, tallied), findings: findings.map((finding) => ({ ...finding, file: job.file })) };
  } catch (error) {
    return { findings: inFile(error, job.file).findings };
  }
}

/** The first rows suggest whether days or months come first, and the whole file decides. If they differ, it is read again. */
async function tallyTable(job: Job, plan: Plan): Promise<{ pass: Pass; tallied: Tallied }> {
  const start = (): Pass => ({ job, plan, problems: new Problems(), ledger: new Ledger(), given: {} });
  const run = async (order: DateOrder): Promise<{ pass: Pass; tallied: Tallied; dates: string[] }> => {
    const pass = start();
    return { pass, ...(await (plan.figures.length > 0 ? tallyCounts : tallyRecords)(pass, order)) };
  };
  const columns = [plan.labels.get("date"), plan.labels.get("birth_date")];
  const guess = dateOrder(
    start(),
    plan.sample.flatMap(({ cells }) => columns.flatMap((column) => cells[column ?? -1] ?? [])),
  ).order;
  const first = await run(guess);
  const { order, open } = dateOrder(first.pass, first.dates);
  const result = order === guess ? first : await run(order);
  if (!job.source.date_format && first.dates.some((text) => /^\d\d([-/.]?)\d\d\1\d\d$/.test(text))) {
    // With two-digit years, days taken for years scatter the events over decades.
    const years = ({ tallied }: { tallied: Tallied }): number => tallied.cubes[0]!.values[0]!.length;
    if (years(result) > 5 && years(await run("ymd")) * 2 < years(result)) {
      const remedy =
        'If so, say "date_format: YY-MM-DD" under "sources" in report.yaml; if not, "date_format: DD-MM-YY" or "date_format: MM-DD-YY".';
      throw new VitalbookError(`The dates have two-digit years, which seem to come first. ${remedy}`, {
        line: plan.sample[0]?.line,
        column: plan.headers[columns[0] ?? -1],
      });
    }
  }
  if (open === undefined) return result;
  const other = (await run("dmy")).tallied;
  const matters = !isDeepStrictEqual(other.cubes, result.tallied.cubes);
  if (matters || !isDeepStrictEqual(other.lastMonth, result.tallied.lastMonth)) {
    const remedy = 'Say which under "sources" in report.yaml, with "date_format: MM/DD/YYYY" or "date_format: DD/MM/YYYY".';
    const upshot = matters ? ", and the ages depend on it" : ". They are read with the month first";
    const message = `Nothing shows whether the month or the day comes first in dates such as ${quoted(open)}${upshot}. ${remedy}`;
    const example = plan.sample.find(({ cells }) => cells.some((cell) => cell.startsWith(open)));
    const column = plan.headers[example?.cells.findIndex((cell) => cell.startsWith(open)) ?? -1];
    result.pass.problems.of("order", matters ? "error" : "warning", column, () => message).seen(example?.line ?? plan.line);
  }
  return result;
}

/** Signs that a column was understood otherwise than the user expects. */
function checkPlan({ job, plan, problems }: Pass): void {
  const { labels, headers, line } = plan;
  const has = (...roles: string[]): boolean =>
    roles.some((role) => labels.has(role as "area") || plan.figures[0]?.labels[role as "age"] !== undefined);
  for (const name of Object.keys(job.source.values ?? {})) {
    if (has(plan.roles.named(name)) || plan.roles.named(name) === "count" || columnNamed(headers, name) !== undefined) continue;
    problems.warn(
      `"values" names "${name}" in report.yaml, but no such column is read.${didYouMean(name, [...labels.keys(), ...headers])}`,
      { line },
    );
  }
  const [sole, another] = plan.figures;
  const counts = sole && !another && Object.keys(sole.labels).length === 0 ? [["count", sole.column] as const] : [];
  for (const [role, index] of [...counts, ...labels]) {
    const [column, name] = [headers[index]!, plan.roles.name(role)];
    const doubt = /^(count|year|date|area|age)$/.test(role) ? plan.roles.recognize(column)?.doubt : undefined;
    if (!doubt || plan.layout || Object.keys(job.source.columns ?? {}).some((ours) => plan.roles.named(ours) === role)) continue;
    const remedy = `If that is right, say "columns: { ${name}: ${column} }" ${IN_SOURCES}; if not, "ignore: ${column}".`;
    problems.warn(`This column is read as the ${name}, with no regard to ${quoted(doubt)}. ${remedy}`, { line, column });
  }
  if (has("area_recorded") && !has("area", "area_code", "state", "state_code", "residence")) {
    const column = headers[labels.get("area_recorded")!]!;
    const remedy = `If it is the residence, say "columns: { area: ${column} }" ${IN_SOURCES}.`;
    problems.warn(
      `This file says where events happened, but not where people lived, so all are taken as residents of the jurisdiction. ${remedy}`,
      { line, column },
    );
  }
}

function nothingCounted({ plan, ledger }: Pass): Finding {
  const reasons = ledger.summary().leftOut.filter(({ reason }) => reason !== "blank");
  if (reasons.length === 0)
    return {
      severity: "error",
      line: plan.line,
      message: "There is a header, but no rows below it. Export the file again, or remove it.",
    };
  const fates = listOf(reasons.map(({ reason, rows }) => `${plural(rows, "row")}: ${reason}`));
  const pooled = reasons.some(({ reason }) => reason === "not for one year");
  const remedy = pooled
    ? "A table pooled over years has no yearly figures: export it again, grouped by year."
    : "Check the file, and its settings in report.yaml.";
  return { severity: "error", line: plan.line, message: `No row could be counted (${fates}). ${remedy}` };
}

function summarize({ job, plan, ledger, given }: Pass, { form }: Tallied): Omit<FileSummary, "hash"> {
  const { headers, figures } = plan;
  const columns = Object.fromEntries(
    [...plan.labels].map(([role, column]) => [plan.roles.name(role), headers[column] || `column ${column + 1}`]),
  );
  for (const role of Object.keys(figures[0]?.labels ?? {})) columns[plan.roles.name(role as "age")] = "(across the top)";
  if (figures.length > 0)
    columns[plan.roles.name("count")] = listOf(
      figures.map(({ column }) => headers[column]!),
      3,
    );
  for (const [name, origin] of Object.entries(given)) columns[name] = `(${origin})`;
  const ignored = plan.ignored.map((column) => headers[column]!);
  return {
    file: job.file,
    kind: job.kind,
    form,
    format: plan.sheet.format(),
    layout: plan.layout?.name,
    columns,
    ignored,
    ledger: ledger.summary(),
  };
}
