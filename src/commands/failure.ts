import { type Finding, VitalbookError } from "../base/finding.js";
import { isSystemError } from "../io/files.js";

function describe(error: unknown): string {
  if (isSystemError(error))
    return `${error.message}. Check that you may read and write there, and that no other program has the file open.`;
  const fault = "vitalbook met a fault of its own";
  if (process.env.VITALBOOK_DEBUG && error instanceof Error) return `${fault}: ${error.stack}`;
  const remedy = "To see where it happened, set VITALBOOK_DEBUG=1 and run vitalbook again.";
  return `${fault}: ${error instanceof Error ? error.message : String(error)}\nYour files are unchanged. ${remedy}`;
}

/** Whatever was thrown, in words for the user. */
export function findingsOf(error: unknown): readonly Finding[] {
  return error instanceof VitalbookError ? error.findings : [{ severity: "error", message: describe(error) }];
}
