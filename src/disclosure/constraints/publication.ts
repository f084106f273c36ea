import type { DisclosureRule } from "../../config/config.js";
import type { Count } from "../../counts/count.js";
import { type Cell, splitsIn } from "../../measures/cell.js";
import type { Report } from "../../report/model.js";
import { isSmall } from "../small-counts.js";
import type { Constraint } from "../solvers/simplex.js";
import { eventsInAgeGroups, exposedCounts, fewestForAgeGroups, isAgeBuilt } from "./exposure.js";
import { overlapBounds } from "./frechet-bounds.js";
import { Network, type Node, type Relation } from "./network.js";
import { complete, narrow } from "./propagation.js";
import { findRankings, type Ranking } from "./ranking.js";
import { Extents } from "./extent.js";

/** A report as an outsider meets it: counts, the figures that give them away, and the sums that tie them together. */
export interface Publication {
  readonly rule: DisclosureRule;
  readonly network: Network;
  readonly relations: readonly Relation[];
  /** Those of the relations that the true counts do not satisfy. */
  readonly broken: ReadonlySet<Relation>;
  /** What crossing three tables tells, beyond the sums. */
  readonly bounds: readonly Constraint[];
  /** By node: the true count or, where the report does not settle it, one that fits. */
  readonly values: Float64Array;
  /** By cell id: the counts that it gives away. */
  readonly exposed: ReadonlyMap<string, readonly Node[]>;
  readonly rankings: ReadonlyMap<string | readonly Count[], Ranking>;
  /** The jurisdiction's own totals. */
  readonly headlines: ReadonlySet<Node>;
  /** The printed counts that the rule itself hides. */
  readonly primary: readonly Node[];
  readonly guards: readonly Guard[];
  /** That an age-built figure is shown, or not, says on which side of the line its events are. */
  readonly hints: readonly Constraint[];
}

/** Counts to protect, and what the reader is taken to know. */
export interface Guard {
  readonly targets: readonly Node[];
  /** The least and the most that a count could be, for all that the reader knows from its not being shown. */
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
    if (unsplit && !isAgeBuilt(cell.working)) for (const node of nodes) headlines.add(node);
  }
  for (const { counts } of report.quality.shares) if (counts) print([counts.events, counts.total]);
  const rankings = findRankings(report, network, (count) => mustHide(count, rule));
  const hints = [...report.cells.values()].flatMap((cell) => hintOf(cell, network, rule) ?? []);
  const relations = network.relate();
  const { values, broken } = complete(network.nodes, relations, (value) => isSmall(value, rule.threshold));
  const primary = network.nodes.filter(({ value, printed }) => printed && mustHide(value!, rule));
  const guards = [smallCounts(network, rule), ...(rule.zeros === "hide" ? [hiddenZeros(network, relations)] : [])];
  return {
    rule,
    network,
    relations,
    broken,
    bounds: overlapBounds(network),
    values,
    exposed,
    rankings,
    headlines,
    primary,
    guards,
    hints,
  };
}

/** Only a figure within an event or two of the line says enough to matter. */
function hintOf(cell: Cell, network: Network, rule: DisclosureRule): Constraint | undefined {
  const events = eventsInAgeGroups(cell);
  const spare = (events?.value ?? Infinity) - fewestForAgeGroups(rule);
  if (spare < -2 || spare > 1) return undefined;
  const [low, high] = spare < 0 ? [-Infinity, -spare - 1] : [-spare, Infinity];
  return { variables: [network.nodeOf(events!).id], coefficients: [1], low, high };
}

/**
 * Small counts, printed or implied, against a reader who knows which counts are zero. Even where that is not
 * shown it can often be told: no man dies of a maternal cause, and a row for the unknowns means that there are some.
 */
function smallCounts({ nodes }: Network, { threshold }: DisclosureRule): Guard {
  return {
    targets: nodes.filter(({ value }) => isSmall(value, threshold)),
    possible: ({ value }) => (value === 0 ? [0, 0] : [value === undefined ? 0 : 1, Infinity]),
  };
}

/** A table has no row for the unknowns when there are none, so that zero cannot be kept from a reader, and nor can its parts. */
function hiddenZeros(network: Network, relations: readonly Relation[]): Guard {
  const leftovers = network.leftovers();
  const most = Float64Array.from(network.nodes, (node) => (node.value === 0 && leftovers.has(node) ? 0 : Infinity));
  narrow(relations, new Float64Array(most.length), most);
  return {
    targets: network.nodes.filter(({ id, value, printed }) => printed && value === 0 && most[id]! > 0),
    possible: ({ id, value }) => [0, value ? Infinity : most[id]!],
  };
}
