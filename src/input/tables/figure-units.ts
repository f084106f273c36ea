// What a table's figures are: counts, thousands or rates.
import { VitalbookError } from "../../base/finding.js";
import { IN_SOURCES } from "../../config/config.js";
import { datasetInWords } from "../../model/dataset.js";
import { plainKey, quoted } from "../../model/labels.js";
import { namesOtherKind } from "../columns/across.js";
import { countedWords } from "../columns/roles.js";
import type { StageLog } from "../stage.js";
import { liveRows, type SortedTable } from "../totals/sums.js";
import { type Decimal, isNumber, parseNumber } from "../values/number.js";
import { cellText, type TableColumn } from "./table.js";

const IN_UNITS = /(?:\bin |^\()(thousands|millions|['’]?000s?)\b/i;

/** The unit that a title or a note gives the figures, unless it speaks of other events or of rates. */
function notedUnit(table: SortedTable): { unit: string; note: string } | undefined {
  const { job, above } = table.mapping;
  const notes = [...above.split("\n"), ...table.footer, ...table.notes].flatMap((note) => note.split(/[.;] /));
  const isOwn = (note: string): boolean =>
    new RegExp(countedWords(job.kind), "i").test(note) || !(namesOtherKind(note, job.kind) || /\brates?\b/i.test(note));
  const note = notes.find((text) => IN_UNITS.test(text) && isOwn(text));
  return note === undefined ? undefined : { unit: IN_UNITS.exec(note)![1]!, note };
}

const SCALE = /\b(thousands|millions)\b|['’(]000s?\b/i;
/** SDMX gives a figure's unit as a power of ten. */
const POWERS: Readonly<Record<string, string>> = { 3: "thousands", 6: "millions" };

/** The unit that a column beside the figures gives them. */
function unitBeside(table: SortedTable): string | undefined {
  for (const column of table.others) {
    const isPower = /^(unitmult(iplier)?|powercodecode)$/.test(plainKey(column.header));
    const units = column.texts.map((text) =>
      isPower ? POWERS[text] : (SCALE.exec(text) ?? /^(thousand|million)\b/i.exec(text))?.[0].toLowerCase(),
    );
    if (!units.some(Boolean)) continue;
    const rows = liveRows(table);
    const other = rows.find((row) => units[column.codes[row]!] !== units[column.codes[rows[0]!]!]);
    const remedy = `Choose the rows of one unit with "where" ${IN_SOURCES}, and list the file again for the others.`;
    if (other !== undefined) {
      const location = { line: table.lines[other], column: column.header };
      throw new VitalbookError(
        `This row's figures are in another unit than those of line ${table.lines[rows[0]!]}. ${remedy}`,
        location,
      );
    }
    if (units[column.codes[rows[0]!]!]) return units[column.codes[rows[0]!]!];
  }
  return undefined;
}

/** What a figure is to be multiplied by, where a heading or a column says so. A title or a note is believed only of a population. */
export function scaleOf(table: SortedTable, { header, index }: TableColumn, log: StageLog): number {
  const { job, stacks, layout, figures } = table.mapping;
  const headed = SCALE.exec(stacks[index]!.join(" "))?.[0] ?? unitBeside(table);
  const noted = headed || layout ? undefined : notedUnit(table);
  if (noted && job.kind !== "population") {
    const remedy = 'If it means them, add "(thousands)" or "(millions)" to their header; if not, remove it.';
    log.warn(`A note says ${quoted(noted.note)}, but the counts are read as they stand. ${remedy}`);
    return 1;
  }
  const unit = headed ?? noted?.unit;
  if (unit === undefined) return 1;
  const name = /million/i.test(unit) ? "millions" : "thousands";
  const effect = "so the rates on them are no more exact than they are. Give whole numbers if you can.";
  log.warn(`The figures are read as ${name}, ${effect}`, { column: figures.length === 1 ? header : undefined });
  log.infer({
    about: "unit",
    conclusion: `the figures are in ${name}`,
    evidence: headed ? (SCALE.test(header) ? "their header" : "a heading or a column") : "a title or a note",
  });
  return name === "millions" ? 1e6 : 1e3;
}

export function isScaled(table: SortedTable, log: StageLog): boolean {
  return table.figures.some((column) => scaleOf(table, column, log) > 1);
}

/** People written to three decimals throughout are more likely thousands of people. */
export function reportThousands(table: SortedTable, decimal: Decimal, log: StageLog): void {
  if (table.mapping.job.kind !== "population" || isScaled(table, log)) return;
  const numbers = table.figures.flatMap(({ texts }) => texts.filter(isNumber));
  const places = numbers.map((text) => text.split(decimal)[1]?.replace(/0+$/, "").length ?? 0);
  if (places.some((count) => count > 3) || places.filter((count) => count === 3).length * 2 <= places.length) return;
  const example = numbers[places.indexOf(3)]!;
  const people = Math.round(parseNumber(example, decimal) ?? 0);
  const seen = `The population has three decimals, as if in thousands, but ${quoted(example)} is read as about ${people} people.`;
  const remedy = 'If it is in thousands, add "(thousands)" to its header; if not, round it.';
  log.warn(`${seen} ${remedy}`, { column: table.figures[0]!.header });
}

const RATE_WORDS = /\b(\w+ )?(rates?|percent(age)?s?|per (cent|[\d, ]+\b|thousand))\b/gi;

/** Refuses a table of rates. Where they are whole numbers, only a title or a unit shows it. */
export function checkNotRates(table: SortedTable, decimal: Decimal, log: StageLog): void {
  const { job, above, stacks } = table.mapping;
  if (job.kind === "population" || isScaled(table, log)) return;
  const isRate = (text: string): boolean => text.search(RATE_WORDS) >= 0;
  const hasDecimals = (text: string): boolean => (parseNumber(text, decimal) ?? 0) % 1 !== 0;
  const units = table.others.filter(({ texts }) => texts.some(isRate));
  const rows = units.length > 0 || table.figures.some(({ texts }) => texts.some(hasDecimals)) ? liveRows(table) : [];
  const cells = table.figures.flatMap((column) => rows.map((row) => cellText(column, row))).filter(isNumber);
  const beside = units.filter((column) => rows.length > 0 && rows.every((row) => isRate(cellText(column, row))));
  const lines = [
    ...beside.map((column) => cellText(column, rows[0]!)),
    ...above.split("\n"),
    ...table.figures.flatMap(({ index }) => stacks[index]!),
    ...(table.blocks[0]?.captions ?? []),
  ];
  const title = lines.find(isRate);
  const counts = new RegExp(`\\b(${countedWords(job.kind)}|numbers?|counts?)\\b`, "i");
  const onlyRates = title && !job.source.columns?.count && !lines.some((line) => counts.test(line.replace(RATE_WORDS, "")));
  const remedy = `A report is worked out from counts: export the table again with the numbers of ${datasetInWords(job.kind)}.`;
  if (cells.filter(hasDecimals).length * 2 > Math.max(2, cells.length) || (onlyRates && /\bper \d/i.test(title))) {
    const seen = title ? `This table holds rates (${quoted(title)})` : "Most of this table's figures have decimals, as rates do";
    throw new VitalbookError(`${seen}, and not counts. ${remedy}`, { line: table.lines[0] });
  }
  if (onlyRates)
    log.warn(
      `The table is headed ${quoted(title)}, but its figures are read as counts. If they are rates, it cannot be used. ${remedy}`,
    );
}
