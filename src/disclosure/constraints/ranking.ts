import type { Count } from "../../counts/count.js";
import type { Report, Table } from "../../report/model.js";
import type { Constraint } from "../solvers/simplex.js";
import type { Network, Node } from "./network.js";

/** Causes put in order by their counts. The order reveals something even about the hidden counts. */
export interface RankOrder {
  readonly nodes: readonly Node[];
  /** Those whose position is published, as a rank or by the order of a table. */
  readonly placed: Set<Node>;
  /** Whether a table lists the leading causes, so that the others are known to be lower. */
  listed: boolean;
}

export function tablesOf(report: Pick<Report, "chapters" | "profiles">): Table[] {
  return [...report.chapters, ...report.profiles].flatMap((part) => part.tables);
}

/** The ranking behind each rank cell (by its id) and each ranked row or column (by its `rankedBy`). */
export function findRankings(
  report: Report,
  network: Network,
  mustHide: (count: number) => boolean,
): Map<string | readonly Count[], RankOrder> {
  const byNodes = new Map<string, RankOrder>();
  const found = new Map<string | readonly Count[], RankOrder>();
  const add = (owner: string | readonly Count[], counts: readonly Count[]): void => {
    if (counts[0]?.value === undefined) return;
    const nodes = counts.filter((count) => count.value !== undefined).map((count) => network.nodeOf(count));
    const ordered = [...new Set(nodes)].sort((a, b) => b.value! - a.value! || a.id - b.id);
    const key = ordered.map((node) => node.id).join();
    if (!byNodes.has(key)) byNodes.set(key, { nodes: ordered, placed: new Set(), listed: false });
    const ranking = byNodes.get(key)!;
    if (!mustHide(counts[0].value)) ranking.placed.add(nodes[0]!);
    ranking.listed ||= typeof owner !== "string";
    found.set(owner, ranking);
  };
  for (const { id, working, value } of report.cells.values()) {
    if (working?.formula !== "rank" || value === undefined) continue;
    const counts = working.lines.map((line) => line.numerator[0]!.count);
    add(id, counts);
  }
  for (const { rows, columns } of tablesOf(report))
    for (const { rankedBy } of [...rows, ...columns]) if (rankedBy) add(rankedBy, rankedBy);
  return found;
}

/** What must stay true of changes to the counts, if the ranking is to be printed just the same. */
export function orderConstraints({ nodes, placed, listed }: RankOrder, threshold: number): Constraint[] {
  const constraints: Constraint[] = [];
  const keepAbove = (upper: Node, lower: Node, tied: boolean): void => {
    const lead = upper.value! - lower.value!;
    constraints.push({
      variables: [upper.id, lower.id],
      coefficients: [1, -1],
      low: Math.min(0, 1 - lead),
      high: tied ? 0 : Infinity,
    });
  };
  const keepWithin = (node: Node, least: number, most: number): void => {
    constraints.push({ variables: [node.id], coefficients: [1], low: least - node.value!, high: most - node.value! });
  };
  const ranked = nodes.filter((node) => placed.has(node));
  const others = nodes.filter((node) => !placed.has(node));
  ranked.slice(1).forEach((node, i) => keepAbove(ranked[i]!, node, ranked[i]!.value === node.value));
  // A list stops where the counts become small, and an intruder can see that it did.
  const cutShort = listed && others.every((node) => node.value! < threshold);
  for (const node of others) {
    const above = ranked.findLast((other) => other.value! >= node.value!);
    const below = ranked.find((other) => other.value! < node.value!);
    if (above) keepAbove(above, node, false);
    if (below) keepAbove(node, below, false);
    if (cutShort) keepWithin(node, 0, threshold - 1);
  }
  const last = ranked.findLast((node) => node.value! >= threshold);
  if (listed && last) keepWithin(last, threshold, Infinity);
  return constraints;
}
