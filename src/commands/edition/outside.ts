// From `comparisons` and `history` in report.yaml to the report's outside figures.
import { readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { type Finding, isError, stopOnError, VitalbookError, warning } from "../../base/finding.js";
import { didYouMean, listOf } from "../../base/words.js";
import type { Config, DisclosureRule } from "../../config/config.js";
import { outsidePath } from "../../config/find-files.js";
import { publicFigures } from "../../disclosure/outside-figures.js";
import { isFile, isWithin } from "../../io/files.js";
import { measuresOf } from "../../measures/catalog/index.js";
import { describeKey } from "../../report/label.js";
import type { Comparison, Report } from "../../report/model.js";
import { checked } from "../../report/outside/checks.js";
import { HEADERS } from "../../report/outside/columns.js";
import { isComparable, isOutside, seriesOf } from "../../report/outside/lookup.js";
import { type Entry, type Origin, type ReadyMade, readReadyMade } from "../../report/outside/read.js";
import { withOutsideFigures } from "../../report/outside/tables.js";
import { findStandard, STANDARD_NAMES } from "../../model/reference.js";
import { LAYOUT, MANIFEST, RESULTS, textHash } from "../../store/format.js";
import { boundsIn, readLayout } from "../../store/read/layout.js";
import { readManifest } from "../../store/manifest.js";
import { storedIn } from "../../store/stored-files.js";
import type { Compiled } from "../compile.js";

interface Listed {
  readonly entry: Entry;
  readonly path: string;
  readonly fail: (setting: string[], message: string) => never;
}

function entriesOf(config: Config): Listed[] {
  return (["comparisons", "history"] as const).flatMap((list) =>
    config[list].map((entry: Entry, at) => ({
      entry,
      path: outsidePath(config, entry),
      fail(setting: string[], message: string): never {
        const line = config.lineOf(list, at, ...setting);
        throw new VitalbookError(message, { file: "report.yaml", line });
      },
    })),
  );
}

function assertSound({ entry, path, fail }: Listed, config: Config): void {
  if (!isFile(path)) fail(["file"], `There is no file "${entry.file}". Give its path from the folder that holds report.yaml.`);
  const ids = measuresOf(config.schema).map(({ id }) => id);
  const names = { measures: ids, per: ids, better: ids, columns: [...Object.keys(HEADERS), ...config.schema.splits] };
  for (const [setting, known] of Object.entries(names) as [keyof typeof names, string[]][]) {
    const wrong = Object.keys(entry[setting] ?? {}).find((name) => !known.includes(name));
    if (wrong === undefined) continue;
    const what = setting === "columns" ? "a column of results.csv" : "a measure";
    fail([setting, wrong], `"${wrong}" is not ${what}.${didYouMean(wrong, known)} Our name comes first, before the colon.`);
  }
  const { standard } = entry;
  if (standard !== undefined && !findStandard(standard) && standard !== config.methods.standard)
    fail(
      ["standard"],
      `"${standard}" is not a standard population. Use ${listOf(STANDARD_NAMES, Infinity, "or")}, or this report's own.`,
    );
  if (config.comparisons.some(({ name, target }) => name === entry.name && !target !== !entry.target))
    fail(["name"], `"${entry.name}" names both a target and a place. Give each a name of its own.`);
}

/** A results.csv that a spreadsheet has saved in another form still has its manifest beside it. */
function originOf({ entry, path }: Listed): Origin | undefined {
  const stored = storedIn(dirname(path), dirname(entry.file.replaceAll("\\", "/")), false);
  if (!/^results\.\w+$/i.test(basename(path)) || stored.read(MANIFEST) === undefined) return undefined;
  const manifest = readManifest(stored);
  const intact = textHash(readFileSync(path, "utf8").replace(/^\uFEFF/, "")) === manifest.files[RESULTS];
  const hasLayout = intact && stored.read(LAYOUT) !== undefined;
  return { ...manifest, intact, bounds: hasLayout ? boundsIn(readLayout(stored, manifest.files)) : new Map() };
}

/** Reads each file, and checks it against the report if there is one. A fault in one file does not hide those in the next. */
async function readOutside(
  config: Config,
  compiled?: Pick<Compiled, "report" | "context">,
): Promise<{ files: ReadyMade[]; errors: Finding[] }> {
  const [files, errors]: [ReadyMade[], Finding[]] = [[], []];
  for (const listed of entriesOf(config)) {
    try {
      assertSound(listed, config);
      const read = await readReadyMade(listed.path, listed.entry, config, originOf(listed));
      const { findings, ...file } = compiled ? checked(read, compiled.report, compiled.context) : read;
      errors.push(...findings.filter(isError));
      files.push({ ...file, findings: findings.filter((finding) => !isError(finding)) });
    } catch (error) {
      if (!(error instanceof VitalbookError)) throw error;
      errors.push(...error.findings);
    }
  }
  return { files, errors };
}

/** The files for a build, as a public edition may print them if there is a `rule`. An area's history is not the jurisdiction's. */
export async function outsideFilesFor(compiled: Compiled, area?: string, rule?: DisclosureRule): Promise<ReadyMade[]> {
  const { files, errors } = await readOutside(
    area === undefined ? compiled.config : { ...compiled.config, history: [] },
    compiled,
  );
  stopOnError(errors);
  return rule ? files.map((file) => publicFigures(file, compiled.context, rule)) : files;
}

/** All that `check` has to say of the files. Without a report, only whether they can be read. */
export async function outsideFindings({ config, report, context }: Partial<Compiled>): Promise<Finding[]> {
  if (!config) return [];
  const { files, errors } = await readOutside(config, report && context && { report, context });
  if (!report || !context || errors.length > 0) return [...errors, ...files.flatMap(({ findings }) => findings)];
  try {
    const { disclosure: rule } = config;
    return withOutside(report, rule ? files.map((file) => publicFigures(file, context, rule)) : files).findings;
  } catch (error) {
    if (error instanceof VitalbookError) return [...error.findings];
    throw error;
  }
}

function givenTwice(files: readonly ReadyMade[]): Finding[] {
  const first = new Map<string, { file: string; display: string }>();
  return files.flatMap(({ entry, file, figures }) => {
    const twice = figures.filter(({ cell }) => {
      const [id, own] = [`${entry.name} ${cell.id}`, { file, display: cell.display }];
      if (cell.value !== undefined && !first.has(id)) first.set(id, own);
      return cell.value !== undefined && first.get(id)!.display !== cell.display;
    });
    return twice.slice(0, 1).map(({ cell, line }) => {
      const other = first.get(`${entry.name} ${cell.id}`)!;
      const seen = `"${cell.key.measure}" for ${cell.key.period} is ${cell.display} here, and ${other.display} in ${other.file}.`;
      return warning(`${seen} The file that report.yaml lists first is printed.`, { file, line });
    });
  });
}

/** A build must not write over a file that it reads. */
export function assertOutsideKept(out: string, config: Config): void {
  const inside = entriesOf(config).find(({ path }) => isWithin(path, out));
  inside?.fail(
    ["file"],
    `This build would replace "${inside.entry.file}". Copy that folder elsewhere and name the copy, or use --out.`,
  );
}

/** The report with the files' figures, after any comparisons that it has already, and the warnings about them. */
export function withOutside(report: Report, files: readonly ReadyMade[]): { report: Report; findings: Finding[] } {
  if (files.length === 0) return { report, findings: [] };
  const joined = (own: readonly ReadyMade[]): Pick<Comparison, "source" | "cells"> => {
    const cells = own.flatMap(({ figures }) => figures.map(({ cell }) => cell)).reverse();
    // The last to be set stays: a figure before a blank, and the first file before the second.
    cells.sort((a, b) => Number(a.value !== undefined) - Number(b.value !== undefined));
    return {
      source: [...new Set(own.map(({ source }) => source))].join("; "),
      cells: new Map(cells.map((cell) => [cell.id, cell])),
    };
  };
  const names = new Set(files.flatMap(({ entry }) => entry.name ?? []));
  for (const { name } of report.comparisons ?? []) names.delete(name);
  const comparisons = [...names].map((name): Comparison => {
    const own = files.filter(({ entry }) => entry.name === name);
    const better = Object.fromEntries(own.flatMap(({ entry }) => Object.entries(entry.better ?? {})));
    return { name, target: own[0]!.entry.target ?? false, better, ...joined(own) };
  });
  const history = files.filter(({ entry }) => entry.name === undefined).map((file) => joined([file]));
  const whole = { ...report, comparisons: [...(report.comparisons ?? []), ...comparisons], history };
  return {
    report: whole,
    findings: [...files.flatMap(({ findings }) => findings), ...givenTwice(files), ...unprinted(whole, files)],
  };
}

/** Figures that somebody typed are meant to be seen. Another project's results need only show somewhere. */
function unprinted(report: Report, files: readonly ReadyMade[]): Finding[] {
  const cells = [...withOutsideFigures(report).cells.values()].filter(isOutside);
  return files.flatMap(({ entry, file, figures, isResults }) => {
    const printed = cells.filter(({ comparison, status }) => comparison === entry.name && status !== "not-available");
    // A file of targets is a list of wishes. Any other may well have more splits than the report.
    const kindOf = ({ key }: (typeof figures)[number]["cell"]): string => (entry.target ? seriesOf(key) : key.measure);
    const kinds = new Set(printed.map(kindOf));
    const lost = figures.filter(({ cell }) => cell.value !== undefined && !kinds.has(kindOf(cell)));
    const none = !figures.some(({ cell }) => kinds.has(kindOf(cell)));
    const told = lost.filter(({ cell }) => none || (!isResults && (entry.target || isComparable(cell.key, report))));
    if (told.length === 0) return [];
    const names = [
      ...new Set(told.map(({ cell, measure }) => (entry.target ? `(${describeKey(cell.key, report)})` : `"${measure.id}"`))),
    ];
    const why =
      entry.name === undefined
        ? "A history adds single years that the data files lack to the tables that have years down the side."
        : `Only rates are compared, in tables by year and in profiles${entry.target ? "" : `, for ${report.years[0]} to ${report.year}`}.`;
    const remedy = 'Check the years and the categories, or add such a table under "tables" in report.yaml.';
    return warning(`No table prints its figures of ${listOf(names, 4)}. ${why} ${remedy}`, { file, line: told[0]!.line });
  });
}
