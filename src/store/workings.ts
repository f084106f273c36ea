import type { Count } from "../counts/count.js";
import { toCsv } from "../io/csv.js";
import type { Line, Term, Working } from "../measures/cell.js";
import { ALL } from "../model/dimension.js";
import { periodLabel, type Restriction, restrictionLabel } from "../model/filter.js";
import type { Schema } from "../model/schema.js";
import type { Report } from "../report/model.js";
import { FORMAT_VERSION, jsonLines } from "./format.js";

/** What a count is of. The spellings are those of results.csv. */
export function countKeyColumns({ splits }: Schema): string[] {
  return ["subject", "period", ...splits];
}

/** What worksheets have in common: everything but their counts. */
interface Form extends Pick<Working, "formula" | "per" | "method"> {
  readonly groups: readonly string[];
  readonly weights?: readonly (number | null)[];
}

/** A sum of years or areas of one subject says no more than its total does. */
function isDerived({ derivation }: Count): boolean {
  return derivation !== undefined && (derivation.how !== "sum" || derivation.from.some(isDerived));
}

/** The rows of workings.csv. A count is given its id when it is first met, and written once. */
class CountList {
  readonly rows: string[] = [];
  private readonly ids = new Map<Count, number>();
  private readonly populationIds = new Map<string, number>();
  private readonly fields = new Map<Restriction, string>();

  constructor(private readonly schema: Schema) {}

  idOf(count: Count): number {
    let id = this.ids.get(count);
    if (id !== undefined) return id;
    const row = this.row(count);
    // A count of events is one object wherever it is used, but a population may be made anew for each figure.
    const remade = count.subject === "population";
    id = remade ? this.populationIds.get(row) : undefined;
    if (id === undefined) {
      id = this.rows.push(`${this.rows.length + 1},${row}`);
      if (remade) this.populationIds.set(row, id);
    }
    this.ids.set(count, id);
    return id;
  }

  private row(count: Count): string {
    const { filter, value, derivation } = count;
    return [
      count.subject,
      periodLabel(filter.period),
      ...this.schema.splits.map((split) => this.field(filter[split])),
      value,
      value === undefined ? (count.withheld ? "withheld" : "not-available") : count.incomplete ? "incomplete" : "ok",
      isDerived(count) ? `${derivation!.how},${derivation!.from.map((part) => this.idOf(part)).join(" ")}` : ",",
    ].join(",");
  }

  /** The same few values fill most rows, so each is made safe for a spreadsheet only once. */
  private field(value: Restriction | undefined): string {
    if (value === undefined) return ALL;
    let text = this.fields.get(value);
    if (text === undefined) this.fields.set(value, (text = toCsv([[restrictionLabel(value)]]).slice(0, -1)));
    return text;
  }
}

/** The distinct forms. Most cells share theirs with hundreds of others, so they are compared and not spelled out. */
class FormList {
  readonly forms: Form[] = [];
  /** By the measure's own `method` object, and then by the first line's group. */
  private readonly alike = new Map<Working["method"], Map<string | undefined, number[]>>();
  private readonly numbers = new Map<string, number>();

  numberOf({ formula, per, method, lines }: Working): number {
    const byGroup = this.alike.get(method) ?? this.alike.set(method, new Map()).get(method)!;
    const candidates = byGroup.get(lines[0]?.group) ?? [];
    for (const number of candidates) {
      const form = this.forms[number]!;
      if (form.formula !== formula || form.per !== per || form.groups.length !== lines.length) continue;
      if (lines.every((line, at) => line.group === form.groups[at] && line.weight === (form.weights?.[at] ?? undefined)))
        return number;
    }
    const weights = lines.some((line) => line.weight !== undefined) ? lines.map((line) => line.weight ?? null) : undefined;
    const form = { formula, per, method, groups: lines.map((line) => line.group), weights };
    const number = this.numbers.get(JSON.stringify(form)) ?? this.forms.push(form) - 1;
    this.numbers.set(JSON.stringify(form), number);
    byGroup.set(lines[0]?.group, [...candidates, number]);
    return number;
  }
}

/** One column of a worksheet, an entry for each line: `7`, `7+8`, `7-8`, or `0` for none. `7..9` stands for the lines `7 8 9`. */
function columnText(lines: readonly Line[], entryOf: (line: Line) => number | string): string {
  if (lines.length === 1) return String(entryOf(lines[0]!) || "");
  const entries = lines.map(entryOf);
  if (entries.every((entry) => entry === 0)) return "";
  const parts: (number | string)[] = [];
  for (let at = 0; at < entries.length; at++) {
    const first = entries[at]!;
    let last = first;
    while (typeof last === "number" && last > 0 && entries[at + 1] === last + 1) last = entries[++at]!;
    parts.push(last === first ? first : `${first}..${last}`);
  }
  return parts.join(" ");
}

/** workings.csv, with every count behind the figures, and worksheets.json, which says how each figure uses them. */
export function workingFiles(report: Report, numbers: ReadonlyMap<string, number>): { counts: string; worksheets: string } {
  const counts = new CountList(report.schema);
  const forms = new FormList();
  const sum = (terms: readonly Term[]): number | string => {
    if (terms.length === 1 && terms[0]!.sign === 1) return counts.idOf(terms[0]!.count);
    const text = terms.map(({ count, sign }) => `${sign < 0 ? "-" : "+"}${counts.idOf(count)}`).join("");
    return text.replace(/^\+/, "") || 0;
  };
  const worksheets = Array.from(report.cells.values(), ({ working }) => {
    if (!working) return null;
    // A figure that is computed from others has its counts in their worksheets.
    const lines = working.rests?.length ? [] : working.lines;
    const sheet = [
      forms.numberOf(working),
      columnText(lines, (line) => sum(line.numerator)),
      columnText(lines, (line) => sum(line.denominator)),
      lines[0]?.reference ? columnText(lines, ({ reference }) => (reference ? counts.idOf(reference.deaths) : 0)) : "",
      lines[0]?.reference ? columnText(lines, ({ reference }) => (reference ? counts.idOf(reference.population) : 0)) : "",
      working.rests?.flatMap((id) => numbers.get(id) ?? []).join(" ") ?? "",
    ];
    while (sheet.at(-1) === "") sheet.pop();
    return sheet;
  });
  return {
    counts: `${[["id", ...countKeyColumns(report.schema), "count", "status", "derivation", "from"].join(","), ...counts.rows].join("\n")}\n`,
    worksheets: jsonLines({ format_version: FORMAT_VERSION, forms: forms.forms, worksheets }),
  };
}
