/** The rank of each count, in the order given, with 1 for the largest. Ties share a rank and skip the next: 1, 2, 2, 4. */
export function rankByCount(counts: readonly number[]): number[] {
  const ranks = new Map<number, number>();
  for (const [index, count] of counts.toSorted((a, b) => b - a).entries()) {
    if (!ranks.has(count)) ranks.set(count, index + 1);
  }
  return counts.map((count) => ranks.get(count)!);
}
