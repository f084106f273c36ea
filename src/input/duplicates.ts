import { type Finding, warning } from "../base/finding.js";
import { remembered } from "../base/memo.js";
import { listOf, plural } from "../base/words.js";
import type { InputFile } from "../config/find-files.js";
import { valuesOf } from "../model/cube.js";
import { DATASETS } from "../model/dataset.js";
import { NON_RESIDENT, UNKNOWN } from "../model/dimension.js";
import type { ReadOutcome } from "./cache/pool.js";
import type { FileTally } from "./job.js";
import { repeatedIdRemedy, startAgain } from "./records/repeated-ids.js";
import type { Tally } from "./tally.js";

/** For each file, an error if the same bytes were already read in the same way. */
export function copies(inputs: readonly InputFile[], outcomes: readonly ReadOutcome[]): (Finding | undefined)[] {
  const years = outcomes.map(({ reading }) => reading.tallied?.cubes[0]?.values[0]?.join());
  const keys = inputs.map(({ source: { kind, sheet, header_row, where, columns } }, i) =>
    JSON.stringify([outcomes[i]!.hash ?? i, kind, sheet, header_row, where, columns]),
  );
  return inputs.map(({ file, path, source }, i) => {
    const first = keys.indexOf(keys[i]!);
    if (first === i) return undefined;
    const other = inputs[first]!;
    // Without years of their own, two small tables can be the same by chance.
    if (years[i] !== years[first])
      return warning(`This file has the same content as ${other.file}, which is for another year. Check that it is not a copy.`, {
        file,
      });
    const seen = other.path === path ? `is listed twice as ${source.kind}` : `has the same content as ${other.file}`;
    return { severity: "error", file, message: `This file ${seen}, so its rows would be counted twice. Remove one of the two.` };
  });
}

/** Year -> its areas, or undefined for the whole jurisdiction. */
function areasByYear({ cubes: [cube] }: Tally): Map<string, Set<string> | undefined> {
  const place = cube!.fields.indexOf("area");
  const areas = valuesOf(cube!, "area");
  if (areas.every((area) => area === UNKNOWN || area === NON_RESIDENT))
    return new Map(cube!.values[0]!.map((year) => [year, undefined]));
  const byYear = cube!.values[0]!.map(() => new Set<string>());
  cube!.codes[0]!.forEach((year: number, row: number) => byYear[year]!.add(areas[cube!.codes[place]![row]!]!));
  return new Map(cube!.values[0]!.map((year, code) => [year, byYear[code]]));
}

/** Record files add up, so two that cover the same dates and areas may hold the same events. */
export function overlappingRecords(tallies: readonly Tally[]): Finding[] {
  const records = tallies.filter(({ form, role }) => form === "records" && !role);
  const covered = new Map<Tally, ReturnType<typeof areasByYear>>();
  const areasIn = (tally: Tally, year: string): Set<string> | undefined =>
    remembered(covered, tally, () => areasByYear(tally)).get(year);
  return records.flatMap((later, i) => {
    const years = (earlier: Tally): string[] =>
      valuesOf(later.cubes[0]!, "year").filter((year) => {
        if (earlier.kind !== later.kind || !valuesOf(earlier.cubes[0]!, "year").includes(year)) return false;
        const [a, b] = [earlier, later].map(({ calendars }) => calendars[year]?.span ?? [101, 1231]);
        if (a![0] > b![1] || b![0] > a![1]) return false;
        const [ours, theirs] = [areasIn(later, year), areasIn(earlier, year)];
        return !ours || !theirs || [...ours].some((area) => area !== UNKNOWN && area !== NON_RESIDENT && theirs.has(area));
      });
    const earlier = records.slice(0, i).find((one) => years(one).length > 0);
    if (!earlier) return [];
    const seen = `This file and ${earlier.file} cover the same dates and areas in ${listOf(years(earlier).toSorted(), 5)}, and are added together.`;
    const remedy =
      'If one is an earlier extract of the other, remove it. If they hold different events, give them "role: part" under "sources" in report.yaml.';
    return [warning(`${seen} ${remedy}`, { file: later.file })];
  });
}

/** Whether the `repeated` ids are so because the numbering starts again, as in a file for each county. */
function areReused(files: readonly NonNullable<FileTally["ids"]>[], repeated: ReadonlySet<number>, records: number): boolean {
  const firsts = new Map<number, number>();
  let [reused, repeats] = [0, 0];
  for (const { prints, settings } of files) {
    prints.forEach((print, i) => {
      if (!repeated.has(print)) return;
      if (!firsts.has(print)) return void firsts.set(print, settings[i]!);
      repeats++;
      if (firsts.get(print) !== settings[i]) reused++;
    });
  }
  return startAgain(reused, repeats, records);
}

/** Records of one kind and year that share an id, beyond those that reading their file has told of. The ids themselves are never shown. */
export function repeatedIds(files: readonly { tally: Tally; ids: FileTally["ids"]; column?: string }[]): Finding[] {
  return [...new Set([...DATASETS, ...files.map(({ tally }) => tally.kind)])].flatMap((kind) => {
    const own = files.filter(({ tally, ids }) => tally.kind === kind && tally.role !== "view" && ids);
    const sorted = new Float64Array(own.reduce((sum, { ids }) => sum + ids!.prints.length, 0));
    own.reduce((at, { ids }) => (sorted.set(ids!.prints, at), at + ids!.prints.length), 0);
    const repeated = new Set(sorted.sort().filter((print, i) => print === sorted[i - 1]));
    const reused =
      repeated.size > 0 &&
      areReused(
        own.map(({ ids }) => ids!),
        repeated,
        sorted.length,
      );
    const firsts = new Map<number, { file: string; line: number }>();
    return (repeated.size > 0 ? own : []).flatMap(({ tally: { file }, ids, column }) => {
      const examples: string[] = [];
      let [count, firstRepeat] = [0, 0];
      ids!.prints.forEach((print, i) => {
        if (!repeated.has(print)) return;
        const key = reused ? print + ids!.settings[i]! : print;
        const [line, first] = [ids!.lines[i]!, firsts.get(key)];
        if (!first) return void firsts.set(key, { file, line });
        firstRepeat ||= line;
        if (count++ < 3)
          examples.push(`line ${line} repeats line ${first.line}${first.file === file ? "" : ` of ${first.file}`}`);
      });
      const seen = `An id is repeated within a year in ${plural(count, "row")} (${examples.join("; ")}).`;
      const message = `${seen} ${repeatedIdRemedy(column!)}`;
      return count > 0 ? [warning(message, { file, line: firstRepeat, column })] : [];
    });
  });
}
