import type { Count } from "../../counts/count.js";
import type { Cell } from "../../measures/cell.js";
import { averagesIn, segmentsOf } from "../../measures/segments.js";
import type { Report, Row, Table } from "../../report/model.js";
import { TOO_MANY_TIES } from "../../report/tables/profiles.js";

type PublicTables = Pick<Report, "chapters" | "profiles" | "cells" | "causes" | "omitted">;

/**
 * A cause's position in a list of leading causes reveals something about its count, and so does being listed at all.
 * So ranked rows and columns that `mayList` refuses are removed, and not just blanked.
 */
export function publicLayout(
  report: Report,
  cells: ReadonlyMap<string, Cell>,
  mayList: (rankedBy: readonly Count[]) => boolean,
): PublicTables {
  const omitted = [...report.omitted];
  // A segment's years tell of the counts. The audit answers for them through the average, so they go when that is hidden.
  const hiddenTrends = [...averagesIn(cells).values()].filter(({ value }) => value === undefined);
  const untold = new Set<string | undefined>(hiddenTrends.flatMap((average) => segmentsOf(average, cells).map(({ id }) => id)));
  const edit = <T extends { readonly tables: readonly Table[] }>(part: T): T => ({
    ...part,
    tables: part.tables.flatMap((table) => {
      const rows = table.rows.filter((row) => !untold.has(row.cells[0]));
      const kept = table.ranked ? dropSmallCauses({ ...table, rows }, mayList) : { ...table, rows };
      if (!kept && table.number)
        omitted.push({
          what: `Table ${table.number}, ${table.title}. Its counts are too small to rank in a public edition`,
          needs: "",
        });
      return kept ?? [];
    }),
  });
  const parts = { chapters: report.chapters.map(edit), profiles: report.profiles.map(edit) };

  // The order of the cells is that of results.csv, so it must come from the shortened tables and not from the full ones.
  const before = reachable(report, idsIn(report));
  const loose = [...cells.keys()].filter((id) => !before.has(id) && !untold.has(id)).sort();
  const kept = new Map([...reachable({ cells }, [...idsIn(parts), ...loose])].map((id) => [id, cells.get(id)!]));
  const causes = new Set([...kept.values()].map((cell) => cell.key.cause));
  return {
    ...parts,
    cells: kept,
    causes: Object.fromEntries(Object.entries(report.causes).filter(([id]) => causes.has(id))),
    omitted,
  };
}

export function tablesOf(report: Pick<Report, "chapters" | "profiles">): Table[] {
  return [...report.chapters, ...report.profiles].flatMap((part) => part.tables);
}

function idsIn(parts: Pick<Report, "chapters" | "profiles">): string[] {
  return tablesOf(parts).flatMap((table) => table.rows.flatMap((row) => row.cells.filter((id) => id !== undefined)));
}

/** The cells given, and then those that they were compared with or computed from. */
function reachable({ cells }: Pick<Report, "cells">, ids: readonly string[]): Set<string> {
  const found = new Set(ids.filter((id) => cells.has(id)));
  for (const id of found) {
    const { comparedWith, working } = cells.get(id)!;
    for (const other of [comparedWith?.jurisdiction, comparedWith?.yearBefore, ...(working?.rests ?? [])])
      if (other !== undefined && cells.has(other)) found.add(other);
  }
  return found;
}

function dropSmallCauses(table: Table, mayList: (rankedBy: readonly Count[]) => boolean): Table | undefined {
  const stays = ({ rankedBy }: { readonly rankedBy?: readonly Count[] }): boolean => !rankedBy || mayList(rankedBy);
  if (![...table.rows, ...table.columns].some((line) => line.rankedBy && stays(line))) return undefined;
  const columns = table.columns.filter(stays).map((column) => ({ ...column, rankedBy: undefined }));
  const headingOf = (i: number): Row => table.rows.findLast((row, at) => at <= i && row.role === "heading") ?? table.rows[i]!;
  const rows = table.rows
    .filter((row, i) => stays(row) && stays(headingOf(i)))
    .filter((row, i, all) => row.role !== "heading" || (all[i + 1]?.role ?? "heading") !== "heading")
    .map((row) => ({ ...row, rankedBy: undefined, cells: row.cells.filter((_, at) => stays(table.columns[at]!)) }));
  return {
    ...table,
    columns,
    rows,
    notes: [...table.notes.filter((note) => note !== TOO_MANY_TIES), "Causes with too few deaths to show are not listed."],
  };
}
