import { type Finding, isError, VitalbookError } from "../base/finding.js";
import { textFindings } from "../render/document/agency/text.js";
import { withOutsideFigures } from "../report/outside/tables.js";
import type { Passage } from "../store/sentences.js";
import type { Compiled } from "./compile.js";
import { outsideFilesFor, withOutside } from "./edition/outside.js";

/** The internal report's running text, or else the errors that would stop a build from printing it. */
export async function printedWords(compiled: Compiled): Promise<{ passages?: Passage[]; errors: readonly Finding[] }> {
  try {
    const errors = (await textFindings(compiled.config, compiled.report)).filter(isError);
    if (errors.length > 0) return { errors };
    const { report } = withOutside(compiled.report, await outsideFilesFor(compiled));
    const { passagesOf } = await import("../review/words/passages.js");
    return { passages: await passagesOf(withOutsideFigures(report)), errors };
  } catch (error) {
    if (error instanceof VitalbookError) return { errors: error.findings };
    throw error;
  }
}
