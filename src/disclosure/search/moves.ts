import { remembered } from "../../base/memo.js";
import type { Random } from "../../stats/random.js";
import { PERIOD } from "../constraints/extent.js";
import { dependenceIn } from "../microdata/dependence.js";
import type { Condition } from "../microdata/count-index.js";
import { stratumAt, type Values } from "../microdata/strata.js";
import { type Sampler, samplerOf } from "../microdata/sampler.js";
import type { Draft, Move } from "./draft.js";
import { EventMoves } from "./event-moves.js";
import { SiblingIndex } from "./siblings.js";

/** How often each kind of choice is made. They bear on how little is given up and how soon, and never on safety. */
const CHANCE = {
  /** Adding or removing an event, and moving one to another year, change many totals and seldom pay. */
  addOrRemove: 0.06,
  otherYear: 0.04,
  /** Changing what an earlier move changed, and back again, makes the two a swap. */
  sameVariable: 0.7,
  backAgain: 0.9,
  /** The cheapest alternatives go round a rectangle of hidden counts, so an event is often taken from a corner of one. */
  secondMoveFromCorner: 0.8,
  laterMoveFromCorner: 0.2,
  mendAnother: 0.9,
};
/** The cheapest of up to this many siblings is taken. */
const MOST_SIBLINGS = 8;

/** Proposes moves of real events, at random but with an eye to what the draft needs. */
export class Moves {
  private readonly sampler: Sampler;
  private readonly events: EventMoves;
  private readonly siblings: SiblingIndex;
  private readonly destinations = new Map<Condition, number[]>();

  constructor(
    private readonly draft: Draft,
    private readonly random: Random,
  ) {
    this.sampler = samplerOf(draft.microdata);
    this.siblings = new SiblingIndex(draft.microdata);
    this.events = new EventMoves(draft.microdata);
  }

  /** A move that puts an event into a count, or with `step` -1, takes one out. It puts back the counts in `mend` too, if it can. */
  propose(id: number, step: number, target: number, mend: readonly number[]): Move | undefined {
    const { sampler, random } = this;
    const { microdata, moves } = this.draft;
    const conditions = microdata.conditionsOf(id);
    const own = this.conditionToChange(conditions);
    const sibling = own && this.siblingOf(id, own, -step, true);
    if (!sampler.selectIn(sibling === undefined || step < 0 ? id : sibling)) return undefined;
    const destination = sibling === undefined ? undefined : step < 0 ? microdata.conditionOn(sibling, own!.variable) : own;
    const variable = destination?.variable;
    const value = destination && this.valueIn(destination);
    if (destination && value === undefined) return undefined;
    if (moves.length > 0 && random.happens(moves.length === 1 ? CHANCE.secondMoveFromCorner : CHANCE.laterMoveFromCorner))
      this.narrowToCorner(target, variable);
    this.narrowToMend(mend, step, variable, value);

    const stratum = sampler.draw(random);
    if (variable === undefined && step > 0) return this.events.added(stratum);
    let left = microdata.strata.counts[stratum]!;
    for (const { from } of moves) if (from?.id === stratum) left--;
    if (left <= 0) return undefined;
    if (variable === undefined) return this.events.removed(stratum);
    return this.events.changed(stratum, variable, value!, microdata.conditionsOf(step < 0 ? sibling! : id), random);
  }

  /** An event that is in a count, or could be. Adding it is always an alternative, though it loses every total that it is in. */
  eventIn(id: number): Values | undefined {
    const { sampler, random } = this;
    const { microdata } = this.draft;
    const conditions = microdata.conditionsOf(id);
    // Where the count has no events, the one that is made up is as like a real one as it can be.
    const anyEvents = sampler.select(conditions.slice(-1));
    if (anyEvents) for (const condition of conditions) sampler.narrow([condition]);
    const like = anyEvents ? stratumAt(microdata.strata, sampler.draw(random)).values : [];
    const event: number[] = [];
    for (const [variable, { values }] of microdata.variables.entries()) {
      const allowed = [...(conditions.find((each) => each.variable === variable)?.values ?? values.keys())];
      const isExact = (value: number): boolean =>
        variable === PERIOD || !microdata.isVague(microdata.yearOf(event), variable, value);
      const value = [...allowed.filter((each) => each === like[variable]), ...allowed].find(isExact);
      event.push(value ?? microdata.valueOf(variable, ""));
    }
    const fitted = dependenceIn(microdata).fitted(event, conditions, random);
    return fitted && microdata.isExact(fitted) ? fitted : undefined;
  }

  private narrowToCorner(target: number, changing: number | undefined): void {
    const { microdata, shift } = this.draft;
    const conditions = microdata.conditionsOf(target);
    const sides: Condition[] = [];
    for (let at = 0; at < conditions.length - 1; at++) {
      const { variable } = conditions[at]!;
      if (variable !== changing && (variable !== PERIOD || this.random.happens(CHANCE.otherYear))) sides.push(conditions[at]!);
    }
    if (sides.length === 0) return;
    const corner = this.siblingOf(target, this.random.pick(sides), -Math.sign(shift[target]!), false);
    if (corner !== undefined) this.sampler.narrow(microdata.conditionsOf(corner), changing);
  }

  /** Keeps the events whose move would leave the counts that have too many, and enter those that have too few. */
  private narrowToMend(mend: readonly number[], step: number, variable: number | undefined, value: number | undefined): void {
    const { microdata, shift } = this.draft;
    const met = variable === undefined ? [] : microdata.variables[variable]!.values[value!]!.meets;
    for (const id of mend) {
      const hasTooMany = shift[id]! > 0;
      const asked = variable === undefined ? undefined : microdata.conditionOn(id, variable);
      const endsInside = variable === undefined ? step > 0 : asked && met.includes(asked);
      if (endsInside === !hasTooMany && this.random.happens(CHANCE.mendAnother))
        this.sampler.narrow(microdata.conditionsOf(id), hasTooMany ? undefined : variable);
    }
  }

  /** Undefined to add or remove an event outright. */
  private conditionToChange(conditions: readonly Condition[]): Condition | undefined {
    const { random } = this;
    const period = conditions[0];
    if (conditions.length === 2) return random.happens(0.5) ? undefined : period;
    if (random.happens(CHANCE.addOrRemove)) return undefined;
    if (random.happens(CHANCE.otherYear)) return period;
    const again: Condition[] = [];
    for (const condition of conditions) if (this.draft.hasChanged(condition.variable)) again.push(condition);
    if (again.length > 0 && random.happens(CHANCE.sameVariable)) return random.pick(again);
    return conditions[random.between(1, conditions.length - 1)];
  }

  /** A sibling that is cheap to move by `step`. With `mending`, it is nearly always one that this would put back, if any is. */
  private siblingOf(id: number, own: Condition, step: number, mending: boolean): number | undefined {
    const { draft, random } = this;
    const siblings = this.siblings.of(id, own);
    if (siblings.length === 0) return undefined;
    const opposite = mending && draft.moves.length > 0 ? siblings.mendedBy(step, draft.shift) : [];
    if (opposite.length > 0 && random.happens(CHANCE.backAgain)) return random.pick(opposite);
    let best = siblings.at(random.between(0, siblings.length));
    for (let more = random.between(0, MOST_SIBLINGS); more > 0; more--) {
      const other = siblings.at(random.between(0, siblings.length));
      if (draft.certainCost(other, step) < draft.certainCost(best, step)) best = other;
    }
    return best;
  }

  /** Mostly the value that an earlier move took away. Otherwise one that real events have, if any meets the condition. */
  private valueIn(condition: Condition): number | undefined {
    const { random } = this;
    const { variable } = condition;
    const vacated: number[] = [];
    for (const { from } of this.draft.moves)
      if (from && condition.values.has(from.values[variable]!)) vacated.push(from.values[variable]!);
    if (vacated.length > 0 && random.happens(CHANCE.backAgain)) return random.pick(vacated);
    const values = this.destinations.get(condition) ?? this.destinationsIn(condition);
    return values.length > 0 ? random.pick(values) : undefined;
  }

  private destinationsIn(condition: Condition): number[] {
    const used = this.sampler.usedValues(condition.variable);
    const real = [...condition.values].filter((value) => used.has(value));
    return remembered(this.destinations, condition, () => (real.length > 0 ? real : [...condition.values]));
  }
}
