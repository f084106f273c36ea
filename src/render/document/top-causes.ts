import { allCauses } from "../../config/causes.js";
import { ALL } from "../../model/dimension.js";
import { containsCodes } from "../../model/icd10.js";
import type { Cause } from "../../model/reference.js";
import type { Report, Table } from "../../report/model.js";
import { cellAt, cellsAlong, cellsOf, onlyShown, type Shown } from "./lookup.js";

export interface CauseCount {
  readonly cause: string;
  readonly deaths: Shown;
  readonly percent?: Shown;
  readonly rank?: number;
}

interface Causes {
  readonly table: Table;
  /** False when the data has only selected causes, none of which may then be called leading. */
  readonly leading: boolean;
  /** Some of the selected causes are suppressed, and may have more deaths than these. */
  readonly someHidden: boolean;
  /** Most deaths first. */
  readonly counts: readonly CauseCount[];
}

export type Deaths = "deaths" | "infant-deaths";

/** The ids of those that are part of another among them, so that showing both would count some deaths twice. */
function partsAmong(ids: readonly string[]): string[] {
  const causes = allCauses({ causes: [] }).filter(({ id }) => ids.includes(id));
  // Of two with the same codes, the first stands.
  const isPart = ({ codes }: Cause, at: number): boolean =>
    causes.some((other, place) => containsCodes(other.codes, codes) && (place < at || !containsCodes(codes, other.codes)));
  return causes.filter(isPart).map(({ id }) => id);
}

/** The jurisdiction's causes of death or of infant death, in the report year. */
export function causesOf(report: Report, tables: readonly Table[], of: Deaths): Causes | undefined {
  // Infant causes are ranked, and their shares taken, among the deaths at age 0.
  const age = of === "deaths" ? ALL : "0";
  const ranks = { measure: "cause-rank", age };
  const ranking = tables.find((table) => cellsAlong(report, table, ranks, "cause").length > 0);
  for (const table of ranking ? [ranking] : tables) {
    const held = new Set(cellsOf(report, table));
    const all = onlyShown(cellsAlong(report, table, { measure: of }, "cause")).map((deaths): CauseCount => {
      const beside = (measure: string): Shown | undefined =>
        onlyShown([cellAt(report, { ...deaths.key, measure, age })]).find((cell) => held.has(cell));
      return { cause: deaths.key.cause, deaths, percent: beside("percent-of-deaths"), rank: beside("cause-rank")?.value };
    });
    const someHidden =
      !ranking && cellsAlong(report, table, { measure: of }, "cause").some(({ status }) => status === "suppressed");
    // A public edition withdrew the ranking, so a hidden cause may well be the first.
    if (someHidden && report.measures.some(({ id }) => id === "cause-rank")) continue;
    const parts = ranking ? [] : partsAmong(all.map((each) => each.cause));
    const counts = all.filter(
      (each) => each.deaths.value > 0 && (ranking ? each.rank !== undefined : !parts.includes(each.cause)),
    );
    if (counts.length > 1)
      return {
        table,
        leading: ranking !== undefined,
        someHidden,
        counts: counts.sort((a, b) => b.deaths.value - a.deaths.value),
      };
  }
  return undefined;
}
