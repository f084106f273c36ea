import { existsSync } from "node:fs";
import { type Finding, isError } from "../base/finding.js";
import type { Progress } from "../base/progress.js";
import type { Config } from "../config/config.js";
import { findFiles, type InputFile } from "../config/find-files.js";
import { hashFile, inFile } from "../io/bytes.js";
import { sumsBy } from "../model/cube.js";
import { withCommonAreas } from "./areas/common-areas.js";
import { withParentAreas, withPlainPlaceNames } from "./areas/places-within.js";
import { Cache, stampOf } from "./cache/cache.js";
import { performAll, type ReadOutcome, type ReadTask } from "./cache/pool.js";
import { unsettled } from "./doubted-areas.js";
import { copies, overlappingRecords, repeatedIds } from "./duplicates.js";
import { dimensionsFor, type Job } from "./job.js";
import { readTable } from "./plain-table.js";
import { withSortedCross } from "./records/groupings.js";
import { withCommonCategories } from "./spelling.js";
import type { FileSummary, Inputs, Needs, Tally } from "./tally.js";

const ALL_ELSEWHERE = 'Every row is for a place outside the jurisdiction. Check the file, and "jurisdiction" in report.yaml.';

interface ReadOptions {
  readonly cache?: boolean;
  /** Leave in the cache the tallies that this reading has no use for. */
  readonly keepsOthers?: boolean;
  /** Look for repeated ids across files too. This reads every record file afresh, and holds 12 bytes for each record. */
  readonly checkIds?: boolean;
  readonly progress?: Progress;
}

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

async function readAll(inputs: readonly InputFile[], config: Config, needs: Needs, options: ReadOptions): Promise<ReadOutcome[]> {
  const cache = options.cache && inputs.length > 0 ? new Cache(config.folder) : undefined;
  const outcomes: ReadOutcome[] = [];
  const pending = new Map<ReadTask, { index: number; before: ReturnType<typeof stampOf> }>();
  for (const [index, { path, file, source }] of inputs.entries()) {
    const { kind } = source;
    try {
      if (kind === "deliveries") {
        outcomes[index] = await describeDeliveries(inputs[index]!);
        continue;
      }
      const { schema, jurisdiction } = config;
      const wanted = { groupings: needs.groupings[kind]!, edges: needs.edges[kind]!, checkIds: options.checkIds ?? false };
      const job: Job = {
        path,
        file,
        kind,
        source,
        dimensions: dimensionsFor(source, schema, wanted.edges),
        jurisdiction,
        ...wanted,
      };
      const before = stampOf(path);
      const hash = cache && (cache.hashOf(path, before.stamp) ?? (cache.isEmpty ? undefined : await hashFile(path)));
      const reading = hash === undefined ? undefined : cache!.get(job, hash);
      if (reading && !(job.checkIds && reading.summary?.columns.id)) {
        outcomes[index] = { reading, hash };
        if (before.settled) cache!.keepHash(path, before.stamp, hash!);
      } else pending.set({ job, size: before.size, hash }, { index, before });
    } catch (error) {
      outcomes[index] = { reading: { findings: inFile(error, file).findings } };
    }
  }
  const total = [...pending.keys()].reduce((sum, { size }) => sum + size, 0);
  let done = 0;
  if (total > 0) options.progress?.("Reading files", done, total);
  await performAll([...pending.keys()], (task, outcome) => {
    const { index, before } = pending.get(task)!;
    const { job } = task;
    outcomes[index] = outcome;
    if (total > 0) options.progress?.("Reading files", (done += task.size), total);
    if (!outcome.reading.tallied) return;
    if (!existsSync(job.path) || stampOf(job.path).stamp !== before.stamp) {
      const message = "This file changed while it was being read. Wait until it is saved, and try again.";
      outcomes[index] = { reading: { findings: [{ severity: "error", file: job.file, message }] } };
      return;
    }
    cache?.put(job, outcome.hash!, outcome.reading);
    if (before.settled) cache?.keepHash(job.path, before.stamp, outcome.hash!);
  });
  if (!options.keepsOthers) cache?.close();
  return outcomes;
}

async function describeDeliveries({ path, file, source }: InputFile): Promise<ReadOutcome> {
  const { format, rows, skipped } = await readTable(path, { file, sheet: source.sheet, encoding: source.encoding });
  const leftOut = skipped > 0 ? [{ reason: "blank, or notes", rows: skipped }] : [];
  const ledger = { read: rows.length + skipped, counted: rows.length, leftOut };
  return {
    hash: await hashFile(path),
    reading: { summary: { file, kind: "deliveries", form: "counts", format, columns: {}, ignored: [], ledger }, findings: [] },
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
