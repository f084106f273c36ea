import { type CsvValue, toCsv } from "../io/csv.js";
import type { Cell } from "../measures/cell.js";
import type { Schema } from "../model/schema.js";
import { roundHalfAway } from "../stats/rounding.js";
import { type FileText, TextBytes } from "../store/text-bytes.js";
import { FACTORS } from "./attribution/reason.js";
import type { Change } from "./compare/compare.js";

const CHANGE_COLUMNS = [
  "old",
  "new",
  "change",
  "reason",
  ...FACTORS.map((factor) => `from_${factor}`),
  ...["old", "new"].flatMap((side) => [`${side}_lower`, `${side}_upper`, `${side}_status`]),
  "note",
  "late_or_recoded",
];

function limitsAndStatus(cell: Cell | undefined): CsvValue[] {
  const printed = (limit?: number): number | undefined =>
    limit === undefined ? undefined : roundHalfAway(limit, cell!.decimals);
  return [printed(cell?.lower), printed(cell?.upper), cell?.status];
}

/** changes.csv: a row for each figure that differs. */
export function changesCsv(changes: readonly Change[], { keyColumns }: Schema): FileText {
  const rowOf = ({ cell, old, new: next, change, reason, shares, note, revision }: Change): CsvValue[] => [
    ...keyColumns.map((column) => cell.key[column]),
    old?.display,
    next?.display,
    change,
    reason,
    ...FACTORS.map((factor) => (shares?.[factor] === undefined ? undefined : roundHalfAway(shares[factor], cell.decimals + 3))),
    ...limitsAndStatus(old),
    ...limitsAndStatus(next),
    note,
    revision,
  ];
  const text = new TextBytes();
  text.add(toCsv([[...keyColumns, ...CHANGE_COLUMNS]]));
  for (const change of changes) text.add(toCsv([rowOf(change)]));
  return text.finish();
}
