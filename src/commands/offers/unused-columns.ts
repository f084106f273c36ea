// The columns that nothing reads, with their values in the first rows. One header in several files is one column.
import { remembered } from "../../base/memo.js";
import { type ColumnMapping, columnNamed, hasRole, isUnheaded } from "../../input/columns/mapping.js";
import type { Preview } from "../../input/preview.js";
import type { FileSummary } from "../../input/tally.js";
import type { Dataset } from "../../model/dataset.js";
import { isTotal, isUnknown, plainKey } from "../../model/labels.js";
import { isPlaceHeader } from "./headers.js";

export interface UnusedColumn {
  readonly header: string;
  readonly datasets: Set<Dataset>;
  readonly files: Set<string>;
  /** Value -> its rows. Blanks and unknowns are left out. */
  readonly values: Map<string, number>;
  /** Some file of records has it. In a table of counts, a column of numbers is more likely a figure than a label. */
  inRecords: boolean;
  /** Some file that has it has areas too. */
  hasAreas: boolean;
  /** It tells more than any one column that is read, as a recode of the age does not. */
  isNew: boolean;
}

type Rows = readonly (readonly string[])[];

export async function unusedColumns(previews: readonly Preview[], summaries: readonly FileSummary[]): Promise<UnusedColumn[]> {
  const found = new Map<string, UnusedColumn>();
  const counted = new Set<string>();
  const mappings = previews.flatMap(({ mapping, tallied }) => (tallied ? mapping! : []));
  for (const mapping of mappings) {
    const { job, headers, figures } = mapping;
    const summary = summaries.find(({ file, kind }) => file === job.file && kind === job.kind);
    const columns = mapping.ignored.filter((column) => summary?.ignored.includes(headers[column]!) && isFree(mapping, column));
    const rows = columns.length > 0 ? await rowsOf(mapping) : [];
    const labels = [...mapping.labels].filter(([role]) => role !== "id").map(([, column]) => column);
    for (const column of columns) {
      const header = headers[column]!;
      // A column that tells no two rows of counts apart is a note on them.
      if (figures.length > 0 && !isPlaceHeader(header) && follows(rows, column, labels)) continue;
      const unused = remembered(found, plainKey(header), () => unseen(header));
      unused.datasets.add(job.kind);
      unused.files.add(job.file);
      unused.inRecords ||= figures.length === 0;
      unused.hasAreas ||= hasRole(mapping, "area", "area_code");
      unused.isNew ||= !labels.some((label) => follows(rows, column, [label]));
      // A file that is listed twice must not make a rare value look common.
      const place = JSON.stringify([job.path, mapping.sheet.name, column]);
      if (!counted.has(place))
        for (const { [column]: cell = "" } of rows) unused.values.set(cell, (unused.values.get(cell) ?? 0) + 1);
      counted.add(place);
    }
  }
  for (const unused of found.values()) {
    for (const value of unused.values.keys()) if (isNoAnswer(value)) unused.values.delete(value);
    for (const { job } of mappings.filter((mapping) => isPopulationBy(mapping, unused.header))) {
      unused.datasets.add(job.kind);
      unused.files.add(job.file);
    }
  }
  return [...found.values()];
}

function unseen(header: string): UnusedColumn {
  return { header, datasets: new Set(), files: new Set(), values: new Map(), inRecords: false, hasAreas: false, isNew: false };
}

function isNoAnswer(value: string): boolean {
  return (isUnknown(value) && !/^none$/i.test(value)) || (isTotal(value) && /total/i.test(value));
}

/** Whether a declaration could name it, and it is not just another form of something that vitalbook knows. */
function isFree(mapping: ColumnMapping, column: number): boolean {
  const { job, headers, roles, layout } = mapping;
  const key = plainKey(headers[column]!);
  const keys = headers.map(plainKey);
  const spokenFor = [...(job.source.ignore ?? []), ...Object.keys(job.source.where ?? {})];
  return (
    key !== "" &&
    keys.indexOf(key) === column &&
    !isUnheaded(mapping, column) &&
    !spokenFor.some((name) => columnNamed(headers, name) === column) &&
    !keys.some((other) => key === `${other}code` && other !== "") &&
    !Object.values(layout?.columns ?? {}).some((names) => names?.some((name) => plainKey(name) === key)) &&
    (isPlaceHeader(headers[column]!) || !roles.recognize(headers[column]!))
  );
}

/** A population of cities alone has its cities read as areas, until they are declared. */
function isPopulationBy(mapping: ColumnMapping, header: string): boolean {
  const column = mapping.headers.map(plainKey).indexOf(plainKey(header));
  if (mapping.job.kind !== "population" || column < 0) return false;
  return mapping.ignored.includes(column)
    ? isFree(mapping, column)
    : isPlaceHeader(header) && mapping.labels.get("area") === column;
}

async function rowsOf({ sheet, line }: ColumnMapping): Promise<Rows> {
  const rows: string[][] = [];
  await sheet.each((row) => void (row.line > line && row.filled > 1 && !row.broken && rows.push(row.cells())));
  return rows;
}

/** Whether rows that agree in some columns always agree in another. */
function follows(rows: Rows, column: number, others: readonly number[]): boolean {
  const seen = new Map<string, string | undefined>();
  return rows.every(
    (cells) => remembered(seen, others.map((other) => cells[other]).join("\n"), () => cells[column]) === cells[column],
  );
}
