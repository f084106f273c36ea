// Reads a file that `comparisons` or `history` names.
import { basename } from "node:path";
import { type Finding, stopOnError, VitalbookError, warning } from "../../base/finding.js";
import { remembered } from "../../base/memo.js";
import { didYouMean, plural } from "../../base/words.js";
import { type Config, inYaml, type Methods } from "../../config/config.js";
import type { ComparisonFile } from "../../config/outside-files.js";
import { type PlainTable, readTable } from "../../input/plain-table.js";
import type { TextRow } from "../../io/tabular/row.js";
import { measuresOf } from "../../measures/catalog/index.js";
import { type Bound, type Cell, cellId, cellOf, keyOf } from "../../measures/cell.js";
import type { Measure } from "../../measures/measure.js";
import { ALL } from "../../model/dimension.js";
import { parsePeriod, periodLabel } from "../../model/filter.js";
import { isTotal, plainKey, quoted, quotedList } from "../../model/labels.js";
import { areaRows, rowsWhere } from "./area-rows.js";
import {
  type Columns,
  columnsOf,
  HEADERS,
  holdsNumbers,
  IN_ENTRY,
  measureNamed,
  multiplierIn,
  offeredMeasures,
  type Role,
} from "./columns.js";
import { categoryOf, doubtsIn, readCell, type Reading } from "./figure.js";

/** An entry under `comparisons`, or without a name one under `history`. */
export type Entry = Omit<ComparisonFile, "name"> & { readonly name?: string };

/** What the manifest beside a results.csv says. */
export interface Origin {
  readonly title: string;
  readonly place: string;
  readonly year: number;
  readonly methods: Methods;
  readonly settings: Readonly<Record<string, unknown>>;
  readonly edition: "internal" | "public";
  /** The results.csv is the very one that the manifest was written with. */
  readonly intact: boolean;
  /** Those of its incomplete figures, by their ids there. */
  readonly bounds: ReadonlyMap<string, Bound>;
}

export interface FileFigure {
  readonly cell: Cell;
  readonly measure: Measure;
  readonly line: number;
}

export interface ReadyMade {
  readonly entry: Entry;
  /** Its name in messages. */
  readonly file: string;
  readonly source: string;
  readonly origin?: Origin;
  readonly isResults: boolean;
  /** The area that was taken, unless it was the file's whole. */
  readonly area?: string;
  readonly figures: readonly FileFigure[];
  readonly findings: readonly Finding[];
}

/** Enough to show what is wrong with a file whose every row has the same fault. */
const MOST_ERRORS = 5;

export async function readReadyMade(path: string, entry: Entry, config: Config, origin?: Origin): Promise<ReadyMade> {
  const file = entry.file.replaceAll("\\", "/");
  const known = [...Object.values(HEADERS).flat(), ...Object.values({ ...entry.columns, ...entry.measures })];
  const table = await readTable(path, { file, sheet: entry.sheet, columns: known });
  const columns = columnsOf(table, entry, config.schema);
  const whole = rowsWhere(table, entry).filter(({ cells }) => columns.foreign.every((at) => isTotal(cells[at] || ALL)));
  const { rows, area } = areaRows(table, whole, columns, entry, {
    name: entry.name ?? config.jurisdiction,
    whole: origin?.place,
  });
  const figures = figuresIn({ ...table, decimal: entry.decimal ?? table.decimal }, rows, columns, entry, config);
  if (figures.length === 0)
    throw new VitalbookError("This file has no figures. Give it a row for each measure and year.", {
      file,
      line: table.headerLine,
    });
  const made = origin && (origin.title.includes(String(origin.year)) ? origin.title : `${origin.title}, ${origin.year}`);
  const source = entry.source ?? `${made ?? basename(file)}${area && area !== entry.name ? ` (${area})` : ""}`;
  const findings = unreadColumns(table, columns, entry, config);
  const bounded = withLikeDecimals(figures, entry).map((figure) => {
    const { cell } = figure;
    const bound = origin?.bounds.get(cellId({ ...cell.key, area })) ?? origin?.bounds.get(cellId({ ...cell.key, region: area }));
    return bound && !entry.per?.[cell.key.measure] ? { ...figure, cell: { ...cell, bound } } : figure;
  });
  return { entry, file, source, origin, isResults: columns.isResults, area, figures: bounded, findings };
}

function figuresIn(table: PlainTable, rows: readonly TextRow[], columns: Columns, entry: Entry, config: Config): FileFigure[] {
  const { schema } = config;
  const { file, header, decimal } = table;
  const { at, isResults } = columns;
  const [found, errors] = [new Map<string, FileFigure & { row: TextRow }>(), new Map<string, Finding>()];
  const [measures, categories] = [new Map<string, Measure | undefined>(), new Map<string, string | undefined>()];
  const readings: (Reading & { readonly row: TextRow })[] = [];
  const place = (row: TextRow, column: Columns["figures"][number]): void => {
    const { line, cells } = row;
    const fail = (message: string, where: number): never => {
      throw new VitalbookError(message, { file, line, column: header[where] });
    };
    const own: Partial<Record<Role, number>> = { measure: at.measure, period: at.period, value: column.at };
    // With several columns of figures, nothing says whose the limits are.
    const columnFor = (role: Role): number => (columns.figures.length === 1 ? { ...at, ...own }[role] : own[role]) ?? -1;
    const text = (role: Role): string => cells[columnFor(role)] ?? "";
    const label = text("measure");
    const measure =
      column.measure ??
      remembered(
        measures,
        label,
        () => measureNamed(label, entry, schema) ?? measureNamed(`${label} ${header[column.at]}`, entry, schema),
      );
    if (!measure) {
      if (isResults || entry.measures) return;
      const ids = measuresOf(schema).map(({ id }) => id);
      const seen = label ? `${quoted(label)} is not a measure.${didYouMean(label, ids)}` : "This row names no measure.";
      return fail(`${seen} Correct it${label && `, or add ${offeredMeasures([label], schema)}`}.`, at.measure);
    }
    const when = column.period ?? text("period");
    // A row of totals adds up the years.
    if (measure.formula === "trend" || isTotal(when) || (when === "" && cells.some(isTotal))) return;
    const period =
      parsePeriod(when.replace(/\.0+$|\s*\((provisional|partial).*\)$/i, "")) ??
      fail(`${when ? `${quoted(when)} is not a year` : "This row has no year"}. Write it like 2019.`, at.period);
    const key: Record<string, string> = { measure: measure.id, period: periodLabel(period), of: text("of") || ALL };
    for (const [split, where] of columns.splits) {
      if (split === "region") continue;
      const written = cells[where]!;
      key[split] = isResults
        ? written || ALL
        : (remembered(categories, `${split} ${written}`, () => categoryOf(written, split, config)) ??
          fail(
            `${quoted(written)} is not a known ${schema.dimension(split).title}. Spell it as results.csv does, or remove the row.`,
            where,
          ));
    }
    const per = entry.per?.[measure.id] ?? multiplierIn(label) ?? multiplierIn(header[column.at]!);
    const scale = per === undefined || measure.formula === "count" ? 1 : measure.per / per;
    readings.push({
      row,
      key: keyOf(key, schema),
      measure,
      text,
      decimal,
      scale,
      fail: (message, role) => fail(message, columnFor(role)),
    });
  };
  const attempt = (step: () => void): void => {
    try {
      if (errors.size < MOST_ERRORS) step();
    } catch (error) {
      if (!(error instanceof VitalbookError)) throw error;
      for (const finding of error.findings) remembered(errors, finding.message, () => finding);
    }
  };
  for (const row of rows) for (const column of columns.figures) attempt(() => place(row, column));
  // In a results.csv, "display" bears out the reading of its row.
  const isSure = ({ text }: Reading): boolean => entry.decimal !== undefined || (isResults && text("display") !== "");
  const refuseDoubts = readings.every(isSure) ? undefined : doubtsIn(table, readings);
  for (const reading of readings) {
    attempt(() => {
      const { row, measure } = reading;
      if (!isSure(reading)) refuseDoubts!(reading);
      const cell = readCell(reading);
      const earlier = found.get(cell.id);
      if (earlier)
        throw new VitalbookError(repeated(cell, earlier.row, row, { ...table, rows }, columns), { file, line: row.line });
      found.set(cell.id, { cell, measure, line: row.line, row });
    });
  }
  stopOnError([...errors.values()].toSorted((a, b) => a.line! - b.line!));
  const figures = [...found.values()].map(({ cell, measure, line }) => ({ cell, measure, line }));
  const absent = Object.entries(entry.measures ?? {}).find(([id]) => !figures.some(({ measure }) => measure.id === id));
  if (!absent) return figures;
  const names = at.measure < 0 ? header : [...measures.keys()];
  const message = `"measures" in report.yaml names ${quoted(absent[1])}, which this file does not have.`;
  throw new VitalbookError(`${message}${didYouMean(absent[1], names)} It has ${quotedList(names, 8)}.`, { file });
}

function repeated({ key }: Cell, first: TextRow, second: TextRow, table: PlainTable, { ignored }: Columns): string {
  const differing = ignored.find((at) => !holdsNumbers(table, at) && plainKey(first.cells[at]!) !== plainKey(second.cells[at]!));
  if (differing === undefined)
    return `Line ${first.line} already gives "${key.measure}" for ${key.period}. Keep one of the rows.`;
  const header = inYaml(table.header[differing]!);
  return (
    `Several rows give "${key.measure}" for one year, and differ in ${quoted(table.header[differing]!)}. ` +
    `Keep one kind of row with "where: { ${header}: VALUE }", or say what the column is, as with "columns: { cause: ${header} }". ` +
    `Add it ${IN_ENTRY}.`
  );
}

/** A spreadsheet saves 30.0 as 30, so a measure's figures all get the most decimals that any has, up to ours. A target keeps its own. */
function withLikeDecimals(figures: readonly FileFigure[], { target }: Entry): FileFigure[] {
  const most = new Map<Measure, number>();
  for (const { cell, measure } of figures)
    if (cell.value !== undefined) most.set(measure, Math.max(most.get(measure) ?? 1, cell.decimals));
  return figures.map((figure) => {
    const { cell, measure } = figure;
    if (cell.value === undefined || cell.flags.includes("rounded")) return figure;
    const usual = Math.min(measure.decimals, most.get(measure)!);
    const decimals = target ? Math.max(usual, Math.min(cell.decimals, measure.decimals + 1)) : usual;
    return { ...figure, cell: cellOf({ ...cell, decimals }, cell) };
  });
}

/** Where each measure has a column, one that is misspelt must not be lost in silence. */
function unreadColumns(table: PlainTable, { at, ignored }: Columns, entry: Entry, { schema }: Config): Finding[] {
  const headers = [at.value, ...ignored].flatMap((column) =>
    column >= 0 && holdsNumbers(table, column) ? table.header[column]! : [],
  );
  const unread = headers.filter((header) => !/\bcode$/i.test(header));
  if (at.measure >= 0 || entry.measures || unread.length === 0) return [];
  const seen = `${plural(unread.length, "column names", "columns name")} no measure: ${quotedList(unread, 4)}.`;
  return [warning(`${seen} To use one, add ${offeredMeasures(unread, schema)}.`, { file: table.file, line: table.headerLine })];
}
