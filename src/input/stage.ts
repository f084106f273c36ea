// What the stages of reading a file have in common. read-file.ts lists them.
import { isDeepStrictEqual } from "node:util";
import { type Finding, isError, type Location, warning } from "../base/finding.js";
import { remembered } from "../base/memo.js";
import { listOf, plural } from "../base/words.js";
import type { Source } from "../config/source.js";
import { quoted } from "../model/labels.js";

/** Something that a stage concluded about a file. It never holds a value from a record. */
export interface Inference {
  /** `labels` are values for which the file has no cell, such as a year from its name. `check` lists those with the columns. */
  readonly about: "header" | "form" | "column" | "labels" | "total" | "date-order" | "decimal" | "unit";
  /** For a column or labels, what report.yaml calls them. */
  readonly name?: string;
  readonly conclusion: string;
  readonly evidence: string;
  /** The source's setting that overrides it, if any does. */
  readonly setting?: keyof Source;
  readonly line?: number;
}

/** `unlessPart` is an area that may be the total of the others. The finding is dropped if another file shows that it is not. */
export type FileFinding = Finding & { readonly unlessPart?: string };

/** `inRows` marks one that stands for a number of rows, as against a remark on the whole file. */
type StageFinding = FileFinding & { readonly inRows?: true };

/** A stage that cannot go on throws a VitalbookError instead. */
export interface StageResult<T> {
  readonly value: T;
  readonly findings: readonly StageFinding[];
  readonly inferences: readonly Inference[];
}

/** `unreadable` is a warning, unless there are several such values and they are over one in twenty of the rows. */
type ProblemSeverity = Finding["severity"] | "unreadable";
/** Gives a message. `rows` is like `2 rows ("x" on line 4 and "y" on line 9)`, and `first` is then `x`. */
export type DescribeRows = (rows: string, first: string, count: number) => string;

/** One kind of fault in one column: how often it was seen, and the first few places. A fault in a million rows is one message. */
export class RowProblem {
  count: number = 0;
  readonly examples: { line: number; text: string }[] = [];
  /** Set if `values` in report.yaml can settle it. */
  codes?: (rows: string) => Pick<Finding, "codes" | "seen">;
  private lastLine: number = 0;

  constructor(
    readonly severity: ProblemSeverity,
    readonly column: string | undefined,
    readonly describe: DescribeRows,
  ) {}

  seen(line: number, text: string = ""): void {
    // A wide table's row is decoded once for each of its figures.
    if (line === this.lastLine) return;
    this.lastLine = line;
    if (this.count++ < 3) this.examples.push({ line, text });
  }
}

/** Collects one stage's findings and inferences. Each stage makes its own, and hands on only the `result`. */
export class StageLog {
  private readonly problems: Map<string, RowProblem> = new Map();
  private readonly remarks: Map<string, FileFinding> = new Map();
  private readonly inferences: Inference[] = [];

  /** The one problem with this key and column. It becomes a finding only if it is `seen`. */
  problem(key: string, severity: ProblemSeverity, column: string | undefined, describe: DescribeRows): RowProblem {
    return remembered(this.problems, `${key}\n${column}`, () => new RowProblem(severity, column, describe));
  }

  warn(message: string, location: Location = {}): void {
    this.add(warning(message, location));
  }

  add(finding: FileFinding): void {
    remembered(this.remarks, finding.message, () => finding);
  }

  infer(inference: Inference): void {
    if (!this.inferences.some((other) => isDeepStrictEqual(other, inference))) this.inferences.push(inference);
  }

  /** `rows` is how many were counted, against which unreadable values are weighed. */
  result<T>(value: T, rows: number = 0): StageResult<T> {
    const problems = [...this.problems.values()].filter(({ count }) => count > 0);
    const grouped = problems.map(({ severity, column, count, examples, describe, codes }): StageFinding => {
      const places = examples.map(({ line, text }) => (text ? `${quoted(text)} on line ${line}` : `line ${line}`));
      const seen = `${plural(count, "row")} (${listOf(count > 3 ? [...places, "others"] : places)})`;
      const unreadable = problems
        .filter((other) => other.severity === "unreadable" && other.column === column)
        .reduce((sum, other) => sum + other.count, 0);
      const mismatched = severity === "unreadable" && unreadable > 1 && unreadable * 20 > rows;
      const why =
        ' Over one in twenty of this column\'s values cannot be used, so it may be the wrong column: see "columns" and "ignore" there.';
      const message = describe(seen, examples[0]!.text, count) + (mismatched ? why : "");
      return {
        severity: severity === "error" || mismatched ? "error" : "warning",
        line: examples[0]!.line,
        column,
        message,
        ...codes?.(seen),
        inRows: true,
      };
    });
    return { value, findings: [...this.remarks.values(), ...grouped], inferences: this.inferences };
  }
}

/** Several stages' findings as they are printed: errors, then remarks on the whole file, then warnings about rows. */
export function findingsOf(stages: readonly StageResult<unknown>[]): Finding[] {
  const rank = (finding: StageFinding): number => (isError(finding) ? 0 : finding.inRows ? 2 : 1);
  const all = stages.flatMap(({ findings }) => findings);
  return all.toSorted((a, b) => rank(a) - rank(b)).map(({ inRows: _inRows, ...finding }) => finding);
}
