import type { Random } from "../../stats/random.js";
import type { Condition } from "../microdata/count-index.js";
import { type Dependence, dependenceIn } from "../microdata/dependence.js";
import type { Microdata } from "../microdata/microdata.js";
import { type NumberedStratum, stratumAt } from "../microdata/strata.js";
import type { Move } from "./draft.js";

/** The search for one count draws the same few events over and over, so this many of them and their moves are kept. */
const KEPT = 2000;

interface Drawn {
  readonly stratum: NumberedStratum;
  /** The ids of the counts that it is in. */
  nodes: number[] | undefined;
  /** By variable and new value, the changes that leave its other values as they are. */
  readonly changes: Map<number, Move>;
}

/** What it does to the counts to add, remove or change one event of a stratum. */
export class EventMoves {
  private readonly dependence: Dependence;
  private readonly drawn = new Map<number, Drawn>();
  private kept: number = 0;
  /** By node. All zeros between calls. */
  private readonly isListed: Uint8Array;

  constructor(private readonly microdata: Microdata) {
    this.dependence = dependenceIn(microdata);
    this.isListed = new Uint8Array(microdata.nodes.at(-1)!.id + 1);
  }

  added(id: number): Move {
    const drawn = this.drawnAt(id);
    return { from: undefined, to: drawn.stratum.values, variable: undefined, leaves: [], enters: this.nodesOf(drawn) };
  }

  removed(id: number): Move {
    const drawn = this.drawnAt(id);
    return { from: drawn.stratum, to: undefined, variable: undefined, leaves: this.nodesOf(drawn), enters: [] };
  }

  /** Whatever depends on the variable changes too, within the `required` conditions. Undefined if no such event could be counted. */
  changed(id: number, variable: number, value: number, required: readonly Condition[], random: Random): Move | undefined {
    const { microdata } = this;
    const drawn = this.drawnAt(id);
    const key = value * microdata.variables.length + variable;
    const known = drawn.changes.get(key);
    if (known) return known;
    const from = drawn.stratum;
    const moved = from.values.slice();
    moved[variable] = value;
    const to = this.dependence.fitted(moved, required, random);
    if (!to || !microdata.isExact(to)) return undefined;
    if (to !== moved) {
      const [before, after] = [this.nodesOf(drawn), microdata.nodesOf(to)];
      return { from, to, variable, leaves: this.without(before, after), enters: this.without(after, before) };
    }
    const leaves = microdata.nodesAlong(from.values, variable, value);
    const move = { from, to, variable, leaves, enters: microdata.nodesAlong(to, variable, from.values[variable]) };
    drawn.changes.set(key, move);
    this.kept++;
    return move;
  }

  private drawnAt(id: number): Drawn {
    if (this.kept >= KEPT) {
      this.drawn.clear();
      this.kept = 0;
    }
    let drawn = this.drawn.get(id);
    if (!drawn) {
      drawn = { stratum: stratumAt(this.microdata.strata, id), nodes: undefined, changes: new Map() };
      this.drawn.set(id, drawn);
      this.kept++;
    }
    return drawn;
  }

  private nodesOf(drawn: Drawn): number[] {
    return (drawn.nodes ??= this.microdata.nodesOf(drawn.stratum.values));
  }

  private without(ids: readonly number[], others: readonly number[]): number[] {
    const { isListed } = this;
    for (const id of others) isListed[id] = 1;
    const left = ids.filter((id) => isListed[id] === 0);
    for (const id of others) isListed[id] = 0;
    return left;
  }
}
