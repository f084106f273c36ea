import type { Cell } from "../../measures/cell.js";
import { hasLimits, isInGroups } from "../../measures/measure.js";
import { roundHalfAway } from "../../stats/index.js";

/** A 95% interval is about four standard errors wide, so a rounded figure is never off by more than half of one. */
const FEWEST_STEPS_IN_INTERVAL = 4;

/** 1, 2 or 5 times a power of ten. */
export interface Step {
  readonly size: number;
  readonly multiple: number;
  /** Below zero for tens and more. */
  readonly decimals: number;
}

function stepOf(multiple: number, decimals: number): Step {
  return { size: roundHalfAway(multiple * 10 ** -decimals, decimals), multiple, decimals };
}

export function stepOfSize(size: number): Step {
  const [multiple, exponent] = size.toExponential().split("e").map(Number);
  return stepOf(multiple!, -exponent!);
}

export function roundTo(x: number, { multiple, decimals }: Step): number {
  const rounded = roundHalfAway(x / multiple, decimals);
  return multiple === 1 ? rounded : roundHalfAway(rounded * multiple, decimals);
}

/** The steps that a figure may be printed to, finest first. Only one built from age groups, or a trend, has more than its usual one. */
export function stepsFor({ decimals, lower, upper, working }: Cell): Step[] {
  const steps = [stepOf(1, decimals)];
  const widest =
    working && (isInGroups(working) || working.rests) && hasLimits(working)
      ? ((upper ?? 0) - (lower ?? 0)) / FEWEST_STEPS_IN_INTERVAL
      : 0;
  for (let at = 1; ; at++) {
    const step = stepOf([1, 2, 5][at % 3]!, decimals - Math.floor(at / 3));
    if (step.size > widest) return steps;
    steps.push(step);
  }
}
