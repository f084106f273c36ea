import { remembered } from "../../base/memo.js";
import { pause } from "../../base/pause.js";
import type { Count } from "../../counts/count.js";
import type { Counts } from "../../counts/counts.js";
import { TOLERANCE } from "../../counts/coverage/thresholds.js";
import { INFANT } from "../../model/band.js";
import { datasetOf, type Subject } from "../../model/dataset.js";
import { UNKNOWN } from "../../model/dimension.js";
import { oneYear, yearsIn } from "../../model/filter.js";
import type { Network } from "../constraints/network.js";
import { type Figure, LARGEST_SHIFT, type Statement } from "./figure.js";

/**
 * A figure is marked incomplete when over a tenth of its place's events are unknown in a field that it is split by. So among
 * 15 deaths, a hidden count of unknowns with no such mark can only be 1. Returns those verdicts that an alternative could change.
 */
export async function completenessOf(
  figures: readonly Figure[],
  network: Network,
  counts: Counts,
  edition?: string,
): Promise<Statement[]> {
  const verdicts = new Map<string, Statement | undefined>();
  const verdictOn = (subject: Subject, year: number, area: string | undefined, field: string): Statement | undefined =>
    remembered(verdicts, [subject, year, field, area].join(), () => {
      const { within, ofInfants } = counts.schema.dimension(field, datasetOf(subject));
      if (within) return undefined;
      const place = { period: oneYear(year), area, ...(ofInfants && counts.has(subject, "age") && { age: INFANT }) };
      const [unknown, all] = [counts.count(subject, { ...place, [field]: UNKNOWN }), counts.count(subject, place)];
      if (unknown.value === undefined || all.value === undefined) return undefined;
      const excess = unknown.value - TOLERANCE * all.value;
      if (Math.abs(excess) > LARGEST_SHIFT * (1 + TOLERANCE)) return undefined;
      const [part, whole] = [network.nodeOf(unknown), network.nodeOf(all)];
      const holds: Statement["holds"] = (shift) =>
        unknown.value + shift[part.id]! > TOLERANCE * (all.value + shift[whole.id]!) === excess > 0;
      return { nodes: [part, whole], holds, figures: [], price: 0, edition };
    });
  const known = new Map<Count, Statement[]>();
  const verdictsFor = ({ subject, filter }: Count): Statement[] => {
    const areas = filter.region?.areas ?? [filter.area];
    const fields = counts.schema.characteristics.filter((field) => filter[field] !== undefined && filter[field] !== UNKNOWN);
    const byArea = areas[0] !== undefined && areas[0] !== UNKNOWN;
    return yearsIn(filter.period)
      .flatMap((year) => [
        ...areas.flatMap((area) => fields.map((field) => verdictOn(subject, year, area, field))),
        byArea ? verdictOn(subject, year, undefined, "area") : undefined,
      ])
      .filter((verdict) => verdict !== undefined);
  };
  for (const figure of figures.filter(({ years }) => years.length === 0)) {
    // The lines of one figure differ only in age or cause, so the first stands for them all.
    const [line] = figure.cell.working!.lines;
    const used = [...(line?.numerator ?? []), ...(line?.denominator ?? [])].filter(({ count }) => count.subject !== "population");
    const own = new Set(used.flatMap(({ count }) => remembered(known, count, () => verdictsFor(count))));
    for (const verdict of own) verdict.figures.push(figure);
    await pause();
  }
  return [...verdicts.values()].filter((verdict) => verdict !== undefined);
}
