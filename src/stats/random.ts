import { sum } from "./numbers.js";

/** Seeded random draws: the same on every machine. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = seed;
  }

  /** Above 0 and below 1: a counter, scrambled by a 32-bit hash. */
  uniform(): number {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.#state ^ (this.#state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (((bits ^ (bits >>> 16)) >>> 0) + 0.5) / 2 ** 32;
  }

  happens(probability: number): boolean {
    return this.uniform() < probability;
  }

  /** A whole number from `from` up to, but not including, `to`. */
  between(from: number, to: number): number {
    return from + Math.floor(this.uniform() * (to - from));
  }

  normal(mean: number, deviation: number): number {
    return mean + deviation * Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  poisson(mean: number): number {
    let events = 0;
    for (let time = -Math.log(this.uniform()); time < mean; time -= Math.log(this.uniform())) events++;
    return events;
  }

  binomial(trials: number, probability: number): number {
    let successes = 0;
    for (let i = 0; i < trials; i++) if (this.happens(probability)) successes++;
    return successes;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.between(0, items.length)]!;
  }

  weighted<T>(items: readonly T[], weights: readonly number[]): T {
    let left = this.uniform() * sum(weights);
    return items.find((_, i) => (left -= weights[i]!) < 0) ?? items.at(-1)!;
  }
}
