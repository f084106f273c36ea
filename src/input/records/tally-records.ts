import { VitalbookError } from "../../base/finding.js";
import { CellCoder } from "../../io/tabular/cell-codes.js";
import type { SheetRow } from "../../io/tabular/row.js";
import { type Field, UNKNOWN } from "../../model/dimension.js";
import { TOTALS, Triage } from "../classify-rows.js";
import { type Column, whereColumns } from "../columns/column.js";
import { AGE_PARTS } from "../columns/roles.js";
import { isDated, yearColumn } from "../columns/year.js";
import { Dictionary, doubled, renamed, toCube } from "../cube.js";
import type { Pass, Tallied } from "../job.js";
import { TOTAL_CODE, UNKNOWN_CODE } from "../values/bands.js";
import { type DateOrder, withoutTime } from "../values/date.js";
import { Decoder } from "../values/decoder.js";
import { recordFiller } from "./fill-down.js";
import { Tallier } from "./tallier.js";

/** The groupings on the fields that a file has, without those that are inside another. */
function groupingsFor(wanted: Pass["job"]["groupings"], fields: readonly Field[]): Field[][] {
  const own = [["year", "area"], ...wanted]
    .map((grouping) => fields.filter((field) => grouping.includes(field)))
    .toSorted((a, b) => b.length - a.length);
  return own.filter((grouping, i) => !own.slice(0, i).some((wider) => grouping.every((field) => wider.includes(field))));
}

/** Streams a file of one event a row into tallies. Also gives its distinct dates, which decide whether `order` was right. */
export async function tallyRecords(pass: Pass, order: DateOrder): Promise<{ tallied: Tallied; dates: string[] }> {
  const { job, plan, ledger } = pass;
  const triage = new Triage(pass);
  const roles = [...plan.labels].filter(([role]) => role !== "id");
  const extra = whereColumns(pass).filter((index) => !roles.some(([, own]) => own === index));
  const inFile = [...roles, ...extra.map((index) => [undefined, index] as const)].map(([role, index]) => {
    const dictionary = new Dictionary();
    const column: Column = { header: plan.headers[index]!, role, index, texts: dictionary.texts };
    const dated = isDated(column);
    // The memo already tells plain dates apart, and there are tens of thousands of them.
    const codeOf = (text: string): number =>
      dated && text.length === 10 ? column.texts.push(text) - 1 : dictionary.codeOf(dated ? withoutTime(text) : text);
    // An odd cell's code is flipped, so that one sign test covers the whole row.
    const memo = new CellCoder(index, (text) => codeOf(text) ^ (triage.isOdd(text, index) ? -1 : 0));
    return { column, memo };
  });
  const columns = [...inFile.map(({ column }) => column), yearColumn(pass) ?? []].flat();
  const memos = inFile.map(({ memo }) => memo);
  const decoder = new Decoder(pass, columns, order);
  const { fields, codes } = decoder;
  const groupings = groupingsFor(job.groupings, fields);
  const tallier = new Tallier(
    groupings.map((grouping) => grouping.map((field) => fields.indexOf(field))),
    decoder.values,
  );
  const cells = new Int32Array(columns.length);
  const [firstDays, lastDays] = [new Int32Array(512).fill(9999), new Int32Array(512)];
  const byMonth = new Int32Array(512 * 12);
  const ids = job.checkIds && plan.labels.has("id") ? new Fingerprints(plan.labels.get("id")!) : undefined;
  let soleYear: string | undefined;
  const yearless = pass.problems.of("yearless", "unreadable", undefined, (rows) => {
    const fate = soleYear
      ? `They are counted in ${soleYear}, the file's only year.`
      : "They cannot be counted in any year, and are left out.";
    return `There is no year in ${rows}. ${fate} Fill in the year or date.`;
  });
  let undated = 0;
  const fillDown = recordFiller(pass, columns);

  await plan.sheet.each((row) => {
    if (row.line <= plan.line) return;
    ledger.read++;
    const regular = triage.isRegular(row);
    let reason = regular ? undefined : triage.judge(row);
    if (reason === undefined) {
      let signs = 0;
      for (let i = 0; i < memos.length; i++) {
        const code = memos[i]!.of(row);
        signs |= code;
        cells[i] = code ^ (code >> 31);
      }
      if (signs < 0 && regular) reason = triage.judge(row);
      if (reason === undefined) {
        fillDown?.(cells);
        reason = decoder.decode(cells, row.line);
      }
    }
    for (let i = 0; i < fields.length && reason === undefined; i++) if (codes[i] === TOTAL_CODE) reason = TOTALS;
    if (reason !== undefined) return ledger.leaveOut(reason);
    const year = codes[0]!;
    if (year === UNKNOWN_CODE) {
      undated++;
      yearless.seen(row.line);
    } else ledger.counted++;
    tallier.add(codes);
    if (decoder.month > 0) {
      byMonth[year * 12 + decoder.month - 1]!++;
      firstDays[year] = Math.min(firstDays[year]!, decoder.month * 100 + (decoder.day || 1));
      lastDays[year] = Math.max(lastDays[year]!, decoder.month * 100 + (decoder.day || 31));
    }
    ids?.add(row, Number(decoder.values[0]!.texts[year]) || 0);
  });

  decoder.filter.reportUnmet();
  const yearTexts = decoder.values[0]!.texts;
  const years = yearTexts.slice(UNKNOWN_CODE + 1);
  soleYear = years.length === 1 ? years[0] : undefined;
  if (soleYear) ledger.counted += undated;
  else if (undated > 0) ledger.leaveOut("no year", undated);
  if (plan.labels.has("birth_date") && !(["date", "age", ...AGE_PARTS] as const).some((role) => plan.labels.has(role))) {
    const remedy = plan.labels.has("month")
      ? "Join its year, month and day in one column, or add an age."
      : 'Add a date of death or an age, or name its column with "columns" under "sources" in report.yaml.';
    throw new VitalbookError(`A birth date gives no age without the date of death. ${remedy}`, { line: plan.line });
  }
  const counters = tallier.finish();
  const cubes = groupings.map((grouping, i) => {
    const cube = toCube(
      counters[i]!,
      grouping,
      grouping.map((field) => decoder.values[fields.indexOf(field)]!.texts),
    );
    return renamed(cube, "year", (year) => (year === UNKNOWN ? soleYear : year));
  });
  const dated = years.map((year) => ({ year, code: yearTexts.indexOf(year) })).filter(({ code }) => lastDays[code]! > 0);
  const tallied: Tallied = {
    form: "records",
    cubes,
    totals: [],
    selected: decoder.filter.selected(fields),
    hidesRows: false,
    lastMonth: Object.fromEntries(dated.map(({ year, code }) => [year, Math.floor(lastDays[code]! / 100)])),
    calendars: Object.fromEntries(
      dated.map(({ year, code }) => [
        year,
        { months: [...byMonth.subarray(code * 12, code * 12 + 12)], span: [firstDays[code]!, lastDays[code]!] },
      ]),
    ),
    provisionalYears: [...decoder.provisional],
    spans: Object.fromEntries(dated.map(({ year, code }) => [year, [firstDays[code]!, lastDays[code]!]])),
    ids: ids?.result(),
  };
  return { tallied, dates: columns.filter(isDated).flatMap(({ texts }) => texts) };
}

/** 53 bits for each record's id, which is enough to find repeats among hundreds of millions without holding the ids. */
class Fingerprints {
  private prints: Float64Array = new Float64Array(1024);
  private lines: Uint32Array = new Uint32Array(1024);
  private size: number = 0;

  constructor(private readonly column: number) {}

  /** Certificate numbers start again each year. */
  add({ bytes, starts, ends, width, line }: SheetRow, year: number): void {
    if (this.column >= width || starts[this.column] === ends[this.column]) return;
    let [low, high] = [Math.imul(year, 0x9e3779b1), Math.imul(year, 0x85ebca6b)];
    for (let at = starts[this.column]!; at < ends[this.column]!; at++) {
      low = Math.imul(low ^ (low >>> 15) ^ bytes[at]!, 0x2c1b3c6d);
      high = Math.imul((high ^ (high >>> 13)) + bytes[at]!, 0x297a2d39);
    }
    if (this.size === this.prints.length) [this.prints, this.lines] = [doubled(this.prints), doubled(this.lines)];
    this.prints[this.size] = (high >>> 11) * 2 ** 32 + (low >>> 0);
    this.lines[this.size++] = line;
  }

  result(): NonNullable<Tallied["ids"]> {
    return { prints: this.prints.slice(0, this.size), lines: this.lines.slice(0, this.size) };
  }
}
