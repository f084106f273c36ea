// What more a project's files could give. Only `check` asks, so none of it reaches a build or its cache.
import { VitalbookError } from "../../base/finding.js";
import type { Config } from "../../config/config.js";
import type { FileSummary } from "../../input/tally.js";
import { type ColumnOffer, offerColumns } from "./columns.js";
import { surveyTopics } from "./topics.js";
import { unusedColumns } from "./unused-columns.js";

export interface Offers {
  /** The topics that are off, and that the files could feed. */
  readonly topics: readonly string[];
  /** The line of report.yaml that names them, with those that are on already. */
  readonly topicsYaml?: string;
  /** The most promising come first. */
  readonly columns: readonly ColumnOffer[];
  /** Which of `topics` and `dimensions` report.yaml has already. A setting cannot come twice. */
  readonly existing: readonly string[];
}

const NONE: Offers = { topics: [], columns: [], existing: [] };

export async function offersFor(own: Config | undefined, files: readonly FileSummary[]): Promise<Offers> {
  if (!own || files.length === 0) return NONE;
  try {
    const { config, previews, fed } = await surveyTopics(own);
    const named = [...own.topics.map(({ id }) => id), ...fed];
    return {
      topics: fed,
      ...(fed.length > 0 && { topicsYaml: `topics: [${named.join(", ")}]` }),
      columns: offerColumns(await unusedColumns(previews, files), config),
      existing: ["topics", "dimensions"].filter((setting) => own.lineOf(setting) !== undefined),
    };
  } catch (error) {
    // The findings say what is wrong.
    if (error instanceof VitalbookError) return NONE;
    throw error;
  }
}
