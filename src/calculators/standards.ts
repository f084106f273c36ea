import { existsSync } from "node:fs";
import { type Finding, stopOnError, VitalbookError } from "../base/finding.js";
import { didYouMean, listOf } from "../base/words.js";
import { columnOf, readTable } from "../input/plain-table.js";
import { STANDARD_COLUMNS, standardIn } from "../input/standard.js";
import { isTotal, quoted } from "../model/labels.js";
import { findStandard, type Standard, STANDARD_NAMES } from "../model/reference.js";
import { type CalculatorOptions, optionError } from "./options.js";
import { FigureReader } from "./reading/figure-reader.js";

/** A built-in standard, followed by the other groupings that it is published in. Empty if there is none of that name. */
export function standardGroupings(name: string): Standard[] {
  const named = findStandard(name);
  if (!named) return [];
  const others = ["11", "19", "21", "single"].map((grouping) => findStandard(named.id.replace(/[^-]+$/, grouping)));
  return [named, ...others.filter((other) => other !== undefined).filter(({ id }) => id !== named.id)];
}

/** A standard in a file of its own, whose figures are read as those of a `standard` column are. */
async function readStandardFile(path: string, options: CalculatorOptions): Promise<Standard> {
  const table = await readTable(path, { columns: Object.values(STANDARD_COLUMNS).flat() });
  // Such a file may have both counts and proportions, of which one is read.
  const [age, weight] = Object.values(STANDARD_COLUMNS).map((headers) => columnOf(table, ...headers)) as [number, number];
  if (age < 0 || weight < 0) return standardIn(table);
  const findings: Finding[] = [];
  const reader = new FigureReader(
    table,
    { standard: [table.header[weight]!] },
    { standard: { kind: "weights" } },
    options,
    findings,
  );
  const rows = reader.rows
    .filter(({ cells }) => !isTotal(cells[age]!))
    .map((row) => ({ ...row, cells: row.cells.with(weight, String(reader.number(row, "standard", true))) }));
  stopOnError(findings);
  return standardIn({ ...table, rows, decimal: "." });
}

/** What `--standard` names: a built-in standard or a file. */
export async function chosenStandard(name: string, options: CalculatorOptions): Promise<Standard[]> {
  const groupings = standardGroupings(name);
  if (groupings.length > 0) return groupings;
  if (existsSync(name)) return [await readStandardFile(name, options)];
  const choices = `Choose ${listOf(STANDARD_NAMES, Infinity, "or")}.${didYouMean(name, STANDARD_NAMES)}`;
  throw new VitalbookError([optionError("standard", `${quoted(name)} is neither a built-in standard nor a file. ${choices}`)]);
}
