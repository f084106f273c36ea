// How a sentence quotes a figure, and points to its table.
import type { Cell } from "../../../measures/cell.js";
import type { Report, Table } from "../../../report/model.js";
import { measureOf } from "../lookup.js";
import { inWords } from "../wording.js";
import { linked } from "../working-links.js";

/** Plain data for a template. A fact that the cells cannot support is undefined. */
export type Facts = Readonly<Record<string, unknown>>;

export function reference(table: Table | undefined): Facts | undefined {
  return table && { id: table.id, number: table.number };
}

export function printed(report: Report, cell: Cell, figure: string = inWords(cell)): { value: string; unit: string } {
  const { unit, per, formula } = measureOf(report, cell.key.measure);
  const percent = formula === "percent" || (per === 100 && unit.startsWith("percent"));
  const value = linked(report, cell, percent ? `${figure}%` : figure);
  return { value, unit: percent ? "" : unit.replace(/^in /, "") };
}
