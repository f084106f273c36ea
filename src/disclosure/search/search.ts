// Looks for an alternative by record swapping. It moves one event into or out of the small count, and then moves others so as to
// put back the printed counts that this disturbed. Each attempt is short and partly random, and the cheapest of many is kept.
import { Random } from "../../stats/random.js";
import type { Alternative } from "../microdata/alternative.js";
import type { Microdata } from "../microdata/microdata.js";
import type { Loss, Pattern } from "../suppression/pattern.js";
import { HEADLINE } from "../suppression/prices.js";
import type { Bounds } from "../targets.js";
import { Draft, IMPOSSIBLE, type Move } from "./draft.js";
import { Moves } from "./moves.js";

export interface Found {
  readonly alternative: Alternative;
  readonly loss: Loss;
  /** The moves that led to it, if the search made it. */
  readonly moves?: readonly Move[];
}

const STEPS = [-1, 1];
const MOST_MOVES = 8;
/** How many moves are compared at each step, and how many where a figure of at least `DEAR` is at stake. */
const [PROPOSALS, DEAR_PROPOSALS] = [4, 12];
const DEAR = 20;
/** A move is aimed at one of this many dearest counts. */
const DEAREST = 6;
/** A move tries to put back this many of them too. */
const MOST_MENDED = 16;
/** How often an attempt starts from the best so far, and how much of that it keeps. */
const [RESUME, KEEP] = [0.5, 0.7];

export class Search {
  /** Seeded, so that the same files always give the same edition. */
  private readonly random = new Random(1);
  private readonly draft: Draft;
  private readonly moves: Moves;

  constructor(microdata: Microdata, pattern: Pattern, bounds: Bounds) {
    this.draft = new Draft(microdata, pattern, bounds);
    this.moves = new Moves(this.draft, this.random);
  }

  /** One attempt at an alternative in which the count `target` differs, and that costs less than `limit`. */
  attempt(target: number, limit: number, soFar: Found | undefined): Found | undefined {
    const { draft, random } = this;
    const { shift, pattern } = draft;
    if (soFar?.moves && random.happens(RESUME)) for (const move of soFar.moves) if (random.happens(KEEP)) draft.make(move);
    if (shift[target] === 0) {
      const first = this.moves.propose(target, draft.isPossible(target, -1) ? random.pick(STEPS) : 1, target, []);
      if (first) draft.make(first);
    }
    let best: Found | undefined;
    while (shift[target] !== 0) {
      const changed = draft.changed();
      let certain = 0;
      for (const id of changed) certain += draft.certainCost(id);
      const loss = certain < Math.min(limit, IMPOSSIBLE) ? pattern.appraise(changed, shift, limit) : undefined;
      if (loss && loss.price < limit)
        [best, limit] = [{ alternative: draft.alternative(), loss, moves: [...draft.moves] }, loss.price];
      const move = limit > 0 && draft.moves.length < MOST_MOVES && this.nextMove(target, changed, loss);
      if (!move) break;
      draft.make(move);
    }
    while (draft.moves.length > 0) draft.undo();
    return best;
  }

  /** The last resort: one more event in the count, and nothing else changed. */
  withOneMore(target: number): Alternative | undefined {
    const event = this.moves.eventIn(target);
    return event && { microdata: this.draft.microdata, removed: [], added: [event] };
  }

  /** The best of a few moves that win back the dearest of what is lost. */
  private nextMove(target: number, changed: readonly number[], loss: Loss | undefined): Move | undefined {
    const { draft, random } = this;
    const { shift, microdata } = draft;
    const dear = draft.dearest(changed, target, MOST_MENDED);
    const dearest = loss?.dearest && loss.dearest.price > (dear.length > 0 ? draft.cost(dear[0]!) : 0) ? loss.dearest : undefined;
    // A rate that moved too far may be pulled back by any of its counts, changed or not.
    const suspects: number[] = [];
    for (const node of dearest?.nodes ?? [])
      if (node.id !== target && (dearest!.figure ? microdata.has(node) : shift[node.id] !== 0)) suspects.push(node.id);
    if (dear.length === 0 && suspects.length === 0) return undefined;

    const wanted = suspects.length > 0 && dearest!.price > DEAR ? DEAR_PROPOSALS : PROPOSALS;
    let best: Move | undefined;
    let least = Infinity;
    for (let tries = 0, found = 0; tries < 3 * wanted && found < wanted; tries++) {
      const id =
        suspects.length > 0 ? random.pick(suspects) : dear[Math.floor(Math.min(dear.length, DEAREST) * random.uniform() ** 2)]!;
      const move = this.moves.propose(id, -Math.sign(shift[id]!) || random.pick(STEPS), target, dear);
      if (!move || shift[target]! + Number(move.enters.includes(target)) === Number(move.leaves.includes(target))) continue;
      found++;
      let cost = draft.costOf(move);
      if (dearest?.figure && cost < least) {
        draft.make(move);
        cost += Math.min(dearest.price, HEADLINE) * draft.pattern.stepsMoved(dearest.figure, shift);
        draft.undo();
      }
      if (cost < least) {
        best = move;
        least = cost;
      }
    }
    return best;
  }
}
