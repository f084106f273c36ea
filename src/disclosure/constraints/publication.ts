import type { DisclosureRule } from "../../config/config.js";
import type { Count } from "../../counts/count.js";
import { type Cell, splitsIn } from "../../measures/cell.js";
import type { Report } from "../../report/model.js";
import { isSmall } from "../small-counts.js";
import type { Constraint } from "../solvers/simplex.js";
import { eventsInAgeGroups, exposedCounts, fewestForAgeGroups, isFromAgeGroups } from "./exposure.js";
import { Extents } from "./extent.js";
import { frechetBounds } from "./frechet-bounds.js";
import { Network, type Node, type Relation } from "./network.js";
import { solveRemainders, tightenBounds } from "./propagation.js";
import { findRankings, type RankOrder } from "./ranking.js";

/** A report as an intruder models it: counts, the figures that reveal them, and the sums that relate them. */
export interface Publication {
  readonly rule: DisclosureRule;
  readonly network: Network;
  readonly relations: readonly Relation[];
  /** Those of the relations that the true counts do not satisfy. */
  readonly broken: ReadonlySet<Relation>;
  /** Fréchet bounds: what three tables reveal together, beyond the sums. */
  readonly bounds: readonly Constraint[];
  /** By node: the true count or, where the report does not determine it, one that fits. */
  readonly values: Float64Array;
  /** By cell id: the counts that it reveals. */
  readonly exposed: ReadonlyMap<string, readonly Node[]>;
  readonly rankings: ReadonlyMap<string | readonly Count[], RankOrder>;
  /** The jurisdiction's own totals. */
  readonly headlines: ReadonlySet<Node>;
  /** Primary suppressions: the printed counts that the rule itself hides. */
  readonly primary: readonly Node[];
  readonly protections: readonly Protection[];
  /** Whether a figure built from age groups is shown reveals whether it has the minimum of events. */
  readonly minimumEventBounds: readonly Constraint[];
}

/** Counts to protect, and what the intruder is assumed to know. */
export interface Protection {
  readonly targets: readonly Node[];
  /** The least and the most that the intruder knows a count to be, if it is not shown. */
  readonly possible: (node: Node) => [least: number, most: number];
}

export function mustHide(count: number, { threshold, zeros }: DisclosureRule): boolean {
  return isSmall(count, threshold) || (count === 0 && zeros === "hide");
}

/** Whether a figure built from age groups has too few events to be printed. */
export function tooFewEvents(cell: Cell, rule: DisclosureRule): boolean {
  return (eventsInAgeGroups(cell)?.value ?? Infinity) < fewestForAgeGroups(rule);
}

export function publicationOf(report: Report, rule: DisclosureRule): Publication {
  const network = new Network(new Extents(report.schema));
  const print = (counts: readonly Count[]): Node[] => {
    const nodes = counts.filter((count) => count.value !== undefined).map((count) => network.nodeOf(count));
    for (const node of nodes) node.printed = true;
    return nodes;
  };
  const exposed = new Map<string, Node[]>();
  const headlines = new Set<Node>();
  for (const cell of report.cells.values()) {
    const nodes = tooFewEvents(cell, rule) ? [] : print(exposedCounts(cell));
    exposed.set(cell.id, nodes);
    const unsplit = splitsIn(cell.key).length === 0;
    if (unsplit && !isFromAgeGroups(cell.working)) for (const node of nodes) headlines.add(node);
  }
  for (const { counts } of report.quality.shares) if (counts) print([counts.events, counts.total]);
  const rankings = findRankings(report, network, (count) => mustHide(count, rule));
  const minimumEventBounds = [...report.cells.values()].flatMap((cell) => minimumEventBound(cell, network, rule) ?? []);
  const relations = network.findRelations();
  const { values, broken } = solveRemainders(network.nodes, relations, (value) => isSmall(value, rule.threshold));
  const primary = network.nodes.filter(({ value, printed }) => printed && mustHide(value!, rule));
  const protections = [smallCounts(network, rule), ...(rule.zeros === "hide" ? [hiddenZeros(network, relations)] : [])];
  const bounds = frechetBounds(network);
  const constraints = { relations, broken, bounds, rankings, minimumEventBounds };
  return { rule, network, ...constraints, values, exposed, headlines, primary, protections };
}

/** Only a figure within two events of the minimum reveals enough to matter. */
function minimumEventBound(cell: Cell, network: Network, rule: DisclosureRule): Constraint | undefined {
  const events = eventsInAgeGroups(cell);
  const spare = (events?.value ?? Infinity) - fewestForAgeGroups(rule);
  if (spare < -2 || spare > 1) return undefined;
  const [low, high] = spare < 0 ? [-Infinity, -spare - 1] : [-spare, Infinity];
  return { variables: [network.nodeOf(events!).id], coefficients: [1], low, high };
}

/**
 * Protects small counts, printed or implied, from an intruder who knows which counts are zero. Even where that is not
 * shown it is often obvious: no man dies of a maternal cause, and a row for the unknowns means that there are some.
 */
function smallCounts({ nodes }: Network, { threshold }: DisclosureRule): Protection {
  return {
    targets: nodes.filter(({ value }) => isSmall(value, threshold)),
    possible: ({ value }) => (value === 0 ? [0, 0] : [value === undefined ? 0 : 1, Infinity]),
  };
}

/** Protects zeros. A table has no row for unknowns when there are none, so that zero and its parts cannot be protected. */
function hiddenZeros(network: Network, relations: readonly Relation[]): Protection {
  const unknownRemainders = network.unknownRemainders();
  const most = Float64Array.from(network.nodes, (node) => (node.value === 0 && unknownRemainders.has(node) ? 0 : Infinity));
  tightenBounds(relations, new Float64Array(most.length), most);
  return {
    targets: network.nodes.filter(({ id, value, printed }) => printed && value === 0 && most[id]! > 0),
    possible: ({ id, value }) => [0, value ? Infinity : most[id]!],
  };
}
