import { IN_SOURCES } from "../../config/config.js";
import { type Dimension, UNKNOWN } from "../../model/dimension.js";
import { cellKey, isTotal, isUnknown, plainKey, SKIP, type Special, TOTAL } from "../../model/labels.js";
import type { ColumnMapping } from "../columns/mapping.js";
import type { Labels, Role } from "../columns/roles.js";
import type { CodeContext } from "../layouts/layout.js";
import type { RowProblem, StageLog } from "../stage.js";
import type { DateOrder } from "../values/date.js";
import { plainNumber } from "../values/number.js";
import { declaredCategory } from "../values/parsers.js";

/** A column's distinct cells. A row is an array of indexes into them, with a slot for each column. */
export interface CodedColumn {
  readonly header: string;
  readonly texts: readonly string[];
  readonly role?: Role;
  /** Its place in the file. Undefined for labels that come from a header, a footer or the file's name. */
  readonly index?: number;
  /** Cells that are totals although they do not say so, such as the jurisdiction's name. */
  readonly totals?: ReadonlySet<string>;
}

/** What the readers of a file's fields share, within the one stage that decodes its rows. */
export interface Decoding {
  readonly mapping: ColumnMapping;
  readonly columns: readonly CodedColumn[];
  readonly order: DateOrder;
  readonly log: StageLog;
}

/** Gives the code of one field's value in a row. */
export type FieldReader = (row: Int32Array, line: number) => number;

/** Reads one cell. Undefined means unreadable; `flag` reports anything else about it. */
export type Parse<T> = (text: string, flag: (problem: RowProblem) => void) => T | Special | undefined;
type ParserFor<T> = (column: CodedColumn) => Parse<T>;

/** The user's `values` for a column, by our name for it or by its header. */
export function valueMap({ job, roles }: ColumnMapping, role: Role | undefined, header: string): Map<string, string> {
  const isOwn = (name: string): boolean => roles.named(name) === role || plainKey(name) === plainKey(header);
  const entries = Object.entries(job.source.values ?? {}).filter(([name]) => isOwn(name));
  return new Map(entries.flatMap(([, map]) => Object.entries(map).map(([theirs, ours]) => [cellKey(theirs), ours])));
}

/** Reads a column, parsing each distinct cell once and counting its faults every time. */
export class ColumnReader<T> {
  private readonly values: (T | Special)[] = [];
  private readonly faults: (RowProblem | undefined)[] = [];
  private readonly translate: (text: string) => string;
  private hasFaults: boolean = false;
  private readonly dimension: Dimension | undefined;
  /** A name such as "1.0e5" must not be spelled out as a number. */
  private readonly isName: boolean;
  private readonly unreadable: RowProblem;

  constructor(
    { mapping, log }: Decoding,
    readonly column: CodedColumn,
    readonly slot: number,
    private readonly parse: Parse<T>,
  ) {
    this.unreadable = unreadableIn(mapping, column, log);
    const dimension = (this.dimension = mapping.roles.dimension(column.role));
    this.isName = dimension ? dimension.kind !== "bands" && !dimension.categories : /^(area|state)/.test(column.role!);
    this.translate = translator(mapping, column, log);
  }

  read(row: Int32Array, line: number): T | Special {
    const index = row[this.slot]!;
    if (index >= this.values.length) this.learn();
    if (this.hasFaults) this.faults[index]?.seen(line, this.column.texts[index]);
    return this.values[index]!;
  }

  private learn(): void {
    const { texts, totals } = this.column;
    while (this.values.length < texts.length) {
      const written = texts[this.values.length]!;
      const text = this.isName ? this.translate(written) : plainNumber(this.translate(written));
      let fault: RowProblem | undefined;
      // Most cells start with a digit, and no special word does. A declared category, such as "None", is not special either.
      const word = !(text.charCodeAt(0) >= 48 && text.charCodeAt(0) <= 57) && !declaredCategory(this.dimension, text);
      let value: T | Special | undefined;
      if (word && text === "skip") value = SKIP;
      else if (totals?.has(written) || (word && isTotal(text))) value = TOTAL;
      else value = word && isUnknown(text) ? UNKNOWN : this.parse(text, (problem) => (fault = problem));
      this.faults.push(value === undefined ? this.unreadable : fault);
      this.hasFaults ||= this.faults.at(-1) !== undefined;
      this.values.push(value ?? UNKNOWN);
    }
  }
}

/** The reader of a role's column, if the file has one. */
export function columnReader<T>(decoding: Decoding, role: Role, parser: ParserFor<T>): ColumnReader<T> | undefined {
  const slot = decoding.columns.findIndex((column) => column.role === role);
  const column = decoding.columns[slot];
  return column && new ColumnReader(decoding, column, slot, parser(column));
}

/** Applies the user's `values`, or else the layout's codes. The layout's warnings go to `log`. */
export function translator(mapping: ColumnMapping, column: CodedColumn, log?: StageLog): (text: string) => string {
  const { role, header, texts, index } = column;
  const own = valueMap(mapping, role, header);
  const official = role && index !== undefined ? mapping.layout?.values?.[role] : undefined;
  if (own.size === 0 && !official) return (text) => text;
  const highest = texts.reduce((most, text) => (Number(text) > most && text !== "999" ? Number(text) : most), 0);
  const warn = (message: string): void => log?.warn(message, { column: header });
  const context: CodeContext = { file: mapping.job.file, highest, warn, banded: mapping.roles.dimension(role)?.kind === "bands" };
  return (text) => own.get(cellKey(text)) ?? official?.(text, context) ?? text;
}

/** A value to suggest for a column that is not a dimension. */
const EXAMPLES: Labels = { age_unit: "years", residence: "resident" };

function unreadableIn({ job, roles }: ColumnMapping, column: CodedColumn, log: StageLog): RowProblem {
  const { role, header } = column;
  const name = roles.name(role!);
  const dimension = roles.dimension(role);
  const example = dimension?.example ?? dimension?.categories?.[0] ?? EXAMPLES[role!] ?? "unknown";
  // An unknown in a population would change every rate.
  const fatal = job.kind === "population";
  return log.problem("unreadable", fatal ? "error" : "unreadable", header, (rows, first) => {
    const value = `values: { ${name}: { ${JSON.stringify(first.slice(0, 60))}: ${example} } }`;
    const setting = isDated(column) ? "date_format: DD/MM/YYYY" : value;
    const remedy = `Correct the file, or say what is meant ${IN_SOURCES}, as in ${setting}.`;
    return `The ${name} cannot be read in ${rows}${fatal ? "" : ", and is taken as unknown"}. ${remedy}`;
  });
}

export function isDated({ role }: CodedColumn): boolean {
  return role === "date" || role === "birth_date";
}
