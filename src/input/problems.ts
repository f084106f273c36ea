import { type Finding, isError } from "../base/finding.js";
import { listOf, plural } from "../base/words.js";
import { quoted } from "../model/labels.js";
import type { FileSummary } from "./tally.js";

/** One kind of fault in one column: how often it was seen, and the first few places. */
export class Problem {
  count: number = 0;
  readonly examples: { line: number; text: string }[] = [];
  private lastLine: number = 0;

  constructor(
    readonly severity: Finding["severity"] | "unreadable",
    readonly column: string | undefined,
    /** Words it, given something like `2 rows ("x" on line 4 and "y" on line 9)`. */
    readonly describe: (rows: string, first: string) => string,
  ) {}

  seen(line: number, text: string = ""): void {
    // A wide table's row is decoded once for each of its figures.
    if (line === this.lastLine) return;
    this.lastLine = line;
    if (this.count++ < 3) this.examples.push({ line, text });
  }
}

/** Like findings are grouped, so that a fault in a million rows is one message. */
export class Problems {
  private readonly byKey: Map<string, Problem> = new Map();
  private readonly single: Finding[] = [];

  of(key: string, severity: Problem["severity"], column: string | undefined, describe: Problem["describe"]): Problem {
    const full = `${key}\n${column}`;
    if (!this.byKey.has(full)) this.byKey.set(full, new Problem(severity, column, describe));
    return this.byKey.get(full)!;
  }

  warn(message: string, place: Pick<Finding, "line" | "column"> = {}): void {
    if (!this.single.some((finding) => finding.message === message)) this.single.push({ severity: "warning", ...place, message });
  }

  /** Unreadable values are an error when there are several and they are over one in twenty of the `rows`. */
  findings(rows: number): Finding[] {
    const problems = [...this.byKey.values()].filter(({ count }) => count > 0);
    const grouped = problems.map(({ severity, column, count, examples, describe }): Finding => {
      const places = examples.map(({ line, text }) => (text ? `${quoted(text)} on line ${line}` : `line ${line}`));
      const seen = `${plural(count, "row")} (${listOf(count > 3 ? [...places, "others"] : places)})`;
      const unreadable = problems
        .filter((other) => other.severity === "unreadable" && other.column === column)
        .reduce((sum, other) => sum + other.count, 0);
      const mismatched = severity === "unreadable" && unreadable > 1 && unreadable * 20 > rows;
      const why =
        ' Over one in twenty of this column\'s values cannot be used, so it may be the wrong column: see "columns" and "ignore" there.';
      const message = describe(seen, examples[0]!.text) + (mismatched ? why : "");
      return { severity: severity === "error" || mismatched ? "error" : "warning", line: examples[0]!.line, column, message };
    });
    return [...grouped.filter(isError), ...this.single, ...grouped.filter((finding) => !isError(finding))];
  }
}

/** Where a file's rows went. Rows read and rows left out are each counted where it happens, so the sum is a real check. */
export class Ledger {
  read: number = 0;
  counted: number = 0;
  private readonly reasons: Map<string, number> = new Map();

  leaveOut(reason: string, rows: number = 1): void {
    this.reasons.set(reason, (this.reasons.get(reason) ?? 0) + rows);
  }

  summary(): FileSummary["ledger"] {
    const leftOut = [...this.reasons]
      .map(([reason, rows]) => ({ reason, rows }))
      .toSorted((a, b) => (a.reason < b.reason ? -1 : 1));
    return { read: this.read, counted: this.counted, leftOut };
  }
}
