import { tCritical } from "./beta.js";
import { criticalZ, normalLimits } from "./confidence-limits.js";
import { type ConfidenceOptions, type Estimate, tailOf } from "./estimate.js";
import * as model from "./normal-birth-fit.js";
import type { Drift, Heterogeneity, OnsetYear, RecordedYear } from "./normal-birth-fit.js";
import { isCount, isPositive } from "./numbers.js";
import { proportion } from "./rates.js";

export interface NormalBirthOptions extends ConfidenceOptions {
  /** Use this p instead of fitting one. */
  p?: number;
  /** The standard error of that p, if it is known. */
  se?: number;
}

/** Normal births as a share of a year's deliveries. */
export interface NormalBirthYear extends Estimate {
  year: number;
  estimated: boolean;
  /** The model gave more or fewer than the year's other figures allow, so the estimate stands at that bound. */
  bounded?: boolean;
  /** A recorded year's own p. */
  p?: Estimate;
}

/** Its own `value` is p: the chance of a spontaneous delivery after induction, relative to that after a spontaneous onset. */
export interface NormalBirthModel extends Estimate {
  method: "binomial" | "least-squares" | "given";
  /** In the order given. */
  years: NormalBirthYear[];
  drift?: Drift;
  heterogeneity?: Heterogeneity;
}

/** The sources of error in an estimated year, apart from its own binomial error. */
interface Uncertainty {
  p: number;
  /** The variance of p as a prediction for another year. Undefined if it cannot be estimated. */
  variance?: number;
  /** The variance of a recorded share about the model. */
  residual: number;
  deviate: number;
}

function isRecorded(year: OnsetYear): year is RecordedYear {
  return year.spontaneousOnsetAndDelivery !== undefined;
}

/** The fewest and the most normal births that a year's other figures allow. */
function bounds({ spontaneousOnset, induced, spontaneousDelivery }: OnsetYear): [number, number] {
  return [Math.max(0, spontaneousDelivery - induced), Math.min(spontaneousOnset, spontaneousDelivery)];
}

function isPossible(year: OnsetYear): boolean {
  const { deliveries = 1, spontaneousOnset, induced, spontaneousDelivery } = year;
  const [least, most] = bounds(year);
  const normal = year.spontaneousOnsetAndDelivery ?? most;
  const parts = [spontaneousOnset, induced, spontaneousDelivery, normal];
  return (
    isPositive(deliveries) &&
    parts.every((part) => isCount(part) && part <= deliveries) &&
    normal <= most &&
    normal >= least - 1e-12
  );
}

/** A recorded year: its share, with exact limits if it was counted. */
export function recordedShare(year: RecordedYear, confidence?: number): NormalBirthYear {
  const { deliveries, spontaneousOnsetAndDelivery: normal } = year;
  const share = deliveries === undefined ? undefined : proportion(normal, deliveries, { confidence });
  return { year: year.year, estimated: false, value: normal, ...share, p: model.ownRatio(year, confidence) };
}

/** An estimated year. With counts, the error in p adds to the binomial error, so the interval is wider than if it were recorded. */
function estimatedShare(year: OnsetYear, { p, variance, residual, deviate }: Uncertainty): NormalBirthYear {
  const [least, most] = bounds(year);
  const total = year.deliveries ?? 1;
  const expected = model.expectedNormal(year, p);
  const normal = Math.min(most, Math.max(least, expected));
  const value = normal / total;
  const point = { year: year.year, estimated: true, value, ...(Math.abs(normal - expected) > 1e-9 && { bounded: true }) };
  if (variance === undefined) return point;
  const own = year.deliveries ? (value * (1 - value)) / total : residual;
  const se = Math.sqrt((model.sensitivity(year, p) / total) ** 2 * variance + own);
  return { ...point, lower: Math.max(0, value - deviate * se), upper: Math.min(1, value + deviate * se), se };
}

function givenRatio(value: number, se: number | undefined, confidence?: number): Estimate | undefined {
  if (!isPositive(value) || !isCount(se ?? 0)) return undefined;
  return se === undefined ? { value } : { value, ...normalLimits(value, se, criticalZ(confidence)), se };
}

/**
 * Fits p by maximum likelihood on the years that record normal births, and estimates the rest. Undefined when
 * the recorded years do not determine p, a year's figures contradict one another, or counts are mixed with shares.
 */
export function normalBirthModel(years: readonly OnsetYear[], options: NormalBirthOptions = {}): NormalBirthModel | undefined {
  const { confidence } = options;
  const counted = years[0]?.deliveries !== undefined;
  if (!years.every((year) => isPossible(year) && (year.deliveries !== undefined) === counted)) return undefined;
  const recorded = years.filter(isRecorded);
  const method = options.p !== undefined ? "given" : counted ? "binomial" : "least-squares";
  const fit = counted ? model.fitCounts : model.fitShares;
  const ratio = options.p === undefined ? fit(recorded, confidence) : givenRatio(options.p, options.se, confidence);
  if (!ratio) return undefined;

  const heterogeneity = model.heterogeneityOf(recorded);
  const { value: p, se } = ratio;
  const uncertainty: Uncertainty = {
    p,
    variance: se === undefined ? undefined : se ** 2,
    residual: 0,
    deviate: criticalZ(confidence),
  };
  if (method === "given" && counted) uncertainty.variance ??= 0;
  if (method === "binomial" && se !== undefined && heterogeneity) {
    uncertainty.variance = se ** 2 + p ** 2 * heterogeneity.variance * (1 + 1 / recorded.length);
    // The variance between years is estimated from only a few years, so Student's t applies.
    if (heterogeneity.pValue < 0.05) uncertainty.deviate = tCritical(tailOf(confidence), heterogeneity.degrees);
  }
  if (method === "least-squares" && se !== undefined) {
    uncertainty.residual = model.residualVariance(recorded, p);
    uncertainty.deviate = tCritical(tailOf(confidence), recorded.length - 1);
  }
  const shares = years.map((year) => (isRecorded(year) ? recordedShare(year, confidence) : estimatedShare(year, uncertainty)));
  return { ...ratio, method, years: shares, drift: model.driftOf(recorded), heterogeneity };
}
