// Which years and areas moved in each file, in words.
import { byName, listOf, withCommas } from "../../base/words.js";
import { ALL, MULTIPLE_CAUSES, NON_RESIDENT, UNKNOWN } from "../../model/dimension.js";
import type { Snapshot } from "../../store/snapshot.js";
import { type ChangedFiles, OTHER_AREAS } from "./changed-files.js";
import { fieldsMoved, type Move, movesOf, netOf } from "./moves.js";
import type { Revision, Revisions } from "./revision.js";

/** One year and area of a file. `old` and `new` are absent where its rows do not add up to its events. */
interface MovedCell {
  readonly year: number;
  readonly area: string;
  readonly old?: number;
  readonly new?: number;
  readonly revision?: Revision;
  /** The titles of the dimensions on which some count fell while the total did not. */
  readonly within: readonly string[];
}

export interface FileMoves {
  readonly names: readonly string[];
  readonly kind: string;
  /** From the report's own totals, because a build kept no counts by file. So there may be more. */
  readonly fromTotals: boolean;
  readonly cells: readonly MovedCell[];
}

export function fileMoves(next: Snapshot, changed: ChangedFiles, revisions: Revisions): FileMoves[] {
  const special: Readonly<Record<string, string>> = {
    [ALL]: next.place,
    [UNKNOWN]: `Unknown ${next.areaNoun}`,
    [NON_RESIDENT]: "Non-residents",
    [OTHER_AREAS]: `Other or unknown ${next.areaNoun}`,
  };
  const isSpecial = ({ area }: Move): boolean => Object.hasOwn(special, area);
  const titleOf = (field: string, kind: string): string => {
    if (next.schema.has(field)) return next.schema.dimension(field, kind).title;
    return { area_recorded: "place of event", [MULTIPLE_CAUSES]: "multiple causes" }[field] ?? field;
  };
  return changed.files
    .filter((file) => file.old.length + file.new.length > 0)
    .map(({ names, kind, old, new: now }) => {
      const inexact = new Set([...old, ...now].flatMap((file) => file.inexact));
      const moves = movesOf(old, now, changed.isComparable).sort(
        (a, b) => b.year - a.year || Number(isSpecial(a)) - Number(isSpecial(b)) || byName(a.area, b.area),
      );
      const cells = moves.map((move): MovedCell => {
        const fell = fieldsMoved(move).filter((field) => [...move.fields.get(field)!.values()].some((by) => by < 0));
        const [revision, isExact] = [revisions.ofMove(kind, move), !inexact.has(move.year)];
        return {
          year: move.year,
          area: isSpecial(move) ? special[move.area]! : move.area,
          ...(isExact && { old: move.old, new: move.new }),
          revision,
          within: netOf([move]) === 0 || revision === "late+recoded" ? fell.map((field) => titleOf(field, kind)) : [],
        };
      });
      return { names, kind, fromTotals: changed.fromWorkings, cells };
    })
    .filter(({ fromTotals, cells }) => !fromTotals || cells.length > 0);
}

/** "Late", or "Recoded: cause". Empty where the difference says all that the counts show. */
export function revisionText({ revision, within, old }: MovedCell): string {
  const fields = listOf(within);
  if (revision === "late") return "Late";
  if (revision) return `${revision === "recoded" ? "Recoded" : "Late, and recoded"}: ${fields || "residence"}`;
  if (old === undefined) return "Moved. Some rows are withheld or lie inside others, so there is no total";
  return fields && `Same total, divided otherwise by ${fields}`;
}

/** "2019 to 2021 and 2024". */
function yearsText(years: readonly number[]): string {
  const sorted = [...new Set(years)].sort((a, b) => a - b);
  const [firsts, lasts] = [-1, 1].map((step) => sorted.filter((year) => !sorted.includes(year + step)));
  return listOf(firsts!.map((first, at) => (first === lasts![at] ? first : `${first} to ${lasts![at]}`)));
}

/** "deaths.csv: 2024 in Fir (12 late); 2024 in Birch and Elm (recoded: cause)". */
export function movesText({ names, kind: dataset, cells }: FileMoves): string {
  const kindOf = ({ revision, old, new: next }: MovedCell): string => {
    if (revision) return revision === "late+recoded" ? "late and recoded" : revision;
    return old === undefined ? "moved" : next === old ? "same total" : next! > old ? "more" : "fewer";
  };
  const phrases = [...new Set(cells.map(kindOf))].map((kind) => {
    const own = cells.filter((cell) => kindOf(cell) === kind);
    const net = Math.abs(Math.round(own.reduce((sum, cell) => sum + (cell.new ?? 0) - (cell.old ?? 0), 0)));
    const [amount, fields] = [withCommas(net), listOf([...new Set(own.flatMap(({ within }) => within))], 3)];
    const words: Readonly<Record<string, string>> = {
      recoded: `recoded: ${fields || "residence"}`,
      "late and recoded": `${amount} late, and others recoded: ${fields}`,
      "same total": `same total, divided otherwise by ${fields}`,
      moved: "moved",
      // Several years' populations make no sum.
      ...(dataset === "population" && { more: "higher", fewer: "lower" }),
    };
    const where = listOf([...new Set(own.map(({ area }) => area))], 3);
    return `${yearsText(own.map(({ year }) => year))} in ${where} (${words[kind] ?? `${amount} ${kind}`})`;
  });
  return `${listOf(names, 3)}: ${phrases.join("; ") || "its rows add up as before in every year and area"}.`;
}
