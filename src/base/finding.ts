/** Something the user should know about their files or settings. An error stops the build; a warning does not. */
export interface Finding {
  readonly severity: "error" | "warning";
  /** As the user would name it: relative to the project folder, with forward slashes. */
  readonly file?: string;
  readonly line?: number;
  readonly column?: string;
  /** What was seen, and then the remedy. */
  readonly message: string;
  /** The message without its remedy, where a form can take the remedy's place. */
  readonly seen?: string;
  /** Set where the remedy is to say what some codes mean. */
  readonly codes?: UnreadCodes;
}

/** Cells that could not be read, for `values` in report.yaml. The message quotes them too. */
interface UnreadCodes {
  /** Our name for their column. */
  readonly name: string;
  readonly values: readonly string[];
}

export type Location = Pick<Finding, "file" | "line" | "column">;

/** The one error that users see. Anything else that is thrown is a fault of ours. */
export class VitalbookError extends Error {
  readonly findings: readonly Finding[];

  constructor(problem: string | readonly Finding[], location: Location = {}) {
    const findings = typeof problem === "string" ? [{ severity: "error" as const, ...location, message: problem }] : problem;
    super(findings.filter(isError).map(describeFinding).join("\n"));
    this.name = "VitalbookError";
    this.findings = findings;
  }
}

export function isError(finding: Finding): boolean {
  return finding.severity === "error";
}

export function warning(message: string, location: Location = {}): Finding {
  return { severity: "warning", ...location, message };
}

export function describeFinding({ severity, file, line, column, message }: Finding): string {
  const place = [file, line && `line ${line}`, column && `column ${column.replace(/^column (?=\d+$)/, "")}`]
    .filter(Boolean)
    .join(", ");
  return `${severity}: ${place ? `${place}: ` : ""}${message}`;
}

/** Ends the calculation if anything found so far is an error. */
export function stopOnError(findings: readonly Finding[]): void {
  if (findings.some(isError)) throw new VitalbookError(findings.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0)));
}
