import { UNKNOWN } from "../model/dimension.js";
import { AREA, EVERYTHING, splitDimensions } from "./constraints/extent.js";
import { type Network, type Node, restrictions } from "./constraints/network.js";
import { tightenBounds } from "./constraints/propagation.js";
import { LARGEST_SHIFT } from "./figures/figure.js";
import { samplerOf } from "./microdata/sampler.js";
import type { Publication } from "./publication.js";
import { isSmall } from "./small-counts.js";

/** By node, how far an alternative may move it each way. */
export interface Bounds {
  readonly down: Int8Array;
  readonly up: Int8Array;
}

/** Counts to protect, and what a reader is taken to know of the hidden ones. */
export interface Protection {
  readonly targets: readonly Node[];
  readonly bounds: Bounds;
  /** For a count that earlier editions leave no alternative within `bounds`. */
  readonly lastResort?: Bounds;
}

/** The small counts, and then any zeros that the rule hides. */
export function protectionsOf(publication: Publication): Protection[] {
  const exempt = publication.rule.unknowns === "show" ? unknownsIn(publication) : new Set<Node>();
  for (const node of sumsLeftByJurisdiction(publication)) exempt.add(node);
  const protections = [smallCounts(publication), ...(publication.rule.zeros === "hide" ? [hiddenZeros(publication)] : [])];
  const stage = (node: Node): number => (publication.printed.has(node) ? 0 : node.id < publication.firstUnderlying ? 1 : 2);
  const unknowns = (node: Node): number => Number(isOfUnknowns(node, publication.network));
  // Totals come first, since a change to a total also moves its parts. Unknowns can trade events with any hidden count, so they wait.
  const order = (a: Node, b: Node): number =>
    stage(a) - stage(b) || restrictions(a) - restrictions(b) || unknowns(a) - unknowns(b) || a.id - b.id;
  return protections.map((each) => ({ ...each, targets: each.targets.filter((node) => !exempt.has(node)).sort(order) }));
}

/** The sums of several areas that the jurisdiction's editions give by subtraction. An area's report only gives them a name. */
function sumsLeftByJurisdiction({ network, relations, broken, figures, earlier, ofAreas, values }: Publication): Node[] {
  if (ofAreas.size === 0) return [];
  const theirs = new Set(earlier.flatMap(({ name, area }) => (area === undefined ? name : [])));
  const [least, most] = [new Float64Array(values.length), new Float64Array(values.length).fill(Infinity)];
  for (const { published, exact } of figures)
    if (published && theirs.has(published.edition)) for (const { id } of exact) least[id] = most[id] = values[id]!;
  tightenBounds(
    relations.filter((relation) => !broken.has(relation)),
    least,
    most,
  );
  const isOfSeveral = ({ box }: Node): boolean => box[AREA] !== EVERYTHING && !network.extents.isOneName(box[AREA]!);
  return [...ofAreas].filter((node) => isOfSeveral(node) && least[node.id] === most[node.id]);
}

function isOfUnknowns({ box }: Node, { extents }: Network): boolean {
  return splitDimensions(box).some((d) => extents.takesInUnknowns(box[d]!));
}

/**
 * The reader is taken to know which of the printed counts and their remainders are zero. Even where that is not shown it is
 * often obvious: no man dies of a maternal cause, and a row for the unknowns means that there are some.
 * As a last resort a zero is hidden like any other count, since a new one can give away what an earlier edition hid.
 * An area's report can tell nothing at all of a count, so whatever protected the editions before it still does.
 */
function smallCounts(publication: Publication): Protection {
  const { network, values, firstUnderlying, printed, rule, hiddenBefore, ofAreas, withinSmall } = publication;
  const { nodes } = network;
  const hasCount = ({ id, value }: Node): boolean => id < firstUnderlying || value !== undefined;
  // A count that an earlier edition hid by a stricter rule keeps that rule.
  const thresholdOf = (node: Node): number => Math.max(rule.threshold, hiddenBefore.get(node) ?? 0);
  const isKnown = (node: Node): boolean => node.id < firstUnderlying && node.value !== undefined && !withinSmall.has(node);
  const boundsFor = (staysAboveZero: (node: Node) => boolean, staysZero: (node: Node) => boolean): Bounds => ({
    down: Int8Array.from(nodes, (node) => -Math.min(LARGEST_SHIFT, Math.max(0, values[node.id]! - Number(staysAboveZero(node))))),
    up: Int8Array.from(nodes, (node) => (node.value === 0 && staysZero(node) ? 0 : LARGEST_SHIFT)),
  });
  return {
    targets: nodes.filter((node) => hasCount(node) && isSmall(values[node.id], thresholdOf(node))),
    bounds: boundsFor(isKnown, isKnown),
    lastResort: boundsFor(
      (node) => printed.has(node) && !ofAreas.has(node),
      (node) => isKnown(node) && !ofAreas.has(node) && isOfUnknowns(node, network),
    ),
  };
}

/** A table has no row for unknowns when there are none, so that zero and its parts cannot be protected. */
function hiddenZeros({ network, values, relations, printed }: Publication): Protection {
  const { nodes } = network;
  const unknownRemainders = network.unknownRemainders();
  const most = Float64Array.from(nodes, (node) => (node.value === 0 && unknownRemainders.has(node) ? 0 : Infinity));
  tightenBounds(relations, new Float64Array(most.length), most);
  return {
    targets: [...printed].filter(({ id, value }) => value === 0 && most[id]! > 0),
    bounds: {
      down: Int8Array.from(values, (value) => -Math.min(LARGEST_SHIFT, value)),
      up: Int8Array.from(values, (value, id) => (value === 0 && most[id] === 0 ? 0 : LARGEST_SHIFT)),
    },
  };
}

/** The counts that take in nothing but unknowns on some dimension, as a total less all its categories does. */
function unknownsIn({ datasets }: Publication): Set<Node> {
  return new Set(
    datasets.flatMap((microdata) => {
      const onlyUnknowns = microdata.variables.flatMap(({ conditions, values }, variable) => {
        const used = samplerOf(microdata).usedValues(variable);
        return [...conditions.values()].filter((condition) => {
          const inside = [...condition.values].filter((value) => used.has(value) || values[value]!.text === UNKNOWN);
          return inside.length > 0 && inside.every((value) => values[value]!.text === UNKNOWN);
        });
      });
      return microdata.nodes.filter((node) =>
        microdata.conditionsOf(node.id).some((condition) => onlyUnknowns.includes(condition)),
      );
    }),
  );
}
