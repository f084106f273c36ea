// Everything that tells a total from its parts. Rules about labels come first, and `separateTotals` follows once they are decoded.
import { StageLog, type StageResult } from "../stage.js";
import type { LabelledTable } from "../tables/table.js";
import { nameBlankTotals } from "./blank.js";
import { findByNumbers } from "./by-numbers.js";
import { jurisdictionOf, markJurisdiction } from "./named.js";
import { checkBlankPlaces } from "./nested.js";
import { spellOutTotals, surplusTotals, totalsOutsideFields } from "./stated.js";
import type { SortedTable } from "./sums.js";
import { checkUnlikeRows } from "./unlike-rows.js";

export { separateTotals } from "./levels.js";
export { statedTotals } from "./stated.js";
export { addsUp } from "./sums.js";

/** A table in which every total is labelled as one. */
export interface TotalledTable extends SortedTable {
  /** The name on the rows that total the other areas. */
  readonly jurisdiction?: string;
  /** By `totalsOutsideFields`. */
  readonly hidden: Int32Array;
}

/** Each gives the table with the totals that it has found labelled, and logs what it concluded or doubts. They run in this order. */
const RULES: readonly ((table: SortedTable, log: StageLog) => SortedTable)[] = [
  spellOutTotals,
  nameBlankTotals,
  checkBlankPlaces,
  markJurisdiction,
  findByNumbers,
  checkUnlikeRows,
];

/** The fifth stage: which rows are totals. */
export function findTotals(labelled: LabelledTable): StageResult<TotalledTable> {
  const log = new StageLog();
  const table = RULES.reduce<SortedTable>((current, rule) => rule(current, log), { ...labelled, surplus: new Set() });
  const surplus = new Set([...table.surplus, ...surplusTotals(table)]);
  return log.result({ ...table, jurisdiction: jurisdictionOf(table), surplus, hidden: totalsOutsideFields(table) });
}
