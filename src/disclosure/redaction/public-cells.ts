import { type Cell, cellOf, type Flag } from "../../measures/cell.js";
import { isInGroups } from "../../measures/measure.js";
import { type Comparison, DIFFERENCE_FLAGS } from "../../measures/significance.js";
import type { Report } from "../../report/model.js";
import { roundHalfAway } from "../../stats/index.js";
import { printsNumbers } from "../figures/figure.js";
import type { Publication } from "../publication.js";
import type { Form, Pattern } from "../suppression/pattern.js";
import { roundTo } from "../suppression/rounding.js";

/** Marks that are about the year, and say nothing of a count. */
const HARMLESS: readonly Flag[] = ["provisional", "partial"];

/** Every cell as the public edition has it, by id. */
export function publicCells(report: Report, { figures }: Publication, pattern: Pattern): Map<string, Cell> {
  const forms = new Map(
    figures.flatMap(({ id, cell, published }) => (published ? [] : [[cell.id, pattern.forms[id]!] as const])),
  );
  const isHidden = (id: string): boolean => {
    const cell = report.cells.get(id);
    return !cell || (forms.get(id)?.hidden ?? (printsNumbers(cell) || (cell.working?.rests?.some(isHidden) ?? false)));
  };
  const edit = (cell: Cell): Cell => {
    if (isHidden(cell.id)) return blank(cell);
    const tests = Object.entries(cell.comparedWith ?? {}) as [Comparison, string][];
    const dropped: readonly Flag[] = tests.flatMap(([comparison, other]) =>
      isHidden(other) ? DIFFERENCE_FLAGS[comparison] : [],
    );
    // A comparison that is dropped must not read as one that found no difference.
    const kept = tests.filter(([, other]) => !isHidden(other));
    const printed = asPrinted({ ...cell, flags: cell.flags.filter((flag) => !dropped.includes(flag)) }, forms.get(cell.id));
    const inconclusive = Object.entries(cell.inconclusive ?? {}).filter(([, test]) => !isHidden(test.with));
    return {
      ...printed,
      bound: cell.bound,
      comparedWith: kept.length > 0 ? Object.fromEntries(kept) : undefined,
      inconclusive: inconclusive.length > 0 ? Object.fromEntries(inconclusive) : undefined,
    };
  };
  return new Map([...report.cells].map(([id, cell]) => [id, edit(cell)]));
}

function blank({ id, key, decimals, status, flags }: Cell): Cell {
  // "Not applicable" would say that a hidden denominator is zero.
  const shownStatus = status === "not-available" ? status : "suppressed";
  return { id, key, decimals, display: "", status: shownStatus, flags: flags.filter((flag) => HARMLESS.includes(flag)) };
}

/** Keeps no more digits than are printed, because any more would let a reader work back to the counts. */
function asPrinted(cell: Cell, form: Form | undefined): Cell {
  const { id, key, status, flags, working } = cell;
  if (!form) return { id, key, decimals: cell.decimals, display: "", status, flags };
  const step = form.steps[form.step]!;
  const whole = (x: number | undefined): number | undefined =>
    x === undefined || isInGroups(working!) ? undefined : roundHalfAway(x);
  const [value, lower, upper] = [cell.value, cell.lower, cell.upper].map((x) => (x === undefined ? x : roundTo(x, step)));
  const numbers = {
    numerator: whole(cell.numerator),
    denominator: form.withoutDenominator ? undefined : whole(cell.denominator),
    value,
    lower,
    upper,
  };
  const rounded = form.step > 0 && { step: step.size, flags: [...flags, "rounded" as const] };
  return { ...cellOf({ id, key, decimals: Math.max(0, step.decimals), flags }, numbers, status), ...rounded };
}
