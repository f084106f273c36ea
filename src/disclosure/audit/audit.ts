// The audit takes nothing on trust from the search but its alternatives. It works every figure out again in each of them, and
// compares that with the finished edition.
import { remembered } from "../../base/memo.js";
import { pause } from "../../base/pause.js";
import type { Cell, Flag } from "../../measures/cell.js";
import { flagsFor } from "../../measures/significance.js";
import type { Report } from "../../report/model.js";
import { isOwnCount } from "../area-counts.js";
import type { Node, Relation } from "../constraints/network.js";
import {
  directionOf,
  type Figure,
  type Outcome,
  printsNumbers,
  type Shift,
  type Statement,
  trueDirectionOf,
} from "../figures/figure.js";
import { type Alternative, changesIn, isPossible, withShift } from "../microdata/alternative.js";
import type { Publication } from "../publication.js";
import { roundTo, stepOfSize } from "../suppression/rounding.js";

/** What the audit found of one count that must not be disclosed. */
interface Verdict {
  readonly node: Node;
  /** The place in the list of an alternative that gives this edition's figures, and the count there. */
  readonly other?: { readonly alternative: number; readonly count: number };
  /** No alternative gives the earlier editions' figures as well. */
  readonly givenAway: boolean;
}

export interface Audit {
  readonly verdicts: readonly Verdict[];
  /** The counts that this edition gives away by itself. */
  readonly disclosed: readonly Node[];
  /** The counts that some edition prints. */
  readonly shown: ReadonlySet<Node>;
  /** The earlier figures that do not come out as they were printed, since their data have changed. */
  readonly changed: readonly Figure[];
}

/** `isMade` says which of this edition's statements it still makes. `tick` is called for each alternative. */
export async function audit(
  publication: Publication,
  edition: Report,
  isMade: (statement: Statement) => boolean,
  { targets, alternatives }: { readonly targets: readonly Node[]; readonly alternatives: readonly Alternative[] },
  tick: () => void,
): Promise<Audit> {
  const { values, firstUnderlying, behindMeans } = publication;
  const reader = new Reader(publication, edition, isMade);
  const shift = new Int8Array(values.length);
  const others = new Map<number, NonNullable<Verdict["other"]> & { fitsEarlier: boolean }>();
  for (const [at, alternative] of alternatives.entries()) {
    const changes = isPossible(alternative) ? changesIn(alternative) : new Map<number, number>();
    const doubts = withShift(shift, changes, () => reader.objections([...changes.keys()], shift));
    const fitsEarlier = !doubts.has("earlier");
    for (const [id, change] of doubts.has("this") ? [] : changes)
      if (!others.has(id) || (fitsEarlier && !others.get(id)!.fitsEarlier))
        others.set(id, { alternative: at, count: values[id]! + change, fitsEarlier });
    tick();
    await pause();
  }
  const matters = (node: Node, earlierToo: boolean): boolean =>
    node.id < firstUnderlying ||
    behindMeans.has(node) ||
    reader.figuresOn(node.id).some(({ published }) => earlierToo || !published);
  const verdicts = targets
    .filter((node) => matters(node, true))
    .map((node) => ({ node, other: others.get(node.id), givenAway: !others.get(node.id)?.fitsEarlier }));
  return {
    verdicts,
    disclosed: verdicts
      .filter(({ node, other }) => !other && matters(node, false) && isOwnCount(node, publication))
      .map(({ node }) => node),
    shown: reader.shown,
    changed: publication.figures.filter(isRevised),
  };
}

function isRevised(figure: Figure): boolean {
  const { published, exact, inexact, cell } = figure;
  if (!published) return false;
  const countMoved = exact.length > 0 && cell.numerator !== undefined && Math.round(cell.numerator) !== published.cell.numerator;
  return countMoved || (inexact.length > 0 && !readsAs(figure.truth, published.cell, figure));
}

/** Someone who has the editions, and is asked whether other counts could have given them. */
class Reader {
  readonly shown = new Set<Node>();
  private readonly printed = new Map<Figure, Cell>();
  private readonly figures = new Map<number, Figure[]>();
  private readonly statements = new Map<number, Statement[]>();
  private readonly sums = new Map<number, Relation[]>();

  constructor(
    private readonly publication: Publication,
    edition: Report,
    isMade: (statement: Statement) => boolean,
  ) {
    const index = <T>(by: Map<number, T[]>, nodes: readonly Node[], item: T): void =>
      nodes.forEach(({ id }) => remembered(by, id, () => []).push(item));
    for (const figure of publication.figures) {
      const cell = figure.published?.cell ?? edition.cells.get(figure.cell.id);
      if (!cell || !printsNumbers(cell)) continue;
      this.printed.set(figure, cell);
      index(this.figures, [...figure.exact, ...figure.inexact], figure);
      for (const node of figure.exact) this.shown.add(node);
    }
    for (const statement of publication.statements) {
      const stands =
        statement.edition !== undefined || isMade(statement) || statement.figures.some((figure) => this.printed.has(figure));
      if (stands) index(this.statements, statement.nodes, statement);
      if (stands && statement.nodes.length === 1) this.shown.add(statement.nodes[0]!);
    }
    for (const relation of publication.relations) index(this.sums, [relation.whole, ...relation.parts], relation);
  }

  figuresOn(id: number): Figure[] {
    const ranks = (this.statements.get(id) ?? []).flatMap(({ figures }) =>
      figures.filter(({ cell }) => cell.working!.formula === "rank"),
    );
    return [...(this.figures.get(id) ?? []), ...ranks.filter((rank) => this.printed.has(rank))];
  }

  /** Which editions contradict an alternative. */
  objections(changed: readonly number[], shift: Shift): Set<"this" | "earlier"> {
    const objections = new Set<"this" | "earlier">();
    const touched = <T>(by: ReadonlyMap<number, readonly T[]>): Set<T> => new Set(changed.flatMap((id) => by.get(id) ?? []));
    const addsUp = ({ whole, parts }: Relation): boolean =>
      parts.reduce((sum, { id }) => sum + shift[id]!, 0) === shift[whole.id];
    if (changed.some((id) => this.publication.values[id]! + shift[id]! < 0) || ![...touched(this.sums)].every(addsUp))
      return objections.add("this");
    for (const { holds, edition } of touched(this.statements))
      if (!holds(shift)) objections.add(edition === undefined ? "this" : "earlier");

    const moved = touched(this.figures);
    const outcomes = new Map<Figure, Outcome | undefined>();
    const outcomeOf = (figure: Figure): Outcome | undefined =>
      moved.has(figure) ? remembered(outcomes, figure, () => figure.outcome(shift, outcomeOf)) : figure.truth;
    for (const figure of moved) {
      const cell = this.printed.get(figure)!;
      // An earlier figure whose data have changed is held to what today's data give.
      const expected = figure.published && !readsAs(figure.truth, cell, figure) ? asCell(figure.truth, cell) : cell;
      const tests = figure.tests.filter((test) => this.printed.has(test.figure) && this.printed.has(test.other));
      const same =
        figure.exact.every(({ id }) => shift[id] === 0) &&
        readsAs(outcomeOf(figure), expected, figure) &&
        tests.every((test) => directionOf(test, outcomeOf) === trueDirectionOf(test));
      if (!same) objections.add(figure.published ? "earlier" : "this");
    }
    return objections;
  }
}

/** An outcome as it would be printed in place of a cell. */
function asCell(outcome: Outcome | undefined, cell: Cell): Cell {
  const step = stepOfSize(cell.step ?? 10 ** -cell.decimals);
  const [value, lower, upper] = [outcome?.value, outcome?.lower, outcome?.upper].map((x) =>
    x === undefined ? x : roundTo(x, step),
  );
  const denominator = cell.denominator === undefined ? undefined : Math.round(outcome?.denominator ?? NaN);
  const flags = [...(outcome?.unreliable ? ["unreliable" as const] : []), ...flagsFor("yearBefore", outcome?.direction ?? 0)];
  return { ...cell, value, lower, upper, denominator, flags };
}

function readsAs(outcome: Outcome | undefined, cell: Cell, { years, truth }: Figure): boolean {
  const other = asCell(outcome, cell);
  // A trend takes its reliability from its years, and has no arrow if it is nonlinear. Any other figure's arrows come from a test.
  const marks: Flag[] = years.length === 0 ? ["unreliable"] : cell.flags.includes("nonlinear") ? [] : ["rose", "fell"];
  return (
    outcome?.shape === truth?.shape &&
    (["value", "lower", "upper", "denominator"] as const).every((part) => other[part] === cell[part]) &&
    marks.every((mark) => other.flags.includes(mark) === cell.flags.includes(mark))
  );
}
