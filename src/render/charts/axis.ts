import { withCommas } from "../../base/words.js";

export interface Axis {
  readonly domain: readonly [number, number];
  readonly ticks: readonly number[];
  readonly label: (tick: number) => string;
  readonly log?: boolean;
}

/** Round ticks that cover `low` to `high` in about `count` steps. */
export function linearAxis(low: number, high: number, count: number = 5): Axis {
  const rough = (high - low || Math.abs(high) || 1) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough * 0.8)!;
  const first = Math.floor(low / step + 1e-9);
  const last = Math.max(first + 1, Math.ceil(high / step - 1e-9));
  const ticks = Array.from({ length: last - first + 1 }, (_, at) => Number(((first + at) * step).toPrecision(12)));
  const digits = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  const label = (tick: number): string =>
    step >= 1e6 && tick > 0 ? `${withCommas(tick / 1e6)} million` : digits === 0 ? withCommas(tick) : tick.toFixed(digits);
  return { domain: [ticks[0]!, ticks.at(-1)!], ticks, label };
}

/** An axis that ends just past `low` and `high`, wherever its ticks fall. */
export function snugAxis(low: number, high: number, count: number): Axis {
  const margin = (high - low || Math.abs(high) || 1) * 0.03;
  const domain = [Math.max(Math.min(0, low), low - margin), high + margin] as const;
  const { ticks, label } = linearAxis(...domain, count);
  return { domain, ticks: ticks.filter((tick) => tick >= domain[0] && tick <= domain[1]), label };
}

/** Powers of ten that cover `low` to `high`, which are above zero. */
export function logAxis(low: number, high: number): Axis {
  const first = Math.floor(Math.log10(low));
  const top = Math.max(high * 1.25, 10 ** (first + 1));
  const ticks = Array.from({ length: Math.floor(Math.log10(top)) - first + 1 }, (_, at) => 10 ** (first + at));
  return { domain: [ticks[0]!, top], ticks, label: withCommas, log: true };
}
