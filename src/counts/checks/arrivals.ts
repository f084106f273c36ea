// Every count arrives, once. What each file's counted rows hold is added up here from its tally, apart from the views and their
// tables, and compared with what the report takes from it.
import { type Finding, warning } from "../../base/finding.js";
import { remembered } from "../../base/memo.js";
import { listOf, withCommas } from "../../base/words.js";
import type { Tally } from "../../input/tally.js";
import { type Cube, isWithheld } from "../../model/cube.js";
import { datasetInWords } from "../../model/dataset.js";
import { NON_RESIDENT } from "../../model/dimension.js";
import { containsCodes, sharesCodes } from "../../model/icd10.js";
import { sameSum, sumIn } from "../query/match.js";
import type { Register } from "../query/register.js";
import { codesOf } from "../sources/causes.js";
import { isEarlyLoss, type View } from "../sources/view.js";

/** One stratum's counts by cause. A cause that is withheld has NaN for its `whole`. */
type Causes = Map<string, { known: number; whole: number }>;

/** The counted rows of some files in one year, less non-residents and early fetal losses, which the report never takes. */
interface Counted {
  events: number;
  readonly strata: Map<string, Causes>;
}

/** Compares the files of a register with its views, and its views with its totals. A view that has fewer is `disagreements`' matter. */
export function arrivals(register: Register): Finding[] {
  return register.views
    .filter((view) => !view.traits.totals)
    .flatMap((view) => {
      const own = view.parts.flatMap(({ tally }) => tally ?? []);
      const years = [...countedIn(own, view)].filter(([year]) => view.traits.years?.includes(year) ?? true);
      const faults = years.sort(([a], [b]) => b - a).flatMap(([year, counted]) => faultIn(register, view, year, counted) ?? []);
      if (faults.length === 0) return [];
      const [first, ...others] = faults;
      const also =
        others.length > 0 ? ` There is a difference in ${listOf(others.map(({ year }) => year).reverse(), 4)} too.` : "";
      return [warning(`${first!.message}${also}`, { file: view.files(first!.year)[0] ?? own[0]!.file })];
    });
}

function countedIn(tallies: readonly Tally[], view: View): Map<number, Counted> {
  const byYear = new Map<number, Counted>();
  for (const { kind, cubes } of tallies) {
    // A record file's cubes all have every record, so the smallest will do that shows which are left out.
    const marks = (cube: Cube): boolean[][] =>
      cube.fields.map((field, f) =>
        cube.values[f]!.map((value) => (field === "area" && value === NON_RESIDENT) || isEarlyLoss(kind, field, value)),
      );
    const telling = (cube: Cube): number => marks(cube).filter((own) => own.includes(true)).length;
    const cube = cubes.toSorted((a, b) => telling(b) - telling(a) || a.counts.length - b.counts.length)[0]!;
    const leftOut = marks(cube).flatMap((own, f) => (own.includes(true) ? [{ own, codes: cube.codes[f]! }] : []));
    const [year, cause] = [cube.fields.indexOf("year"), view.causeGroups ? cube.fields.indexOf("cause") : -1];
    const others = cube.fields.toSorted().flatMap((field) => (field === "cause" ? [] : [cube.fields.indexOf(field)]));
    const years = cube.values[year]!.map(Number);
    const isLeftOut = new Uint8Array(cube.counts.length);
    for (const { own, codes } of leftOut) for (let row = 0; row < codes.length; row++) if (own[codes[row]!]) isLeftOut[row] = 1;
    cube.counts.forEach((count, row) => {
      const when = years[cube.codes[year]![row]!];
      if (!when || isLeftOut[row]) return;
      const counted = byYear.get(when) ?? byYear.set(when, { events: 0, strata: new Map() }).get(when)!;
      counted.events += Math.max(0, count);
      if (cause < 0) return;
      const text = (f: number): string => cube.values[f]![cube.codes[f]![row]!]!;
      const causes = remembered(counted.strata, others.map(text).join("\n"), (): Causes => new Map());
      const sums = remembered(causes, text(cause), () => ({ known: 0, whole: 0 }));
      sums.known += Math.max(0, count);
      sums.whole += isWithheld(count) ? NaN : count;
    });
  }
  return byYear;
}

/** How many of a year's deaths are in rows that a wider row has too, and the rows of which that cannot be said. */
function nestedIn({ strata }: Counted): { repeated: number; doubts: Set<string> } {
  const all = [...new Set([...strata.values()].flatMap((causes) => [...causes.keys()]))].filter((one) => codesOf(one).length > 0);
  const holds = (outer: string, inner: string): boolean => containsCodes(codesOf(outer), codesOf(inner));
  const near = new Map(
    all.map((one) => [one, all.filter((other) => other !== one && sharesCodes(codesOf(one), codesOf(other)))]),
  );
  const doubts = new Set<string>();
  let repeated = 0;
  for (const causes of strata.values()) {
    for (const [cause, { known }] of causes) {
      const beside = near.get(cause)?.filter((other) => causes.has(other)) ?? [];
      const wider = beside.filter((other) => holds(other, cause));
      const smaller = wider.find((other) => causes.get(other)!.whole < known);
      if (smaller) doubts.add(`${cause} has more deaths than ${smaller}, which should include them`);
      else if (wider.length > 0) repeated += known;
      else if (known > 0)
        for (const other of beside) if (!holds(cause, other) && cause < other) doubts.add(`${cause} and ${other} overlap`);
    }
  }
  return { repeated, doubts };
}

function faultIn(register: Register, view: View, year: number, counted: Counted): { year: number; message: string } | undefined {
  const { repeated, doubts } = nestedIn(counted);
  const [given, taken] = [counted.events - repeated, sumIn(view, year)];
  const noun = view.isPopulation ? "people" : datasetInWords(register.subject);
  const rows = view.files(year).length > 1 ? `The counted rows of ${listOf(view.files(year), 3)}` : "Its counted rows";
  const differ = (other: number): string =>
    `${rows} have ${withCommas(given)} ${noun} in ${year}, but the report takes ${withCommas(other)}, ` +
    `a difference of ${withCommas(Math.abs(given - other))}.`;
  const isSelection = register.universe(view) === "selection";
  const confirms = (other: View): boolean => other !== view && other.years.has(year) && sameSum(sumIn(other, year), taken);
  if (!sameSum(given, taken)) {
    // A selection gives no total, so its groups of causes are free to overlap. So are those whose sum a total confirms.
    if (doubts.size > 0 && (isSelection || register.views.some(confirms))) return undefined;
    const why =
      doubts.size > 0
        ? `Of causes that overlap, only the widest is added up: ${listOf([...doubts], 2)}. ` +
          'Check their codes. If a row repeats deaths that the others have, move it to a file of its own with "role: view".'
        : "Nothing in the file explains it, so please report this as a fault in vitalbook.";
    return { year, message: `${differ(taken)} ${why}` };
  }
  // Populations are estimates, of which the preferred one is used, and not the largest.
  const total =
    isSelection || view.isPopulation || register.ownTotals.overlapIn(view, year)
      ? undefined
      : register.ask(year, undefined, []).value;
  if (total === undefined || total + register.ownTotals.slack(view, year, undefined) > given || sameSum(total, given))
    return undefined;
  return { year, message: `${differ(total)} Nothing in the file explains it, so please report this as a fault in vitalbook.` };
}
