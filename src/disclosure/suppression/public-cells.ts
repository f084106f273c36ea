import type { Cell, Flag } from "../../measures/cell.js";
import type { Report } from "../../report/model.js";
import { roundHalfAway } from "../../stats/index.js";
import { isAgeBuilt, sumsAgeGroups } from "../constraints/exposure.js";
import { marksThatTell } from "../constraints/incomplete-marks.js";
import { mustHide, type Publication, tooFewEvents } from "../constraints/publication.js";
import type { Pattern } from "./complementary-suppression.js";

/** Marks that are about the year, and say nothing of a count. */
const HARMLESS: readonly Flag[] = ["provisional", "partial"];

/** Every cell as the public may have it, by id. */
export function publicCells(report: Report, publication: Publication, { hidden, withdrawn }: Pattern): Map<string, Cell> {
  const { exposed, rankings, network, rule } = publication;
  // An incomplete figure is never tested, so the mark of a test says that none of the figures in it is incomplete.
  const testTells = marksThatTell(publication, hidden, true);
  const verdicts = new Map<string, boolean>();
  const isHidden = (id: string | undefined): boolean => {
    const cell = id === undefined ? undefined : report.cells.get(id);
    if (!cell) return false;
    if (!verdicts.has(cell.id)) verdicts.set(cell.id, judge(cell));
    return verdicts.get(cell.id)!;
  };
  const judge = (cell: Cell): boolean => {
    const { working } = cell;
    if (exposed.get(cell.id)!.some((node) => hidden.has(node)) || withdrawn.has(rankings.get(cell.id)!)) return true;
    if (working?.rests?.some((id) => !report.cells.has(id) || isHidden(id))) return true;
    if (cell.value === undefined) return false;
    if (working?.formula === "trend" && testTells(cell)) return true;
    if (!working?.lines.length) return holdsSmallCount(cell, publication);
    if (tooFewEvents(cell, rule)) return true;
    if (!isAgeBuilt(working)) return false;
    // With the populations to hand, such a figure would say roughly what its hidden total is.
    const { subject, filter } = working.lines[0]!.numerator[0]!.count;
    return hidden.has(network.find(subject, { ...filter, age: undefined })!);
  };
  const markTells = marksThatTell(publication, hidden);
  const mayCompare = (id: string | undefined): boolean => !isHidden(id) && !testTells(report.cells.get(id ?? ""));
  const edit = (cell: Cell): Cell => {
    if (isHidden(cell.id)) return blank(cell);
    const { jurisdiction, yearBefore } = cell.comparedWith ?? {};
    const [withWhole, withBefore] = testTells(cell) ? [false, false] : [jurisdiction, yearBefore].map(mayCompare);
    const untold: Flag[] = withWhole ? [] : ["higher", "lower"];
    if (!withBefore) untold.push("rose", "fell");
    if (cell.flags.includes("incomplete") && markTells(cell)) untold.push("incomplete");
    const flags = cell.flags.filter((flag) => !untold.includes(flag));
    const status = untold.includes("incomplete") ? (flags.includes("unreliable") ? "unreliable" : "ok") : cell.status;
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
  const told = status === "not-available" ? status : "suppressed";
  return { id, key, decimals, display: "", status: told, flags: flags.filter((flag) => HARMLESS.includes(flag)) };
}

/** Digits that are not printed would let a reader work back to the counts. */
function asPrinted(cell: Cell): Cell {
  const { id, key, decimals, display, status, flags, working } = cell;
  const round = (x: number | undefined, places: number): number | undefined => (x === undefined ? x : roundHalfAway(x, places));
  const parts = sumsAgeGroups(working) ? {} : { numerator: round(cell.numerator, 0), denominator: round(cell.denominator, 0) };
  const [value, lower, upper] = [cell.value, cell.lower, cell.upper].map((x) => round(x, decimals));
  return { id, key, ...parts, value, lower, upper, decimals, display, status, flags };
}
