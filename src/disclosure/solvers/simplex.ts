/** low <= the sum of coefficient × variable <= high. */
export interface Constraint {
  readonly variables: readonly number[];
  readonly coefficients: readonly number[];
  readonly low: number;
  readonly high: number;
}

/** Replaces a variable's bounds and cost for one solve. It costs nothing at `rest`, and `cost` for each unit away from that. */
export interface Override {
  readonly low: number;
  readonly high: number;
  readonly rest: number;
  readonly cost: number;
}

/** A solution, as the variables that are not zero. Each is the change in a count from its true value. */
export type Changes = Map<number, number>;

export function holds({ variables, coefficients, low, high }: Constraint, solution: Changes): boolean {
  const sum = variables.reduce((total, j, i) => total + coefficients[i]! * (solution.get(j) ?? 0), 0);
  return sum >= low && sum <= high;
}

const TINY = 1e-7;
/** The most constraints that one solve may activate. */
const CAPACITY = 2000;
/** One inverse serves every program, since solves never overlap. */
let inverse: Float64Array | undefined;

/**
 * A linear program in which all zeros is a solution, asked for the cheapest one that moves a few given variables.
 * A publication has tens of thousands of constraints and needs thousands of such solves, each of which touches a few dozen.
 * General solvers pay for the whole program each time. This dual simplex activates a constraint only when it is violated.
 *
 * Constraint r has a logical variable, numbered `size + r`, that equals its sum.
 */
export class LinearProgram {
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** The cost of each unit away from zero, in either direction. */
  readonly cost: Float64Array;
  /** For each variable, pairs of a constraint and its coefficient there. */
  private readonly columns: number[][];
  private readonly rest: Float64Array;
  private readonly value: Float64Array;
  private readonly dual: Float64Array;
  private readonly alpha: Float64Array;
  /** Whether a basic variable is above (1) or below (-1) its rest. */
  private readonly side: Int8Array;
  private readonly position: Int32Array;
  private readonly slot: Int32Array;
  private readonly seen: Uint8Array;
  private touched: number[] = [];
  private basis: number[] = [];
  private active: number[] = [];
  private unchecked: number[] = [];

  constructor(
    readonly size: number,
    private readonly constraints: readonly Constraint[],
  ) {
    const all = size + constraints.length;
    const numbers = (): Float64Array => new Float64Array(all);
    [this.low, this.high, this.cost] = [numbers(), numbers(), numbers()];
    [this.rest, this.value, this.dual, this.alpha] = [numbers(), numbers(), numbers(), numbers()];
    this.side = new Int8Array(all);
    this.seen = new Uint8Array(all);
    this.position = new Int32Array(all).fill(-1);
    this.slot = new Int32Array(constraints.length).fill(-1);
    this.columns = Array.from({ length: all }, () => []);
    constraints.forEach(({ variables, coefficients, low, high }, r) => {
      variables.forEach((variable, i) => this.columns[variable]!.push(r, coefficients[i]!));
      this.columns[size + r]!.push(r, -1);
      this.bound(size + r, low, high);
    });
  }

  bound(variable: number, low: number, high: number): void {
    this.low[variable] = low;
    this.high[variable] = high;
  }

  /** The cheapest solution, or undefined if there is none among the `reach` constraints that it may activate. */
  solve(overrides: ReadonlyMap<number, Override>, reach: number = CAPACITY): Changes | undefined {
    inverse ??= new Float64Array(CAPACITY * CAPACITY);
    const saved = [...overrides.keys()].map((j) => [j, this.low[j]!, this.high[j]!, this.cost[j]!] as const);
    for (const [j, { low, high, rest, cost }] of overrides) {
      this.bound(j, low, high);
      [this.rest[j], this.cost[j]] = [rest, cost];
      this.move(j, rest);
    }
    const solved = this.iterate(inverse, Math.min(reach, CAPACITY));
    const solution: Changes = new Map();
    for (const j of this.touched) {
      if (j < this.size && Math.abs(this.value[j]!) > TINY) solution.set(j, this.value[j]!);
      this.value[j] = this.dual[j] = this.rest[j] = this.seen[j] = 0;
      this.position[j] = -1;
    }
    for (const [j, low, high, cost] of saved) [this.low[j], this.high[j], this.cost[j]] = [low, high, cost];
    this.active.forEach((r, p) => {
      this.slot[r] = -1;
      inverse!.fill(0, p * CAPACITY, p * CAPACITY + this.active.length);
    });
    [this.touched, this.basis, this.active, this.unchecked] = [[], [], [], []];
    return solved ? solution : undefined;
  }

  private iterate(matrix: Float64Array, reach: number): boolean {
    let next = 0;
    for (let pivots = 0; pivots < 10 * reach; pivots++) {
      let leaving = this.worstBasic();
      while (leaving < 0 && next < this.unchecked.length) {
        const r = this.unchecked[next++]!;
        const j = this.size + r;
        if (this.slot[r]! >= 0 || (this.value[j]! >= this.low[j]! - TINY && this.value[j]! <= this.high[j]! + TINY)) continue;
        if (this.active.length === reach) return false;
        leaving = this.activate(matrix, r);
      }
      if (leaving < 0) return true;
      if (!this.pivot(matrix, leaving)) return false;
    }
    return false;
  }

  private touch(j: number): void {
    if (!this.seen[j]) this.touched.push(j);
    this.seen[j] = 1;
  }

  /** Moves a variable, updates the sums of its inactive constraints, and queues them to be checked. */
  private move(j: number, step: number): void {
    this.touch(j);
    this.value[j]! += step;
    const column = this.columns[j]!;
    for (let i = 0; i < column.length; i += 2) {
      const r = column[i]!;
      if (this.slot[r]! >= 0) continue;
      this.touch(this.size + r);
      this.value[this.size + r]! += step * column[i + 1]!;
      this.unchecked.push(r);
    }
  }

  /** How far a basic variable is outside the interval between its rest and the bound on its side. */
  private excess(j: number): number {
    const value = this.value[j]!;
    const low = this.side[j]! > 0 ? this.rest[j]! : this.low[j]!;
    const high = this.side[j]! > 0 ? this.high[j]! : this.rest[j]!;
    return value < low ? value - low : value > high ? value - high : 0;
  }

  private worstBasic(): number {
    let [worst, most] = [-1, TINY];
    for (let p = 0; p < this.basis.length; p++) {
      const excess = Math.abs(this.excess(this.basis[p]!));
      if (excess > most) {
        worst = p;
        most = excess + TINY;
      }
    }
    return worst;
  }

  /** Adds a row and a column to the basis, with the constraint's logical variable basic. */
  private activate(matrix: Float64Array, r: number): number {
    const k = this.active.length;
    const { variables, coefficients } = this.constraints[r]!;
    for (let i = 0; i < variables.length; i++) {
      const p = this.position[variables[i]!]!;
      if (p >= 0) for (let s = 0; s < k; s++) matrix[k * CAPACITY + s]! += coefficients[i]! * matrix[p * CAPACITY + s]!;
    }
    const j = this.size + r;
    matrix[k * CAPACITY + k] = -1;
    this.slot[r] = this.position[j] = k;
    this.side[j] = this.value[j]! > 0 ? 1 : -1;
    this.active.push(r);
    this.basis.push(j);
    return k;
  }

  /** Row p of the tableau, into `alpha`. Returns the slots of the inverse's row that are not zero, and the variables met. */
  private price(matrix: Float64Array, p: number): { slots: number[]; met: number[] } {
    const { alpha, low, high, position } = this;
    const [slots, met]: [number[], number[]] = [[], []];
    for (let s = 0; s < this.active.length; s++) {
      const weight = matrix[p * CAPACITY + s]!;
      if (weight === 0) continue;
      slots.push(s);
      const r = this.active[s]!;
      const { variables, coefficients } = this.constraints[r]!;
      for (let i = 0; i <= variables.length; i++) {
        const j = i < variables.length ? variables[i]! : this.size + r;
        if (position[j]! >= 0 || low[j] === high[j]) continue;
        if (alpha[j] === 0) met.push(j);
        alpha[j] = alpha[j]! + weight * (i < variables.length ? coefficients[i]! : -1) || Number.MIN_VALUE;
      }
    }
    return { slots, met };
  }

  /** Brings the basic variable at p back into its interval, by the nonbasic one that does so most cheaply. */
  private pivot(matrix: Float64Array, p: number): boolean {
    const { alpha, dual, value, rest, basis } = this;
    const leaving = basis[p]!;
    const excess = this.excess(leaving);
    const { slots, met } = this.price(matrix, p);
    // Passing through its own rest to the other side is one of the choices.
    const mayCross =
      excess * this.side[leaving]! < 0 && (excess > 0 ? this.high[leaving]! : this.low[leaving]!) !== rest[leaving];
    let [entering, least, side] = mayCross ? [leaving, 2 * this.cost[leaving]!, 0] : [-1, Infinity, 0];
    for (const j of met) {
      if (Math.abs(alpha[j]!) < TINY) continue;
      const way = alpha[j]! * excess > 0 ? 1 : -1;
      if (way > 0 ? value[j]! >= this.high[j]! - TINY : value[j]! <= this.low[j]! + TINY) continue;
      const sideTaken = Math.abs(value[j]! - rest[j]!) < TINY ? way : Math.sign(value[j]! - rest[j]!);
      const ratio = (way * (sideTaken * this.cost[j]! - dual[j]!)) / Math.abs(alpha[j]!);
      if (ratio < least) [entering, least, side] = [j, ratio, sideTaken];
    }
    const pivot = alpha[entering]!;
    const shift = Math.sign(excess) * Math.max(least, 0);
    for (const j of met) {
      if (entering >= 0) dual[j]! += shift * alpha[j]!;
      alpha[j] = 0;
      this.touch(j);
    }
    if (entering < 0) return false;
    if (entering === leaving) {
      this.side[leaving]! *= -1;
      return true;
    }
    dual[leaving] = this.side[leaving]! * this.cost[leaving]! + shift;

    const column = this.columns[entering]!;
    const inBasis: number[] = [];
    for (let i = 0; i < column.length; i += 2)
      if (this.slot[column[i]!]! >= 0) inBasis.push(this.slot[column[i]!]!, column[i + 1]!);
    const step = excess / pivot;
    for (const s of slots) matrix[p * CAPACITY + s]! /= pivot;
    for (let q = 0; q < basis.length; q++) {
      if (q === p) continue;
      let entry = 0;
      for (let i = 0; i < inBasis.length; i += 2) entry += matrix[q * CAPACITY + inBasis[i]!]! * inBasis[i + 1]!;
      if (Math.abs(entry) < TINY) continue;
      this.move(basis[q]!, -entry * step);
      for (const s of slots) {
        const updated = matrix[q * CAPACITY + s]! - entry * matrix[p * CAPACITY + s]!;
        matrix[q * CAPACITY + s] = Math.abs(updated) < 1e-11 ? 0 : updated;
      }
    }
    this.move(leaving, -excess);
    this.move(entering, step);
    basis[p] = entering;
    this.position[leaving] = -1;
    this.position[entering] = p;
    this.side[entering] = side;
    return true;
  }
}
