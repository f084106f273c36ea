import { pause } from "../../base/pause.js";
import type { DisclosureRule, Methods } from "../../config/config.js";
import type { Count } from "../../counts/count.js";
import type { Counts } from "../../counts/counts.js";
import { countsIn } from "../../measures/calculator.js";
import type { Cell } from "../../measures/cell.js";
import { isInGroups } from "../../measures/measure.js";
import type { Comparison } from "../../measures/significance.js";
import type { Network } from "../constraints/network.js";
import { mustHideCount } from "../small-counts.js";
import { HEADLINE } from "../suppression/prices.js";
import { completenessOf } from "./completeness.js";
import { EditionCounts, Figure, printedCounts, printsNumbers, type Statement } from "./figure.js";
import { type Placing, rankingsOf } from "./ranking.js";
import { verdictsOf } from "./verdicts.js";

/** What an edition has a place for, whether it is the one being made or an earlier one. */
export interface Contents {
  /** An earlier edition's name. */
  readonly name?: string;
  readonly year: number;
  /** Set if it is one area's own report. */
  readonly area?: string;
  readonly rule: DisclosureRule;
  readonly methods: Methods;
  /** Each cell with its working, beside the cell that is printed. */
  readonly cells: ReadonlyMap<Cell, Cell>;
  /** The `rankedBy` of each row or column in a list of leading causes. */
  readonly lists: readonly (readonly Count[])[];
  /** The counts in the appendix on data quality. */
  readonly shares: readonly Count[];
  readonly countThen?: (count: Count) => number | undefined;
}

/** What an edition tells of the counts. */
export interface EditionModel {
  readonly figures: readonly Figure[];
  readonly statements: readonly Statement[];
  /** By one of the `lists` or the `shares`. */
  readonly statementOf: ReadonlyMap<readonly Count[] | Count, Statement>;
}

/** The counts that an edition has a place for, and that today's files give. */
export function countsOf({ cells, shares }: Contents): Count[] {
  return [...[...cells.keys()].filter(printsNumbers).flatMap(printedCounts), ...shares].filter(
    ({ value }) => value !== undefined,
  );
}

/** Its figures are numbered from `firstId`. */
export async function modelOf(contents: Contents, network: Network, counts: Counts, firstId: number): Promise<EditionModel> {
  const { name: edition, rule, year } = contents;
  const edited = new EditionCounts(network, contents.methods, contents.countThen);
  const figures = await figuresOf(contents, edited, firstId);

  const byCell = new Map(figures.map((figure) => [figure.cell, figure]));
  // A cause keeps its place in a list even where its rank is hidden. An earlier edition's lists are known only by their ranks.
  const ranks = [...contents.cells.keys()]
    .filter(({ working, value }) => working!.formula === "rank" && value !== undefined)
    .map((cell): Placing => {
      const listed = edition !== undefined && cell.key.period === String(year);
      return { counts: countsIn(cell.working!.lines), rank: byCell.get(cell), listed, price: 0 };
    });
  const lists = contents.lists.map((rankedBy): Placing => {
    const { period: _period, cause: _cause, ...group } = rankedBy[0]!.filter;
    const isOfWhole = Object.entries(group).every(([split, value]) => !value || (split === "area" && value === contents.area));
    return { counts: rankedBy, listed: true, price: isOfWhole ? HEADLINE : 1 };
  });
  const rankings = await rankingsOf([...lists, ...ranks], network, rule, edition);
  // An earlier ranking with no rank left was withdrawn.
  const orders = [...rankings.values()].filter((order) => edition === undefined || order.figures.length > 0);

  const statementOf = new Map<readonly Count[] | Count, Statement>();
  for (const list of lists) if (rankings.has(list)) statementOf.set(list.counts, rankings.get(list)!);
  for (const count of contents.shares.filter((each) => !mustHideCount(each, rule))) {
    const node = network.nodeOf(count);
    statementOf.set(count, { nodes: [node], holds: (shift) => shift[node.id] === 0, figures: [], price: 1, edition });
  }
  const statements = [
    ...new Set([...orders, ...statementOf.values()]),
    ...(await completenessOf(figures, network, counts, edition)),
    ...(await verdictsOf(figures, counts, edited, edition)),
  ];
  return { figures, statements, statementOf };
}

/** A count that was printed in full must stay as it is, whatever it was. Any other figure needs values to be worked out from. */
function canBeFollowed(cell: Cell): boolean {
  const working = cell.working!;
  return printsNumbers(cell) || (!working.rests && !isInGroups(working) && working.lines.length > 0);
}

async function figuresOf({ name: edition, cells }: Contents, counts: EditionCounts, firstId: number): Promise<Figure[]> {
  const byId = new Map<string, Figure>();
  const shown = [...cells].filter(([cell, printed]) => printsNumbers(printed) && canBeFollowed(cell));
  const isTrend = ([cell]: readonly Cell[]): number => Number(cell!.working!.rests !== undefined);
  for (const [cell, printed] of shown.sort((a, b) => isTrend(a) - isTrend(b))) {
    const years = cell.working!.rests?.map((id) => byId.get(id)) ?? [];
    if (!years.every((figure) => figure !== undefined)) continue;
    byId.set(
      cell.id,
      new Figure(firstId + byId.size, cell, counts, edition === undefined ? undefined : { edition, cell: printed }, years),
    );
    await pause();
  }
  for (const figure of byId.values()) {
    for (const [comparison, id] of Object.entries(figure.cell.comparedWith ?? {}) as [Comparison, string][]) {
      const other = byId.get(id);
      if (other) for (const side of [figure, other]) side.tests.push({ comparison, figure, other, truth: undefined });
    }
  }
  return [...byId.values()];
}
