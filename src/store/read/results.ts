import { type Cell, cellId, type Flag, type Key, type Status } from "../../measures/cell.js";
import { ALL } from "../../model/dimension.js";
import type { Schema } from "../../model/schema.js";
import { decimalsOfStep, formatNumber } from "../../stats/rounding.js";
import { RESULTS } from "../format.js";
import { VALUE_COLUMNS } from "../results.js";
import type { StoredBuild } from "../stored-files.js";
import { readCsv } from "./csv.js";

const STATUSES: readonly string[] = ["ok", "unreliable", "incomplete", "suppressed", "not-available", "not-applicable"];

/** What a spreadsheet loses when it saves results.csv: the zeros that end a figure, and those that start an area's code. */
interface Repairs {
  readonly decimals: ReadonlyMap<string, number>;
  readonly areas: readonly string[];
}

/**
 * The cells of a results.csv, by id. With `repairs`, the file is taken to have been through a spreadsheet.
 * `steps` are those of the rounded figures, which only layout.json has.
 */
export function readResults(
  stored: StoredBuild,
  text: string,
  schema: Schema,
  repairs?: Repairs,
  steps?: ReadonlyMap<string, number>,
): Map<string, Cell> {
  const { header, rows, number, fail } = readCsv(stored, RESULTS, text, ["measure", "period", ...VALUE_COLUMNS]);
  const [numerator, denominator, value, lower, upper, display, status, flags] = VALUE_COLUMNS.map((name) => header.indexOf(name));
  const strange = header.slice(0, numerator).find((name) => !schema.keyColumns.includes(name));
  if (strange !== undefined) fail(-1, `"${strange}" is not a key column that this version of vitalbook knows`);
  const keyColumns = schema.keyColumns.map((column) => [column, header.indexOf(column)] as const);
  const codes = new Map(repairs?.areas.filter((area) => /^0\d+$/.test(area)).map((area) => [String(Number(area)), area]));
  const cells = new Map<string, Cell>();
  rows.forEach((row, at) => {
    const key: Record<string, string> = {};
    for (const [column, index] of keyColumns) key[column] = row[index] ?? ALL;
    key.area = codes.get(key.area!) ?? key.area!;
    if (!STATUSES.includes(row[status!]!)) fail(at, `"${row[status!]}" is not a status`);
    const id = cellId(key);
    if (cells.has(id)) fail(at, "the same figure is in an earlier row");
    const exact = number(at, value!);
    let printed = row[display!]!;
    let decimals = /\.(\d+)$/.exec(printed)?.[1]!.length ?? 0;
    const marks = row[flags!] === "" ? [] : (row[flags!]!.split(" ") as Flag[]);
    const step = steps?.get(id);
    if (repairs && printed !== "") {
      if (step !== undefined) decimals = decimalsOfStep(step);
      else if (!marks.includes("rounded")) decimals = repairs.decimals.get(key.measure!) ?? decimals;
      // "225,022" is a whole number to one spreadsheet and a decimal to another, so the value beside it decides.
      const whole = decimals === 0 && exact !== undefined && Math.abs(Number(printed.replace(/[,. ]/g, "")) - exact) <= 0.5;
      printed = formatNumber(whole ? exact : number(at, display!)!, decimals);
    }
    cells.set(id, {
      id,
      key: key as Key,
      numerator: number(at, numerator!),
      denominator: number(at, denominator!),
      value: exact,
      lower: number(at, lower!),
      upper: number(at, upper!),
      decimals,
      ...(step !== undefined && { step }),
      display: printed,
      status: row[status!] as Status,
      flags: marks,
    });
  });
  return cells;
}
