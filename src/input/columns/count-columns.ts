// Which of a table's columns hold counts. With none, each row is one event.
import { listOf } from "../../base/words.js";
import { IN_SOURCES } from "../../config/config.js";
import type { Source } from "../../config/source.js";
import type { TextRow } from "../../io/tabular/row.js";
import type { Dataset } from "../../model/dataset.js";
import { plainKey, plainWords, quoted } from "../../model/labels.js";
import type { Layout } from "../layouts/layout.js";
import { parseDate } from "../values/date.js";
import { parseNumber } from "../values/number.js";
import { parseAge } from "../values/scale.js";
import { type Figures, figuresAcross, labelsIn, namesOtherKind, NOT_A_COUNT } from "./across.js";
import { headerKey, type Role, type Roles } from "./roles.js";

/** A table whose columns of labels are known. */
export interface Labelled {
  readonly stacks: readonly (readonly string[])[];
  readonly headers: readonly string[];
  readonly sample: readonly TextRow[];
  readonly roles: Roles;
  readonly kind: Dataset;
  readonly source: Source;
  readonly layout: Layout | undefined;
  readonly chosen: ReadonlyMap<Role | "count", number>;
  /** The columns that report.yaml does not name. */
  readonly free: readonly number[];
  readonly fail: (message: string) => never;
  readonly warn: (message: string, column: string) => void;
}

/** These mean a count only where nothing marks the rows as records. */
const MAYBE_COUNT = /^(n|number|num|total|value|obsvalue)$/;
/** What birth certificates call the mother's parity. */
const MAYBE_PARITY = /^(total|number|no|num)+livebirths$/;
const NOT_EVENTS = /\b(id|code|fips|rank|se|error|lower|upper|lcl|ucl)\b/;
/** So many rows with no number twice are not chance. */
const TELLING_ROWS = 20;

export function figuresOf(table: Labelled): Figures[] {
  const { stacks, headers, kind, source, layout, chosen, free } = table;
  const keys = headers.map(plainKey);
  const count = chosen.get("count");
  const only = (column: number | undefined): Figures[] => (column === undefined ? [] : [{ column, labels: {} }]);
  if (source.columns?.count ?? source.columns?.population) return only(count);
  const official = free.flatMap((column) => {
    const labels = layout?.figures?.(keys[column]!, keys, kind);
    return labels ? [{ column, labels }] : [];
  });
  if (official.length > 0 || layout?.columns) return official.length > 0 ? official : only(count);
  // A table of counts may number its rows, but flags such as "infant" among records are not ages across the top.
  const personal = chosen.has("birth_date") || (chosen.has("id") && chosen.has("date"));
  const parity = count !== undefined && MAYBE_PARITY.test(headerKey(headers[count]!)) && chosen.has("age") && isDaily(table);
  if (count !== undefined && (personal || parity) && keys[count] !== "count") refuseUnlessOnes(table, count);
  if (personal) return only(count);

  const isLabel = (column: number): boolean => [...chosen].some(([role, own]) => own === column && role !== "count");
  const taken = [...chosen.keys(), ...(chosen.has("date") ? ["year"] : []), ...(table.roles.all.includes("age") ? [] : ["age"])];
  const across = figuresAcross(
    stacks.map((stack, column) => (free.includes(column) && !isLabel(column) ? stack : [])),
    kind,
    taken,
  );
  if (across.length > 0) {
    if (!layout) reportStrays(across, table);
    return withTrueBands(theWhole(across, table), table);
  }
  const maybe = free.filter((column) => MAYBE_COUNT.test(keys[column]!));
  return only(count ?? (maybe.length === 1 && isCount(table, maybe[0]!) ? maybe[0] : undefined));
}

function numbersIn({ sample }: Labelled, column: number): number[] {
  return sample.flatMap(({ cells }) => parseNumber(cells[column] ?? "") ?? []);
}

/** Whether its dates are days, and do not merely stand for months. */
function isDaily({ sample, chosen }: Labelled): boolean {
  const dates = sample.map(({ cells }) => cells[chosen.get("date") ?? -1] ?? "");
  return (["mdy", "dmy"] as const).every((order) => dates.some((text) => (parseDate(text, order)?.day ?? 0) > 1));
}

/** A column of ones gives the same figures either way. */
function refuseUnlessOnes(table: Labelled, column: number): void {
  if (numbersIn(table, column).every((number) => number === 1)) return;
  const header = table.headers[column]!;
  table.fail(
    `Each row may be one event, or as many as ${quoted(header)} says. ` +
      `If it is a count, say "columns: { count: ${header} }" ${IN_SOURCES}; if not, "ignore: ${header}".`,
  );
}

/** Whether a column with a name such as "Number" counts events, or only numbers the rows or says something else of each. */
function isCount(table: Labelled, column: number): boolean {
  const { headers, sample, kind, chosen } = table;
  if (kind === "population") return true;
  const numbers = numbersIn(table, column);
  const name = plainKey(headers[column]!);
  const serial = numbers.length > 4 && numbers.every((number, i) => number === numbers[0]! + i);
  if (chosen.has("id") || serial) return false;
  const likeIds = name.startsWith("n") && numbers.length >= TELLING_ROWS && new Set(numbers).size === numbers.length;
  // Records repeat their labels, and a table of counts does not.
  const labels = sample.map(({ cells }) => [...chosen.values()].map((label) => cells[label]).join("\n"));
  const distinct = new Set(labels).size === labels.length;
  if (chosen.has("date")) {
    if (numbers.length === 0) return false;
    if (distinct && (!isDaily(table) || (name === "n" && !likeIds))) return true;
    if (!likeIds) refuseUnlessOnes(table, column);
    return false;
  }
  if (likeIds && (!distinct || numbers.every((number, i) => i === 0 || number > numbers[i - 1]!)))
    refuseUnlessOnes(table, column);
  return true;
}

/** A column of numbers among those across the top is likely one more of them, under a header that we cannot read. */
function reportStrays(across: readonly Figures[], table: Labelled): void {
  const { stacks, headers, sample, kind, chosen, free, warn } = table;
  const strays = free.filter((column) => {
    const cells = stacks[column]!.filter(Boolean);
    const explained = (cell: string): boolean =>
      NOT_A_COUNT.test(cell) || NOT_EVENTS.test(plainWords(cell)) || namesOtherKind(cell, kind);
    return (
      column >= Math.max(1, across[0]!.column - 1) &&
      !across.some((one) => one.column === column) &&
      ![...chosen.values()].includes(column) &&
      cells.length > 0 &&
      !cells.some(explained) &&
      !table.roles.recognize(headers[column]!) &&
      !labelsIn(cells.at(-1)!, kind) &&
      numbersIn(table, column).length * 2 > sample.length &&
      numbersIn(table, column).every((number) => kind === "population" || Number.isInteger(number))
    );
  });
  if (strays.length === 0) return;
  const names = strays.map((column) => headers[column]!);
  const remedy =
    `If they are part of the ${kind}, write each header like the others, such as ${quoted(headers[across[0]!.column]!)}. ` +
    `If not, say "ignore: [${names.join(", ")}]" ${IN_SOURCES}.`;
  warn(`The numbers under ${listOf(names.map(quoted), 5)} are left out, as the header is not understood. ${remedy}`, names[0]!);
}

/** Where groups of columns under different headings say the same of themselves, one is the whole and the rest are something else. */
function theWhole(across: Figures[], { roles, kind, fail }: Labelled): Figures[] {
  const clash = across.some((one) =>
    across.some((other) => other.heading !== one.heading && JSON.stringify(other.labels) === JSON.stringify(one.labels)),
  );
  if (!clash) return across;
  const headings = [...new Set(across.map(({ heading }) => heading!))];
  const meansAll = (heading: string): boolean => {
    const meaning = roles.recognize(heading);
    return heading === "" || (meaning?.role === "count" && !meaning.doubt);
  };
  const [whole, another] = headings.filter(meansAll);
  if (whole === undefined || another !== undefined) {
    fail(
      `The columns are in groups, under ${listOf(headings.filter(Boolean).map(quoted), 5)}, and it is not clear which counts all ${kind}. ` +
        "Keep only that group or, if each is a part of the whole, give each part rows of its own.",
    );
  }
  return across.filter(({ heading }) => heading === whole);
}

/** Bare bands across a table of births are mothers' ages, unless they break at 2,500 grams or at 37 weeks. */
function withTrueBands(across: Figures[], { roles, chosen }: Labelled): Figures[] {
  const starts = new Set(across.map(({ labels }) => parseAge(labels.age ?? "")?.from));
  const role = starts.has(2500) ? "birth_weight" : starts.has(37) && !starts.has(25) && !starts.has(30) ? "gestation" : undefined;
  if (!role || !roles.all.includes(role) || chosen.has(role)) return across;
  return across.map(({ labels: { age, ...others }, ...figures }) => ({ ...figures, labels: { ...others, [role]: age } }));
}
