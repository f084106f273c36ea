import { type Cell, cellId, type Flag, keyOf, sharedFlags, type Status } from "../../measures/cell.js";
import { ALL } from "../../model/dimension.js";
import type { Schema } from "../../model/schema.js";
import type { Report } from "../../report/model.js";
import { decimalsOfStep, formatNumber } from "../../stats/rounding.js";
import { RESULTS } from "../format.js";
import { VALUE_COLUMNS } from "../results.js";
import type { StoredBuild } from "../stored-files.js";
import { StoredCsv } from "./csv.js";

const STATUSES: readonly Status[] = ["ok", "unreliable", "incomplete", "suppressed", "not-available", "not-applicable"];

/** What a spreadsheet loses when it saves results.csv: the zeros that end a figure, and those that start an area's code. */
interface Repairs {
  readonly measures: readonly { readonly id: string; readonly decimals: number }[];
  readonly areas: readonly string[];
}

interface ResultsOptions {
  /** Given if the file has been through a spreadsheet. */
  readonly repairs?: Repairs;
  /** The steps of the rounded figures, which only layout.json has. */
  readonly steps?: ReadonlyMap<string, number>;
  /** Another build. The keys and cells that the two have in common are kept in memory once. */
  readonly like?: Pick<Report, "schema" | "cells">;
}

export function openResults(stored: StoredBuild, text: string): StoredCsv {
  return new StoredCsv(stored, RESULTS, text, ["measure", "period", ...VALUE_COLUMNS]);
}

function isSame(a: Cell, b: Cell): boolean {
  return (
    a.value === b.value &&
    a.numerator === b.numerator &&
    a.denominator === b.denominator &&
    a.lower === b.lower &&
    a.upper === b.upper &&
    a.decimals === b.decimals &&
    a.step === b.step &&
    a.display === b.display &&
    a.status === b.status &&
    a.flags === b.flags
  );
}

/** Makes the function that turns a row of results.csv into its cell. */
export function cellReader(
  csv: StoredCsv,
  schema: Schema,
  { repairs, steps, like }: ResultsOptions = {},
): (row: readonly string[]) => Cell {
  const { header } = csv;
  const [numerator, denominator, value, lower, upper, display, status, flags] = VALUE_COLUMNS.map((name) => header.indexOf(name));
  const strange = header.slice(0, numerator).find((name) => !schema.keyColumns.includes(name));
  if (strange !== undefined) csv.fail(`"${strange}" is not a key column that this version of vitalbook knows`);
  const keyColumns = schema.keyColumns.map((name) => ({ name, at: header.indexOf(name) })).filter(({ at }) => at >= 0);
  const codes = new Map(repairs?.areas.filter((area) => /^0\d+$/.test(area)).map((area) => [String(Number(area)), area]));
  const usual = new Map(repairs?.measures.map(({ id, decimals }) => [id, decimals]));
  const twins = like?.schema.keyColumns.join() === schema.keyColumns.join() ? like.cells : undefined;
  // Each name is kept once, and as a copy: a piece of a string keeps the whole file in memory.
  const names = new Map<string, string>();
  const kept = (name: string): string => names.get(name) ?? names.set(name, structuredClone(name)).get(name)!;
  return (row) => {
    const splits: Record<string, string> = {};
    for (const { name, at } of keyColumns) if (row[at] !== ALL) splits[name] = kept(row[at]!);
    if (codes.has(splits.area!)) splits.area = codes.get(splits.area!)!;
    const id = cellId(splits);
    const state = STATUSES[STATUSES.indexOf(row[status!] as Status)] ?? csv.fail(`"${row[status!]}" is not a status`);
    const exact = csv.number(row, value!);
    let printed = row[display!]!;
    let decimals = /\.(\d+)$/.exec(printed)?.[1]!.length ?? 0;
    const marks = sharedFlags(row[flags!] === "" ? [] : (row[flags!]!.split(" ") as Flag[]));
    const step = steps?.get(id);
    if (repairs && printed !== "") {
      if (step !== undefined) decimals = decimalsOfStep(step);
      else if (!marks.includes("rounded")) decimals = usual.get(splits.measure!) ?? decimals;
      // "225,022" is a whole number to one spreadsheet and a decimal to another, so the value beside it decides.
      const whole = decimals === 0 && exact !== undefined && Math.abs(Number(printed.replace(/[,. ]/g, "")) - exact) <= 0.5;
      printed = formatNumber(whole ? exact : csv.number(row, display!)!, decimals);
    }
    const twin = twins?.get(id);
    const cell: Cell = {
      id: twin?.id ?? id,
      key: twin?.key ?? keyOf(splits, schema),
      numerator: csv.number(row, numerator!),
      denominator: csv.number(row, denominator!),
      value: exact,
      lower: csv.number(row, lower!),
      upper: csv.number(row, upper!),
      decimals,
      step,
      display: printed,
      status: state,
      flags: marks,
    };
    return twin && isSame(twin, cell) ? twin : cell;
  };
}

/** The cells of a results.csv, by id, in the order of its rows. */
export function readResults(csv: StoredCsv, schema: Schema, options?: ResultsOptions): Map<string, Cell> {
  const cellOf = cellReader(csv, schema, options);
  const cells = new Map<string, Cell>();
  for (const row of csv.rows()) {
    const cell = cellOf(row);
    if (cells.has(cell.id)) csv.fail("the same figure is in an earlier row");
    cells.set(cell.id, cell);
  }
  return cells;
}
