import { type Finding, isError } from "../base/finding.js";
import type { Config } from "../config/config.js";
import { findFiles } from "../config/find-files.js";
import { sumsBy } from "../model/cube.js";
import { withCommonAreas } from "./areas/common-areas.js";
import { unsettled } from "./areas/doubted-areas.js";
import { withParentAreas, withPlainPlaceNames } from "./areas/places-within.js";
import { copies, overlappingRecords, repeatedIds } from "./duplicates.js";
import { readAll, type ReadOptions } from "./read-all.js";
import { withSortedCross } from "./records/groupings.js";
import { withCommonCategories } from "./spelling.js";
import type { FileSummary, Inputs, Needs, Tally } from "./tally.js";

const ALL_ELSEWHERE = 'Every row is for a place outside the jurisdiction. Check the file, and "jurisdiction" in report.yaml.';

/** Finds a project's files, tallies them, and makes their areas and categories agree. */
export async function readProject(config: Config, needs: Needs, options: ReadOptions = {}): Promise<Inputs> {
  const found = findFiles(config);
  const outcomes = await readAll(found.files, config, needs, options);
  const copied = copies(found.files, outcomes);
  const readings = outcomes.map(({ reading }) => reading);
  const files = found.files.map((input, i) => {
    const { reading, hash } = outcomes[i]!;
    const findings = [...(copied[i] ? [copied[i]] : []), ...unsettled(reading, readings)];
    return {
      ...input,
      findings,
      tallied: findings.some(isError) ? undefined : reading.tallied,
      summary: reading.summary && { ...reading.summary, hash: hash! },
    };
  });
  const usable = files.filter(({ tallied }) => tallied);
  const read = usable.map(({ file, source, listed, tallied }): Tally => {
    const { areaRows: _areaRows, dictionaries: _dictionaries, ids: _ids, jurisdiction: _jurisdiction, ...tally } = tallied!;
    return { ...tally, cubes: withSortedCross(tallied!), file, kind: source.kind as Tally["kind"], role: source.role, listed };
  });
  const areaHeaders = usable.flatMap(({ summary }) => summary!.columns.area ?? []);
  const areas = withCommonAreas(read, config, areaHeaders);
  const named = withPlainPlaceNames(withCommonCategories(areas.tallies, config.schema), config.schema);
  const { tallies, findings: unplaced } = withParentAreas(named, config.schema);
  usable.forEach((one, i) => {
    const areaRows = one.tallied!.areaRows ?? sumsBy(read[i]!.cubes[0]!, "area");
    const rows = areas.removed[i]!.reduce((sum, place) => sum + (areaRows.get(place) ?? 0), 0);
    if (rows > 0) one.summary = leavingOut(one.summary!, "outside the jurisdiction", rows);
  });
  const withIds = usable.map(({ tallied, summary }, i) => ({
    tally: tallies[i]!,
    ids: tallied!.ids,
    column: summary!.columns.id,
  }));
  const emptied = usable.filter(({ summary }) => summary!.ledger.counted === 0);
  const findings = [
    ...found.findings,
    ...files.flatMap((one) => one.findings),
    ...areas.findings,
    ...unplaced,
    ...overlappingRecords(tallies),
    ...repeatedIds(withIds),
    ...emptied.map(({ file }): Finding => ({ severity: "error", file, message: ALL_ELSEWHERE })),
  ];
  return {
    tallies: tallies.filter(({ cubes }) => cubes[0]!.counts.length > 0),
    files: files.flatMap(({ summary }) => summary ?? []),
    deliveries: files
      .filter(({ source, summary }) => source.kind === "deliveries" && summary)
      .map(({ file, path }) => ({ file, path })),
    jurisdiction: areas.jurisdiction ?? usable.map(({ tallied }) => tallied!.jurisdiction).find(Boolean),
    areaCodes: areas.areaCodes,
    eventsOfName: areas.eventsOfName,
    inferences: found.files.flatMap(({ file, source: { kind } }, i) =>
      (outcomes[i]!.reading.inferences ?? []).map((inference) => ({ ...inference, file, kind })),
    ),
    findings: distinct(findings),
  };
}

function leavingOut(summary: FileSummary, reason: string, rows: number): FileSummary {
  const { read, counted, leftOut } = summary.ledger;
  return { ...summary, ledger: { read, counted: counted - rows, leftOut: [...leftOut, { reason, rows }] } };
}

/** A file that is listed twice can give the same finding twice. */
function distinct(findings: readonly Finding[]): Finding[] {
  return [...new Map(findings.map((finding) => [JSON.stringify(finding), finding])).values()];
}
