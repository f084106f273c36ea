import { isDeepStrictEqual } from "node:util";
import { isError, VitalbookError } from "../base/finding.js";
import { listOf } from "../base/words.js";
import { inFile } from "../io/bytes.js";
import { openSheets, type Sheet } from "../io/tabular/sheet.js";
import type { Dataset } from "../model/dataset.js";
import { MULTIPLE_CAUSES } from "../model/dimension.js";
import { Schema } from "../model/schema.js";
import { rolesAcross } from "./columns/across.js";
import { findHeader, headerTest, namesAboveFigures, type TableHeader } from "./columns/header.js";
import { checkMapping, headOf, mapColumns } from "./columns/map-columns.js";
import type { ColumnMapping } from "./columns/mapping.js";
import { type Role, Roles } from "./columns/roles.js";
import { withDateOrder } from "./date-order.js";
import type { CountedFile, FileReading, FileTally, Job } from "./job.js";
import { fixedWidthOf } from "./layouts/fixed-width.js";
import { nchsLinked } from "./layouts/nchs-linked.js";
import { withCodesOfEachYear } from "./layouts/nchs-years.js";
import { inWords, whyNothingCounted } from "./ledger.js";
import { tallyRecords } from "./records/tally-records.js";
import { findingsOf, type Inference, StageLog, type StageResult } from "./stage.js";
import { checkHeadings, labelRows } from "./tables/label-rows.js";
import { classifyRows } from "./tables/read-rows.js";
import { tallyCounts } from "./tables/tally-counts.js";
import { findTotals } from "./totals/index.js";

/** Reads one file as one dataset, in stages. Whatever is wrong with the file comes back as findings. `narrow` may limit the rows. */
export async function readFile(job: Job, narrow: (mapping: ColumnMapping) => ColumnMapping = (all) => all): Promise<FileReading> {
  const stages: StageResult<unknown>[] = [];
  const run = <T>(stage: StageResult<T>): T => (stages.push(stage), stage.value);
  const inferences = (): Inference[] => stages.flatMap((stage) => stage.inferences);
  try {
    const roles = rolesFor(job);
    const sheets = await sheetsOf(job, roles);
    const header = sheets[0]?.names ? namedHeader(sheets[0], job) : run(findHeader(sheets, roles, job.source));
    const mapping = narrow(withCodesOfEachYear(run(mapColumns(header, roles, job))));
    const columnStages = stages.length;
    let counted: CountedFile;
    if (mapping.figures.length === 0) {
      // Records are too many to hold, so each is classified, labelled and counted as it streams past.
      counted = run(await withDateOrder(mapping, (order) => tallyRecords(mapping, order)));
    } else {
      const rows = run(await classifyRows(mapping));
      const labelled = run(labelRows(rows));
      const table = run(findTotals(labelled));
      checkHeadings(table);
      counted = run(await withDateOrder(mapping, async (order) => tallyCounts(table, order)));
    }
    run(checkMapping(mapping));
    run(caveatsOf(mapping));

    // What is wrong in the rows is printed before the doubts about columns.
    const findings = [...findingsOf(stages.slice(columnStages)), ...findingsOf(stages.slice(0, columnStages))];
    if (counted.ledger.counted === 0 && !findings.some(isError))
      findings.push({ severity: "error", line: mapping.line, message: whyNothingCounted(counted.ledger) });
    return {
      tallied: withDerived(withSelection(counted.tallied, mapping), mapping),
      summary: summarize(mapping, counted, inferences()),
      findings: findings.map((finding) => ({ ...finding, file: job.file })),
      inferences: inferences(),
    };
  } catch (error) {
    return { findings: inFile(error, job.file).findings, inferences: inferences() };
  }
}

/** A dataset's files share their roles, which take a while to compile and remember the headers that they have seen. */
const lastRoles = new Map<Dataset, { dimensions: Job["dimensions"]; roles: Roles }>();

function rolesFor({ kind, dimensions }: Job): Roles {
  if (!isDeepStrictEqual(lastRoles.get(kind)?.dimensions, dimensions))
    lastRoles.set(kind, { dimensions, roles: new Roles(new Schema(dimensions), kind) });
  return lastRoles.get(kind)!.roles;
}

function sheetsOf(job: Job, roles: Roles): Promise<Sheet[]> {
  const isHeader = headerTest(roles, job.source);
  return openSheets(job.path, { ...job.source, isHeader, fixedWidth: (lines) => fixedWidthOf(lines, job, isHeader) });
}

/** The names by which report.yaml can refer to a file's sheets and columns, even if the file cannot yet be read. */
export async function namesIn(job: Job, roles: Roles): Promise<{ sheets: string[]; headers: string[] }> {
  const all = await sheetsOf({ ...job, source: { ...job.source, sheet: undefined } }, roles);
  const sheets = job.source.sheet === undefined ? all : await sheetsOf(job, roles);
  const names = all.flatMap(({ name }) => name ?? []);
  try {
    const header = sheets[0]?.names ? namedHeader(sheets[0], job) : findHeader(sheets, roles, job.source).value;
    return { sheets: names, headers: headOf(header, roles).headers.filter(Boolean) };
  } catch (error) {
    if (!(error instanceof VitalbookError)) throw error;
    return { sheets: names, headers: sheets.length === 1 ? namesAboveFigures(sheets[0]!).names : [] };
  }
}

/** The header of a sheet whose columns have names but no row for them. It counts as line 0, unless titles come first. */
function namedHeader(sheet: Sheet, { source }: Job): TableHeader {
  const row = { line: source.positions ? (source.header_row ?? 0) : 0, cells: sheet.names! };
  return { sheet, rows: [row], stacks: row.cells.map((name) => [name]), above: "" };
}

/** Warns of what the format says about the columns that are read. */
function caveatsOf({ sheet, headers, labels, figures }: ColumnMapping): StageResult<undefined> {
  const log = new StageLog();
  for (const column of [...labels.values(), ...figures.map((one) => one.column)]) {
    const caveat = sheet.caveats?.[column];
    if (caveat) log.warn(caveat, { column: headers[column] });
  }
  return log.result(undefined);
}

/** A linked file holds only infants, so it gives no figure for all ages. */
function withSelection(tally: FileTally, { layout, labels }: ColumnMapping): FileTally {
  const isLinked = layout?.name === nchsLinked.name && labels.has("age_days") && !labels.has("age");
  return isLinked ? { ...tally, selected: [...new Set([...tally.selected, "age"])] } : tally;
}

function withDerived(tally: FileTally, { derived }: ColumnMapping): FileTally {
  const fieldOf = (role: Role): string => (role === "date" ? "month" : /^(area|state)(_code)?$/.test(role) ? "area" : role);
  return derived.size > 0
    ? { ...tally, derived: Object.fromEntries([...derived].map(([id, role]) => [id, fieldOf(role)])) }
    : tally;
}

function summarize(mapping: ColumnMapping, { tallied, ledger }: CountedFile, inferences: Inference[]): FileReading["summary"] {
  const { job, roles, headers, labels, figures } = mapping;
  const columns: Record<string, string> = {};
  for (const [role, column] of labels) columns[roles.name(role)] = headers[column] || `column ${column + 1}`;
  for (const role of rolesAcross(figures)) columns[roles.name(role)] = "(across the top)";
  for (const [id, role] of mapping.derived) columns[id] ??= columns[roles.name(role)] ?? `(from the ${roles.name(role)})`;
  const causes = mapping.multipleCauses.map((column) => headers[column]!);
  if (causes.length > 0) columns[MULTIPLE_CAUSES] = causes.length > 2 ? `${causes[0]} to ${causes.at(-1)}` : listOf(causes);
  const counts = figures.map(({ column }) => headers[column]!);
  if (counts.length > 0) columns[roles.name("count")] = listOf(counts, 3);
  for (const { about, name, conclusion } of inferences) if (about === "labels") columns[name!] = `(${conclusion})`;
  return {
    file: job.file,
    kind: job.kind,
    form: tallied.form,
    format: mapping.sheet.format(),
    layout: mapping.layout?.name,
    columns,
    ignored: mapping.ignored.map((column) => headers[column]!),
    ledger: inWords(ledger),
  };
}
