import type { Progress } from "../base/progress.js";
import { findCause } from "../config/causes.js";
import type { Config } from "../config/config.js";
import { Counts } from "../counts/counts.js";
import { readProject } from "../input/read-project.js";
import { readStandard } from "../input/standard.js";
import { Calculator, countsIn } from "../measures/calculator.js";
import { type Cell, firstAndLastYear, type Key } from "../measures/cell.js";
import { type Measure, splitsFor } from "../measures/measure.js";
import { parseBandLabel } from "../model/band.js";
import { ALL, UNKNOWN } from "../model/dimension.js";
import type { Restriction } from "../model/filter.js";
import type { Report } from "../report/model.js";
import { needsOf } from "../report/plan/needs.js";
import { reasonsLacking } from "./origins.js";
import { noSuchFigure } from "./question.js";

/** A figure that the report does not have, such as one county's rate in an earlier year. The files are tallied afresh for it. */
export async function workOut(
  key: Key,
  measure: Measure,
  config: Config,
  report: Report,
  progress?: Progress,
): Promise<{ cell: Cell; counts: Counts }> {
  const splits = config.schema.splits.filter((split) => key[split] !== ALL);
  const sensible =
    splits.every((split) => splitsFor(measure, config.schema).includes(split)) &&
    !(splits.includes("area") && splits.includes("region"));
  if (!sensible || (key.of !== ALL && !measure.over) || measure.formula === "trend" || measure.formula === "model")
    throw noSuchFigure(key, report);

  const valueOf = (split: string, text: string): Restriction | undefined => {
    if (split === "region") return { name: text, areas: report.regions[text] ?? [] };
    if (text === UNKNOWN) return UNKNOWN;
    return split === "cause" ? findCause(text, config) : config.schema.isBanded(split) ? parseBandLabel(text) : text;
  };
  const [from, to] = firstAndLastYear(key);
  const filter = { period: { from, to }, ...Object.fromEntries(splits.map((split) => [split, valueOf(split, key[split]!)])) };
  const where = Object.fromEntries(splits.map((split) => [split, key[split]]));
  const standard = await readStandard(config);
  const plan = { id: "explained", chapter: "deaths", measures: [measure], rows: ["year"], where } as const;
  const needs = needsOf([plan], standard, config);
  // The cache stays as the report's own tables need it.
  const counts = new Counts(await readProject(config, needs, { cache: false, progress }), config);
  const cell = new Calculator(counts, config.methods, standard).cell(measure, filter);
  const counted = cell?.working?.lines.some(({ numerator }) => numerator.some(({ count }) => count.value !== undefined));
  if (!cell || !counted) throw noSuchFigure(key, report, reasonsLacking(countsIn(cell?.working?.lines ?? [])));
  return { cell, counts };
}
