import { isLimited, type Key } from "../measures/cell.js";
import { ALL } from "../model/dimension.js";
import type { Schema } from "../model/schema.js";
import type { Report, Table } from "../report/model.js";
import { inPrintingOrder } from "../report/table-order.js";
import { jsonLines, oneByOne } from "./format.js";
import type { FileText } from "./text-bytes.js";

/** A key's values in the order of the key columns, with "" for `all`, and none after the last that is split. */
function shortKey(key: Key, { keyColumns }: Schema): string[] {
  const values: string[] = [];
  let length = 0;
  for (let at = 0; at < keyColumns.length; at++) {
    const value = key[keyColumns[at]!]!;
    values.push(value === ALL ? "" : value);
    if (value !== ALL && value !== "") length = at + 1;
  }
  values.length = length;
  return values;
}

/** Each cell's place in the report's list of figures, which is how the stored files point at it. */
export function figureNumbers(report: Report): Map<string, number> {
  const numbers = new Map<string, number>();
  for (const id of report.cells.keys()) numbers.set(id, numbers.size);
  return numbers;
}

/** layout.json: the words and the shape of every table, so that a review can print it again. It holds no figure's value. */
export function layoutJson(report: Report, numbers: ReadonlyMap<string, number>, format: number): FileText {
  const entry = (table: Table, place: { chapter: string } | { profile: string }): object => ({
    ...place,
    id: table.id,
    number: table.number,
    title: table.title,
    units: table.units,
    stub: table.stub,
    axis: table.axis,
    ranked: table.ranked,
    notes: table.notes,
    columns: table.columns.map(({ label, spanner, shows }) => ({ label, spanner, shows })),
    rows: table.rows.map(({ label, detail, role, indent, cells }) => ({
      label,
      detail,
      role: role === "data" ? undefined : role,
      indent: indent || undefined,
      cells: cells.map((id) => (id === undefined ? null : (numbers.get(id) ?? null))),
    })),
  });
  // Only those that results.csv names, in its order: in a public edition, any other would say something about a hidden count.
  const causes = new Set<string>();
  const rounded: unknown[] = [];
  const bounds: unknown[] = [];
  report.cells.forEach(({ id, key, step, bound }) => {
    causes.add(key.cause);
    if (step !== undefined) rounded.push([numbers.get(id), step]);
    if (bound && isLimited(bound)) bounds.push([numbers.get(id), bound.below, bound.above, bound.slight]);
  });
  const placed = [
    ...report.chapters.flatMap((chapter) => inPrintingOrder(chapter).map((table) => ({ table, place: { chapter: chapter.id } }))),
    ...report.profiles.flatMap(({ area, tables }) => tables.map((table) => ({ table, place: { profile: area } }))),
  ];
  const hiddenShares = report.quality.shares.filter(({ events }) => events === undefined).map(({ kind, what }) => [kind, what]);
  return jsonLines({
    format_version: format,
    color: report.appearance.color,
    area_noun: report.areaNoun,
    areas: report.areas,
    causes: Object.fromEntries([...causes].map((id) => [id, report.causes[id]])),
    measures: report.measures.map(({ id, name, unit, decimals }) => ({ id, name, unit, decimals })),
    chapters: report.chapters.map(({ id, letter, title }) => ({ id, letter, title })),
    tables: oneByOne(placed, ({ table, place }) => entry(table, place)),
    key_columns: report.schema.keyColumns,
    figures: oneByOne(report.cells.values(), (cell) => shortKey(cell.key, report.schema)),
    ...(rounded.length > 0 && { rounded }),
    ...(bounds.length > 0 && { bounds }),
    ...(hiddenShares.length > 0 && { hidden_shares: hiddenShares }),
  });
}
