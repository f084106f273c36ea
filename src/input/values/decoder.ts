import { VitalbookError } from "../../base/finding.js";
import { withCommas } from "../../base/words.js";
import { IN_SOURCES } from "../../config/config.js";
import { LIMITS } from "../../io/tabular/limits.js";
import { type Field, NON_RESIDENT, UNKNOWN } from "../../model/dimension.js";
import { containsCodes, parseCodes } from "../../model/icd10.js";
import { SKIP, TOTAL } from "../../model/labels.js";
import { encodePlace } from "../areas/place.js";
import { type Column, Filter, Lookup, type Parse } from "../columns/column.js";
import { AGE_PARTS, type Role } from "../columns/roles.js";
import { Dictionary } from "../cube.js";
import type { Pass } from "../job.js";
import { ageAtDeathReader } from "./age-at-death.js";
import { bandReader, codeOf, dateLookup, type Reader, SKIP_CODE, SPECIALS, UNKNOWN_CODE } from "./bands.js";
import { isElsewhere, parseResidence, tidy } from "./category.js";
import { type DateOrder, parseMonth, parseYear } from "./date.js";
import { dayOf, monthOf, type PackedDate, yearOf } from "./packed-date.js";
import { categoryParser } from "./parsers.js";

const PREGNANCY = parseCodes("A34 O00-O99")!;
/** For each field that more than one column can feed, those columns. */
const FED_BY: Partial<Record<Field, readonly Role[]>> = {
  year: ["year", "date"],
  area: ["state", "state_code", "area", "area_code", "residence"],
  area_recorded: ["state_recorded", "area_recorded"],
  age: ["age", ...AGE_PARTS, "birth_date"],
};

/** Turns a row's cells into the codes of its fields. Record files and count files both go through it. */
export class Decoder {
  readonly fields: readonly Field[];
  readonly values: readonly Dictionary[];
  /** The last row's code for each field, and two spare places. */
  readonly codes: Int32Array;
  /** The last row's month and day, or 0. */
  month: number = 0;
  day: number = 0;
  readonly provisional: Set<number> = new Set();
  readonly filter: Filter;
  private date: PackedDate | undefined;
  private readonly readers: readonly Reader[];
  private readonly checkCause: ((line: number) => void) | undefined;

  constructor(
    private readonly pass: Pass,
    private readonly columns: readonly Column[],
    private readonly order: DateOrder,
  ) {
    this.fields = pass.plan.roles.schema.fields.filter((field) => (FED_BY[field] ?? [field]).some((role) => this.has(role)));
    this.values = this.fields.map(() => new Dictionary(SPECIALS));
    this.codes = new Int32Array(this.fields.length + 2);
    this.filter = new Filter(pass, columns);
    this.readers = this.fields.map((field, i) => this.readerOf(field, this.values[i]!));
    this.checkCause = this.causeCheck();
  }

  /** Fills `codes`, or says why the row is left out. A count of zero has not `happened`, and so cannot be implausible. */
  decode(row: Int32Array, line: number, happened: boolean = true): string | undefined {
    if (this.filter.tests.length > 0 && !this.filter.keeps(row)) return 'not chosen by "where"';
    const { readers, codes } = this;
    for (let i = 0; i < readers.length; i++) {
      if ((codes[i] = readers[i]!(row, line)) === SKIP_CODE) return i === 0 ? "not for one year" : 'set to "skip" under "values"';
    }
    if (happened) this.checkCause?.(line);
    return undefined;
  }

  private has(role: Role): boolean {
    return this.columns.some((column) => column.role === role);
  }

  private lookup<T>(role: Role, parse: Parse<T>): Lookup<T> | undefined {
    const slot = this.columns.findIndex((column) => column.role === role);
    return slot < 0 ? undefined : new Lookup(this.pass, this.columns, slot, parse);
  }

  private readerOf(field: Field, values: Dictionary): Reader {
    const { columns } = this;
    const pass = this.filter.selected([field]).length > 0 ? unbanded(this.pass, field) : this.pass;
    if (field === "year") return this.yearReader(values);
    if (field === "area" || field === "area_recorded") return this.placeReader(field, values);
    if (field === "age" && (["age_unit", ...AGE_PARTS, "birth_date"] as const).some((role) => this.has(role))) {
      return ageAtDeathReader(pass, columns, values, this.order, () => this.date);
    }
    const dimension = pass.plan.roles.schema.dimension(field, pass.job.kind);
    if (dimension.kind === "bands") return bandReader(pass, columns, field, values);
    const { header } = columns.find(({ role }) => role === field)!;
    const parse = categoryParser(dimension);
    const context = dimension.parser === "icd10" ? `${header} ${pass.job.file}` : header;
    const lookup = this.lookup<number>(field as Role, (text) => {
      const value = parse(text, context);
      if (dimension.parser !== "icd10") checkLimit(values, LIMITS.categories, header);
      return value === undefined ? value : values.codeOf(value);
    })!;
    return (row, line) => codeOf(lookup.read(row, line));
  }

  private yearReader(values: Dictionary): Reader {
    const years = this.lookup("year", (text) => {
      const read = parseYear(text) ?? (/^\d\d$/.test(text) ? parseYear(`${text < "50" ? 20 : 19}${text}`) : undefined);
      if (typeof read !== "object") return read && SKIP;
      if (read.provisional) this.provisional.add(read.year);
      return read.year;
    });
    const dates = dateLookup(this.pass, this.columns, "date", this.order);
    const months = this.lookup("month", (text) => (text === "99" ? UNKNOWN : parseMonth(text)));
    const differs = this.pass.problems.of("other-year", "warning", dates?.column.header, (rows) => {
      return `The date is not in the row's year in ${rows}. The year is used. To go by the date, add "ignore: ${years?.column.header}" ${IN_SOURCES}.`;
    });
    // A year from the file's name only stands in for a date that is missing.
    const standIn = years?.column.index === undefined;
    const codes = new Int32Array(2300);
    return (row, line) => {
      const stated = years ? years.read(row, line) : UNKNOWN;
      const read = dates ? dates.read(row, line) : UNKNOWN;
      const month = months?.read(row, line);
      const date = (this.date = typeof read === "number" ? read : undefined);
      const year = date && (standIn || stated === UNKNOWN) ? yearOf(date) : stated;
      const within = date !== undefined && yearOf(date) === year;
      if (date && !within) differs.seen(line);
      this.month = within && monthOf(date) > 0 ? monthOf(date) : typeof month === "number" ? month : 0;
      this.day = within ? dayOf(date) : 0;
      if (typeof year !== "number") return codeOf(year === UNKNOWN && typeof read === "string" ? read : year);
      return (codes[year] ||= values.codeOf(String(year)));
    };
  }

  private placeReader(field: "area" | "area_recorded", values: Dictionary): Reader {
    const named = (text: string): string => (isElsewhere(text) ? NON_RESIDENT : tidy(text.replace(/^\.+|^'(?=\d)/, "")));
    const roles = FED_BY[field]!.filter((role) => this.has(role));
    const lookups = roles.map((role) => this.lookup(role, role === "residence" ? parseResidence : named)!);
    const encode = (parts: readonly string[]): string => {
      const part = (...wanted: Role[]): string | undefined => parts[roles.findIndex((role) => wanted.includes(role))];
      const plain = (text: string | undefined): string => (text === undefined || text === UNKNOWN ? "" : text);
      const [state, code] = [plain(part("state", "state_code", "state_recorded")), part("area_code")];
      const name = plain(part("area", "area_recorded")) || (code ?? part("area", "area_recorded") ?? "");
      const special = [SKIP, TOTAL, NON_RESIDENT].find((value) => [state, name, code, part("residence")].includes(value));
      if (special || (!state && !plain(name))) return special ?? UNKNOWN;
      checkLimit(values, LIMITS.areas, lookups[Math.max(0, roles.indexOf(field))]!.column.header);
      return encodePlace({ state, name, code: plain(code) });
    };
    const known = new Map<string, number>();
    const byCell: number[] = [];
    const read: Reader = (row, line) => {
      const parts = lookups.map((lookup) => lookup.read(row, line));
      const key = parts.join("\n");
      return known.get(key) ?? known.set(key, values.codeOf(encode(parts))).get(key)!;
    };
    if (roles.includes("residence")) return read;
    if (lookups.length === 1) return (row, line) => (byCell[row[lookups[0]!.slot]!] ??= read(row, line));
    // Names are never unreadable, so the cells need be looked at only once for each combination.
    const byCells = new Map<number, number>();
    const slots = lookups.map(({ slot }) => slot);
    return (row, line) => {
      let key = 0;
      for (const slot of slots) key = row[slot]! < 8192 ? key * 8192 + row[slot]! : NaN;
      return Number.isNaN(key) ? read(row, line) : (byCells.get(key) ?? byCells.set(key, read(row, line)).get(key)!);
    };
  }

  private causeCheck(): ((line: number) => void) | undefined {
    const [sex, cause] = [this.fields.indexOf("sex"), this.fields.indexOf("cause")];
    if (sex < 0 || cause < 0) return undefined;
    const male = this.values[sex]!.codeOf("male");
    const maternal: boolean[] = [];
    const problem = this.pass.problems.of(
      "maternal-man",
      "warning",
      this.columns.find(({ role }) => role === "cause")!.header,
      (rows) => {
        return `A man has a maternal cause of death in ${rows}. They are counted as written. Check the sex and the cause.`;
      },
    );
    const { codes } = this;
    return (line) => {
      const code = codes[cause]!;
      while (maternal.length <= code) {
        const set = maternal.length > UNKNOWN_CODE ? parseCodes(this.values[cause]!.texts[maternal.length]!) : undefined;
        maternal.push(set !== undefined && containsCodes(PREGNANCY, set));
      }
      if (maternal[code] && codes[sex] === male) problem.seen(line);
    };
  }
}

/** Values that "where" has chosen stay as they are. Widened, ages 15 and 16 would pass for all of 15 to 17. */
function unbanded(pass: Pass, field: Field): Pass {
  return { ...pass, job: { ...pass.job, edges: { ...pass.job.edges, [field]: undefined } } };
}

function checkLimit(values: Dictionary, most: number, column: string): void {
  if (values.texts.length - SPECIALS.length < most) return;
  const remedy = 'It is probably the wrong column: see "columns" and "ignore" under "sources" in report.yaml.';
  throw new VitalbookError(`This column has over ${withCommas(most)} different values, which is the limit. ${remedy}`, {
    column,
  });
}
