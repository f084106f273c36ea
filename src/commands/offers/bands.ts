// Round bands for a column of amounts. They come from its middle, so they give away no extreme value.

interface Banding {
  readonly bands: readonly string[];
  readonly unknown: readonly string[];
}

const MOST_BANDS = 6;
/** Registries write 99 for "not stated", and 88 or 98 for "does not apply". */
const NO_AMOUNT = /^(9+[89]|88+)(\.9+)?$/;

/** `values` has each value's rows. A code for "no amount" is named only if it is the usual one, or is in `least` rows. */
export function suggestBands(values: ReadonlyMap<string, number>, least: number): Banding | undefined {
  const numbers = [...values].filter(([value]) => /^\d+(\.\d+)?$/.test(value));
  const amounts = numbers
    .filter(([value]) => !NO_AMOUNT.test(value))
    .flatMap(([value, rows]) => Array<number>(rows).fill(Number(value)))
    .sort((a, b) => a - b);
  if (amounts.length < 2 * least) return undefined;
  const tail = Math.max(least, Math.floor(amounts.length / 20));
  const [low, high] = [amounts[tail - 1]!, amounts.at(-tail)!];
  const step = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000].find(
    (size) => high / size - Math.floor(low / size) < MOST_BANDS,
  );
  if (step === undefined) return undefined;
  const first = (Math.floor(low / step) + 1) * step;
  const edges = Array.from({ length: Math.max(1, Math.floor((high - first) / step) + 1) }, (_, i) => first + i * step);
  const bands = edges.map((from, i) =>
    i === edges.length - 1 ? `${from}+` : step === 1 ? `${from}` : `${from} to ${from + step - 1}`,
  );
  const beyond = Math.max(high * 1.3, amounts.at(-1)!);
  const nines = ["99", "999", "9999", "99999"].find((code) => Number(code) > beyond) ?? "999999";
  const usual = numbers.filter(([value]) => value.includes(".")).length * 2 > numbers.length ? [nines, `${nines}.9`] : [nines];
  const common = numbers.filter(([value, rows]) => NO_AMOUNT.test(value) && Number(value) > 2 * high && rows >= least);
  const unknown = [...new Set([...common.map(([value]) => value), ...usual])].sort((a, b) => Number(a) - Number(b));
  return { bands: [first === 1 ? "0" : `under ${first}`, ...bands], unknown };
}
