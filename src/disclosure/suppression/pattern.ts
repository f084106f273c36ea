import type { Node } from "../constraints/network.js";
import { directionOf, type Figure, type Outcome, type Shift, type Statement, trueDirectionOf } from "../figures/figure.js";
import type { Publication } from "../publication.js";
import { Outcomes } from "./outcomes.js";
import { asWhole, denominatorPrice, priceOf, PUBLISHED, roundingPrice } from "./prices.js";
import { roundTo, type Step, stepOfSize, stepsFor } from "./rounding.js";

/** How a figure is printed. */
export interface Form {
  hidden: boolean;
  withoutDenominator: boolean;
  /** The place of its step among `steps`. */
  step: number;
  readonly steps: readonly Step[];
  price: number;
  /** The least and the most of its value and of each limit, over the true counts and the alternatives so far. */
  spread?: readonly number[];
}

/** What must be given up, for the figures to be the same in one more alternative. */
export interface Loss {
  price: number;
  readonly hidden: Figure[];
  readonly withdrawn: Statement[];
  readonly moved: { figure: Figure; step: number; withoutDenominator: boolean; spread: number[] }[];
  /** The dearest thing that it loses, for the search to try to win back. */
  dearest?: { readonly price: number; readonly nodes: readonly Node[]; readonly figure?: Figure };
}

export function contradictsPublished({ hidden, withdrawn }: Loss): boolean {
  return hidden.some(({ published }) => published) || withdrawn.some(({ edition }) => edition !== undefined);
}

/** How much the search shuns a count for each figure that a change in it may or may not show in, against that figure's price. */
const RISK = 0.01;

/**
 * The suppression pattern: how each figure is printed. Every figure that it shows is the same in all the alternatives accepted
 * so far. Hiding one undoes none of them, and a coarser step is taken only if it suits them all.
 */
export class Pattern {
  readonly forms: readonly Form[];
  readonly withdrawn = new Set<Statement>();
  /** By node: the price of the figures that any change in it loses. */
  readonly certain: Float64Array;
  /** By node: that, and a guess at the rest. */
  readonly likely: Float64Array;
  private readonly exactIn: Figure[][];
  private readonly inexactIn: Figure[][];
  private readonly statementsOn: Statement[][];
  private readonly outcomes: Outcomes;
  /** By figure: the number of the last appraisal that moved it, and of the last that lost it. */
  private readonly movedIn: Int32Array;
  private readonly lostIn: Int32Array;
  private appraisal: number = 0;

  private publishedPrice: number = PUBLISHED;

  constructor(private readonly publication: Publication) {
    const { figures, statements, headlines, area } = publication;
    const { nodes, extents } = publication.network;
    this.forms = figures.map(({ cell, published }): Form => {
      if (!published)
        return {
          hidden: false,
          withoutDenominator: false,
          step: 0,
          steps: stepsFor(cell, extents.schema),
          price: priceOf(asWhole(cell, area), headlines.has(cell.id)),
        };
      const { step, denominator } = published.cell;
      const steps = step === undefined ? stepsFor(cell, extents.schema).slice(0, 1) : [stepOfSize(step)];
      return { hidden: false, withoutDenominator: denominator === undefined, step: 0, steps, price: PUBLISHED };
    });
    const lists = <T>(): T[][] => nodes.map(() => []);
    [this.exactIn, this.inexactIn, this.statementsOn] = [lists<Figure>(), lists<Figure>(), lists<Statement>()];
    for (const figure of figures) {
      for (const { id } of figure.exact) this.exactIn[id]!.push(figure);
      for (const { id } of figure.inexact) this.inexactIn[id]!.push(figure);
    }
    for (const statement of statements) for (const { id } of statement.nodes) this.statementsOn[id]!.push(statement);
    [this.certain, this.likely] = [new Float64Array(nodes.length), new Float64Array(nodes.length)];
    [this.movedIn, this.lostIn] = [new Int32Array(figures.length), new Int32Array(figures.length)];
    this.outcomes = new Outcomes(figures.length);
    this.weigh(nodes);
  }

  isShown(figure: Figure): boolean {
    return !this.forms[figure.id]!.hidden;
  }

  /** The figures that are shown, and that a count lies behind. */
  figuresOn({ id }: Node): Figure[] {
    const ranks = this.statementsOn[id]!.flatMap(({ figures }) => figures.filter(({ cell }) => cell.working!.formula === "rank"));
    return [...this.exactIn[id]!, ...this.inexactIn[id]!, ...ranks].filter((figure) => this.isShown(figure));
  }

  hide(figure: Figure): void {
    if (figure.published || !this.isShown(figure)) return;
    this.forms[figure.id]!.hidden = true;
    this.weigh([...figure.exact, ...figure.inexact]);
    for (const trend of figure.trends) this.hide(trend);
  }

  dropDenominator(figure: Figure): void {
    this.forms[figure.id]!.withoutDenominator = true;
    this.weigh(figure.denominators);
  }

  /** From now on an alternative may contradict an earlier edition, at a modest price for each figure. */
  discountPublished(price: number): void {
    this.publishedPrice = price;
    for (const { id, published } of this.publication.figures) if (published) this.forms[id]!.price = price;
    this.weigh(this.publication.network.nodes);
  }

  /** Gives up what an alternative needs, but for what earlier editions printed. */
  accept({ hidden, withdrawn, moved }: Loss): void {
    for (const { figure, step, withoutDenominator, spread } of moved.filter(({ figure }) => !figure.published)) {
      const form = this.forms[figure.id]!;
      if (withoutDenominator && !form.withoutDenominator) this.dropDenominator(figure);
      [form.step, form.spread] = [step, spread];
    }
    for (const statement of withdrawn.filter(({ edition }) => edition === undefined)) {
      this.withdrawn.add(statement);
      this.weigh(statement.nodes);
    }
    for (const figure of hidden) this.hide(figure);
  }

  /** What an alternative would lose. `changed` has the ids of the nodes that it moves. It stops once the price reaches `limit`. */
  appraise(changed: readonly number[], shift: Shift, limit: number): Loss {
    const { forms, movedIn, lostIn, outcomes } = this;
    const now = ++this.appraisal;
    const loss: Loss = { price: 0, hidden: [], withdrawn: [], moved: [] };
    const isLeft = ({ id }: Figure): boolean => !forms[id]!.hidden && lostIn[id] !== now;
    const charge = (price: number, nodes: readonly Node[] | undefined, figure?: Figure): void => {
      loss.price += price;
      if (nodes && price > (loss.dearest?.price ?? 0)) loss.dearest = { price, nodes, figure };
    };
    const lose = (figure: Figure, nodes?: readonly Node[]): void => {
      if (!isLeft(figure)) return;
      lostIn[figure.id] = now;
      loss.hidden.push(figure);
      charge(forms[figure.id]!.price, nodes, nodes === figure.inexact ? figure : undefined);
      for (const trend of figure.trends) lose(trend, nodes);
    };

    const statements = new Set<Statement>();
    for (const id of changed) {
      for (const figure of this.exactIn[id]!) lose(figure);
      for (const statement of this.statementsOn[id]!) statements.add(statement);
    }
    for (const statement of statements) {
      if (this.withdrawn.has(statement) || statement.holds(shift)) continue;
      loss.withdrawn.push(statement);
      charge(this.priceOfStatement(statement), statement.nodes);
      for (const figure of statement.figures) lose(figure, statement.nodes);
    }

    const moved: Figure[] = [];
    for (const id of changed) {
      for (const figure of this.inexactIn[id]!) {
        if (movedIn[figure.id] === now || !isLeft(figure)) continue;
        movedIn[figure.id] = now;
        moved.push(figure);
      }
    }
    const outcomeOf = (figure: Figure): Outcome | undefined =>
      movedIn[figure.id] === now ? outcomes.of(figure, shift) : figure.truth;
    for (const figure of moved) {
      if (loss.price >= limit) return loss;
      if (!isLeft(figure)) continue;
      const form = forms[figure.id]!;
      const next = this.formWith(figure, outcomeOf(figure));
      if (!next || (figure.published && next.withoutDenominator && !form.withoutDenominator)) lose(figure, figure.inexact);
      else {
        loss.moved.push(next);
        charge(priceOfForm(form, next) - priceOfForm(form, form), figure.inexact, figure);
      }
    }
    for (const { figure } of loss.moved) {
      for (const test of figure.tests) {
        if (!isLeft(test.figure) || !isLeft(test.other)) continue;
        if (directionOf(test, outcomeOf) !== trueDirectionOf(test)) lose(test.figure, figure.inexact);
      }
    }
    return loss;
  }

  /** How many of its steps a figure would move by, up to a hundred. */
  stepsMoved(figure: Figure, shift: Shift): number {
    const { steps, step } = this.forms[figure.id]!;
    return Math.min(
      100,
      Math.abs((this.outcomes.of(figure, shift)?.value ?? Infinity) - (figure.truth?.value ?? 0)) / steps[step]!.size,
    );
  }

  /** The finest form in which a figure is the same with one more outcome. Undefined if there is none. */
  private formWith(figure: Figure, outcome: Outcome | undefined): Loss["moved"][number] | undefined {
    const form = this.forms[figure.id]!;
    const { truth } = figure;
    if (!outcome || !truth || outcome.unreliable !== truth.unreliable || outcome.direction !== truth.direction) return undefined;
    if (outcome.shape !== truth.shape || (outcome.lower === undefined) !== (truth.lower === undefined)) return undefined;
    const { value, lower = 0, upper = 0 } = outcome;
    form.spread ??= [truth.value, truth.value, truth.lower ?? 0, truth.lower ?? 0, truth.upper ?? 0, truth.upper ?? 0];
    const was = form.spread;
    const { min, max } = Math;
    const spread = [
      min(was[0]!, value),
      max(was[1]!, value),
      min(was[2]!, lower),
      max(was[3]!, lower),
      min(was[4]!, upper),
      max(was[5]!, upper),
    ];
    const withoutDenominator =
      form.withoutDenominator ||
      (figure.denominators.length > 0 && Math.round(outcome.denominator!) !== Math.round(truth.denominator!));
    for (let step = form.step; step < form.steps.length; step++) {
      const to = form.steps[step]!;
      if (agree(spread, 0, to) && agree(spread, 2, to) && agree(spread, 4, to))
        return { figure, step, withoutDenominator, spread };
    }
    return undefined;
  }

  private priceOfStatement({ price, edition, figures }: Statement): number {
    return edition === undefined ? price : figures.length > 0 ? 0 : this.publishedPrice;
  }

  private weigh(nodes: readonly Node[]): void {
    for (const node of nodes) {
      let [certain, risk] = [0, 0];
      for (const figure of this.exactIn[node.id]!) if (this.isShown(figure)) certain += this.forms[figure.id]!.price;
      for (const statement of this.statementsOn[node.id]!)
        if (statement.nodes.length === 1 && !this.withdrawn.has(statement)) certain += this.priceOfStatement(statement);
      for (const figure of this.inexactIn[node.id]!) {
        const { hidden, withoutDenominator, price } = this.forms[figure.id]!;
        if (hidden) continue;
        risk += RISK * Math.min(price, 10);
        if (!withoutDenominator && figure.denominators.includes(node)) risk += figure.published ? 1 : denominatorPrice(price);
      }
      this.certain[node.id] = certain;
      this.likely[node.id] = certain + risk;
    }
  }
}

/** Whether the least and the most at a place in a spread are printed alike. Two that are over a step apart never are. */
function agree(spread: readonly number[], at: number, step: Step): boolean {
  const least = spread[at]!;
  const most = spread[at + 1]!;
  return least === most || (most - least < 1.01 * step.size && roundTo(least, step) === roundTo(most, step));
}

function priceOfForm({ price, steps }: Form, { step, withoutDenominator }: Pick<Form, "step" | "withoutDenominator">): number {
  const rounding = step > 0 ? roundingPrice(price, steps[step]!.size / steps.at(-1)!.size) : 0;
  return rounding + (withoutDenominator ? denominatorPrice(price) : 0);
}
