import { VitalbookError } from "../../base/finding.js";
import { didYouMean, listOf } from "../../base/words.js";
import { IN_SOURCES, inYaml } from "../../config/config.js";
import { MULTIPLE_CAUSES } from "../../model/dimension.js";
import { plainKey, quoted } from "../../model/labels.js";
import type { Job } from "../job.js";
import { LAYOUTS } from "../layouts/index.js";
import type { Layout } from "../layouts/layout.js";
import { StageLog, type StageResult } from "../stage.js";
import { parseNumber } from "../values/number.js";
import { standsForCount } from "../values/withheld.js";
import { rolesAcross } from "./across.js";
import { bestCausesFirst } from "./ambiguous-columns.js";
import { checkRecords } from "./check-records.js";
import { roleOfLabel } from "./column-contents.js";
import { countColumns } from "./count-columns.js";
import { declaredColumns, isReserved, multipleCauseColumns, withSharedColumns } from "./declared-columns.js";
import { ONE_COLUMN, type TableHeader } from "./header.js";
import { unheadedLabels } from "./label-columns.js";
import { type ColumnMapping, columnNamed, hasRole, nameOrIgnore, type PartialMapping, type TableHead } from "./mapping.js";
import type { Role, Roles } from "./roles.js";
import { columnsByValues } from "./unit-columns.js";

/** One name for each column, and the first rows below them. */
export function headOf({ sheet, rows, stacks }: TableHeader, roles: Roles): Pick<TableHead, "line" | "sample" | "headers"> {
  const line = rows.at(-1)!.line;
  const sample = sheet.head.filter((row) => row.line > line && row.cells.filter(Boolean).length > 1).slice(0, 200);
  const headers = stacks.map((stack, column) => {
    const written = roles.recognize(stack.at(-1)!) ? stack.at(-1)! : [...new Set(stack.filter(Boolean))].join(" ");
    return written || (sample.some(({ cells }) => cells[column]) ? `column ${column + 1}` : "");
  });
  return { line, sample, headers };
}

/** The second stage: what each column is, by report.yaml, an official layout, its header or else its values. */
export function mapColumns(header: TableHeader, roles: Roles, job: Job): StageResult<ColumnMapping> {
  const { kind, source } = job;
  const log = new StageLog();
  const { line, sample, headers } = headOf(header, roles);
  const keys = headers.map(plainKey);
  const fail = (message: string): never => {
    throw new VitalbookError(message, { line });
  };
  const allColumns = headers.length === 1 ? ` ${ONE_COLUMN}` : ` The columns are ${listOf(headers.filter(Boolean), 30)}.`;
  const place = (name: string, setting: string): number =>
    columnNamed(headers, name) ??
    fail(`There is no column "${name}", which "${setting}" names in report.yaml.${didYouMean(name, headers) || allColumns}`);
  const official = LAYOUTS.find((one) => one.kinds.includes(kind) && one.matches(keys, header.above));
  const layout = official && {
    ...official,
    ...official.forFile?.({
      file: job.file,
      jurisdiction: job.jurisdiction,
      headers: keys,
      cells: (key) => (keys.includes(key) ? sample.map(({ cells }) => cells[keys.indexOf(key)] ?? "") : []),
      warn: (message) => log.warn(message, { line }),
      fail,
    }),
  };
  const chosen = new Map<Role, number>();
  for (const [ours, theirs] of Object.entries(source.columns ?? {})) {
    const role = roles.named(ours);
    if (role !== "count" && !roles.all.includes(role))
      fail(`"columns" names "${ours}", which is not read from ${kind}. Remove it from report.yaml.`);
    chosen.set(role, place(theirs!, "columns"));
  }
  const unwanted = (source.ignore ?? []).map((name) => place(name, "ignore"));
  const allowed = headers.flatMap((_, column) => (unwanted.includes(column) ? [] : [column]));
  // A column that is named for a declared dimension may be a built-in one's too.
  const stated = new Map([...chosen].filter(([role]) => roles.dimension(role)?.declared));
  const named = new Set([...[...chosen].flatMap(([role, column]) => (stated.has(role) ? [] : column)), ...unwanted]);
  const free = headers.flatMap((_, column) => (named.has(column) ? [] : [column]));
  const warn = (message: string, column: string): void => log.warn(message, { line, column });
  const head = { ...header, job, roles, headers, line, layout, sample };
  const table: PartialMapping = { ...head, chosen, free, fail, warn };
  const declared = new Map([...stated, ...declaredColumns(table, allowed)]);
  for (const [role, column] of declared) chosen.set(role, column);
  const ties = new Map<Role, number>();
  for (const role of ["count", ...roles.all].filter((one) => !chosen.has(one))) {
    const { column, tie } = bestColumn({ ...table, free: free.filter((one) => !isReserved(table, declared, one, role)) }, role);
    if (column !== undefined) chosen.set(role, column);
    if (tie !== undefined) ties.set(role, tie);
  }
  for (const [role, column] of columnsByValues(table)) chosen.set(role, column);
  const figures = countColumns(table);
  for (const [role, tie] of ties) {
    if (role === "count" && (rolesAcross(figures).length > 0 || figures.length === 0)) continue;
    const [one, other, name] = [headers[chosen.get(role)!]!, headers[tie]!, roles.name(role)];
    const remedy = `Say which ${IN_SOURCES}, as in "columns: { ${name}: ${inYaml(one)} }". If each is a part of the whole, give each part a row of its own.`;
    fail(`Either ${quoted(one)} or ${quoted(other)} could be the ${name}. ${remedy}`);
  }
  // In a table of counts, a column headed "Hispanic" or "Married" may hold the figures of that group.
  const isGroup = (role: Role, column: number): boolean =>
    figures.length > 0 &&
    !named.has(column) &&
    !declared.has(role) &&
    !layout &&
    roleOfLabel(headers[column]!, roles) === role &&
    sample.some(({ cells }) => (parseNumber(cells[column] ?? "") ?? 0) > 9);
  if (figures.length > 0 && chosen.has(MULTIPLE_CAUSES))
    fail(
      "Multiple causes are read only from records, since a table's rows of them overlap. Use a file with a row for each death.",
    );
  const multipleCauses = figures.length > 0 ? [] : multipleCauseColumns(table, allowed);
  const isLabel = ([role, column]: [Role, number]): boolean =>
    role !== "count" && role !== MULTIPLE_CAUSES && !rolesAcross(figures).includes(role) && !isGroup(role, column);
  const { labels, derived } = withSharedColumns(table, new Map([...chosen].filter(isLabel)), rolesAcross(figures));
  const used = (column: number): boolean =>
    [...labels.values(), ...multipleCauses].includes(column) || figures.some((one) => one.column === column);
  const stub = free.filter((column) => column < (figures[0]?.column ?? 0) && !used(column));
  for (const [role, column] of unheadedLabels(table, stub, [...labels.keys(), ...rolesAcross(figures)])) labels.set(role, column);
  const ignored = headers.flatMap((name, i) => (name && !used(i) ? [i] : []));
  if (figures.length === 0) checkRecords(table, ignored);
  const isCoded = (role: Role): boolean =>
    !labels.has(role) || named.has(labels.get(role)!) || rankOf(role, headers[labels.get(role)!]!, roles, layout) < ORDINARY_RANK;
  const values = Object.fromEntries(Object.entries(layout?.values ?? {}).filter(([role]) => isCoded(role)));
  const mapping = { ...head, layout: layout && { ...layout, values }, labels, derived, multipleCauses, figures, ignored };
  noteInferences(mapping, new Set([...named, ...declared.values()]), log);
  return log.result(mapping);
}

function noteInferences({ roles, headers, labels, figures, layout }: ColumnMapping, named: Set<number>, log: StageLog): void {
  const counts = figures.map(({ column }) => quoted(headers[column]!));
  const conclusion = counts.length > 0 ? `the rows hold counts, under ${listOf(counts, 3)}` : "each row is one event";
  log.infer({ about: "form", conclusion, evidence: layout?.name ?? "the header and the first rows", setting: "columns" });
  for (const [role, column] of [...labels].filter((label) => !named.has(label[1]))) {
    const name = roles.name(role);
    const rank = rankOf(role, headers[column]!, roles, layout);
    const evidence = rank >= ORDINARY_RANK || role === "ounces" ? "its header" : rank >= 0 ? layout!.name : "its values";
    log.infer({ about: "column", name, conclusion: `column ${column + 1} is the ${name}`, evidence, setting: "columns" });
  }
}

/** The column whose header fits a role best, and any other that fits as well where there is nothing to choose by. */
function bestColumn(table: PartialMapping, role: Role): { column?: number; tie?: number } {
  const { roles, headers, layout, sample } = table;
  const ranked = table.free
    .map((column) => ({ column, rank: rankOf(role, headers[column]!, roles, layout) }))
    .filter(
      ({ column, rank }) => rank >= 0 && !(role === "count" && isWorded(table, column)) && !isCodeOfLabel(table, column, role),
    )
    .toSorted((a, b) => a.rank - b.rank);
  const [first, ...others] = role === "cause" ? bestCausesFirst(ranked, table) : ranked;
  if (!first) return {};
  const [{ column }, second] = [first, others[0]?.column];
  const header = headers[column]!;
  const differs = (other: number): boolean => sample.some(({ cells }) => cells[other] !== cells[column]);
  if (second !== undefined && plainKey(header) === plainKey(headers[second]!) && table.rows.length === 1 && differs(second))
    table.fail(`Columns ${column + 1} and ${second + 1} are both called ${quoted(header)}. Rename or remove one of them.`);
  const tie = ranked.find((one) => one.rank === first.rank && differs(one.column));
  // Two counts, or two headers that are only partly understood, are left for the user to choose between.
  if (tie && (role === "count" || (role !== "cause" && roles.recognize(header)?.doubt))) return { column, tie: tie.column };
  return { column };
}

/** Whether a column holds words, and nothing that could be a count or stand for one: a "Frequency" of "Annual". */
function isWorded({ sample }: PartialMapping, column: number): boolean {
  return sample.length > 0 && sample.every(({ cells: { [column]: text = "" } }) => /^\p{L}/u.test(text) && !standsForCount(text));
}

/** Statistical agencies give a field twice, as a code under "AGE" and in words under "Age". The words are read. */
function isCodeOfLabel({ headers, sample, free }: PartialMapping, column: number, role: Role): boolean {
  const header = headers[column]!;
  if (role === "count" || header !== header.toUpperCase()) return false;
  const twin = free.find((other) => headers[other] !== header && plainKey(headers[other]!) === plainKey(header));
  if (twin === undefined) return false;
  const distinct = (...columns: number[]): number =>
    new Set(sample.map(({ cells }) => columns.map((one) => cells[one]).join("\n"))).size;
  return distinct(column, twin) === distinct(column) && distinct(column) === distinct(twin);
}

/** An ordinary header's rank starts here, after those of any layout. */
const ORDINARY_RANK = 100;

/** Lower is better, and -1 means that the header is not this role's. */
function rankOf(role: Role, header: string, roles: Roles, layout: Layout | undefined): number {
  const key = plainKey(header);
  const rankIn = (names: readonly string[] = []): number => names.map(plainKey).indexOf(key);
  if (Object.values(layout?.columns ?? {}).some((names) => rankIn(names) >= 0)) return rankIn(layout!.columns![role]);
  const meaning = layout?.misleading?.test(key) ? undefined : roles.recognize(header);
  return meaning?.role === role ? ORDINARY_RANK + meaning.rank : -1;
}

/** Warns of signs that a column was understood otherwise than the user expects. */
export function checkMapping(mapping: ColumnMapping): StageResult<undefined> {
  const { job, roles, labels, figures, headers, line } = mapping;
  const log = new StageLog();
  for (const name of Object.keys(job.source.values ?? {})) {
    const role = roles.named(name);
    if (hasRole(mapping, role) || mapping.derived.has(role) || role === "count" || columnNamed(headers, name) !== undefined)
      continue;
    const guess = didYouMean(name, [...labels.keys(), ...headers]);
    log.warn(`"values" names "${name}" in report.yaml, but no such column is read.${guess}`, { line });
  }
  const [sole, another] = figures;
  const counts = sole && !another && Object.keys(sole.labels).length === 0 ? [["count", sole.column] as const] : [];
  for (const [role, index] of [...counts, ...labels]) {
    const [column, name] = [headers[index]!, roles.name(role)];
    const doubt = /^(count|year|date|area|age)$/.test(role) ? roles.recognize(column)?.doubt : undefined;
    if (!doubt || mapping.layout || Object.keys(job.source.columns ?? {}).some((ours) => roles.named(ours) === role)) continue;
    const remedy = `If that is right, ${nameOrIgnore(name, column)}`;
    log.warn(`This column is read as the ${name}, with no regard to ${quoted(doubt)}. ${remedy}`, { line, column });
  }
  if (hasRole(mapping, "area_recorded") && !hasRole(mapping, "area", "area_code", "state", "state_code", "residence")) {
    const column = headers[labels.get("area_recorded")!]!;
    const remedy = `If it is the residence, say "columns: { area: ${inYaml(column)} }" ${IN_SOURCES}.`;
    const seen = "This file says where events happened, but not where people lived";
    log.warn(`${seen}, so all are taken as residents of the jurisdiction. ${remedy}`, { line, column });
  }
  return log.result(undefined);
}
