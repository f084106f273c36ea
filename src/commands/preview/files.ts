// How each of a project's files was read, and what can be chosen for it.
import { relative } from "node:path";
import { VitalbookError } from "../../base/finding.js";
import type { Config } from "../../config/config.js";
import { findFiles, READABLE } from "../../config/find-files.js";
import { Roles } from "../../input/columns/roles.js";
import { categoriesOf } from "../../input/decoding/column-reader.js";
import type { FileSummary, Inputs } from "../../input/tally.js";
import { isWithin, slashed } from "../../io/files.js";

export interface ProjectFile {
  /** As findings name it. */
  readonly file: string;
  /** Undefined if the file is not used. */
  readonly kind?: string;
  /** Its entry's place under `sources`. */
  readonly listed?: number;
  /** Its path from the project folder, if it lies there. */
  readonly path?: string;
  /** Giving it a kind would have it read. */
  readonly readable: boolean;
  /** Undefined if an error stopped the reading. */
  readonly summary?: FileSummary;
  /** What was concluded about it, and from what. */
  readonly inferences: readonly string[];
}

/** A file's summary says as much. */
const SHOWN_ELSEWHERE: readonly string[] = ["header", "form", "column", "labels"];

export function projectFiles(config: Config, inputs: Inputs | undefined): ProjectFile[] {
  const { files, unused } = findFiles(config);
  const summaries = [...(inputs?.files ?? [])];
  const used = files.map(({ file, path, listed, source: { kind } }): ProjectFile => {
    const isIts = (other: { file: string; kind: string }): boolean => other.file === file && other.kind === kind;
    // A workbook is listed once for each of its sheets.
    const at = summaries.findIndex(isIts);
    const inferences = (inputs?.inferences ?? []).filter((one) => isIts(one) && !SHOWN_ELSEWHERE.includes(one.about));
    return {
      file,
      kind,
      listed,
      path: isWithin(path, config.folder) ? slashed(relative(config.folder, path)) : undefined,
      readable: true,
      summary: at < 0 ? undefined : summaries.splice(at, 1)[0],
      inferences: [...new Set(inferences.map(({ conclusion, evidence }) => `${conclusion} (from ${evidence})`))],
    };
  });
  return [...used, ...unused.map((file) => ({ file, path: file, readable: READABLE.test(file), inferences: [] }))];
}

/** What a column can be read as. */
export interface RoleChoice {
  /** As `columns` and `values` in report.yaml have it. */
  readonly name: string;
  readonly title: string;
  /** What a code in it can mean. Without them, any value of the column's own sort. */
  readonly categories?: readonly string[];
  readonly example?: string;
}

export interface FileChoices {
  readonly sheets: readonly string[];
  readonly headers: readonly string[];
  readonly roles: readonly RoleChoice[];
}

/** The roles that are not dimensions, and whose names do not say enough. */
const ROLE_TITLES: Readonly<Record<string, string>> = {
  count: "number of events in the row",
  population: "population",
  date: "date of the event",
  area: "area of residence",
  area_code: "code of the area of residence",
  state: "state of residence",
  state_code: "code of the state of residence",
  residence: "resident or non-resident",
  area_recorded: "area where it happened",
  state_recorded: "state where it happened",
  birth_date: "date of birth",
  id: "record number",
};

/** Reads only the file's header. */
export async function choicesFor(config: Config, file: string, listed?: number): Promise<FileChoices> {
  const input = findFiles(config).files.find((one) => one.file === file && one.listed === listed);
  if (!input) throw new VitalbookError("This file is no longer among the project's.", { file });
  const { kind } = input.source;
  if (kind === "deliveries") return { sheets: [], headers: [], roles: [] };
  const { schema, jurisdiction } = config;
  const roles = new Roles(schema, kind);
  const { namesIn } = await import("../../input/read-file.js");
  const job = { ...input, kind, dimensions: schema.dimensions, groupings: [], edges: {}, jurisdiction, checkIds: false };
  const choices = ["count", ...roles.all].map((role): RoleChoice => {
    const [name, dimension] = [roles.name(role), roles.dimension(role)];
    const title = ROLE_TITLES[name] ?? dimension?.title ?? name.replaceAll("_", " ");
    return { name, title, categories: categoriesOf(roles, role), example: dimension?.example };
  });
  return { ...(await namesIn(job, roles)), roles: choices };
}
