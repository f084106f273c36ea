// What templates/prose/charted-tables.hbs can say of each table that has a chart.
import { listOf } from "../../../base/words.js";
import { cannotOrder } from "../../../measures/printed-range.js";
import { ALL } from "../../../model/dimension.js";
import { describeGroup } from "../../../report/label.js";
import type { Chapter, Report, Row } from "../../../report/model.js";
import { inPrintingOrder } from "../../../report/table-order.js";
import { axisInWords, type Charted, chartedOf, isCount, placeOf } from "../charted.js";
import { cellFacts } from "./index.js";
import { type Facts, printed, reference } from "./quote.js";
import { isStatusOk, shown, type Shown } from "../lookup.js";
import { areaPlural, causeName, inSentence, inWords, measureNoun, nameInSentence } from "../wording.js";
import { linked } from "../working-links.js";

const MOST_TIED = 3;
const TABLES_IN_PARAGRAPH = 3;

/** The table's `where` and period, where they are not the jurisdiction in the report year. It starts with a space. */
function limitsInWords(report: Report, charted: Charted, period: string): string {
  const { cause } = charted.within;
  const group = describeGroup({ ...charted.within, cause: ALL }, report);
  const place = placeOf(charted);
  const parts = [
    cause !== ALL && `for ${nameInSentence(causeName(report, cause))}`,
    group.length > 0 && `(${group.join(", ")})`,
    place && `in ${inSentence(place)}`,
    period !== String(report.year) &&
      (period.includes(" to ") ? `${cause === ALL ? "for" : "in"} ${period} combined` : `in ${period}`),
  ];
  return parts.map((part) => (part ? ` ${part}` : "")).join("");
}

function latestFigure(report: Report, charted: Charted): Facts | undefined {
  const { measure, cells, trend } = charted.columns[0]!;
  const cell = shown(cells.at(-1));
  const subject = cell && `The ${measureNoun(measure)}${limitsInWords(report, charted, cell.key.period)}`;
  return cell && { ...cellFacts(report, cell, trend), subject, table: reference(charted.table) };
}

interface Entry {
  readonly row: Row;
  readonly cell: Shown;
  readonly percent?: Shown;
}

/** The greatest figure, with any that print the same. None if one is not sound, rounding leaves them in doubt, or too many tie. */
function greatest(entries: readonly Entry[]): Entry[] {
  const [first] = entries.toSorted((a, b) => b.cell.value - a.cell.value);
  const tied = entries.filter((each) => each === first || cannotOrder(each.cell, first!.cell));
  const inDoubt = tied.some(({ cell }) => !isStatusOk(cell) || (tied.length > 1 && cell.step !== undefined));
  return inDoubt || tied.length > MOST_TIED || tied.length === entries.length ? [] : tied;
}

interface RowWords {
  readonly noun: string;
  readonly nouns: string;
  /** As in "highest in Fairview". */
  readonly preposition: string;
  readonly name: (entry: Entry) => string;
}

/** How the rows are spoken of. Places, months and causes have names that fit in a sentence, and other labels are quoted. */
function rowWords(report: Report, charted: Charted): RowWords {
  const { axis } = charted.table;
  const { kind, within, ofMonth, unit, bandNames } = report.schema.dimension(axis);
  if (axis === "cause")
    return {
      noun: "cause",
      nouns: "causes",
      preposition: "for",
      name: ({ cell }) => nameInSentence(causeName(report, cell.key.cause)),
    };
  const noun = axisInWords(charted, report);
  if (kind === "places" || within || (ofMonth && axis === "month"))
    return { noun, nouns: areaPlural({ areaNoun: noun }), preposition: "in", name: ({ row }) => inSentence(row.label) };
  const scale = kind === "bands" && !bandNames && (axis === "age" ? "years" : unit);
  const name = ({ row: { label } }: Entry): string =>
    scale ? `${label.toLowerCase()} ${scale}`.replace(/ and over (.*)/, " $1 and over") : `“${label}”`;
  return { noun: "group", nouns: "groups", preposition: scale ? "at" : "for", name };
}

function highestRow(report: Report, charted: Charted): Facts | undefined {
  const column = charted.columns[0]!;
  // A cause that holds all the others, as "drug overdose" holds each drug, would always come first.
  const byMention = charted.rows.filter((row) => row.byMention).length > 1;
  const rows = charted.rows.flatMap((row, at) => (byMention && !row.byMention ? [] : { row, at }));
  const entries = rows.flatMap(({ row, at }): Entry[] => {
    const cell = shown(column.cells[at]);
    return cell ? [{ row, cell, percent: shown(charted.percent?.cells[at]) }] : [];
  });
  if (entries.length === 0 || rows.length < 2) return undefined;
  const sound = entries.filter(({ cell }) => isStatusOk(cell));
  const top = sound.length > 1 ? greatest(entries) : [];
  const { noun, nouns, preposition, name } = rowWords(report, charted);
  const limits = limitsInWords(report, charted, charted.within.period);
  const facts = {
    // "The month with the most births" names its axis already.
    axis: noun === "group" || (!isCount(column) && noun !== "cause") ? axisInWords(charted, report) : undefined,
    noun: top.length > 1 ? nouns : noun,
    nouns,
    preposition,
    isCause: charted.table.axis === "cause",
    isCount: isCount(column),
    measure:
      (isCount(column) ? nameInSentence(column.measure.name.replace(/^Resident /, "")) : measureNoun(column.measure)) + limits,
    byMention,
    someUnreliable: sound.length < entries.length,
    someHidden: entries.length < rows.length,
    table: reference(charted.table),
  };
  const [first] = top;
  if (!first) return { ...facts, top: undefined };
  const { cell, percent } = first;
  const { value, unit } = printed(report, cell);
  // A count has no limits, but its percent has.
  const least = (percent ?? cell).lower ?? Infinity;
  const overlaps = (other: Entry): boolean => !top.includes(other) && ((other.percent ?? other.cell).upper ?? -Infinity) >= least;
  return {
    ...facts,
    top: {
      names: listOf(top.map(name)),
      tie: top.length > 1,
      amount: unit ? `${value} ${unit}` : value,
      percent: percent && isStatusOk(percent) ? linked(report, percent, `${inWords(percent)}%`) : undefined,
      close: sound.some(overlaps),
    },
  };
}

/** The chapter's charted tables that there is something to say of, in short paragraphs that each keep to one topic, or one table. */
export function chartedFacts(report: Report, chapter: Chapter): Facts[][] {
  const paragraphs: { topic?: string; tables: Facts[] }[] = [];
  for (const table of inPrintingOrder(chapter)) {
    const charted = chartedOf(report, table);
    if (!charted) continue;
    const [latest, highest] = table.axis === "year" ? [latestFigure(report, charted)] : [undefined, highestRow(report, charted)];
    if (!latest && !highest) continue;
    const last = paragraphs.at(-1);
    if (table.topic && last?.topic === table.topic && last.tables.length < TABLES_IN_PARAGRAPH)
      last.tables.push({ latest, highest });
    else paragraphs.push({ topic: table.topic, tables: [{ latest, highest }] });
  }
  return paragraphs.map(({ tables }) => tables);
}
