import { measureBehind } from "../../measures/catalog/index.js";
import type { Cell } from "../../measures/cell.js";
import { hasLimits, isInGroups } from "../../measures/measure.js";
import type { Schema } from "../../model/schema.js";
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

/**
 * Whether a figure is built from groups, or is a trend or a declared percent. Such a percent is mostly of the known, and one more
 * unknown moves it in a small place. Rounding it saves hiding it.
 */
function mayBeRounded({ key, working }: Cell, schema: Schema): boolean {
  if (!working || !hasLimits(working)) return false;
  if (isInGroups(working) || working.rests) return true;
  const measure = measureBehind(key, schema);
  return working.formula === "percent" && (measure?.declared === true || measure?.over !== undefined);
}

/** The steps that a figure may be printed to, finest first. */
export function stepsFor(cell: Cell, schema: Schema): Step[] {
  const { decimals, lower = 0, upper = 0 } = cell;
  const steps = [stepOf(1, decimals)];
  const widest = mayBeRounded(cell, schema) ? (upper - lower) / FEWEST_STEPS_IN_INTERVAL : 0;
  for (let at = 1; ; at++) {
    const step = stepOf([1, 2, 5][at % 3]!, decimals - Math.floor(at / 3));
    if (step.size > widest) return steps;
    steps.push(step);
  }
}
