// Cuts text into cells: delimited or lined up as a file is, or else a list, or a table copied from a PDF with single spaces.
import Papa from "papaparse";
import { VitalbookError } from "../../base/finding.js";
import { isFigure, isNumber, parseNumber } from "../../input/values/number.js";
import { alignedHeader, alignedRows, unruledLines } from "../../io/tabular/aligned.js";
import type { TextRow } from "../../io/tabular/row.js";
import { quoted } from "../../model/labels.js";
import { areBareLabels, isGroup, isHeading, isLabel, type TableForm } from "./table-form.js";

/** What the box that the text goes into holds. A file counts as going into the first, which holds a label. */
export type Destination = "label" | "count" | "rate" | "name";

export interface SplitText {
  /** One for each line, blank ones too. */
  readonly rows: readonly TextRow[];
  /** Empty if each line is one cell, and a space for any spaces. */
  readonly delimiter: string;
  readonly notes: readonly string[];
}

type Cells = readonly (readonly string[])[];

/** The end of a number that was cut at its thousands separator. */
const CUT_OFF = /^0\d\d([.,]\d+)?$/;
/** Such as 120,260,180, which is a number and a list too. */
const NUMBER_OR_LIST = /^[1-9]\d*([, ])[1-9]\d*(\1[1-9]\d*)+$/;
/** More people than there are. */
const TOO_MANY = 1e10;
/** As in "Spontaneous onset and delivery" or "28 days to 11 months". */
const MOST_WORDS = 6;
/** Each piece of a line doubles the ways to group them. */
const MOST_PIECES = 24;

function delimited(lines: readonly string[], delimiter: string): Cells | undefined {
  const { data, errors } = Papa.parse<string[]>(lines.join("\n"), { delimiter, newline: "\n" });
  // A spreadsheet quotes only the cells with line breaks, so beside tabs a stray quotation mark is text.
  if (errors.length > 0) return delimiter === "\t" ? lines.map((line) => line.split("\t")) : undefined;
  return data;
}

function linedUp(lines: readonly string[], form: TableForm): Cells | undefined {
  const plain = unruledLines(lines.join("\n"));
  const { at, known } = alignedHeader(plain, (cell) => isHeading(cell, form));
  try {
    return known > 1 ? alignedRows(plain, at).map(({ cells }) => cells) : undefined;
  } catch (error) {
    if (error instanceof VitalbookError) return undefined;
    throw error;
  }
}

/** A line's words, with those of one heading, label or name kept together. */
function phrases(line: string, form: TableForm): string[] {
  const words = line
    .replace(/ %/g, "%")
    .split(/[,;:]? +(?:= +)?|[,;]$/)
    .filter(Boolean);
  const isKnown = (text: string): boolean => isHeading(text, form) || isLabel(text, form);
  const isName = (text: string): boolean => /\p{L}/u.test(text) && !isKnown(text);
  const cells: string[] = [];
  while (words.length > 0) {
    let count = Math.min(words.length, MOST_WORDS);
    while (count > 1 && !(/[\p{L}\d+]/u.test(words[count - 1]!) && isKnown(words.slice(0, count).join(" ")))) count--;
    const cell = words.splice(0, count).join(" ");
    cells.push(isName(cell) && isName(cells.at(-1) ?? "") ? `${cells.pop()} ${cell}` : cell);
  }
  // "Births by age" is a title, and not two headings.
  if (cells.some((cell) => /^(by|of|in|for)$/i.test(cell))) return [line];
  // "Age 15-19" is one label, unless more ages follow it.
  const [, heading, first] = /^(ages?) (.+)/i.exec(cells[0] ?? "") ?? [];
  return first && isGroup(cells[0]!, form) && isGroup(cells[1] ?? "", form) ? [heading!, first, ...cells.slice(1)] : cells;
}

/** Every way to read pieces, where a space may part two figures or group the thousands of one. */
function groupings([first, ...rest]: readonly string[]): string[][] {
  if (first === undefined) return [[]];
  if (CUT_OFF.test(first)) return [];
  const joins = /^[1-9]\d{0,2}( \d{3})*$/.test(first) && /^\d{3}([.,]\d+)?$/.test(rest[0] ?? "");
  return [
    ...groupings(rest).map((cells) => [first, ...cells]),
    ...(joins ? groupings([`${first} ${rest[0]}`, ...rest.slice(1)]) : []),
  ];
}

/** Joins "10 000" again where the header, or the other rows, leave one way to do so. */
function regrouped(rows: Cells, form: TableForm): Pick<SplitText, "notes"> & { cells: Cells } {
  const isData = (cells: readonly string[]): boolean =>
    cells.some(isFigure) && cells.filter((cell) => /^\p{L}/u.test(cell)).length < 3;
  const ways = rows.map((cells) =>
    cells.length <= MOST_PIECES ? groupings(cells) : cells.some((cell) => CUT_OFF.test(cell)) ? [] : [[...cells]],
  );
  const data = ways.filter((_, at) => isData(rows[at]!));
  const isNamed = (cell: string): boolean => isHeading(cell, form) || isLabel(cell, form);
  const header = rows.find((cells) => cells.length > 1 && cells.every(isNamed));
  const widths = [...new Set(data[0]?.map(({ length }) => length))].filter((width) =>
    data.every((row) => row.some(({ length }) => length === width)),
  );
  const width = header?.length ?? (widths.length === 1 ? widths[0] : undefined);
  const cells = rows.map((pieces, at) => {
    const isWhole = ways[at]![0]?.length === pieces.length;
    if (!isData(pieces) || (isWhole && pieces.length <= (width ?? Infinity))) return pieces;
    const fitting = ways[at]!.filter(({ length }) => length === width);
    if (fitting.length === 1) return fitting[0]!;
    if (isWhole && fitting.length === 0) return pieces;
    const remedy = "Remove the spaces inside figures, or put semicolons between them.";
    throw new VitalbookError(`A space in ${quoted(pieces.join(" "))} could part two figures or group thousands. ${remedy}`, {
      line: at + 1,
    });
  });
  const doubt = "Every space was taken to part two figures. If some group thousands, remove those.";
  return { cells, notes: !header && widths.length > 1 ? [doubt] : [] };
}

/** Whether a line that reads as one number is better read as several. */
function isList(line: string, into: Destination): boolean {
  if (NUMBER_OR_LIST.test(line)) return into !== "count" || (parseNumber(line) ?? Infinity) >= TOO_MANY;
  return into === "count" && /^\d+,\d{4,}$/.test(line);
}

/** The cells of some text. Of the ways to cut it, the best brings out the most headings, and then the most readable lines. */
export function splitText(text: string, form: TableForm, into: Destination): SplitText {
  const lines = text
    .replace(/^\ufeff/, "")
    .replace(/[\u200b\u200e\u200f]/g, "")
    .split(/\r\n?|\n/);
  while (lines.length > 1 && !lines.at(-1)!.trim()) lines.pop();
  const isReadable = (cell: string): boolean =>
    into === "name" || !/\d/.test(cell) || isFigure(cell) || isLabel(cell, form) || isHeading(cell, form);
  // Titles and notes must not decide, so only the lines that start with a figure do, if there are any.
  const deciding = lines.some((line) => /^\W*\d/.test(line)) ? /^\W*\d/ : /\d/;
  const startsWithLabels = (mark: string): boolean =>
    into === "label" &&
    lines.length > 1 &&
    lines.every((line) => !line || line.includes(mark)) &&
    areBareLabels(
      lines.map((line) => line.split(mark)[0]!),
      form,
    );
  // "15,50" above "20,150" is an age and its figure, though each is a number too.
  const labelled = [",", " "].some(startsWithLabels);
  const bare = lines.map((line) => line.trim().replace(/^"(.*)"$|[,;]$/, "$1"));
  const unruled = lines.map((line) => (/^[-=_+|:\s]{3,}$/.test(line) ? "" : line.trim()));
  const hasTabs = lines.some((line) => /\t.*\S/.test(line) && deciding.test(line));
  const ways: [string, Cells | undefined][] = hasTabs
    ? [["\t", delimited(lines, "\t")]]
    : [
        ["", bare.map((line) => [line])],
        [";", delimited(lines, ";")],
        [
          "|",
          delimited(
            unruled.map((line) => line.replace(/^\||\|$/g, "")),
            "|",
          ),
        ],
        ["  ", linedUp(lines, form)],
        ["  ", unruled.map((line) => line.split(/\s{2,}|\t/))],
        [
          ",",
          delimited(
            lines.map((line) => line.replace(/,$/, ", ")),
            ", ",
          ),
        ],
        [" ", unruled.map((line) => phrases(line, form))],
        [",", delimited(lines, ",")],
      ];
  const scored = ways.flatMap(([delimiter, uncut]) => {
    if (!uncut) return [];
    const cells = uncut.map((row) => row.map((cell) => cell.trim().replace(/^="(.*)"$/, "$1")));
    const headings = Math.max(1, ...cells.slice(0, 60).map((row) => row.filter((cell) => isHeading(cell, form)).length));
    const isCut = (row: readonly string[]): boolean =>
      row.length > 1 || !(isList(row[0] ?? "", into) || (labelled && isNumber(row[0] ?? "")));
    const reads = (row: readonly string[]): boolean => isCut(row) && row.every(isReadable);
    return [{ delimiter, cells, headings, readable: cells.filter((row) => deciding.test(row.join(" ")) && reads(row)).length }];
  });
  const { delimiter, headings, cells: cut } = scored.toSorted((a, b) => b.headings - a.headings || b.readable - a.readable)[0]!;
  const { cells, notes } = delimiter === " " ? regrouped(cut, form) : { cells: cut, notes: [] };
  const broken = delimiter === "," ? cells.findIndex((row) => row.some((cell) => CUT_OFF.test(cell))) : -1;
  if (broken >= 0) {
    const remedy = "Remove the commas inside figures, or put semicolons between them.";
    throw new VitalbookError(`A comma in ${quoted(lines[broken]!)} could part two figures or group thousands. ${remedy}`, {
      line: broken + 1,
    });
  }
  const mayGroup =
    delimiter === "," &&
    headings < 2 &&
    lines.length > 1 &&
    lines.every((line) => !line || /[\d+],[1-9]\d{0,2},\d{3}(?!\d)/.test(line));
  const asSeveral = mayGroup ? ["Every comma was taken to part two figures. If some group thousands, remove those."] : [];
  const doubt = lines.length === 1 && delimiter === "" && NUMBER_OR_LIST.test(bare[0]!);
  const asOne = doubt ? [`${quoted(bare[0]!)} was read as one number. If it is a list, put semicolons between its figures.`] : [];
  return { rows: cells.map((row, at) => ({ line: at + 1, cells: row })), delimiter, notes: [...notes, ...asSeveral, ...asOne] };
}
