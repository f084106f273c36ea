import { VitalbookError } from "../../base/finding.js";
import { withCommas } from "../../base/words.js";
import { LIMITS } from "../../io/tabular/limits.js";
import { AGE_PARTS } from "../../model/built-in-dimensions.js";
import { Dictionary } from "../../model/counter.js";
import { type Field, MULTIPLE_CAUSES, NON_RESIDENT, UNKNOWN } from "../../model/dimension.js";
import { containsCodes, parseCodes } from "../../model/icd10.js";
import { codeOf, SKIP, SKIP_CODE, SPECIALS, TOTAL, TOTAL_CODE, UNKNOWN_CODE } from "../../model/labels.js";
import { encodePlace } from "../areas/place.js";
import type { Role } from "../columns/roles.js";
import type { LeftOut } from "../ledger.js";
import { isElsewhere, parseResidence, tidy } from "../values/category.js";
import { categoryParser } from "../values/parsers.js";
import { ageAtDeathReader } from "./age-at-death.js";
import { ageUnitChecks } from "./checks/age-units.js";
import { Icd9Years, ONLY_ICD9 } from "./checks/icd9.js";
import { rivalChecks } from "./checks/rivals.js";
import { byCell, type RowCheck } from "./checks/row-check.js";
import { stillbirthChecks } from "./checks/stillbirths.js";
import { columnReader, type Decoding, fieldIn, type FieldReader, isDated } from "./column-reader.js";
import { EventDates } from "./dates.js";
import { declaredReader, mentionsReader } from "./declared.js";
import { bandReader } from "./measurements.js";
import { RowFilter } from "./where.js";

const PREGNANCY = parseCodes("A34 O00-O99")!;
/** For each field that more than one column can feed, those columns. */
const FED_BY: Partial<Record<Field, readonly Role[]>> = {
  year: ["year", "date"],
  area: ["state", "state_code", "area", "area_code", "residence"],
  area_recorded: ["state_recorded", "area_recorded"],
  age: ["age", ...AGE_PARTS, "birth_date", "birth_year"],
};

/** How many of a column's distinct cells have their field's code remembered. */
const MOST_KNOWN = 10_000;

/** Turns a row's cells into the codes of its fields. Record files and count files both go through it. */
export class RowDecoder {
  readonly fields: readonly Field[];
  readonly values: readonly Dictionary[];
  /** The last row's code for each field. */
  readonly codes: Int32Array;
  /** Whether the last row totals over any field. */
  isTotal: boolean = false;
  readonly filter: RowFilter;
  readonly dates: EventDates;
  private readonly readers: readonly FieldReader[];
  /** For each field, the slot of the `only` column that it depends on. */
  private readonly slots: Int32Array;
  /** For each field, the code of each of that column's cells, or 0 where its reader must be asked. */
  private readonly known: Int32Array;
  readonly icd9: Icd9Years | undefined;
  private readonly checks: readonly RowCheck[];

  /** The causes of the years in `withoutCauses` are not read. */
  constructor(
    private readonly decoding: Decoding,
    private readonly withoutCauses: readonly string[] = [],
  ) {
    const { roles, derived, multipleCauses } = decoding.mapping;
    const isFed = (field: Field): boolean => {
      if (field === MULTIPLE_CAUSES) return multipleCauses.length > 0;
      const own = field === "month" ? [] : (FED_BY[field] ?? [field, `${field}_since`]);
      return derived.has(field) || own.some((role) => this.has(role));
    };
    this.fields = roles.schema.fields.filter(isFed);
    this.values = this.fields.map(() => new Dictionary(SPECIALS));
    this.codes = new Int32Array(this.fields.length);
    this.filter = new RowFilter(decoding);
    this.dates = new EventDates(decoding, this.values[0]!);
    this.readers = this.fields.map((field, i) => this.readerOf(field, this.values[i]!));
    this.slots = Int32Array.from(this.readers, ({ only }) => only?.slot ?? 0);
    this.known = new Int32Array(this.fields.length * MOST_KNOWN);
    const cause = this.fields.indexOf("cause");
    this.icd9 = cause < 0 ? undefined : new Icd9Years(decoding, this.values[0]!, this.codes, cause);
    this.checks = [
      ...(this.icd9 ? [this.icd9] : []),
      ...this.maternalChecks(),
      ...rivalChecks(decoding),
      ...stillbirthChecks(decoding),
      ...ageUnitChecks(decoding),
    ];
  }

  /** Fills `codes`, or says why the row is left out. A count of zero has not `happened`, and so cannot be implausible. */
  decode(row: Int32Array, line: number, happened: boolean = true): LeftOut | undefined {
    if (this.filter.tests.length > 0 && !this.filter.keeps(row)) return "where";
    const { slots, known, codes, checks } = this;
    this.isTotal = false;
    for (let i = 0; i < slots.length; i++) {
      const cell = row[slots[i]!]!;
      let code = cell < MOST_KNOWN ? known[i * MOST_KNOWN + cell]! : 0;
      if (code === 0) {
        const reader = this.readers[i]!;
        code = reader(row, line);
        if (code === SKIP_CODE) return ((codes[i] = code), i === 0 ? "pooled" : "skip");
        if (code === TOTAL_CODE) this.isTotal = true;
        else if (cell < MOST_KNOWN && reader.only?.hasFault(cell) === false) known[i * MOST_KNOWN + cell] = code;
      }
      codes[i] = code;
    }
    if (happened) for (let i = 0; i < checks.length; i++) checks[i]!.see(row, line);
    return undefined;
  }

  /** Reports what shows only once every row is decoded. */
  finish(): void {
    this.filter.reportUnmet();
    for (const check of this.checks) check.finish?.();
  }

  /** The distinct cells of the date columns. */
  dateCells(): string[] {
    return ([] as string[]).concat(...this.decoding.columns.filter(isDated).map(({ texts }) => texts));
  }

  private has(role: Role): boolean {
    return this.decoding.columns.some((column) => column.role === role);
  }

  private readerOf(field: Field, values: Dictionary): FieldReader {
    const { decoding, dates } = this;
    const { job, roles, derived } = decoding.mapping;
    if (field === "year") return dates.readYear;
    if (field === "area" || field === "area_recorded") return this.placeReader(field, values);
    // Values that "where" has chosen stay as they are. Widened, ages 15 and 16 would pass for all of 15 to 17.
    const edges = this.filter.selected([field]).length > 0 ? undefined : job.edges[field];
    const dimension = roles.schema.dimension(field, job.kind);
    if (field === MULTIPLE_CAUSES) {
      const cause = this.fields.indexOf("cause");
      return mentionsReader(decoding, dimension, values, () => this.values[cause]?.texts[this.codes[cause]!]);
    }
    // Numbers that a built-in dimension has too are read as it reads them, in whichever unit or code.
    const scale = roles.dimension(derived.get(field) ?? field);
    if (dimension.kind === "bands" && scale?.kind === "bands" && !roles.schema.dimension(scale.id).declared)
      return this.scaleReader(scale.id, values, edges);
    if (roles.schema.dimension(field).declared) return declaredReader(decoding, dimension, values, dates);
    const [parse, isCause] = [categoryParser(dimension), dimension.parser === "icd10"];
    const reader = columnReader<number>(decoding, field, ({ header }) => (text) => {
      const value = isCause && ONLY_ICD9.test(text) ? undefined : parse(text, isCause ? `${header} ${job.file}` : header);
      if (!isCause) checkLimit(values, LIMITS.categories, header);
      return value === undefined ? value : values.codeOf(value);
    })!;
    if (!isCause || this.withoutCauses.length === 0) return fieldIn(reader);
    // A record with no year may yet be counted in one of them.
    const isUnread = byCell(this.values[0]!.texts, 0, (year) => year === UNKNOWN || this.withoutCauses.includes(year));
    return (row, line) => (isUnread(this.codes) ? UNKNOWN_CODE : codeOf(reader.read(row, line)));
  }

  private scaleReader(field: Field, values: Dictionary, edges: readonly number[] | undefined): FieldReader {
    const { decoding, dates } = this;
    if (field === "age" && ["age_unit", ...AGE_PARTS, "birth_date", "birth_year"].some((role) => this.has(role)))
      return ageAtDeathReader(decoding, values, edges, () => dates.date);
    return bandReader(decoding, field, values, decoding.mapping.figures.length > 0 ? undefined : edges);
  }

  private placeReader(field: "area" | "area_recorded", values: Dictionary): FieldReader {
    const named = (text: string): string => (isElsewhere(text) ? NON_RESIDENT : tidy(text.replace(/^\.+|^'(?=\d)/, "")));
    const roles = FED_BY[field]!.filter((role) => this.has(role));
    const readers = roles.map((role) =>
      columnReader(this.decoding, role, () => (role === "residence" ? parseResidence : named))!,
    );
    const encode = (parts: readonly string[]): string => {
      const part = (...wanted: Role[]): string | undefined => parts[roles.findIndex((role) => wanted.includes(role))];
      const plain = (text: string | undefined): string => (text === undefined || text === UNKNOWN ? "" : text);
      const [state, code] = [plain(part("state", "state_code", "state_recorded")), part("area_code")];
      const name = plain(part("area", "area_recorded")) || (code ?? part("area", "area_recorded") ?? "");
      const special = [SKIP, TOTAL, NON_RESIDENT].find((value) => [state, name, code, part("residence")].includes(value));
      if (special || (!state && !plain(name))) return special ?? UNKNOWN;
      checkLimit(values, LIMITS.areas, readers[Math.max(0, roles.indexOf(field))]!.column.header);
      return encodePlace({ state, name, code: plain(code) });
    };
    const known = new Map<string, number>();
    const read: FieldReader = (row, line) => {
      const parts = readers.map((reader) => reader.read(row, line));
      const key = parts.join("\n");
      return known.get(key) ?? known.set(key, values.codeOf(encode(parts))).get(key)!;
    };
    if (readers.length === 1) return Object.assign(read, { only: readers[0] });
    if (roles.includes("residence")) return read;
    // A name is never unreadable, so no fault goes uncounted if each combination of cells is read only once.
    const byCells = new Map<number, number>();
    const slots = readers.map(({ slot }) => slot);
    return (row, line) => {
      let key = 0;
      for (const slot of slots) key = row[slot]! < 8192 ? key * 8192 + row[slot]! : NaN;
      return Number.isNaN(key) ? read(row, line) : (byCells.get(key) ?? byCells.set(key, read(row, line)).get(key)!);
    };
  }

  /** Warns of men with a maternal cause of death. */
  private maternalChecks(): RowCheck[] {
    const [sex, cause] = [this.fields.indexOf("sex"), this.fields.indexOf("cause")];
    if (sex < 0 || cause < 0) return [];
    const male = this.values[sex]!.codeOf("male");
    const { header } = this.decoding.columns.find(({ role }) => role === "cause")!;
    const problem = this.decoding.log.problem("maternal-man", "warning", header, (rows) => {
      return `A man has a maternal cause of death in ${rows}. They are counted as written. Check the sex and the cause.`;
    });
    const { codes } = this;
    const isMaternal = byCell(this.values[cause]!.texts, cause, (text) => {
      const set = parseCodes(text);
      return set !== undefined && containsCodes(PREGNANCY, set);
    });
    return [{ see: (_, line) => void (codes[sex] === male && isMaternal(codes) && problem.seen(line)) }];
  }
}

function checkLimit(values: Dictionary, most: number, column: string): void {
  if (values.texts.length - SPECIALS.length < most) return;
  const remedy = 'It is probably the wrong column: see "columns" and "ignore" under "sources" in report.yaml.';
  throw new VitalbookError(`This column has over ${withCommas(most)} different values, which is the limit. ${remedy}`, {
    column,
  });
}
