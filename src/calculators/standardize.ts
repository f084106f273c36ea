import { type Finding, warning } from "../base/finding.js";
import { didYouMean, listOf } from "../base/words.js";
import { AMBIGUOUS } from "../input/values/number.js";
import { quoted } from "../model/labels.js";
import type { Standard } from "../model/reference.js";
import { sum } from "../stats/numbers.js";
import type { Calculation } from "./calculation.js";
import { directMethod } from "./direct.js";
import { indirectMethod } from "./indirect.js";
import { type CalculatorOptions, confidenceOf, numberOption, optionError, wholeOption } from "./options.js";
import { FigureReader } from "./reading/figure-reader.js";
import type { CalculatorTable } from "./reading/table-form.js";
import { eventNoun, type RateSettings, readAreas, STRATA_COLUMNS } from "./strata.js";

const INTERVALS = ["fay-feuer", "tiwari", "dobson"] as const;

/** Standardized rates, directly or with `method: "indirect"`. `standards`, if given, replaces the `standard` column. */
export function standardize(
  table: CalculatorTable,
  options: CalculatorOptions = {},
  standards?: readonly Standard[],
): Calculation {
  const findings: Finding[] = [];
  const indirect = options.method === "indirect";
  const confidence = confidenceOf(options, findings);
  const per = wholeOption(options, "per", "a whole number such as 1000 or 100000", 1, findings) ?? 1000;
  // "8,200" per 1,000 can only have decimals.
  const most = AMBIGUOUS.test(options["reference-crude-rate"]?.trim() ?? "") ? Math.max(per, 1000) : Infinity;
  const isRate = (rate: number): boolean => rate > 0 && rate <= most;
  const referenceCrudeRate = numberOption(options, "reference-crude-rate", "a rate above zero", isRate, findings);
  const interval = INTERVALS.find((name) => name === (options.interval?.toLowerCase() || "fay-feuer"));
  if (!interval) {
    const choices = `Choose ${listOf(INTERVALS, Infinity, "or")}.${didYouMean(options.interval!, INTERVALS)}`;
    findings.push(optionError("interval", `${quoted(options.interval!)} is not a kind of interval. ${choices}`));
  }
  const unused = indirect ? "interval" : "reference-crude-rate";
  if (options[unused])
    findings.push(optionError(unused, `This is for the ${indirect ? "direct" : "indirect"} method only. Leave it out.`));

  const figures = {
    events: { kind: "events" },
    population: { kind: "people", atLeast: "events" },
    standard: { kind: "weights" },
    reference_rate: { kind: "rate", most: per },
  } as const;
  const reader = new FigureReader(table, STRATA_COLUMNS, figures, options, findings);
  const areas = readAreas(reader, { indirect, standards });
  const noun = eventNoun(reader.header("events"));
  const few = areas.filter(({ strata }) => sum(strata, (stratum) => stratum.events) < 20);
  if (few.length > 0) {
    const names = few.map(({ name }) => name!);
    const where = reader.has("area") ? `, as in ${listOf(names, 5)}` : "";
    findings.push(
      warning(`A result from fewer than 20 ${noun} is unreliable${where}. Add several years together for a steadier one.`),
    );
  }
  const people = /women|female/i.test(reader.header("population")) ? "women" : "people";
  const settings: RateSettings = {
    reader,
    per,
    decimals: per >= 10_000 ? 1 : per >= 1000 ? 2 : per >= 100 ? 3 : 5,
    confidence,
    noun,
    people,
    standard: standards?.[0]!.name,
  };
  return indirect ? indirectMethod(areas, settings, referenceCrudeRate) : directMethod(areas, settings, interval!);
}
