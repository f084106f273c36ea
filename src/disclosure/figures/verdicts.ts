// What an edition tells by the bounds of its incomplete figures, and by the tests that withheld or unknown events bear on.
import { isDeepStrictEqual } from "node:util";
import { remembered } from "../../base/memo.js";
import { pause } from "../../base/pause.js";
import type { Count } from "../../counts/count.js";
import type { Counts } from "../../counts/counts.js";
import { excessOver } from "../../counts/unknown-share.js";
import { boundOf, type ByCount, countedValue, endsOf } from "../../measures/bounds.js";
import { countsIn } from "../../measures/calculator.js";
import { type Cell, isLimited } from "../../measures/cell.js";
import { testsOf } from "../../measures/significance.js";
import { sharesIn, type Unknowns } from "../../measures/unknowns.js";
import { verdictOf } from "../../measures/verdict.js";
import type { Node } from "../constraints/network.js";
import { type EditionCounts, type Figure, LARGEST_SHIFT, type Shift, type Statement } from "./figure.js";

/** Whether some alternative could give one of the figures more than its share of unknowns. A cause's unknowns are two counts. */
function mayDiffer(unknowns: Unknowns): boolean {
  const [shares, margin] = [sharesIn(unknowns, countedValue), 2 * LARGEST_SHIFT];
  return shares.some((own) =>
    shares.some(
      (other) =>
        own !== other &&
        excessOver({ ...own, unknown: own.unknown + margin }, { ...other, unknown: Math.max(0, other.unknown - margin) }) > 0,
    ),
  );
}

function countsOf(cell: Pick<Cell, "working">): Count[] {
  return countsIn(cell.working!.lines);
}

/** A text that is the same for two alternatives only if they move these counts alike. */
function changesAmong(nodes: readonly Node[], shift: Shift | undefined): string {
  let changes = "";
  if (shift) for (const { id } of nodes) if (shift[id] !== 0) changes += `${id}:${shift[id]} `;
  return changes;
}

/** `endsOf` in any alternative, remembered. One seldom moves more than a year or two of a trend. */
function endsIn(edited: EditionCounts): (shift: Shift | undefined) => typeof endsOf {
  const byCell = new Map<object, { counts: Count[]; nodes: Node[]; ends: Map<string, ReturnType<typeof endsOf>> }>();
  return (shift) => (cell, added, valueOf, methods) => {
    const { counts, nodes, ends } = remembered(byCell, cell, () => ({
      counts: countsOf(cell),
      nodes: edited.nodesOf(countsOf(cell)),
      ends: new Map(),
    }));
    let key = changesAmong(nodes, shift);
    for (let at = 0; at < counts.length; at++) if (added(counts[at]!) !== 0) key += `${at}+${added(counts[at]!)} `;
    return remembered(ends, key, () => endsOf(cell, added, valueOf, methods));
  };
}

/** Each such bound and test, as a statement that the figure cannot be shown without. */
export async function verdictsOf(
  figures: readonly Figure[],
  counts: Counts,
  edited: EditionCounts,
  edition?: string,
): Promise<Statement[]> {
  const cells = new Map(figures.map(({ cell }) => [cell.id, cell]));
  const statements: Statement[] = [];
  const ends = endsIn(edited);
  for (const figure of figures) {
    const { cell } = figure;
    const state = (from: readonly Count[], told: (valueOf: ByCount, shift?: Shift) => unknown): void => {
      const nodes = edited.nodesOf(from);
      // One count alone is printed with the figure, so it cannot move.
      if (nodes.length < 2) return;
      const toldIn = (shift?: Shift): unknown => told((count) => edited.valueOf(count, shift), shift);
      const [truth, known] = [toldIn(), new Map<string, boolean>()];
      const holds: Statement["holds"] = (shift) =>
        remembered(known, changesAmong(nodes, shift), () => isDeepStrictEqual(truth, toldIn(shift)));
      statements.push({ nodes, holds, figures: [figure], price: 0, edition });
    };
    if (isLimited(cell.bound)) state(countsOf(cell), (valueOf) => boundOf(cell, cell.decimals, edited.methods, valueOf));
    for (const [, test] of testsOf(cell, cells, { counts, methods: edited.methods })) {
      const unknowns = verdictOf(test).direction === 0 ? [] : test.unknowns().filter(mayDiffer);
      if (unknowns.length === 0 && !test.series.some(({ bound }) => bound)) continue;
      const behind = unknowns.flatMap(({ picked }) => picked.flatMap((own) => (own ? [...own.unknown, own.total] : [])));
      const from = [...test.series.flatMap(countsOf), ...behind.filter(({ value }) => value !== undefined)];
      const isBehind = new Set(from);
      state(from, (valueOf, shift) =>
        verdictOf(
          { ...test, unknowns: () => unknowns },
          (count) => (isBehind.has(count) ? valueOf(count) : countedValue(count)),
          ends(shift),
        ),
      );
    }
    await pause();
  }
  return statements;
}
