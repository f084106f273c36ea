import type { Count } from "../../counts/count.js";
import { TOLERANCE } from "../../counts/coverage/thresholds.js";
import type { Cell, Flag } from "../../measures/cell.js";
import type { Report } from "../../report/model.js";
import { roundHalfAway } from "../../stats/index.js";
import { isFromAgeGroups, sumsAgeGroups } from "../constraints/exposure.js";
import { AREA, type Box, EVERYTHING, PERIOD, splitDimensions } from "../constraints/extent.js";
import type { Node } from "../constraints/network.js";
import { mustHide, type Publication, tooFewEvents } from "../constraints/publication.js";
import { isSmall } from "../small-counts.js";
import type { Suppression } from "./complementary-suppression.js";

/** Marks that are about the year, and say nothing of a count. */
const HARMLESS: readonly Flag[] = ["provisional", "partial"];

/** Every cell as the public edition has it, by id. */
export function publicCells(report: Report, publication: Publication, { hidden, withdrawn }: Suppression): Map<string, Cell> {
  const { exposed, rankings, network, rule } = publication;
  // An incomplete figure is never tested for significance, so a test's mark reveals that neither figure is incomplete.
  const testReveals = revealingMarks(publication, hidden, true);
  const verdicts = new Map<string, boolean>();
  const isHidden = (id: string | undefined): boolean => {
    const cell = id === undefined ? undefined : report.cells.get(id);
    if (!cell) return false;
    if (!verdicts.has(cell.id)) verdicts.set(cell.id, mustSuppress(cell));
    return verdicts.get(cell.id)!;
  };
  const mustSuppress = (cell: Cell): boolean => {
    const { working } = cell;
    if (exposed.get(cell.id)!.some((node) => hidden.has(node)) || withdrawn.has(rankings.get(cell.id)!)) return true;
    if (working?.rests?.some((id) => !report.cells.has(id) || isHidden(id))) return true;
    if (cell.value === undefined) return false;
    if (working?.formula === "trend" && testReveals(cell)) return true;
    if (!working?.lines.length) return holdsSmallCount(cell, publication);
    if (tooFewEvents(cell, rule)) return true;
    if (!isFromAgeGroups(working)) return false;
    // Together with the populations, such a figure would roughly reveal its hidden total.
    const { subject, filter } = working.lines[0]!.numerator[0]!.count;
    return hidden.has(network.find(subject, { ...filter, age: undefined })!);
  };
  const markReveals = revealingMarks(publication, hidden);
  const mayCompare = (id: string | undefined): boolean => !isHidden(id) && !testReveals(report.cells.get(id ?? ""));
  const edit = (cell: Cell): Cell => {
    if (isHidden(cell.id)) return blank(cell);
    const { jurisdiction, yearBefore } = cell.comparedWith ?? {};
    const [withWhole, withBefore] = testReveals(cell) ? [false, false] : [jurisdiction, yearBefore].map(mayCompare);
    const dropped: Flag[] = withWhole ? [] : ["higher", "lower"];
    if (!withBefore) dropped.push("rose", "fell");
    if (cell.flags.includes("incomplete") && markReveals(cell)) dropped.push("incomplete");
    const flags = cell.flags.filter((flag) => !dropped.includes(flag));
    const status = dropped.includes("incomplete") ? (flags.includes("unreliable") ? "unreliable" : "ok") : cell.status;
    // A comparison that is dropped must not read as one that found no difference.
    const comparedWith = { jurisdiction: withWhole ? jurisdiction : undefined, yearBefore: withBefore ? yearBefore : undefined };
    const compared = (comparedWith.jurisdiction ?? comparedWith.yearBefore) !== undefined;
    return { ...asPrinted(cell), status, flags, comparedWith: compared ? comparedWith : undefined };
  };
  return new Map([...report.cells].map(([id, cell]) => [id, edit(cell)]));
}

/** For figures with no counts in their working, such as the share of normal births. */
function holdsSmallCount({ numerator, denominator }: Cell, { rule }: Publication): boolean {
  const counts = [numerator, denominator, denominator! - numerator!];
  return counts.some((count) => Number.isInteger(count) && mustHide(count!, rule));
}

function blank({ id, key, decimals, status, flags }: Cell): Cell {
  // "Not applicable" would say that a hidden denominator is zero.
  const shownStatus = status === "not-available" ? status : "suppressed";
  return { id, key, decimals, display: "", status: shownStatus, flags: flags.filter((flag) => HARMLESS.includes(flag)) };
}

/** Rounds to the printed digits, because any more would let an intruder work back to the counts. */
function asPrinted(cell: Cell): Cell {
  const { id, key, decimals, display, status, flags, working } = cell;
  const round = (x: number | undefined, places: number): number | undefined => (x === undefined ? x : roundHalfAway(x, places));
  const parts = sumsAgeGroups(working) ? {} : { numerator: round(cell.numerator, 0), denominator: round(cell.denominator, 0) };
  const [value, lower, upper] = [cell.value, cell.lower, cell.upper].map((x) => round(x, decimals));
  return { id, key, ...parts, value, lower, upper, decimals, display, status, flags };
}

/**
 * A figure is marked incomplete when over a tenth of its place's events are unknown in a field that it is split by. So among
 * 15 deaths, a hidden count of unknowns with no such mark can only be 1. Returns a test for figures whose mark reveals this.
 * With `fewEvents`, only for places in which a tenth of the events is no more than the threshold.
 */
function revealingMarks(
  { network, rule, values }: Publication,
  hidden: ReadonlySet<Node>,
  fewEvents: boolean = false,
): (cell: Cell | undefined) => boolean {
  const keyOf = (subject: string, box: Box, dimension: number): string =>
    [subject, box[PERIOD], dimension === AREA ? EVERYTHING : box[AREA], dimension].join();
  const sensitive = new Set<string>();
  for (const node of network.nodes) {
    if (!hidden.has(node) && !isSmall(node.value, rule.threshold)) continue;
    const splits = splitDimensions(node.box);
    const field = splits.at(-1);
    const ofPlace = splits.length === 1 || (splits.length === 2 && splits[0] === AREA);
    if (!ofPlace || !network.extents.takesInUnknowns(node.box[field!]!)) continue;
    const total = values[network.totalOver(node, field!)?.id ?? -1] ?? 0;
    if (!fewEvents || TOLERANCE * total <= rule.threshold) sensitive.add(keyOf(node.subject, node.box, field!));
  }
  const reveals = ({ subject, filter, derivation }: Count): boolean => {
    const box = network.extents.boxOf(filter);
    return (
      splitDimensions(box).some((field) => sensitive.has(keyOf(subject, box, field))) || (derivation?.from.some(reveals) ?? false)
    );
  };
  return (cell) =>
    (cell?.working?.lines ?? []).some((line) => [...line.numerator, ...line.denominator].some(({ count }) => reveals(count)));
}
