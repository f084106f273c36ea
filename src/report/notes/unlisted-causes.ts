import { type Finding, warning } from "../../base/finding.js";
import { listOf, plural } from "../../base/words.js";
import { addUp, matchOf } from "../../counts/query/match.js";
import { codesOf } from "../../counts/sources/causes.js";
import { oneYear } from "../../model/filter.js";
import { containsCodes, parseCodes } from "../../model/icd10.js";
import { type Cause, causeList } from "../../model/reference.js";
import type { Context } from "../context.js";

const MOST_NAMED = 5;
/** No death is coded here, so only a row of "all other causes" reaches it. */
const LAST_CODE = parseCodes("Z99")!;

/** Warns of rows in a file of causes that no table prints, because they match no cause on NCHS's lists or the user's. */
export function unlistedCauses({ config, scope, calculator: { counts } }: Context): Finding[] {
  if (!config.chapters.includes("deaths")) return [];
  const listed = [...causeList("113"), ...causeList("130-infant"), ...causeList("special"), ...config.causes];
  return counts.register("deaths").views.flatMap((view) => {
    const year = scope.years.findLast((each) => each <= scope.year && view.years.has(each));
    const { totals, apparent, selected } = view.traits;
    if (year === undefined || totals || !(view.causeGroups || (apparent && selected.includes("cause")))) return [];
    // A file that is also limited in another way, as to women, gets its warning from unprinted-selections.ts.
    if (!apparent && selected.some((field) => field !== "cause")) return [];
    // The list for infants is printed only for them.
    const printed = (cause: Cause): boolean =>
      cause.id.startsWith("GR130")
        ? view.fields.includes("age") && matchOf(view, "cause", cause).covers
        : matchOf(view, "cause", cause).covers || counts.count("deaths", { period: oneYear(year), cause }).value !== undefined;
    const rows = view
      .values("cause")
      .slice(1)
      .filter((row) => !containsCodes(codesOf(row), LAST_CODE))
      .filter((row) => !listed.some((cause) => containsCodes(cause.codes, codesOf(row)) && printed(cause)))
      .map((row) => ({ row, deaths: addUp(view, year, undefined, [["cause", row]]).count }))
      .filter(({ deaths }) => deaths > 0)
      .sort((a, b) => b.deaths - a.deaths);
    if (rows.length === 0) return [];
    const names = rows.map(({ row, deaths }) => `${row} (${plural(deaths, "death")})`);
    const groups = rows.slice(0, MOST_NAMED).map(({ row }) => `${row.replaceAll(";", "_").toLowerCase()}: "${row}"`);
    const seen = `The tables of causes follow NCHS's lists, which have no row for ${listOf(names, MOST_NAMED)}, so they leave out these deaths of ${year}.`;
    const remedy = `To print them, add 'causes: { ${groups.join(", ")} }' to report.yaml.`;
    return [warning(`${seen} ${remedy}`, { file: view.files(year)[0], column: "cause" })];
  });
}
