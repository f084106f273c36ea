import { type Finding, VitalbookError, warning } from "../../base/finding.js";
import { didYouMean, listOf } from "../../base/words.js";
import { IN_SOURCES } from "../../config/config.js";
import type { Source } from "../../config/source.js";
import type { TextRow } from "../../io/tabular/row.js";
import { plainKey, quoted } from "../../model/labels.js";
import { LAYOUTS } from "../layouts/index.js";
import type { Layout } from "../layouts/layout.js";
import { parseSex } from "../values/category.js";
import { parseCause } from "../values/cause.js";
import { parseYear } from "../values/date.js";
import { isNumber } from "../values/number.js";
import { parseAge, weightUnitIn } from "../values/scale.js";
import type { Figures } from "./across.js";
import { ageUnitColumn } from "./age-unit.js";
import { bestCausesFirst, disagree } from "./ambiguous-columns.js";
import { figuresOf, type Labelled } from "./count-columns.js";
import { checkRecords } from "./form.js";
import type { Header } from "./header.js";
import type { Role, Roles } from "./roles.js";

/** What each column of a table is. */
export interface Plan extends Header {
  readonly roles: Roles;
  readonly headers: readonly string[];
  /** The header's last line. */
  readonly line: number;
  readonly labels: ReadonlyMap<Role, number>;
  /** Empty when each row is one event. */
  readonly figures: readonly Figures[];
  /** Named columns that are neither labels nor figures. */
  readonly ignored: readonly number[];
  readonly layout?: Layout;
  /** The first rows below the header. */
  readonly sample: readonly TextRow[];
  /** What was in doubt, but did not stop the reading. */
  readonly warnings: readonly Finding[];
}

export function makePlan(header: Header, roles: Roles, source: Source): Plan {
  const { kind } = roles;
  const line = header.rows.at(-1)!.line;
  const sample = header.sheet.head.filter((row) => row.line > line && row.cells.filter(Boolean).length > 1).slice(0, 200);
  const headers = header.stacks.map(
    (stack) =>
      stack.findLast((cell) => cell && roles.recognize(cell)?.role !== undefined && stack.at(-1) === cell) ??
      [...new Set(stack.filter(Boolean))].join(" "),
  );
  const keys = headers.map(plainKey);
  const fail = (message: string): never => {
    throw new VitalbookError(message, { line });
  };
  const allColumns = ` The columns are ${listOf(headers.filter(Boolean), 30)}.`;
  const place = (name: string, setting: string): number =>
    columnNamed(headers, name) ??
    fail(`There is no column "${name}", which "${setting}" names in report.yaml.${didYouMean(name, headers) || allColumns}`);
  const layout = LAYOUTS.find((one) => one.kinds.includes(kind) && one.matches(keys, header.above));
  const chosen = new Map<Role | "count", number>();
  for (const [ours, theirs] of Object.entries(source.columns ?? {})) {
    const role = roles.named(ours);
    if (role !== "count" && !roles.all.includes(role))
      fail(`"columns" names "${ours}", which is not read from ${kind}. Remove it from report.yaml.`);
    chosen.set(role, place(theirs!, "columns"));
  }
  const spoken = new Set([...chosen.values(), ...(source.ignore ?? []).map((name) => place(name, "ignore"))]);
  const free = headers.flatMap((_, column) => (spoken.has(column) ? [] : [column]));
  const warnings: Finding[] = [];
  const warn = (message: string, column: string): void => void warnings.push(warning(message, { line, column }));
  const table: Labelled = { stacks: header.stacks, headers, sample, roles, kind, source, layout, chosen, free, fail, warn };
  const rivals = new Map<Role | "count", number>();
  for (const role of ["count" as const, ...roles.all]) {
    if (chosen.has(role)) continue;
    const ranked = free
      .map((column) => ({ column, rank: rankOf(role, headers[column]!, roles, layout) }))
      .filter(({ rank }) => rank >= 0)
      .toSorted((a, b) => a.rank - b.rank);
    const [first, ...others] = role === "cause" ? bestCausesFirst(ranked, table) : ranked;
    const second = others[0];
    if (first && second && keys[first.column] === keys[second.column] && header.rows.length === 1) {
      fail(
        `Columns ${first.column + 1} and ${second.column + 1} are both called ${quoted(headers[first.column]!)}. Rename or remove one of them.`,
      );
    }
    if (first) chosen.set(role, first.column);
    // Between two counts, or two headers that are not understood whole, there is nothing to choose by.
    const matters = role === "count" || (role !== "cause" && first && roles.recognize(headers[first.column]!)?.doubt);
    const rival = ranked.find(
      ({ column, rank }) => rank === first!.rank && sample.some(({ cells }) => cells[column] !== cells[first!.column]),
    );
    if (matters && rival) rivals.set(role, rival.column);
    else if (first && role !== "count" && !layout) reportRival(table, role, first.column, others);
  }
  pairOunces(chosen, free, headers, roles);
  const unit = kind === "deaths" && !layout && !chosen.has("age_unit") ? ageUnitColumn(table) : undefined;
  if (unit !== undefined) chosen.set("age_unit", unit);
  const figures = figuresOf(table);
  for (const [role, rival] of rivals) {
    const acrossTheTop = Object.keys(figures[0]?.labels ?? {}).length > 0;
    if (role === "count" && (acrossTheTop || figures.length === 0)) continue;
    const [one, other] = [headers[chosen.get(role)!]!, headers[rival]!];
    const name = roles.name(role);
    fail(
      `Either ${quoted(one)} or ${quoted(other)} could be the ${name}. Say which ${IN_SOURCES}, as in "columns: { ${name}: ${one} }". ` +
        "If each is a part of the whole, give each part a row of its own.",
    );
  }
  chosen.delete("count");
  const labels = chosen as Map<Role, number>;
  for (const role of Object.keys(figures[0]?.labels ?? {})) labels.delete(role as Role);
  const used = (column: number): boolean => [...labels.values()].includes(column) || figures.some((one) => one.column === column);
  const stub = headers.findIndex((_, column) => sample.some(({ cells }) => cells[column]));
  if (figures.length > 1 && stub >= 0 && !used(stub) && /^(|rowlabels|name|label)$/.test(keys[stub]!) && !spoken.has(stub)) {
    const role = roleOfValues(sample.map(({ cells }) => cells[stub]!).filter(Boolean));
    if (role && !labels.has(role) && figures[0]!.labels[role] === undefined) labels.set(role, stub);
  }
  const ignored = headers.flatMap((name, i) => (name && !used(i) ? [i] : []));
  if (figures.length === 0) checkRecords(table, ignored);
  return { ...header, roles, headers, line, labels, figures, layout, sample, ignored, warnings };
}

/** Tells of a column that was passed over, where reading it instead would change the figures. */
function reportRival(table: Labelled, role: Role, chosen: number, others: readonly { column: number }[]): void {
  // "Date (registered)" says itself that it is something else.
  const isPlain = (column: number): boolean => !table.roles.recognize(table.headers[column]!)?.doubt;
  const rival = others.find(({ column }) => (isPlain(column) || !isPlain(chosen)) && disagree(role, chosen, column, table));
  if (!rival) return;
  const [name, one, other] = [table.roles.name(role), table.headers[chosen]!, table.headers[rival.column]!];
  const remedy = `To settle it, say "columns: { ${name}: ${one} }" or "columns: { ${name}: ${other} }" ${IN_SOURCES}.`;
  table.warn(`${quoted(one)} is read as the ${name}. ${quoted(other)} could be too, and differs from it. ${remedy}`, one);
}

/** A weight in pounds may have its ounces in a column of their own. One in grams is better than both. */
function pairOunces(
  chosen: Map<Role | "count", number>,
  free: readonly number[],
  headers: readonly string[],
  roles: Roles,
): void {
  const weight = chosen.get("birth_weight");
  if (weight === undefined || chosen.has("ounces")) return;
  const weights = free.includes(weight)
    ? free.filter((column) => roles.recognize(headers[column]!)?.role === "birth_weight")
    : [];
  const inUnit = (unit: string): number | undefined => weights.find((column) => weightUnitIn(headers[column]!) === unit);
  const best = inUnit("g") ?? inUnit("lb") ?? weight;
  if (/^(lb|oz)$/.test(weightUnitIn(headers[weight]!) ?? "")) chosen.set("birth_weight", best);
  const pounds = chosen.get("birth_weight")!;
  const ounces = free.find((column) => Math.abs(column - pounds) === 1 && weightUnitIn(headers[column]!) === "oz");
  if (weightUnitIn(headers[pounds]!) === "lb" && ounces !== undefined) chosen.set("ounces", ounces);
}

export function columnNamed(headers: readonly string[], name: string): number | undefined {
  return [headers.indexOf(name), headers.findIndex((header) => plainKey(header) === plainKey(name))].find(
    (column) => column >= 0,
  );
}

function rankOf(role: Role | "count", header: string, roles: Roles, layout: Layout | undefined): number {
  if (layout?.columns)
    return role === "count" ? (header === "count" ? 0 : -1) : (layout.columns[role] ?? []).indexOf(plainKey(header));
  const meaning = roles.recognize(header);
  return meaning?.role === role ? meaning.rank : -1;
}

/** What an unnamed column of row labels holds. */
function roleOfValues(texts: readonly string[]): Role | undefined {
  const mostly = (test: (text: string) => unknown): boolean => texts.filter(test).length * 2 > texts.length;
  if (mostly(parseYear)) return "year";
  // Row numbers, as R and pandas write them.
  if (mostly(isNumber)) return undefined;
  return mostly((text) => parseAge(text))
    ? "age"
    : mostly(parseSex)
      ? "sex"
      : mostly((text) => parseCause(text))
        ? "cause"
        : "area";
}
