/** A stretch of a scale: `from` is inside it and `to` is not. Ages 1 to 4 are { from: 1, to: 5 }; 85+ ends at Infinity. */
export interface Band {
  readonly from: number;
  readonly to: number;
}

/** Ages are in years, so an infant's days are a fraction. Always convert here: bands are compared exactly. */
export function days(count: number): number {
  return count / 365;
}

export const INFANT: Band = { from: 0, to: 1 };
export const NEONATAL: Band = { from: 0, to: days(28) };
export const POSTNEONATAL: Band = { from: days(28), to: 1 };

/** The bands that start at each of `starts`; the last one ends at `end`. */
export function bandsFrom(starts: readonly number[], end: number = Infinity): Band[] {
  return starts.map((from, i) => ({ from, to: starts[i + 1] ?? end }));
}

export function contains(outer: Band, inner: Band): boolean {
  return outer.from <= inner.from && inner.to <= outer.to;
}

export function overlaps(a: Band, b: Band): boolean {
  return a.from < b.to && b.from < a.to;
}

/** A number that is equal for equal bands, for quick look-ups. */
export function bandKey({ from, to }: Band): number {
  return Math.round(from * 365) * 2 ** 23 + Math.min(Math.round(to * 365), 2 ** 23 - 1);
}

/** How a band is stored in a tally. */
export function encodeBand(band: Band): string {
  return `${band.from}..${band.to}`;
}

export function decodeBand(text: string): Band {
  const [from, to] = text.split("..");
  return { from: Number(from), to: Number(to) };
}

/** The spelling in result files, which spreadsheets leave alone: `0`, `1 to 4`, `85+`, `0 to 27 days`. */
export function bandLabel({ from, to }: Band): string {
  if (to === Infinity) return Number.isInteger(from) ? `${from}+` : `${Math.round(from * 365)}+ days`;
  if (!Number.isInteger(from) || !Number.isInteger(to)) return `${Math.round(from * 365)} to ${Math.round(to * 365) - 1} days`;
  return to === from + 1 ? `${from}` : `${from} to ${to - 1}`;
}

/** The reverse of `bandLabel`. It also takes `1-4`, `<1` and `under 1`, as people type them in report.yaml. */
export function parseBandLabel(label: string): Band | undefined {
  const match = /^(<|under)?\s*(\d+)\s*(?:(?:to|-|–)\s*(\d+)|(\+))?\s*(days)?$/i.exec(label.trim());
  if (!match) return undefined;
  const [, under, first, last, open, inDays] = match;
  const scale = (n: number): number => (inDays ? days(n) : n);
  if (under) return last || open || Number(first) === 0 ? undefined : { from: 0, to: scale(Number(first)) };
  const band = { from: scale(Number(first)), to: open ? Infinity : scale(Number(last ?? first) + 1) };
  return band.from < band.to ? band : undefined;
}
