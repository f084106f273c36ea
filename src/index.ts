// All that the package exports. `build`, `check` and `diff` load on first use, so that a script that wants one rate starts quickly.
import type { BuildOptions, BuildResult } from "./commands/build.js";
import type { CheckOptions, CheckResult } from "./commands/check.js";
import type { DiffOptions, DiffResult } from "./commands/diff.js";

export * from "./stats/index.js";
export type { Finding } from "./base/finding.js";
export type { Progress } from "./base/progress.js";
export type { BuildOptions, BuildResult, Format } from "./commands/build.js";
export type { CheckOptions, CheckResult } from "./commands/check.js";
export type { ChangedFigure, DiffOptions, DiffResult } from "./commands/diff.js";

/** Turns a project folder into a report. On bad input it rejects with an error named `VitalbookError`, which has the `findings`. */
export async function build(folder: string, options?: BuildOptions): Promise<BuildResult> {
  return (await import("./commands/build.js")).build(folder, options);
}

/** Says how each of a project's files is read, and what is wrong. Bad input is among the findings, and is not thrown. */
export async function check(folder: string, options?: CheckOptions): Promise<CheckResult> {
  return (await import("./commands/check.js")).check(folder, options);
}

/** Compares two output folders or releases, and gives the reason for each change. */
export async function diff(old: string, next: string, options?: DiffOptions): Promise<DiffResult> {
  return (await import("./commands/diff.js")).diff(old, next, options);
}
