/** Whether a number can stand for events or people. Derived populations are fractional, so it need not be whole. */
export function isCount(x: number): boolean {
  return x >= 0 && x < Infinity;
}

/** Whether a number can be divided by. */
export function isPositive(x: number): boolean {
  return x > 0 && x < Infinity;
}

/** Adds up numbers, or one term for each item. */
export function sum(values: readonly number[]): number;
export function sum<T>(items: readonly T[], term: (item: T) => number): number;
export function sum<T>(items: readonly T[], term?: (item: T) => number): number {
  let total = 0;
  for (const item of items) total += term ? term(item) : (item as number);
  return total;
}

/** The rank of each count, in the order given, with 1 for the largest. Ties share a rank and skip the next: 1, 2, 2, 4. */
export function rankByCount(counts: readonly number[]): number[] {
  const ranks = new Map<number, number>();
  for (const [index, count] of counts.toSorted((a, b) => b - a).entries()) {
    if (!ranks.has(count)) ranks.set(count, index + 1);
  }
  return counts.map((count) => ranks.get(count)!);
}
