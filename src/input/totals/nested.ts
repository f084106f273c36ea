// Beside the rows of some cities, a row with no city may be the rest of the county or the whole of it. No sum can tell which.
import { remembered } from "../../base/memo.js";
import { IN_SOURCES } from "../../config/config.js";
import { isTotal } from "../../model/labels.js";
import { valueMap } from "../decoding/column-reader.js";
import type { StageLog } from "../stage.js";
import { cellText, firstAlike } from "../tables/table.js";
import { liveRows, sizesOf, type SortedTable } from "./sums.js";

/** Asks which it is, unless some such row is smaller than the cities beside it, and so cannot be their total. */
export function checkBlankPlaces(table: SortedTable, log: StageLog): SortedTable {
  const { roles, job } = table.mapping;
  for (const column of table.labels.filter(({ role }) => roles.dimension(role)?.within)) {
    const { role, header, texts } = column;
    if (!texts.includes("") || texts.some(isTotal) || valueMap(table.mapping, role, header).has("")) continue;
    const [rows, sizes] = [liveRows(table), sizesOf(table)];
    const others = table.labels.filter((other) => other !== column && !roles.schema.parentsOf(other.role!).includes(role!));
    const groups = new Map<number, { blank: number; named: number }>();
    firstAlike(others, rows).forEach((first, i) => {
      const group = remembered(groups, first, () => ({ blank: 0, named: 0 }));
      group[cellText(column, rows[i]!) === "" ? "blank" : "named"] += sizes[rows[i]!]!;
    });
    const withPlaces = [...groups.values()].filter(({ named }) => named > 0);
    if (withPlaces.length === 0 || withPlaces.some(({ blank, named }) => blank < named)) continue;
    const parent = roles.schema.dimension(roles.dimension(role)!.within!).title;
    // Too large a population would lower every rate of the area. Counts of events are more often split, and checked against it.
    const isPopulation = job.kind === "population";
    const seen = `The rows with no ${role} may be of the whole ${parent}, or of the rest of it${isPopulation ? "" : ", which is how they are read"}.`;
    const remedy = `For the whole, say values: { ${role}: { "": total } } ${IN_SOURCES}; for the rest, "unknown" in place of "total".`;
    const line = table.lines[rows.find((row) => cellText(column, row) === "")!];
    log.add({ severity: isPopulation ? "error" : "warning", line, column: header, message: `${seen} ${remedy}` });
  }
  return table;
}
