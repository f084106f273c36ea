import { VitalbookError } from "../base/finding.js";
import type { Progress } from "../base/progress.js";
import { listOf, withCommas } from "../base/words.js";
import { loadConfig } from "../config/load.js";
import type { Count } from "../counts/count.js";
import { Counts } from "../counts/counts.js";
import { arithmeticOf } from "../explain/arithmetic.js";
import {
  derivations,
  fileLine,
  filesBehind,
  nonResidentsLeftOut,
  pooling,
  reasonsLacking,
  rowsLeftOut,
  unknownsLeftOut,
} from "../explain/origins.js";
import { cellAsked, type FigureRequest, keyAsked, measureAsked, periodAsked } from "../explain/question.js";
import { workOut } from "../explain/unprinted.js";
import type { Inputs } from "../input/tally.js";
import { countsIn } from "../measures/calculator.js";
import { findMeasure, isTrend, measureBehind } from "../measures/catalog/index.js";
import { type Cell, isLimited, type Key } from "../measures/cell.js";
import { isInGroups, type Measure } from "../measures/measure.js";
import { parseBandLabel } from "../model/band.js";
import { errorOf, unknownInWords, widestOf } from "../render/document/bounds.js";
import { meaningOf } from "../render/document/marks.js";
import { describeKey, printedLimits } from "../report/label.js";
import type { Report, Table } from "../report/model.js";
import { STATUS_WORDS } from "../review/wording.js";
import { formatNumber } from "../stats/rounding.js";
import { compileArea } from "./edition/compile-area.js";
import { compile } from "./compile.js";

function whereText({ id }: Cell, { cells, chapters, profiles, area }: Report): string {
  const holds = ({ rows }: Table): boolean => rows.some((row) => row.cells.includes(id));
  const tables = chapters.flatMap((chapter) => chapter.tables.filter(holds)).map(({ number }) => `Table ${number}`);
  const places = [...tables, ...(profiles.some((profile) => profile.tables.some(holds)) ? ["the profiles"] : [])];
  if (places.length > 0) return `Printed in ${listOf(places)}${area === undefined ? "" : ` of the report for ${area}`}.`;
  return cells.has(id)
    ? "It is in results.csv, and in no table."
    : "The report does not have this figure. It was worked out here in the same way.";
}

/** What its withheld and unknown events could do to a figure, and to its tests. */
function boundLines(cell: Cell, report: Report): string[] {
  const { bound, inconclusive = {} } = cell;
  const tests = Object.values(inconclusive).map(({ with: id, unknown }) => {
    const other = id === cell.id ? "The trend" : `The difference from ${describeKey(report.cells.get(id)!.key, report)}`;
    return `${other} is not marked: ${unknown ? `the share of records with ${unknownInWords(report, unknown)}` : "withheld counts"} could decide the test.`;
  });
  if (!bound || !isLimited(bound)) return tests;
  return [`The withheld counts make it ${errorOf([bound])} by at most ${widestOf(report, [{ ...cell, bound }])}.`, ...tests];
}

/** The figure, its limits, and what each of its marks means. */
function resultLines(cell: Cell, measure: Measure, report: Report): string[] {
  const level = Number((report.methods.confidence * 100).toPrecision(6));
  const limits = cell.lower === undefined ? "" : ` (${level}% limits ${printedLimits(cell)})`;
  // With its events counted, the kind of file that it needs is there.
  const isCounted = cell.working?.lines.some(({ numerator }) => numerator.every(({ count }) => count.value !== undefined));
  const needs = isCounted && reasonsLacking(countsIn(cell.working!.lines)).length > 0 ? "" : `. It needs ${measure.needs}`;
  const empty = measure.formula === "rank" ? "a cause with no deaths has no rank" : "the denominator is zero";
  const blank = cell.status === "not-applicable" ? empty : `the data cannot say${needs}`;
  const tested = Object.values(cell.comparedWith ?? {}).map((id) => report.cells.get(id));
  return [
    cell.value === undefined
      ? `The figure is ${STATUS_WORDS[cell.status]}: ${blank}.`
      : `${`${cell.display} ${measure.unit}`.trim()}${limits}`,
    ...cell.flags.map((flag) => meaningOf(flag, report)),
    ...boundLines(cell, report),
    ...tested.flatMap((other) => (other?.display ? `Tested against ${other.display}: ${describeKey(other.key, report)}.` : [])),
    whereText(cell, report),
  ];
}

function formulaLines(cell: Cell, { words, per, definition }: Measure, steps: readonly string[]): string[] {
  const group = (text: string): string => (/ [+−] /.test(text.replace(/\(.*\)/, "")) ? `(${text})` : text);
  const fraction = words.denominator ? `${group(words.numerator)} ÷ ${group(words.denominator)}` : words.numerator;
  const formula = [words.before, fraction, words.denominator && per !== 1 && `× ${withCommas(per)}`].filter(Boolean).join(" ");
  const exact =
    cell.value === undefined || Number.isInteger(cell.value) ? "" : `${formatNumber(cell.value, cell.decimals + 3)}, printed as `;
  return [
    definition,
    "",
    formula,
    ...[...steps, ...(cell.value === undefined ? [] : [exact + cell.display])].map((step) => `= ${step}`),
  ];
}

/** The counts of events that a figure is about: all its age groups as one, and for a rank only its own cause. */
function eventsOf({ key, working }: Cell, measure: Measure, counts: Counts): Count[] {
  if (!working || working.formula === "trend") return [];
  const events = (working.lines[0]?.numerator ?? []).map(({ count }) => count).filter(({ subject }) => subject !== "population");
  const scale = measure.mean ?? "age";
  const whole = parseBandLabel(key[scale]!) ?? measure.numerator[0]?.only?.[scale];
  const band = (measure.formula === "adjusted" && whole) || { from: 0, to: Infinity };
  return isInGroups(measure) ? events.map(({ subject, filter }) => counts.count(subject, { ...filter, [scale]: band })) : events;
}

/** Traces one figure of a project's report back to its files, as lines of text. */
export async function explain(project: string, question: FigureRequest, progress?: Progress): Promise<string[]> {
  // A mistyped option is reported before the files are read, which can be slow.
  const declared = loadConfig(project);
  const asked = measureAsked(question.measure, declared.schema);
  if (question.period !== undefined) periodAsked(question.period);
  const compiled = await compile(project, { progress, config: declared });
  const { config, inputs, report: whole } = compiled;
  if (!findMeasure(asked.id, whole.schema))
    throw new VitalbookError(`The report has no figure for ${asked.id}. It needs ${asked.needs}.`);
  const key = keyAsked(question, whole);
  // An area's trends are in its own report. Any other figure can be worked out by itself.
  const isOfArea = isTrend(key) && whole.areas.includes(key.area) && !cellAsked(key, whole);
  const report = isOfArea ? (await compileArea(compiled, key.area, whole.cells)).report : whole;
  const printed = cellAsked(key, report);
  const { cell, counts } = printed
    ? { cell: printed, counts: new Counts(inputs, config) }
    : await workOut(key, measureOfKey(key, report), config, report, progress);
  return workingOf(cell, report, counts, inputs)
    .flatMap(({ heading, lines }) => ["", heading, ...lines.map((line) => line && `  ${line}`)])
    .slice(1);
}

function measureOfKey(key: Key, { schema }: Report): Measure {
  return (!isTrend(key) && measureBehind(key, schema)) || findMeasure(key.measure, schema)!;
}

/** A part of a figure's working. The first is headed by the figure's name. */
export interface Section {
  readonly heading: string;
  readonly lines: readonly string[];
}

export function workingOf(cell: Cell, report: Report, counts: Counts, inputs: Inputs): Section[] {
  const measure = measureOfKey(cell.key, report);
  const used = countsIn(cell.working?.lines ?? []);
  const { steps, worksheet = [] } = arithmeticOf(cell, measure, report);
  const files =
    measure.formula === "model" ? inputs.files.filter(({ kind }) => kind === "deliveries") : filesBehind(used, inputs.files);
  const events = eventsOf(cell, measure, counts);
  const leftOut = [...unknownsLeftOut(events, counts), ...nonResidentsLeftOut(events, inputs.tallies), ...rowsLeftOut(files)];
  const settings = Object.entries(cell.working?.method ?? {}).map(([name, value]) => `${name}: ${value}`);
  const sections: [string, readonly string[]][] = [
    [describeKey(cell.key, report), resultLines(cell, measure, report)],
    ["Counts that the files do not give", reasonsLacking(used)],
    ["Formula", formulaLines(cell, measure, steps)],
    ["Worksheet", worksheet],
    ["Added together", cell.working?.lines.length === 1 ? pooling(used) : []],
    ["Derived population", derivations(used, report)],
    ["Settings", settings.length > 0 ? [settings.join(", ")] : []],
    ["Files", files.map(fileLine)],
    ["Left out", leftOut.length > 0 ? leftOut : ["Nothing."]],
  ];
  return sections.flatMap(([heading, lines]) => (lines.length > 0 ? { heading, lines } : []));
}
