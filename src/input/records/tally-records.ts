import { VitalbookError } from "../../base/finding.js";
import { IN_SOURCES } from "../../config/config.js";
import type { SheetRow } from "../../io/tabular/row.js";
import { AGE_PARTS } from "../../model/built-in-dimensions.js";
import { Dictionary } from "../../model/counter.js";
import { renameValues } from "../../model/cube.js";
import type { Dataset } from "../../model/dataset.js";
import { UNKNOWN } from "../../model/dimension.js";
import { quoted, UNKNOWN_CODE } from "../../model/labels.js";
import { filledDown, fixedColumns } from "../captions.js";
import { RowClassifier } from "../classify-rows.js";
import { type ColumnMapping, hasRole } from "../columns/mapping.js";
import { ageUnitColumns } from "../decoding/checks/age-units.js";
import { rivalColumns } from "../decoding/checks/rivals.js";
import { stillbirthColumns } from "../decoding/checks/stillbirths.js";
import { type CodedColumn, type Decoding, isDated } from "../decoding/column-reader.js";
import { RowDecoder } from "../decoding/decoder.js";
import { whereColumns } from "../decoding/where.js";
import type { CountedFile, FileTally } from "../job.js";
import { addTo, type LeftOut } from "../ledger.js";
import { partsInTitle, undatedYears } from "../stated-parts.js";
import { StageLog, type StageResult } from "../stage.js";
import { type DateOrder, withoutTime } from "../values/date.js";
import { groupingsFor } from "./groupings.js";
import { RepeatedIds } from "./repeated-ids.js";
import { Tallier } from "./tallier.js";

/** V8 drops a closure's compiled code with the closure. Holding one file's readers saves compiling them again for the next. */
const lastVisitors = new Map<Dataset, unknown>();

/** Streams a file of one event a row into cubes. The loop runs millions of times, so it allocates nothing. */
export async function tallyRecords(
  mapping: ColumnMapping,
  order: DateOrder,
  icd9Years: readonly string[] = [],
): Promise<StageResult<CountedFile>> {
  const { job, labels, headers } = mapping;
  const log = new StageLog();
  const classifier = new RowClassifier(mapping, log);
  const roles = [...labels].filter(([role]) => role !== "id");
  const watched = new Set([
    ...whereColumns(mapping),
    ...rivalColumns(mapping),
    ...stillbirthColumns(mapping),
    ...ageUnitColumns(mapping),
    ...mapping.multipleCauses,
  ]);
  const extra = [...watched].filter((index) => !roles.some(([, own]) => own === index));
  const inFile = [...roles, ...extra.map((index) => [undefined, index] as const)].map(([role, index]): CodedColumn => {
    const dictionary = new Dictionary();
    const column = { header: headers[index]!, role, index, texts: dictionary.texts };
    // The coder already tells plain dates apart, and there are tens of thousands of them, so they skip the dictionary.
    const dateCode = (text: string): number =>
      text.length === 10 ? column.texts.push(text) - 1 : dictionary.codeOf(withoutTime(text));
    const dated = isDated(role ? column : { ...column, role: mapping.roles.recognize(column.header)?.role });
    classifier.code(index, dated ? dateCode : (text) => dictionary.codeOf(text));
    return column;
  });
  const columns = [...inFile, ...fixedColumns(mapping, [...labels.keys()], log)];
  const decoding = { mapping, columns, order, log };
  const decoder = new RowDecoder(decoding, icd9Years);
  const { fields, codes, dates } = decoder;
  const tallier = new Tallier(groupingsFor(job.groupings, fields), fields, decoder.values);
  const cells = new Int32Array(columns.length);
  const ids = labels.has("id") ? new RepeatedIds(decoding, labels.get("id")!) : undefined;
  let soleYear: string | undefined;
  const yearless = log.problem("yearless", "unreadable", undefined, (rows) => {
    const fate = soleYear
      ? `They are counted in ${soleYear}, the file's only year.`
      : "They cannot be counted in any year, and are left out.";
    return `There is no year in ${rows}. ${fate} Fill in the year or date.`;
  });
  const fillDown = recordFiller(decoding);
  const ledger = { read: 0, counted: 0, leftOut: new Map<LeftOut, number>() };
  let undated = 0;

  const visit = (row: SheetRow): void => {
    if (row.line <= mapping.line) return;
    ledger.read++;
    // Only a table of counts has headings.
    let reason = classifier.classify(row, cells) as LeftOut | undefined;
    if (reason === undefined) {
      fillDown?.(cells);
      reason = decoder.decode(cells, row.line);
    }
    if (reason !== undefined || decoder.isTotal) return addTo(ledger.leftOut, reason ?? "total");
    const year = codes[0]!;
    if (year === UNKNOWN_CODE) {
      undated++;
      yearless.seen(row.line);
    } else ledger.counted++;
    tallier.add(codes);
    dates.enter(year, 1);
    ids?.add(row, cells, dates.year || 0);
  };
  await mapping.sheet.each(visit, (run) => classifier.lookAhead(run));
  // They hold their sheet, and that of a workbook is large.
  if (mapping.sheet.delimiter) lastVisitors.set(job.kind, visit);

  // Only a year's other causes show whether E850 is in ICD-9 or ICD-10, and by then it has been counted.
  const found = [...(decoder.icd9?.found().keys() ?? [])];
  if (found.length > 0 && icd9Years.length === 0) return tallyRecords(mapping, order, found);
  decoder.finish();
  const years = decoder.values[0]!.texts.slice(UNKNOWN_CODE + 1);
  soleYear = years.length === 1 ? years[0] : undefined;
  if (soleYear) ledger.counted += undated;
  else if (undated > 0) addTo(ledger.leftOut, "noYear", undated);
  if (labels.has("birth_date") && !hasRole(mapping, "date", "day", "age", ...AGE_PARTS)) {
    const remedy = labels.has("month")
      ? `Add the day of death or an age, or name its column with "columns: { day: ITS HEADER }" ${IN_SOURCES}.`
      : 'Add a date of death or an age, or name its column with "columns" under "sources" in report.yaml.';
    throw new VitalbookError(`A birth date gives no age without the date of death. ${remedy}`, { line: mapping.line });
  }
  const cubes = tallier.finish().map((cube) => renameValues(cube, "year", (year) => (year === UNKNOWN ? soleYear : year)));
  const dated = dates.result();
  const partsOfYears = [...dated.partsOfYears!, ...partsInTitle(mapping, undatedYears(years, dated.calendars))];
  const extras = { ...dated, partsOfYears, selected: decoder.filter.selected(fields), ids: ids?.finish() };
  const dictionaries = new Map(fields.map((field, i) => [field, decoder.values[i]!.texts.slice(UNKNOWN_CODE)]));
  const tallied: FileTally = { form: "records", cubes, dictionaries, totals: [], hidesRows: false, ...extras };
  return log.result({ tallied, ledger, dates: decoder.dateCells() }, ledger.counted);
}

/**
 * Repeats a place or year that is written once above its records, where `fill_down` asks for it. Other blanks in a record,
 * and those of a column that is mostly filled in, are true unknowns.
 */
function recordFiller({ mapping, columns, log }: Decoding): ((cells: Int32Array) => void) | undefined {
  const { job, sample } = mapping;
  const writtenIn = ({ index }: CodedColumn): string[] => sample.flatMap(({ cells }) => cells[index!] || []);
  const timesAndPlaces = columns.filter(({ role = "", index }) => index !== undefined && /^(year|area|state)/.test(role));
  const gapped = timesAndPlaces.filter(
    (column) => sample[0]?.cells[column.index!] && writtenIn(column).length * 2 < sample.length,
  );
  if (job.source.fill_down === undefined) {
    for (const { header } of gapped.filter((column) => writtenIn(column).every((text, i, all) => text !== all[i - 1]))) {
      const remedy = `If each blank repeats the label above it, say "fill_down: true" ${IN_SOURCES}; if not, "fill_down: false".`;
      log.warn(`Most records have a blank in ${quoted(header)}, which is taken as unknown. ${remedy}`, { column: header });
    }
  }
  if (!job.source.fill_down || gapped.length === 0) return undefined;
  log.infer(filledDown(gapped, "report.yaml"));
  const slots = gapped.map((column) => ({ slot: columns.indexOf(column), texts: column.texts, above: 0 }));
  return (cells) => {
    for (const one of slots) {
      if (one.texts[cells[one.slot]!] === "") cells[one.slot] = one.above;
      else one.above = cells[one.slot]!;
    }
  };
}
