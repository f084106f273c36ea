import { remembered } from "../../base/memo.js";
import { pause } from "../../base/pause.js";
import type { DisclosureRule, Methods } from "../../config/config.js";
import { sharesOf } from "../../counts/checks/unknowns.js";
import type { Count } from "../../counts/count.js";
import { Calculator } from "../../measures/calculator.js";
import { findMeasure } from "../../measures/catalog/index.js";
import { type Cell, firstAndLastYear, type Key, splitsIn } from "../../measures/cell.js";
import { withSignificance } from "../../measures/significance.js";
import { type Band, parseBandLabel } from "../../model/band.js";
import { EVENT_DATASETS } from "../../model/dataset.js";
import { ALL, UNKNOWN } from "../../model/dimension.js";
import { type Filter, type Restriction, yearsIn } from "../../model/filter.js";
import { type Cause, findStandard } from "../../model/reference.js";
import type { Schema } from "../../model/schema.js";
import { allCauses } from "../../report/plan/plan.js";
import type { Contents } from "./edition.js";
import { printedCounts } from "./figure.js";

/** What an earlier public edition printed, and the settings that it was made with. */
export interface EarlierEdition {
  readonly name: string;
  readonly year: number;
  readonly rule: DisclosureRule;
  readonly methods: Methods;
  readonly regions: Readonly<Record<string, readonly string[]>>;
  readonly causes: readonly Cause[];
  readonly cells: ReadonlyMap<string, Cell>;
  /** The rows of its appendix on data quality that it hid. */
  readonly hiddenShares: readonly (readonly [kind: string, what: string])[];
  /** A count as it was in the release that the edition was made from, if the project has that release. */
  readonly countThen?: (count: Count) => number | undefined;
}

/** The bands that earlier editions' figures are by, which today's files must be tallied by too. */
export function bandsIn(editions: readonly Pick<EarlierEdition, "cells" | "methods">[], schema: Schema): Map<string, Band[]> {
  const keys = editions.flatMap(({ cells }) =>
    [...cells.values()].flatMap(({ key }) => (key.measure === "population" ? [] : [key])),
  );
  const standards = editions.flatMap(({ methods }) => findStandard(methods.standard)?.groups ?? []);
  return new Map(
    schema.ofKind("bands").map((field) => {
      const bands = [...new Set(keys.map((key) => key[field]!))].flatMap((label) => parseBandLabel(label) ?? []);
      return [field, field === "age" ? [...bands, ...standards] : bands];
    }),
  );
}

/** An earlier edition, with the workings that today's files give for its cells. */
export async function contentsOfEarlier(
  edition: EarlierEdition,
  today: Calculator,
  regionsToday: EarlierEdition["regions"],
): Promise<Contents> {
  const { name, year, rule, methods, hiddenShares, countThen } = edition;
  // An edition does not store the counts in its appendix, so each is taken as printed unless it says otherwise.
  const shares = EVENT_DATASETS.flatMap((kind) =>
    sharesOf(today.counts, kind, year).filter(
      ({ what }) => !hiddenShares.some((share) => share[0] === kind && share[1] === what),
    ),
  );
  const cells = await workedAgain(edition, today, regionsToday);
  return { name, year, rule, methods, cells, lists: [], shares: shares.map(({ events }) => events), countThen };
}

/** The counts that an edition had as a figure or as a numerator, and hid there. */
export function hiddenCountsIn({ cells }: Contents): Count[] {
  return [...cells].flatMap(([cell, { status }]) => {
    const isOneCount = cell.key.measure !== "population" && cell.working!.lines[0]?.numerator.length === 1;
    return status === "suppressed" && isOneCount ? printedCounts(cell).slice(0, 1) : [];
  });
}

async function workedAgain(
  edition: EarlierEdition,
  today: Calculator,
  regionsToday: EarlierEdition["regions"],
): Promise<Map<Cell, Cell>> {
  const { counts } = today;
  const calculator = new Calculator(counts, edition.methods, findStandard(edition.methods.standard) ?? today.standard);
  const causes = new Map(allCauses(edition).map((cause) => [cause.id, cause]));
  const regions = new Map<string, Restriction>();
  const restriction = (dimension: string, label: string): Restriction | undefined => {
    if (label === UNKNOWN) return label;
    if (dimension === "cause") return causes.get(label);
    if (dimension !== "region") return counts.schema.isBanded(dimension) ? parseBandLabel(label) : label;
    // Counts are kept by a region's name, and today's region of that name may have other areas.
    const areas = edition.regions[label];
    const name = String(areas) === String(regionsToday[label]) ? label : `${label} (${areas?.join(", ")})`;
    return areas && remembered(regions, label, () => ({ name, areas }));
  };
  const cellFor = (key: Key): Cell | undefined => {
    const [from, to] = firstAndLastYear(key);
    const restrictions = splitsIn(key).flatMap((split) =>
      split === "of" ? [] : [[split, restriction(split, key[split]!)] as const],
    );
    const measure = findMeasure(key.of === ALL ? key.measure : key.of);
    if (!measure || measure.formula === "model" || restrictions.some(([, value]) => value === undefined)) return undefined;
    const filter: Filter = { period: { from, to }, ...Object.fromEntries(restrictions) };
    return key.of === ALL ? calculator.cell(measure, filter) : calculator.trend(measure, filter, yearsIn(filter.period));
  };
  const pairs: [cell: Cell, printed: Cell][] = [];
  for (const printed of edition.cells.values()) {
    const cell = cellFor(printed.key);
    if (cell) pairs.push([cell, printed]);
    await pause();
  }
  const cells = new Map(pairs.map(([cell]) => [cell.id, cell]));
  return new Map(pairs.map(([cell, printed]) => [withSignificance(cell, cells, calculator), printed]));
}
