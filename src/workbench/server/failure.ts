import { type Finding, VitalbookError } from "../../base/finding.js";
import { isSystemError } from "../../io/files.js";

/** Whatever was thrown, in words for the page. */
export function findingsOf(error: unknown): readonly Finding[] {
  if (error instanceof VitalbookError) return error.findings;
  const seen = error instanceof Error ? (process.env.VITALBOOK_DEBUG && error.stack) || error.message : String(error);
  const message = isSystemError(error)
    ? `${seen}. Check that you may read and write there, and that no other program has the file open.`
    : `vitalbook met a fault of its own: ${seen}. Your files are unchanged.`;
  return [{ severity: "error", message }];
}
