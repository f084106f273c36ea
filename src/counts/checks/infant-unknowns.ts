import { type Finding, warning } from "../../base/finding.js";
import { withCommas } from "../../base/words.js";
import { INFANT } from "../../model/band.js";
import { UNKNOWN } from "../../model/dimension.js";
import { oneYear, type Restrictions } from "../../model/filter.js";
import type { Counts } from "../counts.js";
import { LEAST_UNKNOWN } from "../coverage/item-nonresponse.js";
import { TOLERANCE } from "../query/answer.js";
import { dimensionsIn } from "./unknowns.js";

/** Warns of a field that is often unknown for infant deaths, where the share among all deaths is too small to show it. */
export function infantUnknowns(counts: Counts, years: readonly number[]): Finding[] {
  const dimensions = dimensionsIn(counts, "deaths").filter(({ id }) => id !== "age");
  return dimensions.flatMap(({ id: field, title }) => {
    for (const year of years.toReversed()) {
      const deaths = (filter: Restrictions): number => counts.count("deaths", { period: oneYear(year), ...filter }).value ?? 0;
      const unknown = deaths({ [field]: UNKNOWN });
      if (unknown < LEAST_UNKNOWN || unknown > TOLERANCE * deaths({})) continue;
      const [part, whole] = [deaths({ age: INFANT, [field]: UNKNOWN }), deaths({ age: INFANT })];
      if (part < LEAST_UNKNOWN || part <= TOLERANCE * whole) continue;
      const seen = `Unknown ${title}: ${withCommas(part)} of the ${withCommas(whole)} infant deaths of ${year}.`;
      const effect = `Their figures by ${title} are ${part === whole ? "not available" : "marked incomplete"}. Check the column's codes.`;
      return [warning(`${seen} ${effect}`, { file: counts.register("deaths").ask(year, undefined, []).files[0] })];
    }
    return [];
  });
}
