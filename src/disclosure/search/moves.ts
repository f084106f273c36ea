import { remembered } from "../../base/memo.js";
import type { Random } from "../../stats/random.js";
import { PERIOD } from "../constraints/extent.js";
import { type Dependence, dependenceIn } from "../microdata/dependence.js";
import type { Condition } from "../microdata/microdata.js";
import type { Values } from "../microdata/strata.js";
import { type Sampler, samplerOf } from "../microdata/sampler.js";
import { type Draft, IMPOSSIBLE, type Move } from "./draft.js";

/** A count that differs from another in one condition, and has none of its events. */
interface Sibling {
  readonly condition: Condition;
  readonly id: number;
}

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
/** How many other changed counts a move tries to put back too. */
const MOST_MENDED = 16;
/** The cheapest of up to this many siblings is taken. */
const MOST_SIBLINGS = 8;

/** Proposes moves of real events, at random but with an eye to what the draft needs. */
export class Moves {
  private readonly sampler: Sampler;
  private readonly dependence: Dependence;
  private readonly siblings = new Map<number, Sibling[]>();
  private readonly destinations = new Map<Condition, number[]>();
  private readonly used: Set<number>[] = [];

  constructor(
    private readonly draft: Draft,
    private readonly random: Random,
  ) {
    this.sampler = samplerOf(draft.microdata);
    this.dependence = dependenceIn(draft.microdata);
  }

  /** A move that puts an event into a count, or with `step` -1, takes one out. It puts back the counts in `mend` too, if it can. */
  propose(id: number, step: number, target: number, mend: readonly number[]): Move | undefined {
    const { sampler, random } = this;
    const { microdata, moves } = this.draft;
    const conditions = microdata.conditionsOf(id);
    const own = this.conditionToChange(conditions);
    const other = own && this.siblingOf(id, own, -step, true)?.condition;
    const [source, destination] = !other ? [] : step < 0 ? [own, other] : [other, own];
    if (!sampler.select(source ? conditions.map((each) => (each === own ? source : each)) : conditions)) return undefined;
    const [variable, value] = [destination?.variable, destination && this.valueIn(destination)];
    if (destination && value === undefined) return undefined;
    if (moves.length > 0 && random.happens(moves.length === 1 ? CHANCE.secondMoveFromCorner : CHANCE.laterMoveFromCorner))
      this.narrowToCorner(target, variable);
    this.narrowToMend(mend, step, variable, value);

    const from = sampler.draw(random);
    if (variable === undefined && step > 0) return { to: from.values, leaves: [], enters: microdata.nodesOf(from.values) };
    if (moves.filter((move) => move.from?.id === from.id).length >= from.count) return undefined;
    if (variable === undefined) return { from, leaves: microdata.nodesOf(from.values), enters: [] };
    const moved = from.values.with(variable, value!);
    const to = this.dependence.fitted(
      moved,
      conditions.map((each) => (each === own ? destination! : each)),
      random,
    );
    if (!to || !microdata.isExact(to)) return undefined;
    if (to !== moved) {
      const [before, after] = [new Set(microdata.nodesOf(from.values)), new Set(microdata.nodesOf(to))];
      return {
        from,
        to,
        variable,
        leaves: [...before].filter((node) => !after.has(node)),
        enters: [...after].filter((node) => !before.has(node)),
      };
    }
    const leaves = microdata.nodesAlong(from.values, variable, value);
    return { from, to, variable, leaves, enters: microdata.nodesAlong(to, variable, from.values[variable]) };
  }

  /** An event that is in a count, or could be. Adding it is always an alternative, though it loses every total that it is in. */
  eventIn(id: number): Values | undefined {
    const { sampler, random } = this;
    const { microdata } = this.draft;
    const conditions = microdata.conditionsOf(id);
    // Where the count has no events, the one that is made up is as like a real one as it can be.
    const anyEvents = sampler.select(conditions.slice(-1));
    if (anyEvents) for (const condition of conditions) sampler.narrow([condition]);
    const like = anyEvents ? sampler.draw(random).values : [];
    const event: number[] = [];
    for (const [variable, { values }] of microdata.variables.entries()) {
      const allowed = [...(conditions.find((each) => each.variable === variable)?.values ?? values.keys())];
      const isExact = (value: number): boolean =>
        variable === PERIOD || !microdata.isVague(microdata.yearOf(event), variable, value);
      const value = [...allowed.filter((each) => each === like[variable]), ...allowed].find(isExact);
      event.push(value ?? microdata.valueOf(variable, ""));
    }
    const fitted = this.dependence.fitted(event, conditions, random);
    return fitted && microdata.isExact(fitted) ? fitted : undefined;
  }

  private narrowToCorner(target: number, changing: number | undefined): void {
    const { microdata, shift } = this.draft;
    const sides = microdata
      .conditionsOf(target)
      .slice(0, -1)
      .filter(({ variable }) => variable !== changing && (variable !== PERIOD || this.random.happens(CHANCE.otherYear)));
    const corner = sides.length > 0 && this.siblingOf(target, this.random.pick(sides), -Math.sign(shift[target]!), false);
    if (corner) this.sampler.narrow(microdata.conditionsOf(corner.id), changing);
  }

  /** Keeps the events whose move would leave the counts that have too many, and enter those that have too few. */
  private narrowToMend(mend: readonly number[], step: number, variable: number | undefined, value: number | undefined): void {
    const { microdata, shift } = this.draft;
    for (let at = 0; at < mend.length && at < MOST_MENDED; at++) {
      const conditions = microdata.conditionsOf(mend[at]!);
      const hasTooMany = shift[mend[at]!]! > 0;
      const endsInside =
        variable === undefined ? step > 0 : conditions.find((each) => each.variable === variable)?.values.has(value!);
      if (endsInside === !hasTooMany && this.random.happens(CHANCE.mendAnother))
        this.sampler.narrow(conditions, hasTooMany ? undefined : variable);
    }
  }

  /** Undefined to add or remove an event outright. */
  private conditionToChange(conditions: readonly Condition[]): Condition | undefined {
    const { random } = this;
    const [period, splits] = [conditions[0], conditions.slice(1, -1)];
    if (splits.length === 0) return random.happens(0.5) ? undefined : period;
    if (random.happens(CHANCE.addOrRemove)) return undefined;
    if (random.happens(CHANCE.otherYear)) return period;
    const again = conditions.filter((condition) => this.draft.moves.some(({ variable }) => variable === condition.variable));
    return random.pick(again.length > 0 && random.happens(CHANCE.sameVariable) ? again : splits);
  }

  /** A sibling that is cheap to move by `step`. With `mending`, it is nearly always one that this would put back, if any is. */
  private siblingOf(id: number, own: Condition, step: number, mending: boolean): Sibling | undefined {
    const { draft, random } = this;
    const { microdata, shift } = draft;
    const siblings = remembered(this.siblings, id * microdata.variables.length + own.variable, () =>
      [...microdata.variables[own.variable]!.conditions.values()].flatMap((condition) => {
        const sibling = microdata.nodeWith(microdata.conditionsOf(id).map((each) => (each === own ? condition : each)));
        return sibling === undefined || microdata.extents.overlap(own.extent, condition.extent)
          ? []
          : [{ condition, id: sibling }];
      }),
    );
    if (siblings.length === 0) return undefined;
    const opposite = mending && draft.moves.length > 0 ? siblings.filter((sibling) => shift[sibling.id]! * step < 0) : [];
    if (opposite.length > 0 && random.happens(CHANCE.backAgain)) return random.pick(opposite);
    const cost = (sibling: Sibling): number =>
      draft.isPossible(sibling.id, step) ? draft.pattern.certain[sibling.id]! : IMPOSSIBLE;
    let best = random.pick(siblings);
    for (let more = random.between(0, MOST_SIBLINGS); more > 0; more--) {
      const other = random.pick(siblings);
      if (cost(other) < cost(best)) best = other;
    }
    return best;
  }

  /** Mostly the value that an earlier move took away. Otherwise one that real events have, if any meets the condition. */
  private valueIn(condition: Condition): number | undefined {
    const { random } = this;
    const { variable } = condition;
    const vacating = this.draft.moves.filter(({ from }) => from !== undefined && condition.values.has(from.values[variable]!));
    if (vacating.length > 0 && random.happens(CHANCE.backAgain)) return random.pick(vacating).from!.values[variable];
    const values = remembered(this.destinations, condition, () => {
      const used = (this.used[variable] ??= this.sampler.usedValues(variable));
      const real = [...condition.values].filter((value) => used.has(value));
      return real.length > 0 ? real : [...condition.values];
    });
    return values.length > 0 ? random.pick(values) : undefined;
  }
}
