import { VitalbookError } from "../../base/finding.js";
import { didYouMean, listOf } from "../../base/words.js";
import { IN_SOURCES } from "../../config/config.js";
import { type Dimension, type Field, UNKNOWN } from "../../model/dimension.js";
import { areaKey } from "../../model/geography/area-name.js";
import { findState } from "../../model/geography/states.js";
import { cellKey, isTotal, isUnknown, plainKey, SKIP, TOTAL } from "../../model/labels.js";
import type { Pass } from "../job.js";
import type { Problem } from "../problems.js";
import { parseSex } from "../values/category.js";
import { parseDate } from "../values/date.js";
import { plainNumber } from "../values/number.js";
import { declaredCategory } from "../values/parsers.js";
import { columnNamed } from "./mapping.js";
import type { Role } from "./roles.js";

/** A column's distinct cells. A row is an array of indexes into them, one for each column. */
export interface Column {
  readonly header: string;
  readonly texts: string[];
  readonly role?: Role;
  /** Its place in the file. Undefined for labels that come from a header, a footer or the file's name. */
  readonly index?: number;
  /** Cells that are totals although they do not say so, such as the jurisdiction's name. */
  readonly totals?: Set<string>;
}

export type Special = typeof UNKNOWN | typeof TOTAL | typeof SKIP;
/** Reads one cell. Undefined means unreadable; `flag` reports anything else about it. */
export type Parse<T> = (text: string, flag: (problem: Problem) => void) => T | Special | undefined;

/** The user's `values` for a column, by our name for it or by its header. */
export function valueMap({ job, plan }: Pass, role: Role | "count" | undefined, header: string): Map<string, string> {
  const entries = Object.entries(job.source.values ?? {}).filter(
    ([name]) => plan.roles.named(name) === role || plainKey(name) === plainKey(header),
  );
  return new Map(entries.flatMap(([, map]) => Object.entries(map).map(([theirs, ours]) => [cellKey(theirs), ours])));
}

/** Reads a column, parsing each distinct cell once and counting its faults every time. */
export class Lookup<T> {
  private readonly values: (T | Special)[] = [];
  private readonly faults: (Problem | undefined)[] = [];
  private readonly translate: (text: string) => string;
  private troubled: boolean = false;
  private readonly dimension: Dimension | undefined;
  private readonly isName: boolean;
  readonly column: Column;

  constructor(
    pass: Pass,
    columns: readonly Column[],
    readonly slot: number,
    private readonly parse: Parse<T>,
    private readonly unreadable: Problem = unreadableIn(pass, columns[slot]!),
  ) {
    this.column = columns[slot]!;
    const dimension = (this.dimension = pass.plan.roles.dimension(this.column.role));
    this.isName = dimension ? dimension.kind !== "bands" && !dimension.categories : /^(area|state)/.test(this.column.role!);
    this.translate = translator(pass, this.column);
  }

  read(row: Int32Array, line: number): T | Special {
    const index = row[this.slot]!;
    if (index >= this.values.length) this.learn();
    if (this.troubled) this.faults[index]?.seen(line, this.column.texts[index]);
    return this.values[index]!;
  }

  private learn(): void {
    const { texts, totals } = this.column;
    while (this.values.length < texts.length) {
      const written = texts[this.values.length]!;
      const text = this.isName ? this.translate(written) : plainNumber(this.translate(written));
      let fault: Problem | undefined;
      // Most cells start with a digit, and no special word does. A declared category, such as "None", is not special either.
      const word =
        !(text.charCodeAt(0) >= 48 && text.charCodeAt(0) <= 57) && !(this.dimension && declaredCategory(this.dimension, text));
      let value: T | Special | undefined;
      if (word && text === "skip") value = SKIP;
      else if (totals?.has(written) || (word && isTotal(text))) value = TOTAL;
      else value = word && isUnknown(text) ? UNKNOWN : this.parse(text, (problem) => (fault = problem));
      this.faults.push(value === undefined ? this.unreadable : fault);
      this.troubled ||= this.faults.at(-1) !== undefined;
      this.values.push(value ?? UNKNOWN);
    }
  }
}

/** Applies the user's `values`, or else the layout's codes. */
export function translator(pass: Pass, { role, header, texts, index }: Column): (text: string) => string {
  const own = valueMap(pass, role, header);
  const official = role && index !== undefined ? pass.plan.layout?.values?.[role] : undefined;
  if (own.size === 0 && !official) return (text) => text;
  const highest = texts.reduce((most, text) => (Number(text) > most && text !== "999" ? Number(text) : most), 0);
  const context = {
    file: pass.job.file,
    highest,
    warn: (message: string): void => pass.problems.warn(message, { column: header }),
  };
  return (text) => own.get(cellKey(text)) ?? official?.(text, context) ?? text;
}

const EXAMPLES: Partial<Record<Role, string>> = {
  age_unit: "years",
  residence: "resident",
};

function unreadableIn({ job, plan, problems }: Pass, { role, header }: Column): Problem {
  const name = plan.roles.name(role!);
  const dimension = plan.roles.dimension(role);
  const example = dimension?.example ?? dimension?.categories?.[0] ?? EXAMPLES[role!] ?? "unknown";
  const dated = role === "date" || role === "birth_date";
  const certain = job.kind === "population";
  return problems.of("unreadable", certain ? "error" : "unreadable", header, (rows, first) => {
    const setting = dated
      ? "date_format: DD/MM/YYYY"
      : `values: { ${name}: { ${JSON.stringify(first.slice(0, 60))}: ${example} } }`;
    const remedy = `Correct the file, or say what is meant ${IN_SOURCES}, as in ${setting}.`;
    return `The ${name} cannot be read in ${rows}${certain ? "" : ", and is taken as unknown"}. ${remedy}`;
  });
}

/** The file's columns that `where` names. */
export function whereColumns({ job, plan }: Pass): number[] {
  return Object.keys({ ...plan.layout?.where, ...job.source.where }).flatMap((name) => columnNamed(plan.headers, name) ?? []);
}

/** Keeps the rows that `where` asks for. */
export class Filter {
  readonly tests: { slot: number; name: string; wanted: readonly string[]; met: Set<string>; answers: boolean[] }[];

  constructor(
    private readonly pass: Pass,
    private readonly columns: readonly Column[],
  ) {
    const official = Object.entries(pass.plan.layout?.where ?? {}).filter(
      ([name]) => columnNamed(pass.plan.headers, name) !== undefined,
    );
    const asked = [...official.map(([name, value]) => [name, [value]] as const), ...Object.entries(pass.job.source.where ?? {})];
    this.tests = asked.map(([name, wanted]) => {
      const index = columnNamed(pass.plan.headers, name);
      const roles = [pass.plan.roles.named(name), { year: "date", area: "state" }[name]];
      const slots = [
        columns.findIndex((one) => index !== undefined && one.index === index),
        ...roles.map((role) => columns.findIndex((one) => role && one.role === role)),
      ];
      const slot = slots.find((found) => found >= 0);
      if (slot !== undefined) return { slot, name, wanted, met: new Set<string>(), answers: [] };
      throw new VitalbookError(
        `There is no column "${name}", which "where" names in report.yaml.${didYouMean(name, pass.plan.headers)}`,
        { line: pass.plan.line },
      );
    });
  }

  keeps(row: Int32Array): boolean {
    for (const test of this.tests) {
      const index = row[test.slot]!;
      if (!(test.answers[index] ??= this.answer(test, index))) return false;
    }
    return true;
  }

  private answer({ slot, name, wanted, met }: Filter["tests"][number], index: number): boolean {
    const column = this.columns[slot]!;
    const written = column.texts[index]!;
    const sameness = (text: string): string => {
      if (column.role === "date" && name === "year") return String((parseDate(text, "mdy") ?? parseDate(text, "dmy"))?.year);
      if (column.role === "sex") return parseSex(text) ?? cellKey(text);
      if (column.role?.startsWith("state")) return findState(text)?.postal ?? areaKey(text);
      return column.role?.startsWith("area") ? areaKey(text) : cellKey(text);
    };
    const keys = [sameness(written), sameness(translator(this.pass, column)(written))];
    const found = wanted.filter((value) => keys.includes(sameness(value)));
    for (const value of found) met.add(value);
    return found.length > 0;
  }

  /** The fields of which only some categories are kept. */
  selected(fields: readonly Field[]): Field[] {
    const roles = this.tests.map(({ slot }) => this.columns[slot]!.role);
    return fields.filter((field) => field !== "year" && !field.startsWith("area") && roles.includes(field as Role));
  }

  /** A value that no row has is likely a slip. */
  reportUnmet(): void {
    for (const { slot, wanted, met } of this.tests) {
      const { header, texts, role } = this.columns[slot]!;
      const unmet = wanted.filter((value) => !met.has(value));
      if (unmet.length === 0) continue;
      const values = listOf(
        unmet.map((value) => `"${value}"`),
        5,
        "or",
      );
      this.pass.problems.warn(
        `No row has ${values}, which "where" asks for in report.yaml.${role ? didYouMean(unmet[0]!, texts) : ""}`,
        { column: header },
      );
    }
  }
}
