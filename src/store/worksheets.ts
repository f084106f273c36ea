import type { Line, Term, Working } from "../measures/cell.js";
import type { Report } from "../report/model.js";
import { jsonLines, oneByOne } from "./format.js";
import type { FileText } from "./text-bytes.js";
import { CountList } from "./workings.js";

/** What worksheets have in common: everything but their counts. */
interface Form extends Pick<Working, "formula" | "per" | "method"> {
  readonly groups: readonly string[];
  readonly weights?: readonly (number | null)[];
}

/** The distinct forms. Most cells share theirs with hundreds of others, and comparing is quicker than making its JSON each time. */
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
export function workingFiles(
  report: Report,
  numbers: ReadonlyMap<string, number>,
  format: number,
): { counts: FileText; worksheets: FileText } {
  const counts = new CountList(report.schema);
  const forms = new FormList();
  const sum = (terms: readonly Term[]): number | string => {
    if (terms.length === 0) return 0;
    if (terms.length === 1 && terms[0]!.sign === 1) return counts.idOf(terms[0]!.count);
    const text = terms.map(({ count, sign }) => `${sign < 0 ? "-" : "+"}${counts.idOf(count)}`).join("");
    return text.replace(/^\+/, "");
  };
  const numerator = (line: Line): number | string => sum(line.numerator);
  const denominator = (line: Line): number | string => sum(line.denominator);
  const worksheetOf = (working: Working, form: number): (number | string)[] => {
    // A figure that is computed from others has its counts in their worksheets.
    const lines = working.rests?.length ? [] : working.lines;
    const worksheet = [
      form,
      columnText(lines, numerator),
      columnText(lines, denominator),
      lines[0]?.reference ? columnText(lines, ({ reference }) => (reference ? counts.idOf(reference.deaths) : 0)) : "",
      lines[0]?.reference ? columnText(lines, ({ reference }) => (reference ? counts.idOf(reference.population) : 0)) : "",
      working.rests?.flatMap((id) => numbers.get(id) ?? []).join(" ") ?? "",
    ];
    while (worksheet.at(-1) === "") worksheet.pop();
    return worksheet;
  };
  // The forms stand first in the file, so they are all found beforehand.
  const formNumbers = Array.from(report.cells.values(), ({ working }) => (working ? forms.numberOf(working) : 0));
  const entries = oneByOne(report.cells.values(), ({ working }, at) => (working ? worksheetOf(working, formNumbers[at]!) : null));
  const worksheets = jsonLines({ format_version: format, forms: forms.forms, worksheets: entries });
  return { counts: counts.finish(), worksheets };
}
