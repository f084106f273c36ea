import { byName, didYouMean, listOf } from "../../base/words.js";
import { IN_SOURCES, inYaml } from "../../config/config.js";
import { bandLabel } from "../../model/band.js";
import { type Dimension, type HeaderCodes, NON_RESIDENT, UNKNOWN } from "../../model/dimension.js";
import { cellKey, codeOf, isTotal, isUnknown, plainKey, quoted, SKIP, type Special, TOTAL } from "../../model/labels.js";
import { recoded } from "../../model/recode.js";
import { causeList } from "../../model/reference.js";
import type { ColumnMapping } from "../columns/mapping.js";
import { headerKey, isOfCouples, type Role, type Roles } from "../columns/roles.js";
import type { CodeContext } from "../layouts/layout.js";
import type { RowProblem, StageLog } from "../stage.js";
import type { DateOrder } from "../values/date.js";
import { plainNumber } from "../values/number.js";
import { declaredCategory } from "../values/parsers.js";
import { unitsOf } from "../values/units.js";
import { sdmxCodes } from "./sdmx.js";

/** A column's distinct cells. A row is an array of indexes into them, with a slot for each column. */
export interface CodedColumn {
  readonly header: string;
  readonly texts: readonly string[];
  readonly role?: Role;
  /** Set where the column is read a second time, for a declared dimension. */
  readonly dimension?: Dimension;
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
export interface FieldReader {
  (row: Int32Array, line: number): number;
  /** Set if the code depends on this column's cell and on nothing else, so that it can be remembered. */
  readonly only?: Pick<ColumnReader<unknown>, "slot" | "hasFault">;
}

/** The reader of a field whose code is what one column gives. */
export function fieldIn(reader: ColumnReader<number>): FieldReader {
  return Object.assign((row: Int32Array, line: number) => codeOf(reader.read(row, line)), { only: reader });
}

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
  /** A record is no total, whatever it says in a declared column: "Both" may be a way of feeding. */
  private readonly mayBeTotal: boolean;
  private readonly unreadable: RowProblem;
  /** The first few distinct cells that could not be read. */
  private readonly unread: Set<string> = new Set();

  constructor(
    { mapping, log }: Decoding,
    readonly column: CodedColumn,
    readonly slot: number,
    private readonly parse: Parse<T>,
  ) {
    this.unreadable = unreadableIn(mapping, column, log, this.unread);
    const dimension = (this.dimension = dimensionOf(mapping, column));
    this.mayBeTotal = !dimension?.declared || mapping.figures.length > 0;
    this.isName = dimension ? dimension.kind !== "bands" && !dimension.categories : /^(area|state)/.test(column.role!);
    this.translate = translator(mapping, column, log);
  }

  read(row: Int32Array, line: number): T | Special {
    const index = row[this.slot]!;
    if (index >= this.values.length) this.learn();
    if (this.hasFaults && this.faults[index]) this.report(this.faults[index], this.column.texts[index]!, line);
    return this.values[index]!;
  }

  /** Whether a cell that has been read must be reported in every row that has it. */
  hasFault(index: number): boolean {
    return this.faults[index] !== undefined;
  }

  private report(fault: RowProblem, text: string, line: number): void {
    fault.seen(line, text);
    if (fault === this.unreadable && this.unread.size <= MOST_CODES_LISTED) this.unread.add(text);
  }

  /** Among the values of a declared dimension, "None" is an answer. */
  private isUnknown(text: string): boolean {
    return isUnknown(text) && !(this.dimension?.declared && this.isName && /^none$/i.test(text));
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
      else if (totals?.has(written) || (word && this.mayBeTotal && isTotal(text))) value = TOTAL;
      else value = word && this.isUnknown(text) ? UNKNOWN : this.parse(text, (problem) => (fault = problem));
      this.faults.push(value === undefined ? this.unreadable : fault);
      this.hasFaults ||= this.faults.at(-1) !== undefined;
      this.values.push(value ?? UNKNOWN);
    }
  }
}

function dimensionOf({ roles }: ColumnMapping, { dimension, role }: CodedColumn): Dimension | undefined {
  return dimension ?? roles.dimension(role);
}

/** The codes that a declaration gives for a column's own header. */
export function codesUnder(mapping: ColumnMapping, column: CodedColumn): HeaderCodes | undefined {
  const fits = ({ header, nchsOnly }: HeaderCodes): boolean =>
    headerKey(header) === headerKey(column.header) && (!nchsOnly || mapping.layout?.records === true);
  return dimensionOf(mapping, column)?.codes?.find(fits);
}

/** The reader of a role's column, if the file has one. */
export function columnReader<T>(decoding: Decoding, role: Role, parser: ParserFor<T>): ColumnReader<T> | undefined {
  const slot = decoding.columns.findIndex((column) => column.role === role);
  const column = decoding.columns[slot];
  return column && new ColumnReader(decoding, column, slot, parser(column));
}

/** Applies the user's `values`, or else a declaration's codes, or the layout's, or SDMX's. The layout's warnings go to `log`. */
export function translator(mapping: ColumnMapping, column: CodedColumn, log?: StageLog): (text: string) => string {
  const { role, header, texts, index } = column;
  const own = valueMap(mapping, role, header);
  const official = role && index !== undefined ? mapping.layout?.values?.[role] : undefined;
  const standard = sdmxCodes(mapping, role, index, texts);
  const recode = dimensionOf(mapping, column)?.recode;
  const ofHeader = codesUnder(mapping, column)?.recode;
  const declared = (text: string): string | undefined => recode && (recoded(ofHeader, text) ?? recoded(recode, text));
  if (own.size === 0 && !official && !recode) return standard;
  const highest = texts.reduce((most, text) => (Number(text) > most && text !== "999" ? Number(text) : most), 0);
  const warn = (message: string): void => log?.warn(message, { column: header });
  const context: CodeContext = { file: mapping.job.file, highest, warn, banded: mapping.roles.dimension(role)?.kind === "bands" };
  return (text) => own.get(cellKey(text)) ?? declared(text) ?? official?.(text, context) ?? standard(text);
}

/** How grave a value is that cannot be used. */
export function severityOf({ job, roles }: ColumnMapping, role: Role): RowProblem["severity"] {
  if (roles.dimension(role)?.declared) return "warning";
  // An unknown in a population would change every rate. No rate rests on the ages of those who marry.
  return job.kind === "population" ? "error" : role === "age" && isOfCouples(job.kind) ? "warning" : "unreadable";
}

/** A remedy lists the cells that cannot be read, if they are no more than this. */
const MOST_CODES_LISTED = 8;

/** All that a column's cells can say, if that is a short list. */
export function categoriesOf(roles: Roles, role: Role): readonly string[] | undefined {
  const dimension = roles.dimension(role.replace(/_unit$/, ""));
  if (role.endsWith("_unit")) return unitsOf(dimension?.parser);
  return role === "residence" ? ["resident", NON_RESIDENT] : dimension?.categories;
}

/** What a cell may be said to mean. Which it does mean is for the user to say. */
function meaningsOf({ roles }: ColumnMapping, role: Role, totals: boolean): string {
  const dimension = roles.dimension(role.replace(/_unit$/, ""));
  const choices = categoriesOf(roles, role);
  const special = totals && role !== "residence" && !role.endsWith("_unit") ? ["total", UNKNOWN] : [UNKNOWN];
  if (role.endsWith("_since")) return `${UNKNOWN}, or a date such as 2010-06-30`;
  if (choices) return listOf([...choices, ...special], Infinity, "or");
  return `${special.join(", ")}, or the ${roles.name(role)}${dimension?.example ? ` in a form such as ${dimension.example}` : ""}`;
}

/** The fault is in report.yaml, and not in the rows. */
function unreadableSetting(mapping: ColumnMapping, { role, texts: [text = ""] }: CodedColumn): string {
  const ids = role === "cause" ? causeList("special").map(({ id }) => id) : [];
  const longer = ids.find((id) => id.startsWith(text.toLowerCase()));
  const guess = longer ? ` Did you mean "${longer}"?` : didYouMean(text, ids);
  const seen = `"fixed" in report.yaml gives the ${mapping.roles.name(role!)} as ${quoted(text)}, which cannot be read.`;
  return `${seen}${guess} It may be ${meaningsOf(mapping, role!, false)}.`;
}

function unlisted({ id, categories, bands = [] }: Dimension, header: string, rows: string, values: readonly string[]): string {
  const [noun, names] = categories ? ["category", categories] : ["band", bands.map(bandLabel)];
  const codes = `${id}: { codes: { ${inYaml(header)}: { NAME: [${values.map((text) => inYaml(text.slice(0, 60))).join(", ")}] } } }`;
  const remedy = `Say what is meant under "dimensions" in report.yaml, as in ${codes}, where NAME is ${listOf([...names, UNKNOWN], 12, "or")}.`;
  return `No ${noun} of ${id} has the value in ${rows}, so it is taken as unknown. ${remedy}`;
}

function unreadableIn(mapping: ColumnMapping, column: CodedColumn, log: StageLog, seen: ReadonlySet<string>): RowProblem {
  const { role, header } = column;
  const name = mapping.roles.name(role!);
  if (header === "fixed" && column.index === undefined)
    return log.problem(`fixed ${name}`, "error", undefined, () => unreadableSetting(mapping, column));
  const dimension = dimensionOf(mapping, column);
  const severity = dimension?.declared ? "warning" : severityOf(mapping, role!);
  const quotable = (first: string): string[] =>
    seen.size > 0 && seen.size <= MOST_CODES_LISTED ? [...seen].toSorted(byName) : [first];
  const fault = (rows: string): string =>
    `The ${name} cannot be read in ${rows}${severity === "error" ? "" : ", and is taken as unknown"}.`;
  const problem = log.problem(column.dimension ? `unreadable ${name}` : "unreadable", severity, header, (rows, first) => {
    const listed = quotable(first);
    if (dimension?.declared && dimension.recode && !dimension.parser && !dimension.ofMonth)
      return unlisted(dimension, header, rows, listed);
    const entries = listed.map((text) => `${JSON.stringify(text.slice(0, 60))}: MEANING`).join(", ");
    const remedy = isDated(column)
      ? `give the order of its parts ${IN_SOURCES}, with a "date_format" of DD/MM/YYYY, MM/DD/YYYY or YY-MM-DD`
      : `say what is meant ${IN_SOURCES}, with values: { ${name}: { ${entries} } }, where MEANING is ${meaningsOf(mapping, role!, mapping.figures.length > 0)}`;
    return `${fault(rows)} Correct the file, or ${remedy}.`;
  });
  if (!isDated(column) && !column.dimension)
    problem.codes ??= (rows) => ({
      seen: fault(rows),
      codes: { name, values: quotable(problem.examples[0]!.text).filter(({ length }) => length <= 60) },
    });
  return problem;
}

export function isDated({ role }: CodedColumn): boolean {
  return role === "date" || role === "birth_date";
}
